solver_libmethods_a_SOURCES += \
	solver/mam/adjustment.c \
	solver/mam/adjustment.h \
	solver/mam/bound.c \
	solver/mam/bound.h \
	solver/mam/candidates.c \
	solver/mam/candidates.h \
	solver/mam/degeneracy.c \
	solver/mam/degeneracy.h \
	solver/mam/elimination.c \
	solver/mam/elimination.h \
	solver/mam/feasibility.c \
	solver/mam/feasibility.h \
	solver/mam/method.c \
	solver/mam/method.h \
	solver/mam/search.c \
	solver/mam/search.h \
	solver/mam/subproblem.c \
	solver/mam/subproblem.h

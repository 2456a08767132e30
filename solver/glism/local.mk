solver_libmethods_a_SOURCES += \
	solver/glism/branch.c \
	solver/glism/branch.h \
	solver/glism/duals.c \
	solver/glism/duals.h \
	solver/glism/global.c \
	solver/glism/global.h \
	solver/glism/local.c \
	solver/glism/local.h \
	solver/glism/method.c \
	solver/glism/sharing.c \
	solver/glism/sharing.h \
	solver/glism/subproblem.c \
	solver/glism/subproblem.h \
	solver/glism/table.c \
	solver/glism/table.h \
	solver/glism/tableau.c \
	solver/glism/tableau.h \
	solver/glism/widening.c \
	solver/glism/widening.h

solver_libmethods_a_SOURCES += \
	solver/auto/bound.c \
	solver/auto/direction.c \
	solver/auto/gather.c \
	solver/auto/gather.h \
	solver/auto/group.c \
	solver/auto/loop.c \
	solver/auto/moves.c \
	solver/auto/moves.h \
	solver/auto/proof.c \
	solver/auto/proof.h \
	solver/auto/relief.c \
	solver/auto/schedule.c \
	solver/auto/schedule.h \
	solver/auto/search.h \
	solver/auto/threads.c \
	solver/auto/zoom.c

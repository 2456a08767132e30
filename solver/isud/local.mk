solver_libmethods_a_SOURCES += \
	solver/isud/branching.c \
	solver/isud/branching.h \
	solver/isud/complementary.c \
	solver/isud/complementary.h \
	solver/isud/phases.c \
	solver/isud/reduced.c \
	solver/isud/reduced.h \
	solver/isud/tableau.c \
	solver/isud/tableau.h

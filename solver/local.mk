noinst_LTLIBRARIES += solver/libsolver.la
solver_libsolver_la_CFLAGS = $(AM_CFLAGS) $(WARNING_CFLAGS) $(CLP_CFLAGS)
solver_libsolver_la_LIBADD = $(CLP_LIBS) -lm
solver_libsolver_la_SOURCES = \
	solver/auto/loop.c \
	solver/base/arena.c \
	solver/base/arena.h \
	solver/base/bitset.h \
	solver/base/random.h \
	solver/base/rank.c \
	solver/base/rank.h \
	solver/base/vector.h \
	solver/isud.h \
	solver/isud/branching.c \
	solver/isud/branching.h \
	solver/isud/complementary.c \
	solver/isud/complementary.h \
	solver/isud/phases.c \
	solver/isud/reduced.c \
	solver/isud/reduced.h \
	solver/isud/tableau.c \
	solver/isud/tableau.h \
	solver/lp/clp.c \
	solver/lp/lpi.h \
	solver/methods.h \
	solver/model/grain.c \
	solver/model/grain.h \
	solver/model/matrix.c \
	solver/model/matrix.h \
	solver/model/partition.c \
	solver/model/partition.h \
	solver/model/pool.c \
	solver/model/pool.h \
	solver/model/problem.c \
	solver/model/problem.h \
	solver/model/run.c \
	solver/model/run.h \
	solver/model/statistics.c \
	solver/model/statistics.h \
	solver/solver.c

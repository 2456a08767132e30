# What the programs and the tests link: the solver's objects, and Clp.
noinst_LTLIBRARIES += solver/libsolver.la
solver_libsolver_la_SOURCES =
solver_libsolver_la_LIBADD = -Lsolver -lmethods $(CLP_LIBS) -lm
solver_libsolver_la_DEPENDENCIES = solver/libmethods.a

# A plain archive, since libtool would take longer over these files than the compiler does. They
# are compiled once, as PIC, for the programs and for libisud; global functions may still be inlined.
noinst_LIBRARIES = solver/libmethods.a
solver_libmethods_a_CFLAGS = $(AM_CFLAGS) -fPIC -fno-semantic-interposition -fexceptions \
	$(WARNING_CFLAGS) $(CLP_CFLAGS)
solver_libmethods_a_CXXFLAGS = -fPIC
solver_libmethods_a_SOURCES = \
	solver/base/arena.c \
	solver/base/arena.h \
	solver/base/bitset.h \
	solver/base/random.h \
	solver/base/rank.c \
	solver/base/rank.h \
	solver/base/vector.h \
	solver/exact/attempt.c \
	solver/exact/attempt.h \
	solver/exact/blocking.c \
	solver/exact/blocks.c \
	solver/exact/blocks.h \
	solver/exact/cliques.c \
	solver/exact/cliques.h \
	solver/exact/core.c \
	solver/exact/core.h \
	solver/exact/duplicates.c \
	solver/exact/enumerate.c \
	solver/exact/enumerate.h \
	solver/exact/explorer.c \
	solver/exact/explorer.h \
	solver/exact/goal.c \
	solver/exact/goal.h \
	solver/exact/incidence.c \
	solver/exact/incidence.h \
	solver/exact/pairs.c \
	solver/exact/pairs.h \
	solver/exact/presolve.c \
	solver/exact/presolve.h \
	solver/exact/rounding.c \
	solver/exact/rounding.h \
	solver/exact/split.c \
	solver/exact/split.h \
	solver/exact/tree.c \
	solver/exact/tree.h \
	solver/exact/whole.c \
	solver/exact/whole.h \
	solver/lp/ascent.c \
	solver/lp/ascent.h \
	solver/lp/clp.c \
	solver/lp/elimination.c \
	solver/lp/elimination.h \
	solver/lp/factor.c \
	solver/lp/factor.h \
	solver/lp/guard.cpp \
	solver/lp/guard.h \
	solver/lp/lpi.h \
	solver/lp/pivot.c \
	solver/lp/relaxation.c \
	solver/lp/relaxation.h \
	solver/lp/simplex.c \
	solver/lp/simplex.h \
	solver/methods.h \
	solver/model/grain.c \
	solver/model/grain.h \
	solver/model/index.c \
	solver/model/index.h \
	solver/model/matrix.c \
	solver/model/matrix.h \
	solver/model/partition.c \
	solver/model/partition.h \
	solver/model/pool.c \
	solver/model/pool.h \
	solver/model/pricing.c \
	solver/model/pricing.h \
	solver/model/problem.c \
	solver/model/problem.h \
	solver/model/run.c \
	solver/model/run.h \
	solver/model/slices.c \
	solver/model/slices.h \
	solver/model/statistics.c \
	solver/model/statistics.h \
	solver/model/team.c \
	solver/model/team.h \
	solver/solver.c
include solver/auto/local.mk
include solver/glism/local.mk
include solver/isud/local.mk
include solver/mam/local.mk
include solver/michaud/local.mk

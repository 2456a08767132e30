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
	solver/base/simd.h \
	solver/base/sort.c \
	solver/base/sort.h \
	solver/base/union_find.h \
	solver/exact/blocking.c \
	solver/exact/blocking.h \
	solver/exact/blocks.c \
	solver/exact/blocks.h \
	solver/exact/branch_and_bound.c \
	solver/exact/branch_and_bound.h \
	solver/exact/branching.c \
	solver/exact/branching.h \
	solver/exact/budgeted_search.c \
	solver/exact/budgeted_search.h \
	solver/exact/cliques.c \
	solver/exact/cliques.h \
	solver/exact/core.c \
	solver/exact/core.h \
	solver/exact/cutoff.c \
	solver/exact/cutoff.h \
	solver/exact/duplicates.c \
	solver/exact/duplicates.h \
	solver/exact/enumerate.c \
	solver/exact/enumerate.h \
	solver/exact/incidence.c \
	solver/exact/incidence.h \
	solver/exact/pairs.c \
	solver/exact/pairs.h \
	solver/exact/presolve.c \
	solver/exact/presolve.h \
	solver/exact/reduction.h \
	solver/exact/residual.c \
	solver/exact/residual.h \
	solver/exact/root.c \
	solver/exact/root.h \
	solver/exact/tree.c \
	solver/exact/tree.h \
	solver/lp/catch_exceptions.cpp \
	solver/lp/catch_exceptions.h \
	solver/lp/clp.c \
	solver/lp/equations.c \
	solver/lp/equations.h \
	solver/lp/exact_duals.c \
	solver/lp/exact_duals.h \
	solver/lp/factor.c \
	solver/lp/factor.h \
	solver/lp/lagrangian.c \
	solver/lp/lagrangian.h \
	solver/lp/lpi.h \
	solver/lp/lu.c \
	solver/lp/lu.h \
	solver/lp/multipliers.c \
	solver/lp/multipliers.h \
	solver/lp/pivot.c \
	solver/lp/relaxation.c \
	solver/lp/relaxation.h \
	solver/lp/simplex.c \
	solver/lp/simplex.h \
	solver/methods.h \
	solver/model/cost_step.c \
	solver/model/cost_step.h \
	solver/model/matrix.c \
	solver/model/matrix.h \
	solver/model/merge.c \
	solver/model/move_counts.c \
	solver/model/move_counts.h \
	solver/model/packed_columns.c \
	solver/model/packed_columns.h \
	solver/model/partition.c \
	solver/model/partition.h \
	solver/model/plan_check.c \
	solver/model/pool.c \
	solver/model/pool.h \
	solver/model/pricing.c \
	solver/model/pricing.h \
	solver/model/problem.c \
	solver/model/problem.h \
	solver/model/row_rules.c \
	solver/model/row_rules.h \
	solver/model/run.c \
	solver/model/run.h \
	solver/model/selection.c \
	solver/model/selection.h \
	solver/model/statistics.c \
	solver/model/statistics.h \
	solver/model/task_index.c \
	solver/model/task_index.h \
	solver/model/threads.c \
	solver/model/threads.h \
	solver/solver.c \
	solver/tuning.c \
	solver/tuning.def \
	solver/tuning.h
include solver/engine/local.mk
include solver/glism/local.mk
include solver/isud/local.mk
include solver/mam/local.mk
include solver/michaud/local.mk

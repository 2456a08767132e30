solver_suites = tests/solver/engines tests/solver/exactness tests/solver/library \
	tests/solver/glism tests/solver/mam tests/solver/memory tests/solver/michaud \
	tests/solver/partition tests/solver/rules tests/solver/tuning
solver_suite_libs = tests/solver/libcases.la solver/libsolver.la $(CHECK_LIBS)

check_LTLIBRARIES += tests/solver/libcases.la
tests_solver_libcases_la_SOURCES = tests/runner.c tests/solver/cases.c tests/solver/cases.h
tests_solver_libcases_la_CFLAGS = $(suite_cflags)

tests_solver_engines_CFLAGS = $(suite_cflags)
tests_solver_engines_LDADD = $(solver_suite_libs)
tests_solver_exactness_CFLAGS = $(suite_cflags)
tests_solver_exactness_LDADD = $(solver_suite_libs)
tests_solver_library_CFLAGS = $(suite_cflags)
tests_solver_library_LDADD = $(solver_suite_libs)
tests_solver_glism_CFLAGS = $(suite_cflags)
tests_solver_glism_LDADD = $(solver_suite_libs)
tests_solver_mam_CFLAGS = $(suite_cflags)
tests_solver_mam_LDADD = $(solver_suite_libs)
tests_solver_michaud_CFLAGS = $(suite_cflags)
tests_solver_michaud_LDADD = $(solver_suite_libs)
tests_solver_partition_CFLAGS = $(suite_cflags)
tests_solver_partition_LDADD = $(solver_suite_libs)
tests_solver_rules_SOURCES = tests/solver/rules.c bench/overrides.c
tests_solver_rules_CFLAGS = $(suite_cflags)
tests_solver_rules_LDADD = $(solver_suite_libs)
tests_solver_tuning_SOURCES = tests/solver/tuning.c bench/overrides.c
tests_solver_tuning_CFLAGS = $(suite_cflags)
tests_solver_tuning_LDADD = $(solver_suite_libs)
tests_solver_memory_CFLAGS = $(suite_cflags)
tests_solver_memory_LDADD = $(solver_suite_libs)
tests_solver_memory_LDFLAGS = $(AM_LDFLAGS) -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc

check_PROGRAMS += $(solver_suites)
TESTS += $(solver_suites)

TESTS += tests/solver/bench_command.sh
EXTRA_DIST += tests/solver/bench_command.sh

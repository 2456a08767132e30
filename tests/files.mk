# The tests of the file formats.
file_suites = tests/api/amount tests/api/csv tests/api/mps tests/api/sheet tests/api/text \
	tests/fuzz/replay
tests_api_amount_CFLAGS = $(suite_cflags)
tests_api_amount_LDADD = $(api_suite_libs)
tests_api_csv_CFLAGS = $(suite_cflags)
tests_api_csv_LDADD = $(api_suite_libs)
tests_api_mps_CFLAGS = $(suite_cflags)
tests_api_mps_LDADD = $(api_suite_libs)
tests_api_sheet_CFLAGS = $(suite_cflags)
tests_api_sheet_LDADD = $(api_suite_libs)
tests_api_text_CFLAGS = $(suite_cflags)
tests_api_text_LDADD = $(api_suite_libs)
tests_fuzz_replay_SOURCES = tests/fuzz/replay.c tests/fuzz/targets.c tests/fuzz/targets.h
tests_fuzz_replay_CFLAGS = $(suite_cflags)
tests_fuzz_replay_LDADD = $(api_suite_libs)

# Only tests/fuzz/run.sh builds it, with clang.
EXTRA_PROGRAMS = tests/fuzz/fuzzer
tests_fuzz_fuzzer_SOURCES = tests/fuzz/fuzzer.c tests/fuzz/targets.c tests/fuzz/targets.h
tests_fuzz_fuzzer_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_fuzzer_LDADD = $(api_libs)

check_PROGRAMS += $(file_suites)
TESTS += $(file_suites) tests/e2e/test_files.py
AM_TESTS_ENVIRONMENT += export ISUD_CORPUS='$(abs_top_srcdir)/tests/fuzz/corpus';
EXTRA_DIST += tests/e2e/test_files.py tests/files tests/fuzz/corpus tests/fuzz/run.sh

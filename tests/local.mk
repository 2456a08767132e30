# Check's macros do not pass the product's warnings.
suite_cflags = $(AM_CFLAGS) -Wall -Wextra $(CHECK_CFLAGS) $(ZLIB_CFLAGS)
formats_suite_libs = tests/libsuites.la $(formats_libs) $(CHECK_LIBS)
daemon_suite_libs = tests/libsuites.la $(daemon_libs) $(CHECK_LIBS)

check_LTLIBRARIES += tests/libsuites.la
tests_libsuites_la_SOURCES = tests/runner.c tests/runner.h tests/suites.c tests/suites.h
tests_libsuites_la_CFLAGS = $(suite_cflags)

suites = tests/formats/json tests/formats/orlib tests/formats/plan tests/job/views \
	tests/api/multipart tests/daemon/codec tests/daemon/cores tests/daemon/process \
	tests/daemon/store
tests_formats_json_CFLAGS = $(suite_cflags)
tests_formats_json_LDADD = $(formats_suite_libs)
tests_formats_orlib_CFLAGS = $(suite_cflags)
tests_formats_orlib_LDADD = $(formats_suite_libs)
tests_formats_plan_CFLAGS = $(suite_cflags)
tests_formats_plan_LDADD = $(formats_suite_libs)
tests_job_views_CFLAGS = $(suite_cflags)
tests_job_views_LDADD = $(formats_suite_libs)
tests_api_multipart_CFLAGS = $(suite_cflags)
tests_api_multipart_LDADD = $(daemon_suite_libs)
tests_daemon_codec_CFLAGS = $(suite_cflags)
tests_daemon_codec_LDADD = $(daemon_suite_libs)
tests_daemon_cores_CFLAGS = $(suite_cflags)
tests_daemon_cores_LDADD = $(daemon_suite_libs)
tests_daemon_process_CFLAGS = $(suite_cflags)
tests_daemon_process_LDADD = $(daemon_suite_libs)
tests_daemon_store_CFLAGS = $(suite_cflags) $(POSTGRES_CFLAGS)
tests_daemon_store_LDADD = $(daemon_suite_libs)

scenarios = \
	tests/e2e/test_access.py \
	tests/e2e/test_cli.py \
	tests/e2e/test_cluster.py \
	tests/e2e/test_connections.py \
	tests/e2e/test_crashes.py \
	tests/e2e/test_generation.py \
	tests/e2e/test_jobs.py \
	tests/e2e/test_lifecycle.py \
	tests/e2e/test_limits.py \
	tests/e2e/test_manual.py \
	tests/e2e/test_operating.py \
	tests/e2e/test_optima.py \
	tests/e2e/test_postgres.py \
	tests/e2e/test_priority.py \
	tests/e2e/test_reoptimize.py \
	tests/e2e/test_schedule_optima.py \
	tests/e2e/test_schedules.py \
	tests/e2e/test_store.py

# These use the threads in no way that the others do not.
plain_scenarios = \
	tests/e2e/test_covering.py \
	tests/e2e/test_proxies.py \
	tests/e2e/test_refusals.py \
	tests/e2e/test_repair_optima.py \
	tests/e2e/test_rules.py

# Those in which the product runs several threads, for ThreadSanitizer.
threaded_suites = tests/daemon/store tests/solver/engines tests/solver/exactness \
	tests/solver/glism tests/solver/library tests/solver/rules
threaded_tests = $(scenarios) $(threaded_suites)

check_PROGRAMS += $(suites)
TESTS += $(suites) $(scenarios) $(plain_scenarios)
TEST_EXTENSIONS = .py
PY_LOG_COMPILER = $(PYTHON) -B
EXTRA_DIST += $(scenarios) $(plain_scenarios) tests/e2e/harness.py tests/e2e/shared_store.py \
	tests/e2e/covering_model.py tests/e2e/pairing_model.py \
	tests/e2e/store-format-1.sql tests/e2e/store-format-2.sql tests/e2e/store-format-3.sql \
	tests/e2e/postgres-format-1.sql tests/e2e/postgres-format-2.sql tests/run.sh

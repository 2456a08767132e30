# The end-to-end tests. ThreadSanitizer runs only the first list.
threaded_scenarios = tests/e2e/schedules/test_long_timetables.py \
	\
	tests/e2e/api/test_access.py \
	tests/e2e/api/test_caps.py \
	tests/e2e/api/test_connections.py \
	tests/e2e/api/test_jobs.py \
	tests/e2e/api/test_priority.py \
	tests/e2e/api/test_reoptimize.py \
	tests/e2e/cli/test_solve_and_check.py \
	tests/e2e/operations/test_manual.py \
	tests/e2e/operations/test_service.py \
	tests/e2e/schedules/test_bases.py \
	tests/e2e/schedules/test_flight_edits.py \
	tests/e2e/schedules/test_optima.py \
	tests/e2e/schedules/test_repair_chains.py \
	tests/e2e/schedules/test_schedules.py \
	tests/e2e/solving/test_open_jobs.py \
	tests/e2e/solving/test_optima.py \
	tests/e2e/store/test_cluster.py \
	tests/e2e/store/test_crashes.py \
	tests/e2e/store/test_postgres.py \
	tests/e2e/store/test_released_formats.py \
	tests/e2e/store/test_restarts.py \
	tests/e2e/store/test_stored_crews.py

# These use the threads in no way that the others do not.
plain_scenarios = \
	tests/e2e/api/test_refusals.py \
	tests/e2e/cli/test_client.py \
	tests/e2e/formats/test_linear_models.py \
	tests/e2e/formats/test_problem_files.py \
	tests/e2e/operations/test_proxies.py \
	tests/e2e/page/test_pools.py \
	tests/e2e/page/test_timeline.py \
	tests/e2e/page/test_upload.py \
	tests/e2e/schedules/test_bad_orders.py \
	tests/e2e/schedules/test_controller.py \
	tests/e2e/schedules/test_crews.py \
	tests/e2e/schedules/test_notices.py \
	tests/e2e/schedules/test_reasons.py \
	tests/e2e/schedules/test_long_timetables.py \
	tests/e2e/schedules/test_repair_extremes.py \
	tests/e2e/schedules/test_settings.py \
	tests/e2e/schedules/test_totals.py \
	tests/e2e/solving/test_changes.py \
	tests/e2e/solving/test_covering.py \
	tests/e2e/solving/test_penalties.py \
	tests/e2e/solving/test_repair_optima.py

TESTS += $(threaded_scenarios) $(plain_scenarios)
TEST_EXTENSIONS = .py
PY_LOG_COMPILER = env PYTHONPATH='$(abs_top_srcdir)' $(PYTHON) -B
EXTRA_DIST += $(threaded_scenarios) $(plain_scenarios) tests/__init__.py \
	tests/e2e/api/generated_clients.py \
	tests/e2e/dumps/postgres-format-1.sql \
	tests/e2e/dumps/postgres-format-2.sql \
	tests/e2e/dumps/postgres-format-2-schedule.sql \
	tests/e2e/dumps/postgres-format-3.sql \
	tests/e2e/dumps/sqlite-format-1.sql \
	tests/e2e/dumps/sqlite-format-2.sql \
	tests/e2e/dumps/sqlite-format-3.sql \
	tests/e2e/dumps/sqlite-format-3-kept-baseline.sql \
	tests/e2e/dumps/sqlite-format-3-schedule.sql \
	tests/e2e/dumps/sqlite-format-4.sql \
	tests/e2e/page/page_case.py \
	tests/e2e/schedules/crew_case.py \
	tests/e2e/schedules/crew_pasts.py \
	tests/e2e/schedules/crew_rules.py \
	tests/e2e/schedules/model_case.py \
	tests/e2e/schedules/pairing_model.py \
	tests/e2e/schedules/random_edits.py \
	tests/e2e/schedules/random_schedules.py \
	tests/e2e/schedules/repair_conditions.py \
	tests/e2e/schedules/repair_model.py \
	tests/e2e/schedules/repair_situations.py \
	tests/e2e/schedules/small_airline.py \
	tests/e2e/solving/covering_model.py \
	tests/e2e/support/browser.py \
	tests/e2e/support/harness.py \
	tests/e2e/support/needs.py \
	tests/e2e/support/shared_store.py

noinst_LIBRARIES += job/libjob.a
job_libjob_a_SOURCES = \
	job/apply_edits.c job/apply_edits.h \
	job/coverage.c job/coverage.h \
	job/formulation.c job/formulation.h \
	job/infeasible.c job/infeasible.h \
	job/job.c job/job.h \
	job/options.c job/options.h \
	job/pairing_list.h \
	job/pool_index.c job/pool_index.h \
	job/prices.c job/prices.h \
	job/problem.c job/problem.h \
	job/rules.c job/rules.h \
	job/run.c job/run.h \
	job/schedule.c job/schedule.h \
	job/schedule_crews.c job/schedule_crews.h \
	job/schedule_edits.c job/schedule_edits.h \
	job/schedule_json.c job/schedule_json.h \
	job/schedule_source.c job/schedule_source.h \
	job/schedule_start.c job/schedule_start.h \
	job/schedule_validate.c job/schedule_validate.h \
	job/solution.c job/solution.h \
	job/statistics.c job/statistics.h \
	job/task_order.c job/task_order.h \
	job/uses.c job/uses.h \
	job/validate.c job/validate.h
job_libjob_a_CFLAGS = $(AM_CFLAGS) $(WARNING_CFLAGS) $(JANSSON_CFLAGS)
job_libs = job/libjob.a pairing/libpairing.a util/libutil.a solver/libsolver.la $(JANSSON_LIBS) -lm

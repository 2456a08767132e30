noinst_LIBRARIES += job/libjob.a
job_libjob_a_SOURCES = \
	job/apply_edits.c job/apply_edits.h \
	job/constraints.c job/constraints.h \
	job/coverage.c job/coverage.h \
	job/job.c job/job.h \
	job/kind.c job/kind.h \
	job/options.c job/options.h \
	job/problem.c job/problem.h \
	job/solution.c job/solution.h \
	job/task_order.c job/task_order.h \
	job/uses.c job/uses.h \
	job/validate.c job/validate.h \
	job/pool/index.c job/pool/index.h \
	job/run/formulation.c job/run/formulation.h \
	job/run/infeasible.c job/run/infeasible.h \
	job/run/prices.c job/run/prices.h \
	job/run/remainder.c job/run/remainder.h \
	job/run/run.c job/run/run.h \
	job/run/statistics.c job/run/statistics.h \
	job/schedule/airports.c job/schedule/airports.h \
	job/schedule/assignment.c job/schedule/assignment.h \
	job/schedule/baseline.c \
	job/schedule/bases.c job/schedule/bases.h \
	job/schedule/breach_text.c job/schedule/breach_text.h \
	job/schedule/broken.c job/schedule/broken.h \
	job/schedule/carry.c job/schedule/carry.h job/schedule/carry_steps.h \
	job/schedule/cause_text.c job/schedule/cause_text.h \
	job/schedule/causes.c job/schedule/causes.h \
	job/schedule/clashes.c job/schedule/clashes.h \
	job/schedule/closures.c job/schedule/closures.h \
	job/schedule/crews.c job/schedule/crews.h \
	job/schedule/edits.c job/schedule/edits.h \
	job/schedule/fit.c job/schedule/fit.h \
	job/schedule/flown_plan.c \
	job/schedule/json.c job/schedule/json.h \
	job/schedule/kind.c job/schedule/kind.h \
	job/schedule/muster.c job/schedule/muster.h \
	job/schedule/orders.c job/schedule/orders.h \
	job/schedule/overruns.c job/schedule/overruns.h \
	job/schedule/pairing_list.c job/schedule/pairing_list.h \
	job/schedule/pricing.c job/schedule/pricing.h \
	job/schedule/rule_table.c job/schedule/rule_table.h \
	job/schedule/schedule.c job/schedule/schedule.h \
	job/schedule/source.c job/schedule/source.h \
	job/schedule/start.c job/schedule/start.h \
	job/schedule/totals.c job/schedule/totals.h \
	job/schedule/validate.c job/schedule/validate.h \
	job/schedule/zones.c job/schedule/zones.h
job_libjob_a_CFLAGS = $(AM_CFLAGS) $(WARNING_CFLAGS) $(JANSSON_CFLAGS)
job_libs = job/libjob.a pairing/libpairing.a util/libutil.a solver/libsolver.la $(JANSSON_LIBS) \
	-ldl -lm

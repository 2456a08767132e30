EXTRA_DIST += bench/bench.py bench/cluster.py bench/crewgen.c bench/daemons.py bench/disruptions.py \
	bench/generation.py bench/limits.py bench/load.py bench/postgres.py bench/price_pool.c \
	bench/real.py bench/repair.py bench/runs.py bench/schedules.py bench/spp.py bench/timetable.py

# The command again, from the same objects, with the means to change and to measure its tuning.
noinst_PROGRAMS += bench/isud
bench_isud_SOURCES = bench/overrides.c bench/overrides.h bench/tuned_solver.c
bench_isud_CFLAGS = $(AM_CFLAGS) $(WARNING_CFLAGS)
bench_isud_LDFLAGS = $(AM_LDFLAGS) -Wl,--wrap=main,--wrap=isud_solve
bench_isud_LDADD = $(isud_OBJECTS) $(isud_LDADD)
bench_isud_DEPENDENCIES = isud$(EXEEXT)

EXTRA_DIST += bench/bench.py bench/cluster.py bench/crewgen.c bench/daemons.py \
	bench/generation.py bench/limits.py bench/load.py bench/postgres.py bench/price_pool.c \
	bench/real.py bench/repair.py bench/runs.py bench/schedules.py bench/spp.py bench/timetable.py

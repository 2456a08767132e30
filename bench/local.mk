EXTRA_DIST += bench/bench.py bench/cluster.py bench/crewgen.c bench/daemons.py bench/limits.py \
	bench/load.py bench/postgres.py bench/real.py bench/repair.py bench/runs.py bench/spp.py

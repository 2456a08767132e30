EXTRA_DIST += bench/bench.py bench/crewgen.c bench/repair.py bench/runs.py bench/spp.py

EXTRA_DIST += bench/bench.py bench/crewgen.c bench/runs.py bench/spp.py

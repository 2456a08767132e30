EXTRA_DIST += bench/crewgen.c

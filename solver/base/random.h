/* SplitMix64: small, fast and the same on every machine. */
#ifndef SOLVER_BASE_RANDOM_H
#define SOLVER_BASE_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

static inline uint64_t hash_mix(uint64_t z) {
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9ULL;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebULL;
    return z ^ (z >> 31);
}

/* A well-spread key for an index, for hashing a set as the sum of its members' keys. */
static inline uint64_t hash_key(uint64_t index) {
    return hash_mix((index + 1) * 0x9e3779b97f4a7c15ULL);
}

static inline uint64_t random_bits(Random *random) { return hash_key(random->state++); }

static inline uint32_t random_below(Random *random, uint32_t limit) {
    return (uint32_t)(((random_bits(random) >> 32) * limit) >> 32);
}

/* In [0, 1). */
static inline double unit_from_bits(uint64_t bits) { return (double)(bits >> 11) * 0x1p-53; }
static inline double random_unit(Random *random) { return unit_from_bits(random_bits(random)); }

#endif

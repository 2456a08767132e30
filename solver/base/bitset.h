#ifndef SOLVER_BASE_BITSET_H
#define SOLVER_BASE_BITSET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline size_t bitset_words(size_t bits) { return (bits + 63) / 64; }
static inline bool bit_test(const uint64_t *set, size_t k) { return (set[k / 64] >> (k % 64)) & 1; }
static inline void bit_set(uint64_t *set, size_t k) { set[k / 64] |= 1ULL << (k % 64); }
static inline void bit_clear(uint64_t *set, size_t k) { set[k / 64] &= ~(1ULL << (k % 64)); }

/* The lowest member within `word`, which is the set's word number `index` and is not 0. */
static inline uint32_t first_member(size_t index, uint64_t word) {
    return (uint32_t)(64 * index) + (uint32_t)__builtin_ctzll(word);
}

/* Lists the members in ascending order, and counts them. */
static inline uint32_t bitset_list(const uint64_t *set, size_t words, uint32_t *members) {
    uint32_t count = 0;
    for (size_t w = 0; w < words; w++)
        for (uint64_t word = set[w]; word; word &= word - 1)
            members[count++] = first_member(w, word);
    return count;
}

#endif

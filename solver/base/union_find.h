#ifndef SOLVER_BASE_UNION_FIND_H
#define SOLVER_BASE_UNION_FIND_H

#include <stdint.h>

/* A root is its own parent. Halves the path on the way. */
static inline uint32_t find_root(uint32_t *parent, uint32_t item) {
    while (parent[item] != item) item = parent[item] = parent[parent[item]];
    return item;
}

#endif

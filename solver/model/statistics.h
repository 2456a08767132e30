/* What a run counts. Any thread may write or read at any time. */
#ifndef SOLVER_MODEL_STATISTICS_H
#define SOLVER_MODEL_STATISTICS_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The step that found a plan. */
typedef enum {
    SOURCE_INITIAL,
    SOURCE_RP,
    SOURCE_CP,
    SOURCE_ZOOM,
    SOURCE_DIRECTION,
    SOURCE_DIVE,
    SOURCE_TREE,
    SOURCES
} Source;

typedef enum {
    COUNT_RP_PIVOTS,
    COUNT_CP_SOLVED,
    COUNT_CP_DISJOINT,
    COUNT_CP_SIZE_MAX,
    COUNT_CP_SIZE_TOTAL,
    COUNT_LAST_PHASE,
    COUNT_BEST_PHASE,
    COUNT_ZOOMS,
    COUNT_NODES,
    COUNT_LP_PIVOTS,
    COUNT_COLUMNS_ELIMINATED,
    COUNTERS
} Counter;

typedef struct {
    _Atomic uint64_t count[COUNTERS];
    _Atomic double gain[SOURCES]; /* written under the incumbent's lock */
} Statistics;

static inline void statistics_add(Statistics *statistics, Counter counter, uint64_t amount) {
    atomic_fetch_add_explicit(&statistics->count[counter], amount, memory_order_relaxed);
}

void statistics_raise(Statistics *statistics, Counter counter, uint64_t at_least);
bool statistics_get(const Statistics *statistics, size_t index, const char **name, double *value);
const char *source_name(Source source);

#endif

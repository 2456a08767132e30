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
    SOURCE_PIVOT,
    SOURCE_LP,
    SOURCE_ENUMERATION,
    SOURCES
} Source;

/* Of the parts that methods share. */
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
    COUNT_SKIPPED_FOR_SIZE,
    COUNTERS
} Counter;

enum { OWN_MEASURES = 16 };

typedef struct {
    _Atomic uint64_t count[COUNTERS];
    _Atomic double own[OWN_MEASURES]; /* the method's own measures */
    _Atomic double gain[SOURCES];     /* written under the incumbent's lock */
} Statistics;

#define BIT(number) (1U << (number))

/* What a method reports. */
typedef struct {
    unsigned counters, sources;    /* sets of BITs */
    const char *own[OWN_MEASURES]; /* the names of its own measures */
} StatisticsView;

static inline void statistics_add(Statistics *statistics, Counter counter, uint64_t amount) {
    atomic_fetch_add_explicit(&statistics->count[counter], amount, memory_order_relaxed);
}

static inline void atomic_add_double(_Atomic double *sum, double amount) {
    double seen = *sum;
    while (!atomic_compare_exchange_weak(sum, &seen, seen + amount)) continue;
}

void statistics_raise(Statistics *statistics, Counter counter, uint64_t at_least);
void statistics_add_own(Statistics *statistics, unsigned measure, double amount);
bool statistics_get(const Statistics *statistics, const StatisticsView *view, size_t index,
                    const char **name, double *value);
const char *source_name(Source source);

#endif

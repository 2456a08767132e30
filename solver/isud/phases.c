/* Method `isud`: the multi-phase algorithm of Zaghrouti et al. 2014, sections 3 and 5. */
#include "solver/base/bitset.h"
#include "solver/exact/duplicates.h"
#include "solver/isud/branching.h"
#include "solver/isud/reduced.h"
#include "solver/methods.h"

#include <math.h>

/* Phases rise by one up to here, and then double. */
enum { CLOSE_PHASES = 8 };
/* What a phase may spend in the first round; each later round allows twice as much. */
static const uint64_t FIRST_WORK = 1000000000;
enum { LAST_DOUBLING = 30 };

typedef struct {
    Partition partition;
    uint32_t *degree, *priced;
    /* The paper assumes that no two columns are alike. A banned column's twin would take its place.
     */
    const uint64_t *distinct;
    uint32_t max_degree;
} Isud;

static bool measure_degrees(Isud *isud) {
    Partition *partition = &isud->partition;
    isud->max_degree = 0;
    for (uint32_t column = 0; column < partition->pool->matrix->columns; column++) {
        uint32_t degree = isud->degree[column] = partition_degree(partition, column);
        if (degree > isud->max_degree) isud->max_degree = degree;
        if (!meter_tick(partition->meter, 1)) return false;
    }
    return true;
}

static BranchingResult run_phase(Isud *isud, uint32_t phase, unsigned round) {
    Partition *partition = &isud->partition;
    Meter *meter = partition->meter;
    uint32_t count = 0;
    for (uint32_t column = 0; column < partition->pool->matrix->columns; column++)
        if (isud->degree[column] <= phase && bit_test(isud->distinct, column))
            isud->priced[count++] = column;
    uint32_t detours = round < LAST_DOUBLING ? (1U << round) / 2 : UINT32_MAX;
    uint64_t limit = round < LAST_DOUBLING ? meter->work + (FIRST_WORK << round) : UNLIMITED;
    meter->run->statistics.count[COUNT_LAST_PHASE] = phase;
    Complementary cp;
    BranchingResult result = BRANCHING_CUT_SHORT;
    if (cp_init(&cp, partition, (List){isud->priced, count}))
        result = search_directions(&cp, detours, limit);
    cp_free(&cp);
    if (result == BRANCHING_IMPROVED) meter->run->statistics.count[COUNT_BEST_PHASE] = phase;
    return result;
}

/* Stops at the first phase that improves the plan, else after the one with all columns. */
static BranchingResult run_phases(Isud *isud, unsigned round) {
    for (uint32_t phase = 1;; phase += phase < CLOSE_PHASES ? 1 : phase) {
        bool last = phase >= isud->max_degree;
        BranchingResult result = run_phase(isud, last ? isud->max_degree : phase, round);
        if (result == BRANCHING_IMPROVED || last) return result;
        if (run_stopping(isud->partition.meter->run)) return BRANCHING_CUT_SHORT;
    }
}

static void descend(Isud *isud) {
    Partition *partition = &isud->partition;
    Run *run = partition->meter->run;
    unsigned round = 0;
    while (!run_stopping(run)) {
        solve_reduced_problem(partition);
        partition_offer(partition);
        if (!measure_degrees(isud)) break;
        BranchingResult result = run_phases(isud, round);
        round = result == BRANCHING_CUT_SHORT ? round + 1 : 0;
        if (result != BRANCHING_EXHAUSTED) continue;
        /* Artificial columns that stay at their price may yet go at any price. */
        if (partition->artificials && !partition->coverage_only)
            partition->coverage_only = true;
        else
            incumbent_raise_bound(run, INFINITY);
    }
    partition_offer(partition);
}

static void solve_isud(Run *run) {
    Meter meter = {.run = run};
    Pool pool;
    Arena arena = {0};
    Isud isud = {.degree = TAKE(&arena, uint32_t, run->matrix->columns)};
    isud.priced = TAKE(&arena, uint32_t, run->matrix->columns);
    if (pool_build(&pool, &meter))
        isud.distinct = distinct_columns(run->matrix, NULL, &arena, &meter);
    if (isud.distinct && partition_init(&isud.partition, &pool, &meter)) descend(&isud);
    partition_free(&isud.partition);
    pool_free(&pool);
    arena_free(&arena);
}

const Method decomposition_method = {
    "isud",
    solve_isud,
    {.counters = BIT(COUNT_BEST_PHASE + 1) - 1, .sources = BIT(SOURCE_RP) | BIT(SOURCE_CP)},
};

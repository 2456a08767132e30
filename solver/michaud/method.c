/* Michaud (1972), Exact implicit enumeration method for solving the set partitioning problem. This
 * file only prepares the core; the method is in search.c. */
#include "solver/exact/presolve.h"
#include "solver/exact/root.h"
#include "solver/methods.h"
#include "solver/michaud/search.h"

#include <math.h>

/* For completing a partial start: a fixed amount, and some for each nonzero of the problem. */
static const uint64_t START_WORK = 100000000, START_WORK_PER_NONZERO = 200;

/* True if it settled the core. */
static bool search_core(Core *core, Cutoff *cutoff, bool is_whole, uint64_t work_limit,
                        Meter *meter) {
    PresolveResult result = presolve(core, meter);
    if (result != PRESOLVE_DONE) return result == PRESOLVE_INFEASIBLE;
    return michaud_search(core, cutoff, is_whole, work_limit, meter);
}

/* What the columns of `start` leave of the whole problem. */
static bool fix_start(Core *rest, const Core *whole, List start, Meter *meter) {
    const Matrix *matrix = &whole->matrix;
    Arena scratch = {0};
    bool *taken = TAKE(&scratch, bool, matrix->tasks);
    uint32_t *kept = TAKE_RAW(&scratch, uint32_t, matrix->columns);
    CoreEdit edit = {.columns.at = kept, .fixed = start, .drop = taken};
    bool going = meter_allocated(meter, &scratch);
    for (uint32_t k = 0; going && k < start.count; k++)
        list_mark(column_tasks(matrix, start.at[k]), taken, true);
    for (uint32_t column = 0; going && column < matrix->columns; column++) {
        List tasks = column_tasks(matrix, column);
        uint32_t avoided = list_first_marked(tasks, taken);
        if (avoided == tasks.count) kept[edit.columns.count++] = column;
        going = meter_tick(meter, 5 + avoided);
    }
    going = going && core_derive(rest, whole, &edit, meter);
    arena_free(&scratch);
    return going;
}

/* A start serves the method as an upper bound, which a partial one gives only once completed. */
static void complete_start(const Core *whole, Cutoff *cutoff, Meter *meter) {
    uint64_t work = START_WORK + START_WORK_PER_NONZERO * matrix_nonzeros(&whole->matrix);
    Core rest = {0};
    if (fix_start(&rest, whole, meter->run->initial, meter))
        search_core(&rest, cutoff, false, meter->work + work, meter);
    core_free(&rest);
}

static void solve_michaud(Run *run) {
    Meter meter = {.run = run};
    Arena arena = {0};
    Core core = {0};
    Cutoff cutoff = {.run = run, .source = SOURCE_ENUMERATION};
    cutoff.columns = TAKE_RAW(&arena, uint32_t, run->matrix->tasks);
    if (meter_allocated(&meter, &arena) && root_core(&core, &meter)) {
        if (run->initial.count && !run->solutions) complete_start(&core, &cutoff, &meter);
        if (search_core(&core, &cutoff, true, UNLIMITED, &meter))
            incumbent_raise_bound(run, INFINITY);
    }
    core_free(&core);
    arena_free(&arena);
}

const Method michaud_method = {
    "michaud",
    solve_michaud,
    {.counters = BIT(COUNT_NODES) | BIT(COUNT_LP_PIVOTS) | BIT(COUNT_SKIPPED_FOR_SIZE),
     .sources = BIT(SOURCE_LP) | BIT(SOURCE_ENUMERATION),
     .own = {[MEASURE_LEVELS] = "levels",
             [MEASURE_LAST_LEVEL] = "last_level",
             [MEASURE_BEST_LEVEL] = "best_level",
             [MEASURE_CEILINGS] = "ceilings"}},
};

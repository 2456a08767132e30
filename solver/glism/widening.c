#include "solver/glism/widening.h"

#include "solver/exact/presolve.h"
#include "solver/glism/duals.h"
#include "solver/model/pricing.h"

#include <string.h>

enum { FIRST_COLUMNS_PER_TASK = 3 };

bool widening_init(Widening *w, Meter *meter) {
    const Matrix *matrix = meter->run->matrix;
    *w = (Widening){.outside = -INFINITY, .wanted = FIRST_COLUMNS_PER_TASK * (size_t)matrix->tasks};
    if (!reduce_by_duals(&w->whole, meter)) return false;
    const Matrix *whole = &w->whole.matrix;
    w->columns = TAKE_RAW(&w->arena, uint32_t, whole->columns);
    w->ranked = TAKE_RAW(&w->arena, Ranked, whole->columns);
    w->plan = TAKE_RAW(&w->arena, uint32_t, matrix->tasks);
    w->in_start = TAKE_RAW(&w->arena, bool, matrix->columns);
    for (uint32_t column = 0; column < whole->columns; column++)
        if (whole->cost[column] < 0) w->bound += whole->cost[column];
    w->bound *= 1 + 0x1p-52 * (whole->columns + 2.0);
    return meter_allocated(meter, &w->arena);
}

void widening_free(Widening *w) {
    table_free(&w->table);
    core_free(&w->core);
    core_free(&w->whole);
    arena_free(&w->arena);
}

/* The start is the incumbent, or until there is one the partial plan that was given. */
static void mark_start(Widening *w, Run *run) {
    List start = run->initial;
    unsigned solutions = 0;
    if (run->solutions) start = (List){w->plan, incumbent_copy(run, w->plan, &solutions)};
    memset(w->in_start, 0, run->matrix->columns * sizeof *w->in_start);
    for (uint32_t k = 0; k < start.count; k++) w->in_start[start.at[k]] = true;
}

static List choose_columns(Widening *w, const Run *run) {
    const Matrix *matrix = &w->whole.matrix;
    double limit = reduced_cost_limit(w->bound, core_cutoff(&w->whole, run->target));
    uint32_t count = 0;
    size_t others = 0;
    for (uint32_t column = 0; column < matrix->columns; column++) {
        if (w->in_start[w->whole.origin[column]])
            w->columns[count++] = column;
        else if (matrix->cost[column] <= limit)
            w->ranked[others++] = (Ranked){matrix->cost[column], column};
    }
    /* A table just short of all of them would only be searched twice. */
    size_t taken = rank_select(w->ranked, others, others < 2 * w->wanted ? others : w->wanted);
    rank_sort(w->ranked, taken);
    for (size_t k = 0; k < taken; k++) w->columns[count++] = w->ranked[k].index;
    w->outside = INFINITY;
    for (size_t k = taken; k < others; k++) w->outside = fmin(w->outside, w->ranked[k].key);
    if (taken < others)
        w->outside = core_bound(&w->whole, nextafter(w->bound + fmax(w->outside, 0), -INFINITY));
    w->wanted *= 2;
    return (List){w->columns, count};
}

bool widening_next(Widening *w, Meter *meter) {
    Run *run = meter->run;
    for (;;) {
        incumbent_raise_bound(run, w->outside);
        if (run_stopping(run)) return false;
        table_free(&w->table);
        core_free(&w->core);
        mark_start(w, run);
        CoreEdit edit = {.columns = choose_columns(w, run)};
        if (core_derive(&w->core, &w->whole, &edit, meter) &&
            presolve(&w->core, meter) == PRESOLVE_DONE)
            return table_init(&w->table, &w->core, w->in_start, meter);
    }
}

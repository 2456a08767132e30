#include "solver/michaud/equivalent.h"

#include "solver/base/simd.h"
#include "solver/model/pricing.h"

#include <string.h>

/* The simplex may leave a column nonbasic at 1 with a negative reduced cost, where the paper's LP
 * has no upper bounds. Lowering its tasks' duals costs the bound nothing, and moves that amount
 * onto the weights of the columns that meet it. */
static void lift_negative_columns(const Relaxation *lp, double *duals) {
    const Matrix *matrix = lp->matrix;
    for (uint32_t k = 0; k < lp->support_size; k++) {
        List tasks = column_tasks(matrix, lp->support[k]);
        double share = (matrix->cost[lp->support[k]] - sum_over(tasks, duals)) / tasks.count;
        for (uint32_t i = 0; i < tasks.count; i++) duals[tasks.at[i]] += smaller(share, 0);
    }
}

static void mark_basic(const Relaxation *lp, bool *is_basic) {
    const uint32_t *basic = lp->simplex.now.basic;
    for (uint32_t k = 0; k < lp->matrix->tasks; k++)
        if (basic[k] < lp->matrix->columns) is_basic[basic[k]] = true;
    for (uint32_t k = 0; k < lp->support_size; k++) is_basic[lp->support[k]] = true;
}

bool equivalent_init(Equivalent *e, const Relaxation *lp, double cutoff, Meter *meter) {
    const Matrix *matrix = lp->matrix;
    *e = (Equivalent){.bound = -INFINITY};
    e->columns = TAKE_RAW(&e->arena, Ranked, matrix->columns);
    Arena scratch = {0};
    double *duals = TAKE_RAW(&scratch, double, matrix->tasks);
    double *reduced = TAKE_RAW(&scratch, double, matrix->columns);
    bool *is_basic = TAKE(&scratch, bool, matrix->columns);
    if (meter_allocated(meter, &e->arena) && meter_allocated(meter, &scratch)) {
        memcpy(duals, lp->duals, matrix->tasks * sizeof *duals);
        lift_negative_columns(lp, duals);
        mark_basic(lp, is_basic);
        e->bound = price_columns(matrix, (List){0}, duals, reduced, meter);
    }
    if (e->bound > -INFINITY) {
        double limit = reduced_cost_limit(e->bound, cutoff);
        for (uint32_t column = 0; column < matrix->columns; column++) {
            if (reduced[column] > limit) continue;
            Ranked *last = &e->columns[e->count++];
            *last = (Ranked){larger(reduced[column], 0), column};
            if (!is_basic[column]) continue;
            Ranked basic = *last;
            *last = e->columns[e->basic];
            e->columns[e->basic++] = basic;
        }
        e->admitted = e->basic;
    }
    arena_free(&scratch);
    return e->bound > -INFINITY;
}

void equivalent_free(Equivalent *e) { arena_free(&e->arena); }

double equivalent_admit(Equivalent *e, uint32_t more, Meter *meter) {
    Ranked *rest = e->columns + e->admitted;
    uint32_t left = e->count - e->admitted;
    size_t sorted = rank_select(rest, left, (size_t)more + 1);
    rank_sort(rest, sorted);
    meter->work += 8 * (uint64_t)left + 50 * sorted;
    e->admitted += more < left ? more : left;
    return more < left ? nextafter(rest[more].key, -INFINITY) : INFINITY;
}

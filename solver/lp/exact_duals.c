/* The LP's duals, to the simplex's precision. The method of multipliers gives rough ones, by which
 * the costs are reduced. The simplex then starts on the cheapest columns, and the others are priced
 * in. */
#include "solver/lp/exact_duals.h"

#include "solver/base/simd.h"
#include "solver/lp/equations.h"
#include "solver/lp/lagrangian.h"
#include "solver/lp/lpi.h"
#include "solver/tuning.h"

#include <math.h>
#include <string.h>

#define TOLERANCE 1e-7

typedef struct {
    Meter meter;
    Equations equations;
    Lp *lp;
    double *rough;     /* by equation */
    double unit;       /* of the simplex's costs */
    bool costs_count;  /* otherwise only the artificial columns cost anything */
    uint32_t *entered; /* by the simplex's column */
    uint32_t entered_count;
    bool *has_entered;
    Ranked *ranked;
} Sifting;

static double simplex_cost(const Sifting *s, uint32_t column) {
    const Matrix *matrix = &s->equations.matrix;
    if (!s->costs_count) return column >= s->equations.first_artificial;
    return (matrix->cost[column] - column_dot(matrix, column, s->rough)) / s->unit;
}

/* A bound of 1 would take a share of the duals, so a column gets it only once it has passed it. */
static bool enter(Sifting *s, uint32_t count) {
    const Matrix *matrix = &s->equations.matrix;
    Arena arena = {0};
    size_t entries = 0;
    for (uint32_t k = 0; k < count; k++) entries += column_tasks(matrix, s->ranked[k].index).count;
    int *start = TAKE(&arena, int, count + 1), *row = TAKE(&arena, int, entries);
    double *value = TAKE(&arena, double, entries), *cost = TAKE(&arena, double, count);
    double *upper = TAKE(&arena, double, count);
    bool going = meter_allocated(&s->meter, &arena);
    for (uint32_t k = 0; going && k < count; k++) {
        uint32_t column = s->entered[s->entered_count++] = s->ranked[k].index;
        List rows = column_tasks(matrix, column);
        s->has_entered[column] = true;
        memcpy(row + start[k], rows.at, rows.count * sizeof *row);
        memcpy(value + start[k], column_weights(matrix, column), rows.count * sizeof *value);
        start[k + 1] = start[k] + (int)rows.count;
        cost[k] = simplex_cost(s, column);
        upper[k] = is_slack(matrix, column) ? matrix->room[column] : 2;
    }
    going =
        going && lp_add_columns(s->lp, &(LpColumns){(int)count, start, row, value, cost, upper});
    arena_free(&arena);
    return going;
}

/* Ranks the columns outside whose reduced cost is under `below`, and counts the cheapest few. */
static uint32_t price_outside(Sifting *s, const double *duals, double below, double per_row) {
    const Matrix *matrix = &s->equations.matrix;
    size_t count = 0;
    for (uint32_t column = 0; column < matrix->columns; column++) {
        if (s->has_entered[column]) continue;
        double reduced = simplex_cost(s, column) - (duals ? column_dot(matrix, column, duals) : 0);
        if (reduced < below) s->ranked[count++] = (Ranked){reduced, column};
    }
    return (uint32_t)rank_select(s->ranked, count, (size_t)(per_row * matrix->tasks) + 100);
}

static bool bound_columns_over_one(Sifting *s) {
    const double *values = lp_values(s->lp);
    bool any = false;
    for (uint32_t k = 0; k < s->entered_count; k++) {
        if (is_slack(&s->equations.matrix, s->entered[k]) || values[k] <= 1 + 10 * TOLERANCE)
            continue;
        lp_set_upper(s->lp, (int)k, 1);
        any = true;
    }
    return any;
}

static bool sift(Sifting *s) {
    while (lp_solve(s->lp, UNLIMITED) == LP_OPTIMAL) {
        if (bound_columns_over_one(s)) continue;
        uint32_t count = price_outside(s, lp_duals(s->lp), -TOLERANCE, 0.5);
        if (!count) return true;
        if (!enter(s, count)) break;
    }
    return false;
}

static bool uses_artificials(const Sifting *s) {
    double sum = 0;
    for (uint32_t k = 0; k < s->entered_count; k++)
        if (s->entered[k] >= s->equations.first_artificial) sum += lp_values(s->lp)[k];
    return sum > 10 * TOLERANCE;
}

static bool sift_again(Sifting *s, bool costs_count) {
    s->costs_count = costs_count;
    for (uint32_t k = 0; k < s->entered_count; k++) {
        lp_set_cost(s->lp, (int)k, simplex_cost(s, s->entered[k]));
        if (costs_count && s->entered[k] >= s->equations.first_artificial)
            lp_set_upper(s->lp, (int)k, 0);
    }
    return sift(s);
}

static void read_optimum(const Sifting *s, double *duals, isud_duals *result) {
    const Matrix *matrix = &s->equations.matrix;
    long double value = 0;
    for (uint32_t k = 0; k < s->entered_count; k++)
        if (s->entered[k] < s->equations.first_artificial)
            value += (long double)lp_values(s->lp)[k] * matrix->cost[s->entered[k]];
    for (uint32_t row = 0; row < matrix->tasks; row++)
        duals[row] = allowed_dual(s->meter.run->problem, row,
                                  (s->rough[row] + s->unit * lp_duals(s->lp)[row]) *
                                      s->equations.scale[row]);
    result->value = (double)value;
    result->converged = true;
}

static void run_simplex(Sifting *s, double *duals, isud_duals *result) {
    const Matrix *matrix = &s->equations.matrix;
    double size = 0;
    for (uint32_t row = 0; row < matrix->tasks; row++) size += fabs(s->rough[row]) / matrix->tasks;
    s->unit = size > 1e5 ? size / 1e5 : size < 1 && size > 0 ? size : 1;
    s->lp = lp_new((int)matrix->tasks, matrix->demand, matrix->demand, &s->meter);
    uint32_t slacks = 0;
    for (uint32_t column = s->meter.run->matrix->columns; column < matrix->columns; column++)
        s->ranked[slacks++].index = column;
    if (!s->lp || !enter(s, slacks) ||
        !enter(s, price_outside(s, NULL, INFINITY, tuning.exact_duals_first_per_row)) || !sift(s))
        return;
    if (uses_artificials(s)) {
        if (!sift_again(s, false)) return;
        if (uses_artificials(s)) {
            result->value = INFINITY;
            result->converged = true;
            return;
        }
        if (!sift_again(s, true)) return;
    }
    read_optimum(s, duals, result);
}

/* Each task starts at its cheapest share of a column. False when the run is stopping. */
static bool estimate(Sifting *s, double *duals, isud_duals *result) {
    const Matrix *matrix = &s->equations.matrix;
    const isud_problem *problem = s->meter.run->problem;
    for (uint32_t task = 0; task < problem->matrix.tasks; task++) s->rough[task] = INFINITY;
    for (uint32_t column = 0; column < problem->matrix.columns; column++) {
        List tasks = column_tasks(&problem->matrix, column);
        for (uint32_t i = 0; i < tasks.count; i++)
            s->rough[tasks.at[i]] =
                smaller(s->rough[tasks.at[i]], matrix->cost[column] / tasks.count);
    }
    for (uint32_t task = 0; task < problem->matrix.tasks; task++)
        s->rough[task] = allowed_dual(problem, task, isinf(s->rough[task]) ? 0 : s->rough[task]);
    Lagrangian lagrangian;
    bool going = lagrangian_init(&lagrangian, matrix, s->rough, 0, &s->meter);
    for (unsigned k = 0; going && k < tuning.exact_duals_rounds; k++) {
        memcpy(s->rough, lagrangian.duals, matrix->tasks * sizeof *s->rough);
        result->value = lagrangian.bound;
        going = lagrangian_round(&lagrangian);
    }
    for (uint32_t row = 0; row < matrix->tasks; row++)
        duals[row] = allowed_dual(problem, row, s->rough[row] * s->equations.scale[row]);
    lagrangian_free(&lagrangian);
    return going;
}

void solve_duals(Run *run, double *duals, isud_duals *result) {
    uint32_t rows = problem_rows(run->problem);
    Sifting s = {.meter.run = run, .costs_count = true};
    *result = (isud_duals){0, duals, duals + run->matrix->tasks, rows == 0};
    for (uint32_t column = 0; !rows && column < run->matrix->columns; column++)
        result->value += smaller(run->matrix->cost[column], 0);
    if (rows && equations_build(&s.equations, &s.meter)) {
        Arena *arena = &s.equations.arena;
        size_t columns = s.equations.matrix.columns;
        s.rough = TAKE(arena, double, rows);
        s.entered = TAKE(arena, uint32_t, columns);
        s.has_entered = TAKE(arena, bool, columns);
        s.ranked = TAKE(arena, Ranked, columns);
        if (meter_allocated(&s.meter, arena) && estimate(&s, duals, result))
            run_simplex(&s, duals, result);
    }
    lp_free(s.lp);
    equations_free(&s.equations);
}

#include "solver/lp/lagrangian.h"

#include "solver/base/random.h"
#include "solver/base/simd.h"
#include "solver/model/pricing.h"

#include <stdlib.h>
#include <string.h>

enum { FEWEST_ROUNDS = 3, MOST_ROUNDS = 25 };
enum { SWEEPS = 16, WORKING_PER_TASK = 8, WORKING_SPARE = 500 };
/* With a full step after a single sweep, the multipliers tend to swing. */
static const double DAMPING = 0.7;
/* The penalty is steered so that a round gains this share of what it loses by being inexact. */
static const double GAIN_PER_LOSS = 0.2;

static double guess_reach(const Matrix *matrix, const double *duals, const CostStep *cost_step) {
    double mean = 0;
    for (uint32_t task = 0; duals && task < matrix->tasks; task++)
        mean += fabs(duals[task]) / matrix->tasks;
    return mean > 0 ? mean / 2 : cost_step->least_cost;
}

bool lagrangian_init(Lagrangian *l, const Matrix *matrix, const double *duals, double reach,
                     Meter *meter) {
    if (reach == 0) reach = guess_reach(matrix, duals, &meter->run->cost_step);
    *l = (Lagrangian){
        .matrix = matrix, .meter = meter, .penalty = reach, .remaining_gain = INFINITY};
    l->least_penalty = 1e-15 * reach;
    Arena *arena = &l->arena;
    double **by_task[] = {&l->duals, &l->multiplier, &l->current, &l->trial, &l->repair};
    for (size_t k = 0; k < sizeof by_task / sizeof *by_task; k++)
        *by_task[k] = TAKE(arena, double, matrix->tasks);
    l->reduced = TAKE_RAW(arena, double, matrix->columns);
    l->trial_reduced = TAKE_RAW(arena, double, matrix->columns);
    l->value = TAKE(arena, double, matrix->columns);
    l->working_value = TAKE_RAW(arena, double, matrix->columns);
    l->origin = TAKE_RAW(arena, uint32_t, matrix->columns);
    l->ranked = TAKE_RAW(arena, Ranked, matrix->columns);
    l->working.start = TAKE_RAW(arena, size_t, (size_t)matrix->columns + 1);
    l->working.cost = TAKE_RAW(arena, double, matrix->columns);
    if (!meter_allocated(meter, arena)) return false;
    if (duals) memcpy(l->duals, duals, matrix->tasks * sizeof *duals);
    l->first_bound = l->bound = price_columns(matrix, (List){0}, l->duals, l->reduced, meter);
    for (uint32_t task = 0; task < matrix->tasks; task++) {
        l->last_total += l->multiplier[task] = l->duals[task];
        l->current[task] = l->duals[task] + reach;
    }
    return l->bound > -INFINITY;
}

void lagrangian_free(Lagrangian *l) {
    free(l->working.entry);
    arena_free(&l->arena);
}

/* Leaves in `trial_reduced` each column's reduced cost as it was met. */
static bool sweep(Lagrangian *l, const Matrix *matrix, double *value) {
    double *current = l->current, *seen = l->trial_reduced, penalty = l->penalty;
    uint64_t work = 0;
    for (uint32_t column = 0; column < matrix->columns; column++) {
        List tasks = column_tasks(matrix, column);
        double reduced = seen[column] = matrix->cost[column] - sum_over(tasks, current);
        work += 4 + tasks.count / 3;
        if (column % 4096 == 4095) {
            if (!meter_tick(l->meter, work)) return false;
            work = 0;
        }
        if (reduced >= 0 && value[column] == 0) continue;
        double step = larger(-value[column], -reduced / (penalty * tasks.count));
        value[column] += step;
        for (uint32_t i = 0; i < tasks.count; i++) current[tasks.at[i]] -= penalty * step;
        work += 15 + tasks.count / 2;
    }
    return meter_tick(l->meter, work + matrix->tasks);
}

static size_t rank_working_set(Lagrangian *l) {
    const Matrix *matrix = l->matrix;
    size_t wanted = WORKING_PER_TASK * (size_t)matrix->tasks + WORKING_SPARE;
    for (uint32_t column = 0; column < matrix->columns; column++) {
        bool in_use = l->value[column] > 0;
        wanted += in_use;
        l->ranked[column] = (Ranked){in_use ? -INFINITY : l->trial_reduced[column], column};
    }
    size_t count = rank_select(l->ranked, matrix->columns, wanted);
    Random random = {(uint64_t)l->rounds << 32};
    for (uint32_t k = 0; k < count; k++) {
        uint32_t other = random_below(&random, k + 1);
        if (other != k) l->origin[k] = l->origin[other];
        l->origin[other] = l->ranked[k].index;
    }
    l->meter->work += 6 * (uint64_t)matrix->columns + 20 * count;
    return count;
}

/* Copies the cheapest columns side by side, in a new order each round. */
static bool choose_working_set(Lagrangian *l) {
    Matrix *working = &l->working;
    working->columns = (uint32_t)rank_working_set(l);
    size_t end = 0;
    for (uint32_t k = 0; k < working->columns; k++)
        end += column_tasks(l->matrix, l->origin[k]).count;
    uint32_t *entry = array_reserve(working->entry, &l->capacity, end, sizeof *entry);
    if (!entry) return meter_had_memory(l->meter, false);
    working->entry = entry;
    working->start[0] = 0;
    for (uint32_t k = 0; k < working->columns; k++) {
        List tasks = column_tasks(l->matrix, l->origin[k]);
        memcpy(entry + working->start[k], tasks.at, tasks.count * sizeof *entry);
        working->start[k + 1] = working->start[k] + tasks.count;
        working->cost[k] = l->matrix->cost[l->origin[k]];
        l->working_value[k] = l->value[l->origin[k]];
    }
    return true;
}

/* Leaves in `trial` the mean of the duals over the later sweeps. */
static bool climb(Lagrangian *l) {
    uint32_t tasks = l->matrix->tasks;
    memset(l->trial, 0, tasks * sizeof(double));
    for (unsigned k = 0; k < SWEEPS; k++) {
        for (uint32_t task = 0; k && task < tasks; task++) {
            double step = DAMPING * (l->current[task] - l->multiplier[task]);
            l->multiplier[task] += step;
            l->current[task] += step;
        }
        if (!sweep(l, &l->working, l->working_value)) return false;
        for (uint32_t task = 0; k >= SWEEPS / 2 && task < tasks; task++)
            l->trial[task] += l->current[task] * 2 / SWEEPS;
    }
    for (uint32_t k = 0; k < l->working.columns; k++) l->value[l->origin[k]] = l->working_value[k];
    return true;
}

/* Finds how far to lower each dual so that no reduced cost is negative, and returns the total.
 * Where many columns are a little negative, that loses less than their sum. */
static double measure_repair(Lagrangian *l) {
    const Matrix *matrix = l->matrix;
    memset(l->repair, 0, matrix->tasks * sizeof(double));
    for (uint32_t column = 0; column < matrix->columns; column++) {
        if (l->trial_reduced[column] >= 0) continue;
        List tasks = column_tasks(matrix, column);
        double share = l->trial_reduced[column] / tasks.count;
        for (uint32_t i = 0; i < tasks.count; i++)
            l->repair[tasks.at[i]] = smaller(l->repair[tasks.at[i]], share);
        if (!meter_tick(l->meter, 10 + tasks.count)) break;
    }
    double total = 0;
    for (uint32_t task = 0; task < matrix->tasks; task++) total += l->repair[task];
    return total;
}

/* A high penalty moves the duals fast and leaves them rough. */
static void steer_penalty(Lagrangian *l, double total, double bound) {
    double gain = larger(total - l->last_total, 0), loss = larger(total - bound, 1e-300);
    double factor = larger(0.3, smaller(3, sqrt(gain / (GAIN_PER_LOSS * loss))));
    double penalty = larger(l->least_penalty, smaller(1e30, l->penalty * factor));
    for (uint32_t task = 0; task < l->matrix->tasks; task++)
        l->current[task] =
            l->multiplier[task] + penalty / l->penalty * (l->current[task] - l->multiplier[task]);
    l->penalty = penalty;
    l->remaining_gain = fabs(total - l->last_total) + loss;
    l->last_total = total;
}

static void take_bound(Lagrangian *l) {
    const Matrix *matrix = l->matrix;
    double bound = price_columns(matrix, (List){0}, l->trial, l->trial_reduced, l->meter);
    if (bound == -INFINITY) return;
    double total = 0;
    for (uint32_t task = 0; task < matrix->tasks; task++) total += l->trial[task];
    double repaired = total + measure_repair(l);
    steer_penalty(l, total, larger(bound, repaired));
    if (repaired > larger(bound, l->bound)) {
        for (uint32_t task = 0; task < matrix->tasks; task++) l->trial[task] += l->repair[task];
        bound = price_columns(matrix, (List){0}, l->trial, l->trial_reduced, l->meter);
    }
    if (bound <= l->bound) return;
    l->bound = bound;
    memcpy(l->duals, l->trial, matrix->tasks * sizeof(double));
    memcpy(l->reduced, l->trial_reduced, matrix->columns * sizeof(double));
}

bool lagrangian_round(Lagrangian *l) {
    if (!sweep(l, l->matrix, l->value) || !choose_working_set(l) || !climb(l)) return false;
    take_bound(l);
    l->rounds++;
    return meter_tick(l->meter, l->matrix->columns);
}

bool lagrangian_has_settled(const Lagrangian *l) {
    return l->rounds >= MOST_ROUNDS ||
           (l->rounds >= FEWEST_ROUNDS && l->remaining_gain <= (l->bound - l->first_bound) / 100);
}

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

static double guess_reach(const Matrix *matrix, const double *duals, const Grain *grain) {
    double mean = 0;
    for (uint32_t task = 0; duals && task < matrix->tasks; task++)
        mean += fabs(duals[task]) / matrix->tasks;
    return mean > 0 ? mean / 2 : grain->least;
}

bool ascent_init(Ascent *a, const Matrix *matrix, const double *duals, double reach, Meter *meter) {
    if (reach == 0) reach = guess_reach(matrix, duals, &meter->run->grain);
    *a = (Ascent){.matrix = matrix, .meter = meter, .penalty = reach, .unrest = INFINITY};
    a->least_penalty = 1e-15 * reach;
    Arena *arena = &a->arena;
    double **by_task[] = {&a->duals, &a->multiplier, &a->current, &a->trial, &a->repair};
    for (size_t k = 0; k < sizeof by_task / sizeof *by_task; k++)
        *by_task[k] = TAKE(arena, double, matrix->tasks);
    a->reduced = TAKE_RAW(arena, double, matrix->columns);
    a->trial_reduced = TAKE_RAW(arena, double, matrix->columns);
    a->value = TAKE(arena, double, matrix->columns);
    a->working_value = TAKE_RAW(arena, double, matrix->columns);
    a->origin = TAKE_RAW(arena, uint32_t, matrix->columns);
    a->ranked = TAKE_RAW(arena, Ranked, matrix->columns);
    a->working.start = TAKE_RAW(arena, size_t, (size_t)matrix->columns + 1);
    a->working.cost = TAKE_RAW(arena, double, matrix->columns);
    if (!meter_allocated(meter, arena)) return false;
    if (duals) memcpy(a->duals, duals, matrix->tasks * sizeof *duals);
    a->first_bound = a->bound = price_columns(matrix, (List){0}, a->duals, a->reduced, meter);
    for (uint32_t task = 0; task < matrix->tasks; task++) {
        a->last_total += a->multiplier[task] = a->duals[task];
        a->current[task] = a->duals[task] + reach;
    }
    return a->bound > -INFINITY;
}

void ascent_free(Ascent *a) {
    free(a->working.entry);
    arena_free(&a->arena);
}

/* Leaves in `trial_reduced` each column's reduced cost as it was met. */
static bool sweep(Ascent *a, const Matrix *matrix, double *value) {
    double *current = a->current, *seen = a->trial_reduced, penalty = a->penalty;
    uint64_t work = 0;
    for (uint32_t column = 0; column < matrix->columns; column++) {
        List tasks = column_tasks(matrix, column);
        double reduced = seen[column] = matrix->cost[column] - sum_over(tasks, current);
        work += 4 + tasks.count / 3;
        if (column % 4096 == 4095) {
            if (!meter_tick(a->meter, work)) return false;
            work = 0;
        }
        if (reduced >= 0 && value[column] == 0) continue;
        double step = larger(-value[column], -reduced / (penalty * tasks.count));
        value[column] += step;
        for (uint32_t i = 0; i < tasks.count; i++) current[tasks.at[i]] -= penalty * step;
        work += 15 + tasks.count / 2;
    }
    return meter_tick(a->meter, work + matrix->tasks);
}

static size_t rank_working_set(Ascent *a) {
    const Matrix *matrix = a->matrix;
    size_t wanted = WORKING_PER_TASK * (size_t)matrix->tasks + WORKING_SPARE;
    for (uint32_t column = 0; column < matrix->columns; column++) {
        bool in_use = a->value[column] > 0;
        wanted += in_use;
        a->ranked[column] = (Ranked){in_use ? -INFINITY : a->trial_reduced[column], column};
    }
    size_t count = rank_select(a->ranked, matrix->columns, wanted);
    Random random = {(uint64_t)a->rounds << 32};
    for (uint32_t k = 0; k < count; k++) {
        uint32_t other = random_below(&random, k + 1);
        if (other != k) a->origin[k] = a->origin[other];
        a->origin[other] = a->ranked[k].index;
    }
    a->meter->work += 6 * (uint64_t)matrix->columns + 20 * count;
    return count;
}

/* Copies the cheapest columns side by side, in a new order each round. */
static bool choose_working_set(Ascent *a) {
    Matrix *working = &a->working;
    working->columns = (uint32_t)rank_working_set(a);
    size_t end = 0;
    for (uint32_t k = 0; k < working->columns; k++)
        end += column_tasks(a->matrix, a->origin[k]).count;
    uint32_t *entry = array_reserve(working->entry, &a->capacity, end, sizeof *entry);
    if (!entry) return meter_had_memory(a->meter, false);
    working->entry = entry;
    working->start[0] = 0;
    for (uint32_t k = 0; k < working->columns; k++) {
        List tasks = column_tasks(a->matrix, a->origin[k]);
        memcpy(entry + working->start[k], tasks.at, tasks.count * sizeof *entry);
        working->start[k + 1] = working->start[k] + tasks.count;
        working->cost[k] = a->matrix->cost[a->origin[k]];
        a->working_value[k] = a->value[a->origin[k]];
    }
    return true;
}

/* Leaves in `trial` the mean of the duals over the later sweeps. */
static bool climb(Ascent *a) {
    uint32_t tasks = a->matrix->tasks;
    memset(a->trial, 0, tasks * sizeof(double));
    for (unsigned k = 0; k < SWEEPS; k++) {
        for (uint32_t task = 0; k && task < tasks; task++) {
            double step = DAMPING * (a->current[task] - a->multiplier[task]);
            a->multiplier[task] += step;
            a->current[task] += step;
        }
        if (!sweep(a, &a->working, a->working_value)) return false;
        for (uint32_t task = 0; k >= SWEEPS / 2 && task < tasks; task++)
            a->trial[task] += a->current[task] * 2 / SWEEPS;
    }
    for (uint32_t k = 0; k < a->working.columns; k++) a->value[a->origin[k]] = a->working_value[k];
    return true;
}

/* Finds how far to lower each dual so that no reduced cost is negative, and returns the total.
 * Where many columns are a little negative, that loses less than their sum. */
static double measure_repair(Ascent *a) {
    const Matrix *matrix = a->matrix;
    memset(a->repair, 0, matrix->tasks * sizeof(double));
    for (uint32_t column = 0; column < matrix->columns; column++) {
        if (a->trial_reduced[column] >= 0) continue;
        List tasks = column_tasks(matrix, column);
        double share = a->trial_reduced[column] / tasks.count;
        for (uint32_t i = 0; i < tasks.count; i++)
            a->repair[tasks.at[i]] = smaller(a->repair[tasks.at[i]], share);
        if (!meter_tick(a->meter, 10 + tasks.count)) break;
    }
    double total = 0;
    for (uint32_t task = 0; task < matrix->tasks; task++) total += a->repair[task];
    return total;
}

/* A high penalty moves the duals fast and leaves them rough. */
static void steer_penalty(Ascent *a, double total, double bound) {
    double gain = larger(total - a->last_total, 0), loss = larger(total - bound, 1e-300);
    double factor = larger(0.3, smaller(3, sqrt(gain / (GAIN_PER_LOSS * loss))));
    double penalty = larger(a->least_penalty, smaller(1e30, a->penalty * factor));
    for (uint32_t task = 0; task < a->matrix->tasks; task++)
        a->current[task] =
            a->multiplier[task] + penalty / a->penalty * (a->current[task] - a->multiplier[task]);
    a->penalty = penalty;
    a->unrest = fabs(total - a->last_total) + loss;
    a->last_total = total;
}

static void take_bound(Ascent *a) {
    const Matrix *matrix = a->matrix;
    double bound = price_columns(matrix, (List){0}, a->trial, a->trial_reduced, a->meter);
    if (bound == -INFINITY) return;
    double total = 0;
    for (uint32_t task = 0; task < matrix->tasks; task++) total += a->trial[task];
    double repaired = total + measure_repair(a);
    steer_penalty(a, total, larger(bound, repaired));
    if (repaired > larger(bound, a->bound)) {
        for (uint32_t task = 0; task < matrix->tasks; task++) a->trial[task] += a->repair[task];
        bound = price_columns(matrix, (List){0}, a->trial, a->trial_reduced, a->meter);
    }
    if (bound <= a->bound) return;
    a->bound = bound;
    memcpy(a->duals, a->trial, matrix->tasks * sizeof(double));
    memcpy(a->reduced, a->trial_reduced, matrix->columns * sizeof(double));
}

bool ascent_round(Ascent *a) {
    if (!sweep(a, a->matrix, a->value) || !choose_working_set(a) || !climb(a)) return false;
    take_bound(a);
    a->rounds++;
    return meter_tick(a->meter, a->matrix->columns);
}

bool ascent_has_settled(const Ascent *a) {
    return a->rounds >= MOST_ROUNDS ||
           (a->rounds >= FEWEST_ROUNDS && a->unrest <= (a->bound - a->first_bound) / 100);
}

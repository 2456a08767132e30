#include "solver/lp/lagrangian.h"

#include "solver/base/simd.h"
#include "solver/model/pricing.h"
#include "solver/tuning.h"

#include <math.h>
#include <string.h>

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
        .least_penalty = 1e-15 * reach, .best_penalty = reach, .remaining_gain = INFINITY};
    Multipliers *m = &l->multipliers;
    if (!multipliers_init(m, matrix, &(MultipliersStart){duals, reach, 0, 0}, meter)) return false;
    l->duals = TAKE(&m->arena, double, matrix->tasks + 1);
    l->trial = TAKE(&m->arena, double, matrix->tasks + 1);
    l->repair = TAKE(&m->arena, double, matrix->tasks + 1);
    if (!meter_allocated(meter, &m->arena)) return false;
    if (duals) memcpy(l->duals, duals, matrix->tasks * sizeof *duals);
    l->first_bound = l->bound = multipliers_price(m, l->duals);
    l->last_total = duals_total(matrix, l->duals);
    return l->bound > -INFINITY;
}

void lagrangian_free(Lagrangian *l) { multipliers_free(&l->multipliers); }

/* Leaves in `trial` the mean of the duals over the later sweeps. */
static bool climb(Lagrangian *l) {
    Multipliers *m = &l->multipliers;
    uint32_t tasks = m->matrix->tasks;
    if (!multipliers_choose(m, tuning.duals_working_per_task * (size_t)tasks +
                                   tuning.duals_working_spare))
        return false;
    memset(l->trial, 0, tasks * sizeof(double));
    unsigned sweeps = tuning.duals_sweeps, later = sweeps / 2;
    double share = 1.0 / later;
    for (unsigned k = 0; k < sweeps; k++) {
        if (!multipliers_sweep(m)) return false;
        for (uint32_t task = 0; k >= sweeps - later && task < tasks; task++)
            l->trial[task] += m->duals[task] * share;
    }
    return true;
}

/* Finds how far to lower each dual so that no reduced cost is negative, and returns the total.
 * Where many columns are a little negative, that loses less than their sum. */
static double measure_repair(Lagrangian *l) {
    const Multipliers *m = &l->multipliers;
    const Matrix *matrix = m->matrix;
    memset(l->repair, 0, matrix->tasks * sizeof(double));
    for (uint32_t slot = 0; slot < matrix->columns; slot++) {
        if (m->reduced[slot] >= 0) continue;
        List tasks = column_tasks(matrix, m->all.column[slot]);
        double share = m->reduced[slot] / tasks.count;
        for (uint32_t i = 0; i < tasks.count; i++)
            l->repair[tasks.at[i]] = smaller(l->repair[tasks.at[i]], share);
        if (!meter_tick(m->meter, 10 + tasks.count)) break;
    }
    double total = 0;
    for (uint32_t task = 0; task < matrix->tasks; task++) total += l->repair[task];
    return total;
}

/* The same with weights, where a negative reduced cost is right for a column that is at 1. Those
 * are added to `total`. The limits' duals stay as they are, since they bear on too many columns. */
static double measure_weighted_repair(Lagrangian *l, double *total) {
    Multipliers *m = &l->multipliers;
    const Matrix *matrix = m->matrix;
    memset(l->repair, 0, matrix->tasks * sizeof(double));
    for (uint32_t k = 0; k < m->working.columns; k++) {
        if (m->value[k] < 1) continue;
        *total += smaller(m->reduced[m->slot[k]], 0);
        m->reduced[m->slot[k]] = 0;
    }
    for (uint32_t slot = 0; slot < matrix->columns; slot++) {
        if (m->reduced[slot] >= 0) continue;
        uint32_t column = m->all.column[slot], movable = 0;
        List rows = column_tasks(matrix, column);
        if (is_slack(matrix, column)) *total += m->reduced[slot] * matrix->room[column];
        for (int pass = 0; pass < 2 && !is_slack(matrix, column); pass++)
            for (uint32_t i = 0; i < rows.count; i++) {
                uint32_t row = rows.at[i];
                double lowest = multipliers_floor(m, row, -INFINITY) - l->trial[row];
                if (row < matrix->limits || lowest > m->reduced[slot] / rows.count) continue;
                movable += !pass;
                if (pass)
                    l->repair[row] =
                        smaller(l->repair[row], larger(lowest, m->reduced[slot] / movable));
            }
        if (!meter_tick(m->meter, 10 + 4 * (uint64_t)rows.count)) break;
    }
    double change = 0;
    for (uint32_t row = 0; row < matrix->tasks; row++)
        change += l->repair[row] * matrix->demand[row];
    return change;
}

/* A high penalty moves the duals fast and leaves them rough. */
static void steer_penalty(Lagrangian *l, double total, double bound) {
    Multipliers *m = &l->multipliers;
    double gain = larger(total - l->last_total, 0), loss = larger(total - bound, 1e-300);
    double factor = larger(0.3, smaller(3, sqrt(gain / (tuning.duals_gain_per_loss * loss))));
    l->remaining_gain = fabs(total - l->last_total) + loss;
    double penalty = m->penalty * factor;
    if (bound - l->bound > tuning.duals_standstill_share * (l->bound - l->first_bound)) {
        l->idle_rounds = 0;
        l->best_penalty = m->penalty;
    } else if (++l->idle_rounds % tuning.duals_patience == 0) {
        penalty = tuning.duals_jump * l->best_penalty;
    }
    multipliers_set_penalty(m, larger(l->least_penalty, smaller(1e30, penalty)));
    l->last_total = total;
}

static void keep_if_better(Lagrangian *l, const double *duals, double bound) {
    if (bound <= l->bound) return;
    l->bound = bound;
    memcpy(l->duals, duals, l->multipliers.matrix->tasks * sizeof *duals);
}

bool lagrangian_round(Lagrangian *l) {
    Multipliers *m = &l->multipliers;
    uint32_t tasks = m->matrix->tasks;
    if (!climb(l)) return false;
    double bound = multipliers_price(m, l->trial), total = 0;
    if (bound == -INFINITY) return false;
    for (uint32_t task = 0; task < tasks; task++)
        total += l->trial[task] * (m->matrix->weight ? m->matrix->demand[task] : 1);
    double repaired = m->matrix->weight ? measure_weighted_repair(l, &total) : measure_repair(l);
    repaired += total;
    steer_penalty(l, total, larger(bound, repaired));
    keep_if_better(l, l->trial, bound);
    if (repaired > l->bound) {
        for (uint32_t task = 0; task < tasks; task++) l->repair[task] += l->trial[task];
        keep_if_better(l, l->repair, multipliers_bound(m, l->repair));
    }
    l->rounds++;
    return meter_tick(m->meter, m->matrix->columns / 2);
}

bool lagrangian_has_settled(const Lagrangian *l) {
    return l->rounds >= tuning.duals_most_rounds ||
           (l->rounds >= tuning.duals_fewest_rounds &&
            l->remaining_gain <= tuning.duals_settled_share * (l->bound - l->first_bound));
}

bool lagrangian_reduced_costs(Lagrangian *l, double *reduced) {
    Multipliers *m = &l->multipliers;
    if (multipliers_bound(m, l->duals) == -INFINITY) return false;
    for (uint32_t slot = 0; slot < m->all.count; slot++)
        reduced[m->all.column[slot]] = m->spare[slot];
    return meter_tick(m->meter, m->all.count);
}

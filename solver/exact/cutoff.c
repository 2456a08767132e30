#include "solver/exact/cutoff.h"

#include <math.h>
#include <string.h>

static bool is_solution(const Matrix *matrix, List columns, uint32_t *held) {
    size_t covered = 0;
    memset(held, 0, matrix->tasks * sizeof *held);
    for (uint32_t k = 0; k < columns.count; k++) {
        List tasks = column_tasks(matrix, columns.at[k]);
        for (uint32_t i = 0; i < tasks.count; i++)
            if (held[tasks.at[i]]++) return false;
        covered += tasks.count;
    }
    return covered == matrix->tasks;
}

static void keep_if_best(Goal *goal, const Core *core, List columns) {
    long double sum = 0;
    for (uint32_t k = 0; k < columns.count; k++) sum += core->matrix.cost[columns.at[k]];
    double cost = (double)sum;
    if (cost > goal->target) return;
    for (uint32_t k = 0; k < columns.count; k++) goal->best[k] = core->origin[columns.at[k]];
    goal->best_count = columns.count;
    goal->target = nextafter(cost - goal->least_gain, -INFINITY);
    goal->found++;
}

void goal_offer(Goal *goal, const Core *core, List columns) {
    if (!is_solution(&core->matrix, columns, goal->columns)) return;
    if (goal->best) {
        keep_if_best(goal, core, columns);
        return;
    }
    List plan = {goal->columns, core->fixed_count};
    memcpy(goal->columns, core->fixed, core->fixed_count * sizeof *core->fixed);
    for (uint32_t k = 0; k < columns.count; k++)
        if (core->origin[columns.at[k]] != NONE)
            goal->columns[plan.count++] = core->origin[columns.at[k]];
    if (!goal->partition) {
        goal->found += incumbent_offer(goal->run, plan, goal->source);
    } else if (partition_improve(goal->partition, plan, goal->source)) {
        goal->found++;
        goal->target = partition_needed_change(goal->partition);
        for (uint32_t k = 0; k < plan.count; k++)
            goal->target += partition_cost(goal->partition, plan.at[k]);
    }
}

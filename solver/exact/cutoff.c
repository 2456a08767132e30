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

static void keep_if_best(Cutoff *cutoff, const Core *core, List columns) {
    long double sum = 0;
    for (uint32_t k = 0; k < columns.count; k++) sum += core->matrix.cost[columns.at[k]];
    double cost = (double)sum;
    if (cost > cutoff->target) return;
    for (uint32_t k = 0; k < columns.count; k++) cutoff->best[k] = core->origin[columns.at[k]];
    cutoff->best_count = columns.count;
    cutoff->target = nextafter(cost - cutoff->least_gain, -INFINITY);
    cutoff->found++;
}

/* Under rules the plan is judged on the problem itself, and the target is for the whole of it. */
static void offer_under_rules(Cutoff *cutoff, const Core *core, List columns) {
    List plan = {cutoff->columns, 0};
    for (uint32_t k = 0; k < columns.count; k++)
        if (core->origin[columns.at[k]] < cutoff->run->most_columns)
            cutoff->columns[plan.count++] = core->origin[columns.at[k]];
    Partition *partition = cutoff->partition;
    if (!partition) {
        cutoff->found += incumbent_offer_by(cutoff->run, plan, cutoff->source, cutoff->call);
    } else if (partition_improve(partition, plan, cutoff->source)) {
        cutoff->found++;
        cutoff->target = partition->selection->objective + partition_needed_change(partition);
    }
}

void offer_solution(Cutoff *cutoff, const Core *core, List columns) {
    if (!is_solution(core_tasks(core), columns, cutoff->columns)) return;
    if (core->matrix.weight) {
        offer_under_rules(cutoff, core, columns);
        return;
    }
    if (cutoff->best) {
        keep_if_best(cutoff, core, columns);
        return;
    }
    List plan = {cutoff->columns, core->fixed_count};
    memcpy(cutoff->columns, core->fixed, core->fixed_count * sizeof *core->fixed);
    for (uint32_t k = 0; k < columns.count; k++)
        if (core->origin[columns.at[k]] != NONE)
            cutoff->columns[plan.count++] = core->origin[columns.at[k]];
    if (!cutoff->partition) {
        cutoff->found += incumbent_offer_by(cutoff->run, plan, cutoff->source, cutoff->call);
    } else if (partition_improve(cutoff->partition, plan, cutoff->source)) {
        cutoff->found++;
        cutoff->target = partition_needed_change(cutoff->partition);
        for (uint32_t k = 0; k < plan.count; k++)
            cutoff->target += partition_cost(cutoff->partition, plan.at[k]);
    }
}

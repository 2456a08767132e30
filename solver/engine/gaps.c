/* Under rules, a plan's gap to the bound is its columns' reduced costs and also what its rows cost
 * beyond their duals: a task covered twice, or a limit that is broken or has room left. A row's
 * part is shared among the clusters that bear on it, so that the moves find it. */
#include "solver/engine/engine.h"

#include <string.h>

static double row_gap(const Rules *rules, uint32_t row, double sum, double dual) {
    double bound = dual > 0 ? rules->bounds[row].min : rules->bounds[row].max;
    return larger(0, row_charge(rules, row, sum) + (isinf(bound) ? 0 : dual * (sum - bound)));
}

static double share_of_rows(const Worker *worker, uint32_t column, const double *unit_gap) {
    const Matrix *all = &worker->pool->rules->rows;
    List rows = column_tasks(all, column);
    double share = 0;
    for (uint32_t i = 0; i < rows.count; i++)
        share += fabs(column_weights(all, column)[i]) * unit_gap[rows.at[i]];
    return share;
}

void measure_gaps(Worker *worker) {
    const Pool *pool = worker->pool;
    const Rules *rules = pool->rules;
    const Partition *partition = &worker->partition;
    const Selection *selection = partition->selection;
    double *unit_gap = memset(worker->row_values, 0, rules->rows.tasks * sizeof *unit_gap);
    for (uint32_t k = 0; k < selection->count; k++) {
        List rows = column_tasks(&rules->rows, selection->columns[k]);
        const double *weight = column_weights(&rules->rows, selection->columns[k]);
        for (uint32_t i = 0; i < rows.count; i++) unit_gap[rows.at[i]] += fabs(weight[i]);
    }
    for (uint32_t row = 0; row < rules->rows.tasks; row++) {
        double sum = selection->sums[row];
        bool is_cluster = row < rules->tasks && sum < larger(1, rules->bounds[row].min);
        worker->row_gap[row] = row_gap(rules, row, sum, worker->prices->duals[row]);
        unit_gap[row] = is_cluster || unit_gap[row] == 0 ? 0 : worker->row_gap[row] / unit_gap[row];
    }
    for (uint32_t k = 0; k < partition->count; k++) {
        uint32_t cluster = partition->clusters[k], column = partition->column_of[cluster];
        worker->cluster_gap[cluster] =
            is_artificial(pool, column)
                ? worker->row_gap[cluster]
                : worker->prices->reduced[column] + share_of_rows(worker, column, unit_gap);
    }
    worker->meter.work += 8 * (uint64_t)rules->rows.tasks + 40 * (uint64_t)partition->count;
}

/* Under rules, a plan's gap to the bound is its columns' reduced costs and also what its rows cost
 * beyond their duals: a task covered twice, or a limit that is broken or has room left. A row's
 * part is shared among the clusters that bear on it, so that the moves find it. */
#include "solver/auto/search.h"

#include <string.h>

static double row_gap(const Rules *rules, uint32_t row, double sum, double dual) {
    double bound = dual > 0 ? rules->bounds[row].min : rules->bounds[row].max;
    return larger(0, row_charge(rules, row, sum) + (isinf(bound) ? 0 : dual * (sum - bound)));
}

static double share_of_rows(const AutoSearch *search, uint32_t column, const double *unit_gap) {
    const Matrix *all = &search->pool->rules->rows;
    List rows = column_tasks(all, column);
    double share = 0;
    for (uint32_t i = 0; i < rows.count; i++)
        share += fabs(column_weights(all, column)[i]) * unit_gap[rows.at[i]];
    return share;
}

void measure_gaps(AutoSearch *search) {
    const Pool *pool = search->pool;
    const Rules *rules = pool->rules;
    const Partition *partition = &search->partition;
    const Selection *selection = partition->selection;
    double *unit_gap = memset(search->row_values, 0, rules->rows.tasks * sizeof *unit_gap);
    for (uint32_t k = 0; k < selection->count; k++) {
        List rows = column_tasks(&rules->rows, selection->columns[k]);
        const double *weight = column_weights(&rules->rows, selection->columns[k]);
        for (uint32_t i = 0; i < rows.count; i++) unit_gap[rows.at[i]] += fabs(weight[i]);
    }
    for (uint32_t row = 0; row < rules->rows.tasks; row++) {
        double sum = selection->sums[row];
        bool is_cluster = row < rules->tasks && sum < larger(1, rules->bounds[row].min);
        search->row_gap[row] = row_gap(rules, row, sum, search->prices->duals[row]);
        unit_gap[row] = is_cluster || unit_gap[row] == 0 ? 0 : search->row_gap[row] / unit_gap[row];
    }
    for (uint32_t k = 0; k < partition->count; k++) {
        uint32_t cluster = partition->clusters[k], column = partition->column_of[cluster];
        search->cluster_gap[cluster] =
            is_artificial(pool, column)
                ? search->row_gap[cluster]
                : search->prices->reduced[column] + share_of_rows(search, column, unit_gap);
    }
    search->meter.work += 8 * (uint64_t)rules->rows.tasks + 40 * (uint64_t)partition->count;
}

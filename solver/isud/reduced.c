#include "solver/isud/reduced.h"

/* A column that became compatible with a move holds all of some fresh cluster, so it is among the
 * columns of any one task of that cluster. */
static List fewest_columns(const Partition *partition, List tasks) {
    List fewest = task_columns(&partition->pool->index, tasks.at[0]);
    for (uint32_t i = 1; i < tasks.count; i++) {
        List columns = task_columns(&partition->pool->index, tasks.at[i]);
        if (columns.count < fewest.count) fewest = columns;
    }
    return fewest;
}

/* The column's reduced cost, or 0 unless it is compatible. Clusters go by their first task, so a
 * compatible column meets each one there before anywhere else. */
static double reduced_cost(Partition *partition, uint32_t column) {
    List tasks = column_tasks(partition->pool->matrix, column);
    uint32_t covered = 0;
    long double sum = partition_cost(partition, column);
    for (uint32_t i = 0; i < tasks.count; i++) {
        uint32_t task = tasks.at[i], cluster = partition->cluster_of[task];
        if (cluster == task) {
            covered += partition->size_of[cluster];
            sum -= partition_cost(partition, partition->column_of[cluster]);
        }
        if (covered <= i || covered > tasks.count) return 0;
    }
    return partition_degree(partition, column) == 0 ? (double)sum : 0;
}

static uint32_t best_compatible(Partition *partition, uint32_t cluster) {
    List columns = fewest_columns(partition, cluster_tasks(partition, cluster));
    uint32_t best = NONE;
    double lowest = 0;
    for (uint32_t k = 0; k < columns.count; k++) {
        double cost = reduced_cost(partition, columns.at[k]);
        if (cost < lowest) {
            lowest = cost;
            best = columns.at[k];
        }
    }
    partition->meter->work += 20 * (uint64_t)columns.count;
    return best;
}

void solve_reduced_problem(Partition *partition) {
    Meter *meter = partition->meter;
    while (meter_tick(meter, 1)) {
        uint32_t cluster = partition_next_fresh(partition);
        if (cluster == NONE) break;
        uint32_t column = best_compatible(partition, cluster);
        if (column != NONE && partition_improve(partition, (List){&column, 1}, SOURCE_RP))
            statistics_add(&meter->run->statistics, COUNT_RP_PIVOTS, 1);
    }
}

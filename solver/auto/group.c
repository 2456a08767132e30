/* Choosing the clusters to zoom on. */
#include "solver/auto/search.h"
#include "solver/base/simd.h"

#include <math.h>

void group_clear(AutoSearch *search) {
    Group *group = &search->group;
    for (uint32_t k = 0; k < group->task_count; k++) group->holds[group->tasks[k]] = false;
    group->count = group->task_count = 0;
}

void group_add_tasks(AutoSearch *search, List tasks) {
    Group *group = &search->group;
    for (uint32_t i = 0; i < tasks.count; i++) {
        group->holds[tasks.at[i]] = true;
        group->tasks[group->task_count++] = tasks.at[i];
    }
    search->meter.work += 20 + 2 * (uint64_t)tasks.count;
}

void group_add(AutoSearch *search, uint32_t cluster) {
    if (search->group.holds[cluster]) return;
    search->group.clusters[search->group.count++] = cluster;
    group_add_tasks(search, cluster_tasks(&search->partition, cluster));
}

double typical_reduced_cost(const AutoSearch *search, List plan) {
    double sum = 0, squares = 0;
    for (uint32_t k = 0; k < plan.count; k++) {
        double excess = larger(search->reduced[plan.at[k]], 0);
        sum += excess;
        squares += excess * excess;
    }
    return sum > 0 ? squares / sum : 0;
}

void group_above(AutoSearch *search, double excess) {
    group_clear(search);
    for (uint32_t k = 0; k < search->partition.count; k++)
        if (cluster_reduced_cost(search, search->partition.clusters[k]) >= excess)
            group_add(search, search->partition.clusters[k]);
}

/* The costliest of a few or of many, so that any cluster has its chance. */
static uint32_t draw_seed(AutoSearch *search) {
    const Partition *partition = &search->partition;
    uint32_t draws = (uint32_t)pow(partition->count, random_unit(&search->random));
    search->meter.work += 5 * (uint64_t)draws;
    uint32_t best = NONE;
    for (; draws; draws--) {
        uint32_t cluster = partition->clusters[random_below(&search->random, partition->count)];
        if (best == NONE ||
            cluster_reduced_cost(search, cluster) > cluster_reduced_cost(search, best))
            best = cluster;
    }
    return best;
}

enum { MOST_JOINING = 4, DRAWS = 100 };

typedef struct {
    uint32_t clusters[MOST_JOINING], count;
} Joining;

/* The clusters that the group needs in order to hold the column. False if they are too many. */
static bool find_joining(const AutoSearch *search, uint32_t column, Joining *joining) {
    List tasks = column_tasks(search->pool->matrix, column);
    joining->count = 0;
    for (uint32_t i = 0; i < tasks.count; i++) {
        uint32_t cluster = search->partition.cluster_of[tasks.at[i]];
        bool known = search->group.holds[cluster];
        for (uint32_t k = 0; k < joining->count; k++) known |= joining->clusters[k] == cluster;
        if (known) continue;
        if (joining->count == MOST_JOINING) return false;
        joining->clusters[joining->count++] = cluster;
    }
    return true;
}

/* Among some columns of one of the group's tasks, follows the one that looks best: cheap, and
 * reaching into few clusters. Each of those costs `charge`, less its own reduced cost. */
static void grow(AutoSearch *search, double charge) {
    Group *group = &search->group;
    uint32_t task = group->tasks[random_below(&search->random, group->task_count)];
    List columns = task_columns(&search->pool->index, task);
    uint32_t draws = (uint32_t)smaller(columns.count, DRAWS);
    Joining best = {0}, joining;
    double lowest = INFINITY;
    for (uint32_t k = 0; k < draws; k++) {
        uint32_t column = columns.at[random_below(&search->random, columns.count)];
        if (!find_joining(search, column, &joining) || !joining.count) continue;
        double score = search->reduced[column];
        for (uint32_t i = 0; i < joining.count; i++)
            score += charge - smaller(charge, cluster_reduced_cost(search, joining.clusters[i]));
        if (score < lowest) {
            lowest = score;
            best = joining;
        }
    }
    search->meter.work += 20 + 50 * (uint64_t)draws;
    for (uint32_t k = 0; k < best.count; k++) group_add(search, best.clusters[k]);
}

void group_grow(AutoSearch *search, uint32_t size) {
    const Group *group = &search->group;
    if (!group->count) return;
    uint32_t seeds = group->count;
    double charge = 0;
    for (uint32_t k = 0; k < seeds; k++)
        charge += larger(cluster_reduced_cost(search, group->clusters[k]), 0) / seeds;
    for (uint64_t tries = 4ULL * size;
         tries && group->count < size && meter_tick(&search->meter, 1); tries--)
        grow(search, charge);
}

void group_neighbours(AutoSearch *search, uint32_t size) {
    group_clear(search);
    group_add(search, draw_seed(search));
    group_grow(search, size);
}

/* Of the clusters that stand out, the costliest, give or take some noise. */
void group_costliest(AutoSearch *search, uint32_t size) {
    const Partition *partition = &search->partition;
    double least = 0.2 * typical_reduced_cost(search, partition_columns(partition, search->plan));
    double noise = random_unit(&search->random);
    size_t count = 0;
    for (uint32_t k = 0; k < partition->count; k++) {
        double excess = cluster_reduced_cost(search, partition->clusters[k]);
        if (excess >= least)
            search->ranked[count++] = (Ranked){-excess * (1 - noise * random_unit(&search->random)),
                                               partition->clusters[k]};
    }
    search->meter.work += 25 * (uint64_t)partition->count;
    count = rank_select(search->ranked, count, size);
    group_clear(search);
    for (size_t k = 0; k < count; k++) group_add(search, search->ranked[k].index);
}

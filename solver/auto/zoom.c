/* Zoom: the complementary problem on a group of clusters, with disjointness imposed. */
#include "solver/auto/search.h"
#include "solver/exact/budgeted_search.h"

#include <math.h>

/* Those in the plan stay, so that a cover remains. */
static uint32_t keep_cheapest(AutoSearch *search, uint32_t count, size_t most) {
    if (count <= most) return count;
    for (uint32_t k = 0; k < count; k++) {
        uint32_t column = search->columns[k];
        bool held = partition_holds(&search->partition, column);
        search->ranked[k] = (Ranked){held ? -INFINITY : search->reduced[column], column};
    }
    search->meter.work += 20 * (uint64_t)count;
    rank_select(search->ranked, count, most);
    for (size_t k = 0; k < most; k++) search->columns[k] = search->ranked[k].index;
    return (uint32_t)most;
}

/* `room` is the reduced cost that a new cover of the group's tasks has to undercut. */
static uint32_t gather(AutoSearch *search, double room, size_t most) {
    Group *group = &search->group;
    double limit = room + partition_needed_change(&search->partition) - search->deficit;
    uint32_t count =
        sample_index_gather(&search->shared->samples, (List){group->tasks, group->task_count},
                            group->holds, search->reduced, limit, search->columns, &search->meter);
    count = keep_cheapest(search, count, most);
    /* Until the plan is complete, a move may leave any of the tasks uncovered. */
    for (uint32_t k = 0; search->partition.artificials && k < group->task_count; k++) {
        uint32_t column = search->columns[count] = artificial_column(search->pool, group->tasks[k]);
        count += search->reduced[column] <= limit;
    }
    return count;
}

static double group_reduced_cost(const AutoSearch *search) {
    double sum = 0;
    for (uint32_t k = 0; k < search->group.count; k++)
        sum += cluster_reduced_cost(search, search->group.clusters[k]);
    return sum;
}

uint32_t gather_inside(AutoSearch *search, size_t most) {
    return gather(search, group_reduced_cost(search), most);
}

static bool is_kept(const AutoSearch *search, uint32_t column, double excess) {
    return search->reduced[column] < excess && !is_artificial(search->pool, column);
}

uint32_t gather_around_start(AutoSearch *search, double excess, size_t most) {
    List start = search->start;
    group_above(search, -INFINITY);
    double room = group_reduced_cost(search);
    group_clear(search);
    for (uint32_t k = 0; k < start.count; k++) {
        if (is_kept(search, start.at[k], excess))
            room -= search->reduced[start.at[k]];
        else
            group_add_tasks(search, pool_tasks(search->pool, start.at[k]));
    }
    uint32_t count = gather(search, room, most);
    for (uint32_t k = 0; k < start.count; k++)
        if (is_kept(search, start.at[k], excess)) search->columns[count++] = start.at[k];
    group_above(search, -INFINITY);
    return count;
}

bool zoom(AutoSearch *search, uint32_t count, ZoomLimits limits) {
    Group *group = &search->group;
    Partition *partition = &search->partition;
    Meter *meter = &search->meter;
    statistics_add(&meter->run->statistics, COUNT_ZOOMS, 1);
    Cutoff cutoff = {.run = meter->run,
                     .partition = partition,
                     .source = limits.source,
                     .columns = search->plan};
    cutoff.target = partition_needed_change(partition);
    for (uint32_t k = 0; k < group->count; k++)
        cutoff.target += partition_cost(partition, partition->column_of[group->clusters[k]]);
    sort_indices(group->tasks, group->task_count);
    meter->work += 20 * (uint64_t)group->task_count;
    Core core;
    bool ended =
        core_from_pool(&core, search->pool, (List){group->tasks, group->task_count},
                       (List){search->columns, count}, search->duals, search->reduced, meter) &&
        search_on_budget(&(BudgetedSearch){&core, &cutoff, limits.work, limits.most_tasks,
                                           &search->random, meter});
    core_free(&core);
    return ended;
}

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
        search->ranked[k] = (Ranked){held ? -INFINITY : search->prices->reduced[column], column};
    }
    search->meter.work += 20 * (uint64_t)count;
    rank_select(search->ranked, count, most);
    for (size_t k = 0; k < most; k++) search->columns[k] = search->ranked[k].index;
    return (uint32_t)most;
}

uint32_t gather_inside(AutoSearch *search, double change, size_t most) {
    const Group *group = &search->group;
    const double *reduced = search->prices->reduced;
    double limit = group_reduced_cost(search) + change - search->prices->deficit;
    uint32_t count =
        sample_index_gather(&search->shared->samples, (List){group->tasks, group->task_count},
                            group->holds, reduced, limit, search->columns, &search->meter);
    count = keep_cheapest(search, count, most);
    /* Until the plan is complete, a move may leave any of the tasks uncovered. */
    for (uint32_t k = 0; search->partition.artificials && k < group->task_count; k++) {
        uint32_t column = search->columns[count] = artificial_column(search->pool, group->tasks[k]);
        count += reduced[column] <= limit;
    }
    return count;
}

bool group_core(AutoSearch *search, uint32_t count, Core *core) {
    Group *group = &search->group;
    statistics_add(&search->meter.run->statistics, COUNT_ZOOMS, 1);
    sort_indices(group->tasks, group->task_count);
    search->meter.work += 20 * (uint64_t)group->task_count;
    return core_from_pool(core, search->pool, (List){group->tasks, group->task_count},
                          (List){search->columns, count}, search->prices->duals,
                          search->prices->reduced, &search->meter);
}

bool zoom(AutoSearch *search, uint32_t count, Source source, uint64_t work) {
    const Group *group = &search->group;
    Partition *partition = &search->partition;
    Cutoff cutoff = {.run = search->meter.run,
                     .partition = partition,
                     .source = source,
                     .columns = search->plan};
    cutoff.target = partition_needed_change(partition);
    for (uint32_t k = 0; k < group->count; k++)
        cutoff.target += partition_cost(partition, partition->column_of[group->clusters[k]]);
    Core core;
    bool ended =
        group_core(search, count, &core) && search_on_budget(&core, &cutoff, work, &search->meter);
    core_free(&core);
    return ended;
}

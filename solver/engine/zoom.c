/* Zoom: the complementary problem on a group of clusters, with disjointness imposed. */
#include "solver/engine/engine.h"
#include "solver/exact/budgeted_search.h"

bool zoom(Worker *worker, uint32_t count, Source source, uint64_t work) {
    const Group *group = &worker->group;
    Partition *partition = &worker->partition;
    Cutoff cutoff = {.run = worker->meter.run,
                     .partition = partition,
                     .source = source,
                     .columns = worker->plan};
    cutoff.target = partition_needed_change(partition);
    if (partition->selection) cutoff.target += partition->selection->objective;
    for (uint32_t k = 0; !partition->selection && k < group->count; k++)
        cutoff.target += partition_cost(partition, partition->column_of[group->clusters[k]]);
    Core core;
    bool ended =
        group_core(worker, count, &core) && search_on_budget(&core, &cutoff, work, &worker->meter);
    core_free(&core);
    return ended;
}

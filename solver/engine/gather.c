/* From a group of clusters to the core that a zoom or a dive works on. */
#include "solver/engine/engine.h"
#include "solver/exact/residual.h"

#include <string.h>

/* Under rules, a task that the settled columns cover already is worth no dual, and has its price.
 * INFINITY if it can take no more. */
static double reduced_in_group(const Worker *worker, uint32_t column) {
    double reduced = worker->prices->reduced[column];
    if (pool_is_exact(worker->pool)) return reduced;
    List tasks = column_tasks(worker->pool->matrix, column);
    for (uint32_t i = 0; i < tasks.count; i++) {
        const isud_limit *bounds = &worker->pool->rules->bounds[tasks.at[i]];
        if (worker->settled[tasks.at[i]] >= bounds->max)
            reduced += bounds->over_cost + worker->prices->duals[tasks.at[i]];
    }
    return reduced;
}

static uint32_t list_cheap(Worker *worker, List columns, double limit, uint32_t count) {
    for (uint32_t k = 0; k < columns.count; k++) {
        uint32_t column = columns.at[k];
        if (worker->listed[column] || worker->prices->reduced[column] > limit) continue;
        worker->listed[column] = true;
        worker->columns[count++] = column;
    }
    worker->meter.work += 10 + 3 * (uint64_t)columns.count;
    return count;
}

/* Where tasks may have several columns, any column that holds an open task may be of use. */
static uint32_t gather_touching(Worker *worker, double limit) {
    const Rules *rules = worker->pool->rules;
    const Selection *selection = worker->partition.selection;
    uint32_t found = 0, count = 0;
    for (uint32_t k = 0; k < worker->group.task_count; k++) {
        uint32_t task = worker->group.tasks[k];
        if (worker->settled[task] < rules->bounds[task].max)
            found = list_cheap(worker, task_columns(&worker->pool->index, task), limit, found);
    }
    found = list_cheap(worker, rules->taskless, limit, found);
    for (uint32_t k = 0; k < selection->count; k++)
        if (selection->loose[selection->columns[k]])
            found = list_cheap(worker, (List){&selection->columns[k], 1}, INFINITY, found);
    for (uint32_t k = 0; k < found; k++) {
        uint32_t column = worker->columns[count] = worker->columns[k];
        worker->listed[column] = false;
        count += selection->chosen[column] ? selection->loose[column]
                                           : reduced_in_group(worker, column) <= limit;
    }
    worker->meter.work += 40 * (uint64_t)found;
    return count;
}

double loosen_group(Worker *worker) {
    const Group *group = &worker->group;
    const Rules *rules = worker->pool->rules;
    Selection *selection = worker->partition.selection;
    selection_loosen_all(selection, false);
    for (uint32_t k = 0; k < group->count; k++) {
        uint32_t column = worker->partition.column_of[group->clusters[k]];
        if (!is_artificial(worker->pool, column)) selection->loose[column] = true;
    }
    worker->settled_cost = selection_without_loose(selection, worker->settled);
    double gaps = sum_over(group_tasks(worker), worker->row_gap);
    for (uint32_t row = rules->tasks; row < rules->rows.tasks; row++) gaps += worker->row_gap[row];
    return gaps;
}

/* Those in the plan stay, so that a cover remains. */
static uint32_t keep_cheapest(Worker *worker, uint32_t count, size_t most) {
    if (count <= most) return count;
    for (uint32_t k = 0; k < count; k++) {
        uint32_t column = worker->columns[k];
        bool held = partition_holds(&worker->partition, column);
        worker->ranked[k] = (Ranked){held ? -INFINITY : reduced_in_group(worker, column), column};
    }
    worker->meter.work += 20 * (uint64_t)count;
    rank_select(worker->ranked, count, most);
    for (size_t k = 0; k < most; k++) worker->columns[k] = worker->ranked[k].index;
    return (uint32_t)most;
}

/* No index has the late columns, but the plan's own must be there for a cover to remain. */
static uint32_t add_late(Worker *worker, uint32_t count) {
    for (uint32_t k = 0; pool_is_exact(worker->pool) && k < worker->group.count; k++) {
        uint32_t column = worker->partition.column_of[worker->group.clusters[k]];
        if (column >= worker->pool->matrix->columns && !is_artificial(worker->pool, column))
            worker->columns[count++] = column;
    }
    return count;
}

uint32_t gather_inside(Worker *worker, double change, size_t most) {
    const Group *group = &worker->group;
    const double *reduced = worker->prices->reduced;
    double limit = group_reduced_cost(worker) + change - worker->prices->deficit;
    if (worker->pool->rules) limit += loosen_group(worker);
    uint32_t count =
        pool_is_exact(worker->pool)
            ? sample_index_gather(&worker->engine->layout.samples, group_tasks(worker),
                                  group->holds, reduced, limit, worker->columns, &worker->meter)
            : gather_touching(worker, limit);
    count = keep_cheapest(worker, add_late(worker, count), most);
    if (worker->pool->rules) return count;
    /* Until the plan is complete, a move may leave any of the tasks uncovered. */
    for (uint32_t k = 0; worker->partition.artificials && k < group->task_count; k++) {
        uint32_t column = worker->columns[count] = artificial_column(worker->pool, group->tasks[k]);
        count += reduced[column] <= limit;
    }
    return count;
}

bool group_core(Worker *worker, uint32_t count, Core *core) {
    Group *group = &worker->group;
    statistics_add(&worker->meter.run->statistics, COUNT_ZOOMS, 1);
    if (worker->pool->rules) {
        Residual residual = {worker->settled,
                             worker->settled_cost,
                             {worker->columns, count},
                             worker->partition.artificials > 0,
                             .duals = worker->row_values};
        memcpy(residual.duals, worker->prices->duals,
               worker->pool->rules->rows.tasks * sizeof(double));
        return core_from_residual(core, worker->pool, &residual, &worker->meter);
    }
    sort_indices(group->tasks, group->task_count);
    worker->meter.work += 20 * (uint64_t)group->task_count;
    return core_from_pool(core, worker->pool, group_tasks(worker), (List){worker->columns, count},
                          worker->prices->duals, worker->prices->reduced, &worker->meter);
}

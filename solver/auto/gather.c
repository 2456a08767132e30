/* From a group of clusters to the core that a zoom or a dive works on. */
#include "solver/auto/search.h"
#include "solver/exact/residual.h"

#include <string.h>

/* Under rules, a task that the settled columns cover already is worth no dual, and has its price.
 * INFINITY if it can take no more. */
static double reduced_in_group(const AutoSearch *search, uint32_t column) {
    double reduced = search->prices->reduced[column];
    if (pool_is_exact(search->pool)) return reduced;
    List tasks = column_tasks(search->pool->matrix, column);
    for (uint32_t i = 0; i < tasks.count; i++) {
        const isud_limit *bounds = &search->pool->rules->bounds[tasks.at[i]];
        if (search->settled[tasks.at[i]] >= bounds->max)
            reduced += bounds->over_cost + search->prices->duals[tasks.at[i]];
    }
    return reduced;
}

static uint32_t list_cheap(AutoSearch *search, List columns, double limit, uint32_t count) {
    for (uint32_t k = 0; k < columns.count; k++) {
        uint32_t column = columns.at[k];
        if (search->listed[column] || search->prices->reduced[column] > limit) continue;
        search->listed[column] = true;
        search->columns[count++] = column;
    }
    search->meter.work += 10 + 3 * (uint64_t)columns.count;
    return count;
}

/* Where tasks may have several columns, any column that holds an open task may be of use. */
static uint32_t gather_touching(AutoSearch *search, double limit) {
    const Rules *rules = search->pool->rules;
    const Selection *selection = search->partition.selection;
    uint32_t found = 0, count = 0;
    for (uint32_t k = 0; k < search->group.task_count; k++) {
        uint32_t task = search->group.tasks[k];
        if (search->settled[task] < rules->bounds[task].max)
            found = list_cheap(search, task_columns(&search->pool->index, task), limit, found);
    }
    found = list_cheap(search, rules->taskless, limit, found);
    for (uint32_t k = 0; k < selection->count; k++)
        if (selection->loose[selection->columns[k]])
            found = list_cheap(search, (List){&selection->columns[k], 1}, INFINITY, found);
    for (uint32_t k = 0; k < found; k++) {
        uint32_t column = search->columns[count] = search->columns[k];
        search->listed[column] = false;
        count += selection->chosen[column] ? selection->loose[column]
                                           : reduced_in_group(search, column) <= limit;
    }
    search->meter.work += 40 * (uint64_t)found;
    return count;
}

/* Lets the group's columns leave. Returns the gaps of the rows that a move could close. */
static double loosen_group(AutoSearch *search) {
    const Group *group = &search->group;
    const Rules *rules = search->pool->rules;
    Selection *selection = search->partition.selection;
    selection_loosen_all(selection, false);
    for (uint32_t k = 0; k < group->count; k++) {
        uint32_t column = search->partition.column_of[group->clusters[k]];
        if (!is_artificial(search->pool, column)) selection->loose[column] = true;
    }
    search->settled_cost = selection_without_loose(selection, search->settled);
    double gaps = sum_over((List){group->tasks, group->task_count}, search->row_gap);
    for (uint32_t row = rules->tasks; row < rules->rows.tasks; row++) gaps += search->row_gap[row];
    return gaps;
}

/* Those in the plan stay, so that a cover remains. */
static uint32_t keep_cheapest(AutoSearch *search, uint32_t count, size_t most) {
    if (count <= most) return count;
    for (uint32_t k = 0; k < count; k++) {
        uint32_t column = search->columns[k];
        bool held = partition_holds(&search->partition, column);
        search->ranked[k] = (Ranked){held ? -INFINITY : reduced_in_group(search, column), column};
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
    if (search->pool->rules) limit += loosen_group(search);
    uint32_t count =
        pool_is_exact(search->pool)
            ? sample_index_gather(&search->shared->samples, (List){group->tasks, group->task_count},
                                  group->holds, reduced, limit, search->columns, &search->meter)
            : gather_touching(search, limit);
    count = keep_cheapest(search, count, most);
    if (search->pool->rules) return count;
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
    if (search->pool->rules) {
        Residual residual = {search->settled,          search->settled_cost,
                             {search->columns, count}, search->partition.artificials > 0,
                             search->row_values,       NULL};
        memcpy(residual.duals, search->prices->duals,
               search->pool->rules->rows.tasks * sizeof(double));
        return core_from_residual(core, search->pool, &residual, &search->meter);
    }
    sort_indices(group->tasks, group->task_count);
    search->meter.work += 20 * (uint64_t)group->task_count;
    return core_from_pool(core, search->pool, (List){group->tasks, group->task_count},
                          (List){search->columns, count}, search->prices->duals,
                          search->prices->reduced, &search->meter);
}

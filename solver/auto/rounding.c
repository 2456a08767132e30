/* From the values of a dive to columns that a plan can have. */
#include "solver/auto/search.h"

#include <string.h>

static uint32_t take_disjoint(AutoSearch *search, const Ranked *candidates, uint32_t count,
                              uint32_t *columns, bool *whole) {
    const Group *group = &search->group;
    uint32_t taken = 0, covered = 0;
    for (uint32_t k = 0; k < count; k++) {
        List tasks = pool_tasks(search->pool, candidates[k].index);
        if (!list_avoids(tasks, search->covered)) continue;
        list_mark(tasks, search->covered, true);
        covered += tasks.count;
        columns[taken++] = candidates[k].index;
    }
    list_mark((List){group->tasks, group->task_count}, search->covered, false);
    *whole = covered == group->task_count;
    return taken;
}

static bool fits(const AutoSearch *search, uint32_t column, const double *sums) {
    List tasks = column_tasks(search->pool->matrix, column);
    for (uint32_t i = 0; i < tasks.count; i++)
        if (task_is_full(search->pool->rules, tasks.at[i], sums[tasks.at[i]])) return false;
    return true;
}

/* Adds or removes the column if that lowers the cost of the rows before `end`. */
static bool change_if_cheaper(const Rules *rules, uint32_t column, double sign, uint32_t end,
                              double *sums) {
    double change =
        sign * rules->rows.cost[column] + rules_add_column(rules, column, sign, 0, end, sums);
    if (change < 0)
        rules_add_column(rules, column, sign, end, NONE, sums);
    else
        rules_add_column(rules, column, -sign, 0, end, sums);
    return change < 0;
}

/* Takes the large values, and the small ones that cover something. Then it drops what is spare. */
static uint32_t take_under_rules(AutoSearch *search, const Ranked *candidates, uint32_t count,
                                 uint32_t *columns, bool *whole) {
    const Rules *rules = search->pool->rules;
    double *sums = memcpy(search->row_values, search->settled, rules->rows.tasks * sizeof *sums);
    uint32_t taken = 0, kept = 0;
    for (uint32_t k = 0; k < count; k++) {
        uint32_t column = candidates[k].index;
        if (is_artificial(search->pool, column) || !fits(search, column, sums)) continue;
        bool large = candidates[k].key < -0.5;
        if (large) column_add(&rules->rows, column, 1, sums);
        if (large || change_if_cheaper(rules, column, 1, rules->tasks, sums))
            columns[taken++] = column;
    }
    for (uint32_t k = taken; !rules->exact_tasks && k--;)
        if (change_if_cheaper(rules, columns[k], -1, NONE, sums)) columns[k] = NONE;
    for (uint32_t k = 0; k < taken; k++)
        if (columns[k] != NONE) columns[kept++] = columns[k];
    *whole = true;
    for (uint32_t row = 0; row < rules->rows.tasks; row++)
        *whole &= !row_is_broken(rules, row, sums[row]);
    search->meter.work += 100 * (uint64_t)count + 2 * (uint64_t)rules->rows.tasks;
    return kept;
}

uint32_t round_candidates(AutoSearch *search, Ranked *candidates, uint32_t count, uint32_t *columns,
                          bool *whole) {
    rank_sort(candidates, count);
    search->meter.work += 50 * (uint64_t)count;
    return (search->pool->rules ? take_under_rules : take_disjoint)(search, candidates, count,
                                                                    columns, whole);
}

/* From the values of a dive to columns that a plan can have. */
#include "solver/engine/window.h"

#include <string.h>

static uint32_t take_disjoint(Window *window, const Ranked *candidates, uint32_t count,
                              bool *whole) {
    Worker *worker = window->worker;
    uint32_t *columns = window->rounded + window->fixed_count;
    uint32_t taken = 0, covered = 0;
    for (uint32_t k = 0; k < count; k++) {
        List tasks = pool_tasks(worker->pool, candidates[k].index);
        if (!list_avoids(tasks, worker->covered)) continue;
        list_mark(tasks, worker->covered, true);
        covered += tasks.count;
        columns[taken++] = candidates[k].index;
    }
    list_mark(window->tasks, worker->covered, false);
    *whole = covered == window->tasks.count;
    return taken;
}

static bool fits(const Worker *worker, uint32_t column, const double *sums) {
    List tasks = column_tasks(worker->pool->matrix, column);
    for (uint32_t i = 0; i < tasks.count; i++)
        if (task_is_full(worker->pool->rules, tasks.at[i], sums[tasks.at[i]])) return false;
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
static uint32_t take_under_rules(Window *window, const Ranked *candidates, uint32_t count,
                                 bool *whole) {
    Worker *worker = window->worker;
    uint32_t *columns = window->rounded + window->fixed_count;
    const Rules *rules = worker->pool->rules;
    double *sums = memcpy(worker->row_values, window->settled, rules->rows.tasks * sizeof *sums);
    uint32_t taken = 0, kept = 0;
    for (uint32_t k = 0; k < count; k++) {
        uint32_t column = candidates[k].index;
        if (is_artificial(worker->pool, column) || !fits(worker, column, sums)) continue;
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
    worker->meter.work += 100 * (uint64_t)count + 2 * (uint64_t)rules->rows.tasks;
    return kept;
}

uint32_t round_candidates(Window *window, Ranked *candidates, uint32_t count, bool *whole) {
    rank_sort(candidates, count);
    window->worker->meter.work += 50 * (uint64_t)count;
    for (uint32_t k = 0; k < window->fixed_count; k++) window->rounded[k] = window->fixed[k];
    return window->fixed_count + (window->worker->pool->rules ? take_under_rules : take_disjoint)(
                                     window, candidates, count, whole);
}

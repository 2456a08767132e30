#include "solver/mam/degeneracy.h"

/* Past these the enumeration gives up, and branching does its work. */
enum { MOST_OPTIONAL = 64, MOST_STEPS = 256 };

/* `tally` marks the tasks that the chosen columns hold. */
static bool fits(const MamSubproblem *sub, List tasks) {
    for (uint32_t i = 0; i < tasks.count; i++)
        if (sub->tally[tasks.at[i]]) return false;
    return true;
}

static uint32_t mark(MamSubproblem *sub, List tasks, bool held) {
    for (uint32_t i = 0; i < tasks.count; i++) sub->tally[tasks.at[i]] = held;
    return tasks.count;
}

/* Whether it is the only tight column of some task. */
static bool is_needed(const MamSubproblem *sub, List tasks) {
    for (uint32_t i = 0; i < tasks.count; i++)
        if (sub->cover[tasks.at[i]] == 1) return true;
    return false;
}

/* Runs through the disjoint sets of `optional` for one that holds the `missing` tasks. */
static uint32_t complete(MamSubproblem *sub, List optional, uint32_t missing, uint32_t *plan,
                         uint32_t count) {
    uint32_t chosen[MOST_OPTIONAL], depth = 0, next = 0;
    for (unsigned step = 0; missing; step++, next++) {
        if (step == MOST_STEPS || (next == optional.count && depth == 0)) return NONE;
        sub->meter->work += 10;
        if (next == optional.count) {
            next = chosen[--depth];
            missing += mark(sub, column_tasks(sub->matrix, optional.at[next]), false);
        } else if (fits(sub, column_tasks(sub->matrix, optional.at[next]))) {
            chosen[depth++] = next;
            missing -= mark(sub, column_tasks(sub->matrix, optional.at[next]), true);
        }
    }
    for (uint32_t k = 0; k < depth; k++) plan[count++] = optional.at[chosen[k]];
    for (uint32_t k = 0; k < sub->state.fixed_count; k++) plan[count++] = sub->state.fixed[k];
    return count;
}

uint32_t find_tight_plan(MamSubproblem *sub, uint32_t *plan) {
    uint32_t optional[MOST_OPTIONAL], options = 0, count = 0, missing = sub->open_count;
    for (uint32_t k = 0; k < sub->open_count; k++) sub->tally[sub->open[k]] = false;
    for (uint32_t k = 0; k < sub->tight_count; k++) {
        List tasks = place_tasks(sub, sub->tight[k]);
        if (!is_needed(sub, tasks)) continue;
        if (!fits(sub, tasks)) return NONE;
        missing -= mark(sub, tasks, true);
        plan[count++] = sub->state.column[sub->tight[k]];
    }
    for (uint32_t k = 0; k < sub->tight_count && options < MOST_OPTIONAL; k++)
        if (fits(sub, place_tasks(sub, sub->tight[k])))
            optional[options++] = sub->state.column[sub->tight[k]];
    return complete(sub, (List){optional, options}, missing, plan, count);
}

/* Each task pays at least the least share, cost over length, among its columns. Taking those shares
 * off the costs leaves none negative, so the same can be done again with what remains. */
#include "solver/glism/subproblem.h"

enum { MOST_PASSES = 8 };

void subproblem_reserve(GlismSubproblem *s, uint32_t tasks, uint32_t columns, Arena *arena) {
    *s = (GlismSubproblem){0};
    s->choices = TAKE_RAW(arena, uint32_t, tasks);
    s->excess = TAKE_RAW(arena, int64_t, columns);
    s->share = TAKE_RAW(arena, int64_t, tasks);
    s->next_share = TAKE_RAW(arena, int64_t, tasks);
}

/* Takes `share` off the excesses, crosses out, and finds the next shares. */
static bool sweep(GlismSubproblem *s, Meter *meter) {
    int64_t *next_share = s->next_share;
    for (uint32_t k = 0; k < s->count;) {
        uint32_t column = s->columns[k];
        List tasks = column_tasks(s->table->matrix, column);
        if (!meter_tick(meter, 10 + 2 * (uint64_t)tasks.count)) return false;
        int64_t excess = s->excess[k];
        for (uint32_t i = 0; i < tasks.count; i++) excess -= s->share[tasks.at[i]];
        if (excess > s->room) {
            s->columns[k] = s->columns[--s->count];
            s->columns[s->count] = column;
            s->excess[k] = s->excess[s->count];
            continue;
        }
        s->excess[k++] = excess;
        for (uint32_t i = 0; i < tasks.count; i++) {
            uint32_t task = tasks.at[i];
            int64_t share = excess / tasks.count;
            next_share[task] = share < next_share[task] ? share : next_share[task];
            s->choices[task]++;
        }
    }
    return true;
}

bool subproblem_tighten(GlismSubproblem *s, Meter *meter) {
    s->room = s->budget;
    for (uint32_t k = 0; k < s->count; k++) s->excess[k] = s->table->cost[s->columns[k]];
    for (uint32_t k = 0; k < s->tasks.count; k++) s->next_share[s->tasks.at[k]] = 0;
    for (unsigned pass = 1;; pass++) {
        for (uint32_t k = 0; k < s->tasks.count; k++) {
            uint32_t task = s->tasks.at[k];
            s->share[task] = s->next_share[task];
            s->next_share[task] = INT64_MAX;
            s->choices[task] = 0;
        }
        if (!sweep(s, meter)) return false;
        int64_t gain = 0;
        for (uint32_t k = 0; k < s->tasks.count; k++) {
            if (!s->choices[s->tasks.at[k]]) return false;
            gain += s->next_share[s->tasks.at[k]];
        }
        if (gain > s->room) return false;
        if (pass == MOST_PASSES || gain <= s->room / 32) return true;
        s->room -= gain;
    }
}

/* The paper starts over after each fixing. Here a task is queued when it is down to one column. */
#include "solver/mam/feasibility.h"

static void remove_place(MamSubproblem *sub, uint32_t place, uint32_t *queued) {
    List tasks = place_tasks(sub, place);
    sub->state.slack[place] = REMOVED;
    for (uint32_t i = 0; i < tasks.count; i++)
        if (--sub->tally[tasks.at[i]] == 1) sub->queue[(*queued)++] = tasks.at[i];
}

/* Step F2. */
static bool fix_place(MamSubproblem *sub, uint32_t place, uint32_t *queued) {
    MamState *state = &sub->state;
    state->bound += state->slack[place];
    state->fixed[state->fixed_count++] = state->column[place];
    if (state->bound > sub->cutoff) return false;
    List tasks = place_tasks(sub, place);
    for (uint32_t i = 0; i < tasks.count; i++) {
        List rivals = task_places(sub, tasks.at[i]);
        sub->closed[tasks.at[i]] = true;
        for (uint32_t k = 0; k < rivals.count; k++)
            if (!is_removed(state->slack[rivals.at[k]])) remove_place(sub, rivals.at[k], queued);
        if (!meter_tick(sub->meter, 10 * (uint64_t)rivals.count)) return false;
    }
    return true;
}

bool test_feasibility(MamSubproblem *sub) {
    uint32_t queued = 0, still_open = 0;
    for (uint32_t k = 0; k < sub->open_count; k++) {
        uint32_t task = sub->open[k];
        sub->tally[task] = sub->length[task];
        if (sub->tally[task] == 0) return false;
        if (sub->tally[task] == 1) sub->queue[queued++] = task;
    }
    for (uint32_t next = 0; next < queued; next++) {
        uint32_t task = sub->queue[next];
        if (sub->closed[task]) continue;
        if (sub->tally[task] == 0) return false;
        const uint32_t *only = task_places(sub, task).at;
        while (is_removed(sub->state.slack[*only])) only++;
        if (!fix_place(sub, *only, &queued)) return false;
    }
    for (uint32_t k = 0; k < sub->open_count; k++)
        if (!sub->closed[sub->open[k]]) sub->open[still_open++] = sub->open[k];
    sub->open_count = still_open;
    return subproblem_survey(sub);
}

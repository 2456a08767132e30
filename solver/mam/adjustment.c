#include "solver/mam/adjustment.h"

/* Step 1a in mode 1: the tasks without a tight column. Like the next, it fills the queue. */
static uint32_t select_uncovered(MamSubproblem *sub) {
    uint32_t count = 0;
    for (uint32_t k = 0; k < sub->open_count; k++)
        if (sub->cover[sub->open[k]] == 0) sub->queue[count++] = sub->open[k];
    return count;
}

/* The sum of n over the column's over-covered tasks. */
static Units overlap_of(const MamSubproblem *sub, List tasks) {
    Units overlap = 0;
    for (uint32_t i = 0; i < tasks.count; i++)
        overlap += sub->cover[tasks.at[i]] > 1 ? sub->cover[tasks.at[i]] : 0;
    return overlap;
}

/* Step 1a in mode 2: the tasks whose one tight column overlaps another elsewhere. */
static uint32_t select_beside_overlaps(MamSubproblem *sub) {
    uint32_t count = 0;
    for (uint32_t k = 0; k < sub->tight_count; k++) {
        List tasks = place_tasks(sub, sub->tight[k]);
        if (!overlap_of(sub, tasks)) continue;
        for (uint32_t i = 0; i < tasks.count; i++)
            if (sub->cover[tasks.at[i]] == 1) sub->queue[count++] = tasks.at[i];
    }
    return count;
}

/* Step 1b: each column that is not tight shares its slack evenly among its selected tasks. */
static bool plan_increases(MamSubproblem *sub, List up) {
    const Units *slack = sub->state.slack;
    uint32_t *hits = sub->hits;
    for (uint32_t k = 0; k < up.count; k++) {
        List places = task_places(sub, up.at[k]);
        for (uint32_t i = 0; i < places.count; i++) hits[places.at[i]]++;
        if (!meter_tick(sub->meter, 5 + places.count)) return false;
    }
    for (uint32_t k = 0; k < sub->tight_count; k++) hits[sub->tight[k]] = 0;
    for (uint32_t k = 0; k < up.count; k++) {
        List places = task_places(sub, up.at[k]);
        Units least = SPAN / up.count;
        for (uint32_t i = 0; i < places.count; i++) {
            uint32_t place = places.at[i];
            if (slack[place] < least * hits[place]) least = slack[place] / hits[place];
        }
        sub->change[up.at[k]] = least;
        if (!meter_tick(sub->meter, 20 + places.count)) return false;
    }
    for (uint32_t place = 0, count = sub->state.count; place < count; place++) hits[place] = 0;
    return true;
}

/* Step 2: each violated column in turn takes its excess from its over-covered tasks, in proportion
 * to n. The bound gains where that also relieves a later one. */
static void plan_decreases(MamSubproblem *sub) {
    for (uint32_t k = 0; k < sub->tight_count; k++) {
        List tasks = place_tasks(sub, sub->tight[k]);
        Units excess = -sub->state.slack[sub->tight[k]];
        for (uint32_t i = 0; i < tasks.count; i++) excess += sub->change[tasks.at[i]];
        if (excess <= 0) continue;
        Units overlap = overlap_of(sub, tasks);
        if (!overlap) continue;
        Units part = excess / overlap, rest = excess % overlap;
        for (uint32_t i = 0; i < tasks.count; i++) {
            uint32_t task = tasks.at[i];
            if (sub->cover[task] < 2) continue;
            sub->change[task] -= part * sub->cover[task] + rest;
            rest = 0;
        }
    }
    sub->meter->work += 30 * (uint64_t)sub->tight_count;
}

static void record_change(MamSubproblem *sub, uint32_t task, Units change) {
    sub->state.bound += change;
    if (sub->multiplier) sub->multiplier[task] += (double)change / sub->scale;
}

static bool apply_changes(MamSubproblem *sub) {
    Units *slack = sub->state.slack;
    for (uint32_t k = 0; k < sub->open_count; k++) {
        uint32_t task = sub->open[k];
        Units change = sub->change[task];
        if (!change) continue;
        sub->change[task] = 0;
        record_change(sub, task, change);
        List places = task_places(sub, task);
        for (uint32_t i = 0; i < places.count; i++) slack[places.at[i]] -= change;
        if (!meter_tick(sub->meter, 5 + places.count)) return false;
    }
    return true;
}

/* Step 3: raises each uncovered task's multiplier until one of its columns is tight. */
static bool cover_tasks(MamSubproblem *sub) {
    Units *slack = sub->state.slack, tolerance = sub->tolerance;
    for (uint32_t k = 0; k < sub->open_count; k++) {
        uint32_t task = sub->open[k];
        if (sub->cover[task]) continue;
        List places = task_places(sub, task);
        Units least = REMOVED;
        for (uint32_t i = 0; i < places.count; i++)
            least = slack[places.at[i]] < least ? slack[places.at[i]] : least;
        if (least > sub->cutoff - sub->state.bound) return false;
        record_change(sub, task, least);
        for (uint32_t i = 0; i < places.count; i++)
            if ((slack[places.at[i]] -= least) <= tolerance) add_tight(sub, places.at[i]);
        if (!meter_tick(sub->meter, 20 + 2 * (uint64_t)places.count)) return false;
    }
    return true;
}

/* Once most places are removed, a new index costs less than passing over them. */
static bool compact(MamSubproblem *sub) {
    if (sub->removed <= sub->state.count / 2 + 32) return true;
    return subproblem_load(sub, &sub->state, (List){0}, (List){0}) && subproblem_survey(sub);
}

Adjustment adjust_multipliers(MamSubproblem *sub) {
    if (!compact(sub)) return ADJUSTMENT_FATHOMED;
    List up = {sub->queue, select_uncovered(sub)};
    bool all_covered = up.count == 0;
    if (all_covered) up.count = select_beside_overlaps(sub);
    if (up.count == 0) return ADJUSTMENT_STUCK;
    if (!plan_increases(sub, up)) return ADJUSTMENT_FATHOMED;
    if (all_covered) plan_decreases(sub);
    bool alive = apply_changes(sub) && subproblem_survey(sub) && cover_tasks(sub);
    return alive ? ADJUSTMENT_MADE : ADJUSTMENT_FATHOMED;
}

#include "solver/mam/search.h"

#include "solver/mam/degeneracy.h"
#include "solver/mam/feasibility.h"

#include <stdlib.h>

/* The paper's T. */
enum { ITERATIONS = 5 };
/* Plunges get one part in this many of the work. */
enum { PLUNGE_SHARE = 4 };

static void follow_target(MamSubproblem *sub) {
    Units target = to_units(sub, sub->meter->run->target);
    if (target < sub->cutoff) sub->cutoff = target;
}

bool search_init(MamSearch *search, size_t budget, Meter *meter) {
    const Run *run = meter->run;
    const Matrix *matrix = run->matrix;
    *search = (MamSearch){.list.budget = budget};
    MamSubproblem *sub = &search->sub;
    if (!subproblem_init(sub, matrix, meter)) return false;
    follow_target(sub);
    /* The paper's 1 is the step of its costs. */
    search->least_gain = to_units(sub, run->cost_step.size > 0 ? run->cost_step.size
                                                               : run->cost_step.least_cost / 1e3);
    size_t most_children = (size_t)matrix->columns + 1;
    search->plan = TAKE_RAW(&sub->arena, uint32_t, matrix->tasks);
    search->ones = TAKE_RAW(&sub->arena, uint32_t, matrix->tasks);
    search->zeros = TAKE_RAW(&sub->arena, uint32_t, matrix->columns);
    search->branches = TAKE_RAW(&sub->arena, uint32_t, matrix->columns);
    search->children = TAKE_RAW(&sub->arena, Candidate *, most_children);
    search->ranked = TAKE_RAW(&sub->arena, Ranked, most_children);
    return meter_allocated(meter, &sub->arena);
}

void search_free(MamSearch *search) { subproblem_free(&search->sub); }

Adjustment search_adjust(MamSearch *search) {
    statistics_add_own(&search->sub.meter->run->statistics, MEASURE_ITERATIONS, 1);
    return adjust_multipliers(&search->sub);
}

/* The paper fathoms on finding a plan. Here the bound has to confirm that, since the costs were
 * rounded and a tight column may have a little slack. */
bool search_collect(MamSearch *search) {
    MamSubproblem *sub = &search->sub;
    uint32_t count = find_tight_plan(sub, search->plan);
    if (count != NONE) {
        incumbent_offer(sub->meter->run, (List){search->plan, count}, SOURCE_TREE);
        follow_target(sub);
    }
    return sub->open_count && sub->state.bound <= sub->cutoff;
}

void search_raise_bound(MamSearch *search, Units bound) {
    if (bound > search->outside) bound = search->outside;
    incumbent_raise_bound(search->sub.meter->run, to_cost(&search->sub, bound));
}

/* Step 5a. The adjustment ends early once the bound passes `rival` (strategy 1) or hardly rises
 * (strategy 2). False if the subproblem is fathomed. */
static bool examine(MamSearch *search, Units rival) {
    MamSubproblem *sub = &search->sub;
    if (!test_feasibility(sub)) return false;
    for (unsigned t = 0; t < ITERATIONS; t++) {
        Units before = sub->state.bound;
        Adjustment adjustment = search_adjust(search);
        if (adjustment == ADJUSTMENT_FATHOMED || !search_collect(search)) return false;
        if (adjustment == ADJUSTMENT_STUCK || sub->state.bound > rival ||
            sub->state.bound - before < search->least_gain)
            break;
    }
    return true;
}

/* A candidate that had no room for its state is made again from the root and its decisions. */
static bool retrieve(MamSearch *search, const Candidate *candidate) {
    if (candidate->state)
        return subproblem_load(&search->sub, candidate->state, (List){0}, (List){0});
    uint32_t ones = 0, zeros = 0;
    for (; candidate; candidate = candidate->parent)
        for (uint32_t k = 0; k < candidate->count; k++) {
            if (candidate->fixes)
                search->ones[ones++] = candidate->columns[k];
            else
                search->zeros[zeros++] = candidate->columns[k];
        }
    sort_indices(search->zeros, zeros);
    return subproblem_load(&search->sub, search->root, (List){search->ones, ones},
                           (List){search->zeros, zeros});
}

/* Step B1: the tight columns of a least over-covered task, and of those the one with the fewest
 * columns. If rounding has left no task over-covered, any will do. */
static List choose_branches(MamSearch *search) {
    const MamSubproblem *sub = &search->sub;
    uint32_t chosen = sub->open[0], count = 0;
    uint64_t least = UINT64_MAX;
    for (uint32_t k = 0; k < sub->open_count; k++) {
        uint32_t task = sub->open[k];
        uint64_t key = (uint64_t)sub->cover[task] << 32 | sub->length[task];
        if (sub->cover[task] < 2 || key >= least) continue;
        least = key;
        chosen = task;
    }
    List places = task_places(sub, chosen);
    for (uint32_t k = 0; k < places.count; k++)
        if (sub->state.slack[places.at[k]] <= sub->tolerance)
            search->branches[count++] = sub->state.column[places.at[k]];
    return (List){search->branches, count};
}

/* Steps B2 and 5: a child for each branch at one, and a last with all of them at zero. Counts
 * those that are not fathomed. */
static uint32_t make_children(MamSearch *search, Candidate *parent, Units rival) {
    MamSubproblem *sub = &search->sub;
    List branches = choose_branches(search), none = {0};
    size_t bytes = 0;
    MamState *state = subproblem_save(sub, &bytes);
    uint32_t count = 0;
    for (uint32_t k = 0; state && k <= branches.count && meter_tick(sub->meter, 100); k++) {
        bool fixes = k < branches.count;
        List decided = fixes ? (List){branches.at + k, 1} : branches;
        statistics_add(&sub->meter->run->statistics, COUNT_NODES, 1);
        if (!subproblem_load(sub, state, fixes ? decided : none, fixes ? none : decided) ||
            !examine(search, rival))
            continue;
        Candidate *child = candidate_new(&search->list, sub, parent, decided, fixes);
        if (child) search->children[count++] = child;
    }
    free(state);
    return count;
}

/* Steps 3 to 5. Stores the children, the best last; in a plunge it returns that one instead. */
static Candidate *branch(MamSearch *search, Candidate *parent, bool plunging) {
    Candidates *list = &search->list;
    bool alive =
        parent->bound <= search->sub.cutoff && retrieve(search, parent) && examine(search, REMOVED);
    candidate_drop_state(list, parent);
    Units rival = plunging || list->stack ? REMOVED : candidates_least_bound(list);
    uint32_t count = alive ? make_children(search, parent, rival) : 0;
    candidate_release(list, parent);
    for (uint32_t k = 0; k < count; k++)
        search->ranked[k] = (Ranked){(double)search->children[k]->bound, k};
    rank_sort(search->ranked, count);
    while (count--) {
        Candidate *child = search->children[search->ranked[count].index];
        if (plunging && count == 0) return child;
        meter_had_memory(search->sub.meter, candidates_store(list, child));
    }
    return NULL;
}

bool search_tree(MamSearch *search, Units far_enough, uint64_t work_limit) {
    Meter *meter = search->sub.meter;
    Candidates *list = &search->list;
    size_t bytes = 0;
    search->root = subproblem_save(&search->sub, &bytes);
    Candidate *next =
        search->root ? candidate_new(list, &search->sub, NULL, (List){0}, false) : NULL;
    uint64_t began = meter->work, plunged = 0;
    bool plunging = true;
    while (meter_tick(meter, 100) && meter->work < work_limit) {
        if (!next) {
            /* Step 2. */
            Units least = candidates_least_bound(list);
            if (!list->stack && (least > search->sub.cutoff || least > far_enough)) break;
            if (!list->stack) search_raise_bound(search, least);
            next = candidates_take(list);
            plunging = plunged * PLUNGE_SHARE < meter->work - began;
        }
        uint64_t before = meter->work;
        next = branch(search, next, plunging);
        if (plunging) plunged += meter->work - before;
    }
    candidate_release(list, next);
    candidates_free(list);
    free(search->root);
    return meter->work < work_limit;
}

#include "solver/isud/branching.h"

#include <math.h>
#include <stdlib.h>

/* A fork splits on the columns V. Its zero branch bans them all. Its branch j assumes column j, and
 * so bans the columns that meet it, and also those of V before j, whose branches are done. */
typedef struct {
    uint32_t first, count; /* V, in `choices` */
    uint32_t next;         /* 0 for the zero branch, then 1 + the place in V */
    uint32_t trail_size, detours;
} Fork;

/* The zero branch of each open fork has banned its V, and any other has assumed a column, so no
 * path has more forks than columns. */
typedef struct {
    Complementary *cp;
    Fork *forks;
    uint32_t *choices, *trail, *holders;
    bool *assumed;
    uint32_t depth, trail_size, detours;
    size_t choice_capacity;
    bool complete;
} DirectionSearch;

static void ban(DirectionSearch *search, uint32_t column) {
    if (search->cp->banned[column]) return;
    cp_ban(search->cp, column, true);
    search->trail[search->trail_size++] = column;
}

static void assume(DirectionSearch *search, uint32_t column) {
    Complementary *cp = search->cp;
    search->assumed[column] = true;
    for (uint32_t other = 0; other < cp->tableau.columns; other++)
        if (other != column && !cp->banned[other] &&
            lists_meet(cp_tasks(cp, column), cp_tasks(cp, other)))
            ban(search, other);
    cp->partition->meter->work += 50 * (uint64_t)cp->tableau.columns;
}

/* Goes to the next branch of the deepest fork that has one. */
static bool next_branch(DirectionSearch *search) {
    for (; search->depth; search->depth--) {
        Fork *fork = &search->forks[search->depth - 1];
        const uint32_t *choices = search->choices + fork->first;
        while (search->trail_size > fork->trail_size)
            cp_ban(search->cp, search->trail[--search->trail_size], false);
        uint32_t branch = fork->next++;
        if (branch >= 2) search->assumed[choices[branch - 2]] = false;
        if (branch > fork->count) continue;
        if (branch && !fork->detours) {
            search->complete = false;
            continue;
        }
        search->detours = fork->detours - (branch > 0);
        for (uint32_t k = 0; k < (branch ? branch - 1 : fork->count); k++) ban(search, choices[k]);
        if (branch) assume(search, choices[branch - 1]);
        return true;
    }
    return false;
}

/* Leaves in cp->ranked the direction's columns that meet another of them, and counts them. */
static uint32_t rank_overlapping(DirectionSearch *search) {
    Complementary *cp = search->cp;
    uint32_t count = 0;
    for (int pass = 0; pass < 3; pass++)
        for (uint32_t k = 0; k < cp->direction_size; k++) {
            uint32_t column = cp->direction[k];
            List tasks = cp_tasks(cp, column);
            bool overlaps = false;
            for (uint32_t i = 0; i < tasks.count; i++) {
                uint32_t *holders = &search->holders[tasks.at[i]];
                *holders = pass == 0 ? 0 : *holders + (pass == 1);
                overlaps |= *holders > 1;
            }
            if (pass == 2 && overlaps)
                cp->ranked[count++] = (Ranked){(double)cp->tableau.cost[column], column};
        }
    rank_sort(cp->ranked, count);
    return count;
}

/* When the LP shows no way on and yet its duals prove nothing, which rounding can cause, the search
 * splits on one column. */
static uint32_t rank_most_promising(DirectionSearch *search) {
    Complementary *cp = search->cp;
    Ranked best = {INFINITY, NONE};
    for (uint32_t column = 0; column < cp->tableau.columns; column++)
        if (!cp->banned[column] && !search->assumed[column] && cp->reduced[column] < best.key)
            best = (Ranked){cp->reduced[column], column};
    if (best.index != NONE) cp->ranked[0] = best;
    return best.index != NONE;
}

static bool enter_assumed(DirectionSearch *search) {
    Complementary *cp = search->cp;
    cp->direction_size = 0;
    for (uint32_t column = 0; column < cp->tableau.columns; column++)
        if (search->assumed[column])
            cp->direction_in_pool[cp->direction_size++] = cp->tableau.origin[column];
    return cp_enter_direction(cp);
}

static bool open_fork(DirectionSearch *search, uint32_t count) {
    const Fork *parent = search->depth ? &search->forks[search->depth - 1] : NULL;
    uint32_t first = parent ? parent->first + parent->count : 0;
    uint32_t *choices = array_reserve(search->choices, &search->choice_capacity,
                                      (size_t)first + count, sizeof *choices);
    if (!choices) return meter_had_memory(search->cp->partition->meter, false);
    search->choices = choices;
    for (uint32_t k = 0; k < count; k++) choices[first + k] = search->cp->ranked[k].index;
    search->forks[search->depth++] = (Fork){first, count, 0, search->trail_size, search->detours};
    return true;
}

/* One LP often holds several moves, in different clusters. */
static BranchingResult harvest(Complementary *cp, uint64_t work_limit) {
    while (cp_solve(cp, work_limit) == CP_DIRECTION && cp_enter_direction(cp)) continue;
    return BRANCHING_IMPROVED;
}

typedef enum { NODE_IMPROVED, NODE_CLOSED, NODE_FRACTIONAL, NODE_UNCLEAR, NODE_UNFINISHED } Verdict;

/* After NODE_FRACTIONAL, cp->ranked holds `count` columns to split on. */
static Verdict solve_node(DirectionSearch *search, uint64_t work_limit, uint32_t *count) {
    Complementary *cp = search->cp;
    CpStatus status = cp_solve(cp, work_limit);
    if (status == CP_UNFINISHED || !meter_tick(cp->partition->meter, 1000)) return NODE_UNFINISHED;
    if (status == CP_DIRECTION && cp_enter_direction(cp)) return NODE_IMPROVED;
    if (cp_least_change(cp) > partition_needed_change(cp->partition)) return NODE_CLOSED;
    *count = status == CP_DIRECTION ? rank_overlapping(search) : 0;
    return *count ? NODE_FRACTIONAL : NODE_UNCLEAR;
}

static BranchingResult explore(DirectionSearch *search, uint64_t work_limit) {
    Complementary *cp = search->cp;
    do {
        uint32_t count = 0;
        Verdict verdict = solve_node(search, work_limit, &count);
        for (int k = 0; k < 2 && verdict == NODE_UNCLEAR && cp_sharpen(cp); k++)
            verdict = solve_node(search, work_limit, &count);
        if (verdict == NODE_UNFINISHED) return BRANCHING_CUT_SHORT;
        if (verdict == NODE_IMPROVED) return harvest(cp, work_limit);
        if (verdict == NODE_CLOSED) continue;
        if (verdict == NODE_UNCLEAR) count = rank_most_promising(search);
        if (!count && enter_assumed(search)) return BRANCHING_IMPROVED;
        if (count && !open_fork(search, count)) return BRANCHING_CUT_SHORT;
    } while (next_branch(search));
    return search->complete ? BRANCHING_EXHAUSTED : BRANCHING_CUT_SHORT;
}

BranchingResult search_directions(Complementary *cp, uint32_t detours, uint64_t work_limit) {
    uint32_t columns = cp->tableau.columns;
    Arena arena = {0};
    DirectionSearch search = {.cp = cp, .detours = detours, .complete = true};
    search.forks = TAKE_RAW(&arena, Fork, columns);
    search.trail = TAKE_RAW(&arena, uint32_t, columns);
    search.assumed = TAKE(&arena, bool, columns);
    search.holders = TAKE(&arena, uint32_t, cp->partition->pool->matrix->tasks);
    BranchingResult result = BRANCHING_CUT_SHORT;
    if (meter_allocated(cp->partition->meter, &arena)) result = explore(&search, work_limit);
    free(search.choices);
    arena_free(&arena);
    return result;
}

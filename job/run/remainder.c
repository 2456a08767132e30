#include "job/run/remainder.h"

#include "job/coverage.h"
#include "job/kind.h"

#include <stdlib.h>

static void add_up_fixed(Remainder *remainder) {
    const Problem *problem = remainder->problem;
    for (uint32_t k = 0; k < remainder->fixed.count; k++) {
        uint32_t column = remainder->fixed.items[k];
        uses_add_up(isud_column_uses(problem->model, column), remainder->used);
        remainder->fixed_cost += problem_charged_cost(problem, column);
        remainder->changes += !indices_hold(problem_baseline(problem), column);
    }
}

static bool add_row(Remainder *remainder, uint32_t item) {
    remainder->rows[item] = remainder->items.count;
    return indices_add(&remainder->items, item);
}

/* NAN if the rule forbids it. */
static double price_of_holding(TaskRule rule, uint32_t held) {
    if (held == rule.demand) return 0;
    return held < rule.demand ? (rule.demand - held) * rule.uncovered_cost
                              : (held - rule.demand) * rule.overcover_cost;
}

/* `in_start` is NULL if no task is settled. */
static bool place_task(Remainder *remainder, uint32_t task, const uint32_t *in_start) {
    const Problem *problem = remainder->problem;
    uint32_t held = remainder->held[task];
    TaskRule rule = task_rule(problem, task);
    if (held && coverage_is_full(problem, remainder->held, task)) {
        remainder->rows[task] = ITEM_FILLED;
        return true;
    }
    if (in_start && problem_ops(problem)->is_settled(problem, task) &&
        !isnan(price_of_holding(rule, in_start[task]))) {
        remainder->rows[task] = ITEM_IGNORED;
        remainder->fixed_cost += price_of_holding(rule, in_start[task]);
        return true;
    }
    if (held > rule.demand) remainder->fixed_cost += price_of_holding(rule, held);
    return add_row(remainder, task);
}

static bool place_tasks(Remainder *remainder) {
    const Problem *problem = remainder->problem;
    Solution start = {0};
    uint32_t *in_start = NULL;
    bool ok = true;
    if (problem_ops(problem)->is_settled) {
        if (solution_start(&start, problem)) in_start = coverage_of(problem->model, &start.columns);
        ok = in_start != NULL;
    }
    for (uint32_t task = 0; ok && task < isud_task_count(problem->model); task++)
        ok = place_task(remainder, task, in_start);
    free(in_start);
    solution_free(&start);
    return ok;
}

static bool place_crews(Remainder *remainder) {
    const Problem *problem = remainder->problem;
    bool *is_fixed = problem_crews_of(problem, &remainder->fixed), ok = is_fixed != NULL;
    Uses room = {0};
    isud_uses uses;
    for (uint32_t crew = 0; ok && crew < problem_crew_count(problem); crew++) {
        uint32_t item = isud_task_count(problem->model) + crew;
        if (problem_crew_need(problem, crew) == CREW_UNCOUNTED) {
            remainder->rows[item] = ITEM_IGNORED;
            if ((ok = problem_idle_uses(problem, crew, &room, &uses)))
                uses_add_up(uses, remainder->used);
        } else if (is_fixed[crew]) {
            remainder->rows[item] = ITEM_FILLED;
        } else {
            ok = add_row(remainder, item);
        }
    }
    uses_free(&room);
    free(is_fixed);
    return ok;
}

bool remainder_init(Remainder *remainder, const Problem *problem) {
    uint32_t count = isud_task_count(problem->model) + problem_crew_count(problem);
    *remainder = (Remainder){.problem = problem,
                             .rows = calloc((size_t)count + 1, sizeof(uint32_t)),
                             .item_count = count,
                             .used = calloc((size_t)limit_count(problem) + 1, sizeof(long double))};
    if (!remainder->rows || !remainder->used || !problem_fixed_columns(problem, &remainder->fixed))
        return false;
    add_up_fixed(remainder);
    remainder->held = coverage_of(problem->model, &remainder->fixed);
    return remainder->held && place_tasks(remainder) && place_crews(remainder);
}

void remainder_free(Remainder *remainder) {
    indices_free(&remainder->fixed);
    indices_free(&remainder->items);
    free(remainder->held);
    free(remainder->rows);
    free(remainder->used);
    *remainder = (Remainder){0};
}

bool remainder_admits(const Remainder *remainder, const uint32_t *items, uint32_t count,
                      uint32_t crew) {
    if (!remainder->fixed.count) return true;
    for (uint32_t i = 0; i < count; i++)
        if (remainder->rows[items[i]] == ITEM_FILLED) return false;
    return crew == NO_INDEX ||
           remainder->rows[isud_task_count(remainder->problem->model) + crew] != ITEM_FILLED;
}

TaskRule remainder_rule(const Remainder *remainder, uint32_t row) {
    const Problem *problem = remainder->problem;
    uint32_t item = remainder->items.items[row], tasks = isud_task_count(problem->model);
    if (item >= tasks) {
        bool is_optional = problem_crew_need(problem, item - tasks) == CREW_OPTIONAL;
        return (TaskRule){1, is_optional ? 0 : NAN, NAN, is_optional};
    }
    TaskRule rule = task_rule(problem, item);
    rule.demand -= remainder->held[item] < rule.demand ? remainder->held[item] : rule.demand;
    return rule;
}

/* A hard side's tolerance grows with its bound. This is how much of it the shift would lose. */
static double lost_tolerance(double bound, double shifted, double price) {
    if (isinf(bound) || !isinf(price)) return 0;
    return ISUD_LIMIT_TOLERANCE * (fmax(1, fabs(bound)) - fmax(1, fabs(shifted)));
}

isud_limit remainder_limit(const Remainder *remainder, uint32_t limit) {
    const isud_limit *given = limit_at(remainder->problem, limit);
    isud_limit shifted = *given;
    shifted.min = (double)(given->min - remainder->used[limit]);
    shifted.max = (double)(given->max - remainder->used[limit]);
    isud_limit tolerant = shifted;
    tolerant.min -= lost_tolerance(given->min, shifted.min, given->under_cost);
    tolerant.max += lost_tolerance(given->max, shifted.max, given->over_cost);
    return tolerant.min <= tolerant.max ? tolerant : shifted;
}

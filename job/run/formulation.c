#include "job/run/formulation.h"

#include "job/coverage.h"
#include "job/kind.h"

#include <math.h>
#include <stdlib.h>

/* In looking for what stands in the way, max_changes is to blame before a limit is, and a limit
 * before a task. */
#define CHANGE_BLAME 1e-4
#define UNCOVERED_BLAME 1e6

static bool is_plain(const Problem *problem) {
    return isnan(problem->uncovered_cost) && !problem->task_rules.size && !problem->locked.count &&
           problem->change_penalty == 0 && isinf(problem->max_changes) &&
           !problem_generates_columns(problem) && problem_is_partitioning(problem);
}

/* For a walk through all columns in order; `place` keeps up in the ascending list. */
static bool comes_next(const Indices *list, uint32_t *place, uint32_t column) {
    bool listed = *place < list->count && list->items[*place] == column;
    *place += listed;
    return listed;
}

static bool is_renumbered(const Formulation *formulation) {
    return formulation->remainder.items.count < formulation->remainder.item_count;
}

/* The column's `rows` are still the problem's tasks. */
static bool renumber(const Formulation *formulation, Translation *translation, ModelColumn *column,
                     uint32_t crew) {
    if (crew == NO_INDEX && !is_renumbered(formulation)) return true;
    Indices *rows = &translation->rows;
    if (!indices_reserve(rows, column->count + 1)) return false;
    rows->count = 0;
    for (uint32_t i = 0; i < column->count + (crew != NO_INDEX); i++) {
        uint32_t item = i < column->count ? column->rows[i]
                                          : isud_task_count(formulation->problem->model) + crew;
        uint32_t row = formulation->remainder.rows[item];
        if (row != ITEM_IGNORED) rows->items[rows->count++] = row;
    }
    column->rows = rows->items;
    column->count = rows->count;
    return true;
}

/* For a column that is not in the baseline. */
static bool charge_change(const Formulation *formulation, Translation *translation,
                          ModelColumn *column) {
    const Problem *problem = formulation->problem;
    column->cost += problem->change_penalty;
    if (isinf(problem->max_changes)) return true;
    uses_clear(&translation->uses);
    for (uint32_t i = 0; i < column->uses.count; i++)
        uses_add(&translation->uses, column->uses.limits[i], column->uses.weights[i]);
    uses_add(&translation->uses, limit_count(problem), 1);
    return uses_sort(&translation->uses, &column->uses);
}

static isud_error add_user_columns(Formulation *formulation, Translation *translation) {
    const Problem *problem = formulation->problem;
    const Remainder *remainder = &formulation->remainder;
    const isud_problem *model = problem->model;
    uint32_t total = isud_column_count(model), in_baseline = 0, in_fixed = 0;
    isud_error error = isud_require_tasks(formulation->copy, remainder->items.count);
    for (uint32_t number = 0; !error && number < total; number++) {
        ModelColumn column = {isud_column_cost(model, number),
                              .uses = isud_column_uses(model, number)};
        column.rows = isud_column_tasks(model, number, &column.count);
        uint32_t crew = problem_crew_of(problem, number);
        bool is_change = !comes_next(problem_baseline(problem), &in_baseline, number);
        if (comes_next(&remainder->fixed, &in_fixed, number) ||
            !remainder_admits(remainder, column.rows, column.count, crew))
            continue;
        if ((remainder->fixed.count && !indices_add(&formulation->origins, number)) ||
            !renumber(formulation, translation, &column, crew) ||
            (is_change && !charge_change(formulation, translation, &column)))
            return ISUD_NO_MEMORY;
        if (!is_change) column.cost -= problem->removal_penalty;
        if (formulation->goal == GOAL_FEASIBILITY) column.cost = 0;
        error = isud_add_column_with_uses(formulation->copy, column.cost, column.rows, column.count,
                                          &column.uses);
    }
    formulation->user_columns = isud_column_count(formulation->copy);
    return error;
}

static double or_forbidden(double price) { return isnan(price) ? INFINITY : price; }

static isud_error add_row_rule(Formulation *formulation, Translation *translation, uint32_t row) {
    const Remainder *remainder = &formulation->remainder;
    TaskRule rule = remainder_rule(remainder, row);
    uint32_t item = remainder->items.items[row];
    uint32_t tasks = isud_task_count(formulation->problem->model);
    bool is_task = item < tasks;
    if (formulation->goal == GOAL_FEASIBILITY && is_task) {
        rule.uncovered_cost = isnan(rule.uncovered_cost) ? UNCOVERED_BLAME : 0;
        if (!isnan(rule.overcover_cost)) rule.overcover_cost = 0;
    }
    if (!task_rule_is_exact(rule))
        return isud_set_task_rule(formulation->copy, row, rule.demand,
                                  or_forbidden(rule.uncovered_cost),
                                  or_forbidden(rule.overcover_cost));
    if (isnan(rule.uncovered_cost)) return ISUD_OK;
    isud_uses uses = {0};
    if (!is_task &&
        !problem_idle_uses(formulation->problem, item - tasks, &translation->uses, &uses))
        return ISUD_NO_MEMORY;
    return isud_add_column_with_uses(formulation->copy, rule.uncovered_cost, &row, 1, &uses);
}

/* A hard side is cheaper to break for each unit the larger its bound is. */
static double blame(double price, double bound) {
    return isinf(price) ? 1 / fmax(1, fmin(fabs(bound), 1e3)) : 0;
}

static isud_error add_rules(Formulation *formulation, Translation *translation) {
    const Problem *problem = formulation->problem;
    const Remainder *remainder = &formulation->remainder;
    bool blames = formulation->goal == GOAL_FEASIBILITY;
    isud_error error = ISUD_OK;
    for (uint32_t row = 0; !error && row < remainder->items.count; row++)
        error = add_row_rule(formulation, translation, row);
    for (uint32_t limit = 0; !error && limit < limit_count(problem); limit++) {
        isud_limit bounds = remainder_limit(remainder, limit);
        if (blames) {
            bounds.under_cost = blame(bounds.under_cost, limit_at(problem, limit)->min);
            bounds.over_cost = blame(bounds.over_cost, limit_at(problem, limit)->max);
        }
        error = isud_set_limit(formulation->copy, limit, &bounds);
    }
    if (error || isinf(problem->max_changes)) return error;
    isud_limit changes = NO_BOUNDS;
    changes.max = problem->max_changes - remainder->changes;
    if (blames) changes.over_cost = CHANGE_BLAME;
    return isud_set_limit(formulation->copy, limit_count(problem), &changes);
}

isud_error formulation_init(Formulation *formulation, const Problem *problem, Goal goal) {
    *formulation = (Formulation){.problem = problem,
                                 .goal = goal,
                                 .model = problem->model,
                                 .offset = problem->constant,
                                 .user_columns = isud_column_count(problem->model)};
    formulation->first_added = formulation->user_columns;
    if (goal == GOAL_COST && is_plain(problem)) return ISUD_OK;
    formulation->model = formulation->copy = isud_problem_new();
    if (!formulation->copy || !remainder_init(&formulation->remainder, problem))
        return ISUD_NO_MEMORY;
    formulation->offset =
        goal == GOAL_COST ? (double)(formulation->remainder.fixed_cost + problem_offset(problem))
                          : 0;
    Translation translation = {0};
    isud_error error = add_user_columns(formulation, &translation);
    if (!error) error = add_rules(formulation, &translation);
    translation_free(&translation);
    formulation->first_added = isud_column_count(formulation->copy);
    return error;
}

void formulation_free(Formulation *formulation) {
    isud_problem_free(formulation->copy);
    remainder_free(&formulation->remainder);
    indices_free(&formulation->origins);
    indices_free(&formulation->gained);
    *formulation = (Formulation){0};
}

void translation_free(Translation *translation) {
    indices_free(&translation->rows);
    uses_free(&translation->uses);
    free(translation->duals);
    free(translation->closed);
}

bool formulation_translate(const Formulation *formulation, Translation *translation,
                           ModelColumn *column, bool *fits) {
    *fits = remainder_admits(&formulation->remainder, column->rows, column->count, NO_INDEX);
    return !*fits || (renumber(formulation, translation, column, NO_INDEX) &&
                      charge_change(formulation, translation, column));
}

/* What has no row stays closed in every round. */
static bool prepare_prices(Translation *translation, uint32_t items) {
    if (!translation->duals) translation->duals = calloc(items, sizeof(double));
    if (!translation->closed && (translation->closed = malloc(items)))
        memset(translation->closed, true, items);
    return translation->duals && translation->closed;
}

bool formulation_prices(const Formulation *formulation, Translation *translation,
                        isud_prices *prices) {
    const Problem *problem = formulation->problem;
    const Indices *items = &formulation->remainder.items;
    prices->duals.value += formulation->offset;
    if (!problem_generates_columns(problem)) {
        prices->below -= problem->change_penalty;
        if (isfinite(problem->max_changes))
            prices->below += prices->duals.limits[limit_count(problem)];
    }
    if (!is_renumbered(formulation)) return true;
    if (!prepare_prices(translation, formulation->remainder.item_count)) return false;
    /* The solver asks again and again while it waits for an answer. */
    bool is_new = !prices->round || prices->round != translation->round;
    for (uint32_t row = 0; is_new && row < items->count; row++) {
        translation->duals[items->items[row]] = prices->duals.tasks[row];
        translation->closed[items->items[row]] = prices->closed && prices->closed[row];
    }
    translation->round = prices->round;
    prices->duals.tasks = translation->duals;
    prices->closed = translation->closed;
    return true;
}

static uint32_t origin_of(const Formulation *formulation, uint32_t column) {
    return formulation->remainder.fixed.count ? formulation->origins.items[column] : column;
}

static bool express(const Formulation *formulation, const Solution *plan, Indices *columns) {
    uint32_t place = 0, column = 0, count;
    for (; column < formulation->user_columns; column++) {
        uint32_t origin = origin_of(formulation, column);
        while (place < plan->columns.count && plan->columns.items[place] < origin) place++;
        if (comes_next(&plan->columns, &place, origin) && !indices_add(columns, column))
            return false;
    }
    uint32_t *held = coverage_of(formulation->model, columns);
    bool ok = held != NULL;
    for (; ok && column < isud_column_count(formulation->model); column++)
        if (!held[*isud_column_tasks(formulation->model, column, &count)])
            ok = indices_add(columns, column);
    free(held);
    return ok;
}

isud_error formulation_start(const Formulation *formulation, const Solution *best,
                             isud_solver *solver) {
    Solution first = {0};
    Indices start = {0};
    isud_error error = ISUD_NO_MEMORY;
    if ((best || solution_start(&first, formulation->problem)) &&
        express(formulation, best ? best : &first, &start))
        error = start.count ? isud_set_initial(solver, start.items, start.count) : ISUD_OK;
    indices_free(&start);
    solution_free(&first);
    return error;
}

static bool add_found(const Formulation *formulation, const isud_solver *solver, uint32_t column,
                      Indices *columns, Buffer *notes) {
    if (column < formulation->user_columns)
        return indices_add(columns, origin_of(formulation, column));
    if (column < formulation->first_added) return true;
    if (!formulation->keep)
        return indices_add(columns, formulation->gained.items[column - formulation->first_added]);
    Note note;
    note.at = isud_column_note(solver, column, &note.count);
    buffer_add(notes, &note, sizeof note);
    return !notes->failed;
}

bool formulation_interpret(const Formulation *formulation, const isud_solver *solver,
                           const isud_solution *found, Solution *solution) {
    const Indices *fixed = &formulation->remainder.fixed;
    Indices *columns = &solution->columns;
    Buffer notes = {0};
    bool ok = true;
    columns->count = 0;
    for (uint32_t i = 0; ok && i < fixed->count; i++) ok = indices_add(columns, fixed->items[i]);
    for (uint32_t i = 0; ok && i < found->count; i++)
        ok = add_found(formulation, solver, found->columns[i], columns, &notes);
    ok = ok &&
         (!formulation->keep || formulation->keep(formulation->keeper, BUFFER_ITEMS(&notes, Note),
                                                  BUFFER_COUNT(&notes, Note), columns));
    buffer_free(&notes);
    if (!ok) return false;
    if (formulation->keep || fixed->count) indices_sort(columns);
    return solution_evaluate(solution, formulation->problem);
}

bool formulation_uncoverable(const Formulation *formulation, Indices *tasks) {
    const Problem *problem = formulation->problem;
    const Remainder *remainder = &formulation->remainder;
    uint32_t *held = coverage_of(problem->model, &remainder->fixed), in_fixed = 0, count;
    bool ok = held != NULL;
    for (uint32_t column = 0; ok && column < isud_column_count(problem->model); column++) {
        const uint32_t *items = isud_column_tasks(problem->model, column, &count);
        if (!comes_next(&remainder->fixed, &in_fixed, column) &&
            remainder_admits(remainder, items, count, problem_crew_of(problem, column)))
            coverage_add(problem->model, held, column);
    }
    for (uint32_t task = 0; ok && task < isud_task_count(problem->model); task++) {
        TaskRule rule = task_rule(problem, task);
        if (held[task] < rule.demand && isnan(rule.uncovered_cost)) ok = indices_add(tasks, task);
    }
    free(held);
    return ok;
}

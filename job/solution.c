#include "job/solution.h"

#include "job/coverage.h"
#include "job/kind.h"
#include "util/json_writer.h"

#include <math.h>
#include <stdlib.h>

/* The terms are added as the solver adds the formulation's columns, in the same order and
 * precision, so that in plain set partitioning a proven bound equals the objective to the last bit.
 */
static void add_up(Solution *solution, const Problem *problem) {
    long double cost = 0, objective = 0;
    solution->changes = 0;
    for (uint32_t i = 0; i < solution->columns.count; i++) {
        uint32_t column = solution->columns.items[i];
        cost += isud_column_cost(problem->model, column);
        objective += problem_charged_cost(problem, column);
        solution->changes += !indices_hold(problem_baseline(problem), column);
    }
    solution->changes_too_much = solution->changes > problem->max_changes;
    solution->missing = solution->broken = NO_INDEX;
    for (uint32_t i = 0; i < solution->uncovered.count; i++) {
        double price = task_rule(problem, solution->uncovered.items[i]).uncovered_cost;
        if (!isnan(price))
            objective += price;
        else if (solution->missing == NO_INDEX)
            solution->missing = solution->uncovered.items[i];
    }
    for (uint32_t i = 0; i < solution->overcovered.count; i++)
        objective += task_rule(problem, solution->overcovered.items[i]).overcover_cost;
    for (uint32_t limit = 0; limit < limit_count(problem); limit++) {
        double price = isud_limit_cost(limit_at(problem, limit), solution_sum(solution, limit));
        if (!isinf(price))
            objective += price;
        else if (solution->broken == NO_INDEX)
            solution->broken = limit;
    }
    solution->cost = (double)(cost + problem->constant);
    solution->objective = (double)(objective + problem_offset(problem));
}

static bool list_tasks(Solution *solution, const Problem *problem) {
    uint32_t *held = coverage_of(problem->model, &solution->columns);
    bool ok = held != NULL;
    solution->uncovered.count = solution->overcovered.count = 0;
    for (uint32_t task = 0; ok && task < isud_task_count(problem->model); task++) {
        TaskRule rule = own_task_rule(problem, task);
        for (uint32_t k = held[task]; ok && k < rule.demand && !rule.is_optional; k++)
            ok = indices_add(&solution->uncovered, task);
        for (uint32_t k = rule.demand; ok && k < held[task]; k++)
            ok = indices_add(&solution->overcovered, task);
    }
    free(held);
    return ok;
}

static bool add_idle_crews(const Solution *solution, const Problem *problem, long double *sums) {
    bool *has_column = problem_crews_of(problem, &solution->columns), ok = has_column;
    Uses room = {0};
    isud_uses uses;
    for (uint32_t crew = 0; ok && crew < problem_crew_count(problem); crew++)
        if (!has_column[crew] && (ok = problem_idle_uses(problem, crew, &room, &uses)))
            uses_add_up(uses, sums);
    uses_free(&room);
    free(has_column);
    return ok;
}

/* In the solver's order and precision, so that both agree at the edge of a limit. */
static bool sum_limits(Solution *solution, const Problem *problem) {
    long double *sums = calloc((size_t)limit_count(problem) + 1, sizeof *sums);
    if (!sums) return false;
    for (uint32_t k = 0; k < solution->columns.count; k++)
        uses_add_up(isud_column_uses(problem->model, solution->columns.items[k]), sums);
    bool ok = !limit_count(problem) || add_idle_crews(solution, problem, sums);
    buffer_clear(&solution->sums);
    for (uint32_t limit = 0; limit < limit_count(problem); limit++)
        buffer_add(&solution->sums, &(double){(double)sums[limit]}, sizeof(double));
    free(sums);
    return ok && !solution->sums.failed;
}

bool solution_evaluate(Solution *solution, const Problem *problem) {
    bool ok = list_tasks(solution, problem) && sum_limits(solution, problem);
    if (ok) add_up(solution, problem);
    return ok;
}

uint32_t solution_uncovered_tasks(const Solution *solution) {
    const Indices *units = &solution->uncovered;
    uint32_t count = 0;
    for (uint32_t i = 0; i < units->count; i++)
        count += !i || units->items[i] != units->items[i - 1];
    return count;
}

/* Two columns of one crew may share no task. */
static bool is_displaced(const Problem *problem, const uint32_t *held, const bool *crew_is_locked,
                         uint32_t column) {
    uint32_t crew = problem_crew_of(problem, column);
    return coverage_full_task(problem, held, column) != NO_INDEX ||
           (crew != NO_INDEX && crew_is_locked[crew]);
}

bool solution_start(Solution *solution, const Problem *problem) {
    const Indices *locked = &problem->locked, *initial = &problem->initial;
    uint32_t *held = coverage_of(problem->model, locked);
    bool *crew_is_locked = problem_crews_of(problem, locked), ok = held && crew_is_locked;
    solution->columns.count = 0;
    for (uint32_t i = 0; ok && i < locked->count; i++)
        ok = indices_add(&solution->columns, locked->items[i]);
    for (uint32_t i = 0; ok && i < initial->count; i++) {
        uint32_t column = initial->items[i];
        if (indices_hold(locked, column) || is_displaced(problem, held, crew_is_locked, column))
            continue;
        coverage_add(problem->model, held, column);
        ok = indices_add(&solution->columns, column);
    }
    free(held);
    free(crew_is_locked);
    indices_sort(&solution->columns);
    return ok && solution_evaluate(solution, problem);
}

bool problem_fixed_columns(const Problem *problem, Indices *ascending) {
    const ProblemOps *ops = problem_ops(problem);
    Solution start = {0};
    bool ok = !ops->is_fixed || solution_start(&start, problem);
    const Indices *columns = ops->is_fixed ? &start.columns : &problem->locked;
    ascending->count = 0;
    for (uint32_t i = 0; ok && i < columns->count; i++) {
        uint32_t column = columns->items[i];
        if (indices_hold(&problem->locked, column) ||
            (ops->is_fixed && ops->is_fixed(problem, column)))
            ok = indices_add(ascending, column);
    }
    solution_free(&start);
    return ok;
}

void solution_free(Solution *solution) {
    indices_free(&solution->columns);
    indices_free(&solution->uncovered);
    indices_free(&solution->overcovered);
    buffer_free(&solution->sums);
}

void solution_write_sums(Buffer *out, const Problem *problem, const Solution *solution) {
    write_json_member(out, "limits", slice_of("{"));
    for (uint32_t limit = 0; limit < limit_count(problem); limit++)
        names_write_number(out, &problem->limit_ids, limit, solution_sum(solution, limit));
    buffer_add_char(out, '}');
}

void solution_open_task(Buffer *out, const Problem *problem, uint32_t task, bool uncovered) {
    TaskRule rule = task_rule(problem, task);
    names_open_object(out, &problem->tasks, task);
    write_number_member(out, uncovered ? "uncovered_cost" : "overcover_cost",
                        uncovered ? rule.uncovered_cost : rule.overcover_cost);
}

static void write_difference(Buffer *out, const Names *names, const Indices *set,
                             const Indices *without) {
    for (uint32_t i = 0; i < set->count; i++)
        if (!indices_hold(without, set->items[i])) names_write_item(out, names, set->items[i]);
}

static void write_changes(Buffer *out, const Problem *problem, const Indices *columns) {
    buffer_add_text(out, "{\"added\":[");
    write_difference(out, &problem->columns, columns, problem_baseline(problem));
    buffer_add_text(out, "],\"removed\":[");
    for (uint32_t i = 0; i < names_count(&problem->dropped); i++)
        names_write_item(out, &problem->dropped, i);
    write_difference(out, &problem->columns, problem_baseline(problem), columns);
    buffer_add_text(out, "]}");
}

void solution_write(Buffer *out, const Problem *problem, const Solution *solution, int64_t seq,
                    const char *source, double elapsed) {
    buffer_add_char(out, '{');
    write_number_member(out, "seq", (double)seq);
    write_number_member(out, "objective", solution->objective);
    write_number_member(out, "cost", solution->cost);
    write_key(out, "columns");
    names_write(out, &problem->columns, solution->columns.items, solution->columns.count);
    write_key(out, "uncovered");
    names_write(out, &problem->tasks, solution->uncovered.items, solution->uncovered.count);
    write_key(out, "overcovered");
    names_write(out, &problem->tasks, solution->overcovered.items, solution->overcovered.count);
    solution_write_sums(out, problem, solution);
    write_key(out, "changes");
    if (problem_counts_changes(problem))
        write_changes(out, problem, &solution->columns);
    else
        buffer_add_text(out, "null");
    const ProblemOps *ops = problem_ops(problem);
    if (ops->describe_solution) ops->describe_solution(out, problem, &solution->columns);
    write_text_member(out, "source", source);
    write_number_member(out, "elapsed", elapsed);
    buffer_add_char(out, '}');
}

#include "job/solution.h"

#include "job/coverage.h"
#include "util/json_writer.h"

#include <math.h>
#include <stdlib.h>

/* The terms are added as the solver adds the formulation's columns, in the same order and
 * precision, so that a proven bound equals the objective to the last bit. */
static void add_up(Solution *solution, const Problem *problem) {
    long double cost = 0, objective = 0;
    for (uint32_t i = 0; i < solution->columns.count; i++) {
        uint32_t column = solution->columns.items[i];
        cost += isud_column_cost(problem->model, column);
        objective += problem_charged_cost(problem, column);
    }
    solution->missing = NO_INDEX;
    for (uint32_t i = 0; i < solution->uncovered.count; i++) {
        double price = problem_uncovered_cost(problem, solution->uncovered.items[i]);
        if (!isnan(price))
            objective += price;
        else if (solution->missing == NO_INDEX)
            solution->missing = solution->uncovered.items[i];
    }
    solution->cost = (double)(cost + problem->constant);
    solution->objective = (double)(objective + problem->constant);
}

bool solution_evaluate(Solution *solution, const Problem *problem) {
    bool *covered = coverage_of(problem->model, &solution->columns);
    bool ok = covered && coverage_uncovered(problem->model, covered, &solution->uncovered);
    if (ok) add_up(solution, problem);
    free(covered);
    return ok;
}

bool solution_start(Solution *solution, const Problem *problem) {
    const Indices *locked = &problem->locked, *initial = &problem->initial;
    bool *taken = coverage_of(problem->model, locked);
    bool ok = taken != NULL;
    solution->columns.count = 0;
    for (uint32_t i = 0; ok && i < locked->count; i++)
        ok = indices_add(&solution->columns, locked->items[i]);
    for (uint32_t i = 0; ok && i < initial->count; i++)
        ok = coverage_overlaps(problem->model, taken, initial->items[i]) ||
             indices_add(&solution->columns, initial->items[i]);
    free(taken);
    indices_sort(&solution->columns);
    return ok && solution_evaluate(solution, problem);
}

void solution_free(Solution *solution) {
    indices_free(&solution->columns);
    indices_free(&solution->uncovered);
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
    write_key(out, "changes");
    if (problem_counts_changes(problem))
        write_changes(out, problem, &solution->columns);
    else
        buffer_add_text(out, "null");
    write_text_member(out, "source", source);
    write_number_member(out, "elapsed", elapsed);
    buffer_add_char(out, '}');
}

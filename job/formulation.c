#include "job/formulation.h"

#include "job/coverage.h"

#include <math.h>
#include <stdlib.h>

static bool is_plain(const Problem *problem) {
    return isnan(problem->uncovered_cost) && !problem->own_costs.size && !problem->locked.count &&
           problem->change_penalty == 0 && problem->constant == 0;
}

/* For a walk through all columns in order; `place` keeps up in the ascending list. */
static bool comes_next(const Indices *list, uint32_t *place, uint32_t column) {
    bool listed = *place < list->count && list->items[*place] == column;
    *place += listed;
    return listed;
}

static isud_error add_user_columns(Formulation *formulation, const bool *taken) {
    const Problem *problem = formulation->problem;
    const isud_problem *model = problem->model;
    uint32_t total = isud_column_count(model), in_baseline = 0, in_locked = 0;
    isud_error error = ISUD_OK;
    for (uint32_t column = 0; !error && column < total; column++) {
        double cost = isud_column_cost(model, column);
        if (!comes_next(problem_baseline(problem), &in_baseline, column))
            cost += problem->change_penalty;
        if (formulation->goal == GOAL_COVERAGE) cost = 0;
        if (problem->locked.count) {
            if (!comes_next(&problem->locked, &in_locked, column) &&
                coverage_overlaps(model, taken, column))
                continue;
            if (!indices_add(&formulation->origins, column)) return ISUD_NO_MEMORY;
        }
        uint32_t count;
        const uint32_t *tasks = isud_column_tasks(model, column, &count);
        error = isud_add_column(formulation->copy, cost, tasks, count);
    }
    formulation->user_columns = isud_column_count(formulation->copy);
    return error;
}

static isud_error add_extra_columns(Formulation *formulation, const bool *taken) {
    const Problem *problem = formulation->problem;
    uint32_t total = isud_task_count(problem->model);
    isud_error error = isud_require_tasks(formulation->copy, total);
    for (uint32_t task = 0; !error && task < total; task++) {
        double price = problem_uncovered_cost(problem, task);
        if (formulation->goal == GOAL_COVERAGE) price = isnan(price);
        if (!isnan(price) && !taken[task])
            error = isud_add_column(formulation->copy, price, &task, 1);
    }
    if (!error && problem->constant != 0 && formulation->goal == GOAL_COST)
        error = isud_add_column(formulation->copy, problem->constant, &total, 1);
    return error;
}

isud_error formulation_init(Formulation *formulation, const Problem *problem, Goal goal) {
    *formulation = (Formulation){.problem = problem,
                                 .goal = goal,
                                 .model = problem->model,
                                 .user_columns = isud_column_count(problem->model)};
    if (goal == GOAL_COST && is_plain(problem)) return ISUD_OK;
    formulation->model = formulation->copy = isud_problem_new();
    bool *taken = coverage_of(problem->model, &problem->locked);
    isud_error error = ISUD_NO_MEMORY;
    if (taken && formulation->copy) error = add_user_columns(formulation, taken);
    if (!error) error = add_extra_columns(formulation, taken);
    free(taken);
    return error;
}

void formulation_free(Formulation *formulation) {
    isud_problem_free(formulation->copy);
    indices_free(&formulation->origins);
    *formulation = (Formulation){0};
}

static uint32_t origin_of(const Formulation *formulation, uint32_t column) {
    return formulation->origins.count ? formulation->origins.items[column] : column;
}

static bool express(const Formulation *formulation, const Solution *plan, Indices *columns) {
    uint32_t place = 0, column = 0, count;
    for (; column < formulation->user_columns; column++)
        if (comes_next(&plan->columns, &place, origin_of(formulation, column)) &&
            !indices_add(columns, column))
            return false;
    for (; column < isud_column_count(formulation->model); column++) {
        uint32_t task = *isud_column_tasks(formulation->model, column, &count);
        bool is_constant = task == isud_task_count(formulation->problem->model);
        if ((is_constant || indices_hold(&plan->uncovered, task)) && !indices_add(columns, column))
            return false;
    }
    return true;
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

bool formulation_interpret(const Formulation *formulation, const isud_solution *found,
                           Solution *solution) {
    solution->columns.count = 0;
    for (uint32_t i = 0; i < found->count && found->columns[i] < formulation->user_columns; i++)
        if (!indices_add(&solution->columns, origin_of(formulation, found->columns[i])))
            return false;
    return solution_evaluate(solution, formulation->problem);
}

bool formulation_uncoverable(const Formulation *formulation, Indices *tasks) {
    bool *covered = coverage_of(formulation->model, NULL);
    bool ok = covered && coverage_uncovered(formulation->model, covered, tasks);
    free(covered);
    return ok;
}

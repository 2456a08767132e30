/* The public handle: its settings, and the frame around a method. */
#include "solver/methods.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const Method *const methods[] = {&auto_method, &decomposition_method, &glism_method,
                                        &mam_method, &michaud_method};

enum { METHODS = sizeof methods / sizeof(Method *) };

struct isud_solver {
    Run run;
    Arena arena;
    uint32_t *initial;
    size_t method;
    bool initial_is_complete, used;
};

const char *isud_error_text(isud_error error) {
    switch (error) {
    case ISUD_OK:
        return "no error";
    case ISUD_NO_MEMORY:
        return "out of memory";
    case ISUD_BAD_ARGUMENT:
        return "an argument is out of range";
    case ISUD_BAD_COST:
        return "a cost must be a finite number up to 1e12 in size";
    case ISUD_EMPTY_COLUMN:
        return "a column must cover at least one task";
    case ISUD_REPEATED_TASK:
        return "a column names a task twice";
    case ISUD_UNKNOWN_COLUMN:
        return "the plan names a column that does not exist";
    case ISUD_OVERLAP:
        return "two columns of the plan cover the same task";
    case ISUD_UNSUPPORTED:
        return "only the method auto takes covering rules and limits";
    case ISUD_INTERNAL_ERROR:
        break;
    }
    return "the solver failed one of its own checks";
}

const char *isud_method_name(size_t index) { return index < METHODS ? methods[index]->name : NULL; }

isud_solver *isud_solver_new(const isud_problem *problem) {
    isud_solver *solver = calloc(1, sizeof *solver);
    if (!solver) return NULL;
    Run *run = &solver->run;
    run->problem = problem;
    run->matrix = &problem->matrix;
    run->time_limit = INFINITY;
    run->threads = 1;
    run->thread_limit = ISUD_MAX_THREADS;
    run->bound = -INFINITY;
    run->plan = TAKE_RAW(&solver->arena, uint32_t, longest_plan(run));
    run->offer = TAKE_RAW(&solver->arena, uint32_t, longest_plan(run));
    run->initial.at = solver->initial = TAKE_RAW(&solver->arena, uint32_t, longest_plan(run));
    run->sums = TAKE_RAW(&solver->arena, long double, problem_rows(problem));
    solver->initial_is_complete = run->matrix->tasks == 0;
    if (solver->arena.failed || pthread_mutex_init(&run->lock, NULL)) {
        arena_free(&solver->arena);
        free(solver);
        return NULL;
    }
    return solver;
}

void isud_solver_free(isud_solver *solver) {
    if (!solver) return;
    pthread_mutex_destroy(&solver->run.lock);
    arena_free(&solver->arena);
    free(solver);
}

isud_error isud_set_method(isud_solver *solver, const char *name) {
    for (size_t k = 0; k < METHODS; k++)
        if (!strcmp(name, methods[k]->name)) {
            solver->method = k;
            return ISUD_OK;
        }
    return ISUD_BAD_ARGUMENT;
}

isud_error isud_set_time_limit(isud_solver *solver, double seconds) {
    if (!(seconds >= 0)) return ISUD_BAD_ARGUMENT;
    solver->run.time_limit = seconds;
    return ISUD_OK;
}

isud_error isud_set_gap(isud_solver *solver, double gap) {
    if (!(gap >= 0 && isfinite(gap))) return ISUD_BAD_ARGUMENT;
    solver->run.gap = gap;
    return ISUD_OK;
}

isud_error isud_set_threads(isud_solver *solver, unsigned threads) {
    if (threads < 1 || threads > ISUD_MAX_THREADS) return ISUD_BAD_ARGUMENT;
    solver->run.threads = threads;
    return ISUD_OK;
}

void isud_set_seed(isud_solver *solver, uint64_t seed) { solver->run.seed = seed; }

isud_error isud_set_initial(isud_solver *solver, const uint32_t *columns, uint32_t count) {
    isud_plan_report report;
    isud_error error = isud_check_plan(solver->run.problem, columns, count, &report);
    if (error) return error;
    if (count) memcpy(solver->initial, columns, count * sizeof *columns);
    solver->run.initial.count = count;
    solver->initial_is_complete = report.uncovered == 0;
    return ISUD_OK;
}

void isud_set_callbacks(isud_solver *solver, isud_solution_callback *on_solution,
                        isud_bound_callback *on_bound, void *context) {
    solver->run.on_solution = on_solution;
    solver->run.on_bound = on_bound;
    solver->run.context = context;
}

static isud_outcome outcome_of(const Run *run) {
    if (run->proven) return run->solutions ? ISUD_OPTIMAL : ISUD_INFEASIBLE;
    if (run->gap_reached) return ISUD_GAP_LIMIT;
    return run->cancelled ? ISUD_STOPPED : ISUD_TIME_LIMIT;
}

isud_error isud_solve(isud_solver *solver, isud_outcome *outcome) {
    if (solver->used) return ISUD_BAD_ARGUMENT;
    Run *run = &solver->run;
    bool has_rules = run->problem->has_rules;
    if (has_rules && methods[solver->method] != &auto_method) return ISUD_UNSUPPORTED;
    solver->used = true;
    run->began = run_elapsed(run);
    run->cost_step = cost_step_measure(run->problem);
    run->target = run->cost_step.ceiling;
    if (solver->initial_is_complete || has_rules)
        incumbent_offer(run, run->initial, SOURCE_INITIAL);
    if (run->matrix->tasks == 0 && !has_rules) incumbent_raise_bound(run, INFINITY);
    if (!run_stopping(run)) methods[solver->method]->solve(run);
    if (!run->stopping) run_fail(run, ISUD_INTERNAL_ERROR);
    *outcome = outcome_of(run);
    return (isud_error)run->error;
}

void isud_stop(isud_solver *solver) {
    solver->run.cancelled = true;
    solver->run.stopping = true;
}

void isud_limit_threads(isud_solver *solver, unsigned threads) {
    solver->run.thread_limit = threads ? threads : 1;
}

bool isud_best_solution(const isud_solver *solver, isud_solution *solution) {
    *solution = solver->run.best;
    return solver->run.solutions > 0;
}

double isud_bound(const isud_solver *solver) { return solver->run.bound; }

bool isud_statistic(const isud_solver *solver, size_t index, const char **name, double *value) {
    return statistics_get(&solver->run.statistics, &methods[solver->method]->statistics, index,
                          name, value);
}

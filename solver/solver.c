/* The public handle: its settings, and the frame around a method. */
#include "solver/engine/pricer.h"
#include "solver/lp/exact_duals.h"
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
    Pricer pricer;
    Run duals_clock; /* only to stop isud_solve_duals by */
    double *duals;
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
        return "only the method auto takes covering rules, limits and a pricer";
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
    if (!run_init(run, problem)) {
        free(solver);
        return NULL;
    }
    run->initial.at = solver->initial = TAKE_RAW(&solver->arena, uint32_t, longest_plan(run));
    solver->duals = TAKE(&solver->arena, double, problem_rows(problem));
    solver->initial_is_complete = run->matrix->tasks == 0;
    if (!solver->arena.failed) return solver;
    isud_solver_free(solver);
    return NULL;
}

void isud_solver_free(isud_solver *solver) {
    if (!solver) return;
    run_release(&solver->run);
    pricer_free(&solver->pricer);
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

isud_error isud_set_offset(isud_solver *solver, double offset) {
    if (!isfinite(offset)) return ISUD_BAD_ARGUMENT;
    solver->run.offset = offset;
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
    bool is_open = solver->pricer.call;
    if ((has_rules || is_open) && methods[solver->method] != &auto_method) return ISUD_UNSUPPORTED;
    solver->used = true;
    run->is_open = is_open;
    run_begin(run);
    if (solver->initial_is_complete || has_rules)
        incumbent_offer(run, run->initial, SOURCE_INITIAL);
    if (run->matrix->tasks == 0 && !has_rules) incumbent_raise_open_bound(run, INFINITY);
    if (!run_stopping(run) && is_open) run_engine(run, &solver->pricer);
    if (!run_stopping(run) && !is_open) methods[solver->method]->solve(run);
    if (!run->stopping) run_fail(run, ISUD_INTERNAL_ERROR);
    *outcome = outcome_of(run);
    return (isud_error)run->error;
}

void isud_stop(isud_solver *solver) {
    solver->run.cancelled = true;
    solver->run.stopping = true;
    solver->duals_clock.stopping = true;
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
    StatisticsView view = methods[solver->method]->statistics;
    if (solver->pricer.call)
        view = (StatisticsView){view.counters, view.sources, {PRICER_MEASURES}};
    return statistics_get(&solver->run.statistics, &view, index, name, value);
}

const MoveCount *solver_move_counts(const isud_solver *solver) { return solver->run.moves; }

isud_error isud_solve_duals(isud_solver *solver, double seconds, isud_duals *duals) {
    if (!(seconds >= 0)) return ISUD_BAD_ARGUMENT;
    Run run;
    if (!run_init(&run, solver->run.problem)) return ISUD_NO_MEMORY;
    run_begin(&run);
    run.outer = &solver->duals_clock;
    run.outer->began = run.began;
    run.outer->time_limit = seconds;
    run.outer->stopping = false;
    if (solver->run.cancelled) run.outer->stopping = true;
    solve_duals(&run, solver->duals, duals);
    isud_error error = (isud_error)run.error;
    run_release(&run);
    return error;
}

static isud_error set_pricer(isud_solver *solver, Pricer given, const double *guesses) {
    Run *run = &solver->run;
    if (!given.call || solver->pricer.call || solver->used) return ISUD_BAD_ARGUMENT;
    for (uint32_t task = 0; guesses && task < run->matrix->tasks; task++)
        if (!(guesses[task] >= 0 && guesses[task] <= ISUD_MAX_COST)) return ISUD_BAD_COST;
    solver->pricer = given;
    if (!pricer_init(&solver->pricer, run->problem, guesses)) {
        pricer_free(&solver->pricer);
        return ISUD_NO_MEMORY;
    }
    run->problem = solver->pricer.pool;
    run->matrix = &run->problem->matrix;
    return ISUD_OK;
}

isud_error isud_set_pricer(isud_solver *solver, isud_pricer *pricer, void *context) {
    return set_pricer(solver, (Pricer){pricer, context, solver, .is_generator = false}, NULL);
}

isud_error isud_set_generator(isud_solver *solver, isud_pricer *generator, void *context,
                              const double *guesses) {
    return set_pricer(solver, (Pricer){generator, context, solver, .is_generator = true}, guesses);
}

isud_error isud_offer_column(isud_solver *solver, double cost, const uint32_t *tasks,
                             uint32_t count, const isud_uses *uses) {
    const Seat *seat = own_seat(&solver->pricer);
    if (!seat) return ISUD_BAD_ARGUMENT;
    isud_problem *offered = seat->offered;
    static const isud_uses none;
    if (!uses) uses = &none;
    for (uint32_t i = 0; i < count; i++)
        if (tasks[i] >= offered->matrix.tasks) return ISUD_BAD_ARGUMENT;
    for (uint32_t i = 0; i < uses->count; i++)
        if (uses->limits[i] >= offered->uses.tasks) return ISUD_BAD_ARGUMENT;
    if (!count && !offered->has_rules) return ISUD_EMPTY_COLUMN;
    return isud_add_column_with_uses(offered, cost, tasks, count, uses);
}

isud_error isud_note_column(isud_solver *solver, const uint32_t *note, uint32_t count) {
    const Seat *seat = own_seat(&solver->pricer);
    if (!seat || !solver->pricer.is_generator || !seat->offered->matrix.columns)
        return ISUD_BAD_ARGUMENT;
    return problem_add_note(seat->offered, (List){note, count});
}

const uint32_t *isud_column_note(const isud_solver *solver, uint32_t column, uint32_t *count) {
    List note = column_note(solver->run.problem, column);
    *count = note.count;
    return note.at;
}

void isud_add_work(isud_solver *solver, uint64_t work) {
    Seat *seat = own_seat(&solver->pricer);
    if (seat) seat->work += work;
}

bool isud_is_stopping(isud_solver *solver) { return run_stopping(&solver->run); }

#include "job/run/run.h"

#include "job/kind.h"
#include "job/run/infeasible.h"
#include "job/run/prices.h"
#include "job/run/statistics.h"
#include "util/json_writer.h"
#include "util/monitor.h"

#include <math.h>
#include <stdlib.h>

/* Seconds between bound events, and between readings of the statistics. */
#define PACE 0.25
/* Two sums of one plan's costs differ by less than this share. */
#define ROUNDING 1e-12

struct JobRun {
    Job *job;
    Problem *problem;
    ColumnSource source;
    Formulation formulation;
    Translation translations[ISUD_MAX_THREADS]; /* by the solver's thread */
    isud_solver *solver;
    Diagnosis diagnosis;
    ProgressSink *sink;
    void *context;
    bool resumed;
    double origin; /* the clock's reading when job->spent would have been 0 */

    Monitor monitor;    /* guards the job, changes to the problem, and everything below */
    Fault source_fault; /* the first */
    Buffer body;
    Solution best, found;
    bool has_best;
    bool out_of_memory;
    double statistics_due;
    double bound_due; /* a bound that comes before this time is held back */
    bool bound_held;
    bool over;
    /* The pacer sends a held bound when it is due, as the solver may not call again for long. */
    bool has_pacer;
    pthread_t pacer;
};

static void note_time(JobRun *run) {
    run->job->spent = round(1e6 * (clock_now() - run->origin)) / 1e6;
}

static void read_statistics(JobRun *run) {
    Buffer *statistics = &run->job->statistics;
    buffer_clear(statistics);
    statistics_write(statistics, run->solver);
    if (statistics->failed) buffer_clear(statistics);
    run->statistics_due = run->job->spent + PACE;
}

static bool report(JobRun *run, EventKind kind, const char *source) {
    Progress progress = {kind, buffer_slice(&run->body), source, source ? &run->best : NULL};
    if (run->out_of_memory || run->body.failed || !run->sink(run->context, &progress)) {
        run->out_of_memory = true;
        isud_stop(run->solver);
    }
    buffer_clear(&run->body);
    return !run->out_of_memory;
}

static void report_bound(JobRun *run) {
    const Job *job = run->job;
    buffer_add_char(&run->body, '{');
    write_number_member(&run->body, "bound", job->bound);
    write_number_member(&run->body, "objective", job->objective);
    write_number_member(&run->body, "gap", job_gap(job));
    write_number_member(&run->body, "elapsed", job->spent);
    buffer_add_char(&run->body, '}');
    report(run, EVENT_BOUND, NULL);
    run->bound_held = false;
    run->bound_due = job->spent + PACE;
}

static void *pace_bounds(void *context) {
    JobRun *run = context;
    monitor_enter(&run->monitor);
    while (!run->over) {
        note_time(run);
        if (!run->bound_held) {
            monitor_wait(&run->monitor);
        } else if (run->job->spent >= run->bound_due) {
            report_bound(run);
        } else {
            monitor_wait_until(&run->monitor, run->origin + run->bound_due);
        }
    }
    monitor_leave(&run->monitor);
    return NULL;
}

static void enter_callback(JobRun *run) {
    monitor_enter(&run->monitor);
    note_time(run);
    if (run->job->spent >= run->statistics_due) read_statistics(run);
}

static void on_bound(void *context, double bound, double elapsed) {
    (void)elapsed;
    JobRun *run = context;
    enter_callback(run);
    bound += run->formulation.offset;
    /* With prices, the solver's sum and the job's may differ in the last bit. */
    if (isfinite(bound)) bound = fmin(bound, run->job->objective);
    if (isfinite(bound) && bound > run->job->bound) {
        run->job->bound = bound;
        if (run->job->spent >= run->bound_due) {
            report_bound(run);
        } else if (!run->bound_held) {
            run->bound_held = true;
            /* Without a pacer, the bound goes out with a later one or at the end. */
            if (!run->has_pacer)
                run->has_pacer = pthread_create(&run->pacer, NULL, pace_bounds, run) == 0;
            monitor_wake(&run->monitor);
        }
    }
    monitor_leave(&run->monitor);
}

/* A resumed job has reported its start, unless settling has now made that cheaper. */
static bool is_news(const JobRun *run, const char *source) {
    double previous = run->job->objective;
    if (run->resumed && strcmp(source, "initial") == 0)
        previous -= ROUNDING * fmax(1, fabs(previous));
    return run->found.objective < previous;
}

static void report_solution(JobRun *run, const char *source) {
    Job *job = run->job;
    double previous = job->objective;
    job->objective = run->best.objective;
    /* An earlier bound may have been rounded up as the offset was added. */
    job->bound = fmin(job->bound, job->objective);
    job->solution_count++;
    job_set_size(job, run->problem);
    solution_write(&run->body, run->problem, &run->best, job->solution_count, source, job->spent);
    if (!report(run, EVENT_SOLUTION, source)) {
        job->objective = previous;
        job->solution_count--;
    } else if (problem_generates_columns(run->problem)) {
        problem_ops(run->problem)->announce(run->problem, &run->best.columns);
    }
}

/* What is better for the solver may be no better than an earlier plan as that was settled. */
static void on_solution(void *context, const isud_solution *solution) {
    JobRun *run = context;
    enter_callback(run);
    /* A lack of memory may have left the problem with half a column. */
    if (run->out_of_memory ||
        !formulation_interpret(&run->formulation, run->solver, solution, &run->found)) {
        run->has_best = false;
        run->out_of_memory = true;
        isud_stop(run->solver);
    } else {
        bool is_better = is_news(run, solution->source);
        if (is_better || !run->has_best) {
            Solution former = run->best;
            run->best = run->found;
            run->found = former;
            run->has_best = true;
        }
        if (is_better) report_solution(run, solution->source);
    }
    monitor_leave(&run->monitor);
}

static isud_answer on_prices(void *context, isud_solver *solver, const isud_prices *prices) {
    JobRun *run = context;
    Fault fault = {0};
    isud_prices own = prices ? *prices : (isud_prices){0};
    isud_answer answer = ISUD_WAITING;
    if (prices && !formulation_prices(&run->formulation, &run->translations[own.thread], &own))
        fail_no_memory(&fault);
    else
        answer = run->source.ask(run->source.context, run, prices ? &own : NULL, &fault);
    if (!fault.code) return answer;
    monitor_enter(&run->monitor);
    if (!run->source_fault.code) run->source_fault = fault;
    monitor_leave(&run->monitor);
    isud_stop(solver);
    return ISUD_WAITING;
}

static bool offer(JobRun *run, unsigned thread, ModelColumn column, bool *fits, Fault *fault) {
    if (!formulation_translate(&run->formulation, &run->translations[thread], &column, fits))
        return fail_no_memory(fault);
    if (!*fits) return true;
    isud_error error =
        isud_offer_column(run->solver, column.cost, column.rows, column.count, &column.uses);
    if (error == ISUD_BAD_COST)
        return fail(fault, FAULT_INVALID_VALUE,
                    "a generated column costs more than 1e12; lower the prices");
    return !error || fail_in_solver(error, fault);
}

bool job_run_add_column(void *context, Slice id, const StoredColumn *column, Fault *fault) {
    JobRun *run = context;
    Problem *problem = run->problem;
    uint32_t number = isud_column_count(problem->model);
    monitor_enter(&run->monitor);
    bool ok = problem_add_named_column(problem, id, column, fault);
    job_set_size(run->job, problem);
    ModelColumn own = {column->cost, column->tasks.items, column->tasks.count, column->uses};
    bool fits = false;
    ok = ok && offer(run, 0, own, &fits, fault) &&
         (!fits || indices_add(&run->formulation.gained, number) || fail_no_memory(fault));
    monitor_leave(&run->monitor);
    return ok;
}

bool job_run_offer_column(JobRun *run, const isud_prices *prices, ModelColumn column, Note note,
                          Fault *fault) {
    bool fits;
    return offer(run, prices->thread, column, &fits, fault) &&
           (!fits || !isud_note_column(run->solver, note.at, note.count) || fail_no_memory(fault));
}

void job_run_add_work(JobRun *run, uint64_t work) { isud_add_work(run->solver, work); }

bool job_run_is_stopping(JobRun *run) { return isud_is_stopping(run->solver); }

static isud_error set_generator(JobRun *run) {
    const Indices *items = &run->formulation.remainder.items;
    /* A generated column holds a task or a crew, so there is none to ask for if no row is left. */
    if (!items->count) return ISUD_OK;
    double *guesses = malloc(items->count * sizeof *guesses);
    if (!guesses) return ISUD_NO_MEMORY;
    for (uint32_t row = 0; row < items->count; row++)
        guesses[row] = fmin(run->source.guesses[items->items[row]], ISUD_MAX_COST);
    isud_error error = isud_set_generator(run->solver, on_prices, run, guesses);
    free(guesses);
    return error;
}

static isud_error configure(JobRun *run, const Solution *best, unsigned most_threads) {
    const Options *options = &run->job->options;
    isud_solver *solver = run->solver;
    isud_set_seed(solver, options->seed);
    isud_set_callbacks(solver, on_solution, on_bound, run);
    unsigned threads = options->threads < most_threads ? options->threads : most_threads;
    isud_error error = isud_set_method(solver, options->method);
    if (!error) error = isud_set_time_limit(solver, fmax(0, options->time_limit - run->job->spent));
    if (!error) error = isud_set_gap(solver, options->gap);
    if (!error) error = isud_set_offset(solver, run->formulation.offset);
    if (!error) error = isud_set_threads(solver, threads);
    if (!error) error = formulation_start(&run->formulation, best, solver);
    if (error || !run->source.ask) return error;
    return run->source.keep ? set_generator(run) : isud_set_pricer(solver, on_prices, run);
}

static isud_error use_generator(JobRun *run) {
    bool ok = problem_ops(run->problem)->open_source(run->problem, run->resumed, &run->source);
    run->formulation.keep = run->source.keep;
    run->formulation.keeper = run->source.context;
    return ok ? ISUD_OK : ISUD_NO_MEMORY;
}

JobRun *job_run_new(Job *job, Problem *problem, const Solution *best, const ColumnSource *source,
                    unsigned most_threads, Fault *fault) {
    JobRun *run = malloc(sizeof *run);
    if (!run) {
        fail_no_memory(fault);
        return NULL;
    }
    *run = (JobRun){
        .job = job, .problem = problem, .resumed = best != NULL, .monitor = MONITOR_INITIALIZER};
    if (source) run->source = *source;
    job_set_size(job, problem);
    isud_error error = formulation_init(&run->formulation, problem, GOAL_COST);
    if (!error && problem_generates_columns(problem)) error = use_generator(run);
    if (!error) {
        run->solver = isud_solver_new(run->formulation.model);
        error = run->solver ? configure(run, best, most_threads) : ISUD_NO_MEMORY;
    }
    if (!error) return run;
    fail_in_solver(error, fault);
    job_run_free(run);
    return NULL;
}

void job_run_free(JobRun *run) {
    if (!run) return;
    if (run->solver) isud_solver_free(run->solver);
    if (problem_generates_columns(run->problem))
        problem_ops(run->problem)->close_source(run->source.context);
    diagnosis_free(&run->diagnosis);
    formulation_free(&run->formulation);
    for (size_t k = 0; k < COUNT_OF(run->translations); k++)
        translation_free(&run->translations[k]);
    solution_free(&run->best);
    solution_free(&run->found);
    buffer_free(&run->body);
    free(run);
}

void job_run_limit_threads(JobRun *run, unsigned threads) {
    isud_limit_threads(run->solver, threads);
}

void job_run_stop(JobRun *run) {
    isud_stop(run->solver);
    diagnosis_stop(&run->diagnosis);
}

const Solution *job_run_best(const JobRun *run) { return run->has_best ? &run->best : NULL; }

static void stop_pacer(JobRun *run) {
    if (!run->has_pacer) return;
    monitor_enter(&run->monitor);
    run->over = true;
    monitor_wake(&run->monitor);
    monitor_leave(&run->monitor);
    pthread_join(run->pacer, NULL);
}

bool job_run_solve(JobRun *run, ProgressSink *sink, void *context, Fault *fault) {
    static const char *const outcome_names[] = {[ISUD_OPTIMAL] = "optimal",
                                                [ISUD_INFEASIBLE] = "infeasible",
                                                [ISUD_GAP_LIMIT] = "gap_limit",
                                                [ISUD_TIME_LIMIT] = "time_limit",
                                                [ISUD_STOPPED] = NULL};
    Job *job = run->job;
    run->sink = sink;
    run->context = context;
    run->origin = clock_now() - job->spent;
    isud_outcome outcome = ISUD_STOPPED;
    isud_error error = isud_solve(run->solver, &outcome);
    stop_pacer(run);
    note_time(run);
    read_statistics(run);
    double bound = outcome == ISUD_OPTIMAL
                       ? job->objective
                       : fmin(isud_bound(run->solver) + run->formulation.offset, job->objective);
    if (!error && isfinite(bound) && bound > job->bound) {
        job->bound = bound;
        run->bound_held = true;
    }
    if (run->bound_held) report_bound(run);
    if (run->source_fault.code) {
        *fault = run->source_fault;
        return false;
    }
    if (run->out_of_memory) error = ISUD_NO_MEMORY;
    if (error) return fail_in_solver(error, fault);
    job->outcome = outcome_names[outcome];
    if (outcome != ISUD_INFEASIBLE) return true;
    job->bound = INFINITY;
    return diagnose(&run->diagnosis, job, &run->formulation, fault);
}

bool job_run_write_duals(JobRun *run, double seconds, Buffer *out, Fault *fault) {
    isud_prices prices = {0};
    isud_error error = isud_solve_duals(run->solver, seconds, &prices.duals);
    if (error) return fail_in_solver(error, fault);
    if (prices.duals.value == INFINITY)
        return fail(fault, FAULT_LP_INFEASIBLE,
                    "there are no duals, since not even fractions of the columns can meet every "
                    "rule; set uncovered_cost, or give the limits prices");
    if (!formulation_prices(&run->formulation, run->translations, &prices))
        return fail_no_memory(fault);
    prices_write(out, run->problem, &prices, 0);
    return !out->failed || fail_no_memory(fault);
}

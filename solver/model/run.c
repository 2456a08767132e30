#include "solver/model/run.h"

#include "solver/base/simd.h"
#include "solver/base/sort.h"

#include <math.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

bool run_make_room(Run *run, uint32_t most_columns) {
    run->most_columns = most_columns;
    size_t needed = longest_plan(run) + 1;
    uint32_t *plan = array_reserve(run->plan, &run->plan_capacity, needed, sizeof *plan);
    if (plan) run->best.columns = run->plan = plan;
    uint32_t *offer = array_reserve(run->offer, &run->offer_capacity, needed, sizeof *offer);
    if (offer) run->offer = offer;
    return plan && offer;
}

bool run_init(Run *run, const isud_problem *problem) {
    *run = (Run){.problem = problem,
                 .matrix = &problem->matrix,
                 .time_limit = INFINITY,
                 .threads = 1,
                 .thread_limit = ISUD_MAX_THREADS,
                 .bound = -INFINITY,
                 .lock = PTHREAD_MUTEX_INITIALIZER};
    run->sums = malloc((problem_rows(problem) + (size_t)1) * sizeof *run->sums);
    if (run->sums && run_make_room(run, problem->matrix.columns)) return true;
    run_release(run);
    return false;
}

void run_release(Run *run) {
    pthread_mutex_destroy(&run->lock);
    free(run->plan);
    free(run->offer);
    free(run->sums);
}

void run_begin(Run *run) {
    run->began = run_elapsed(run);
    run_measure_costs(run);
}

double run_elapsed(const Run *run) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec - run->began;
}

bool run_stopping(Run *run) {
    if (!run->stopping &&
        (run->outer ? run_stopping(run->outer) : run_elapsed(run) >= run->time_limit))
        run->stopping = true;
    return run->stopping;
}

void run_fail(Run *run, isud_error error) {
    int none = ISUD_OK;
    atomic_compare_exchange_strong(&run->error, &none, (int)error);
    run->stopping = true;
}

bool meter_look(Meter *meter) {
    Run *run = meter->run;
    if (run_stopping(run)) return false;
    if (run->shared_batches) {
        run->helping++;
        Batches *batches = run->shared_batches;
        for (size_t k = 0; batches && (k = batches->next++) < batches->count;)
            batches->step(batches->context, k);
        run->helping--;
    }
    meter->next_look = meter->work + 100000;
    return true;
}

void meter_end_move(Meter *meter) {
    meter->run->moves[meter->call.kind].work += meter->work - meter->counted_work;
    meter->counted_work = meter->work;
    meter->call = (MoveCall){0};
}

void meter_begin_move(Meter *meter, MoveKind kind) {
    meter_end_move(meter);
    meter->call = count_call(meter->run->moves, kind);
}

bool run_batches(Batches *batches, bool shared, Meter *meter) {
    Run *run = meter->run;
    Batches *none = NULL;
    shared = shared && run->threads > 1 &&
             atomic_compare_exchange_strong(&run->shared_batches, &none, batches);
    bool going = true;
    for (size_t k = 0; going && (k = batches->next++) < batches->count;)
        going = meter_tick(meter, batches->step(batches->context, k));
    if (shared) run->shared_batches = NULL;
    while (shared && run->helping) sched_yield();
    return going;
}

/* Publishes `bound` if it is news, and stops the run if it and the incumbent are close enough. */
static void settle(Run *run, double bound) {
    double objective = run->solutions ? run->best.objective : INFINITY;
    if (bound > run->target) {
        run->proven = true;
        bound = objective;
        /* Where huge costs cancel, the objective can be rounded to under an earlier bound. */
        run->bound = smaller(run->bound, objective);
    }
    if (bound > run->bound) {
        run->bound = bound;
        if (run->on_bound && isfinite(bound)) run->on_bound(run->context, bound, run_elapsed(run));
    }
    if (run->solutions &&
        objective - run->bound <= run->gap * larger(fabs(objective + run->offset), 1e-9))
        run->gap_reached = true;
    if (run->proven || run->gap_reached) run->stopping = true;
}

static void set_target(Run *run, PlanValue value) {
    run->target = cost_step_below(&run->cost_step, value.objective, value.magnitude);
    run->needed_change = run->target - value.objective;
}

void run_measure_costs(Run *run) {
    pthread_mutex_lock(&run->lock);
    run->cost_step = (run->is_open ? cost_step_of_open : cost_step_measure)(run->problem);
    run->target = run->cost_step.ceiling;
    if (run->solutions)
        set_target(run, plan_measure(run->problem, (List){run->plan, run->best.count}, run->sums));
    pthread_mutex_unlock(&run->lock);
}

static void accept_offer(Run *run, uint32_t count, PlanValue value, Source source, MoveCall call) {
    double objective = value.objective;
    memcpy(run->plan, run->offer, count * sizeof *run->plan);
    double gain = run->solutions ? run->best.objective - objective : 0;
    run->statistics.gain[source] = run->statistics.gain[source] + gain;
    count_plan(run->moves, call, gain);
    run->best = (isud_solution){objective, run->plan, count, source_name(source), run_elapsed(run)};
    set_target(run, value);
    run->solutions++;
    if (run->on_solution) run->on_solution(run->context, &run->best);
    settle(run, run->bound);
}

static bool verify_offer(Run *run, List plan, PlanValue *value) {
    if (plan.count > longest_plan(run)) return false;
    if (plan.count) memcpy(run->offer, plan.at, plan.count * sizeof *plan.at);
    sort_indices(run->offer, plan.count);
    for (uint32_t k = 0; k < plan.count; k++)
        if (run->offer[k] >= run->matrix->columns || (k && run->offer[k] == run->offer[k - 1]))
            return false;
    *value = plan_measure(run->problem, (List){run->offer, plan.count}, run->sums);
    return !value->broken || run->problem->has_rules;
}

bool incumbent_offer(Run *run, List plan, Source source) {
    return incumbent_offer_by(run, plan, source, (MoveCall){0});
}

bool incumbent_offer_by(Run *run, List plan, Source source, MoveCall call) {
    pthread_mutex_lock(&run->lock);
    PlanValue value = {0};
    bool sound = verify_offer(run, plan, &value);
    if (!sound) run_fail(run, ISUD_INTERNAL_ERROR);
    bool cheaper = sound && !value.broken && value.objective <= run->target;
    if (cheaper) accept_offer(run, plan.count, value, source, call);
    pthread_mutex_unlock(&run->lock);
    return cheaper;
}

uint32_t incumbent_copy(Run *run, uint32_t *columns, unsigned *solutions) {
    pthread_mutex_lock(&run->lock);
    uint32_t count = run->best.count;
    memcpy(columns, run->plan, count * sizeof *columns);
    *solutions = run->solutions;
    pthread_mutex_unlock(&run->lock);
    return count;
}

void incumbent_raise_bound(Run *run, double bound) {
    if (!run->is_open)
        incumbent_raise_open_bound(run, bound);
    else if (bound > run->target || bound == INFINITY)
        run->pool_is_solved = true;
}

void incumbent_raise_open_bound(Run *run, double bound) {
    bound = cost_step_round_up(&run->cost_step, bound);
    if (!(bound > run->bound)) return;
    pthread_mutex_lock(&run->lock);
    /* A search that was cut short looks like one that found nothing, so none is believed now. */
    if (!run->stopping) settle(run, bound);
    pthread_mutex_unlock(&run->lock);
}

/* The loop that each of the engine's threads runs. */
#include "solver/engine/rota.h"
#include "solver/isud/reduced.h"
#include "solver/tuning.h"

#include <time.h>

static void advance_proof(Worker *worker) {
    double work = tuning.proof_shortest_turn + tuning.proof_turn_share * (double)worker->meter.work;
    worker->prover.cutoff.call = worker->meter.call;
    prover_advance(&worker->prover, worker->prices, worker->columns,
                   (uint64_t)smaller(work, tuning.proof_longest_turn));
}

static void enter_compatible_columns(Worker *worker) {
    if (!tuning.reduced_problem) return;
    if (worker->partition.fresh_count) meter_begin_move(&worker->meter, MOVE_REDUCED_PROBLEM);
    solve_reduced_problem(&worker->partition);
    meter_end_move(&worker->meter);
}

void catch_up(Worker *worker) {
    partition_follow_incumbent(&worker->partition);
    (worker->meter.run->is_open ? follow_guide : follow_duals)(worker);
    if (worker->prices && worker->partition.selection)
        worker->partition.selection->duals = worker->prices->duals;
}

static MoveKind kind_of(const Rota *rota, unsigned activity) {
    if (activity < MOVES) return rota->moves[activity].kind;
    return activity == DUALS ? MOVE_DUALS : MOVE_PROOF;
}

static void take_turn(Worker *worker, Rota *rota, unsigned activity) {
    Partition *partition = &worker->partition;
    uint64_t work = worker->meter.work;
    double gained = partition->gained, risen = 0;
    meter_begin_move(&worker->meter, kind_of(rota, activity));
    if (activity == DUALS && rota->asks)
        seek_bound(worker, rota_is_stalled(rota, worker));
    else if (activity == DUALS)
        risen = improve_duals(worker);
    else if (activity == PROOF)
        advance_proof(worker);
    else
        move_try(&rota->moves[activity], worker);
    meter_end_move(&worker->meter);
    double gain = partition->on_trial ? 0 : partition->gained - gained;
    if (gain > 0) worker->last_gain_at = (double)worker->meter.work;
    if (worker->is_member)
        rota_record(rota, worker, activity, worker->meter.work - work + 1, gain + risen);
}

/* False if there was nothing to do. */
static bool make_move(Worker *worker, Rota *rota, double most_work) {
    catch_up(worker);
    if (run_stopping(worker->meter.run)) return false;
    enter_compatible_columns(worker);
    if (worker->partition.selection) measure_gaps(worker);
    unsigned next = rota_next(rota, worker, most_work);
    if (next < ACTIVITIES) take_turn(worker, rota, next);
    return next < ACTIVITIES;
}

/* Only a dive that asks can use the late columns, so in time they are worth a new layout. */
static void renew_layout_if_due(Worker *worker) {
    const Run *run = worker->meter.run;
    if (run->is_open && !worker->number &&
        worker->engine->pricer->known > worker->pool->matrix->columns &&
        (run->pool_is_solved || (double)(worker->meter.work - worker->joined_at) >
                                    tuning.layout_life * (double)worker->joining))
        worker->engine->is_outdated = true;
}

bool make_idle_move(Worker *worker, double work) {
    MoveCall call = worker->meter.call;
    renew_layout_if_due(worker);
    bool has_moved = follow_layout(worker) && worker->meter.run->is_open &&
                     !is_pool_solved(worker) && make_move(worker, worker->idle_rota, work);
    meter_end_move(&worker->meter);
    worker->meter.call = call;
    return has_moved;
}

static bool is_plan_overdue(const Worker *worker) {
    const Pricer *pricer = worker->engine->pricer;
    double work = (double)worker->meter.work, patience = tuning.overdue_share * work;
    return worker->is_member && pricer->has_dived && !pricer->is_closed &&
           work - (double)worker->move_began > patience && work - worker->last_gain_at > patience;
}

void keep_plans_coming(Worker *worker) {
    while (is_plan_overdue(worker)) {
        uint64_t work = worker->meter.work;
        if ((double)worker->idle_work > tuning.idle_share * (double)(work - worker->move_began) ||
            !make_idle_move(worker, tuning.overdue_share * (double)work))
            return;
        worker->idle_work += worker->meter.work - work;
    }
}

static void nap(void) { nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL); }

static bool is_open(Worker *worker) { return follow_layout(worker) && worker->meter.run->is_open; }

static void run_open(Worker *worker) {
    Pricer *pricer = worker->engine->pricer;
    Rota rota;
    rota_init(worker->idle_rota, worker, false);
    if (!worker->number) guess_guide(worker);
    while (worker->number && is_opening(pricer) && is_open(worker)) nap();
    if (!is_open(worker)) return;
    rota_init(&rota, worker, worker->number < pricer->seat_count);
    while (is_open(worker)) {
        if (!make_move(worker, &rota, INFINITY)) nap();
        if (worker->is_member) renew_layout_if_due(worker);
    }
}

void run_worker(Worker *worker) {
    Rota rota;
    worker->idle_rota = &rota;
    if (worker->meter.run->is_open) run_open(worker);
    worker->idle_rota = NULL;
    if (!follow_layout(worker)) return;
    rota_init(&rota, worker, false);
    while (follow_layout(worker)) make_move(worker, &rota, INFINITY);
}

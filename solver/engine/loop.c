/* The loop of method `auto`, which each of its threads runs. */
#include "solver/engine/rota.h"
#include "solver/isud/reduced.h"
#include "solver/model/threads.h"
#include "solver/tuning.h"

static bool may_go_on(Worker *worker) {
    Run *run = worker->engine->run;
    if (worker->number < run->thread_limit) return !run_stopping(run);
    prover_pause(&worker->prover);
    return wait_for_turn(run, worker->number);
}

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

static MoveKind kind_of(const Rota *rota, unsigned activity) {
    if (activity < MOVES) return rota->moves[activity].kind;
    return activity == DUALS ? MOVE_DUALS : MOVE_PROOF;
}

static void take_turn(Worker *worker, Rota *rota, unsigned activity) {
    Partition *partition = &worker->partition;
    uint64_t work = worker->meter.work;
    double gained = partition->gained, risen = 0;
    meter_begin_move(&worker->meter, kind_of(rota, activity));
    if (activity == DUALS)
        risen = improve_duals(worker);
    else if (activity == PROOF)
        advance_proof(worker);
    else
        move_try(&rota->moves[activity], worker);
    meter_end_move(&worker->meter);
    double gain = partition->on_trial ? 0 : partition->gained - gained;
    if (gain > 0) worker->last_gain_at = (double)worker->meter.work;
    rota_record(rota, worker, activity, worker->meter.work - work + 1, gain + risen);
}

void run_worker(Worker *worker) {
    Partition *partition = &worker->partition;
    Rota rota;
    rota_init(&rota, worker);
    while (may_go_on(worker)) {
        follow_duals(worker);
        partition_follow_incumbent(partition);
        enter_compatible_columns(worker);
        if (partition->selection) measure_gaps(worker);
        unsigned next = rota_next(&rota, worker);
        if (next < ACTIVITIES) take_turn(worker, &rota, next);
    }
    partition->on_trial = false;
    partition_follow_incumbent(partition);
    partition_offer(partition);
}

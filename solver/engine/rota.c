#include "solver/engine/rota.h"

#include "solver/base/simd.h"
#include "solver/tuning.h"

#include <math.h>

void rota_init(Rota *rota, const Worker *worker, bool asks) {
    const Matrix *matrix = worker->pool->matrix;
    *rota = (Rota){asks, .gained_at_duals = -INFINITY};
    moves_init(rota->moves, worker, asks);
    double nonzeros = expected_nonzeros(worker);
    if (asks) rota->accounts[DUALS].turn = tuning.first_bound_work * (matrix->tasks + 10.0);
    for (unsigned k = 0; k < MOVES; k++) rota->accounts[k].turn = rota->moves[k].turn;
    /* Preparing the proof is one long turn, and its first LP grows fast with the tasks. */
    double first_lp = pow(smaller(matrix->tasks, 3000), 2);
    rota->first_proof_turn = rota->accounts[PROOF].turn =
        10 * (nonzeros * sqrt(1 + nonzeros / 1e6) + first_lp);
}

/* What the plan costs above the duals' bound. */
static double open_gap(const Worker *worker) {
    double gap = worker->meter.run->is_open ? 0 : -worker->prices->deficit;
    for (uint32_t k = 0; k < worker->partition.count; k++)
        gap += cluster_reduced_cost(worker, worker->partition.clusters[k]);
    const Run *run = worker->meter.run;
    if (!run->is_open || !run->solutions) return larger(gap, 0);
    /* The guide may be that of an LP which still lacks columns. */
    return isfinite(run->bound) ? run->target - run->bound
                                : larger(gap, tuning.unknown_gap * fabs(run->target));
}

bool rota_is_stalled(Rota *rota, const Worker *worker) {
    double gain = worker->partition.gained - rota->gained_at_duals;
    rota->gained_at_duals = worker->partition.gained;
    return is_pool_solved(worker) || gain <= tuning.stalled_share * open_gap(worker) ||
           worker->pool->matrix->tasks < tuning.small_open_tasks;
}

static double rate(const Account *account) { return account->gain / (account->work + 1e4); }

/* As a multiple of all the moves' weight. The proof yields while they are paying, and otherwise
 * gets more the nearer it is to its end. */
static double proof_weight(const Rota *rota, Worker *worker, double paying) {
    const Engine *engine = worker->engine;
    if (!(engine->layout.duals.settled || engine->run->is_open) ||
        !prover_is_ready(&worker->prover))
        return 0;
    double progress = proof_progress(&engine->layout.proof, engine->run);
    double doublings = (1 - progress) / larger(rota->pace, 1e-3);
    progress /= 1 + pow(doublings / tuning.proof_most_doublings, 4);
    double doubt =
        tuning.proof_first_weight / (1 + rota->proof_work / tuning.proof_patience +
                                     pow(rota->first_proof_turn / tuning.proof_long_start, 2));
    double weight =
        (tuning.proof_least_weight + doubt + tuning.proof_progress_weight * progress * progress) /
        (1 + tuning.proof_yield * paying);
    if (engine->run->is_open) return tuning.open_proof_share * weight;
    bool threaded = engine->run->threads > 1 && engine->run->thread_limit > 1;
    return threaded && worker->prover.prepares && !engine->layout.proof.branching
               ? tuning.proof_root_urgency * weight
               : weight;
}

/* As a multiple of all the moves' weight. */
static double duals_weight(const Rota *rota, const Worker *worker, double gap, double paying) {
    const Run *run = worker->meter.run;
    if (worker->number || (run->is_open && !rota->asks)) return 0;
    if (is_pool_solved(worker)) return 100;
    if (run->is_open && (worker->engine->pricer->is_generator || !is_wide(worker)) &&
        !worker->engine->pricer->proofs_sought)
        return tuning.first_bound_weight;
    if (run->is_open) return tuning.bound_weight / (1 + tuning.proof_yield * paying);
    if (!worker->engine->layout.duals.settled)
        return is_wide(worker) ? tuning.wide_duals_weight : tuning.duals_weight;
    double rising = rota->accounts[DUALS].gain / gap / tuning.duals_paying_share;
    return tuning.settled_duals_weight + tuning.rising_duals_weight * smaller(1, rising);
}

static void weigh(Rota *rota, Worker *worker) {
    double best_rate = 1e-300, recent = 0, total = 0, bonuses = 0, *weights = rota->weights;
    for (unsigned k = 0; k < MOVES; k++) {
        best_rate = larger(best_rate, rate(&rota->accounts[k]));
        recent += rota->accounts[k].gain;
    }
    /* The share of the gap that the moves have closed lately. */
    double gap = open_gap(worker) + 1e-300, paying = recent / (recent + gap);
    double favour = tuning.favour * smaller(1, paying / tuning.full_favour_share);
    bool too_early = !worker->meter.run->is_open && worker->meter.run->solutions &&
                     !worker->engine->layout.duals.settled &&
                     (double)matrix_nonzeros(worker->pool->matrix) > tuning.slow_duals_nonzeros;
    for (unsigned k = 0; k < MOVES; k++) {
        double bonus = too_early ? 0 : rota->moves[k].bonus;
        bonuses += bonus;
        total += weights[k] =
            rota->moves[k].weight + bonus + favour * (rate(&rota->accounts[k]) / best_rate);
    }
    /* With every move switched off, the duals and the proof still share the work. */
    if (total == 0) total = 1;
    for (unsigned k = 0; is_pool_solved(worker) && k < MOVES; k++) weights[k] = 0;
    weights[DUALS] =
        (rota->asks ? total - bonuses : total) * duals_weight(rota, worker, gap, paying);
    weights[PROOF] = (total - bonuses) * proof_weight(rota, worker, paying);
    for (unsigned k = 0; worker->partition.on_trial && k < ACTIVITIES; k++)
        if (rota->accounts[k].turn > tuning.trial_turn * (double)worker->partition.trial_work ||
            k >= MOVES)
            weights[k] *= tuning.trial_weight;
    worker->meter.work += 100 + 2 * (uint64_t)worker->partition.count;
}

unsigned rota_next(Rota *rota, Worker *worker, double most_work) {
    weigh(rota, worker);
    for (unsigned k = 0; k < ACTIVITIES; k++)
        if (rota->accounts[k].turn > most_work) rota->weights[k] = 0;
    unsigned next = ACTIVITIES;
    double wait = INFINITY;
    for (unsigned k = 0; k < ACTIVITIES; k++) {
        const Account *account = &rota->accounts[k];
        double weight = rota->weights[k];
        if (weight > 0 && (account->spent + account->turn) / weight < wait) {
            wait = (account->spent + account->turn) / weight;
            next = k;
        }
    }
    for (unsigned k = 0; next < ACTIVITIES && k < ACTIVITIES; k++)
        rota->accounts[k].spent -= larger(wait, 0) * rota->weights[k];
    return next;
}

static void record_proof(Rota *rota, const Worker *worker, uint64_t work) {
    rota->proof_work += (double)work;
    if (rota->proof_work < 2 * rota->doubled_work && rota->doubled_progress > 0) return;
    double progress = proof_progress(&worker->engine->layout.proof, worker->engine->run);
    rota->pace = progress - rota->doubled_progress;
    rota->doubled_work = rota->proof_work;
    rota->doubled_progress = progress;
}

void rota_record(Rota *rota, const Worker *worker, unsigned activity, uint64_t work, double gain) {
    double fading = exp(-(double)work / (tuning.gain_memory * (double)worker->meter.work));
    for (unsigned k = 0; k < ACTIVITIES; k++) {
        rota->accounts[k].gain *= fading;
        rota->accounts[k].work *= fading;
    }
    Account *account = &rota->accounts[activity];
    /* The first plans gain so much that they would set the shares for long. */
    if (rota->asks && gain > tuning.windfall * fabs(worker->meter.run->target)) gain = 0;
    if (activity == DUALS && rota->asks && worker->engine->pricer->bounds_sought == 1)
        moves_follow_bound(rota->moves);
    if (activity == PROOF) record_proof(rota, worker, work);
    account->gain += gain;
    account->work += (double)work;
    account->spent += (double)work;
    account->turn =
        activity < MOVES ? rota->moves[activity].turn : (account->turn + (double)work) / 2;
}

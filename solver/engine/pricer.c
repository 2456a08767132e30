/* Rounds: asking the pricer, and waiting for it. */
#include "solver/base/simd.h"
#include "solver/engine/engine.h"
#include "solver/tuning.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

bool pricer_init(Pricer *pricer, const isud_problem *problem, const double *guesses) {
    size_t size = problem->matrix.tasks * sizeof *guesses;
    pricer->guesses = guesses ? malloc(size + 1) : NULL;
    if (pricer->guesses) memcpy(pricer->guesses, guesses, size);
    pricer->lasting = problem->matrix.columns;
    bool ok = (pricer->pool = problem_copy_rules(problem)) && !guesses == !pricer->guesses;
    for (uint32_t column = 0; ok && column < problem->matrix.columns; column++)
        ok = !problem_copy_column(pricer->pool, problem, column);
    return ok;
}

void pricer_free(Pricer *pricer) {
    for (unsigned k = 0; k < pricer->seat_count; k++) isud_problem_free(pricer->seats[k].offered);
    isud_problem_free(pricer->pool);
    free(pricer->seats);
    free(pricer->guesses);
    free(pricer->twins);
    *pricer = (Pricer){0};
}

bool pricer_begin(Pricer *pricer, const Run *run) {
    unsigned count = pricer->is_generator ? run->threads : 1;
    if (!(pricer->seats = calloc(count, sizeof *pricer->seats))) return false;
    for (; pricer->seat_count < count; pricer->seat_count++)
        if (!(pricer->seats[pricer->seat_count].offered = problem_copy_rules(pricer->pool)))
            return false;
    return true;
}

void pricer_seat(Pricer *pricer, unsigned number) {
    if (number < pricer->seat_count) pricer->seats[number].thread = pthread_self();
}

Seat *own_seat(const Pricer *pricer) {
    for (unsigned k = 1; k < pricer->seat_count; k++)
        if (pthread_equal(pricer->seats[k].thread, pthread_self())) return &pricer->seats[k];
    return pricer->seats;
}

static bool may_ask(Worker *worker) {
    return follow_layout(worker) && !worker->engine->pricer->is_closed;
}

/* Returns the number of new columns. */
static uint32_t poll_pricer(Worker *worker, const isud_prices *prices, isud_answer *answer) {
    Engine *engine = worker->engine;
    Pricer *pricer = engine->pricer;
    Seat *seat = &pricer->seats[worker->number];
    *answer = pricer->call(pricer->context, pricer->solver, prices);
    /* At once, so that none of its last columns is dropped. */
    if (*answer == ISUD_LAST) engine->is_outdated = pricer->is_closed = true;
    seat->offers = seat->offered->matrix.columns;
    worker->meter.work += seat->work + tuning.work_per_offer * (uint64_t)seat->offers;
    if (seat->offers) take_offers(pricer, seat, &engine->layout.pool, engine->run);
    if (seat->taken < seat->offers) {
        engine->is_outdated = true;
        if (!follow_layout(worker)) return 0;
    }
    uint32_t fresh = seat->fresh;
    problem_drop_columns(seat->offered);
    seat->work = seat->offers = seat->taken = seat->fresh = 0;
    statistics_add_own(&engine->run->statistics, MEASURE_COLUMNS, fresh);
    if (prices && prices->round == 1) pricer->lasting = pricer->known;
    return fresh;
}

/* A move cannot be called off when the answer comes, so only a long wait is filled with long ones.
 */
static void pass_time(Worker *worker, double since) {
    double waited = run_elapsed(worker->meter.run) - since;
    if (make_idle_move(worker, 1e9 * tuning.idle_move_share * waited)) return;
    double seconds = larger(tuning.shortest_poll, smaller(waited / 16, tuning.longest_poll));
    nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * seconds)}, NULL);
}

uint32_t ask_pricer(Worker *worker, isud_prices *prices, isud_answer *answer) {
    Pricer *pricer = worker->engine->pricer;
    Run *run = worker->meter.run;
    *answer = ISUD_WAITING;
    if (!may_ask(worker)) return 0;
    unsigned limit = run->thread_limit;
    prices->round = ++pricer->round;
    prices->threads = !is_opening(pricer) ? 1 : run->threads < limit ? run->threads : limit;
    prices->thread = worker->number;
    statistics_add_own(&run->statistics, MEASURE_ROUNDS, 1);
    double since = run_elapsed(run);
    uint32_t fresh = poll_pricer(worker, prices, answer);
    while (*answer == ISUD_WAITING && may_ask(worker)) {
        pricer->is_slow = true;
        pass_time(worker, since);
        if (may_ask(worker)) fresh += poll_pricer(worker, prices, answer);
    }
    return fresh;
}

void await_columns(Worker *worker) {
    isud_answer answer;
    double since = run_elapsed(worker->meter.run);
    while (may_ask(worker) && is_pool_solved(worker) && !poll_pricer(worker, NULL, &answer) &&
           may_ask(worker))
        pass_time(worker, since);
}

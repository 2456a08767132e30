/* Sets up the engine, and runs its loop on each thread. */
#include "solver/engine/engine.h"

#include "solver/methods.h"
#include "solver/model/threads.h"

#include <stdlib.h>

static void work(void *context, unsigned number) {
    Engine *engine = context;
    Worker *worker = &engine->workers[number];
    if (engine->pricer) pricer_seat(engine->pricer, number);
    if (join_layout(worker)) run_worker(worker);
    leave_layout(worker);
    meter_end_move(&worker->meter);
}

void run_engine(Run *run, Pricer *pricer) {
    Engine engine = {run, pricer, .lock = PTHREAD_MUTEX_INITIALIZER,
                     .has_changed = PTHREAD_COND_INITIALIZER, .is_outdated = true};
    engine.workers = TAKE(&engine.arena, Worker, run->threads);
    engine.claimed = TAKE(&engine.arena, atomic_bool, run->matrix->tasks);
    engine.guide = pricer ? TAKE(&engine.arena, double, problem_rows(run->problem)) : NULL;
    for (unsigned number = 0; engine.workers && number < run->threads; number++)
        engine.workers[number] =
            (Worker){&engine, &engine.layout.pool, number, .meter.run = run,
                     .random.state = hash_mix(run->seed) + ((uint64_t)number << 48)};
    if (engine.arena.failed || (pricer && !pricer_begin(pricer, run)))
        run_fail(run, ISUD_NO_MEMORY);
    else
        run_threads(run, work, &engine);
    layout_free(&engine.layout);
    if (pricer && !take_last_offers(pricer, run)) run_fail(run, ISUD_NO_MEMORY);
    free(engine.start);
    free(engine.next_start);
    arena_free(&engine.arena);
}

static void solve_closed(Run *run) { run_engine(run, NULL); }

const Method auto_method = {
    "auto",
    solve_closed,
    {.counters = BIT(COUNTERS) - 1,
     .sources = BIT(SOURCE_RP) | BIT(SOURCE_CP) | BIT(SOURCE_ZOOM) | BIT(SOURCE_DIRECTION) |
                BIT(SOURCE_DIVE) | BIT(SOURCE_TREE)},
};

/* Sets up method `auto` and runs its loop on each thread. */
#include "solver/engine/engine.h"
#include "solver/methods.h"
#include "solver/model/threads.h"

static bool worker_init(Worker *worker, Engine *engine, unsigned number) {
    Run *run = engine->run;
    size_t tasks = run->matrix->tasks, rows = problem_rows(run->problem);
    size_t columns = run->matrix->columns + 3 * rows + 4, clusters = longest_plan(run);
    Arena *arena = &worker->arena;
    worker->engine = engine;
    worker->pool = &engine->pool;
    worker->number = number;
    worker->meter.run = run;
    worker->random.state = hash_mix(run->seed) + ((uint64_t)number << 48);
    worker->group.clusters = TAKE(arena, uint32_t, clusters);
    worker->group.has = TAKE(arena, bool, clusters);
    worker->covered = TAKE(arena, bool, tasks);
    worker->group.holds = TAKE(arena, bool, tasks);
    worker->group.votes = TAKE(arena, double, clusters);
    worker->group.tasks = TAKE(arena, uint32_t, tasks);
    worker->columns = TAKE_RAW(arena, uint32_t, columns);
    worker->plan = TAKE(arena, uint32_t, most_tasks_with_cuts(tasks) + clusters - tasks);
    worker->ranked = TAKE_RAW(arena, Ranked, columns);
    if (engine->pool.rules) {
        worker->cluster_gap = TAKE_RAW(arena, double, clusters);
        worker->row_gap = TAKE_RAW(arena, double, rows);
        worker->settled = TAKE_RAW(arena, double, rows);
        worker->row_values = TAKE_RAW(arena, double, rows);
        worker->listed = TAKE(arena, bool, run->matrix->columns);
    }
    worker->prover = (Prover){.proof = &engine->proof, .number = number, .meter = &worker->meter};
    worker->prover.cutoff = (Cutoff){.run = run, .source = SOURCE_TREE, .columns = worker->plan};
    return meter_allocated(&worker->meter, arena) &&
           partition_init(&worker->partition, &engine->pool, &worker->meter);
}

static void worker_free(Worker *worker) {
    if (worker->meter.run) meter_end_move(&worker->meter);
    prover_free(&worker->prover);
    prices_release(worker->prices);
    partition_free(&worker->partition);
    arena_free(&worker->arena);
}

typedef struct {
    Engine *engine;
    Worker *first;
} ThreadStart;

static void work(void *context, unsigned number) {
    const ThreadStart *start = context;
    Worker worker = {0};
    if (number == 0)
        run_worker(start->first);
    else if (worker_init(&worker, start->engine, number))
        run_worker(&worker);
    worker_free(&worker);
}

static void solve_auto(Run *run) {
    Engine engine = {.run = run, .duals.lock = PTHREAD_MUTEX_INITIALIZER};
    engine.proof.pool = &engine.pool;
    Worker first = {.meter.run = run};
    if (pool_build(&engine.pool, &first.meter) && worker_init(&first, &engine, 0) &&
        (!pool_is_exact(&engine.pool) ||
         sample_index_build(&engine.samples, &engine.pool, &engine.arena, &first.meter)) &&
        duals_init(&engine, &first.meter))
        run_threads(run, work, &(ThreadStart){&engine, &first});
    worker_free(&first);
    proof_free(&engine.proof);
    prices_release(engine.duals.published);
    lagrangian_free(&engine.duals.lagrangian);
    core_free(&engine.duals.core);
    pool_free(&engine.pool);
    arena_free(&engine.arena);
}

const Method auto_method = {
    "auto",
    solve_auto,
    {.counters = BIT(COUNTERS) - 1,
     .sources = BIT(SOURCE_RP) | BIT(SOURCE_CP) | BIT(SOURCE_ZOOM) | BIT(SOURCE_DIRECTION) |
                BIT(SOURCE_DIVE) | BIT(SOURCE_TREE)},
};

/* Laying out the pool, and the threads' parts of that.
 *
 * A thread that is a member may read the layout at any time. So when a new one is due, all members
 * leave at their next chance, and the last of them makes it. */
#include "solver/engine/window.h"
#include "solver/model/threads.h"

#include <stdlib.h>
#include <string.h>

void layout_free(Layout *layout) {
    proof_free(&layout->proof);
    prices_release(layout->duals.published);
    lagrangian_free(&layout->duals.lagrangian);
    core_free(&layout->duals.core);
    pool_free(&layout->pool);
    arena_free(&layout->arena);
    *layout = (Layout){0};
}

/* ---- Between two layouts ---- */

static void keep_columns(uint32_t *columns, uint32_t count, uint32_t *number) {
    for (uint32_t k = 0; k < count; k++) number[columns[k]] = 0;
}

static void renumber_columns(uint32_t *columns, uint32_t count, uint32_t *number) {
    for (uint32_t k = 0; k < count; k++) columns[k] = number[columns[k]];
}

/* Those that something refers to from one layout to the next. */
static void visit_held_columns(Engine *engine, void (*visit)(uint32_t *, uint32_t, uint32_t *),
                               uint32_t *number) {
    Run *run = engine->run;
    visit(run->plan, run->best.count, number);
    visit(engine->start, run->initial.count, number);
    for (const Worker *worker = engine->workers; worker < engine->workers + run->threads;
         worker++) {
        if (!worker->window) continue;
        visit(worker->window->used, worker->window->used_count, number);
        visit(worker->window->fixed, worker->window->fixed_count, number);
        visit(worker->window->loose, worker->window->loose_count, number);
    }
}

static bool thin_out_pool(Engine *engine, Meter *meter) {
    size_t size = engine->run->matrix->columns * sizeof(uint32_t);
    uint32_t *number = malloc(size);
    if (!number) return meter_had_memory(meter, false);
    visit_held_columns(engine, keep_columns, memset(number, 0xFF, size));
    meter->work += 15 * (uint64_t)size;
    bool going = drop_columns(engine->pricer, engine->run, engine->guide, number);
    if (going) visit_held_columns(engine, renumber_columns, number);
    free(number);
    return going;
}

/* For the next layout. The columns must be ones that may stand together. */
static bool set_start(Engine *engine, List columns, Meter *meter) {
    uint32_t *start = malloc((columns.count + (size_t)1) * sizeof *start), count = 0;
    if (!start) return meter_had_memory(meter, false);
    for (uint32_t k = 0; k < columns.count; k++)
        if (columns.at[k] < engine->run->most_columns) start[count++] = columns.at[k];
    free(engine->next_start);
    engine->next_start = start;
    engine->next_count = count;
    return true;
}

static bool take_start(Engine *engine, Meter *meter) {
    Run *run = engine->run;
    if ((run->solutions || !engine->next_start) &&
        !set_start(engine, run->solutions ? (List){run->plan, run->best.count} : run->initial,
                   meter))
        return false;
    free(engine->start);
    run->initial = (List){engine->start = engine->next_start, engine->next_count};
    engine->next_start = NULL;
    return true;
}

static bool prepare_open_pool(Engine *engine, Meter *meter) {
    Run *run = engine->run;
    Pricer *pricer = engine->pricer;
    if (!take_start(engine, meter) || (pool_is_crowded(pricer) && !thin_out_pool(engine, meter)) ||
        !meter_had_memory(meter, make_room_for_offers(pricer, run)))
        return false;
    run->is_open = !pricer->is_closed;
    run->pool_is_solved = false;
    if (!run->is_open) run->most_columns = run->matrix->columns;
    run_measure_costs(run);
    return meter_tick(meter, 30 * (uint64_t)run->matrix->columns);
}

static bool lay_out(Engine *engine, Meter *meter) {
    Layout *layout = &engine->layout;
    layout_free(layout);
    layout->proof.pool = &layout->pool;
    layout->duals.lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    return (!engine->run->is_open || prepare_open_pool(engine, meter)) &&
           pool_build(&layout->pool, meter) &&
           (!pool_is_exact(&layout->pool) ||
            sample_index_build(&layout->samples, &layout->pool, &layout->arena, meter)) &&
           (engine->run->is_open || duals_init(engine, meter));
}

/* ---- Members ---- */

static bool furnish(Worker *worker) {
    Run *run = worker->meter.run;
    size_t tasks = run->matrix->tasks, rows = problem_rows(run->problem);
    size_t columns = run->most_columns + 3 * rows + 4, clusters = longest_plan(run);
    Arena *arena = &worker->arena;
    worker->group = (Group){TAKE(arena, uint32_t, clusters), .has = TAKE(arena, bool, clusters)};
    worker->group.holds = TAKE(arena, bool, tasks);
    worker->group.votes = TAKE(arena, double, clusters);
    worker->group.tasks = TAKE(arena, uint32_t, tasks);
    worker->covered = TAKE(arena, bool, tasks);
    worker->columns = TAKE_RAW(arena, uint32_t, columns);
    worker->plan = TAKE(arena, uint32_t, most_tasks_with_cuts(tasks) + clusters - tasks);
    worker->ranked = TAKE_RAW(arena, Ranked, columns);
    if (worker->pool->rules) {
        worker->cluster_gap = TAKE_RAW(arena, double, clusters);
        worker->row_gap = TAKE_RAW(arena, double, rows);
        worker->settled = TAKE_RAW(arena, double, rows);
        worker->row_values = TAKE_RAW(arena, double, rows);
        worker->listed = TAKE(arena, bool, run->most_columns);
    }
    worker->prover = (Prover){
        .proof = &worker->engine->layout.proof, .number = worker->number, .meter = &worker->meter};
    worker->prover.cutoff = (Cutoff){.run = run, .source = SOURCE_TREE, .columns = worker->plan};
    double gained = worker->partition.gained;
    bool going = meter_allocated(&worker->meter, arena) &&
                 partition_init(&worker->partition, worker->pool, &worker->meter);
    worker->partition.gained = gained;
    return going;
}

/* Under the engine's lock. A thread that has stopped is no member, so the wait always ends. */
static void await_layout(Worker *worker) {
    Engine *engine = worker->engine;
    while (engine->is_outdated && !engine->has_failed) {
        if ((engine->has_failed = run_stopping(engine->run))) {
            pthread_cond_broadcast(&engine->has_changed);
            return;
        }
        if (engine->members) {
            pthread_cond_wait(&engine->has_changed, &engine->lock);
            continue;
        }
        engine->has_failed = !lay_out(engine, &worker->meter);
        engine->is_outdated = false;
        pthread_cond_broadcast(&engine->has_changed);
    }
}

bool join_layout(Worker *worker) {
    Engine *engine = worker->engine;
    uint64_t began = worker->meter.work;
    pthread_mutex_lock(&engine->lock);
    await_layout(worker);
    worker->is_member = !engine->has_failed && !run_stopping(engine->run);
    engine->members += worker->is_member;
    pthread_mutex_unlock(&engine->lock);
    if (!worker->is_member || !furnish(worker)) return false;
    catch_up(worker);
    worker->joined_at = worker->meter.work;
    worker->joining = worker->joined_at - began;
    return !run_stopping(engine->run);
}

void leave_layout(Worker *worker) {
    Engine *engine = worker->engine;
    Partition *partition = &worker->partition;
    if (!worker->is_member) return;
    if (worker->window) window_unload(worker->window);
    if (worker->prices) {
        partition->on_trial = false;
        partition_follow_incumbent(partition);
        partition_offer(partition);
        prover_pause(&worker->prover);
    }
    pthread_mutex_lock(&engine->lock);
    /* Until there is a plan, the first thread's best attempt at one is carried over. */
    if (worker->prices && !worker->number && engine->run->is_open)
        set_start(engine, partition_columns(partition, worker->plan), &worker->meter);
    prover_free(&worker->prover);
    engine->members--;
    pthread_cond_broadcast(&engine->has_changed);
    pthread_mutex_unlock(&engine->lock);
    prices_release(worker->prices);
    worker->prices = NULL;
    worker->is_member = false;
    partition_free(partition);
    arena_free(&worker->arena);
}

bool follow_layout(Worker *worker) {
    Run *run = worker->meter.run;
    if (run_stopping(run)) return false;
    if (!worker->engine->is_outdated && worker->number < run->thread_limit) return true;
    leave_layout(worker);
    wait_for_turn(run, worker->number);
    /* Also if the run is stopping, since a layout may be under way that refers to its window. */
    return join_layout(worker);
}

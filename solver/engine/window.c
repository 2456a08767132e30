#include "solver/engine/window.h"

#include "solver/base/simd.h"
#include "solver/tuning.h"

#include <stdlib.h>
#include <string.h>

static void *copy_of(Arena *arena, const void *items, size_t count, size_t size) {
    void *copy = arena_take_raw(arena, count, size);
    return copy ? memcpy(copy, items, count * size) : NULL;
}

static void release_tasks(const Window *window) {
    const Engine *engine = window->worker->engine;
    for (uint32_t k = 0; engine->run->threads > 1 && k < window->all_count; k++)
        atomic_store_explicit(&engine->claimed[window->all_tasks[k]], false, memory_order_relaxed);
}

/* ---- The plan ---- */

static bool note_loose(Window *window) {
    const Selection *selection = window->worker->partition.selection;
    if (!selection) return true;
    uint32_t *loose = realloc(window->loose, (selection->count + (size_t)1) * sizeof *loose);
    if (!loose) return meter_had_memory(&window->worker->meter, false);
    window->loose = loose;
    window->loose_count = 0;
    for (uint32_t k = 0; k < selection->count; k++)
        if (selection->loose[selection->columns[k]])
            loose[window->loose_count++] = selection->columns[k];
    return true;
}

/* An open window lasts so long that the plan changes under it. */
void window_loosen(Window *window) {
    if (!window->is_open) return;
    catch_up(window->worker);
    Selection *selection = window->worker->partition.selection;
    for (uint32_t k = 0; selection && k < window->loose_count; k++)
        selection->loose[window->loose[k]] = selection->chosen[window->loose[k]];
}

double window_merge(Window *window, List columns) {
    window_loosen(window);
    double change = partition_merge(&window->worker->partition, columns, SOURCE_DIVE);
    if (window->is_open) note_loose(window);
    return change;
}

void window_merge_on_trial(Window *window, List columns, bool restart, uint64_t work) {
    window_loosen(window);
    partition_merge_on_trial(&window->worker->partition, columns, restart, work, SOURCE_DIVE);
}

static void fix_column(Window *window, uint32_t column) {
    const Pool *pool = window->worker->pool;
    List tasks = column_tasks(pool->matrix, column);
    window->fixed[window->fixed_count++] = column;
    window->fixed_cost += pool->matrix->cost[column];
    if (pool->rules) column_add(&pool->rules->rows, column, 1, window->settled);
    for (uint32_t i = 0; i < tasks.count; i++)
        window->closed[tasks.at[i]] =
            !pool->rules || task_is_full(pool->rules, tasks.at[i], window->settled[tasks.at[i]]);
}

bool window_fix(Window *window, List columns) {
    uint32_t *fixed =
        realloc(window->fixed, (window->fixed_count + columns.count + (size_t)1) * sizeof *fixed);
    if (!fixed) return meter_had_memory(&window->worker->meter, false);
    window->fixed = fixed;
    for (uint32_t k = 0; k < columns.count; k++)
        if (!is_artificial(window->worker->pool, columns.at[k])) fix_column(window, columns.at[k]);
    sort_indices(fixed, window->fixed_count);
    window_unload(window);
    /* The pull has distorted the duals. */
    memcpy(window->multipliers, window->relaxed,
           pool_rows(window->worker->pool)->tasks * sizeof(double));
    uint32_t open = 0, *tasks = window->all_tasks;
    for (uint32_t k = 0; k < window->tasks.count; k++) {
        uint32_t task = tasks[k];
        if (window->closed[task]) continue;
        tasks[k] = tasks[open];
        tasks[open++] = task;
    }
    window->tasks.count = open;
    window->steps = window->effort = 0;
    window->has_settled = false;
    return true;
}

/* ---- A window's life ---- */

/* The median size of a reduced cost for each task. */
static double typical_share(Worker *worker, const Matrix *matrix) {
    double negligible = cost_step_negligible(&worker->meter.run->cost_step);
    size_t count = 0;
    for (uint32_t column = 0; column < matrix->columns; column++) {
        double share = fabs(matrix->cost[column]) / larger(column_tasks(matrix, column).count, 1);
        if (share > negligible && !is_slack(matrix, column))
            worker->ranked[count++] = (Ranked){share, column};
    }
    worker->meter.work += 8 * (uint64_t)matrix->columns;
    return count ? rank_key(worker->ranked, count, count / 2)
                 : worker->meter.run->cost_step.least_cost;
}

/* The median size of those that are not 0. */
static double typical_dual(Worker *worker, List tasks, const double *duals) {
    size_t count = 0;
    for (uint32_t k = 0; k < tasks.count; k++) {
        worker->ranked[count] = (Ranked){fabs(duals[tasks.at[k]]), k};
        count += worker->ranked[count].key > 1e-100;
    }
    worker->meter.work += 10 * (uint64_t)tasks.count;
    return count ? rank_key(worker->ranked, count, count / 2)
                 : worker->meter.run->cost_step.least_cost;
}

/* An open window may have too few columns to take its scale from their reduced costs. */
static void measure_duals(Window *window) {
    window->size = typical_dual(window->worker, window->tasks, window->duals);
    window->least_penalty = tuning.open_penalty * window->size;
    window->share = tuning.share_of_dual * window->size;
}

void window_end_relaxing(Window *window) {
    measure_duals(window);
    for (uint32_t row = 0; row < pool_rows(window->worker->pool)->tasks; row++)
        window->relaxed[row] = window->duals[row] - window->base[row];
}

static bool init_closed(Window *window) {
    Worker *worker = window->worker;
    uint32_t count = gather_inside(worker, 0, SIZE_MAX);
    if (!count || !group_core(worker, count, &window->core)) return false;
    window->settled = worker->settled;
    window->share = typical_share(worker, &window->core.matrix);
    window->plan_cost = worker->pool->rules ? worker->partition.selection->objective
                                            : window->core.offset + group_reduced_cost(worker);
    double size = typical_dual(worker, window->tasks, worker->prices->duals);
    window->least_penalty = larger(
        tuning.dive_penalty * window->share,
        smaller(tuning.dive_most_penalty * window->share, tuning.dive_penalty_of_dual * size));
    return window_start_master(window, NULL, window->least_penalty);
}

static void close_other_tasks(Window *window) {
    Worker *worker = window->worker;
    const Partition *partition = &worker->partition;
    const Rules *rules = worker->pool->rules;
    for (uint32_t task = 0; task < worker->pool->matrix->tasks; task++)
        window->closed[task] =
            rules ? task_is_full(rules, task, window->settled[task]) : !worker->group.holds[task];
    window->fixed_cost = rules ? worker->settled_cost : 0;
    for (uint32_t k = 0; !rules && k < partition->count; k++)
        if (!worker->group.has[partition->clusters[k]])
            window->fixed_cost +=
                partition_cost(partition, partition->column_of[partition->clusters[k]]);
}

static bool init_open(Window *window) {
    Worker *worker = window->worker;
    Arena *arena = &window->arena;
    size_t rows = pool_rows(worker->pool)->tasks;
    worker->window = window;
    worker->move_began = worker->meter.work;
    worker->idle_work = 0;
    if (worker->pool->rules) {
        loosen_group(worker);
        window->settled = copy_of(arena, worker->settled, rows, sizeof(double));
    }
    window->closed = TAKE_RAW(arena, bool, worker->pool->matrix->tasks);
    window->base = copy_of(arena, worker->prices->duals, rows, sizeof(double));
    window->duals = copy_of(arena, worker->prices->duals, rows, sizeof(double));
    window->multipliers = TAKE(arena, double, rows);
    window->relaxed = TAKE(arena, double, rows);
    window->mean = TAKE_RAW(arena, double, rows + 2);
    window->last_move = TAKE(arena, double, rows + 1);
    window->last_multiplier = TAKE(arena, double, rows + 1);
    window->core_row = TAKE_RAW(arena, uint32_t, rows);
    if (!meter_allocated(&worker->meter, arena) || !note_loose(window)) return false;
    close_other_tasks(window);
    measure_duals(window);
    window->penalty = window->least_penalty;
    window->box = tuning.first_box * window->size;
    window->plan_cost = worker->pool->rules
                            ? worker->partition.selection->objective
                            : window->fixed_cost + sum_over(window->tasks, window->base) +
                                  group_reduced_cost(worker);
    return meter_tick(&worker->meter, 10 * (uint64_t)rows) && window_load(window);
}

bool window_init(Window *window, Worker *worker, bool is_open) {
    *window = (Window){worker, .is_open = is_open};
    uint32_t *tasks =
        copy_of(&window->arena, worker->group.tasks, worker->group.task_count, sizeof *tasks);
    if (!meter_allocated(&worker->meter, &window->arena)) return false;
    window->tasks = (List){window->all_tasks = tasks, window->all_count = worker->group.task_count};
    if (is_open) sort_indices(tasks, window->tasks.count);
    return is_open ? init_open(window) : init_closed(window);
}

void window_free(Window *window) {
    if (window->is_open) window->worker->window = NULL;
    release_tasks(window);
    window_free_master(window);
    free(window->fixed);
    free(window->loose);
    free(window->used);
    free(window->values);
    arena_free(&window->arena);
}

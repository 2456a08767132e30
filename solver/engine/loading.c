/* Gives an open window its columns, and keeps its state from one layout to the next. */
#include "solver/engine/window.h"
#include "solver/exact/residual.h"
#include "solver/tuning.h"

#include <stdlib.h>
#include <string.h>

bool window_start_master(Window *window, const double *duals, double penalty) {
    Worker *worker = window->worker;
    Core *core = &window->core;
    size_t columns = window->is_open ? window->most_columns : core->matrix.columns;
    window->rounded = TAKE_RAW(&core->arena, uint32_t, columns + window->fixed_count);
    window->best = TAKE_RAW(&core->arena, uint32_t, columns + window->fixed_count);
    window->best_count = 0;
    MultipliersStart start = {duals, penalty, random_bits(&worker->random),
                              (uint32_t)columns - core->matrix.columns};
    return window->is_loaded =
               meter_allocated(&worker->meter, &core->arena) &&
               multipliers_init(&window->master, &core->matrix, &start, &worker->meter);
}

static bool fits(const Window *window, uint32_t column) {
    const Worker *worker = window->worker;
    const Selection *selection = worker->partition.selection;
    return list_avoids(column_tasks(worker->pool->matrix, column), window->closed) &&
           (pool_is_exact(worker->pool) ||
            ((!selection->chosen[column] || selection->loose[column]) &&
             !list_holds((List){window->fixed, window->fixed_count}, column)));
}

/* Lists in worker->columns those that it has yet to see, and that fit. */
static List list_unseen(Window *window, size_t *entries) {
    Worker *worker = window->worker;
    uint32_t known = worker->engine->pricer->known, count = 0;
    if (!pool_is_exact(worker->pool)) window_loosen(window);
    worker->meter.work += 4 * (uint64_t)(known - window->seen);
    for (*entries = 0; window->seen < known; window->seen++) {
        if (!fits(window, window->seen)) continue;
        worker->columns[count++] = window->seen;
        *entries += column_tasks(pool_rows(worker->pool), window->seen).count;
    }
    return (List){worker->columns, count};
}

static bool append_columns(Window *window, List columns) {
    const Pool *pool = window->worker->pool;
    const Matrix *all = pool_rows(pool);
    Matrix *matrix = &window->core.matrix;
    for (uint32_t k = 0; k < columns.count; k++) {
        uint32_t column = window->core.origin[matrix->columns] = columns.at[k];
        List rows = column_tasks(all, column);
        size_t end = matrix_nonzeros(matrix);
        for (uint32_t i = 0; i < rows.count; i++) {
            if (all->weight)
                matrix->weight[end] = column_weights(all, column)[i] * row_scale(pool, rows.at[i]);
            matrix->entry[end] = window->core_row[rows.at[i]];
            end += matrix->entry[end] != NONE;
        }
        matrix->cost[matrix->columns] = all->cost[column] - column_dot(all, column, window->base);
        matrix->start[++matrix->columns] = end;
        if (!meter_tick(&window->worker->meter, 15 + 2 * (uint64_t)rows.count)) return false;
    }
    return true;
}

/* With room for that many columns and entries, and with none yet. */
static bool make_core(Window *window, size_t columns, size_t entries) {
    Worker *worker = window->worker;
    Core *core = &window->core;
    bool going;
    if (worker->pool->rules) {
        Residual residual = {window->settled,          window->fixed_cost,
                             .duals = window->base,    .core_row = window->core_row,
                             .spare_columns = columns, .spare_entries = entries};
        going = core_from_residual(core, worker->pool, &residual, &worker->meter);
    } else {
        *core = (Core){.matrix.tasks = window->tasks.count,
                       .offset = window->fixed_cost + sum_over(window->tasks, window->base)};
        memset(window->core_row, 0xFF, worker->pool->matrix->tasks * sizeof *window->core_row);
        for (uint32_t k = 0; k < window->tasks.count; k++)
            window->core_row[window->tasks.at[k]] = k;
        going = core_allocate(core, columns, entries, 0, false, &worker->meter);
    }
    window->most_columns = core->matrix.columns + columns;
    window->most_entries = going ? matrix_nonzeros(&core->matrix) + entries : 0;
    return going;
}

static bool restore_values(Window *window) {
    const Core *core = &window->core;
    Arena scratch = {0};
    double *by_origin = TAKE(&scratch, double, window->seen);
    double *values = TAKE_RAW(&scratch, double, core->matrix.columns);
    bool going = meter_allocated(&window->worker->meter, &scratch);
    for (uint32_t k = 0; going && k < window->used_count; k++)
        by_origin[window->used[k]] = window->values[k];
    for (uint32_t k = 0; going && k < core->matrix.columns; k++)
        values[k] = core->origin[k] < window->seen ? by_origin[core->origin[k]] : 0;
    if (going) multipliers_set_values(&window->master, values);
    window->used_count = 0;
    arena_free(&scratch);
    return going;
}

bool window_load(Window *window) {
    const Pool *pool = window->worker->pool;
    size_t entries;
    window->seen = 0;
    List columns = list_unseen(window, &entries);
    size_t spare =
        1 + columns.count + tuning.spare_columns_per_task * (window->tasks.count + (size_t)10);
    if (!make_core(window, columns.count + spare,
                   entries + spare * (entries / (columns.count + 1) + tuning.spare_entries)) ||
        !append_columns(window, columns))
        return false;
    memset(window->mean, 0, window->core.matrix.tasks * sizeof *window->mean);
    for (uint32_t row = 0; row < pool_rows(pool)->tasks; row++)
        if (window->core_row[row] != NONE)
            window->mean[window->core_row[row]] = window->multipliers[row] / row_scale(pool, row);
    return window_start_master(window, window->mean, window->penalty) &&
           (!window->used_count || restore_values(window));
}

static void save_master(Window *window) {
    const Pool *pool = window->worker->pool;
    const Multipliers *master = &window->master;
    window->penalty = master->penalty;
    for (uint32_t row = 0; row < pool_rows(pool)->tasks; row++)
        if (window->core_row[row] != NONE)
            window->multipliers[row] =
                master->multiplier[window->core_row[row]] * row_scale(pool, row);
    free(window->used);
    free(window->values);
    window->used = malloc((master->working.columns + (size_t)1) * sizeof *window->used);
    window->values = malloc((master->working.columns + (size_t)1) * sizeof *window->values);
    if (!meter_had_memory(&window->worker->meter, window->used && window->values)) return;
    for (uint32_t k = 0; k < master->working.columns; k++) {
        uint32_t column = window->used[window->used_count] =
            window->core.origin[multipliers_column(master, k)];
        window->values[window->used_count] = master->value[k];
        window->used_count += master->value[k] > 0 && !is_artificial(pool, column);
    }
}

void window_free_master(Window *window) {
    multipliers_free(&window->master);
    core_free(&window->core);
    window->master = (Multipliers){0};
    window->is_loaded = false;
    window->best_count = 0;
}

void window_unload(Window *window) {
    if (window->is_loaded) save_master(window);
    window_free_master(window);
}

bool window_take_up(Window *window) {
    if (!follow_layout(window->worker) || window->worker->engine->pricer->is_closed) return false;
    if (!window->is_loaded) return window_load(window);
    size_t entries;
    List columns = list_unseen(window, &entries);
    const Matrix *matrix = &window->core.matrix;
    if (matrix->columns + columns.count <= window->most_columns &&
        matrix_nonzeros(matrix) + entries <= window->most_entries)
        return !columns.count ||
               (append_columns(window, columns) && multipliers_extend(&window->master));
    window_unload(window);
    return window_load(window);
}

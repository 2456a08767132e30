#include "solver/exact/core.h"

#include "solver/base/bitset.h"
#include "solver/model/pricing.h"

#include <string.h>

double core_cutoff(const Core *core, double target) { return -add_down(core->offset, -target); }
double core_bound(const Core *core, double bound) { return add_down(core->offset, bound); }

bool core_allocate(Core *core, size_t columns, size_t nonzeros, size_t fixed, bool weighted,
                   Meter *meter) {
    if (weighted) {
        core->matrix.weight = TAKE_RAW(&core->arena, double, nonzeros + 1);
        core->matrix.demand = TAKE_RAW(&core->arena, double, core->matrix.tasks);
        core->matrix.room = TAKE(&core->arena, double, columns);
        core->own_cost = TAKE(&core->arena, double, columns);
    }
    core->matrix.start = TAKE_RAW(&core->arena, size_t, columns + 1);
    core->matrix.entry = TAKE_RAW(&core->arena, uint32_t, nonzeros + 1);
    core->matrix.cost = TAKE_RAW(&core->arena, double, columns);
    core->origin = TAKE_RAW(&core->arena, uint32_t, columns);
    core->fixed = TAKE_RAW(&core->arena, uint32_t, fixed);
    if (!meter_allocated(meter, &core->arena)) return false;
    core->matrix.start[0] = 0;
    meter->work += 500;
    return true;
}

bool core_list_tasks(Core *core, Meter *meter) {
    const Matrix *matrix = &core->matrix;
    Matrix *exact = &core->exact;
    *exact = (Matrix){.tasks = matrix->tasks - core->other_rows,
                      .columns = matrix->columns,
                      .cost = matrix->cost};
    exact->start = TAKE(&core->arena, size_t, (size_t)matrix->columns + 1);
    exact->entry = TAKE_RAW(&core->arena, uint32_t, exact->tasks ? matrix_nonzeros(matrix) : 0);
    if (!meter_allocated(meter, &core->arena)) return false;
    for (uint32_t column = 0; exact->tasks && column < matrix->columns; column++) {
        List rows = column_tasks(matrix, column);
        size_t end = exact->start[column];
        for (uint32_t i = 0; i < rows.count; i++)
            if (rows.at[i] >= core->other_rows) exact->entry[end++] = rows.at[i] - core->other_rows;
        exact->start[column + 1] = end;
    }
    return meter_tick(meter, exact->tasks ? matrix_nonzeros(matrix) : 0);
}

/* Gives a copy of a weighted core the rest of it. Its columns are `columns`, or the same if that is
 * empty, and then any slacks of cuts. Only exact tasks have come or gone, which all have ones. */
static bool inherit_weights(Core *core, const Core *from, List columns, Meter *meter) {
    Matrix *matrix = &core->matrix;
    const Matrix *old = &from->matrix;
    if (!old->weight) return true;
    core->other_rows = from->other_rows;
    core->is_neighbourhood = from->is_neighbourhood;
    matrix->limits = old->limits;
    for (uint32_t row = 0; row < matrix->tasks; row++)
        matrix->demand[row] = row < core->other_rows ? old->demand[row] : 1;
    for (uint32_t k = 0; k < matrix->columns; k++) {
        uint32_t column = columns.at ? columns.at[k] : k;
        List rows = column_tasks(matrix, k);
        for (uint32_t i = 0; i < rows.count; i++)
            matrix->weight[matrix->start[k] + i] =
                rows.at[i] < core->other_rows ? column_weights(old, column)[i] : 1;
        if (column >= old->columns) continue;
        matrix->room[k] = old->room[column];
        core->own_cost[k] = from->own_cost[column];
    }
    meter->work += 10 * (uint64_t)matrix->columns + matrix_nonzeros(matrix);
    return core_list_tasks(core, meter);
}

static inline bool append(Core *core, uint32_t origin, double cost, List tasks,
                          const uint32_t *number, Meter *meter) {
    Matrix *matrix = &core->matrix;
    size_t end = matrix->start[matrix->columns];
    for (uint32_t i = 0; i < tasks.count; i++) {
        matrix->entry[end] = number[tasks.at[i]];
        end += matrix->entry[end] != NONE;
    }
    core->origin[matrix->columns] = origin;
    matrix->cost[matrix->columns] = cost;
    matrix->start[++matrix->columns] = end;
    return meter_tick(meter, 12 + tasks.count);
}

bool core_from_pool(Core *core, const Pool *pool, List tasks, List columns, const double *duals,
                    const double *reduced, Meter *meter) {
    *core = (Core){.matrix.tasks = tasks.count, .offset = sum_over(tasks, duals)};
    size_t nonzeros = 0;
    for (uint32_t k = 0; k < columns.count; k++) nonzeros += pool_tasks(pool, columns.at[k]).count;
    Arena scratch = {0};
    uint32_t *number = TAKE_RAW(&scratch, uint32_t, pool->matrix->tasks);
    bool going = meter_allocated(meter, &scratch) &&
                 core_allocate(core, columns.count, nonzeros, 0, false, meter);
    for (uint32_t k = 0; going && k < tasks.count; k++) number[tasks.at[k]] = k;
    for (uint32_t k = 0; going && k < columns.count; k++) {
        uint32_t column = columns.at[k];
        if (k + 8 < columns.count) {
            __builtin_prefetch(pool_tasks(pool, columns.at[k + 8]).at);
            __builtin_prefetch(&reduced[columns.at[k + 8]]);
        }
        going = append(core, column, reduced[column], pool_tasks(pool, column), number, meter);
    }
    arena_free(&scratch);
    return going;
}

static size_t count_nonzeros(const Matrix *matrix, List columns) {
    size_t nonzeros = 0;
    for (uint32_t k = 0; k < columns.count; k++)
        nonzeros += column_tasks(matrix, columns.at[k]).count;
    return nonzeros;
}

static void inherit_fixed(Core *core, const Core *from, const CoreEdit *edit) {
    memcpy(core->fixed, from->fixed, from->fixed_count * sizeof *core->fixed);
    core->fixed_count = from->fixed_count;
    core->offset = add_down(from->offset, edit->offset_change);
    for (uint32_t k = 0; k < edit->fixed.count; k++) {
        uint32_t origin = from->origin[edit->fixed.at[k]];
        if (origin != NONE) core->fixed[core->fixed_count++] = origin;
        core->offset = add_down(core->offset, from->matrix.cost[edit->fixed.at[k]]);
    }
}

bool core_derive(Core *core, const Core *from, const CoreEdit *edit, Meter *meter) {
    const Matrix *matrix = &from->matrix;
    *core = (Core){.matrix.tasks = matrix->tasks};
    const double *cost = edit->cost ? edit->cost : matrix->cost;
    size_t nonzeros = count_nonzeros(matrix, edit->columns);
    size_t fixed = (size_t)from->fixed_count + edit->fixed.count;
    Arena scratch = {0};
    uint32_t *number = TAKE_RAW(&scratch, uint32_t, matrix->tasks);
    bool going = meter_allocated(meter, &scratch) &&
                 core_allocate(core, edit->columns.count, nonzeros, fixed, matrix->weight, meter);
    core->matrix.tasks = 0;
    if (going) inherit_fixed(core, from, edit);
    for (uint32_t row = 0; going && row < matrix->tasks; row++) {
        bool dropped = edit->drop && row >= from->other_rows && edit->drop[row - from->other_rows];
        number[row] = dropped ? NONE : core->matrix.tasks++;
    }
    for (uint32_t k = 0; going && k < edit->columns.count; k++) {
        uint32_t column = edit->columns.at[k];
        going = append(core, from->origin[column], cost[column], column_tasks(matrix, column),
                       number, meter);
    }
    arena_free(&scratch);
    return going && inherit_weights(core, from, edit->columns, meter);
}

bool core_edit(Core *core, const CoreEdit *edit, Meter *meter) {
    Core old = *core;
    bool going = core_derive(core, &old, edit, meter);
    core_free(&old);
    return going;
}

double core_reprice(Core *core, const Core *from, double *duals, double target, Meter *meter) {
    const Matrix *matrix = &from->matrix;
    Arena scratch = {0};
    double *reduced = TAKE_RAW(&scratch, double, matrix->columns), bound = -INFINITY;
    uint32_t *kept = TAKE_RAW(&scratch, uint32_t, matrix->columns), count = 0;
    CoreEdit edit = {.cost = reduced};
    *core = (Core){0};
    if (meter_allocated(meter, &scratch))
        bound = price_columns(matrix, (List){0}, duals, reduced, meter);
    if (bound > -INFINITY) {
        double limit = reduced_cost_limit(bound, core_cutoff(from, target));
        for (uint32_t column = 0; column < matrix->columns; column++)
            if (reduced[column] <= limit || is_slack(matrix, column)) kept[count++] = column;
        edit.offset_change = matrix->weight ? duals_total(matrix, duals) : 0;
        for (uint32_t task = 0; !matrix->weight && task < matrix->tasks; task++)
            edit.offset_change += duals[task];
        edit.columns = (List){kept, count};
        bound = core_derive(core, from, &edit, meter) ? core_bound(from, bound) : -INFINITY;
    }
    arena_free(&scratch);
    return bound;
}

bool core_add_tasks(Core *core, const Core *from, const uint64_t *holders, size_t words,
                    uint32_t count, Meter *meter) {
    const Matrix *old = &from->matrix;
    *core = (Core){.matrix = {.tasks = old->tasks + count, .columns = old->columns + count}};
    Matrix *matrix = &core->matrix;
    size_t nonzeros = matrix_nonzeros(old) + count, end = 0;
    for (size_t w = 0; w < count * words; w++) nonzeros += (size_t)__builtin_popcountll(holders[w]);
    if (!core_allocate(core, matrix->columns, nonzeros, from->fixed_count, old->weight, meter))
        return false;
    inherit_fixed(core, from, &(CoreEdit){0});
    for (uint32_t column = 0; column < matrix->columns; column++) {
        bool is_new = column >= old->columns;
        List tasks = is_new ? (List){0} : column_tasks(old, column);
        for (uint32_t i = 0; i < tasks.count; i++) matrix->entry[end++] = tasks.at[i];
        for (uint32_t k = 0; k < count; k++)
            if (is_new ? k == column - old->columns : bit_test(holders + k * words, column))
                matrix->entry[end++] = old->tasks + k;
        matrix->start[column + 1] = end;
        matrix->cost[column] = is_new ? 0 : old->cost[column];
        core->origin[column] = is_new ? NONE : from->origin[column];
        if (!meter_tick(meter, 10 + tasks.count + count)) return false;
    }
    return inherit_weights(core, from, (List){0}, meter);
}

bool core_cut_out(Core *core, const Core *from, List columns, const uint32_t *number,
                  uint32_t tasks, Meter *meter) {
    const Matrix *matrix = &from->matrix;
    *core = (Core){.matrix.tasks = tasks};
    bool going =
        core_allocate(core, columns.count, count_nonzeros(matrix, columns), 0, false, meter);
    for (uint32_t k = 0; going && k < columns.count; k++) {
        uint32_t column = columns.at[k];
        uint32_t origin = from->origin[column];
        double cost = origin == NONE ? 0 : meter->run->matrix->cost[origin];
        going = append(core, column, cost, column_tasks(matrix, column), number, meter);
    }
    return going;
}

void core_free(Core *core) {
    arena_free(&core->arena);
    *core = (Core){0};
}

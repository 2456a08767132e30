#include "solver/exact/core.h"

#include "solver/base/bitset.h"
#include "solver/model/pricing.h"

#include <string.h>

/* The sum, rounded down rather than to the nearest. */
static double add_down(double a, double b) {
    double sum = a + b, b_part = sum - a, error = (a - (sum - b_part)) + (b - b_part);
    return error < 0 ? nextafter(sum, -INFINITY) : sum;
}

double core_cutoff(const Core *core, double target) { return -add_down(core->offset, -target); }
double core_bound(const Core *core, double bound) { return add_down(core->offset, bound); }

static bool allocate(Core *core, size_t columns, size_t nonzeros, size_t fixed, Meter *meter) {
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
    bool going =
        meter_allocated(meter, &scratch) && allocate(core, columns.count, nonzeros, 0, meter);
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
    *core = (Core){0};
    const Matrix *matrix = &from->matrix;
    const double *cost = edit->cost ? edit->cost : matrix->cost;
    size_t nonzeros = count_nonzeros(matrix, edit->columns);
    size_t fixed = (size_t)from->fixed_count + edit->fixed.count;
    Arena scratch = {0};
    uint32_t *number = TAKE_RAW(&scratch, uint32_t, matrix->tasks);
    bool going = meter_allocated(meter, &scratch) &&
                 allocate(core, edit->columns.count, nonzeros, fixed, meter);
    if (going) inherit_fixed(core, from, edit);
    for (uint32_t task = 0; going && task < matrix->tasks; task++)
        number[task] = edit->drop && edit->drop[task] ? NONE : core->matrix.tasks++;
    for (uint32_t k = 0; going && k < edit->columns.count; k++) {
        uint32_t column = edit->columns.at[k];
        going = append(core, from->origin[column], cost[column], column_tasks(matrix, column),
                       number, meter);
    }
    arena_free(&scratch);
    return going;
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
            if (reduced[column] <= limit) kept[count++] = column;
        for (uint32_t task = 0; task < matrix->tasks; task++) edit.offset_change += duals[task];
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
    if (!allocate(core, matrix->columns, nonzeros, from->fixed_count, meter)) return false;
    inherit_fixed(core, from, &(CoreEdit){0});
    for (uint32_t column = 0; column < matrix->columns; column++) {
        bool is_slack = column >= old->columns;
        List tasks = is_slack ? (List){0} : column_tasks(old, column);
        for (uint32_t i = 0; i < tasks.count; i++) matrix->entry[end++] = tasks.at[i];
        for (uint32_t k = 0; k < count; k++)
            if (is_slack ? k == column - old->columns : bit_test(holders + k * words, column))
                matrix->entry[end++] = old->tasks + k;
        matrix->start[column + 1] = end;
        matrix->cost[column] = is_slack ? 0 : old->cost[column];
        core->origin[column] = is_slack ? NONE : from->origin[column];
        if (!meter_tick(meter, 10 + tasks.count + count)) return false;
    }
    return true;
}

bool core_cut_out(Core *core, const Core *from, List columns, const uint32_t *number,
                  uint32_t tasks, Meter *meter) {
    const Matrix *matrix = &from->matrix;
    *core = (Core){.matrix.tasks = tasks};
    bool going = allocate(core, columns.count, count_nonzeros(matrix, columns), 0, meter);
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

#include "solver/glism/table.h"

#include "solver/base/simd.h"

#include <math.h>

/* The greatest cost times the number of tasks stays under 2^46. */
static int choose_exponent(const Matrix *matrix) {
    double most = 1e-200;
    for (uint32_t column = 0; column < matrix->columns; column++)
        most = larger(most, fabs(matrix->cost[column]));
    int exponent = 0;
    (void)frexp(most * (matrix->tasks + 1.0), &exponent);
    return 46 - exponent;
}

static int64_t total_over(List tasks, const int64_t *values) {
    int64_t total = 0;
    for (uint32_t i = 0; i < tasks.count; i++) total += values[tasks.at[i]];
    return total;
}

/* Adding to the cost of all columns of a task adds the same to every plan. */
static bool round_costs(GlismTable *table, int64_t *lift, Meter *meter) {
    const Matrix *matrix = table->matrix;
    for (uint32_t column = 0; column < matrix->columns; column++) {
        List tasks = column_tasks(matrix, column);
        table->cost[column] = (int64_t)floor(ldexp(matrix->cost[column], table->exponent));
        int64_t lifted = table->cost[column] + total_over(tasks, lift);
        if (lifted < 0) {
            lift[tasks.at[0]] -= lifted;
            table->lift -= lifted;
        }
        if (!meter_tick(meter, 20 + tasks.count)) return false;
    }
    return true;
}

bool table_init(GlismTable *table, const Core *core, const bool *in_start, Meter *meter) {
    const Matrix *matrix = &core->matrix;
    *table = (GlismTable){.core = core, .matrix = matrix, .exponent = choose_exponent(matrix)};
    table->cost = TAKE_RAW(&table->arena, int64_t, matrix->columns);
    table->signature = TAKE(&table->arena, uint64_t, matrix->columns);
    table->in_start = TAKE_RAW(&table->arena, bool, matrix->columns);
    int64_t *lift = TAKE(&table->arena, int64_t, matrix->tasks);
    int64_t *greatest_share = TAKE(&table->arena, int64_t, matrix->tasks);
    if (!meter_allocated(meter, &table->arena) || !round_costs(table, lift, meter)) return false;
    for (uint32_t column = 0; column < matrix->columns; column++) {
        List tasks = column_tasks(matrix, column);
        table->cost[column] += total_over(tasks, lift);
        table->in_start[column] = in_start[core->origin[column]];
        for (uint32_t i = 0; i < tasks.count; i++) {
            uint32_t task = tasks.at[i];
            int64_t share = table->cost[column] / tasks.count + 1;
            if (share > greatest_share[task]) greatest_share[task] = share;
            table->signature[column] |= 1ULL << (task % 64);
        }
        if (!meter_tick(meter, 10 + 3 * (uint64_t)tasks.count)) return false;
    }
    for (uint32_t task = 0; task < matrix->tasks; task++)
        table->costliest_plan += greatest_share[task];
    return true;
}

void table_free(GlismTable *table) { arena_free(&table->arena); }

int64_t table_cutoff(const GlismTable *table, const Run *run) {
    double scaled = floor(ldexp(core_cutoff(table->core, run->target), table->exponent));
    int64_t cutoff = (int64_t)larger(-0x1p60, smaller(scaled, 0x1p60)) + table->lift;
    return cutoff < table->costliest_plan ? cutoff : table->costliest_plan;
}

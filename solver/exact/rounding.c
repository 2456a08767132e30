#include "solver/exact/rounding.h"

/* A little noise makes each dive a different one. A step fixes only values near the highest. */
static const double NOISE = 0.2, NEAR_THE_TOP = 0.7;

static uint32_t rank_by_value(const Matrix *matrix, const Lagrangian *lagrangian, Random *random,
                              Ranked *ranked) {
    uint32_t count = 0;
    for (uint32_t column = 0; column < matrix->columns; column++)
        if (lagrangian->value[column] > 0)
            ranked[count++] =
                (Ranked){-lagrangian->value[column] * (1 + NOISE * random_unit(random)), column};
    if (!count) ranked[count++] = (Ranked){0, random_below(random, matrix->columns)};
    rank_sort(ranked, count);
    return count;
}

bool fix_favoured_columns(Core *core, const Lagrangian *lagrangian, uint32_t tasks, Random *random,
                          Meter *meter) {
    const Matrix *matrix = &core->matrix;
    Arena scratch = {0};
    Ranked *ranked = TAKE_RAW(&scratch, Ranked, matrix->columns);
    uint32_t *kept = TAKE_RAW(&scratch, uint32_t, matrix->columns);
    uint32_t *fixed = TAKE_RAW(&scratch, uint32_t, matrix->tasks);
    bool *taken = TAKE(&scratch, bool, matrix->tasks);
    bool going = meter_allocated(meter, &scratch);
    CoreEdit edit = {{kept, 0}, {fixed, 0}, taken, lagrangian->reduced, 0};
    uint32_t count = going ? rank_by_value(matrix, lagrangian, random, ranked) : 0;
    for (uint32_t k = 0, covered = 0; k < count && covered < tasks; k++) {
        List list = column_tasks(matrix, ranked[k].index);
        if (ranked[k].key > NEAR_THE_TOP * ranked[0].key) break;
        if (!list_avoids(list, taken)) continue;
        list_mark(list, taken, true);
        fixed[edit.fixed.count++] = ranked[k].index;
        covered += list.count;
    }
    for (uint32_t column = 0; going && column < matrix->columns; column++)
        if (list_avoids(column_tasks(matrix, column), taken)) kept[edit.columns.count++] = column;
    for (uint32_t task = 0; going && task < matrix->tasks; task++)
        if (!taken[task]) edit.offset_change += lagrangian->duals[task];
    meter->work += 15 * (uint64_t)matrix->columns;
    going = going && core_edit(core, &edit, meter);
    arena_free(&scratch);
    return going;
}

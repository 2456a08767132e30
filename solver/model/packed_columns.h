/* Some columns of a matrix, laid out for summing a vector over each of them many times: sorted by
 * length and interleaved eight at a time, so that the sums run side by side with few branches. */
#ifndef SOLVER_MODEL_PACKED_COLUMNS_H
#define SOLVER_MODEL_PACKED_COLUMNS_H

#include "solver/base/simd.h"
#include "solver/model/run.h"

typedef struct {
    uint32_t count;   /* slots in use */
    uint32_t *column; /* by slot */

    /* Private. */
    size_t *start; /* by eight slots: where their entries start */
    uint32_t *entry;
    double *weight; /* NULL for ones */
    size_t capacity, weight_capacity;
} PackedColumns;

void packed_init(PackedColumns *packed, uint32_t most_columns, Arena *arena);
void packed_free(PackedColumns *packed);
/* Takes `columns`, which must not be packed->column, or all if columns.at is NULL. False when the
 * run is stopping. */
bool packed_fill(PackedColumns *packed, const Matrix *matrix, List columns, Meter *meter);
/* The same after those that it has, which keep their slots. */
bool packed_extend(PackedColumns *packed, const Matrix *matrix, List columns, Meter *meter);
/* Writes whole vectors of sums, by slot, from slot `first` up to `end`. `first` is a multiple of
 * LANES, and values[matrix->tasks] must be 0. Returns the work. */
uint64_t packed_sum_range(const PackedColumns *packed, uint32_t first, uint32_t end,
                          const double *values, double *sums);

static inline uint64_t packed_sum(const PackedColumns *packed, const double *values, double *sums) {
    return packed_sum_range(packed, 0, packed->count, values, sums);
}

/* The column's length, or a little more. */
static inline uint32_t packed_width(const PackedColumns *packed, uint32_t slot) {
    return (uint32_t)((packed->start[slot / LANES + 1] - packed->start[slot / LANES]) / LANES);
}

static inline void packed_prefetch(const PackedColumns *packed, uint32_t slot) {
    const size_t *start = packed->start + slot / LANES;
    for (size_t at = start[0]; at < start[1]; at += 2 * LANES)
        __builtin_prefetch(packed->entry + at);
}

/* Writes packed_width items, of which the column's tasks come first, and counts those. */
static inline uint32_t packed_copy(const PackedColumns *packed, uint32_t slot, uint32_t task_count,
                                   uint32_t *tasks) {
    const uint32_t *entry = packed->entry + packed->start[slot / LANES] + slot % LANES;
    uint32_t count = packed_width(packed, slot);
    for (size_t i = 0; i < count; i++) tasks[i] = entry[i * LANES];
    while (count && tasks[count - 1] == task_count) count--;
    return count;
}

#endif

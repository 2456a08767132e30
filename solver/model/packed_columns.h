/* Some columns of a matrix, laid out for summing a vector over each of them many times: sorted by
 * length and interleaved eight at a time, so that the sums run side by side with few branches. */
#ifndef SOLVER_MODEL_PACKED_COLUMNS_H
#define SOLVER_MODEL_PACKED_COLUMNS_H

#include "solver/model/run.h"

typedef struct {
    uint32_t count;   /* slots in use */
    uint32_t *column; /* by slot */

    /* Private. */
    uint32_t *entry, *width;
    size_t entries, capacity;
} PackedColumns;

void packed_init(PackedColumns *packed, uint32_t most_columns, Arena *arena);
void packed_free(PackedColumns *packed);
/* `columns` must not be packed->column. False without memory. */
bool packed_fill(PackedColumns *packed, const Matrix *matrix, List columns, Meter *meter);
/* values[matrix->tasks] must be 0. Writes whole vectors of sums, by slot. Returns the work. */
uint64_t packed_sum(const PackedColumns *packed, const double *values, double *sums);

#endif

#include "solver/model/packed_columns.h"

#include "solver/base/simd.h"

#include <stdlib.h>

/* Longer columns are sorted as if they had this length. */
enum { LONGEST = 127 };

void packed_init(PackedColumns *packed, uint32_t most_columns, Arena *arena) {
    *packed = (PackedColumns){.column = TAKE_RAW(arena, uint32_t, most_columns)};
    packed->width = TAKE_RAW(arena, uint32_t, most_columns / LANES + 1);
}

void packed_free(PackedColumns *packed) { free(packed->entry); }

static uint32_t length_class(const Matrix *matrix, uint32_t column) {
    uint32_t length = column_tasks(matrix, column).count;
    return length < LONGEST ? length : LONGEST;
}

static void sort_by_length(PackedColumns *packed, const Matrix *matrix, List columns) {
    uint32_t offset[LONGEST + 2] = {0};
    for (uint32_t k = 0; k < columns.count; k++) offset[length_class(matrix, columns.at[k]) + 1]++;
    for (uint32_t length = 0; length <= LONGEST; length++) offset[length + 1] += offset[length];
    for (uint32_t k = 0; k < columns.count; k++)
        packed->column[offset[length_class(matrix, columns.at[k])]++] = columns.at[k];
    packed->count = columns.count;
}

static List slot_tasks(const PackedColumns *packed, const Matrix *matrix, uint32_t slot) {
    return slot < packed->count ? column_tasks(matrix, packed->column[slot]) : (List){0};
}

bool packed_fill(PackedColumns *packed, const Matrix *matrix, List columns, Meter *meter) {
    sort_by_length(packed, matrix, columns);
    packed->entries = 0;
    for (uint32_t first = 0; first < packed->count; first += LANES) {
        uint32_t width = 0;
        for (uint32_t lane = 0; lane < LANES; lane++) {
            uint32_t length = slot_tasks(packed, matrix, first + lane).count;
            width = length > width ? length : width;
        }
        packed->width[first / LANES] = width;
        packed->entries += (size_t)width * LANES;
    }
    uint32_t *entry =
        array_reserve(packed->entry, &packed->capacity, packed->entries, sizeof *entry);
    if (!entry) {
        packed->count = 0;
        return meter_had_memory(meter, false);
    }
    packed->entry = entry;
    for (uint32_t first = 0; first < packed->count; first += LANES) {
        size_t width = packed->width[first / LANES];
        for (uint32_t lane = 0; lane < LANES; lane++) {
            List tasks = slot_tasks(packed, matrix, first + lane);
            for (size_t i = 0; i < width; i++)
                entry[i * LANES + lane] = i < tasks.count ? tasks.at[i] : matrix->tasks;
        }
        entry += width * LANES;
    }
    meter->work += 10 * (uint64_t)columns.count + packed->entries / 2;
    return true;
}

VECTORIZED uint64_t packed_sum(const PackedColumns *packed, const double *values, double *sums) {
    typedef double Two __attribute__((vector_size(16), aligned(8), may_alias));
    const uint32_t *entry = packed->entry;
    for (uint32_t first = 0; first < packed->count; first += LANES) {
        Two a = {0}, b = {0}, c = {0}, d = {0};
        for (uint32_t left = packed->width[first / LANES]; left; left--, entry += LANES) {
            a += (Two){values[entry[0]], values[entry[1]]};
            b += (Two){values[entry[2]], values[entry[3]]};
            c += (Two){values[entry[4]], values[entry[5]]};
            d += (Two){values[entry[6]], values[entry[7]]};
        }
        Two *out = (Two *)(sums + first);
        out[0] = a;
        out[1] = b;
        out[2] = c;
        out[3] = d;
    }
    return packed->entries / 4 + packed->count;
}

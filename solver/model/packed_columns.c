#include "solver/model/packed_columns.h"

#include <stdlib.h>

/* Longer columns are sorted as if they had this length. */
enum { LONGEST = 127 };

void packed_init(PackedColumns *packed, uint32_t most_columns, Arena *arena) {
    *packed = (PackedColumns){.column = TAKE_RAW(arena, uint32_t, most_columns)};
    packed->start = TAKE_RAW(arena, size_t, most_columns / LANES + 2);
}

void packed_free(PackedColumns *packed) { free(packed->entry); }

static uint32_t length_class(const Matrix *matrix, uint32_t column) {
    uint32_t length = column_tasks(matrix, column).count;
    return length < LONGEST ? length : LONGEST;
}

static void sort_by_length(PackedColumns *packed, const Matrix *matrix, List columns) {
    uint32_t offset[LONGEST + 2] = {0}, count = columns.at ? columns.count : matrix->columns;
    for (uint32_t k = 0; k < count; k++)
        offset[length_class(matrix, columns.at ? columns.at[k] : k) + 1]++;
    for (uint32_t length = 0; length <= LONGEST; length++) offset[length + 1] += offset[length];
    for (uint32_t k = 0; k < count; k++) {
        uint32_t column = columns.at ? columns.at[k] : k;
        packed->column[offset[length_class(matrix, column)]++] = column;
    }
    packed->count = count;
}

static List slot_tasks(const PackedColumns *packed, const Matrix *matrix, uint32_t slot) {
    return slot < packed->count ? column_tasks(matrix, packed->column[slot]) : (List){0};
}

static size_t measure_widths(PackedColumns *packed, const Matrix *matrix) {
    size_t entries = packed->start[0] = 0;
    for (uint32_t first = 0; first < packed->count; first += LANES) {
        uint32_t width = 0;
        for (uint32_t lane = 0; lane < LANES; lane++) {
            uint32_t length = slot_tasks(packed, matrix, first + lane).count;
            width = length > width ? length : width;
        }
        packed->start[first / LANES + 1] = entries += (size_t)width * LANES;
    }
    return entries;
}

bool packed_fill(PackedColumns *packed, const Matrix *matrix, List columns, Meter *meter) {
    sort_by_length(packed, matrix, columns);
    uint32_t *entry = array_reserve(packed->entry, &packed->capacity,
                                    measure_widths(packed, matrix), sizeof *entry);
    bool going = meter_had_memory(meter, entry != NULL);
    if (entry) packed->entry = entry;
    for (uint32_t first = 0; entry && going && first < packed->count; first += LANES) {
        size_t width = packed_width(packed, first);
        for (uint32_t lane = 0; lane < LANES; lane++) {
            prefetch_column(matrix, (List){packed->column, packed->count}, first + lane);
            List tasks = slot_tasks(packed, matrix, first + lane);
            for (size_t i = 0; i < width; i++)
                entry[i * LANES + lane] = i < tasks.count ? tasks.at[i] : matrix->tasks;
        }
        entry += width * LANES;
        going = meter_tick(meter, (20 + width) * LANES / 2);
    }
    if (!going) packed->count = 0;
    return going;
}

VECTORIZED uint64_t packed_sum_range(const PackedColumns *packed, uint32_t first, uint32_t end,
                                     const double *values, double *sums) {
    typedef double Two __attribute__((vector_size(16), aligned(8), may_alias));
    const uint32_t *begin = packed->entry + packed->start[first / LANES], *entry = begin;
    for (uint32_t slot = first; slot < end; slot += LANES) {
        Two a = {0}, b = {0}, c = {0}, d = {0};
        for (const uint32_t *last = packed->entry + packed->start[slot / LANES + 1]; entry < last;
             entry += LANES) {
            a += (Two){values[entry[0]], values[entry[1]]};
            b += (Two){values[entry[2]], values[entry[3]]};
            c += (Two){values[entry[4]], values[entry[5]]};
            d += (Two){values[entry[6]], values[entry[7]]};
        }
        Two *out = (Two *)(sums + slot);
        out[0] = a;
        out[1] = b;
        out[2] = c;
        out[3] = d;
    }
    return (uint64_t)(entry - begin) / 4 + (end - first);
}

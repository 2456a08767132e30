#include "solver/model/packed_columns.h"

#include <stdlib.h>
#include <string.h>

/* Longer columns are sorted as if they had this length. */
enum { LONGEST = 127 };

void packed_init(PackedColumns *packed, uint32_t most_columns, Arena *arena) {
    *packed = (PackedColumns){.column = TAKE_RAW(arena, uint32_t, most_columns)};
    packed->start = TAKE_RAW(arena, size_t, most_columns / LANES + 2);
}

void packed_free(PackedColumns *packed) {
    free(packed->entry);
    free(packed->weight);
}

static uint32_t length_class(const Matrix *matrix, uint32_t column) {
    uint32_t length = column_tasks(matrix, column).count;
    return length < LONGEST ? length : LONGEST;
}

/* Appends the listed columns, or with none those of the matrix that it lacks. */
static void sort_by_length(PackedColumns *packed, const Matrix *matrix, List columns) {
    uint32_t offset[LONGEST + 2] = {packed->count}, first = packed->count;
    uint32_t count = columns.at ? columns.count : matrix->columns - first;
    for (uint32_t k = 0; k < count; k++)
        offset[length_class(matrix, columns.at ? columns.at[k] : first + k) + 1]++;
    for (uint32_t length = 0; length <= LONGEST; length++) offset[length + 1] += offset[length];
    for (uint32_t k = 0; k < count; k++) {
        uint32_t column = columns.at ? columns.at[k] : first + k;
        packed->column[offset[length_class(matrix, column)]++] = column;
    }
    packed->count += count;
}

static List slot_tasks(const PackedColumns *packed, const Matrix *matrix, uint32_t slot) {
    return slot < packed->count ? column_tasks(matrix, packed->column[slot]) : (List){0};
}

static size_t measure_widths(PackedColumns *packed, const Matrix *matrix, uint32_t from) {
    packed->start[0] = 0;
    size_t entries = packed->start[from / LANES];
    for (uint32_t first = from; first < packed->count; first += LANES) {
        uint32_t width = 0;
        for (uint32_t lane = 0; lane < LANES; lane++) {
            uint32_t length = slot_tasks(packed, matrix, first + lane).count;
            width = length > width ? length : width;
        }
        packed->start[first / LANES + 1] = entries += (size_t)width * LANES;
    }
    return entries;
}

static bool fill_weights(PackedColumns *packed, const Matrix *matrix, uint32_t from, Meter *meter) {
    size_t kept = packed->start[from / LANES];
    size_t entries = packed->start[(packed->count + LANES - 1) / LANES];
    double *weight =
        array_reserve(packed->weight, &packed->weight_capacity, entries, sizeof *weight);
    if (!weight) return meter_had_memory(meter, false);
    packed->weight = weight;
    memset(weight + kept, 0, (entries - kept) * sizeof *weight);
    for (uint32_t slot = from; slot < packed->count; slot++) {
        const double *given = column_weights(matrix, packed->column[slot]);
        double *lane = weight + packed->start[slot / LANES] + slot % LANES;
        for (size_t i = 0, count = slot_tasks(packed, matrix, slot).count; i < count; i++)
            lane[i * LANES] = given[i];
    }
    return meter_tick(meter, entries - kept + 10 * (uint64_t)(packed->count - from));
}

bool packed_fill(PackedColumns *packed, const Matrix *matrix, List columns, Meter *meter) {
    packed->count = 0;
    return packed_extend(packed, matrix, columns, meter);
}

bool packed_extend(PackedColumns *packed, const Matrix *matrix, List columns, Meter *meter) {
    uint32_t from = packed->count / LANES * LANES;
    sort_by_length(packed, matrix, columns);
    uint32_t *entry = array_reserve(packed->entry, &packed->capacity,
                                    measure_widths(packed, matrix, from), sizeof *entry);
    bool going = meter_had_memory(meter, entry != NULL);
    if (entry) packed->entry = entry;
    if (entry) entry += packed->start[from / LANES];
    for (uint32_t first = from; entry && going && first < packed->count; first += LANES) {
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
    going = going && (!matrix->weight || fill_weights(packed, matrix, from, meter));
    if (!going) packed->count = 0;
    return going;
}

typedef double Two __attribute__((vector_size(16), aligned(8), may_alias));

static inline uint64_t sum_weighted(const PackedColumns *packed, uint32_t first, uint32_t end,
                                    const double *values, double *sums) {
    size_t begin = packed->start[first / LANES], at = begin;
    for (uint32_t slot = first; slot < end; slot += LANES) {
        Two sum[LANES / 2] = {{0}};
        for (size_t last = packed->start[slot / LANES + 1]; at < last; at += LANES) {
            const uint32_t *entry = packed->entry + at;
            const Two *weight = (const Two *)(packed->weight + at);
#pragma GCC unroll 4
            for (size_t i = 0; i < LANES / 2; i++)
                sum[i] += weight[i] * (Two){values[entry[2 * i]], values[entry[2 * i + 1]]};
        }
        memcpy(sums + slot, sum, sizeof sum);
    }
    return (uint64_t)(at - begin) / 2 + (end - first);
}

VECTORIZED uint64_t packed_sum_range(const PackedColumns *packed, uint32_t first, uint32_t end,
                                     const double *values, double *sums) {
    if (packed->weight) return sum_weighted(packed, first, end, values, sums);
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

#include "solver/model/packed_columns.h"

#include "solver/base/simd.h"

#include <stdlib.h>

/* Longer columns are sorted as if they had this length. */
enum { LONGEST = 127 };

void slices_init(Slices *slices, uint32_t most_columns, Arena *arena) {
    *slices = (Slices){.column = TAKE_RAW(arena, uint32_t, most_columns)};
    slices->width = TAKE_RAW(arena, uint32_t, most_columns / LANES + 1);
}

void slices_free(Slices *slices) { free(slices->entry); }

static uint32_t length_class(const Matrix *matrix, uint32_t column) {
    uint32_t length = column_tasks(matrix, column).count;
    return length < LONGEST ? length : LONGEST;
}

static void sort_by_length(Slices *slices, const Matrix *matrix, List columns) {
    uint32_t offset[LONGEST + 2] = {0};
    for (uint32_t k = 0; k < columns.count; k++) offset[length_class(matrix, columns.at[k]) + 1]++;
    for (uint32_t length = 0; length <= LONGEST; length++) offset[length + 1] += offset[length];
    for (uint32_t k = 0; k < columns.count; k++)
        slices->column[offset[length_class(matrix, columns.at[k])]++] = columns.at[k];
    slices->count = columns.count;
}

static List slot_tasks(const Slices *slices, const Matrix *matrix, uint32_t slot) {
    return slot < slices->count ? column_tasks(matrix, slices->column[slot]) : (List){0};
}

bool slices_fill(Slices *slices, const Matrix *matrix, List columns, Meter *meter) {
    sort_by_length(slices, matrix, columns);
    slices->entries = 0;
    for (uint32_t first = 0; first < slices->count; first += LANES) {
        uint32_t width = 0;
        for (uint32_t lane = 0; lane < LANES; lane++) {
            uint32_t length = slot_tasks(slices, matrix, first + lane).count;
            width = length > width ? length : width;
        }
        slices->width[first / LANES] = width;
        slices->entries += (size_t)width * LANES;
    }
    uint32_t *entry =
        array_reserve(slices->entry, &slices->capacity, slices->entries, sizeof *entry);
    if (!entry) {
        slices->count = 0;
        return meter_had_memory(meter, false);
    }
    slices->entry = entry;
    for (uint32_t first = 0; first < slices->count; first += LANES) {
        size_t width = slices->width[first / LANES];
        for (uint32_t lane = 0; lane < LANES; lane++) {
            List tasks = slot_tasks(slices, matrix, first + lane);
            for (size_t i = 0; i < width; i++)
                entry[i * LANES + lane] = i < tasks.count ? tasks.at[i] : matrix->tasks;
        }
        entry += width * LANES;
    }
    meter->work += 10 * (uint64_t)columns.count + slices->entries / 2;
    return true;
}

VECTORIZED uint64_t slices_sum(const Slices *slices, const double *values, double *sums) {
    typedef double Two __attribute__((vector_size(16), aligned(8), may_alias));
    const uint32_t *entry = slices->entry;
    for (uint32_t first = 0; first < slices->count; first += LANES) {
        Two a = {0}, b = {0}, c = {0}, d = {0};
        for (uint32_t left = slices->width[first / LANES]; left; left--, entry += LANES) {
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
    return slices->entries / 4 + slices->count;
}

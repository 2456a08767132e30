#include "solver/lp/lu.h"

#include "solver/base/simd.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LINES_SEARCHED = 4, SPARE = 4 };
static const double THRESHOLD = 0.1, TINY_PIVOT = 1e-9, CANCELLED = 1e-13;

/* From this share of nonzeros on, vector instructions on a full array are faster. */
static const double DENSE = 0.2;

typedef struct {
    uint32_t row, column;
    uint64_t fill;
} Pivot;

void lu_init(SparseLu *lu, uint32_t size, Arena *arena, Meter *meter) {
    *lu = (SparseLu){.size = size, .meter = meter};
    lu->pivot_row = TAKE(arena, uint32_t, size);
    lu->row_of = TAKE(arena, uint32_t, size);
    lu->inverse = TAKE(arena, double, size);
    lu->seen = TAKE(arena, uint32_t, size);
    lu->multiplier = TAKE(arena, double, size);
    lu->columns.line = TAKE(arena, LuLine, size);
    lu->rows.line = TAKE(arena, LuLine, size);
    lu->columns.head = TAKE(arena, uint32_t, size + 1);
    lu->rows.head = TAKE(arena, uint32_t, size + 1);
}

void lu_free(SparseLu *lu) {
    free(lu->lower.at);
    free(lu->upper.at);
    free(lu->columns.index);
    free(lu->columns.value);
    free(lu->rows.index);
}

bool lu_steps_reserve(LuSteps *steps, size_t count, Meter *meter) {
    if (steps->at && count <= steps->capacity) return true;
    LuStep *at = array_reserve(steps->at, &steps->capacity, count, sizeof *at);
    if (at) steps->at = at;
    return meter_had_memory(meter, at != NULL);
}

static inline void link_line(LuLines *lines, uint32_t k) {
    LuLine *line = &lines->line[k];
    line->previous = NONE;
    line->next = lines->head[line->count];
    if (line->next != NONE) lines->line[line->next].previous = k;
    lines->head[line->count] = k;
}

static inline void unlink_line(LuLines *lines, uint32_t k) {
    const LuLine *line = &lines->line[k];
    *(line->previous == NONE ? &lines->head[line->count] : &lines->line[line->previous].next) =
        line->next;
    if (line->next != NONE) lines->line[line->next].previous = line->previous;
}

static bool reserve_entries(SparseLu *lu, LuLines *lines, size_t count) {
    uint32_t *index = array_reserve(lines->index, &lines->index_capacity, count, sizeof *index);
    if (index) lines->index = index;
    if (!index || lines == &lu->rows) return meter_had_memory(lu->meter, index != NULL);
    double *value = array_reserve(lines->value, &lines->value_capacity, count, sizeof *value);
    if (value) lines->value = value;
    return meter_had_memory(lu->meter, value != NULL);
}

/* Moves the line to the end of the store if it has no room for `more`. */
static inline bool make_room(SparseLu *lu, LuLines *lines, LuLine *line, uint32_t more) {
    if (line->count + more <= line->room) return true;
    line->room = 2 * (line->count + more);
    if (!reserve_entries(lu, lines, lines->used + line->room)) return false;
    memcpy(lines->index + lines->used, lines->index + line->start, line->count * sizeof(uint32_t));
    if (lines->value)
        memcpy(lines->value + lines->used, lines->value + line->start,
               line->count * sizeof(double));
    line->start = lines->used;
    lines->used += line->room;
    return true;
}

static bool lay_out(SparseLu *lu, LuLines *lines) {
    lines->used = 0;
    for (uint32_t k = 0; k <= lu->size; k++) lines->head[k] = NONE;
    for (uint32_t k = 0; k < lu->size; k++) {
        LuLine *line = &lines->line[k];
        line->start = lines->used;
        line->room = line->count + SPARE;
        lines->used += line->room;
        link_line(lines, k);
        line->count = 0;
    }
    return reserve_entries(lu, lines, lines->used);
}

static bool load(SparseLu *lu, const LuColumn *columns) {
    lu->pivots = lu->stamp = 0;
    lu->nonzeros = lu->lower.count = lu->upper.count = 0;
    for (uint32_t k = 0; k < lu->size; k++) {
        lu->rows.line[k].count = lu->seen[k] = 0;
        lu->row_of[k] = NONE;
        lu->inverse[k] = lu->multiplier[k] = 0;
    }
    for (uint32_t k = 0; k < lu->size; k++) {
        lu->nonzeros += lu->columns.line[k].count = columns[k].rows.count;
        for (uint32_t i = 0; i < columns[k].rows.count; i++)
            lu->rows.line[columns[k].rows.at[i]].count++;
    }
    if (!lay_out(lu, &lu->columns) || !lay_out(lu, &lu->rows)) return false;
    for (uint32_t k = 0; k < lu->size; k++) {
        LuLine *column = &lu->columns.line[k];
        column->count = columns[k].rows.count;
        for (uint32_t i = 0; i < column->count; i++) {
            LuLine *row = &lu->rows.line[columns[k].rows.at[i]];
            lu->rows.index[row->start + row->count++] = k;
            lu->columns.index[column->start + i] = columns[k].rows.at[i];
            lu->columns.value[column->start + i] = columns[k].weights ? columns[k].weights[i] : 1;
        }
    }
    return meter_tick(lu->meter, 10 * lu->nonzeros);
}

/* Tries the column's entries as pivots: all of them, or only the one in `only_row`. */
static void consider(const SparseLu *lu, uint32_t column, uint32_t only_row, Pivot *best) {
    const LuLine *line = &lu->columns.line[column];
    const uint32_t *row = lu->columns.index + line->start;
    const double *value = lu->columns.value + line->start;
    double most = 0;
    for (uint32_t i = 0; i < line->count; i++) most = larger(most, fabs(value[i]));
    double least = larger(THRESHOLD * most, TINY_PIVOT);
    for (uint32_t i = 0; i < line->count; i++) {
        if (only_row != NONE && row[i] != only_row) continue;
        uint64_t fill = (uint64_t)(line->count - 1) * (lu->rows.line[row[i]].count - 1);
        if (fill < best->fill && fabs(value[i]) >= least) *best = (Pivot){row[i], column, fill};
    }
}

static Pivot choose_pivot(const SparseLu *lu) {
    Pivot best = {NONE, NONE, UINT64_MAX};
    unsigned searched = 0;
    for (uint64_t length = 1; length <= lu->size - lu->pivots; length++) {
        for (uint32_t k = lu->columns.head[length]; k != NONE; k = lu->columns.line[k].next) {
            consider(lu, k, NONE, &best);
            if (best.fill <= (length - 1) * (length - 1)) return best;
            if (best.row != NONE && ++searched >= LINES_SEARCHED) return best;
        }
        for (uint32_t k = lu->rows.head[length]; k != NONE; k = lu->rows.line[k].next) {
            const uint32_t *columns = lu->rows.index + lu->rows.line[k].start;
            for (uint32_t i = 0; i < length; i++)
                if ((lu->columns.line[columns[i]].count - 1) * (length - 1) < best.fill)
                    consider(lu, columns[i], k, &best);
            if (best.fill <= length * (length - 1)) return best;
            if (best.row != NONE && ++searched >= LINES_SEARCHED) return best;
        }
    }
    return best;
}

/* Removes `wanted` from the line, and returns its value, if lines of this kind have values. */
static inline double take_entry(LuLines *lines, LuLine *line, uint32_t wanted) {
    size_t at = line->start, last = line->start + --line->count;
    while (lines->index[at] != wanted) at++;
    lines->index[at] = lines->index[last];
    if (!lines->value) return 0;
    double value = lines->value[at];
    lines->value[at] = lines->value[last];
    return value;
}

/* Subtracts `factor` times the pivot's multipliers, which are the last `count` lower steps. */
static bool update_column(SparseLu *lu, uint32_t column, double factor, uint32_t count) {
    LuLine *line = &lu->columns.line[column];
    if (!make_room(lu, &lu->columns, line, count)) return false;
    uint32_t *index = lu->columns.index + line->start, stamp = ++lu->stamp, kept = 0;
    double *value = lu->columns.value + line->start;
    for (uint32_t i = 0; i < line->count; i++) {
        uint32_t row = index[i];
        double updated = value[i] - factor * lu->multiplier[row];
        lu->seen[row] = stamp;
        index[kept] = row;
        value[kept] = updated;
        if (fabs(updated) > CANCELLED)
            kept++;
        else
            take_entry(&lu->rows, &lu->rows.line[row], column);
    }
    for (const LuStep *step = lu->lower.at + lu->lower.count - count; count; count--, step++) {
        if (lu->seen[step->to] == stamp) continue;
        LuLine *row = &lu->rows.line[step->to];
        if (!make_room(lu, &lu->rows, row, 1)) return false;
        lu->rows.index[row->start + row->count++] = column;
        index[kept] = step->to;
        value[kept++] = -factor * step->value;
    }
    lu->nonzeros = lu->nonzeros + kept - line->count;
    lu->meter->work += 20 + 4 * (uint64_t)kept;
    line->count = kept;
    return true;
}

static bool apply_pivot(SparseLu *lu, Pivot pivot) {
    LuLine *column = &lu->columns.line[pivot.column], *row = &lu->rows.line[pivot.row];
    if (!lu_steps_reserve(&lu->lower, lu->lower.count + column->count, lu->meter) ||
        !lu_steps_reserve(&lu->upper, lu->upper.count + row->count, lu->meter))
        return false;
    unlink_line(&lu->columns, pivot.column);
    unlink_line(&lu->rows, pivot.row);
    lu->nonzeros -= column->count + row->count - 1;
    double inverse = lu->inverse[pivot.row] = 1 / take_entry(&lu->columns, column, pivot.row);
    lu->row_of[pivot.column] = lu->pivot_row[lu->pivots++] = pivot.row;
    for (size_t at = column->start; at < column->start + column->count; at++) {
        uint32_t other = lu->columns.index[at];
        unlink_line(&lu->rows, other);
        take_entry(&lu->rows, &lu->rows.line[other], pivot.column);
        lu->multiplier[other] = lu->columns.value[at] * inverse;
        lu->lower.at[lu->lower.count++] = (LuStep){other, pivot.row, lu->multiplier[other]};
    }
    for (size_t at = row->start; at < row->start + row->count; at++) {
        uint32_t other = lu->rows.index[at];
        if (other == pivot.column) continue;
        unlink_line(&lu->columns, other);
        double value = take_entry(&lu->columns, &lu->columns.line[other], pivot.row);
        lu->upper.at[lu->upper.count++] = (LuStep){pivot.row, other, value * inverse};
        if (column->count && !update_column(lu, other, value, column->count)) return false;
        link_line(&lu->columns, other);
    }
    for (size_t k = lu->lower.count - column->count; k < lu->lower.count; k++) {
        lu->multiplier[lu->lower.at[k].to] = 0;
        link_line(&lu->rows, lu->lower.at[k].to);
    }
    return meter_tick(lu->meter, 50 + 15 * (uint64_t)(column->count + row->count));
}

bool lu_factorize(SparseLu *lu, const LuColumn *columns) {
    if (!load(lu, columns)) return false;
    while (lu->pivots < lu->size) {
        Pivot pivot = choose_pivot(lu);
        if (pivot.row == NONE) return false;
        double left = lu->size - lu->pivots;
        if (pivot.fill && (double)lu->nonzeros > DENSE * left * left) break;
        if (!apply_pivot(lu, pivot)) return false;
    }
    return true;
}

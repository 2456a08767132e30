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

void elimination_init(Elimination *e, uint32_t size, Arena *arena, Meter *meter) {
    *e = (Elimination){.size = size, .meter = meter};
    e->pivot_row = TAKE(arena, uint32_t, size);
    e->row_of = TAKE(arena, uint32_t, size);
    e->inverse = TAKE(arena, double, size);
    e->seen = TAKE(arena, uint32_t, size);
    e->multiplier = TAKE(arena, double, size);
    e->columns.line = TAKE(arena, Line, size);
    e->rows.line = TAKE(arena, Line, size);
    e->columns.head = TAKE(arena, uint32_t, size + 1);
    e->rows.head = TAKE(arena, uint32_t, size + 1);
}

void elimination_free(Elimination *e) {
    free(e->lower.at);
    free(e->upper.at);
    free(e->columns.index);
    free(e->columns.value);
    free(e->rows.index);
}

bool steps_reserve(Steps *steps, size_t count, Meter *meter) {
    if (steps->at && count <= steps->capacity) return true;
    Step *at = array_reserve(steps->at, &steps->capacity, count, sizeof *at);
    if (at) steps->at = at;
    return meter_had_memory(meter, at != NULL);
}

static inline void link_line(Lines *lines, uint32_t k) {
    Line *line = &lines->line[k];
    line->previous = NONE;
    line->next = lines->head[line->count];
    if (line->next != NONE) lines->line[line->next].previous = k;
    lines->head[line->count] = k;
}

static inline void unlink_line(Lines *lines, uint32_t k) {
    const Line *line = &lines->line[k];
    *(line->previous == NONE ? &lines->head[line->count] : &lines->line[line->previous].next) =
        line->next;
    if (line->next != NONE) lines->line[line->next].previous = line->previous;
}

static bool reserve_entries(Elimination *e, Lines *lines, size_t count) {
    uint32_t *index = array_reserve(lines->index, &lines->index_capacity, count, sizeof *index);
    if (index) lines->index = index;
    if (!index || lines == &e->rows) return meter_had_memory(e->meter, index != NULL);
    double *value = array_reserve(lines->value, &lines->value_capacity, count, sizeof *value);
    if (value) lines->value = value;
    return meter_had_memory(e->meter, value != NULL);
}

/* Moves the line to the end of the store if it has no room for `more`. */
static inline bool make_room(Elimination *e, Lines *lines, Line *line, uint32_t more) {
    if (line->count + more <= line->room) return true;
    line->room = 2 * (line->count + more);
    if (!reserve_entries(e, lines, lines->used + line->room)) return false;
    memcpy(lines->index + lines->used, lines->index + line->start, line->count * sizeof(uint32_t));
    if (lines->value)
        memcpy(lines->value + lines->used, lines->value + line->start,
               line->count * sizeof(double));
    line->start = lines->used;
    lines->used += line->room;
    return true;
}

static bool lay_out(Elimination *e, Lines *lines) {
    lines->used = 0;
    for (uint32_t k = 0; k <= e->size; k++) lines->head[k] = NONE;
    for (uint32_t k = 0; k < e->size; k++) {
        Line *line = &lines->line[k];
        line->start = lines->used;
        line->room = line->count + SPARE;
        lines->used += line->room;
        link_line(lines, k);
        line->count = 0;
    }
    return reserve_entries(e, lines, lines->used);
}

static bool load(Elimination *e, const List *columns) {
    e->pivots = e->stamp = 0;
    e->nonzeros = e->lower.count = e->upper.count = 0;
    for (uint32_t k = 0; k < e->size; k++) {
        e->rows.line[k].count = e->seen[k] = 0;
        e->row_of[k] = NONE;
        e->inverse[k] = e->multiplier[k] = 0;
    }
    for (uint32_t k = 0; k < e->size; k++) {
        e->nonzeros += e->columns.line[k].count = columns[k].count;
        for (uint32_t i = 0; i < columns[k].count; i++) e->rows.line[columns[k].at[i]].count++;
    }
    if (!lay_out(e, &e->columns) || !lay_out(e, &e->rows)) return false;
    for (uint32_t k = 0; k < e->size; k++) {
        Line *column = &e->columns.line[k];
        column->count = columns[k].count;
        for (uint32_t i = 0; i < column->count; i++) {
            Line *row = &e->rows.line[columns[k].at[i]];
            e->rows.index[row->start + row->count++] = k;
            e->columns.index[column->start + i] = columns[k].at[i];
            e->columns.value[column->start + i] = 1;
        }
    }
    return meter_tick(e->meter, 10 * e->nonzeros);
}

/* Tries the column's entries as pivots: all of them, or only the one in `only_row`. */
static void consider(const Elimination *e, uint32_t column, uint32_t only_row, Pivot *best) {
    const Line *line = &e->columns.line[column];
    const uint32_t *row = e->columns.index + line->start;
    const double *value = e->columns.value + line->start;
    double most = 0;
    for (uint32_t i = 0; i < line->count; i++) most = larger(most, fabs(value[i]));
    double least = larger(THRESHOLD * most, TINY_PIVOT);
    for (uint32_t i = 0; i < line->count; i++) {
        if (only_row != NONE && row[i] != only_row) continue;
        uint64_t fill = (uint64_t)(line->count - 1) * (e->rows.line[row[i]].count - 1);
        if (fill < best->fill && fabs(value[i]) >= least) *best = (Pivot){row[i], column, fill};
    }
}

static Pivot choose_pivot(const Elimination *e) {
    Pivot best = {NONE, NONE, UINT64_MAX};
    unsigned searched = 0;
    for (uint64_t length = 1; length <= e->size - e->pivots; length++) {
        for (uint32_t k = e->columns.head[length]; k != NONE; k = e->columns.line[k].next) {
            consider(e, k, NONE, &best);
            if (best.fill <= (length - 1) * (length - 1)) return best;
            if (best.row != NONE && ++searched >= LINES_SEARCHED) return best;
        }
        for (uint32_t k = e->rows.head[length]; k != NONE; k = e->rows.line[k].next) {
            const uint32_t *columns = e->rows.index + e->rows.line[k].start;
            for (uint32_t i = 0; i < length; i++)
                if ((e->columns.line[columns[i]].count - 1) * (length - 1) < best.fill)
                    consider(e, columns[i], k, &best);
            if (best.fill <= length * (length - 1)) return best;
            if (best.row != NONE && ++searched >= LINES_SEARCHED) return best;
        }
    }
    return best;
}

/* Removes `wanted` from the line, and returns its value, if lines of this kind have values. */
static inline double take_entry(Lines *lines, Line *line, uint32_t wanted) {
    size_t at = line->start, last = line->start + --line->count;
    while (lines->index[at] != wanted) at++;
    lines->index[at] = lines->index[last];
    if (!lines->value) return 0;
    double value = lines->value[at];
    lines->value[at] = lines->value[last];
    return value;
}

/* Subtracts `factor` times the pivot's multipliers, which are the last `count` lower steps. */
static bool update_column(Elimination *e, uint32_t column, double factor, uint32_t count) {
    Line *line = &e->columns.line[column];
    if (!make_room(e, &e->columns, line, count)) return false;
    uint32_t *index = e->columns.index + line->start, stamp = ++e->stamp, kept = 0;
    double *value = e->columns.value + line->start;
    for (uint32_t i = 0; i < line->count; i++) {
        uint32_t row = index[i];
        double updated = value[i] - factor * e->multiplier[row];
        e->seen[row] = stamp;
        index[kept] = row;
        value[kept] = updated;
        if (fabs(updated) > CANCELLED)
            kept++;
        else
            take_entry(&e->rows, &e->rows.line[row], column);
    }
    for (const Step *step = e->lower.at + e->lower.count - count; count; count--, step++) {
        if (e->seen[step->to] == stamp) continue;
        Line *row = &e->rows.line[step->to];
        if (!make_room(e, &e->rows, row, 1)) return false;
        e->rows.index[row->start + row->count++] = column;
        index[kept] = step->to;
        value[kept++] = -factor * step->value;
    }
    e->nonzeros = e->nonzeros + kept - line->count;
    e->meter->work += 20 + 4 * (uint64_t)kept;
    line->count = kept;
    return true;
}

static bool apply_pivot(Elimination *e, Pivot pivot) {
    Line *column = &e->columns.line[pivot.column], *row = &e->rows.line[pivot.row];
    if (!steps_reserve(&e->lower, e->lower.count + column->count, e->meter) ||
        !steps_reserve(&e->upper, e->upper.count + row->count, e->meter))
        return false;
    unlink_line(&e->columns, pivot.column);
    unlink_line(&e->rows, pivot.row);
    e->nonzeros -= column->count + row->count - 1;
    double inverse = e->inverse[pivot.row] = 1 / take_entry(&e->columns, column, pivot.row);
    e->row_of[pivot.column] = e->pivot_row[e->pivots++] = pivot.row;
    for (size_t at = column->start; at < column->start + column->count; at++) {
        uint32_t other = e->columns.index[at];
        unlink_line(&e->rows, other);
        take_entry(&e->rows, &e->rows.line[other], pivot.column);
        e->multiplier[other] = e->columns.value[at] * inverse;
        e->lower.at[e->lower.count++] = (Step){other, pivot.row, e->multiplier[other]};
    }
    for (size_t at = row->start; at < row->start + row->count; at++) {
        uint32_t other = e->rows.index[at];
        if (other == pivot.column) continue;
        unlink_line(&e->columns, other);
        double value = take_entry(&e->columns, &e->columns.line[other], pivot.row);
        e->upper.at[e->upper.count++] = (Step){pivot.row, other, value * inverse};
        if (column->count && !update_column(e, other, value, column->count)) return false;
        link_line(&e->columns, other);
    }
    for (size_t k = e->lower.count - column->count; k < e->lower.count; k++) {
        e->multiplier[e->lower.at[k].to] = 0;
        link_line(&e->rows, e->lower.at[k].to);
    }
    return meter_tick(e->meter, 50 + 15 * (uint64_t)(column->count + row->count));
}

bool eliminate(Elimination *e, const List *columns) {
    if (!load(e, columns)) return false;
    while (e->pivots < e->size) {
        Pivot pivot = choose_pivot(e);
        if (pivot.row == NONE) return false;
        double left = e->size - e->pivots;
        if (pivot.fill && (double)e->nonzeros > DENSE * left * left) break;
        if (!apply_pivot(e, pivot)) return false;
    }
    return true;
}

#include "solver/lp/factor.h"

#include "solver/base/simd.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_UPDATES = 250, MIN_UPDATES = 60, UPDATE_BYTES = 16 << 20 };
static const double TINY_PIVOT = 1e-9;

/* One row of two right-hand sides. */
typedef double Sides __attribute__((vector_size(16), aligned(8), may_alias));

void factor_init(Factor *factor, uint32_t size, Arena *arena, Meter *meter) {
    size_t padded = whole_vectors((size_t)size + 1), fitting = UPDATE_BYTES / (8 * padded);
    *factor = (Factor){.size = size, .padded = padded, .meter = meter};
    factor->max_updates = (uint32_t)larger(MIN_UPDATES, smaller(MAX_UPDATES, (double)fitting));
    lu_init(&factor->sparse, size, arena, meter);
    factor->dense_row = TAKE(arena, uint32_t, size);
    factor->order = TAKE(arena, uint32_t, size);
    factor->offset = TAKE(arena, size_t, size + 1);
    factor->update_position = TAKE(arena, uint32_t, factor->max_updates + 1);
    factor->update = TAKE_RAW(arena, double, padded * factor->max_updates);
    factor->packed = TAKE(arena, double, 2 * padded);
    factor->sides = TAKE(arena, double, 2 * padded);
}

void factor_free(Factor *factor) {
    lu_free(&factor->sparse);
    free(factor->upper_by_column.at);
    free(factor->lower_by_row.at);
    free(factor->dense);
}

/* The dense part's column k. The store is one vector longer than needed, to align it. */
static inline double *dense_column(const Factor *factor, uint32_t k) {
    size_t skew = (-(uintptr_t)factor->dense % sizeof(Doubles)) / sizeof(double);
    return factor->dense + skew + k * whole_vectors(factor->dense_size);
}

/* Gauss-Jordan by column operations, in place. Rather than swap two columns back at the end, it
 * leaves them swapped, which `columns` records: a basis has no order to keep. */
VECTORIZED static bool invert_dense(Factor *factor, uint32_t *columns) {
    uint32_t size = factor->dense_size;
    size_t stride = whole_vectors(size);
    for (uint32_t k = 0; k < size; k++) {
        uint32_t best = k;
        for (uint32_t j = k + 1; j < size; j++)
            if (fabs(dense_column(factor, j)[k]) > fabs(dense_column(factor, best)[k])) best = j;
        double *pivot = dense_column(factor, k), *found = dense_column(factor, best);
        if (!(fabs(found[k]) >= TINY_PIVOT)) return false;
        double inverse = 1 / found[k];
        found[k] = 1;
        for (size_t i = 0; i < stride; i += LANES) {
            Doubles scaled = DOUBLES(found + i) * inverse;
            DOUBLES(found + i) = DOUBLES(pivot + i);
            DOUBLES(pivot + i) = scaled;
        }
        uint32_t column = columns[best];
        columns[best] = columns[k];
        columns[k] = column;
        /* With 1 added here, one pass leaves -value * inverse in row k, as the inverse has. */
        pivot[k] = inverse + 1;
        for (uint32_t j = 0; j < size; j++) {
            double *other = dense_column(factor, j), value = other[k];
            if (j != k && value != 0) add_scaled(other, -value, pivot, stride);
        }
        pivot[k] = inverse;
        if (!meter_tick(factor->meter, size * (3 + stride / 24))) return false;
    }
    return true;
}

static bool build_dense(Factor *factor) {
    SparseLu *sparse = &factor->sparse;
    uint32_t size = factor->dense_size = factor->size - sparse->pivots, count = 0;
    size_t items = size * whole_vectors(size) + LANES;
    double *dense = array_reserve(factor->dense, &factor->dense_capacity, items, sizeof *dense);
    if (!dense) return meter_had_memory(factor->meter, false);
    factor->dense = memset(dense, 0, items * sizeof *dense);
    for (uint32_t row = 0; row < factor->size; row++) {
        if (sparse->inverse[row] != 0) continue;
        sparse->inverse[row] = 1;
        factor->order[row] = count;
        factor->dense_row[count++] = row;
    }
    uint32_t *columns = sparse->pivot_row + sparse->pivots;
    count = 0;
    for (uint32_t column = 0; column < factor->size; column++) {
        if (sparse->row_of[column] != NONE) continue;
        const LuLine *line = &sparse->columns.line[column];
        double *values = dense_column(factor, count);
        for (size_t at = line->start; at < line->start + line->count; at++)
            values[factor->order[sparse->columns.index[at]]] = sparse->columns.value[at];
        columns[count++] = column;
    }
    if (!invert_dense(factor, columns)) return false;
    for (uint32_t k = 0; k < size; k++) {
        sparse->row_of[columns[k]] = factor->dense_row[k];
        columns[k] = factor->dense_row[k];
    }
    return true;
}

/* Copies the steps, grouped by their source and the latest pivot first. Steps with one source do
 * not wait for each other, as steps with one destination would. */
static bool regroup(Factor *factor, const LuSteps *steps, LuSteps *grouped, bool transposed) {
    if (!lu_steps_reserve(grouped, steps->count, factor->meter)) return false;
    size_t *offset = memset(factor->offset, 0, (factor->size + 1) * sizeof *offset);
    for (size_t k = 0; k < steps->count; k++)
        offset[factor->order[transposed ? steps->at[k].to : steps->at[k].from] + 1]++;
    for (uint32_t k = 0; k < factor->size; k++) offset[k + 1] += offset[k];
    for (size_t k = 0; k < steps->count; k++) {
        LuStep step = steps->at[k];
        if (transposed) step = (LuStep){step.from, step.to, step.value};
        grouped->at[offset[factor->order[step.from]]++] = step;
    }
    grouped->count = steps->count;
    return true;
}

bool factor_build(Factor *factor, const LuColumn *columns) {
    SparseLu *sparse = &factor->sparse;
    uint64_t before = factor->meter->work;
    factor->updates = 0;
    if (!lu_factorize(sparse, columns) || !build_dense(factor)) return false;
    for (uint32_t k = 0; k < factor->size; k++)
        factor->order[sparse->pivot_row[k]] = factor->size - 1 - k;
    for (size_t k = 0; k < sparse->upper.count; k++)
        sparse->upper.at[k].from = sparse->row_of[sparse->upper.at[k].from];
    factor->build_work = factor->meter->work - before;
    factor->solve_work = (sparse->lower.count + sparse->upper.count) / 2 + factor->size +
                         (uint64_t)factor->dense_size * factor->dense_size / 12;
    return regroup(factor, &sparse->upper, &factor->upper_by_column, false) &&
           regroup(factor, &sparse->lower, &factor->lower_by_row, true);
}

static inline void run_steps(const LuSteps *steps, Sides *x) {
    for (const LuStep *step = steps->at, *end = step + steps->count; step < end; step++)
        x[step->to] -= step->value * x[step->from];
}

static inline void add_scaled_to_both(double *first, double first_factor, double *second,
                                      double second_factor, const double *from, size_t count) {
    for (size_t k = 0; k < count; k += LANES) {
        Doubles values = CONST_DOUBLES(from + k);
        DOUBLES(first + k) += first_factor * values;
        DOUBLES(second + k) += second_factor * values;
    }
}

static inline void solve_dense(Factor *factor, Sides *x) {
    size_t stride = whole_vectors(factor->dense_size);
    double *first = factor->packed, *second = first + stride;
    memset(first, 0, 2 * stride * sizeof(double));
    for (uint32_t k = 0; k < factor->dense_size; k++) {
        Sides factors = x[factor->dense_row[k]];
        add_scaled_to_both(first, factors[0], second, factors[1], dense_column(factor, k), stride);
    }
    for (uint32_t k = 0; k < factor->dense_size; k++)
        x[factor->dense_row[k]] = (Sides){first[k], second[k]};
}

VECTORIZED void factor_solve(Factor *factor, double *first, double *second) {
    Sides *x = (Sides *)factor->sides;
    const double *inverse = factor->sparse.inverse;
    uint32_t size = factor->size;
    for (uint32_t row = 0; row < size; row++) x[row] = (Sides){first[row], second[row]};
    run_steps(&factor->sparse.lower, x);
    for (uint32_t row = 0; row < size; row++) x[row] *= inverse[row];
    solve_dense(factor, x);
    run_steps(&factor->upper_by_column, x);
    for (uint32_t row = 0; row < size; row++) {
        first[row] = x[row][0];
        second[row] = x[row][1];
    }
    for (uint32_t k = 0; k < factor->updates; k++) {
        uint32_t position = factor->update_position[k];
        if (fabs(first[position]) + fabs(second[position]) > 1e-14)
            add_scaled_to_both(first, first[position], second, second[position],
                               factor->update + k * factor->padded, factor->padded);
    }
    factor->meter->work += 3 * factor->solve_work / 2 + factor->updates * factor->padded / 12;
}

/* An update changes only its own position, so a unit vector stays nonzero at few of them. */
static inline void undo_updates_sparsely(Factor *factor, double *vector, uint32_t only) {
    uint32_t *nonzero = factor->order, count = 1;
    nonzero[0] = only;
    for (uint32_t k = factor->updates; k-- > 0;) {
        const double *update = factor->update + k * factor->padded;
        uint32_t position = factor->update_position[k];
        double sum = 0;
        for (uint32_t i = 0; i < count; i++) sum += update[nonzero[i]] * vector[nonzero[i]];
        if (fabs(sum) < 1e-14) continue;
        if (vector[position] == 0) nonzero[count++] = position;
        vector[position] += sum;
        /* A listed position must never read 0, or it would be listed twice. */
        if (vector[position] == 0) vector[position] = 1e-30;
    }
    factor->meter->work += factor->updates * count / 2;
}

VECTORIZED void factor_solve_transposed(Factor *factor, double *vector, uint32_t only) {
    if (only != NONE) undo_updates_sparsely(factor, vector, only);
    for (uint32_t k = only == NONE ? factor->updates : 0; k-- > 0;)
        vector[factor->update_position[k]] +=
            dot_product(factor->update + k * factor->padded, vector, factor->padded);
    const LuSteps *upper = &factor->sparse.upper, *lower = &factor->lower_by_row;
    for (const LuStep *step = upper->at, *end = step + upper->count; step < end; step++)
        vector[step->from] -= step->value * vector[step->to];
    size_t stride = whole_vectors(factor->dense_size);
    for (uint32_t k = 0; k < stride; k++)
        factor->packed[k] = k < factor->dense_size ? vector[factor->dense_row[k]] : 0;
    for (uint32_t k = 0; k < factor->dense_size; k++)
        vector[factor->dense_row[k]] = dot_product(dense_column(factor, k), factor->packed, stride);
    for (uint32_t row = 0; row < factor->size; row++) vector[row] *= factor->sparse.inverse[row];
    for (const LuStep *step = lower->at, *end = step + lower->count; step < end; step++)
        vector[step->to] -= step->value * vector[step->from];
    factor->meter->work += factor->solve_work;
}

VECTORIZED void factor_update(Factor *factor, uint32_t position, const double *solved) {
    double *update = factor->update + factor->updates * factor->padded;
    double inverse = 1 / solved[position];
    for (size_t k = 0; k < factor->padded; k += LANES)
        DOUBLES(update + k) = CONST_DOUBLES(solved + k) * -inverse;
    update[position] = inverse - 1;
    factor->update_position[factor->updates++] = position;
}

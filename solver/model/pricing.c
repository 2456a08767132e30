#include "solver/model/pricing.h"

#include "solver/base/simd.h"

/* Returns their total. */
static double snap_duals(double *duals, uint32_t count) {
    double magnitude = 0, total = 0;
    for (uint32_t k = 0; k < count; k++) {
        if (!(fabs(duals[k]) < 1e100)) duals[k] = 0;
        magnitude += fabs(duals[k]);
    }
    int exponent = 0;
    (void)frexp(larger(magnitude, 1e-280), &exponent);
    /* Adding this drops the bits below 2^(exponent - 51), and sums stay under 2^(exponent + 1). */
    double shifter = ldexp(3, exponent);
    for (uint32_t k = 0; k < count; k++) {
        double shifted = duals[k] + shifter;
        total += duals[k] = shifted - shifter;
    }
    return total;
}

/* With weights no grid makes the sums exact, so their errors are bounded instead. */
double duals_total(const Matrix *matrix, double *duals) {
    if (!matrix->weight) return snap_duals(duals, matrix->tasks);
    long double total = 0, magnitude = 0;
    for (uint32_t row = 0; row < matrix->tasks; row++) {
        if (!(fabs(duals[row]) < 1e100)) duals[row] = 0;
        total += (long double)duals[row] * matrix->demand[row];
        magnitude += fabs(duals[row] * matrix->demand[row]);
    }
    return (double)(total - magnitude * (0x1p-52L + matrix->tasks * 0x1p-62L));
}

static double reduce_weighted(const Matrix *matrix, uint32_t column, double cost,
                              const double *duals) {
    List rows = column_tasks(matrix, column);
    const double *weight = column_weights(matrix, column);
    double sum = 0, magnitude = 0;
    for (uint32_t i = 0; i < rows.count; i++) {
        sum += weight[i] * duals[rows.at[i]];
        magnitude += fabs(weight[i] * duals[rows.at[i]]);
    }
    /* A slack's one product is exact, which matters since its room multiplies any error. */
    double reduced = cost - sum, error = is_slack(matrix, column) ? 0 : magnitude * rows.count;
    return reduced - (fabs(reduced) + error) * 0x1p-52;
}

double reduce_column(const Matrix *matrix, uint32_t column, const double *duals) {
    double cost = matrix->cost ? matrix->cost[column] : 0;
    if (matrix->weight) return reduce_weighted(matrix, column, cost, duals);
    double reduced = cost - sum_over(column_tasks(matrix, column), duals);
    return reduced - fabs(reduced) * 0x1p-52;
}

double sum_error(const Matrix *matrix, uint32_t column) {
    uint32_t count = is_slack(matrix, column) ? 0 : column_tasks(matrix, column).count;
    double size = 0;
    for (uint32_t i = 0; i < count; i++) size += fabs(column_weights(matrix, column)[i]);
    return size * count * 0x1p-52;
}

/* `negative` is the sum of `count` reduced costs, added in any order. */
static double safe_bound(double total, double negative, uint32_t count) {
    double bound = total + negative * (1 + 0x1p-52 * (count + 2));
    return bound - fabs(bound) * 0x1p-52;
}

double price_columns(const Matrix *matrix, List columns, double *duals, double *reduced,
                     Meter *meter) {
    enum { BATCH = 1024 };
    uint32_t count = columns.at ? columns.count : matrix->columns;
    double total = duals_total(matrix, duals), negative = 0;
    for (uint32_t k = 0; k < count;) {
        uint64_t nonzeros = 0;
        uint32_t first = k;
        for (; k < count && k < first + BATCH; k++) {
            uint32_t column = columns.at ? columns.at[k] : k;
            reduced[column] = reduce_column(matrix, column, duals);
            negative += smaller(reduced[column], 0) * column_upper(matrix, column);
            nonzeros += column_tasks(matrix, column).count;
        }
        if (!meter_tick(meter,
                        6 * (uint64_t)(k - first) + (matrix->weight ? nonzeros : nonzeros / 3)))
            return -INFINITY;
    }
    return safe_bound(total, negative, count);
}

/* Turns sums of snapped duals into reduced costs as reduce_column does, and adds up the negative.
 */
VECTORIZED static double reduce_sums(const double *cost, double *sums, uint32_t first,
                                     uint32_t end) {
    Doubles negative = {0};
    for (uint32_t slot = first; slot < end; slot += LANES) {
        Doubles reduced = CONST_DOUBLES(cost + slot) - DOUBLES(sums + slot);
        Doubles size = (Doubles)((Words)reduced & (UINT64_MAX >> 1));
        DOUBLES(sums + slot) = reduced -= size * 0x1p-52;
        negative += (Doubles)((Words)reduced & -((Words)reduced >> 63));
    }
    double sum = 0;
    for (int lane = 0; lane < LANES; lane++) sum += negative[lane];
    return sum;
}

static double reduce_weighted_sums(const PackedPricing *p, uint32_t first, uint32_t end) {
    double negative = 0;
    for (uint32_t slot = first; slot < end; slot++) {
        double reduced = p->cost[slot] - p->reduced[slot];
        p->reduced[slot] = reduced -= fabs(reduced) * 0x1p-52 + p->error[slot] * p->largest_dual;
        if (reduced < 0) negative += reduced * column_upper(p->matrix, p->packed->column[slot]);
    }
    return negative;
}

enum { BATCH_SLOTS = 2048 };

static uint64_t price_batch(void *context, size_t batch) {
    PackedPricing *p = context;
    uint32_t first = (uint32_t)batch * BATCH_SLOTS;
    uint32_t end = p->packed->count - first > BATCH_SLOTS ? first + BATCH_SLOTS : p->packed->count;
    uint64_t work = packed_sum_range(p->packed, first, end, p->duals, p->reduced);
    atomic_add_double(&p->negative, p->error ? reduce_weighted_sums(p, first, end)
                                             : reduce_sums(p->cost, p->reduced, first, end));
    return work;
}

double price_packed(PackedPricing *pricing, bool shared, Meter *meter) {
    uint32_t count = pricing->packed->count;
    double total = duals_total(pricing->matrix, pricing->duals);
    for (uint32_t row = 0; pricing->error && row < pricing->matrix->tasks; row++)
        pricing->largest_dual = larger(pricing->largest_dual, fabs(pricing->duals[row]));
    Batches batches = {price_batch, pricing, (count + BATCH_SLOTS - 1) / BATCH_SLOTS, 0};
    if (!run_batches(&batches, shared, meter)) return -INFINITY;
    return safe_bound(total, pricing->negative, count);
}

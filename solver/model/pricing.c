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

/* The duals must have been snapped. */
static inline double reduce_cost(double cost, List tasks, const double *duals) {
    double reduced = cost - sum_over(tasks, duals);
    return reduced - fabs(reduced) * 0x1p-52;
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
    double total = snap_duals(duals, matrix->tasks), negative = 0;
    for (uint32_t k = 0; k < count;) {
        uint64_t nonzeros = 0;
        uint32_t first = k;
        for (; k < count && k < first + BATCH; k++) {
            uint32_t column = columns.at ? columns.at[k] : k;
            List tasks = column_tasks(matrix, column);
            reduced[column] = reduce_cost(matrix->cost ? matrix->cost[column] : 0, tasks, duals);
            negative += smaller(reduced[column], 0);
            nonzeros += tasks.count;
        }
        if (!meter_tick(meter, 6 * (uint64_t)(k - first) + nonzeros / 3)) return -INFINITY;
    }
    return safe_bound(total, negative, count);
}

/* Turns sums of snapped duals into reduced costs as reduce_cost does, and adds up the negative. */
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

enum { BATCH_SLOTS = 2048 };

static uint64_t price_batch(void *context, size_t batch) {
    PackedPricing *p = context;
    uint32_t first = (uint32_t)batch * BATCH_SLOTS;
    uint32_t end = p->packed->count - first > BATCH_SLOTS ? first + BATCH_SLOTS : p->packed->count;
    uint64_t work = packed_sum_range(p->packed, first, end, p->duals, p->reduced);
    atomic_add_double(&p->negative, reduce_sums(p->cost, p->reduced, first, end));
    return work;
}

double price_packed(PackedPricing *pricing, bool shared, Meter *meter) {
    uint32_t count = pricing->packed->count;
    double total = snap_duals(pricing->duals, pricing->tasks);
    Batches batches = {price_batch, pricing, (count + BATCH_SLOTS - 1) / BATCH_SLOTS, 0};
    if (!run_batches(&batches, shared, meter)) return -INFINITY;
    return safe_bound(total, pricing->negative, count);
}

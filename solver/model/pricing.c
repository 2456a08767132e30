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
    double bound = total + negative * (1 + 0x1p-52 * (count + 2));
    return bound - fabs(bound) * 0x1p-52;
}

#include "solver/glism/local.h"

uint64_t local_optimum(IntegralTableau *tableau, const GlismSubproblem *subproblem, Meter *meter) {
    const uint32_t *columns = subproblem->columns;
    uint32_t count = subproblem->count;
    uint64_t pivots = 0;
    for (uint32_t k = 0; k < count && meter_tick(meter, 1); k++)
        if (subproblem->table->in_start[columns[k]])
            pivots += integral_pivot_on_one(tableau, columns[k], meter);
    /* The columns take turns, until a whole lap passes without a pivot. */
    for (uint32_t k = 0, idle = 0; idle < count && meter_tick(meter, 20); idle++) {
        if (integral_indicator(tableau, columns[k]) < 0 &&
            integral_pivot_on_one(tableau, columns[k], meter)) {
            pivots++;
            idle = 0;
        }
        if (++k == count) k = 0;
    }
    return pivots;
}

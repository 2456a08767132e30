#include "solver/model/cost_step.h"

#include "solver/base/simd.h"

#include <math.h>

enum { MAX_DECIMALS = 6 };

static uint64_t common_divisor(uint64_t a, uint64_t b) {
    while (a) {
        uint64_t rest = b % a;
        b = a;
        a = rest;
    }
    return b;
}

/* The greatest common divisor of the costs times `scale`, or 0 unless they are all whole. */
static uint64_t whole_divisor(const Matrix *matrix, double scale) {
    uint64_t divisor = 0;
    for (uint32_t column = 0; column < matrix->columns; column++) {
        double scaled = fabs(matrix->cost[column]) * scale;
        uint64_t whole = (uint64_t)(scaled + 0.5);
        if (fabs(scaled - (double)whole) > (scale > 1 ? scaled * 0x1p-51 : 0)) return 0;
        if (divisor != 1) divisor = common_divisor(divisor, whole);
    }
    return divisor ? divisor : 1;
}

CostStep cost_step_measure(const Matrix *matrix) {
    double most = 0, least = INFINITY;
    for (uint32_t column = 0; column < matrix->columns; column++) {
        double size = fabs(matrix->cost[column]);
        most = larger(most, size);
        if (size > 0) least = smaller(least, size);
    }
    CostStep cost_step = {.least_cost = most > 0 ? least : 1};
    double magnitude = most * matrix->tasks, scale = 1;
    cost_step.ceiling = 1.001 * magnitude + cost_step.least_cost;
    for (int decimals = 0; decimals <= MAX_DECIMALS; decimals++) {
        double noise = decimals ? magnitude * 0x1p-50 : 0;
        if (noise * scale > 0.25) break;
        uint64_t divisor = whole_divisor(matrix, scale);
        if (divisor) {
            cost_step.size = (double)divisor / scale;
            cost_step.noise = noise;
            break;
        }
        scale *= 10;
    }
    return cost_step;
}

double cost_step_below(const CostStep *cost_step, double objective, double magnitude) {
    double least_gain = cost_step->size * (1 - 1e-6) - 2 * cost_step->noise;
    if (cost_step->size == 0)
        least_gain =
            larger(0x1p-48 * magnitude, smaller(1e-9 * (magnitude + cost_step->least_cost), 1e-7));
    return smaller(objective - least_gain, nextafter(objective, -INFINITY));
}

double cost_step_negligible(const CostStep *cost_step) {
    return 1e-4 * (cost_step->size > 0 ? cost_step->size : cost_step->least_cost);
}

double cost_step_round_up(const CostStep *cost_step, double bound) {
    if (cost_step->size == 0 || !isfinite(bound)) return bound;
    double steps = (bound - cost_step->noise) / cost_step->size;
    steps = ceil(steps - 1e-9 - 0x1p-51 * fabs(steps));
    return larger(bound, steps * cost_step->size - 2 * cost_step->noise + 0.0);
}

/* One iteration of the dual simplex. */
#include "solver/base/simd.h"
#include "solver/lp/simplex.h"

#include <math.h>
#include <string.h>

static const double PRIMAL_TOLERANCE = 1e-7, DUAL_TOLERANCE = 1e-9, PIVOT_TOLERANCE = 1e-7;
static const double LEAST_WEIGHT = 1e-4;

static inline bool any_negative(const Doubles *values) {
    /* Adding 0 turns -0 into 0. Sign bits, unlike comparisons, vectorize at every width. */
    Words negative = (Words)(*values + 0.0);
    negative |= __builtin_shufflevector(negative, negative, 4, 5, 6, 7, 0, 1, 2, 3);
    negative |= __builtin_shufflevector(negative, negative, 2, 3, 0, 1, 2, 3, 0, 1);
    return (negative[0] | negative[1]) >> 63;
}

/* The position whose violation is greatest for the length of its edge; NONE at an optimum. */
static inline uint32_t choose_leaving(const Simplex *simplex) {
    const SimplexState *now = &simplex->now;
    uint32_t best = NONE;
    double steepest = 0;
    for (uint32_t k = 0; k < simplex->matrix->tasks; k++) {
        double violation = larger(-now->value[k], now->value[k] - now->ceiling[k]);
        double square = (violation - PRIMAL_TOLERANCE) * fabs(violation - PRIMAL_TOLERANCE);
        double weight = larger(now->weight[k], LEAST_WEIGHT);
        if (square > steepest * weight) {
            steepest = square / weight;
            best = k;
        }
    }
    return best;
}

/* Harris's ratio test: of the columns whose reduced costs reach 0 first along the ray, give or take
 * the tolerance, the one that falls fastest. Passing some of them, by sending them to 1, takes
 * fewer pivots but more time. */
static inline uint32_t choose_entering(Simplex *simplex) {
    const double *side = simplex->now.side, *reduced = simplex->now.reduced, *row = simplex->row;
    double tolerance = DUAL_TOLERANCE * simplex->scale, reach = 1e100, steepest = 0;
    uint32_t count = 0, best = NONE;
    for (uint32_t first = 0; first < simplex->working.count; first += LANES) {
        Doubles margin = CONST_DOUBLES(side + first) *
                         (CONST_DOUBLES(reduced + first) - reach * CONST_DOUBLES(row + first));
        if (!any_negative(&margin)) continue;
        for (uint32_t slot = first; slot < first + LANES; slot++) {
            double rate = side[slot] * row[slot], distance = larger(side[slot] * reduced[slot], 0);
            if (rate < PIVOT_TOLERANCE || distance > reach * rate) continue;
            simplex->blocking[count++] = slot;
            reach = smaller(reach, (distance + tolerance) / rate);
        }
    }
    for (uint32_t k = 0; k < count; k++) {
        uint32_t slot = simplex->blocking[k];
        double rate = side[slot] * row[slot];
        if (rate > steepest && side[slot] * reduced[slot] <= reach * rate * (1 + 1e-12)) {
            steepest = rate;
            best = slot;
        }
    }
    return best;
}

/* Solves for the entering column and for the weights' update. */
static inline void solve_columns(Simplex *simplex, uint32_t slot) {
    size_t bytes = simplex->factor.padded * sizeof(double);
    memset(simplex->entering, 0, bytes);
    column_add(simplex->matrix, simplex->working.column[slot], 1, simplex->entering);
    memcpy(simplex->steepest, simplex->ray, bytes);
    factor_solve(&simplex->factor, simplex->entering, simplex->steepest);
}

static inline void step_duals(Simplex *simplex, uint32_t slot, double slope) {
    SimplexState *now = &simplex->now;
    double step = larger(now->reduced[slot] / simplex->row[slot], 0);
    now->objective += step * slope;
    add_scaled(now->duals, step, simplex->ray, simplex->factor.padded);
    add_scaled(now->reduced, -step, simplex->row, whole_vectors(simplex->working.count));
    now->reduced[slot] = 0;
}

static inline void update_weights(Simplex *simplex, uint32_t position, double sign) {
    size_t padded = simplex->factor.padded;
    double *weight = simplex->now.weight, inverse = 1 / simplex->entering[position];
    double length = dot_product(simplex->ray, simplex->ray, padded);
    for (size_t k = 0; k < padded; k += LANES) {
        Doubles ratio = DOUBLES(simplex->entering + k) * inverse;
        DOUBLES(weight + k) += ratio * (ratio * length - 2 * sign * DOUBLES(simplex->steepest + k));
    }
    weight[position] = length * inverse * inverse;
}

/* The variable at `position` leaves once its value has changed by -`violation`. */
static inline void exchange(Simplex *simplex, uint32_t position, uint32_t slot, double violation) {
    SimplexState *now = &simplex->now;
    uint32_t column = simplex->working.column[slot];
    double step = violation / simplex->entering[position];
    add_scaled(now->value, -step, simplex->entering, simplex->factor.padded);
    now->value[position] = step + (now->side[slot] < 0 ? column_upper(simplex->matrix, column) : 0);
    if (now->ceiling[position] > 0)
        now->side[simplex->slot_of[now->basic[position]]] = violation > 0 ? -1 : 1;
    now->side[slot] = 0;
    now->ceiling[position] = basic_ceiling(simplex->matrix, column);
    now->basic[position] = column;
    factor_update(&simplex->factor, position, simplex->entering);
}

VECTORIZED SimplexStatus simplex_pivot(Simplex *simplex) {
    uint32_t position = choose_leaving(simplex);
    if (position == NONE) return SIMPLEX_OPTIMAL;
    double value = simplex->now.value[position], sign = value > 0 ? 1 : -1;
    double slope = value > 0 ? value - simplex->now.ceiling[position] : -value;
    memset(simplex->ray, 0, simplex->factor.padded * sizeof(double));
    simplex->ray[position] = sign;
    factor_solve_transposed(&simplex->factor, simplex->ray, position);
    simplex->meter->work += packed_sum(&simplex->working, simplex->ray, simplex->row) +
                            simplex->working.count / 3 + 2 * simplex->factor.padded + 300;
    uint32_t slot = choose_entering(simplex);
    if (slot == NONE) return SIMPLEX_INFEASIBLE;
    solve_columns(simplex, slot);
    double by_row = sign * simplex->row[slot], by_column = simplex->entering[position];
    if (!(fabs(by_row - by_column) <= 1e-6 * fabs(by_row))) {
        simplex->factored = false;
        return SIMPLEX_UNFINISHED;
    }
    step_duals(simplex, slot, slope);
    update_weights(simplex, position, sign);
    exchange(simplex, position, slot, sign * slope);
    simplex->pivots++;
    return SIMPLEX_UNFINISHED;
}

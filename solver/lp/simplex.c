#include "solver/lp/simplex.h"

#include "solver/base/random.h"
#include "solver/base/simd.h"

#include <math.h>
#include <string.h>

/* A reduced cost this far past 0, as a share of the scale, sends its column to the other bound. */
static const double FLIP_TOLERANCE = 1e-8;

/* Every probe pays for the updates that it starts with. */
enum { UPDATES_BEFORE_PROBES = 20 };

static void state_init(SimplexState *state, size_t rows, size_t slots, Arena *arena) {
    state->basic = TAKE(arena, uint32_t, rows);
    state->value = TAKE(arena, double, rows);
    state->weight = TAKE(arena, double, rows);
    state->ceiling = TAKE(arena, double, rows);
    state->duals = TAKE(arena, double, rows);
    state->reduced = TAKE_RAW(arena, double, slots);
    state->side = TAKE_RAW(arena, double, slots);
}

static void state_copy(const Simplex *simplex, SimplexState *to, const SimplexState *from) {
    size_t rows = simplex->matrix->tasks, slots = whole_vectors(simplex->working.count);
    memcpy(to->basic, from->basic, rows * sizeof(uint32_t));
    memcpy(to->value, from->value, rows * sizeof(double));
    memcpy(to->weight, from->weight, rows * sizeof(double));
    memcpy(to->ceiling, from->ceiling, rows * sizeof(double));
    memcpy(to->duals, from->duals, rows * sizeof(double));
    memcpy(to->reduced, from->reduced, slots * sizeof(double));
    memcpy(to->side, from->side, slots * sizeof(double));
    to->objective = from->objective;
}

static void use_slack_basis(Simplex *simplex) {
    for (uint32_t row = 0; row < simplex->matrix->tasks; row++) {
        uint32_t column = simplex->now.basic[row];
        if (simplex->now.ceiling[row] > 0) simplex->now.side[simplex->slot_of[column]] = 1;
        simplex->now.basic[row] = simplex->matrix->columns + row;
        simplex->now.weight[row] = 1;
        simplex->now.ceiling[row] = 0;
    }
}

void simplex_init(Simplex *simplex, const Matrix *matrix, double scale, Arena *arena,
                  Meter *meter) {
    *simplex = (Simplex){.matrix = matrix, .scale = scale, .meter = meter};
    factor_init(&simplex->factor, matrix->tasks, arena, meter);
    packed_init(&simplex->working, matrix->columns, arena);
    size_t rows = simplex->factor.padded, slots = whole_vectors(matrix->columns);
    state_init(&simplex->now, rows, slots, arena);
    state_init(&simplex->saved, rows, slots, arena);
    simplex->slot_of = TAKE_RAW(arena, uint32_t, matrix->columns);
    simplex->position_of = TAKE_RAW(arena, uint32_t, slots);
    simplex->cost = TAKE_RAW(arena, double, slots);
    simplex->row = TAKE_RAW(arena, double, slots);
    simplex->blocking = TAKE_RAW(arena, uint32_t, slots);
    simplex->ray = TAKE(arena, double, rows);
    simplex->entering = TAKE(arena, double, rows);
    simplex->steepest = TAKE(arena, double, rows);
    simplex->basis_columns = TAKE(arena, LuColumn, rows);
    simplex->demand = TAKE(arena, double, rows);
    simplex->identity = TAKE(arena, uint32_t, rows);
    if (arena->failed) return;
    for (uint32_t column = 0; column < matrix->columns; column++) simplex->slot_of[column] = NONE;
    for (uint32_t row = 0; row < matrix->tasks; row++) {
        simplex->identity[row] = row;
        simplex->demand[row] = matrix->weight ? matrix->demand[row] : 1;
    }
    use_slack_basis(simplex);
}

void simplex_free(Simplex *simplex) {
    factor_free(&simplex->factor);
    packed_free(&simplex->working);
}

typedef struct {
    double dual;
    uint32_t basic;
    float weight;
} StoredRow;

size_t simplex_basis_size(const Matrix *matrix) { return matrix->tasks * sizeof(StoredRow); }

void simplex_store_basis(const Simplex *simplex, void *basis) {
    const SimplexState *now = &simplex->now;
    StoredRow *rows = basis;
    for (uint32_t k = 0; k < simplex->matrix->tasks; k++)
        rows[k] = (StoredRow){now->duals[k], now->basic[k], (float)smaller(now->weight[k], 1e30)};
}

void simplex_restore_basis(Simplex *simplex, const void *basis) {
    const StoredRow *rows = basis;
    for (uint32_t k = 0; k < simplex->matrix->tasks; k++) {
        simplex->now.duals[k] = rows[k].dual;
        simplex->now.basic[k] = rows[k].basic;
        simplex->now.weight[k] = rows[k].weight;
    }
    simplex->factored = false;
}

static bool factorize(Simplex *simplex) {
    const Matrix *matrix = simplex->matrix;
    SimplexState *now = &simplex->now, *old = &simplex->saved;
    for (uint32_t k = 0; k < matrix->tasks; k++) {
        uint32_t variable = old->basic[k] = now->basic[k];
        old->weight[k] = now->weight[k];
        old->ceiling[k] = now->ceiling[k];
        simplex->basis_columns[k] =
            variable < matrix->columns
                ? (LuColumn){column_tasks(matrix, variable), column_weights(matrix, variable)}
                : (LuColumn){{&simplex->identity[variable - matrix->columns], 1}, NULL};
    }
    simplex->factored = factor_build(&simplex->factor, simplex->basis_columns);
    for (uint32_t k = 0; simplex->factored && k < matrix->tasks; k++) {
        uint32_t position = factor_position(&simplex->factor, k);
        now->basic[position] = old->basic[k];
        now->weight[position] = old->weight[k];
        now->ceiling[position] = old->ceiling[k];
    }
    return simplex->factored;
}

/* A singular basis gives way to the slacks. The duals stay, so little is lost. */
static bool refactorize(Simplex *simplex) {
    if (factorize(simplex)) return true;
    use_slack_basis(simplex);
    return factorize(simplex);
}

/* Corrects the duals so that the basic columns' reduced costs are 0, and prices the rest. */
static void compute_duals(Simplex *simplex) {
    SimplexState *now = &simplex->now;
    double *error = simplex->ray;
    for (uint32_t k = 0; k < simplex->matrix->tasks; k++) {
        error[k] = 0;
        if (now->ceiling[k] == 0) continue;
        error[k] = simplex->cost[simplex->slot_of[now->basic[k]]] -
                   column_dot(simplex->matrix, now->basic[k], now->duals);
    }
    factor_solve_transposed(&simplex->factor, error, NONE);
    now->objective = simplex->constant;
    for (uint32_t k = 0; k < simplex->matrix->tasks; k++)
        now->objective += (now->duals[k] += error[k]) * simplex->demand[k];
    simplex->meter->work += 3 * packed_sum(&simplex->working, now->duals, now->reduced);
    for (uint32_t slot = 0; slot < simplex->working.count; slot++) {
        double reduced = now->reduced[slot] = simplex->cost[slot] - now->reduced[slot];
        if (now->side[slot] * reduced < -FLIP_TOLERANCE * simplex->scale) now->side[slot] *= -1;
        if (now->side[slot] < 0)
            now->objective +=
                reduced * column_upper(simplex->matrix, simplex->working.column[slot]);
    }
}

static void compute_values(Simplex *simplex) {
    SimplexState *now = &simplex->now;
    memcpy(now->value, simplex->demand, simplex->matrix->tasks * sizeof(double));
    for (uint32_t slot = 0; slot < simplex->working.count; slot++) {
        if (now->side[slot] >= 0) continue;
        uint32_t column = simplex->working.column[slot];
        column_add(simplex->matrix, column, -column_upper(simplex->matrix, column), now->value);
    }
    memset(simplex->steepest, 0, simplex->factor.padded * sizeof(double));
    factor_solve(&simplex->factor, now->value, simplex->steepest);
}

static bool refresh(Simplex *simplex, bool factors_too) {
    if (factors_too && !refactorize(simplex)) return false;
    compute_duals(simplex);
    compute_values(simplex);
    return true;
}

bool simplex_load(Simplex *simplex, List columns) {
    const Matrix *matrix = simplex->matrix;
    SimplexState *now = &simplex->now;
    PackedColumns *working = &simplex->working;
    for (uint32_t slot = 0; slot < working->count; slot++)
        simplex->slot_of[working->column[slot]] = NONE;
    if (!packed_fill(working, matrix, columns, simplex->meter)) return false;
    double noise = simplex->perturbation * simplex->scale;
    for (uint32_t slot = 0; slot < working->count; slot++) {
        uint32_t column = working->column[slot];
        simplex->slot_of[column] = slot;
        simplex->cost[slot] = matrix->cost[column] + noise * unit_from_bits(hash_key(column)) /
                                                         larger(1, column_upper(matrix, column));
        now->side[slot] = 1;
    }
    for (size_t slot = working->count; slot % LANES; slot++) now->side[slot] = 0;
    for (uint32_t k = 0; k < matrix->tasks; k++) {
        uint32_t slot = now->basic[k] < matrix->columns ? simplex->slot_of[now->basic[k]] : NONE;
        now->ceiling[k] = slot == NONE ? 0 : basic_ceiling(matrix, now->basic[k]);
        if (slot != NONE) now->side[slot] = 0;
    }
    return refresh(simplex, !simplex->factored);
}

/* True once the updates have cost about as much as new factors would. */
static bool updates_are_many(const Factor *factor, uint32_t more) {
    uint64_t updates = factor->updates;
    return updates + more > factor->max_updates ||
           updates * updates * factor->padded / 12 > factor->build_work + 20000;
}

SimplexStatus simplex_run(Simplex *simplex, double cutoff, uint64_t work_limit) {
    Meter *meter = simplex->meter;
    SimplexStatus status = SIMPLEX_UNFINISHED;
    while (status == SIMPLEX_UNFINISHED && meter->work < work_limit && meter_tick(meter, 1)) {
        if (!simplex->factored || updates_are_many(&simplex->factor, 1)) {
            /* If even new factors were too inexact, the basis itself is bad. */
            if (!simplex->factored && !simplex->factor.updates) use_slack_basis(simplex);
            if (!refresh(simplex, true)) break;
        }
        status = simplex->now.objective > cutoff ? SIMPLEX_CUTOFF : simplex_pivot(simplex);
    }
    return status;
}

bool simplex_prepare_probes(Simplex *simplex, uint32_t pivots) {
    SimplexState *now = &simplex->now;
    if ((simplex->factor.updates > UPDATES_BEFORE_PROBES ||
         updates_are_many(&simplex->factor, pivots)) &&
        !refresh(simplex, true))
        return false;
    for (uint32_t k = 0; k < simplex->matrix->tasks; k++)
        if (now->ceiling[k] > 0) simplex->position_of[simplex->slot_of[now->basic[k]]] = k;
    state_copy(simplex, &simplex->saved, now);
    simplex->saved.updates = simplex->factor.updates;
    return true;
}

static void hold_at_zero(Simplex *simplex, List columns) {
    SimplexState *now = &simplex->now;
    bool moved = false;
    for (uint32_t k = 0; k < columns.count; k++) {
        uint32_t slot = simplex->slot_of[columns.at[k]];
        if (slot == NONE) continue;
        if (now->side[slot] == 0) now->ceiling[simplex->position_of[slot]] = 0;
        if (now->side[slot] < 0) {
            now->objective -= now->reduced[slot];
            moved = true;
        }
        now->side[slot] = 0;
    }
    if (moved) compute_values(simplex);
}

double simplex_probe(Simplex *simplex, List columns, uint32_t chosen, double cutoff,
                     uint32_t pivots) {
    SimplexState *now = &simplex->now;
    hold_at_zero(simplex, columns);
    if (chosen != NONE) {
        uint32_t position = simplex->position_of[simplex->slot_of[chosen]];
        now->value[position] -= 1;
        now->ceiling[position] = 0;
    }
    SimplexStatus status = SIMPLEX_UNFINISHED;
    while (status == SIMPLEX_UNFINISHED && pivots-- > 0 && simplex->factored &&
           simplex->factor.updates < simplex->factor.max_updates && now->objective <= cutoff)
        status = simplex_pivot(simplex);
    double reached = status == SIMPLEX_INFEASIBLE ? cutoff : smaller(now->objective, cutoff);
    state_copy(simplex, now, &simplex->saved);
    simplex->factor.updates = simplex->saved.updates;
    simplex->factored = true;
    simplex->meter->work +=
        simplex->factor.padded + simplex->working.count / 2 + 3ULL * columns.count;
    return reached - now->objective;
}

#include "solver/mam/subproblem.h"

#include "solver/base/bitset.h"
#include "solver/base/simd.h"
#include "solver/base/sort.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What whole-number division may leave of a slack that should be 0. No proof depends on it. */
enum { ROUNDING = 64 };

Units to_units(const MamSubproblem *sub, double cost) {
    double scaled = larger(-0x1p57, smaller(cost * sub->scale, 0x1p57));
    Units units = (Units)scaled;
    return units - ((double)units > scaled);
}

double to_cost(const MamSubproblem *sub, Units units) {
    double nearest = (double)units;
    return ((Units)nearest > units ? nextafter(nearest, -INFINITY) : nearest) / sub->scale;
}

/* Makes room in the index, and chooses the units so that every plan's cost is within SPAN / 16. */
static bool measure_columns(MamSubproblem *sub) {
    const Matrix *matrix = sub->matrix;
    double most = 0;
    for (uint32_t column = 0; column < matrix->columns; column++) {
        List tasks = column_tasks(matrix, column);
        uint64_t signature = 0;
        for (uint32_t i = 0; i < tasks.count; i++) {
            sub->length[tasks.at[i]]++;
            signature |= 1ULL << (tasks.at[i] % 64);
        }
        sub->signature[column] = signature;
        most = larger(most, fabs(matrix->cost[column]));
        if (!meter_tick(sub->meter, 4 + tasks.count)) return false;
    }
    for (uint32_t task = 1; task < matrix->tasks; task++)
        sub->start[task] = sub->start[task - 1] + sub->length[task - 1];
    int exponent = 0;
    (void)frexp(larger(most * matrix->tasks, 1e-280), &exponent);
    sub->scale = ldexp(1, 54 - exponent);
    sub->cutoff = to_units(sub, most * matrix->tasks * (1 + 0x1p-50));
    return true;
}

bool subproblem_init(MamSubproblem *sub, const Matrix *matrix, Meter *meter) {
    *sub = (MamSubproblem){.matrix = matrix, .meter = meter, .tolerance = ROUNDING};
    Arena *arena = &sub->arena;
    uint32_t tasks = matrix->tasks, columns = matrix->columns;
    sub->state.slack = TAKE_RAW(arena, Units, columns);
    sub->state.column = TAKE_RAW(arena, uint32_t, columns);
    sub->state.fixed = TAKE(arena, uint32_t, tasks);
    sub->closed = TAKE(arena, bool, tasks);
    sub->open = TAKE(arena, uint32_t, tasks);
    sub->tight = TAKE_RAW(arena, uint32_t, columns);
    sub->cover = TAKE(arena, uint32_t, tasks);
    sub->start = TAKE(arena, size_t, tasks);
    sub->length = TAKE(arena, uint32_t, tasks);
    sub->entry = TAKE_RAW(arena, uint32_t, matrix_nonzeros(matrix));
    sub->order = TAKE(arena, uint32_t, tasks);
    sub->signature = TAKE_RAW(arena, uint64_t, columns);
    sub->hits = TAKE(arena, uint32_t, columns);
    sub->queue = TAKE(arena, uint32_t, tasks);
    sub->tally = TAKE(arena, uint32_t, tasks);
    sub->change = TAKE(arena, Units, tasks);
    sub->repair = TAKE(arena, Units, tasks);
    Ranked *ranked = TAKE(arena, Ranked, tasks);
    if (!meter_allocated(meter, arena) || !measure_columns(sub)) return false;
    for (uint32_t task = 0; task < tasks; task++) ranked[task] = (Ranked){sub->length[task], task};
    rank_sort(ranked, tasks);
    for (uint32_t k = 0; k < tasks; k++) sub->order[k] = ranked[k].index;
    return true;
}

void subproblem_free(MamSubproblem *sub) { arena_free(&sub->arena); }

/* Prices the columns under the multipliers in `change`. */
static bool price(MamSubproblem *sub) {
    MamState *state = &sub->state;
    for (uint32_t place = 0; place < state->count; place++) {
        List tasks = place_tasks(sub, place);
        Units slack = to_units(sub, sub->matrix->cost[state->column[place]]);
        for (uint32_t i = 0; i < tasks.count; i++) slack -= sub->change[tasks.at[i]];
        state->slack[place] = slack;
        if (!meter_tick(sub->meter, 4 + tasks.count)) return false;
    }
    return true;
}

/* Lowers each multiplier by the greatest share of a negative slack among its task's columns. */
static bool make_feasible(MamSubproblem *sub) {
    bool lowered = false;
    for (uint32_t place = 0; place < sub->state.count; place++) {
        if (sub->state.slack[place] >= 0) continue;
        List tasks = place_tasks(sub, place);
        Units share = sub->state.slack[place] / tasks.count - 1;
        for (uint32_t i = 0; i < tasks.count; i++)
            if (share < sub->repair[tasks.at[i]]) sub->repair[tasks.at[i]] = share;
        lowered = true;
        if (!meter_tick(sub->meter, 10 + tasks.count)) return false;
    }
    for (uint32_t task = 0; task < sub->matrix->tasks; task++) {
        sub->change[task] += sub->repair[task];
        sub->repair[task] = 0;
    }
    return !lowered || price(sub);
}

bool subproblem_start(MamSubproblem *sub, const uint64_t *columns, const double *duals) {
    const Matrix *matrix = sub->matrix;
    MamState *state = &sub->state;
    state->count = state->fixed_count = 0;
    for (uint32_t column = 0; column < matrix->columns; column++)
        if (!columns || bit_test(columns, column)) state->column[state->count++] = column;
    /* The limit keeps the bound and the slacks within SPAN. */
    double most = 0x1p56 / sub->scale / larger(matrix->tasks, 1);
    for (uint32_t task = 0; duals && task < matrix->tasks; task++)
        sub->change[task] = to_units(sub, larger(-most, smaller(duals[task], most)));
    if (!price(sub) || !make_feasible(sub)) return false;
    state->bound = 0;
    for (uint32_t task = 0; task < matrix->tasks; task++) {
        if (sub->multiplier) sub->multiplier[task] = (double)sub->change[task] / sub->scale;
        state->bound += sub->change[task];
        sub->change[task] = 0;
    }
    return subproblem_load(sub, state, (List){0}, (List){0});
}

static uint32_t find_place(const MamState *state, uint32_t column) {
    uint32_t place = 0;
    for (uint32_t left = state->count; left > 1; left -= left / 2)
        place += state->column[place + left / 2] <= column ? left / 2 : 0;
    return state->count && state->column[place] == column ? place : NONE;
}

static bool fix_ones(MamSubproblem *sub, const MamState *from, List ones) {
    MamState *state = &sub->state;
    state->bound = from->bound;
    state->fixed_count = from->fixed_count;
    memmove(state->fixed, from->fixed, from->fixed_count * sizeof *from->fixed);
    for (uint32_t k = 0; k < ones.count && state->bound <= sub->cutoff; k++) {
        uint32_t place = find_place(from, ones.at[k]);
        if (place == NONE) return false;
        state->bound += from->slack[place];
        state->fixed[state->fixed_count++] = ones.at[k];
    }
    return state->bound <= sub->cutoff;
}

static void find_open_tasks(MamSubproblem *sub) {
    memset(sub->closed, 0, sub->matrix->tasks * sizeof *sub->closed);
    for (uint32_t k = 0; k < sub->state.fixed_count; k++)
        list_mark(column_tasks(sub->matrix, sub->state.fixed[k]), sub->closed, true);
    sub->open_count = 0;
    for (uint32_t k = 0; k < sub->matrix->tasks; k++) {
        uint32_t task = sub->order[k];
        sub->length[task] = 0;
        if (!sub->closed[task]) sub->open[sub->open_count++] = task;
    }
}

static bool index_columns(MamSubproblem *sub) {
    uint32_t *entry = sub->entry, *length = sub->length;
    const size_t *start = sub->start;
    List columns = {sub->state.column, sub->state.count};
    for (uint32_t place = 0; place < columns.count; place++) {
        prefetch_column(sub->matrix, columns, place);
        List tasks = place_tasks(sub, place);
        for (uint32_t i = 0; i < tasks.count; i++)
            entry[start[tasks.at[i]] + length[tasks.at[i]]++] = place;
        if (!meter_tick(sub->meter, 6 + 2 * (uint64_t)tasks.count)) return false;
    }
    return true;
}

bool subproblem_load(MamSubproblem *sub, const MamState *from, List ones, List zeros) {
    if (!fix_ones(sub, from, ones)) return false;
    find_open_tasks(sub);
    uint64_t taken = 0;
    for (uint32_t k = 0; k < ones.count; k++) taken |= sub->signature[ones.at[k]];
    bool signatures_are_exact = sub->matrix->tasks <= 64;
    Units limit = slack_limit(sub);
    uint32_t count = 0, zero = 0, places = from->count;
    for (uint32_t place = 0; place < places; place++) {
        uint32_t column = from->column[place];
        if (from->slack[place] > limit) continue;
        if ((sub->signature[column] & taken) &&
            (signatures_are_exact || !list_avoids(column_tasks(sub->matrix, column), sub->closed)))
            continue;
        while (zero < zeros.count && zeros.at[zero] < column) zero++;
        if (zero < zeros.count && zeros.at[zero] == column) continue;
        sub->state.column[count] = column;
        sub->state.slack[count++] = from->slack[place];
    }
    sub->state.count = count;
    sub->removed = 0;
    return meter_tick(sub->meter, 50 + 4 * ((uint64_t)places + sub->matrix->tasks)) &&
           index_columns(sub);
}

bool subproblem_survey(MamSubproblem *sub) {
    if (sub->state.bound > sub->cutoff) return false;
    for (uint32_t k = 0; k < sub->open_count; k++) sub->cover[sub->open[k]] = 0;
    Units *slack = sub->state.slack, limit = slack_limit(sub), tolerance = sub->tolerance;
    uint32_t removed = 0, count = sub->state.count;
    sub->tight_count = 0;
    for (uint32_t place = 0; place < count; place++) {
        bool beyond = slack[place] > limit;
        slack[place] = beyond ? REMOVED : slack[place];
        removed += beyond;
        if (slack[place] <= tolerance) add_tight(sub, place);
    }
    sub->removed = removed;
    return meter_tick(sub->meter, (uint64_t)count + sub->open_count + 10ULL * sub->tight_count);
}

MamState *subproblem_save(const MamSubproblem *sub, size_t *bytes) {
    const MamState *state = &sub->state;
    Units limit = slack_limit(sub);
    size_t count = 0;
    for (uint32_t place = 0; place < state->count; place++) count += state->slack[place] <= limit;
    *bytes =
        sizeof(MamState) + count * sizeof(Units) + (count + state->fixed_count) * sizeof(uint32_t);
    MamState *saved = malloc(*bytes);
    if (!meter_had_memory(sub->meter, saved) || !saved) return NULL;
    *saved = (MamState){.bound = state->bound, .fixed_count = state->fixed_count};
    saved->slack = (Units *)(saved + 1);
    saved->column = (uint32_t *)(saved->slack + count);
    saved->fixed = saved->column + count;
    for (uint32_t place = 0; place < state->count; place++) {
        if (state->slack[place] > limit) continue;
        saved->slack[saved->count] = state->slack[place];
        saved->column[saved->count++] = state->column[place];
    }
    memcpy(saved->fixed, state->fixed, state->fixed_count * sizeof *state->fixed);
    sub->meter->work += 50 + 3 * (uint64_t)state->count;
    return saved;
}

#include "solver/glism/tableau.h"

#include "solver/base/simd.h"

#include <stdlib.h>
#include <string.h>

/* With up to 2^11 rows, these keep a product of entries within 2^29 and a sum of prices within
 * 2^62. A pivot past them is refused, which only ends the local method early. */
static const int32_t ENTRY_LIMIT = 1 << 9;
static const int64_t PRICE_LIMIT = 1LL << 51;

typedef int32_t Entries __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
#define ENTRIES(address) (*(Entries *)(address))

void integral_init(IntegralTableau *t, uint32_t tasks, Arena *arena) {
    size_t rows = whole_vectors(tasks < MOST_ROWS ? tasks : MOST_ROWS);
    *t = (IntegralTableau){0};
    t->basic = TAKE_RAW(arena, uint32_t, rows);
    t->value = TAKE_RAW(arena, int32_t, rows);
    t->entering = TAKE_RAW(arena, int32_t, rows);
    t->tied = TAKE_RAW(arena, uint32_t, rows);
    t->price = TAKE_RAW(arena, int64_t, tasks);
    t->row_of = TAKE_RAW(arena, uint32_t, tasks);
}

void integral_free(IntegralTableau *t) { free(t->inverse); }

bool integral_reset(IntegralTableau *t, const GlismSubproblem *subproblem, Meter *meter) {
    uint32_t rows = subproblem->tasks.count;
    t->stride = whole_vectors(rows);
    int32_t *inverse = array_reserve(t->inverse, &t->capacity, rows * t->stride, sizeof *inverse);
    if (!inverse) return meter_had_memory(meter, false);
    memset(inverse, 0, rows * t->stride * sizeof *inverse);
    t->inverse = inverse;
    t->table = subproblem->table;
    t->tasks = subproblem->tasks;
    t->objective = rows * (subproblem->budget + 1);
    t->outgrown = false;
    for (uint32_t row = 0; row < rows; row++) {
        inverse[row * t->stride + row] = t->value[row] = 1;
        t->basic[row] = NONE;
        t->row_of[t->tasks.at[row]] = row;
        t->price[t->tasks.at[row]] = subproblem->budget + 1;
    }
    meter->work += rows * t->stride / 4;
    return true;
}

static void express(IntegralTableau *t, List tasks) {
    for (size_t row = 0; row < t->stride; row += LANES) {
        Entries sum = {0};
        for (uint32_t i = 0; i < tasks.count; i++)
            sum += ENTRIES(t->inverse + t->row_of[tasks.at[i]] * t->stride + row);
        ENTRIES(t->entering + row) = sum;
    }
}

/* Lists the rows of the minimum ratio and counts them, unless none of their entries is one. */
static uint32_t tie_rows(IntegralTableau *t) {
    uint32_t count = 0;
    bool has_one = false;
    for (uint32_t row = 0; row < t->tasks.count; row++) {
        t->tied[count] = row;
        count += (t->entering[row] > 0) & !t->value[row];
        has_one |= (t->entering[row] == 1) & !t->value[row];
    }
    if (count) return has_one ? count : 0;
    for (uint32_t row = 0; row < t->tasks.count; row++) {
        if (t->entering[row] > 1) return 0;
        if (t->entering[row] == 1) t->tied[count++] = row;
    }
    return count;
}

/* The lexicographic rule: ties go to the least row of the inverse over its entry. Rows then stay
 * lexicographically positive, so pivots on negative indicators never return to a basis. */
static uint32_t leaving_row(IntegralTableau *t, Meter *meter) {
    uint32_t count = tie_rows(t);
    for (const int32_t *next = t->inverse; count > 1; next += t->stride) {
        uint32_t kept = 1;
        for (uint32_t k = 1; k < count; k++) {
            uint32_t row = t->tied[k], least = t->tied[0];
            int32_t order = next[row] * t->entering[least] - next[least] * t->entering[row];
            if (order < 0) kept = 0;
            if (order <= 0) t->tied[kept++] = row;
        }
        meter->work += 2 * (uint64_t)count;
        count = kept;
    }
    return count && t->entering[t->tied[0]] == 1 ? t->tied[0] : NONE;
}

static bool prices_fit(const IntegralTableau *t, uint32_t pivot, int64_t indicator) {
    if (llabs(indicator) > PRICE_LIMIT) return false;
    for (uint32_t k = 0; k < t->tasks.count; k++) {
        int64_t price = t->price[t->tasks.at[k]] + indicator * t->inverse[k * t->stride + pivot];
        if (llabs(price) > PRICE_LIMIT) return false;
    }
    return true;
}

static void eliminate(IntegralTableau *t, uint32_t pivot, int64_t indicator, Meter *meter) {
    Entries sizes = {0};
    t->entering[pivot] = 0; /* the pivot row itself stays as it is */
    for (uint32_t k = 0; k < t->tasks.count; k++) {
        int32_t *entries = t->inverse + k * t->stride, factor = entries[pivot];
        if (!factor) continue;
        t->price[t->tasks.at[k]] += indicator * factor;
        for (size_t row = 0; row < t->stride; row += LANES) {
            Entries updated = ENTRIES(entries + row) - factor * ENTRIES(t->entering + row);
            ENTRIES(entries + row) = updated;
            sizes |= updated ^ (updated >> 31);
        }
        meter->work += t->stride / 4;
    }
    for (unsigned lane = 0; lane < LANES; lane++) t->outgrown |= sizes[lane] >= ENTRY_LIMIT;
    if (!t->value[pivot]) return;
    for (uint32_t row = 0; row < t->tasks.count; row++) t->value[row] -= t->entering[row];
    t->objective += indicator;
}

VECTORIZED bool integral_pivot_on_one(IntegralTableau *t, uint32_t column, Meter *meter) {
    if (t->outgrown) return false;
    List tasks = column_tasks(t->table->matrix, column);
    express(t, tasks);
    meter->work += t->stride * (8 + tasks.count) / 4;
    uint32_t pivot = leaving_row(t, meter);
    if (pivot == NONE) return false;
    int64_t indicator = integral_indicator(t, column);
    if (!prices_fit(t, pivot, indicator)) return false;
    eliminate(t, pivot, indicator, meter);
    t->basic[pivot] = column;
    meter->work += 4 * t->stride;
    return true;
}

#include "solver/lp/multipliers.h"

#include "solver/base/simd.h"
#include "solver/model/pricing.h"
#include "solver/tuning.h"

#include <stdlib.h>
#include <string.h>

enum { SAMPLES = 256, LENGTH_CLASSES = 64 };

/* A row has at most two slacks that add to it and one that takes from it. */
typedef struct RowSlacks {
    double cost[3], room[3];
} RowSlacks;

enum { SURPLUS = 2 };

/* The row's dual, with each slack at its best value. Those values, times the penalty, go to
 * `taken`. */
static inline double cut_dual(const RowSlacks *slacks, double dual, double penalty, double *taken) {
    for (int k = 0; k < SURPLUS; k++)
        dual -= taken[k] = smaller(larger(dual - slacks->cost[k], 0), penalty * slacks->room[k]);
    taken[SURPLUS] =
        smaller(larger(-dual - slacks->cost[SURPLUS], 0), penalty * slacks->room[SURPLUS]);
    return dual + taken[SURPLUS];
}

static void cut_duals(Multipliers *m) {
    double taken[3];
    for (uint32_t row = 0; row < m->matrix->tasks; row++)
        m->duals[row] = cut_dual(&m->slacks[row], m->uncut[row], m->penalty, taken);
}

double multipliers_slack_cost(const Multipliers *m) {
    double cost = 0, taken[3];
    for (uint32_t row = 0; row < m->matrix->tasks; row++) {
        cut_dual(&m->slacks[row], m->uncut[row], m->penalty, taken);
        for (int k = 0; k <= SURPLUS; k++) cost += taken[k] * m->slacks[row].cost[k];
    }
    return cost / m->penalty;
}

double multipliers_floor(const Multipliers *m, uint32_t row, double dual) {
    return m->slacks[row].room[SURPLUS] > 0 ? larger(dual, -m->slacks[row].cost[SURPLUS]) : dual;
}

/* The cheaper of two slacks that add to a row comes first in the matrix. */
static void note_slack(Multipliers *m, uint32_t column) {
    const Matrix *matrix = m->matrix;
    RowSlacks *slacks = &m->slacks[column_tasks(matrix, column).at[0]];
    int k = column_weights(matrix, column)[0] < 0 ? SURPLUS : slacks->room[0] > 0;
    slacks->cost[k] = matrix->cost[column];
    slacks->room[k] = matrix->room[column];
}

static void weigh_slot(Multipliers *m, uint32_t slot) {
    uint32_t column = m->all.column[slot];
    m->error[slot] = sum_error(m->matrix, column);
    m->meter->work += 10 + column_tasks(m->matrix, column).count;
    if (!is_slack(m->matrix, column)) return;
    m->slack_slots[m->slack_count++] = slot;
    note_slack(m, column);
}

bool multipliers_extend(Multipliers *m) {
    const Matrix *matrix = m->matrix;
    size_t slot = m->all.count;
    if (!packed_extend(&m->all, matrix, (List){0}, m->meter)) return false;
    for (; slot < whole_vectors(matrix->columns); slot++) {
        m->cost[slot] = slot < matrix->columns ? matrix->cost[m->all.column[slot]] : 1e300;
        if (matrix->weight && slot < matrix->columns) weigh_slot(m, (uint32_t)slot);
    }
    return meter_tick(m->meter, 1);
}

static void allocate(Multipliers *m, uint32_t most_columns) {
    Arena *arena = &m->arena;
    size_t slots = whole_vectors(most_columns), rows = m->matrix->tasks;
    packed_init(&m->all, most_columns, arena);
    m->cost = TAKE_RAW(arena, double, slots);
    m->reduced = TAKE_RAW(arena, double, slots);
    m->spare = TAKE_RAW(arena, double, slots);
    m->multiplier = TAKE(arena, double, rows);
    m->duals = TAKE(arena, double, rows + 1);
    m->working.start = TAKE_RAW(arena, size_t, slots + 1);
    m->working.cost = TAKE_RAW(arena, double, slots);
    m->mean_pull = TAKE_RAW(arena, double, slots);
    m->slot = TAKE_RAW(arena, uint32_t, slots);
    m->value = TAKE_RAW(arena, double, slots);
    m->chosen = TAKE_RAW(arena, Ranked, slots + SAMPLES);
    m->ordered = TAKE_RAW(arena, Ranked, slots);
    if (!m->matrix->weight) return;
    m->length = TAKE_RAW(arena, double, slots);
    m->error = TAKE_RAW(arena, double, slots);
    m->uncut = TAKE_RAW(arena, double, rows);
    m->slacks = TAKE(arena, RowSlacks, rows);
    m->slack_slots = TAKE_RAW(arena, uint32_t, 3 * rows);
}

bool multipliers_init(Multipliers *m, const Matrix *matrix, const MultipliersStart *start,
                      Meter *meter) {
    *m = (Multipliers){
        .matrix = matrix, .penalty = start->penalty, .random = {start->seed}, .meter = meter};
    m->column_step = tuning.column_step;
    m->multiplier_step = tuning.multiplier_step;
    allocate(m, matrix->columns + start->spare_columns);
    if (!meter_allocated(meter, &m->arena) || !multipliers_extend(m)) return false;
    for (uint32_t row = 0; row < matrix->tasks; row++) {
        m->multiplier[row] = start->duals ? start->duals[row] : 0;
        (m->uncut ? m->uncut : m->duals)[row] =
            m->multiplier[row] + m->penalty * (m->uncut ? matrix->demand[row] : 1);
    }
    if (m->uncut) cut_duals(m);
    return true;
}

void multipliers_free(Multipliers *m) {
    packed_free(&m->all);
    free(m->working.entry);
    free(m->working.weight);
    arena_free(&m->arena);
}

void multipliers_set_penalty(Multipliers *m, double penalty) {
    double ratio = penalty / m->penalty, *duals = m->uncut ? m->uncut : m->duals;
    for (uint32_t task = 0; task < m->matrix->tasks; task++)
        duals[task] = m->multiplier[task] + ratio * (duals[task] - m->multiplier[task]);
    m->penalty = penalty;
    if (m->uncut) cut_duals(m);
}

void multipliers_move(Multipliers *m, uint32_t row, double multiplier) {
    double taken[3], *dual = m->uncut ? &m->uncut[row] : &m->duals[row];
    *dual += multiplier - m->multiplier[row];
    m->multiplier[row] = multiplier;
    if (m->uncut) m->duals[row] = cut_dual(&m->slacks[row], *dual, m->penalty, taken);
}

void multipliers_set_values(Multipliers *m, const double *values) {
    for (uint32_t slot = 0; slot < m->all.count; slot++) {
        double value = values[m->all.column[slot]];
        if (value == 0) continue;
        m->slot[m->working.columns] = slot;
        m->value[m->working.columns++] = value;
        column_add(m->matrix, m->all.column[slot], -m->penalty * value,
                   m->uncut ? m->uncut : m->duals);
    }
    if (m->uncut) cut_duals(m);
}

static double price(Multipliers *m, double *duals, double *reduced) {
    bool shared = m->shares_pricing && m->all.count >= tuning.shared_pricing_columns;
    return price_packed(
        &(PackedPricing){&m->all, m->cost, duals, m->matrix, m->error, reduced, 0, 0}, shared,
        m->meter);
}

double multipliers_price(Multipliers *m, double *duals) { return price(m, duals, m->reduced); }
double multipliers_bound(Multipliers *m, double *duals) { return price(m, duals, m->spare); }

/* A reduced cost that somewhat more than `wanted` columns are under, going by a sample. */
static double estimate_threshold(Multipliers *m, Ranked *sample, size_t wanted) {
    if (wanted >= m->all.count) return 1e299;
    size_t place = 3 + wanted * SAMPLES / m->all.count * 5 / 4;
    if (place >= SAMPLES) return 1e299;
    for (uint32_t k = 0; k < SAMPLES; k++)
        sample[k] = (Ranked){m->reduced[random_below(&m->random, m->all.count)], k};
    return smaller(rank_key(sample, SAMPLES, place - 1), 1e299);
}

/* Lists slots in `chosen`, keyed by their values, and counts them. */
static size_t choose_slots(Multipliers *m, size_t wanted) {
    size_t used = 0, count = 0;
    for (uint32_t k = 0; k < m->working.columns; k++) {
        m->chosen[used] = (Ranked){m->value[k], m->slot[k]};
        used += m->value[k] > 0;
    }
    for (size_t k = 0; k < used; k++) m->reduced[m->chosen[k].index] = INFINITY;
    for (uint32_t k = 0; k < m->slack_count; k++) m->reduced[m->slack_slots[k]] = INFINITY;
    Ranked *others = m->chosen + used;
    double threshold = estimate_threshold(m, others, wanted);
    const double *reduced = m->reduced;
    for (uint32_t slot = 0, slots = m->all.count; slot < slots; slot++) {
        others[count] = (Ranked){reduced[slot], slot};
        count += reduced[slot] <= threshold;
    }
    m->meter->work += 1500 + m->all.count / 2 + 4 * count;
    count = rank_select(others, count, wanted);
    for (size_t k = 0; k < count; k++) others[k].key = 0;
    return used + count;
}

static size_t order_class(const Multipliers *m, Ranked column) {
    uint32_t width = packed_width(&m->all, column.index);
    return 2 * (width < LENGTH_CLASSES ? width : LENGTH_CLASSES - 1) + (column.key > 0);
}

/* Coordinate descent needs a random order, and the processor a predictable one. So the order is
 * random but for short runs of columns that are equally long, and all in use or all not. */
static void order_slots(Multipliers *m, size_t count) {
    size_t first[2 * LENGTH_CLASSES + 1] = {0}, filled[2 * LENGTH_CLASSES] = {0};
    for (size_t k = 0; k < count; k++) first[order_class(m, m->chosen[k]) + 1]++;
    for (size_t k = 0; k < 2 * LENGTH_CLASSES; k++) first[k + 1] += first[k];
    for (size_t k = 0; k < count; k++) {
        size_t class = order_class(m, m->chosen[k]), last = filled[class]++;
        Ranked *members = m->ordered + first[class];
        uint32_t other = random_below(&m->random, (uint32_t)last + 1);
        members[last] = m->chosen[k];
        members[last] = members[other];
        members[other] = m->chosen[k];
    }
    size_t run = tuning.sweep_run;
    for (size_t k = 1; k < count / run; k++) {
        Ranked *a = m->ordered + k * run;
        Ranked *b = m->ordered + random_below(&m->random, (uint32_t)k + 1) * run;
        for (size_t i = 0; i < run; i++) {
            Ranked held = a[i];
            a[i] = b[i];
            b[i] = held;
        }
    }
}

/* Copies the working columns' weights. A row pulls in proportion to the square of its weight. */
static bool weigh_working(Multipliers *m) {
    Matrix *working = &m->working;
    double *weight = array_reserve(working->weight, &m->weight_capacity, matrix_nonzeros(working),
                                   sizeof *weight);
    if (!weight) return meter_had_memory(m->meter, false);
    working->weight = weight;
    for (uint32_t k = 0; k < working->columns; k++) {
        List rows = column_tasks(working, k);
        const double *given = column_weights(m->matrix, multipliers_column(m, k));
        double length = 1e-9, pull = 0;
        for (uint32_t i = 0; i < rows.count; i++) {
            *weight++ = given[i];
            length += given[i] * given[i];
            pull += m->pull ? given[i] * given[i] * m->pull[rows.at[i]] : 0;
        }
        m->length[k] = length;
        m->mean_pull[k] = pull / length;
    }
    return meter_tick(m->meter, 20 * (uint64_t)working->columns + matrix_nonzeros(working));
}

bool multipliers_choose(Multipliers *m, size_t wanted) {
    Matrix *working = &m->working;
    size_t count = choose_slots(m, wanted), end = 0;
    order_slots(m, count);
    working->columns = 0;
    for (size_t k = 0; k < count; k++) end += packed_width(&m->all, m->ordered[k].index);
    uint32_t *entry = array_reserve(working->entry, &m->capacity, end, sizeof *entry);
    if (!entry) return meter_had_memory(m->meter, false);
    working->entry = entry;
    working->start[0] = end = 0;
    for (size_t k = 0; k < count; k++) {
        if (k + 8 < count) packed_prefetch(&m->all, m->ordered[k + 8].index);
        uint32_t slot = m->slot[k] = m->ordered[k].index;
        working->start[k + 1] = end += packed_copy(&m->all, slot, m->matrix->tasks, entry + end);
        working->cost[k] = m->cost[slot];
        m->value[k] = m->ordered[k].key;
        List tasks = column_tasks(working, (uint32_t)k);
        m->mean_pull[k] = m->pull && !m->uncut ? sum_over(tasks, m->pull) / tasks.count : 0;
    }
    working->columns = (uint32_t)count;
    return meter_tick(m->meter, 16 * count + end) && (!m->uncut || weigh_working(m));
}

static bool sweep_weighted(Multipliers *m) {
    const Matrix working = m->working;
    double *duals = m->duals, *values = m->value, *uncut = m->uncut, taken[3];
    double penalty = m->penalty, rate = m->column_step / penalty;
    for (uint32_t row = 0; row < m->matrix->tasks; row++) {
        double step = m->multiplier_step * (duals[row] - m->multiplier[row]);
        m->multiplier[row] += step;
        uncut[row] += step;
    }
    cut_duals(m);
    uint64_t work = 0;
    for (uint32_t column = 0; column < working.columns; column++) {
        double reduced = working.cost[column] - column_dot(&working, column, duals),
               value = values[column];
        if (value == 0 && reduced >= 0) continue;
        double gradient = m->mean_pull[column] * value * value - reduced / m->length[column];
        double next = smaller(1, larger(0, value + rate * gradient));
        if (next == value) continue;
        values[column] = next;
        List rows = column_tasks(&working, column);
        const double *weight = column_weights(&working, column), shift = penalty * (next - value);
        for (uint32_t i = 0; i < rows.count; i++) {
            uint32_t row = rows.at[i];
            duals[row] = cut_dual(&m->slacks[row], uncut[row] -= shift * weight[i], penalty, taken);
        }
        work += 20 + 2 * (uint64_t)rows.count;
    }
    work += matrix_nonzeros(&working) / 2 + 4 * (uint64_t)(working.columns + m->matrix->tasks);
    return meter_tick(m->meter, work);
}

bool multipliers_sweep(Multipliers *m) {
    if (m->uncut) return sweep_weighted(m);
    const Matrix working = m->working;
    double *duals = m->duals, *values = m->value;
    double penalty = m->penalty, rate = m->column_step / penalty;
    for (uint32_t task = 0; task < m->matrix->tasks; task++) {
        double step = m->multiplier_step * (duals[task] - m->multiplier[task]);
        m->multiplier[task] += step;
        duals[task] += step;
    }
    uint64_t work = 0;
    for (uint32_t column = 0; column < working.columns; column++) {
        List tasks = column_tasks(&working, column);
        double reduced = working.cost[column] - sum_over(tasks, duals), value = values[column];
        if (value == 0 && reduced >= 0) continue;
        double gradient = m->mean_pull[column] * value * value - reduced / tasks.count;
        double next = smaller(1, larger(0, value + rate * gradient));
        if (next == value) continue;
        values[column] = next;
        double shift = penalty * (next - value);
        for (uint32_t i = 0; i < tasks.count; i++) duals[tasks.at[i]] -= shift;
        work += 20 + tasks.count;
    }
    work += matrix_nonzeros(&working) + 4 * (uint64_t)working.columns + m->matrix->tasks;
    return meter_tick(m->meter, work / 2);
}

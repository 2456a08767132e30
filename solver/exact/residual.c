#include "solver/exact/residual.h"

#include "solver/base/simd.h"
#include "solver/model/pricing.h"

typedef enum { ROW_LIMIT, ROW_SHARED, ROW_EXACT, ROW_FOLDED } RowKind;

typedef struct {
    long double least, most; /* what the columns can add */
    RowKind kind;
    uint32_t number;
} ResidualRow;

typedef struct {
    Core *core;
    const Pool *pool;
    const Residual *residual;
    ResidualRow *rows;
    long double offset, magnitude;
} Builder;

static double settled_sum(const Builder *b, uint32_t row) {
    return b->residual->sums ? b->residual->sums[row] : 0;
}

/* The bounds on what the columns add. */
static isud_limit open_bounds(const Builder *b, uint32_t row) {
    const Rules *rules = b->pool->rules;
    isud_limit bounds = rules->bounds[row];
    double charge = rules->breach_cost * rules->scale[row];
    bounds.min -= settled_sum(b, row);
    bounds.max -= settled_sum(b, row);
    if (b->residual->elastic && isinf(bounds.under_cost)) bounds.under_cost = charge;
    if (b->residual->elastic && isinf(bounds.over_cost) && row >= rules->tasks)
        bounds.over_cost = charge;
    return bounds;
}

static void add_to_offset(Builder *b, long double term) {
    b->offset += term;
    b->magnitude += fabsl(term);
}

/* Folding a row is giving it the dual at which its slack costs nothing. */
static RowKind classify(Builder *b, uint32_t row) {
    const ResidualRow *reach = &b->rows[row];
    isud_limit bounds = open_bounds(b, row);
    bool is_task = row < b->pool->rules->tasks;
    double *dual = &b->residual->duals[row];
    if (is_task && bounds.max == 1 && isinf(bounds.over_cost) && reach->most > 0) return ROW_EXACT;
    if (reach->least >= bounds.min && reach->most <= bounds.max) {
        *dual = 0;
    } else if (reach->most <= bounds.min && !isinf(bounds.under_cost)) {
        add_to_offset(b, (long double)(*dual = bounds.under_cost) * bounds.min);
    } else if (reach->least >= bounds.max && !isinf(bounds.over_cost)) {
        add_to_offset(b, (long double)(*dual = -bounds.over_cost) * bounds.max);
    } else {
        return is_task ? ROW_SHARED : ROW_LIMIT;
    }
    return ROW_FOLDED;
}

/* Returns the number of the columns' entries. A core always has a row, if only an empty one. */
static size_t number_rows(Builder *b) {
    const Matrix *all = &b->pool->rules->rows;
    List columns = b->residual->columns;
    size_t entries = 0;
    for (uint32_t k = 0; k < columns.count; k++) {
        prefetch_column(all, columns, k);
        List rows = column_tasks(all, columns.at[k]);
        const double *weight = column_weights(all, columns.at[k]);
        for (uint32_t i = 0; i < rows.count; i++)
            *(weight[i] < 0 ? &b->rows[rows.at[i]].least : &b->rows[rows.at[i]].most) += weight[i];
        entries += rows.count;
    }
    for (uint32_t row = 0; b->residual->spare_columns && row < all->tasks; row++) {
        const Rules *rules = b->pool->rules;
        if (row >= rules->tasks) b->rows[row].least = -NO_UPPER_BOUND;
        if (row >= rules->tasks || !task_is_full(rules, row, settled_sum(b, row)))
            b->rows[row].most = NO_UPPER_BOUND;
    }
    uint32_t next[ROW_FOLDED + 2] = {0};
    for (uint32_t row = 0; row < all->tasks; row++)
        next[(b->rows[row].kind = classify(b, row)) + 1]++;
    next[ROW_SHARED] += next[ROW_SHARED] + next[ROW_EXACT] == 0;
    for (RowKind kind = ROW_SHARED; kind <= ROW_FOLDED; kind++) next[kind] += next[kind - 1];
    b->core->matrix.limits = next[ROW_SHARED];
    b->core->other_rows = next[ROW_EXACT];
    b->core->matrix.tasks = next[ROW_FOLDED];
    for (uint32_t row = 0; row < all->tasks; row++) {
        ResidualRow *own = &b->rows[row];
        own->number = own->kind == ROW_FOLDED ? NONE : next[own->kind]++;
        if (b->residual->core_row) b->residual->core_row[row] = own->number;
    }
    return entries;
}

static void add_entry(Matrix *matrix, uint32_t row, double weight) {
    size_t at = matrix->start[matrix->columns]++;
    matrix->entry[at] = row;
    matrix->weight[at] = weight;
}

static void open_column(Core *core, uint32_t origin, double cost, double own_cost) {
    Matrix *matrix = &core->matrix;
    core->origin[matrix->columns] = origin;
    core->own_cost[matrix->columns] = own_cost;
    matrix->cost[matrix->columns++] = cost;
    matrix->start[matrix->columns] = matrix->start[matrix->columns - 1];
}

static void add_column(Builder *b, uint32_t column) {
    const Rules *rules = b->pool->rules;
    const double *weight = column_weights(&rules->rows, column), *duals = b->residual->duals;
    List rows = column_tasks(&rules->rows, column);
    uint32_t tasks = column_tasks(b->pool->matrix, column).count;
    Matrix *matrix = &b->core->matrix;
    long double own = rules->rows.cost[column];
    open_column(b->core, column, reduce_column(&rules->rows, column, duals), 0);
    for (uint32_t i = tasks; i < rows.count; i++)
        if (b->rows[rows.at[i]].kind == ROW_LIMIT)
            add_entry(matrix, b->rows[rows.at[i]].number, weight[i] * rules->scale[rows.at[i]]);
    for (uint32_t i = 0; i < rows.count; i++) {
        const ResidualRow *row = &b->rows[rows.at[i]];
        if (row->kind == ROW_SHARED) add_entry(matrix, row->number, 1);
        if (row->kind == ROW_FOLDED) own -= (long double)weight[i] * duals[rows.at[i]];
    }
    for (uint32_t i = 0; i < tasks; i++)
        if (b->rows[rows.at[i]].kind == ROW_EXACT) add_entry(matrix, b->rows[rows.at[i]].number, 1);
    b->core->own_cost[matrix->columns - 1] = (double)own;
}

/* In the row's own units. */
static void add_slack(Builder *b, uint32_t row, double sign, double price, long double room) {
    if (room <= 0 || isinf(price)) return;
    Matrix *matrix = &b->core->matrix;
    double scale = b->pool->rules->scale[row], rounded = (double)room;
    open_column(b->core, NONE, add_down(price, -sign * b->residual->duals[row]) / scale,
                price / scale);
    add_entry(matrix, b->rows[row].number, sign);
    matrix->room[matrix->columns - 1] =
        scale * (rounded < room ? nextafter(rounded, INFINITY) : rounded);
}

/* The equation's right-hand side is a bound that the columns can pass: the upper one, if both. */
static void finish_row(Builder *b, uint32_t row) {
    const ResidualRow *reach = &b->rows[row];
    isud_limit bounds = open_bounds(b, row);
    bool at_max = reach->most > bounds.max;
    double demand = at_max ? bounds.max : bounds.min;
    b->core->matrix.demand[reach->number] = demand * b->pool->rules->scale[row];
    add_to_offset(b, (long double)demand * b->residual->duals[row]);
    if (reach->kind == ROW_EXACT) {
        if (isinf(bounds.under_cost)) return;
        open_column(b->core, artificial_column(b->pool, row),
                    add_down(bounds.under_cost, -b->residual->duals[row]), bounds.under_cost);
        add_entry(&b->core->matrix, reach->number, 1);
        return;
    }
    if (at_max) add_slack(b, row, 1, 0, demand - fmaxl(bounds.min, reach->least));
    add_slack(b, row, 1, bounds.under_cost, bounds.min - reach->least);
    add_slack(b, row, -1, at_max ? bounds.over_cost : 0, reach->most - demand);
}

bool core_from_residual(Core *core, const Pool *pool, const Residual *residual, Meter *meter) {
    *core = (Core){.is_neighbourhood = residual->sums};
    Arena scratch = {0};
    uint32_t rows = pool->rules->rows.tasks;
    Builder b = {core, pool, residual, TAKE(&scratch, ResidualRow, rows), 0, 0};
    bool going = meter_allocated(meter, &scratch);
    size_t entries = going ? number_rows(&b) : 0, slacks = 3 * (size_t)core->matrix.tasks;
    going = going && core_allocate(core, residual->columns.count + residual->spare_columns + slacks,
                                   entries + residual->spare_entries + slacks, 0, true, meter);
    if (going) core->matrix.demand[0] = 0;
    for (uint32_t k = 0; going && k < residual->columns.count; k++) {
        add_column(&b, residual->columns.at[k]);
        going = meter_tick(
            meter,
            40 + 8 * (uint64_t)column_tasks(&pool->rules->rows, residual->columns.at[k]).count);
    }
    for (uint32_t row = 0; going && row < rows; row++)
        if (b.rows[row].kind != ROW_FOLDED) finish_row(&b, row);
    add_to_offset(&b, residual->cost);
    core->offset = (double)(b.offset - b.magnitude * (0x1p-52L + rows * 0x1p-62L));
    meter->work += 15 * (uint64_t)rows;
    arena_free(&scratch);
    return going && core_list_tasks(core, meter);
}

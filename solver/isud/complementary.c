#include "solver/isud/complementary.h"

#include "solver/base/simd.h"

#include <math.h>

enum { FIRST_COLUMNS = 10000, MORE_COLUMNS = 2000 };

/* The normalisation row keeps each value at or under 1. A bound that never binds leaves the duals
 * to the rows, and still lets the dual simplex start anywhere. */
static const double SLACK_BOUND = 2;
static const double LARGEST_COST = 1000, COST_CAP = 1e7, TOLERANCE = 1e-7;

/* Weighting the normalisation by a column's entries favours directions that split few clusters. */
static double weight(const Complementary *cp, uint32_t column) {
    return 1 + 0.25 * tableau_entries(&cp->tableau, column).count;
}

static double reduced_cost(const Complementary *cp, uint32_t column, const double *duals) {
    List entries = tableau_entries(&cp->tableau, column);
    long double cost = cp->tableau.cost[column];
    double magnitude = cp->tableau.magnitude[column];
    for (uint32_t i = 0; i < entries.count; i++) {
        double dual = duals[entries.at[i] / 2];
        cost -= entry_value(entries.at[i]) * dual;
        magnitude += fabs(dual);
    }
    cp->partition->meter->work += 20 + 3 * (uint64_t)entries.count;
    return (double)(cost - magnitude * 0x1p-62 * (cp_tasks(cp, column).count + 2));
}

static double lp_cost(const Complementary *cp, uint32_t column) {
    return larger(-COST_CAP, smaller(COST_CAP, reduced_cost(cp, column, cp->base) * cp->scale));
}

/* Gives the LP the `wanted` best of the first `count` in `ranked`. */
static bool load_columns(Complementary *cp, size_t count, size_t wanted) {
    const Tableau *tableau = &cp->tableau;
    count = rank_select(cp->ranked, count, wanted);
    size_t entries = count;
    for (size_t k = 0; k < count; k++)
        entries += tableau_entries(tableau, cp->ranked[k].index).count;
    Arena scratch = {0};
    int *start = TAKE(&scratch, int, count + 1), *row = TAKE(&scratch, int, entries), end = 0;
    double *value = TAKE(&scratch, double, entries), *cost = TAKE(&scratch, double, count);
    double *upper = TAKE(&scratch, double, count);
    bool allocated = meter_allocated(cp->partition->meter, &scratch);
    for (size_t k = 0; allocated && k < count; k++) {
        uint32_t column = cp->ranked[k].index;
        List list = tableau_entries(tableau, column);
        for (uint32_t i = 0; i < list.count; i++) {
            row[end] = (int)(list.at[i] / 2);
            value[end++] = entry_value(list.at[i]);
        }
        row[end] = (int)tableau->rows;
        value[end++] = weight(cp, column);
        start[k + 1] = end;
        cost[k] = lp_cost(cp, column);
        upper[k] = SLACK_BOUND;
        cp->position[column] = cp->loaded_count;
        cp->loaded[cp->loaded_count++] = column;
    }
    allocated = allocated &&
                lp_add_columns(cp->lp, &(LpColumns){(int)count, start, row, value, cost, upper});
    cp->partition->meter->work += 30 * entries;
    arena_free(&scratch);
    return allocated;
}

/* The paper's normalisation is an equation. As an inequality it lets the LP answer 0 rather than
 * "infeasible", and so always have duals. */
static bool create_lp(Complementary *cp) {
    uint32_t rows = cp->tableau.rows;
    double *lower = TAKE(&cp->arena, double, rows + 1), *upper = TAKE(&cp->arena, double, rows + 1);
    if (!meter_allocated(cp->partition->meter, &cp->arena)) return false;
    lower[rows] = -1;
    upper[rows] = 1;
    cp->lp = lp_new((int)rows + 1, lower, upper, cp->partition->meter);
    return cp->lp != NULL;
}

bool cp_init(Complementary *cp, Partition *partition, List columns) {
    *cp = (Complementary){.partition = partition};
    if (!tableau_build(&cp->tableau, partition, columns)) return false;
    uint32_t count = cp->tableau.columns;
    cp->banned = TAKE(&cp->arena, bool, count);
    cp->reduced = TAKE(&cp->arena, double, count);
    cp->direction = TAKE(&cp->arena, uint32_t, count);
    cp->direction_in_pool = TAKE(&cp->arena, uint32_t, count);
    cp->position = TAKE(&cp->arena, uint32_t, count);
    cp->loaded = TAKE(&cp->arena, uint32_t, count);
    cp->ranked = TAKE(&cp->arena, Ranked, count);
    cp->duals = TAKE(&cp->arena, double, cp->tableau.rows + 1);
    cp->base = TAKE(&cp->arena, double, cp->tableau.rows + 1);
    cp->least = TAKE(&cp->arena, double, partition->pool->matrix->tasks);
    if (!meter_allocated(partition->meter, &cp->arena)) return false;
    double most = 0, lowest = 0;
    for (uint32_t column = 0; column < count; column++) {
        double cost = (double)cp->tableau.cost[column];
        most = larger(most, fabs(cost));
        lowest = smaller(lowest, cost);
        cp->position[column] = NONE;
        cp->ranked[column] = (Ranked){cost / weight(cp, column), column};
    }
    if (lowest > -1e-200) return true;
    cp->scale = LARGEST_COST / most;
    return create_lp(cp) && load_columns(cp, count, FIRST_COLUMNS);
}

void cp_free(Complementary *cp) {
    lp_free(cp->lp);
    tableau_free(&cp->tableau);
    arena_free(&cp->arena);
}

void cp_ban(Complementary *cp, uint32_t column, bool banned) {
    cp->banned[column] = banned;
    if (cp->position[column] != NONE)
        lp_set_upper(cp->lp, (int)cp->position[column], banned ? 0 : SLACK_BOUND);
}

/* Ranks the columns outside the LP that would improve it, and counts them. */
static size_t price_out(Complementary *cp) {
    size_t count = 0;
    for (uint32_t column = 0; column < cp->tableau.columns; column++) {
        if (cp->position[column] != NONE || cp->banned[column]) continue;
        double cost = reduced_cost(cp, column, cp->duals) / weight(cp, column);
        if (cost * cp->scale < -TOLERANCE) cp->ranked[count++] = (Ranked){cost, column};
    }
    return count;
}

/* False unless the LP's solution has a negative cost. */
static bool read_solution(Complementary *cp) {
    const double *duals = lp_duals(cp->lp), *values = lp_values(cp->lp);
    for (uint32_t row = 0; row < cp->tableau.rows; row++) {
        double dual = duals[row] / cp->scale;
        cp->duals[row] = cp->base[row] + (isfinite(dual) ? dual : 0);
    }
    double cost = 0;
    uint32_t size = 0;
    for (uint32_t k = 0; k < cp->loaded_count; k++) {
        uint32_t column = cp->loaded[k];
        if (!(values[k] > 1e-6) || cp->banned[column]) continue;
        cost += values[k] * lp_cost(cp, column);
        cp->ranked[size++] = (Ranked){-values[k], column};
    }
    rank_sort(cp->ranked, size);
    for (uint32_t k = 0; k < size; k++) {
        cp->direction[k] = cp->ranked[k].index;
        cp->direction_in_pool[k] = cp->tableau.origin[cp->direction[k]];
    }
    cp->direction_size = size;
    return cost < -TOLERANCE;
}

CpStatus cp_solve(Complementary *cp, uint64_t work_limit) {
    if (!cp->lp) return CP_NOTHING;
    for (;;) {
        LpStatus status = lp_solve(cp->lp, work_limit);
        if (status != LP_OPTIMAL) return status == LP_FAILED ? CP_NOTHING : CP_UNFINISHED;
        bool found = read_solution(cp);
        size_t wanting = found ? 0 : price_out(cp);
        if (!wanting) {
            statistics_add(&cp->partition->meter->run->statistics, COUNT_CP_SOLVED, 1);
            return found ? CP_DIRECTION : CP_NOTHING;
        }
        if (!load_columns(cp, wanting, MORE_COLUMNS)) return CP_UNFINISHED;
    }
}

static void ban_changed_tasks(Complementary *cp) {
    Partition *partition = cp->partition;
    double *changed = cp->least;
    for (uint32_t task = 0; task < partition->pool->matrix->tasks; task++) changed[task] = 0;
    for (uint32_t k = 0; k < cp->direction_size; k++) {
        List tasks = pool_tasks(partition->pool, cp->direction_in_pool[k]);
        for (uint32_t i = 0; i < tasks.count; i++) changed[tasks.at[i]] = 1;
    }
    for (uint32_t column = 0; column < cp->tableau.columns; column++)
        if (!cp->banned[column] && sum_over(cp_tasks(cp, column), changed) > 0)
            cp_ban(cp, column, true);
    partition->meter->work += 30 * (uint64_t)cp->tableau.columns;
}

bool cp_enter_direction(Complementary *cp) {
    if (!partition_improve(cp->partition, (List){cp->direction_in_pool, cp->direction_size},
                           SOURCE_CP))
        return false;
    Statistics *statistics = &cp->partition->meter->run->statistics;
    statistics_add(statistics, COUNT_CP_DISJOINT, 1);
    statistics_add(statistics, COUNT_CP_SIZE_TOTAL, cp->direction_size);
    statistics_raise(statistics, COUNT_CP_SIZE_MAX, cp->direction_size);
    ban_changed_tasks(cp);
    return true;
}

/* An exchange costs the sum of its columns' reduced costs, and holds each task at most once. */
double cp_least_change(Complementary *cp) {
    uint32_t task_count = cp->partition->pool->matrix->tasks;
    for (uint32_t task = 0; task < task_count; task++) cp->least[task] = 0;
    for (uint32_t column = 0; column < cp->tableau.columns; column++) {
        if (cp->banned[column]) continue;
        double cost = cp->reduced[column] = reduced_cost(cp, column, cp->duals);
        List tasks = cp_tasks(cp, column);
        for (uint32_t i = 0; cost < 0 && i < tasks.count; i++)
            cp->least[tasks.at[i]] = smaller(cp->least[tasks.at[i]], cost / tasks.count);
    }
    double sum = 0;
    for (uint32_t task = 0; task < task_count; task++) sum += cp->least[task];
    return sum * (1 + 0x1p-52 * (task_count + 4));
}

bool cp_sharpen(Complementary *cp) {
    double lowest = 0;
    for (uint32_t column = 0; column < cp->tableau.columns; column++)
        if (!cp->banned[column]) lowest = smaller(lowest, cp->reduced[column]);
    if (!cp->lp || lowest > -1e-200) return false;
    cp->scale = LARGEST_COST / -lowest;
    for (uint32_t row = 0; row < cp->tableau.rows; row++) cp->base[row] = cp->duals[row];
    for (uint32_t k = 0; k < cp->loaded_count; k++)
        lp_set_cost(cp->lp, (int)k, lp_cost(cp, cp->loaded[k]));
    return true;
}

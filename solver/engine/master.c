/* A window's LP, and the questions that an open one puts to the pricer. */
#include "solver/base/simd.h"
#include "solver/engine/window.h"
#include "solver/tuning.h"

#include <string.h>

/* ---- A round ---- */

/* A dual that stands far out may always come back. */
static double within_box(const Window *window, uint32_t row, double move) {
    double excess = larger(0, window->base[row] - tuning.wild_dual * window->size);
    return larger(-window->box - excess, smaller(move, window->box));
}

/* Duals that run off make the pricer find only columns for a few tasks. So they stay in a box, and
 * under the cost of their task alone. A row that the columns fail altogether has far to go, and
 * gets there in leaps. */
static void steer_multiplier(Window *window, uint32_t row) {
    const Pool *pool = window->worker->pool;
    Multipliers *master = &window->master;
    uint32_t own = window->core_row[row];
    double now = master->multiplier[own], missing = (master->duals[own] - now) / master->penalty;
    bool leaps = fabs(missing) > tuning.leap_shortfall && missing * now > 0;
    double wanted = leaps ? tuning.leap * now : now;
    if (!pool->rules && !is_artificial(pool, pool->alone[row]))
        wanted = smaller(wanted, pool->matrix->cost[pool->alone[row]] - window->base[row] +
                                     master->penalty);
    double allowed = within_box(window, row, wanted);
    window->far_rows += allowed != wanted || (fabs(wanted) > fabs(now) && fabs(now) > window->size);
    if (allowed != now) multipliers_move(master, own, allowed);
}

static void read_duals(Window *window) {
    const Pool *pool = window->worker->pool;
    const Multipliers *master = &window->master;
    window->value = window->core.offset;
    window->far_rows = 0;
    for (uint32_t row = 0; row < pool_rows(pool)->tasks; row++) {
        uint32_t own = window->core_row[row];
        window->duals[row] = window->base[row];
        if (own == NONE) continue;
        double dual = within_box(window, row, window->mean[own]);
        window->duals[row] += dual * row_scale(pool, row);
        window->value += window->mean[own] * (pool->rules ? master->matrix->demand[own] : 1);
        steer_multiplier(window, row);
    }
    for (uint32_t k = 0; k < master->working.columns; k++)
        if (master->value[k] > 0)
            window->value += master->value[k] * (master->working.cost[k] -
                                                 column_dot(&master->working, k, window->mean));
    window->worker->meter.work +=
        (uint64_t)pool_rows(pool)->tasks + 15 * (uint64_t)master->matrix->tasks;
}

bool master_round(Window *window) {
    Multipliers *master = &window->master;
    if (window->is_open && !window_take_up(window)) return false;
    uint32_t rows = master->matrix->tasks;
    size_t wanted =
        (window->is_open ? tuning.open_working_per_task : tuning.dive_working_per_task) *
            (size_t)rows +
        tuning.dive_working_spare;
    if (multipliers_price(master, master->duals) == -INFINITY ||
        !multipliers_choose(master, wanted))
        return false;
    if (window->is_open) memset(window->mean, 0, rows * sizeof *window->mean);
    double share = 1.0 / tuning.dive_sweeps;
    for (unsigned k = 0; k < tuning.dive_sweeps; k++) {
        if (!multipliers_sweep(master)) return false;
        for (uint32_t row = 0; window->is_open && row < rows; row++)
            window->mean[row] += share * master->duals[row];
    }
    if (window->is_open) read_duals(window);
    return true;
}

/* ---- Questions ---- */

/* Poor answers call for more effort, and at the most for fewer questions. */
static void judge_answer(Window *window) {
    double yield = window->fresh / (window->tasks.count + 1.0);
    bool is_spent = window->effort == window->most_effort && yield <= tuning.few_columns_per_task;
    window->quiet_rounds = 0;
    window->quiet_period =
        is_spent ? (unsigned)smaller(2 * window->quiet_period + 1, tuning.most_quiet_rounds) : 0;
    /* A pricer may take as long over the few tasks that fixing has left as over all. */
    if (window->fixed_count && (!window->far_rows || window->steps < 2)) return;
    if (yield < tuning.poor_columns_per_task && window->effort < window->most_effort)
        window->effort++;
    else if (yield > tuning.rich_columns_per_task && window->effort)
        window->effort--;
}

bool master_ask(Window *window) {
    window->box = smaller(window->box * tuning.box_growth, ISUD_MAX_COST);
    if (window->quiet_rounds++ < window->quiet_period) return true;
    Worker *worker = window->worker;
    uint32_t tasks = worker->pool->matrix->tasks;
    bool any_closed = memchr(window->closed, true, tasks);
    isud_prices prices = {.duals = {window->value, window->duals, window->duals + tasks, false},
                          .closed = any_closed ? window->closed : NULL,
                          .effort = window->effort};
    isud_answer answer;
    window->fresh = ask_pricer(worker, &prices, &answer);
    worker->meter.work += tuning.work_per_question * (uint64_t)(window->tasks.count + 100);
    judge_answer(window);
    keep_plans_coming(worker);
    return window_take_up(window);
}

/* ---- The LP ---- */

/* Duals that keep moving the same way have far to go. */
static bool is_drifting(Window *window) {
    double along = 0, now = 0, before = 0;
    for (uint32_t row = 0; row < window->core.matrix.tasks; row++) {
        double move = window->master.multiplier[row] - window->last_multiplier[row];
        if (fabs(move) > window->size) move = 0;
        along += move * window->last_move[row];
        before += window->last_move[row] * window->last_move[row];
        now += move * move;
        window->last_move[row] = move;
        window->last_multiplier[row] = window->master.multiplier[row];
    }
    return along > tuning.master_drift * sqrt(now * before);
}

/* The penalty bounds how far the duals move, so it follows how far they are from feasible. */
static void steer_penalty(Window *window) {
    Multipliers *master = &window->master;
    double least = window->least_penalty;
    double factor = is_drifting(window) ? tuning.master_drift_growth : tuning.master_calming;
    multipliers_set_penalty(master, larger(least, smaller(factor * master->penalty, window->box)));
}

bool master_relax(Window *window, double share) {
    for (unsigned round = 0; round < tuning.rounds_per_question; round++)
        if (!master_round(window)) return false;
    steer_penalty(window);
    if (!master_ask(window)) return false;
    double *earlier = &window->recent[window->steps++ % LP_MEMORY];
    window->has_settled = window->steps > LP_MEMORY && !window->far_rows &&
                          fabs(*earlier - window->value) <=
                              LP_MEMORY * share * fabs(window->value - window->fixed_cost);
    *earlier = window->value;
    return true;
}

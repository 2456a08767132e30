/* An open pool's duals. They prove nothing, and only guide the moves. */
#include "solver/base/simd.h"
#include "solver/engine/engine.h"
#include "solver/model/pricing.h"
#include "solver/tuning.h"

#include <stdlib.h>
#include <string.h>

/* For a task that no column holds yet: enough to ask for any that does. */
#define UNHELD_DUAL ISUD_MAX_COST

void publish_guide(Engine *engine, const double *duals) {
    pthread_mutex_lock(&engine->lock);
    memcpy(engine->guide, duals, problem_rows(engine->run->problem) * sizeof *duals);
    engine->guides++;
    pthread_mutex_unlock(&engine->lock);
}

/* ---- Prices ---- */

static bool renew_prices(Worker *worker) {
    Engine *engine = worker->engine;
    const Pool *pool = worker->pool;
    uint32_t rows = pool_rows(pool)->tasks;
    if (!worker->prices &&
        !(worker->prices = prices_new(rows, pool->first_artificial + (size_t)rows, &worker->meter)))
        return false;
    Prices *prices = worker->prices;
    pthread_mutex_lock(&engine->lock);
    memcpy(prices->duals, engine->guide, rows * sizeof *prices->duals);
    worker->guide = engine->guides;
    pthread_mutex_unlock(&engine->lock);
    /* It snaps them, as a plain core needs. */
    if (!pool->rules) duals_total(pool->matrix, prices->duals);
    for (uint32_t task = 0; task < pool->matrix->tasks; task++)
        prices->reduced[artificial_column(pool, task)] =
            pool->artificial_cost - prices->duals[task];
    prices->bound = -INFINITY;
    prices->deficit = 0;
    worker->known = 0;
    return true;
}

void follow_guide(Worker *worker) {
    const Matrix *rows = pool_rows(worker->pool);
    if ((!worker->prices || worker->guide != worker->engine->guides) && !renew_prices(worker))
        return;
    Prices *prices = worker->prices;
    uint32_t known = worker->engine->pricer->known;
    for (; worker->known < known && meter_tick(&worker->meter, 10); worker->known++)
        prices->deficit += smaller(
            prices->reduced[worker->known] = reduce_column(rows, worker->known, prices->duals), 0);
}

/* ---- The first guide ---- */

static double weight_of(const Pricer *pricer, uint32_t task) {
    return pricer->guesses ? pricer->guesses[task] : 1;
}

/* What the column costs for each unit of its tasks' weights; NAN if they have none. */
static double rate_of(const Pricer *pricer, const Matrix *matrix, uint32_t column) {
    List tasks = column_tasks(matrix, column);
    double weight = pricer->guesses ? sum_over(tasks, pricer->guesses) : tasks.count;
    return weight > 0 ? matrix->cost[column] / weight : NAN;
}

/* Lowers the duals of the column's tasks to their shares of its cost, where they are over `times`
 * that, and counts them. */
static uint32_t share_cost(const Worker *worker, uint32_t column, double times, double *duals) {
    const Pricer *pricer = worker->engine->pricer;
    List tasks = column_tasks(worker->pool->matrix, column);
    double rate = rate_of(pricer, worker->pool->matrix, column);
    uint32_t lowered = 0;
    for (uint32_t i = 0; !isnan(rate) && i < tasks.count; i++) {
        double share = rate * weight_of(pricer, tasks.at[i]);
        if (duals[tasks.at[i]] <= share + (times - 1) * fabs(share)) continue;
        duals[tasks.at[i]] = allowed_dual(pricer->pool, tasks.at[i], share);
        lowered++;
    }
    return lowered;
}

static uint32_t share_costs(const Worker *worker, uint32_t first, double times, double *duals) {
    uint32_t lowered = 0, known = worker->engine->pricer->known;
    for (uint32_t column = first; column < known; column++)
        lowered += share_cost(worker, column, times, duals);
    return lowered;
}

/* Duals that are far too high, as of tasks that only a costly column holds, would take a master
 * many rounds to bring down. */
static void lower_by_asking(Worker *worker, double *duals) {
    Pricer *pricer = worker->engine->pricer;
    uint32_t tasks = worker->pool->matrix->tasks, lowered;
    share_costs(worker, 0, worker->meter.run->initial.count ? tuning.wild_dual : 1, duals);
    do {
        uint32_t known = pricer->known;
        isud_answer answer;
        ask_pricer(worker, &(isud_prices){.duals = {0, duals, duals + tasks, false}}, &answer);
        lowered = worker->is_member && !pricer->is_closed
                      ? share_costs(worker, known, tuning.wild_dual, duals)
                      : 0;
    } while (lowered > tuning.few_columns_per_task * tasks);
    for (uint32_t task = 0; worker->is_member && task < tasks; task++)
        duals[task] = smaller(duals[task], worker->pool->artificial_cost);
}

static void replace_by_guesses(Worker *worker, double *duals) {
    const Pricer *pricer = worker->engine->pricer;
    uint32_t tasks = worker->pool->matrix->tasks;
    for (uint32_t task = 0; task < tasks; task++)
        if (duals[task] > tuning.wild_dual * pricer->guesses[task])
            duals[task] = allowed_dual(pricer->pool, task, pricer->guesses[task]);
    isud_answer answer;
    ask_pricer(worker, &(isud_prices){.duals = {0, duals, duals + tasks, false}}, &answer);
}

void guess_guide(Worker *worker) {
    const Run *run = worker->meter.run;
    double *duals = calloc(problem_rows(run->problem) + (size_t)1, sizeof *duals);
    if (!meter_had_memory(&worker->meter, duals)) return;
    for (uint32_t task = 0; task < run->matrix->tasks; task++)
        duals[task] = allowed_dual(run->problem, task, UNHELD_DUAL);
    for (uint32_t k = 0; k < run->initial.count; k++)
        share_cost(worker, run->initial.at[k], 1, duals);
    Pricer *pricer = worker->engine->pricer;
    pricer->pins++;
    (pricer->guesses ? replace_by_guesses : lower_by_asking)(worker, duals);
    pricer->pins--;
    publish_guide(worker->engine, duals);
    free(duals);
}

/* The rounds that can prove something of the columns which the pricer has not given. */
#include "solver/base/simd.h"
#include "solver/engine/window.h"
#include "solver/tuning.h"

#include <string.h>

typedef struct {
    Worker *worker;
    Pricer *pricer;
    Window window; /* of all tasks */
    double *guide; /* by row: a mean of the window's duals */
    double *duals; /* by row: those that it asks under */
    uint32_t rows;
    isud_answer answer;
    bool is_put_off; /* the proof is */
} Search;

/* ---- From rough duals to a bound ---- */

/* A task that few columns hold can have a dual that is far too high, and then it alone should fall.
 */
static double blame(const Search *s, uint32_t task) {
    double size = s->window.size;
    return larger(size, s->duals[task] - tuning.wild_dual * size);
}

/* By `times` what each column's reduced cost lacks of 0, shared among its tasks, but by no more
 * than a typical dual beyond that. */
static void lower_under(Search *s, uint32_t first, double times) {
    const isud_problem *pool = s->pricer->pool;
    for (uint32_t column = first, known = s->pricer->known;
         column < known && meter_tick(&s->worker->meter, 10); column++) {
        double lack = -problem_reduced_cost(pool, column, s->duals), blames = 0;
        if (!(lack > 0)) continue;
        List tasks = column_tasks(&pool->matrix, column);
        double excess = smaller(times * lack, lack + s->window.size);
        for (uint32_t i = 0; i < tasks.count; i++) blames += blame(s, tasks.at[i]);
        for (uint32_t i = 0; i < tasks.count; i++) {
            uint32_t task = tasks.at[i];
            s->duals[task] =
                allowed_dual(pool, task, s->duals[task] - excess * blame(s, task) / blames);
        }
    }
}

/* Lowers the tasks' duals until no column of the pool has a negative reduced cost, as far as their
 * prices allow, and then by about `share` of the LP's value in all. */
static void lower_duals(Search *s, double share) {
    const isud_problem *pool = s->pricer->pool;
    uint32_t tasks = pool->matrix.tasks;
    for (uint32_t row = 0; row < s->rows; row++)
        s->duals[row] = allowed_dual(pool, row, s->duals[row]);
    /* Each pass takes a part of what is negative, so that no one column's tasks pay for all. */
    for (unsigned parts = 4; parts; parts /= 2) lower_under(s, 0, 1.0 / parts);
    double size = 0;
    for (uint32_t task = 0; task < tasks; task++) size += fabs(s->duals[task]) / tasks;
    /* Under a tight limit the tasks' duals add up to far more than the LP's value. */
    size = smaller(size, larger(fabs(s->window.value) / larger(tasks, 1), size / 10));
    for (uint32_t task = 0; task < tasks; task++)
        s->duals[task] = allowed_dual(pool, task, s->duals[task] - share * size);
}

/* No plan costs less, unless it has a column from outside the pool with a negative reduced cost.
 * Each row's sum costs least, with its dual, at the bound that the dual presses on. The last term
 * covers the rounding here, and in the pricer's reduced costs. */
static double pool_bound(Search *s) {
    const isud_problem *pool = s->pricer->pool;
    long double bound = 0, magnitude = 0;
    for (uint32_t row = 0; row < s->rows; row++) {
        isud_limit given = row_rule(pool, row), rule = limit_with_tolerance(&given);
        double dual = s->duals[row];
        if (dual == 0) continue;
        if (dual != allowed_dual(pool, row, dual)) return -INFINITY;
        long double term = (long double)dual * (dual > 0 ? rule.min : rule.max);
        bound += term;
        magnitude += fabsl(term) + fabs(dual);
    }
    for (uint32_t column = 0, known = s->pricer->known; column < known; column++) {
        double reduced = smaller(problem_reduced_cost(pool, column, s->duals), 0);
        bound += reduced;
        magnitude -= reduced;
        if (!meter_tick(&s->worker->meter, 10)) return -INFINITY;
    }
    return (double)(bound - 1e-10 * magnitude);
}

/* ---- Rounds ---- */

static bool goes_on(const Search *s) {
    return !run_stopping(s->worker->meter.run) && !s->pricer->is_closed;
}

static uint32_t ask(Search *s, double below, unsigned effort, bool wants_proof) {
    uint32_t tasks = s->pricer->pool->matrix.tasks;
    isud_prices prices = {.duals = {s->window.value, s->duals, s->duals + tasks, false},
                          .below = below,
                          .wants_proof = wants_proof,
                          .effort = s->pricer->is_generator ? effort : 0};
    return ask_pricer(s->worker, &prices, &s->answer);
}

/* The master's duals swing, and each swing leaves other columns negative. Their mean does less. */
static bool step_and_average(Search *s) {
    keep_plans_coming(s->worker);
    for (unsigned k = 0; k < tuning.bound_steps; k++) {
        if (!master_round(&s->window)) return false;
        for (uint32_t row = 0; row < s->rows; row++)
            s->guide[row] += tuning.bound_step_weight * (s->window.duals[row] - s->guide[row]);
    }
    publish_guide(s->worker->engine, s->guide);
    return true;
}

/* Lowers the duals further, or with `is_new` the guide. If that gives away much more than `share`,
 * it first tries for a better guide. */
static bool choose_duals(Search *s, double share, bool is_new) {
    for (unsigned k = 0;; k++, is_new = true) {
        if (is_new) memcpy(s->duals, s->guide, s->rows * sizeof *s->duals);
        lower_duals(s, is_new ? share : tuning.bound_further_margin * share);
        /* A proof under duals that have only fallen since the last one is much shorter. */
        double most = (share + (is_new ? 1 : 2) * tuning.bound_most_loss) * fabs(s->window.value);
        if (k == tuning.bound_retries || s->window.value - pool_bound(s) <= most) return goes_on(s);
        if (!step_and_average(s)) return false;
    }
}

/* The first search may find columns that the plan badly needs, and proofs take long. */
static bool is_dive_due(Search *s) {
    double value = s->window.value;
    return s->is_put_off =
               s->pricer->bounds_sought == 1 && s->pricer->is_generator &&
               s->window.tasks.count >= tuning.small_open_tasks &&
               s->worker->meter.run->target - value > tuning.bound_plan_gap * fabs(value);
}

/* Asks under duals that leave no column of the pool negative, and are lower by `share`, until the
 * pricer proves the same of its own columns. Many new columns call for a better LP, and for a few
 * it is enough to lower the duals well under them, since each stands for many that are like it. */
static void prove_bound(Search *s, double share) {
    unsigned effort = s->window.effort;
    bool is_new = true;
    for (unsigned round = 0; round < tuning.bound_most_rounds && choose_duals(s, share, is_new);
         round++) {
        bool is_thorough = effort > ISUD_MAX_EFFORT;
        if (is_thorough && is_dive_due(s)) return;
        uint32_t known = s->pricer->known;
        uint32_t fresh = ask(s, 0, is_thorough ? ISUD_MAX_EFFORT : effort, is_thorough);
        if (!goes_on(s)) return;
        if (s->answer == ISUD_COMPLETE) {
            incumbent_raise_open_bound(s->worker->meter.run, pool_bound(s));
            return;
        }
        if ((s->pricer->gives_no_proofs = is_thorough && !fresh)) return;
        if ((is_new = fresh > tuning.bound_few_columns * s->window.tasks.count)) {
            if (!step_and_average(s)) return;
            continue;
        }
        lower_under(s, known, tuning.bound_overshoot);
        if (!is_thorough)
            effort = s->pricer->is_generator && fresh ? effort + 1 : ISUD_MAX_EFFORT + 1;
    }
}

static void ask_within_gap(Search *s) {
    Run *run = s->worker->meter.run;
    memcpy(s->duals, s->guide, s->rows * sizeof *s->duals);
    double most = tuning.gap_most_growth * s->pricer->known + tuning.kept_spare;
    while (s->pricer->known < most && goes_on(s)) {
        lower_duals(s, 1e-9);
        /* Without a plan, this is only a way to more columns. */
        double below = run->solutions ? (1 + 1e-9) * (run->target - pool_bound(s))
                                      : s->worker->pool->artificial_cost;
        below = larger(below, s->window.least_penalty);
        if (!goes_on(s)) return;
        uint32_t fresh = ask(s, below, ISUD_MAX_EFFORT, true);
        if (goes_on(s) && s->answer == ISUD_COMPLETE && run->solutions &&
            pool_bound(s) + below >= run->target)
            s->worker->engine->is_outdated = s->pricer->is_closed = true;
        if (!fresh) break;
    }
}

/* The longer a proof takes, the more it must be helped to succeed at once. */
static double first_margin(const Search *s) {
    double size = smaller(1, (double)s->window.tasks.count / tuning.bound_margin_tasks);
    return larger(tuning.least_bound_margin, size * size * tuning.most_bound_margin);
}

static void run_search(Search *s, bool is_stalled) {
    Pricer *pricer = s->pricer;
    double number = 1 + pricer->bounds_sought++;
    double proofs = 1 + pricer->proofs_sought;
    bool is_small = s->window.tasks.count < tuning.small_open_tasks;
    if (pricer->is_generator) s->window.most_effort = (unsigned)smaller(number, ISUD_MAX_EFFORT);
    double share = larger(tuning.lp_settled_share / number, tuning.lp_least_settled_share);
    for (unsigned k = 0; k < tuning.lp_most_questions && !s->window.has_settled; k++)
        if (!master_relax(&s->window, share)) return;
    window_end_relaxing(&s->window);
    s->window.box = ISUD_MAX_COST;
    memcpy(s->guide, s->window.duals, s->rows * sizeof *s->guide);
    if (!step_and_average(s)) return;
    /* The claims are about what the pool has, and what the pricer has just given it. */
    pricer->pins++;
    if (tuning.bound_rounds && !pricer->gives_no_proofs) {
        meter_begin_move(&s->worker->meter, MOVE_BOUND_ROUNDS);
        prove_bound(s, first_margin(s) / (proofs * proofs * proofs));
    }
    if (tuning.gap_rounds && is_stalled && (s->window.has_settled || is_small) && goes_on(s)) {
        meter_begin_move(&s->worker->meter, MOVE_GAP_ROUNDS);
        ask_within_gap(s);
    }
    pricer->pins--;
}

/* A pricer may try harder when it is asked again, but not for ever. */
static void rest_if_idle(Worker *worker) {
    Pricer *pricer = worker->engine->pricer;
    bool is_idle =
        !pricer->is_generator && pricer->known == pricer->known_at_search && is_pool_solved(worker);
    pricer->known_at_search = pricer->known;
    pricer->idle_searches = is_idle ? pricer->idle_searches + 1 : 0;
    if (pricer->idle_searches > tuning.most_idle_searches) await_columns(worker);
}

void seek_bound(Worker *worker, bool is_stalled) {
    Search s = {worker, worker->engine->pricer, .rows = pool_rows(worker->pool)->tasks};
    group_above(worker, -INFINITY);
    if (window_init(&s.window, worker, true)) {
        s.guide = TAKE(&s.window.arena, double, s.rows);
        s.duals = TAKE(&s.window.arena, double, s.rows);
        if (meter_allocated(&worker->meter, &s.window.arena)) run_search(&s, is_stalled);
    }
    window_free(&s.window);
    s.pricer->has_dived = true;
    s.pricer->proofs_sought += !s.is_put_off;
    if (is_stalled && goes_on(&s)) rest_if_idle(worker);
}

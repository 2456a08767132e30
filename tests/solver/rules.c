/* Covering rules, limits and column generation against brute force, which shares no code with the
 * solver. */
#include "bench/overrides.h"
#include "tests/solver/cases.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TASKS = 16, LIMITS = 4, COLUMNS = 120 };

typedef struct {
    uint32_t tasks, limits, columns;
    uint32_t held_back; /* the last columns, which only a pricer gives */
    isud_limit rows[TASKS + LIMITS];
    double cost[COLUMNS], weight[COLUMNS][TASKS + LIMITS];
    bool exact; /* every task takes exactly one column, and every column holds a task */
    isud_problem *problem;
} Model;

static bool chance(Random *random, double share) { return random_unit(random) < share; }

/* From `least` to `most`, in steps of 1, of 0.01, or in none. */
static double draw(Random *random, unsigned kind, double least, double most) {
    double value = least + (most - least) * random_unit(random);
    return kind == 0 ? round(value) : kind == 1 ? round(100 * value) / 100 : value;
}

static double draw_price(Random *random, unsigned kind, double hard) {
    if (chance(random, hard)) return INFINITY;
    return chance(random, 0.2) ? 0 : chance(random, 0.05) ? 1e7 : draw(random, kind, 0, 30);
}

static void draw_columns(Model *m, Random *random, unsigned kind, unsigned weights) {
    double least_cost = chance(random, 0.3) ? -10 : 1, least_weight = chance(random, 0.4) ? -5 : 0;
    double scale = chance(random, 0.2) ? 1000 : 1, share = 0.3 + 0.7 * random_unit(random);
    for (uint32_t column = 0; column < m->columns; column++) {
        m->cost[column] = draw(random, kind, least_cost, 40);
        uint32_t count = m->tasks ? m->exact + random_below(random, 4) : 0;
        while (count--) m->weight[column][random_below(random, m->tasks)] = 1;
        if (column && chance(random, 0.15))
            memcpy(m->weight[column], m->weight[column - 1], sizeof *m->weight);
        for (uint32_t row = m->tasks; row < m->tasks + m->limits; row++)
            if (chance(random, share))
                m->weight[column][row] = scale * draw(random, weights, least_weight, 9);
    }
}

/* Bounds lie about the sum of a few columns, and sometimes exactly on it. */
static isud_limit draw_limit(const Model *m, Random *random, unsigned kind, uint32_t row) {
    double sum = 0;
    for (uint32_t k = 0; m->columns && k <= m->tasks / 2; k++)
        sum += m->weight[random_below(random, m->columns)][row];
    isud_limit limit = {sum, sum, draw_price(random, kind, 0.6), draw_price(random, kind, 0.6)};
    if (chance(random, 0.6)) limit.min -= draw(random, kind, 0, 1 + fabs(sum) / 2);
    if (chance(random, 0.6)) limit.max += draw(random, kind, 0, 1 + fabs(sum) / 2);
    if (chance(random, 0.5)) limit.min = -INFINITY;
    if (chance(random, 0.2)) limit.max = INFINITY;
    return limit;
}

static uint32_t list_tasks(const Model *m, uint32_t column, uint32_t *tasks) {
    uint32_t count = 0;
    for (uint32_t task = 0; task < m->tasks; task++)
        if (m->weight[column][task] != 0) tasks[count++] = task;
    return count;
}

static isud_uses uses_of(const Model *m, uint32_t column) {
    static const uint32_t all[LIMITS] = {0, 1, 2, 3};
    return (isud_uses){m->limits, all, m->weight[column] + m->tasks};
}

static void build(Model *m) {
    m->problem = isud_problem_new();
    for (uint32_t task = 0; task < m->tasks; task++) {
        const isud_limit *rule = &m->rows[task];
        ck_assert(!isud_set_task_rule(m->problem, task, (uint32_t)rule->min, rule->under_cost,
                                      rule->over_cost));
    }
    for (uint32_t limit = 0; limit < m->limits; limit++)
        ck_assert(!isud_set_limit(m->problem, limit, &m->rows[m->tasks + limit]));
    for (uint32_t column = 0; column < m->columns - m->held_back; column++) {
        uint32_t tasks[TASKS], count = list_tasks(m, column, tasks);
        isud_uses uses = uses_of(m, column);
        if (isud_add_column_with_uses(m->problem, m->cost[column], tasks, count, &uses)) ck_abort();
    }
}

static void draw_model(Model *m, uint64_t seed, bool is_open) {
    Random random = {seed << 24};
    unsigned kind = random_below(&random, 3), weights = random_below(&random, 3);
    *m = (Model){.exact = seed % 3 == 0, .limits = random_below(&random, LIMITS + 1)};
    /* A column without a task can be offered only under some rule. */
    if (is_open && !m->exact && !m->limits) m->limits = 1;
    m->tasks = m->exact ? 2 + random_below(&random, TASKS - 3) : random_below(&random, 9);
    m->columns = m->exact ? m->tasks * (2 + random_below(&random, 4)) : random_below(&random, 16);
    draw_columns(m, &random, kind, weights);
    double hard_under = random_unit(&random), hard_over = random_unit(&random);
    for (uint32_t task = 0; task < m->tasks; task++) {
        isud_limit *rule = &m->rows[task];
        *rule = (isud_limit){1, 1, INFINITY, INFINITY};
        if (m->exact) continue;
        if (chance(&random, 0.25)) rule->min = rule->max = random_below(&random, 4);
        rule->under_cost = draw_price(&random, kind, hard_under);
        rule->over_cost = draw_price(&random, kind, hard_over);
        if (rule->over_cost > 5 && chance(&random, 0.05)) rule->under_cost = -4;
    }
    for (uint32_t row = m->tasks; row < m->tasks + m->limits; row++)
        m->rows[row] = draw_limit(m, &random, kind, row);
    if (is_open) m->held_back = random_below(&random, m->columns + 1);
    build(m);
}

static double charges(const Model *m, const long double *sums) {
    long double total = 0;
    for (uint32_t row = 0; row < m->tasks + m->limits; row++) {
        const isud_limit *rule = &m->rows[row];
        double under = rule->min - (double)sums[row], over = (double)sums[row] - rule->max;
        if (under > (isinf(rule->under_cost) ? 1e-9 * fmax(1, fabs(rule->min)) : 0))
            total += rule->under_cost * under;
        if (over > (isinf(rule->over_cost) ? 1e-9 * fmax(1, fabs(rule->max)) : 0))
            total += rule->over_cost * over;
    }
    return (double)total;
}

static bool add(const Model *m, uint32_t column, const long double *sums, long double *next) {
    bool fits = true;
    for (uint32_t row = 0; row < m->tasks + m->limits; row++) {
        next[row] = sums[row] + m->weight[column][row];
        fits &= row >= m->tasks || next[row] <= m->rows[row].max || !isinf(m->rows[row].over_cost);
    }
    return fits;
}

/* Tries every set of columns, or with exact tasks every way to cover the first open one. */
static double cheapest(const Model *m, uint32_t first, const long double *sums) {
    uint32_t open = 0;
    while (m->exact && open < m->tasks && sums[open] > 0) open++;
    double best = m->exact && open < m->tasks ? INFINITY : charges(m, sums);
    for (uint32_t column = first; column < m->columns && !(m->exact && open == m->tasks);
         column++) {
        long double next[TASKS + LIMITS];
        if ((!m->exact || m->weight[column][open] != 0) && add(m, column, sums, next))
            best = fmin(best, m->cost[column] + cheapest(m, m->exact ? 0 : column + 1, next));
    }
    return best;
}

typedef struct {
    const Model *model;
    double objective, bound;
    const char *fault;
    uint32_t origin[COLUMNS], known; /* the model's column for each of the solver's */
    bool is_known[COLUMNS];
    uint64_t last_round, calls;
    bool gave_all;
    isud_solver *generating; /* the solver, if its columns go by their notes */
} Watcher;

static double slack(double objective) { return 2e-7 + 1e-12 * fabs(objective); }

static void on_solution(void *context, const isud_solution *solution) {
    Watcher *watcher = context;
    long double sums[TASKS + LIMITS] = {0};
    double cost = 0;
    for (uint32_t k = 0; k < solution->count; k++) {
        if (k && solution->columns[k] <= solution->columns[k - 1]) watcher->fault = "a repeat";
        uint32_t noted = 0, column = solution->columns[k];
        const uint32_t *note =
            watcher->generating ? isud_column_note(watcher->generating, column, &noted) : NULL;
        column = noted ? *note : watcher->origin[column];
        add(watcher->model, column, sums, sums);
        cost += watcher->model->cost[column];
    }
    if (!(fabs(cost + charges(watcher->model, sums) - solution->objective) <=
          slack(solution->objective)))
        watcher->fault = "a plan that is illegal or mispriced";
    if (solution->objective >= watcher->objective) watcher->fault = "no improvement";
    watcher->objective = solution->objective;
}

static void on_bound(void *context, double bound, double elapsed) {
    Watcher *watcher = context;
    if (bound <= watcher->bound || elapsed < 0) watcher->fault = "a bound that did not rise";
    watcher->bound = bound;
}

static double reduced_cost(const Model *m, uint32_t column, const isud_duals *duals) {
    double reduced = m->cost[column];
    for (uint32_t row = 0; row < m->tasks + m->limits; row++)
        reduced -= m->weight[column][row] *
                   (row < m->tasks ? duals->tasks[row] : duals->limits[row - m->tasks]);
    return reduced;
}

/* Gives exactly what is asked for, sometimes late. In its last round it gives all that is left. */
static isud_answer price(void *context, isud_solver *solver, const isud_prices *prices) {
    Watcher *watcher = context;
    const Model *m = watcher->model;
    if (++watcher->calls % 200 == 0) return ISUD_WAITING;
    watcher->gave_all = !prices || prices->round >= watcher->last_round;
    for (uint32_t column = 0; column < m->columns; column++) {
        uint32_t tasks[TASKS], count = list_tasks(m, column, tasks);
        bool wanted = prices && reduced_cost(m, column, &prices->duals) < prices->below;
        for (uint32_t i = 0; wanted && prices->closed && i < count; i++)
            wanted = !prices->closed[tasks[i]];
        if (watcher->is_known[column] || !(wanted || watcher->gave_all)) continue;
        isud_uses uses = uses_of(m, column);
        watcher->is_known[watcher->origin[watcher->known++] = column] = true;
        if (isud_offer_column(solver, m->cost[column], tasks, count, &uses))
            watcher->fault = "a column that was refused";
    }
    return watcher->gave_all ? ISUD_LAST : ISUD_COMPLETE;
}

/* It forgets what it has given, and also offers some that nobody wants. Without effort it finds
 * only every other column. In the end it gives all. */
static isud_answer generate(void *context, isud_solver *solver, const isud_prices *prices) {
    const Watcher *watcher = context;
    const Model *m = watcher->model;
    bool gives_all = prices->round > watcher->last_round;
    for (uint32_t column = m->columns - m->held_back; column < m->columns; column++) {
        uint32_t tasks[TASKS], count = list_tasks(m, column, tasks);
        bool wanted = reduced_cost(m, column, &prices->duals) < prices->below &&
                      (prices->effort || (column + prices->round) % 2);
        if (!wanted && !gives_all && (column + prices->round) % 16) continue;
        isud_uses uses = uses_of(m, column);
        if (isud_offer_column(solver, m->cost[column], tasks, count, &uses) ||
            isud_note_column(solver, &column, 1))
            abort();
    }
    isud_add_work(solver, 100 * (uint64_t)m->columns);
    return gives_all ? ISUD_LAST : prices->effort ? ISUD_COMPLETE : ISUD_ANSWERED;
}

/* Any columns that may stand together, whatever limits they break. */
static void draw_start(const Model *m, uint64_t seed, isud_solver *solver) {
    Random random = {seed};
    long double sums[TASKS + LIMITS] = {0}, next[TASKS + LIMITS];
    uint32_t start[COLUMNS], count = 0;
    for (uint32_t column = 0; seed % 2 && column < m->columns - m->held_back; column++) {
        if (!chance(&random, 0.6) || !add(m, column, sums, next)) continue;
        memcpy(sums, next, sizeof sums);
        start[count++] = column;
    }
    ck_assert_int_eq(isud_set_initial(solver, start, count), ISUD_OK);
}

typedef struct {
    bool generates;
    uint64_t proofs; /* runs that ended before the pricer gave all its columns */
    double dropped;  /* columns */
} OpenRuns;

/* Returns the optimum. With `open` there is a pricer. */
static double assert_solved(const Model *m, uint64_t seed, unsigned threads, OpenRuns *open) {
    Watcher watcher = {m, INFINITY, -INFINITY, .last_round = seed % 5 ? 600 : seed % 40};
    if (open && open->generates) watcher.last_round /= 6;
    for (; watcher.known < m->columns - m->held_back; watcher.known++)
        watcher.is_known[watcher.origin[watcher.known] = watcher.known] = true;
    isud_solver *solver = isud_solver_new(m->problem);
    static const double guesses[TASKS] = {3, 0, 8, 5, 1, 20, 4, 4};
    if (open && open->generates)
        ck_assert(!isud_set_generator(watcher.generating = solver, generate, &watcher,
                                      seed % 4 < 2 ? guesses : NULL));
    else if (open)
        ck_assert_int_eq(isud_set_pricer(solver, price, &watcher), ISUD_OK);
    isud_outcome outcome;
    isud_set_callbacks(solver, on_solution, on_bound, &watcher);
    isud_set_seed(solver, seed);
    isud_set_threads(solver, threads);
    isud_set_time_limit(solver, 60);
    draw_start(m, seed, solver);
    ck_assert_int_eq(isud_solve(solver, &outcome), ISUD_OK);
    double optimum = cheapest(m, 0, (long double[TASKS + LIMITS]){0});
    bool right = isinf(optimum) ? outcome == ISUD_INFEASIBLE && isinf(watcher.objective)
                                : outcome == ISUD_OPTIMAL &&
                                      fabs(watcher.objective - optimum) <= slack(optimum) &&
                                      watcher.bound <= optimum + slack(optimum);
    ck_assert_msg(right && !watcher.fault,
                  "seed %lu: outcome %d at %.17g with bound %.17g, but the optimum is %.17g; %s",
                  (unsigned long)seed, outcome, watcher.objective, watcher.bound, optimum,
                  watcher.fault ? watcher.fault : "");
    if (open) {
        open->proofs += open->generates ? statistic(solver, "rounds") <= (double)watcher.last_round
                                        : !watcher.gave_all && watcher.known < m->columns;
        open->dropped += statistic(solver, "columns_dropped");
    }
    isud_solver_free(solver);
    return optimum;
}

START_TEST(mixed_rules_agree_with_brute_force) {
    uint64_t count = scaled(3000), feasible = 0;
    for (uint64_t seed = 0; seed < count; seed++) {
        static Model m;
        draw_model(&m, seed, false);
        feasible += isfinite(assert_solved(&m, seed, seed % 50 ? 1 : 2, NULL));
        isud_problem_free(m.problem);
    }
    ck_assert(feasible > count / 3 && feasible < count - count / 10);
}
END_TEST

START_TEST(a_pricer_leads_to_the_optimum_over_all_its_columns) {
    uint64_t count = scaled(400);
    OpenRuns open = {0};
    for (uint64_t seed = 0; seed < count; seed++) {
        static Model m;
        draw_model(&m, seed, true);
        assert_solved(&m, seed, seed % 20 ? 1 : 2, &open);
        isud_problem_free(m.problem);
    }
    ck_assert_uint_gt(open.proofs, count / 10);
    ck_assert_double_eq(open.dropped, 0);
}
END_TEST

/* The pool is kept so small that it is laid out anew, and loses columns, in the middle of dives. */
START_TEST(a_generator_leads_to_the_optimum_though_its_columns_are_dropped) {
    uint64_t count = scaled(400);
    OpenRuns open = {.generates = true};
    ck_assert(tuning_override("kept_per_task=0,kept_spare=2,crowding=1,pool_growth=0,"
                              "spare_columns_per_task=0",
                              stderr));
    for (uint64_t seed = 0; seed < count; seed++) {
        static Model m;
        draw_model(&m, seed, true);
        assert_solved(&m, seed, seed % 8 > 2 ? 1 : 3, &open);
        isud_problem_free(m.problem);
    }
    ck_assert_uint_gt(open.proofs, count / 10);
    ck_assert_double_gt(open.dropped, (double)count);
}
END_TEST

/* The duals must prove the value: it is their Lagrangian bound. */
START_TEST(the_duals_prove_their_value) {
    uint64_t count = scaled(1000), finite = 0;
    for (uint64_t seed = 0; seed < count; seed++) {
        static Model m;
        draw_model(&m, seed, false);
        isud_solver *solver = isud_solver_new(m.problem);
        isud_duals duals;
        ck_assert(!isud_solve_duals(solver, 60, &duals));
        double optimum = cheapest(&m, 0, (long double[TASKS + LIMITS]){0}), bound = 0, size = 1;
        for (uint32_t row = 0; row < m.tasks + m.limits; row++) {
            double dual = row < m.tasks ? duals.tasks[row] : duals.limits[row - m.tasks];
            if (dual != 0) bound += dual * (dual > 0 ? m.rows[row].min : m.rows[row].max);
            size += fabs(bound);
        }
        for (uint32_t column = 0; column < m.columns; column++)
            bound += fmin(0, reduced_cost(&m, column, &duals));
        finite += isfinite(duals.value);
        ck_assert_msg(duals.converged && duals.value <= optimum + 1e-6 * size &&
                          (isinf(duals.value) || fabs(bound - duals.value) <= 1e-6 * size),
                      "seed %lu: the value %.17g has the bound %.17g and the optimum %.17g",
                      (unsigned long)seed, duals.value, bound, optimum);
        isud_solver_free(solver);
        isud_problem_free(m.problem);
    }
    ck_assert_uint_gt(finite, count / 3);
}
END_TEST

/* The cheap columns add up to 0.1 + 0.2 times the scale, and the bound lies a little inside that.
 */
START_TEST(a_hard_limit_holds_to_its_tolerance) {
    static const double scales[] = {1, 1e6, -1, -1e6}, insides[] = {0, 0.9e-9, 1.1e-9, 1e-6};
    double scale = scales[_i / 4], inside = insides[_i % 4] * fmax(1, 0.3 * fabs(scale));
    static Model m;
    m = (Model){.tasks = 2, .limits = 1, .columns = 3, .cost = {1, 1, 9}, .exact = true};
    m.rows[0] = m.rows[1] = (isud_limit){1, 1, INFINITY, INFINITY};
    m.rows[2] = scale > 0 ? (isud_limit){-INFINITY, 0.3 * scale - inside, INFINITY, INFINITY}
                          : (isud_limit){0.3 * scale + inside, INFINITY, INFINITY, INFINITY};
    m.weight[0][0] = m.weight[1][1] = m.weight[2][0] = m.weight[2][1] = 1;
    m.weight[0][2] = 0.1 * scale;
    m.weight[1][2] = 0.2 * scale;
    build(&m);
    ck_assert_double_eq(assert_solved(&m, 0, 1, NULL), _i % 4 < 2 ? 2 : 9);
    isud_problem_free(m.problem);
}
END_TEST

START_TEST(bad_rules_and_other_methods_are_refused) {
    isud_problem *problem = isud_problem_new();
    const uint32_t task = 0, twice[] = {0, 0};
    ck_assert_int_eq(isud_set_task_rule(problem, 0, 1, -2, 1), ISUD_BAD_COST);
    ck_assert_int_eq(isud_set_task_rule(problem, 0, 1, 1, NAN), ISUD_BAD_COST);
    ck_assert_int_eq(isud_set_limit(problem, 0, &(isud_limit){2, 1, 0, 0}), ISUD_BAD_ARGUMENT);
    ck_assert_int_eq(isud_set_limit(problem, 0, &(isud_limit){NAN, 1, 0, 0}), ISUD_BAD_ARGUMENT);
    ck_assert_int_eq(isud_set_limit(problem, 0, &(isud_limit){0, 1, 0, -1}), ISUD_BAD_COST);
    isud_uses uses = {2, twice, (const double[]){1, 1}};
    ck_assert_int_eq(isud_add_column_with_uses(problem, 1, &task, 1, &uses), ISUD_BAD_ARGUMENT);
    ck_assert(!isud_add_column(problem, 1, &task, 1) && isud_is_partitioning(problem));
    ck_assert(!isud_set_task_rule(problem, 0, 2, INFINITY, 0) && !isud_is_partitioning(problem));
    isud_solver *solver = isud_solver_new(problem);
    isud_outcome outcome;
    ck_assert_int_eq(isud_set_initial(solver, twice, 2), ISUD_OVERLAP);
    ck_assert(!isud_set_method(solver, "mam"));
    ck_assert_int_eq(isud_solve(solver, &outcome), ISUD_UNSUPPORTED);
    isud_solver_free(solver);
    isud_problem_free(problem);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, mixed_rules_agree_with_brute_force);
    tcase_add_test(tests, a_pricer_leads_to_the_optimum_over_all_its_columns);
    tcase_add_test(tests, a_generator_leads_to_the_optimum_though_its_columns_are_dropped);
    tcase_add_test(tests, the_duals_prove_their_value);
    tcase_add_loop_test(tests, a_hard_limit_holds_to_its_tolerance, 0, 16);
    tcase_add_test(tests, bad_rules_and_other_methods_are_refused);
}

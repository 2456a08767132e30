#include "tests/solver/cases.h"

#include "solver/model/problem.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double draw_cost(Random *random, CostKind kind, uint32_t length) {
    double whole = 10.0 * length + random_below(random, 20);
    switch (kind) {
    case COSTS_SIGNED:
        return (double)random_below(random, 41) - 20;
    case COSTS_TIED:
        return random_below(random, 3);
    case COSTS_ZERO:
        return 0;
    case COSTS_CENTS:
        return (100 * whole + random_below(random, 100) - 2000) / 100;
    case COSTS_REAL:
        return whole - 15 + random_unit(random);
    case COSTS_TINY:
        return (whole + random_unit(random)) * 1e-12;
    case COSTS_HUGE:
        return 5e10 * length + random_below(random, 10);
    case COSTS_MIXED:
        return random_below(random, 4) ? whole : 1e12 - random_below(random, 3);
    case COSTS_FAR_APART:
        if (random_below(random, 6)) return 1e-6 * (1 + random_below(random, 9));
        return random_below(random, 3) ? -1e12 : 1e12;
    default:
        return whole;
    }
}

static void shuffle_front(Random *random, uint32_t *order, uint32_t count, uint32_t front) {
    for (uint32_t k = 0; k < front; k++) {
        uint32_t other = k + random_below(random, count - k), task = order[other];
        order[other] = order[k];
        order[k] = task;
    }
}

Case draw_case(uint64_t seed, uint32_t tasks, uint32_t columns, uint32_t longest, CostKind costs,
               bool plant) {
    Random random = {hash_mix(seed)};
    Case drawn = {.problem = isud_problem_new()};
    ck_assert_int_eq(isud_require_tasks(drawn.problem, tasks), ISUD_OK);
    uint32_t order[MOST_TASKS] = {0}, length = 0, errors = 0;
    for (uint32_t task = 0; task < tasks; task++) order[task] = task;
    longest = longest < tasks ? longest : tasks;
    shuffle_front(&random, order, tasks, tasks);
    for (uint32_t at = 0; plant && at < tasks; at += length) {
        length = 1 + random_below(&random, longest < tasks - at ? longest : tasks - at);
        drawn.planted[drawn.planted_count] = drawn.planted_count;
        drawn.planted_count++;
        double dearer = fmax(draw_cost(&random, costs, length), draw_cost(&random, costs, length));
        errors += isud_add_column(drawn.problem, dearer, order + at, length) != ISUD_OK;
    }
    for (uint32_t k = 0; k < columns; k++) {
        if (k == 0 || random_below(&random, 10)) {
            uint32_t shortest = (longest + 2) / 3;
            length = shortest + random_below(&random, longest - shortest + 1);
            shuffle_front(&random, order, tasks, length);
        }
        double cost = draw_cost(&random, costs, length);
        errors += isud_add_column(drawn.problem, cost, order, length) != ISUD_OK;
    }
    ck_assert_uint_eq(errors, 0);
    return drawn;
}

Case draw_small_case(uint64_t seed) {
    Random random = {seed << 20};
    uint32_t tasks = 1 + random_below(&random, 12), columns = random_below(&random, 4 * tasks + 3);
    uint32_t longest = 1 + random_below(&random, 6);
    return draw_case(seed, tasks, columns, longest, seed % COST_KINDS, random_below(&random, 2));
}

Case draw_branching_case(uint64_t seed) {
    Random random = {seed << 20};
    uint32_t tasks = 15 + random_below(&random, 6), columns = 40 + random_below(&random, 400);
    uint32_t longest = 4 + random_below(&random, 5);
    return draw_case(seed, tasks, columns, longest, seed % COST_KINDS, random_below(&random, 2));
}

Case draw_hard_case(uint64_t seed) {
    Case drawn = draw_case(seed, 160, 3000, 8, COSTS_WHOLE, true);
    for (uint32_t task = 0; task < 160; task++)
        ck_assert_int_eq(isud_add_column(drawn.problem, 60, &task, 1), ISUD_OK);
    return drawn;
}

/* Covers the lowest open task in every way, for each set of tasks that can be reached. */
double brute_force(const isud_problem *problem) {
    uint32_t columns = isud_column_count(problem), all = (1U << isud_task_count(problem)) - 1;
    uint32_t *mask = calloc(columns + 1, sizeof *mask);
    long double *best = calloc((size_t)all + 1, sizeof *best);
    bool *reached = calloc((size_t)all + 1, sizeof *reached);
    if (!mask || !best || !reached) abort();
    for (uint32_t column = 0, count = 0; column < columns; column++) {
        const uint32_t *tasks = isud_column_tasks(problem, column, &count);
        for (uint32_t i = 0; i < count; i++) mask[column] |= 1U << tasks[i];
    }
    reached[0] = true;
    for (uint32_t set = 0; set < all; set++)
        for (uint32_t column = 0; reached[set] && column < columns; column++) {
            if ((mask[column] & set) || !(mask[column] & (set + 1))) continue;
            uint32_t next = set | mask[column];
            long double cost = best[set] + isud_column_cost(problem, column);
            if (!reached[next] || cost < best[next]) best[next] = cost;
            reached[next] = true;
        }
    double optimum = reached[all] ? (double)best[all] : INFINITY;
    free(mask);
    free(best);
    free(reached);
    return optimum;
}

double cost_tolerance(const isud_problem *problem, const isud_solution *plan) {
    double most = 0, size = 0;
    bool whole = true;
    for (uint32_t column = 0; column < isud_column_count(problem); column++) {
        double cost = isud_column_cost(problem, column);
        most = fmax(most, fabs(cost));
        whole &= cost == floor(cost);
    }
    for (uint32_t k = 0; k < plan->count; k++)
        size += fabs(isud_column_cost(problem, plan->columns[k]));
    return whole ? 0 : fmin(1e-8 * most, fmax(1e-7, 4e-15 * size));
}

/* Callbacks may run on any thread, so they leave a note rather than assert. */
static void on_solution(void *context, const isud_solution *solution) {
    CheckedRun *watch = context;
    unsigned covered[MOST_TASKS] = {0};
    long double cost = 0;
    for (uint32_t k = 0, count = 0; k < solution->count; k++) {
        if (solution->columns[k] >= isud_column_count(watch->problem)) {
            watch->fault = "an artificial column";
            return;
        }
        const uint32_t *tasks = isud_column_tasks(watch->problem, solution->columns[k], &count);
        for (uint32_t i = 0; i < count; i++) covered[tasks[i]]++;
        cost += isud_column_cost(watch->problem, solution->columns[k]);
        watch->trace = hash_key(watch->trace + solution->columns[k]);
    }
    for (uint32_t task = 0; task < isud_task_count(watch->problem); task++)
        if (covered[task] != 1) watch->fault = "no partition";
    if ((double)cost != solution->objective) watch->fault = "a wrong objective";
    if (solution->objective >= watch->objective) watch->fault = "no improvement";
    watch->objective = solution->objective;
    if (watch->solutions++ == 0) {
        watch->first = solution->objective;
        watch->first_source = solution->source;
    }
}

static void on_bound(void *context, double bound, double elapsed) {
    CheckedRun *watch = context;
    if (bound <= watch->bound || elapsed < 0) watch->fault = "a bound that did not rise";
    watch->bound = bound;
    if (watch->stop_on_bound) isud_stop(watch->solver);
}

void watch_init(CheckedRun *watch, const isud_problem *problem, const char *method) {
    *watch =
        (CheckedRun){problem, isud_solver_new(problem), .objective = INFINITY, .bound = -INFINITY};
    if (!watch->solver) return;
    ck_assert_int_eq(isud_set_method(watch->solver, method), ISUD_OK);
    isud_set_callbacks(watch->solver, on_solution, on_bound, watch);
}

void watch_solve(CheckedRun *watch) {
    ck_assert_int_eq(isud_solve(watch->solver, &watch->outcome), ISUD_OK);
    ck_assert_msg(!watch->fault, "the solver reported %s", watch->fault);
}

void assert_proven(const CheckedRun *watch, double optimum, uint64_t seed) {
    isud_solution best;
    isud_best_solution(watch->solver, &best);
    double tolerance = cost_tolerance(watch->problem, &best);
    bool right = isinf(optimum) ? watch->outcome == ISUD_INFEASIBLE && !watch->solutions
                                : watch->outcome == ISUD_OPTIMAL &&
                                      fabs(watch->objective - optimum) <= tolerance &&
                                      isud_bound(watch->solver) == watch->objective &&
                                      watch->bound >= watch->objective &&
                                      watch->bound <= watch->objective + tolerance;
    ck_assert_msg(right, "seed %lu: outcome %d at %.17g with bound %.17g, but the optimum is %.17g",
                  (unsigned long)seed, watch->outcome, watch->objective, watch->bound, optimum);
}

double statistic(const isud_solver *solver, const char *name) {
    const char *found = NULL;
    double value = 0;
    for (size_t k = 0; isud_statistic(solver, k, &found, &value); k++)
        if (!strcmp(found, name)) return value;
    return NAN;
}

void bare_run_init(Run *run, RunRoom *room, const isud_problem *problem) {
    *run = (Run){.problem = problem,
                 .matrix = &problem->matrix,
                 .time_limit = INFINITY,
                 .threads = 1,
                 .most_columns = problem->matrix.columns,
                 .cost_step = cost_step_measure(problem),
                 .bound = -INFINITY,
                 .plan = room->plan,
                 .offer = room->offer,
                 .sums = room->sums,
                 .lock = PTHREAD_MUTEX_INITIALIZER};
    run->target = run->cost_step.ceiling;
}

void assert_found_optimum(const Run *run, uint64_t seed) {
    double found = run->solutions ? run->best.objective : INFINITY;
    double optimum = brute_force(run->problem);
    ck_assert_msg(
        found == optimum || fabs(found - optimum) <= cost_tolerance(run->problem, &run->best),
        "seed %lu: found %.17g, but the optimum is %.17g", (unsigned long)seed, found, optimum);
}

/* Michaud's method, mostly on cores that no presolve has simplified. The paper has no worked
 * example, so the small problems here are made to show one of its rules each. */
#include "solver/michaud/levels.h"
#include "solver/michaud/partial.h"
#include "solver/michaud/search.h"
#include "solver/model/problem.h"
#include "tests/solver/cases.h"

#include <math.h>

enum { MOST_COLUMNS = 4096 };

typedef struct {
    isud_problem *problem;
    Run run;
    RunRoom room;
    Meter meter;
    Core core;
    Cutoff cutoff;
    uint32_t scratch[MOST_TASKS], origin[MOST_COLUMNS];
} MichaudRun;

/* Takes the problem over, and makes all of it a core. */
static void bench_init(MichaudRun *b, isud_problem *problem) {
    *b = (MichaudRun){.problem = problem};
    bare_run_init(&b->run, &b->room, problem);
    b->meter.run = &b->run;
    b->cutoff = (Cutoff){.run = &b->run, .source = SOURCE_ENUMERATION, .columns = b->scratch};
    for (uint32_t k = 0; k < MOST_COLUMNS; k++) b->origin[k] = k;
    b->core = (Core){.matrix = problem->matrix, .origin = b->origin, .fixed = b->origin};
}

static void bench_free(MichaudRun *b) {
    ck_assert_int_eq(b->run.error, ISUD_OK);
    isud_problem_free(b->problem);
}

static void add(isud_problem *problem, double cost, uint32_t mask) {
    uint32_t tasks[32], count = 0;
    for (uint32_t task = 0; task < 32; task++)
        if (mask >> task & 1) tasks[count++] = task;
    ck_assert_int_eq(isud_add_column(problem, cost, tasks, count), ISUD_OK);
}

/* Three tasks from `first` on. The LP takes half of each pair; a plan needs the single task. */
static void add_triangle(isud_problem *problem, uint32_t first, double pair, double single) {
    add(problem, pair, 3U << first);
    add(problem, pair, 5U << first);
    add(problem, pair, 6U << first);
    add(problem, single, 1U << first);
}

START_TEST(a_whole_lp_solution_needs_no_enumeration) {
    isud_problem *problem = isud_problem_new();
    add_triangle(problem, 0, 10, 1);
    MichaudRun b;
    bench_init(&b, problem);
    michaud_search(&b.core, &b.cutoff, true, UNLIMITED, &b.meter);
    ck_assert(b.run.proven && b.run.best.objective == 11);
    ck_assert_str_eq(b.run.best.source, "lp");
    ck_assert_uint_eq(b.run.statistics.count[COUNT_NODES], 0);
    bench_free(&b);
}
END_TEST

START_TEST(each_triangle_takes_one_more_level) {
    isud_problem *problem = isud_problem_new();
    for (int k = 0; k < _i; k++) add_triangle(problem, 3 * (uint32_t)k, 2, 5 + k);
    MichaudRun b;
    bench_init(&b, problem);
    ck_assert(michaud_search(&b.core, &b.cutoff, true, UNLIMITED, &b.meter));
    assert_found_optimum(&b.run, 0);
    ck_assert_str_eq(b.run.best.source, "enumeration");
    ck_assert_double_eq(b.run.statistics.own[MEASURE_BEST_LEVEL], _i);
    ck_assert_double_eq(b.run.statistics.own[MEASURE_LAST_LEVEL], _i);
    bench_free(&b);
}
END_TEST

/* The LP costs 1.5 and the optimum 2. The other tasks have ties, which fill block B0. */
static double last_level_with_ties(double tie) {
    isud_problem *problem = isud_problem_new();
    add_triangle(problem, 0, 1, 1);
    for (uint32_t k = 0; k < 8; k++) add(problem, tie, 8U << k / 2);
    MichaudRun b;
    bench_init(&b, problem);
    michaud_search(&b.core, &b.cutoff, true, UNLIMITED, &b.meter);
    assert_found_optimum(&b.run, 0);
    bench_free(&b);
    return b.run.statistics.own[MEASURE_LAST_LEVEL];
}

START_TEST(integer_costs_stop_at_the_lp_rounded_up) {
    ck_assert_double_eq(last_level_with_ties(3), 1);
    ck_assert_double_gt(last_level_with_ties(M_PI), 1);
}
END_TEST

/* Five tasks and three columns leave two artificial variables in the basis. */
START_TEST(artificial_variables_stay_at_zero) {
    isud_problem *problem = isud_problem_new();
    add(problem, 1, 0x0f);
    add(problem, 1, 0x13);
    add(problem, 1, 0x1c);
    MichaudRun b;
    bench_init(&b, problem);
    ck_assert(michaud_search(&b.core, &b.cutoff, false, UNLIMITED, &b.meter));
    ck_assert_uint_gt(b.run.statistics.count[COUNT_NODES], 0);
    ck_assert_uint_eq(b.run.solutions, 0);
    bench_free(&b);
}
END_TEST

static Case draw(uint64_t seed) {
    return seed % 100 ? draw_small_case(seed) : draw_branching_case(seed / 100);
}

START_TEST(any_core_is_searched_exactly) {
    for (uint64_t seed = 0; seed < 2000; seed++) {
        MichaudRun b;
        bench_init(&b, draw(seed).problem);
        ck_assert(michaud_search(&b.core, &b.cutoff, false, UNLIMITED, &b.meter));
        ck_assert(b.run.bound == -INFINITY);
        assert_found_optimum(&b.run, seed);
        bench_free(&b);
    }
}
END_TEST

START_TEST(no_proof_depends_on_the_basis_or_the_duals) {
    for (uint32_t seed = 0; seed < 2000; seed++) {
        MichaudRun b;
        bench_init(
            &b,
            draw_case(seed, 1 + seed % 10, seed % 29, 4, seed % COST_KINDS, seed % 7 > 2).problem);
        const Matrix *matrix = &b.core.matrix;
        Random random = {seed};
        double duals[MOST_TASKS];
        uint32_t basic[MOST_TASKS];
        for (uint32_t task = 0; task < matrix->tasks; task++) {
            duals[task] = b.run.cost_step.least_cost * (random_unit(&random) - 0.3);
            basic[task] = random_below(&random, matrix->columns + matrix->tasks);
        }
        Relaxation lp = {.matrix = matrix, .duals = duals, .simplex.now.basic = basic};
        Equivalent equivalent;
        ck_assert(equivalent_init(&equivalent, &lp, b.run.target, &b.meter));
        ck_assert(equivalent_admit(&equivalent, matrix->columns, &b.meter) == INFINITY);
        Levels levels = {&b.core, &equivalent, &b.cutoff, UNLIMITED, &b.meter, 0, 0, 0};
        ck_assert(enumerate_levels(&levels, INFINITY));
        assert_found_optimum(&b.run, seed);
        equivalent_free(&equivalent);
        bench_free(&b);
    }
}
END_TEST

START_TEST(a_goal_can_keep_the_best_solution_to_itself) {
    MichaudRun b;
    bench_init(&b, draw_case(5, 18, 200, 6, COSTS_WHOLE, true).problem);
    uint32_t best[MOST_TASKS];
    b.cutoff.best = best;
    b.cutoff.least_gain = 0.5;
    b.cutoff.target = b.run.target;
    ck_assert(michaud_search(&b.core, &b.cutoff, false, UNLIMITED, &b.meter));
    ck_assert_uint_eq(b.run.solutions, 0);
    ck_assert(incumbent_offer(&b.run, (List){best, b.cutoff.best_count}, SOURCE_ENUMERATION));
    assert_found_optimum(&b.run, 5);
    bench_free(&b);
}
END_TEST

/* The first limit falls in the LP, and the second in the enumeration. */
START_TEST(a_search_out_of_work_claims_nothing) {
    uint64_t limit = _i ? 200000000 : 1000000;
    MichaudRun b;
    bench_init(&b, draw_hard_case(1).problem);
    ck_assert(!michaud_search(&b.core, &b.cutoff, true, limit, &b.meter));
    ck_assert(!b.run.proven);
    ck_assert_uint_lt(b.meter.work, limit + 1000000);
    ck_assert_int_eq(b.run.statistics.count[COUNT_NODES] > 0, _i);
    bench_free(&b);
}
END_TEST

START_TEST(backtracking_frees_what_a_column_ruled_out) {
    MichaudRun b;
    bench_init(&b, draw_case(2, 30, 192, 4, COSTS_WHOLE, false).problem);
    const Matrix *matrix = &b.core.matrix;
    Ranked columns[192];
    for (uint32_t k = 0; k < 192; k++) columns[k] = (Ranked){k, k};
    Partial partial;
    ck_assert(partial_init(&partial, matrix, &(Equivalent){.columns = columns, .admitted = 192},
                           &b.meter));
    Extent start = partial.now;
    for (uint32_t taken = 0; taken < 192; taken++) {
        uint32_t end = 192 - taken / 2, wrong = 0;
        partial_truncate(&partial, end);
        partial_take(&partial, taken);
        ck_assert_uint_eq(partial.now.open, 30 - column_tasks(matrix, taken).count);
        for (uint32_t k = 0; k < 192; k++) {
            bool meets = lists_meet(column_tasks(matrix, k), column_tasks(matrix, taken));
            wrong += (partial_next_free(&partial, k) == k) != (k < end && !meets);
        }
        ck_assert_uint_eq(wrong, 0);
        partial_restore(&partial, start);
    }
    partial_free(&partial);
    bench_free(&b);
}
END_TEST

START_TEST(a_partial_start_is_completed_first) {
    isud_problem *problem = isud_problem_new();
    add(problem, 50, 1);
    add(problem, 7, 6);
    add(problem, 3, 7);
    CheckedRun watch;
    watch_init(&watch, problem, "michaud");
    ck_assert_int_eq(isud_set_initial(watch.solver, (uint32_t[]){0}, 1), ISUD_OK);
    watch_solve(&watch);
    ck_assert_double_eq(watch.first, 57);
    assert_proven(&watch, 3, 0);
    isud_solver_free(watch.solver);
    isud_problem_free(problem);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_whole_lp_solution_needs_no_enumeration);
    tcase_add_loop_test(tests, each_triangle_takes_one_more_level, 1, 5);
    tcase_add_test(tests, integer_costs_stop_at_the_lp_rounded_up);
    tcase_add_test(tests, artificial_variables_stay_at_zero);
    tcase_add_test(tests, any_core_is_searched_exactly);
    tcase_add_test(tests, no_proof_depends_on_the_basis_or_the_duals);
    tcase_add_test(tests, a_goal_can_keep_the_best_solution_to_itself);
    tcase_add_loop_test(tests, a_search_out_of_work_claims_nothing, 0, 2);
    tcase_add_test(tests, backtracking_frees_what_a_column_ruled_out);
    tcase_add_test(tests, a_partial_start_is_completed_first);
}

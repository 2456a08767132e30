/* Every claim of each method, against brute force. */
#include "tests/solver/cases.h"

#include <math.h>

/* Starts from none, half or all of the planted plan. Returns whether there is a solution. */
static bool check(Case drawn, uint64_t seed, const char *method, unsigned threads) {
    CheckedRun watch;
    watch_init(&watch, drawn.problem, method);
    uint32_t given = (uint32_t)(seed / COST_KINDS % 3) * drawn.planted_count / 2;
    ck_assert_int_eq(isud_set_initial(watch.solver, drawn.planted, given), ISUD_OK);
    ck_assert_int_eq(isud_set_threads(watch.solver, threads), ISUD_OK);
    isud_set_seed(watch.solver, seed);
    watch_solve(&watch);
    double optimum = brute_force(drawn.problem);
    assert_proven(&watch, optimum, seed);
    if (given && given == drawn.planted_count) ck_assert_str_eq(watch.first_source, "initial");
    isud_solver_free(watch.solver);
    isud_problem_free(drawn.problem);
    return isfinite(optimum);
}

START_TEST(small_problems) {
    uint64_t count = scaled(4000), feasible = 0;
    for (uint64_t seed = 0; seed < count; seed++)
        feasible += check(draw_small_case(seed), seed, isud_method_name((size_t)_i), 1);
    ck_assert_uint_gt(feasible, count / 2);
    ck_assert_uint_gt(count - feasible, count / 10);
}
END_TEST

START_TEST(problems_that_need_branching) {
    static const struct {
        const char *method;
        unsigned threads, count;
    } runs[] = {{"auto", 1, 300},  {"auto", 3, 300}, {"glism", 1, 100},
                {"glism", 3, 100}, {"mam", 1, 100},  {"michaud", 1, 100}};
    for (uint64_t seed = 0; seed < scaled(runs[_i].count); seed++)
        check(draw_branching_case(seed), seed, runs[_i].method, runs[_i].threads);
}
END_TEST

/* The expensive columns fit no plan, but they make the duals huge. Reduced costs under those cannot
 * tell the cheap columns apart. */
START_TEST(tiny_differences_count_under_huge_duals) {
    for (uint64_t seed = 0; seed < scaled(1500); seed++) {
        uint32_t tasks = 5 + seed % 6;
        Case drawn = draw_case(seed, tasks, tasks + seed % 9, 3 + seed % 2, COSTS_FAR_APART, true);
        check(drawn, seed, isud_method_name((size_t)_i), 1);
    }
}
END_TEST

START_TEST(the_cheaper_of_two_twin_columns_is_kept) {
    static const struct {
        double cost;
        uint32_t count, tasks[3];
    } columns[] = {{5e-5, 2, {4, 6}}, {4e-5, 3, {4, 5, 6}},  {3e-5, 3, {0, 2, 3}},
                   {1e-5, 2, {4, 6}}, {4e-5, 2, {1, 5}},     {1e-5, 2, {3, 4}},
                   {2e-5, 2, {0, 4}}, {-1e12, 3, {2, 4, 6}}, {-1e12, 2, {1, 6}}};
    isud_problem *problem = isud_problem_new();
    for (size_t k = 0; k < sizeof columns / sizeof *columns; k++)
        ck_assert(!isud_add_column(problem, columns[k].cost, columns[k].tasks, columns[k].count));
    CheckedRun watch;
    watch_init(&watch, problem, isud_method_name((size_t)_i));
    watch_solve(&watch);
    assert_proven(&watch, 8e-5, 0);
    isud_solver_free(watch.solver);
    isud_problem_free(problem);
}
END_TEST

static void append_block(isud_problem *whole, const isud_problem *block) {
    uint32_t first = isud_task_count(whole), shifted[MOST_TASKS];
    for (uint32_t column = 0, count = 0; column < isud_column_count(block); column++) {
        const uint32_t *tasks = isud_column_tasks(block, column, &count);
        for (uint32_t i = 0; i < count; i++) shifted[i] = first + tasks[i];
        ck_assert_int_eq(isud_add_column(whole, isud_column_cost(block, column), shifted, count),
                         ISUD_OK);
    }
    ck_assert_int_eq(isud_require_tasks(whole, first + isud_task_count(block)), ISUD_OK);
}

/* One tree over twenty of them would never end. Now and then one has no solution. */
START_TEST(independent_blocks_add_up) {
    unsigned infeasible = 0;
    for (uint64_t seed = 0; seed < 5 * COST_KINDS; seed++) {
        isud_problem *whole = isud_problem_new();
        long double optimum = 0;
        for (uint64_t k = 0; k < 20; k++) {
            Case block = draw_case(20 * seed + k, 12, 45, 6, seed % COST_KINDS, k || seed % 2);
            optimum += brute_force(block.problem);
            append_block(whole, block.problem);
            isud_problem_free(block.problem);
        }
        infeasible += isinf(optimum) != 0;
        CheckedRun watch;
        watch_init(&watch, whole, "auto");
        ck_assert_int_eq(isud_set_threads(watch.solver, 1 + seed % 4 / 3), ISUD_OK);
        watch_solve(&watch);
        assert_proven(&watch, (double)optimum, seed);
        isud_solver_free(watch.solver);
        isud_problem_free(whole);
    }
    ck_assert_uint_gt(infeasible, 0);
}
END_TEST

void add_tests(TCase *tests) {
#ifdef __SANITIZE_THREAD__
    int methods = 1; /* these two run one thread, and Clp is very slow there */
#else
    int methods = METHOD_COUNT;
#endif
    tcase_add_loop_test(tests, small_problems, 0, methods);
    tcase_add_loop_test(tests, tiny_differences_count_under_huge_duals, 0, methods);
    tcase_add_loop_test(tests, the_cheaper_of_two_twin_columns_is_kept, 0, METHOD_COUNT);
    tcase_add_test(tests, independent_blocks_add_up);
    tcase_add_loop_test(tests, problems_that_need_branching, 0, 6);
}

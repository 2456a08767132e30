/* Every claim of each method, against brute force. */
#include "tests/solver/cases.h"

#include <math.h>
#include <stdlib.h>

static const char *const methods[] = {"auto", "isud"};

/* ISUD_TEST_EFFORT multiplies the number of problems. */
static uint64_t scaled(uint64_t count) {
    const char *effort = getenv("ISUD_TEST_EFFORT");
    return effort ? (uint64_t)(strtod(effort, NULL) * (double)count) : count;
}

/* Starts from none, half or all of the planted plan. Returns whether there is a solution. */
static bool check(Case drawn, uint64_t seed, const char *method, unsigned threads) {
    Watch watch;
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
        feasible += check(draw_small_case(seed), seed, methods[_i], 1);
    ck_assert_uint_gt(feasible, count / 2);
    ck_assert_uint_gt(count - feasible, count / 10);
}
END_TEST

START_TEST(problems_that_need_branching) {
    for (uint64_t seed = 0; seed < scaled(300); seed++)
        check(draw_branching_case(seed), seed, "auto", _i ? 3 : 1);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, small_problems, 0, sizeof methods / sizeof *methods);
    tcase_add_loop_test(tests, problems_that_need_branching, 0, 2);
}

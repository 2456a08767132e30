/* The public interface: its refusals, and the ways to end a run. */
#include "tests/solver/cases.h"

#include <math.h>

static isud_problem *three_tasks(void) {
    isud_problem *problem = isud_problem_new();
    ck_assert_int_eq(isud_add_column(problem, 5, (uint32_t[]){1, 0}, 2), ISUD_OK);
    ck_assert_int_eq(isud_add_column(problem, 2.5, (uint32_t[]){2}, 1), ISUD_OK);
    ck_assert_int_eq(isud_add_column(problem, 4, (uint32_t[]){1, 2}, 2), ISUD_OK);
    return problem;
}

START_TEST(a_refused_column_leaves_the_problem_as_it_was) {
    isud_problem *problem = three_tasks();
    const uint32_t tasks[] = {7, 3, 7};
    ck_assert_int_eq(isud_add_column(problem, 1, tasks, 3), ISUD_REPEATED_TASK);
    ck_assert_int_eq(isud_add_column(problem, 1, tasks, 0), ISUD_EMPTY_COLUMN);
    ck_assert_int_eq(isud_add_column(problem, NAN, tasks, 1), ISUD_BAD_COST);
    ck_assert_int_eq(isud_add_column(problem, -1.1e12, tasks, 1), ISUD_BAD_COST);
    ck_assert_int_eq(isud_add_column(problem, 1, (uint32_t[]){UINT32_MAX}, 1), ISUD_BAD_ARGUMENT);
    ck_assert_uint_eq(isud_task_count(problem), 3);
    ck_assert_uint_eq(isud_column_count(problem), 3);
    ck_assert_uint_eq(isud_nonzero_count(problem), 5);
    isud_problem_free(problem);
}
END_TEST

START_TEST(a_check_names_the_fault) {
    isud_problem *problem = three_tasks();
    isud_plan_report report;
    ck_assert_int_eq(isud_check_plan(problem, (uint32_t[]){1, 0}, 2, &report), ISUD_OK);
    ck_assert(report.cost == 7.5 && report.uncovered == 0);
    ck_assert_int_eq(isud_check_plan(problem, (uint32_t[]){0}, 1, &report), ISUD_OK);
    ck_assert(report.uncovered == 1 && report.task == 2);
    ck_assert_int_eq(isud_check_plan(problem, (uint32_t[]){0, 1, 2}, 3, &report), ISUD_OVERLAP);
    ck_assert(report.task == 1 && report.first == 0 && report.second == 2);
    ck_assert_int_eq(isud_check_plan(problem, (uint32_t[]){0, 3}, 2, &report), ISUD_UNKNOWN_COLUMN);
    ck_assert_uint_eq(report.first, 1);
    isud_problem_free(problem);
}
END_TEST

START_TEST(bad_settings_are_refused) {
    isud_problem *problem = three_tasks();
    isud_solver *solver = isud_solver_new(problem);
    ck_assert_int_eq(isud_set_method(solver, "simplex"), ISUD_BAD_ARGUMENT);
    ck_assert_int_eq(isud_set_time_limit(solver, NAN), ISUD_BAD_ARGUMENT);
    ck_assert_int_eq(isud_set_gap(solver, -1), ISUD_BAD_ARGUMENT);
    ck_assert_int_eq(isud_set_offset(solver, INFINITY), ISUD_BAD_ARGUMENT);
    ck_assert_int_eq(isud_set_threads(solver, 0), ISUD_BAD_ARGUMENT);
    ck_assert_int_eq(isud_set_initial(solver, (uint32_t[]){0, 2}, 2), ISUD_OVERLAP);
    isud_outcome outcome = ISUD_STOPPED;
    ck_assert_int_eq(isud_solve(solver, &outcome), ISUD_OK);
    ck_assert_int_eq(outcome, ISUD_OPTIMAL);
    ck_assert_int_eq(isud_solve(solver, &outcome), ISUD_BAD_ARGUMENT);
    isud_solver_free(solver);
    isud_problem_free(problem);
}
END_TEST

START_TEST(no_tasks_need_no_columns) {
    isud_problem *problem = isud_problem_new();
    CheckedRun watch;
    watch_init(&watch, problem, isud_method_name((size_t)_i));
    watch_solve(&watch);
    assert_proven(&watch, 0, 0);
    isud_solver_free(watch.solver);
    isud_problem_free(problem);
}
END_TEST

typedef struct {
    Case drawn;
    CheckedRun watch;
} HardRun;

static void hard_init(HardRun *run, const char *method) {
    run->drawn = draw_hard_case(1);
    watch_init(&run->watch, run->drawn.problem, method);
    ck_assert_int_eq(
        isud_set_initial(run->watch.solver, run->drawn.planted, run->drawn.planted_count), ISUD_OK);
}

static void hard_solve(HardRun *run, isud_outcome expected) {
    watch_solve(&run->watch);
    ck_assert_int_eq(run->watch.outcome, expected);
    isud_solution best;
    ck_assert(isud_best_solution(run->watch.solver, &best));
    ck_assert_double_eq(best.objective, run->watch.objective);
}

static void hard_free(HardRun *run) {
    isud_solver_free(run->watch.solver);
    isud_problem_free(run->drawn.problem);
}

START_TEST(a_time_limit_ends_the_run_and_keeps_the_start) {
    for (int tenths = 0; tenths < 2; tenths++) {
        HardRun run;
        hard_init(&run, isud_method_name((size_t)_i));
        ck_assert_int_eq(isud_set_time_limit(run.watch.solver, 0.1 * tenths), ISUD_OK);
        hard_solve(&run, ISUD_TIME_LIMIT);
        ck_assert_str_eq(run.watch.first_source, "initial");
        hard_free(&run);
    }
}
END_TEST

START_TEST(a_stop_ends_the_run) {
    HardRun run;
    hard_init(&run, isud_method_name((size_t)_i));
    run.watch.stop_on_bound = true;
    ck_assert_int_eq(isud_set_threads(run.watch.solver, 3), ISUD_OK);
    isud_limit_threads(run.watch.solver, 2);
    hard_solve(&run, ISUD_STOPPED);
    hard_free(&run);
}
END_TEST

START_TEST(the_gap_ends_the_run_and_the_gains_add_up) {
    HardRun run;
    hard_init(&run, "auto");
    uint32_t tasks = isud_task_count(run.drawn.problem), singles[MOST_TASKS];
    for (uint32_t k = 0; k < tasks; k++) singles[k] = isud_column_count(run.drawn.problem) - 1 - k;
    ck_assert_int_eq(isud_set_initial(run.watch.solver, singles, tasks), ISUD_OK);
    ck_assert_int_eq(isud_set_gap(run.watch.solver, 0.5), ISUD_OK);
    hard_solve(&run, ISUD_GAP_LIMIT);
    const CheckedRun *watch = &run.watch;
    ck_assert_double_le(watch->objective - watch->bound, 0.5 * watch->objective);
    ck_assert_double_lt(watch->objective, watch->first);
    const char *gains[] = {"gain.rp",        "gain.cp",   "gain.zoom",
                           "gain.direction", "gain.dive", "gain.tree"};
    double total = 0;
    for (size_t k = 0; k < sizeof gains / sizeof *gains; k++)
        total += statistic(watch->solver, gains[k]);
    ck_assert_double_eq(total, watch->first - watch->objective);
    hard_free(&run);
}
END_TEST

static uint64_t trace_of(const char *method, uint64_t seed) {
    Case drawn = draw_case(7, method == isud_method_name(0) ? 50 : 14,
                           method == isud_method_name(0) ? 1000 : 70, 5, COSTS_WHOLE, true);
    CheckedRun watch;
    watch_init(&watch, drawn.problem, method);
    ck_assert_int_eq(isud_set_initial(watch.solver, drawn.planted, drawn.planted_count), ISUD_OK);
    isud_set_seed(watch.solver, seed);
    watch_solve(&watch);
    ck_assert_uint_gt(watch.solutions, 1);
    isud_solver_free(watch.solver);
    isud_problem_free(drawn.problem);
    return watch.trace;
}

START_TEST(one_seed_gives_one_sequence) {
    ck_assert_uint_eq(trace_of(isud_method_name((size_t)_i), 5),
                      trace_of(isud_method_name((size_t)_i), 5));
    if (_i == 0)
        ck_assert_uint_ne(trace_of(isud_method_name((size_t)_i), 5),
                          trace_of(isud_method_name((size_t)_i), 6));
}
END_TEST

/* Two pairs that swap partners: no column is compatible, and the CP finds both at once. */
START_TEST(the_papers_measures_are_counted) {
    isud_problem *problem = isud_problem_new();
    const uint32_t pairs[][2] = {{0, 1}, {2, 3}, {0, 2}, {1, 3}};
    for (int k = 0; k < 4; k++)
        ck_assert_int_eq(isud_add_column(problem, k < 2 ? 10 : 7, pairs[k], 2), ISUD_OK);
    CheckedRun watch;
    watch_init(&watch, problem, "isud");
    ck_assert_int_eq(isud_set_initial(watch.solver, (uint32_t[]){0, 1}, 2), ISUD_OK);
    watch_solve(&watch);
    assert_proven(&watch, 14, 0);
    ck_assert_double_eq(statistic(watch.solver, "cp_disjoint"), 1);
    ck_assert_double_eq(statistic(watch.solver, "cp_size_mean"), 2);
    ck_assert_double_eq(statistic(watch.solver, "best_phase"), 2);
    ck_assert_double_eq(statistic(watch.solver, "gain.cp"), 6);
    ck_assert_double_eq(statistic(watch.solver, "rp_pivots"), 0);
    isud_solver_free(watch.solver);
    isud_problem_free(problem);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_refused_column_leaves_the_problem_as_it_was);
    tcase_add_test(tests, a_check_names_the_fault);
    tcase_add_test(tests, bad_settings_are_refused);
    tcase_add_loop_test(tests, no_tasks_need_no_columns, 0, METHOD_COUNT);
    tcase_add_loop_test(tests, a_time_limit_ends_the_run_and_keeps_the_start, 0, METHOD_COUNT);
    tcase_add_loop_test(tests, a_stop_ends_the_run, 0, METHOD_COUNT);
    tcase_add_test(tests, the_gap_ends_the_run_and_the_gains_add_up);
    tcase_add_loop_test(tests, one_seed_gives_one_sequence, 0, METHOD_COUNT);
    tcase_add_test(tests, the_papers_measures_are_counted);
}

/* Method `mam`: its steps on problems small enough to work out, and its claims under any limits. */
#include "solver/mam/bound.h"
#include "solver/mam/degeneracy.h"
#include "solver/mam/feasibility.h"
#include "solver/mam/method.h"
#include "solver/mam/search.h"
#include "solver/model/pricing.h"
#include "solver/model/problem.h"
#include "tests/solver/cases.h"

#include <math.h>

typedef struct {
    double cost;
    const char *tasks; /* as digits; NULL ends a list of columns */
} PaperColumn;

static isud_problem *problem_of(const PaperColumn *columns) {
    isud_problem *problem = isud_problem_new();
    for (; columns->tasks; columns++) {
        uint32_t tasks[10], count = 0;
        for (const char *at = columns->tasks; *at; at++) tasks[count++] = (uint32_t)(*at - '0');
        ck_assert_int_eq(isud_add_column(problem, columns->cost, tasks, count), ISUD_OK);
    }
    return problem;
}

typedef struct {
    Run run;
    RunRoom room;
    Meter meter;
} MamRun;

static void bare_init(MamRun *bare, const isud_problem *problem) {
    bare_run_init(&bare->run, &bare->room, problem);
    bare->meter = (Meter){.run = &bare->run};
}

/* Mode 1 makes the two pairs tight. Mode 2 raises their outer tasks by 4 and 2, and taking 4 from
 * the task that they share mends both. */
START_TEST(the_two_modes_move_the_multipliers) {
    isud_problem *problem =
        problem_of((PaperColumn[]){{2, "01"}, {2, "12"}, {5, "0"}, {3, "2"}, {0, NULL}});
    MamRun bare;
    bare_init(&bare, problem);
    double u[3];
    ck_assert_double_eq(multiplier_bound(&problem->matrix, 1, u, &bare.meter), 3);
    ck_assert(u[0] == 1 && u[1] == 1 && u[2] == 1);
    ck_assert_double_eq(multiplier_bound(&problem->matrix, 2, u, &bare.meter), 5);
    ck_assert(u[0] == 5 && u[1] == -3 && u[2] == 3);
    bare.run.stopping = true;
    ck_assert(multiplier_bound(&problem->matrix, 2, u, &bare.meter) == -INFINITY);
    isud_problem_free(problem);
}
END_TEST

START_TEST(the_bound_rises_and_never_passes_the_optimum) {
    unsigned rises = 0, refutations = 0;
    for (uint64_t seed = 0; seed < 900; seed++) {
        Case drawn = draw_small_case(seed);
        MamRun bare;
        bare_init(&bare, drawn.problem);
        const Matrix *matrix = bare.run.matrix;
        double optimum = brute_force(drawn.problem), last = -INFINITY;
        for (unsigned iterations = 1; iterations <= 16; iterations *= 2) {
            double bound = multiplier_bound(matrix, iterations, NULL, &bare.meter);
            ck_assert_msg(last <= bound && bound <= optimum, "seed %lu", (unsigned long)seed);
            rises += iterations > 1 && bound > last;
            last = bound;
        }
        refutations += isinf(last) != 0;
        isud_problem_free(drawn.problem);
    }
    ck_assert_uint_gt(rises, 200);
    ck_assert_uint_gt(refutations, 50);
}
END_TEST

START_TEST(the_multipliers_price_to_the_bound) {
    Case drawn = draw_case(1, 20, 300, 6, COSTS_SIGNED, true);
    MamRun bare;
    bare_init(&bare, drawn.problem);
    double duals[20], reduced[320];
    double bound = multiplier_bound(bare.run.matrix, 5, duals, &bare.meter);
    ck_assert_double_eq_tol(price_columns(bare.run.matrix, (List){0}, duals, reduced, &bare.meter),
                            bound, 1e-9);
    isud_problem_free(drawn.problem);
}
END_TEST

/* Task 0 forces the first column, which leaves task 2 only the third, and task 4 only the last. */
START_TEST(the_feasibility_test_follows_a_chain) {
    isud_problem *problem = problem_of(
        (PaperColumn[]){{1, "01"}, {1, "12"}, {2, "23"}, {1, "34"}, {4, "4"}, {0, NULL}});
    MamRun bare;
    bare_init(&bare, problem);
    MamSubproblem sub;
    ck_assert(subproblem_init(&sub, &problem->matrix, &bare.meter));
    ck_assert(subproblem_start(&sub, NULL, NULL) && test_feasibility(&sub));
    ck_assert(sub.open_count == 0 && sub.state.fixed_count == 3);
    ck_assert_double_eq(to_cost(&sub, sub.state.bound), 7);
    ck_assert(subproblem_start(&sub, (uint64_t[]){0xf}, NULL));
    ck_assert(!test_feasibility(&sub));
    subproblem_free(&sub);
    isud_problem_free(problem);
}
END_TEST

/* All columns are tight. Among the first four, task 3 needs its one column. */
START_TEST(a_plan_is_found_among_too_many_tight_columns) {
    isud_problem *problem = problem_of(
        (PaperColumn[]){{2, "02"}, {2, "12"}, {2, "01"}, {2, "23"}, {2, "13"}, {0, NULL}});
    MamRun bare;
    bare_init(&bare, problem);
    MamSubproblem sub;
    const double ones[] = {1, 1, 1, 1};
    uint32_t plan[4];
    ck_assert(subproblem_init(&sub, &problem->matrix, &bare.meter));
    ck_assert(subproblem_start(&sub, (uint64_t[]){0xf}, ones) && subproblem_survey(&sub));
    ck_assert_uint_eq(sub.tight_count, 4);
    ck_assert_uint_eq(find_tight_plan(&sub, plan), 2);
    ck_assert(plan[0] == 3 && plan[1] == 2);
    /* With the fifth, no column is needed, and the enumeration has to choose. */
    ck_assert(subproblem_start(&sub, NULL, ones) && subproblem_survey(&sub));
    ck_assert_uint_eq(find_tight_plan(&sub, plan), 2);
    subproblem_free(&sub);
    isud_problem_free(problem);
}
END_TEST

/* Two triangles of pairs give a bound of 600, so delta ends at 31.6. The column that joins them has
 * a slack of 40. Two single tasks with a slack of 25 each survive, and make a worse plan. */
START_TEST(a_second_trial_recovers_an_eliminated_optimum) {
    double single = _i ? 110 : 125;
    isud_problem *problem = problem_of((PaperColumn[]){{200, "01"},
                                                       {200, "02"},
                                                       {200, "12"},
                                                       {200, "34"},
                                                       {200, "35"},
                                                       {200, "45"},
                                                       {single, "2"},
                                                       {single, "3"},
                                                       {240, "23"},
                                                       {900, "05"},
                                                       {0, NULL}});
    CheckedRun watch;
    watch_init(&watch, problem, "mam");
    watch_solve(&watch);
    /* With slacks of 10, theorem 2 holds at once. */
    assert_proven(&watch, _i ? 620 : 640, 0);
    ck_assert_double_eq(watch.first, 400 + 2 * single);
    ck_assert_double_eq(statistic(watch.solver, "trials"), _i ? 1 : 2);
    ck_assert_double_eq_tol(statistic(watch.solver, "first_eliminated_share"), 0.2, 1e-12);
    ck_assert_double_eq_tol(statistic(watch.solver, "eliminated_share"), _i ? 0.2 : 0.1, 1e-12);
    ck_assert_double_eq(statistic(watch.solver, "warm_rounds"), 0);
    isud_solver_free(watch.solver);
    isud_problem_free(problem);
}
END_TEST

START_TEST(a_partial_start_is_completed_first) {
    isud_problem *problem = problem_of((PaperColumn[]){{1, "01"}, {5, "0"}, {5, "1"}, {0, NULL}});
    CheckedRun watch;
    watch_init(&watch, problem, "mam");
    ck_assert_int_eq(isud_set_initial(watch.solver, (uint32_t[]){1}, 1), ISUD_OK);
    watch_solve(&watch);
    assert_proven(&watch, 1, 0);
    ck_assert_double_eq(watch.first, 10);
    isud_solver_free(watch.solver);
    isud_problem_free(problem);
}
END_TEST

/* No room for any state; room for a few; and the warm trials with little and with ample room. */
START_TEST(limits_do_not_change_the_answer) {
    static const AdjustmentLimits limits[] = {
        {0, 1000000000}, {4000, 1000000000}, {4000, 0}, {1 << 24, 0}};
    unsigned warmed = 0;
    for (uint64_t seed = 0; seed < 1000; seed++) {
        Case drawn = seed < 3 * COST_KINDS
                         ? draw_case(seed, 16, 150, 6, seed % COST_KINDS, seed % 2)
                         : draw_small_case(seed);
        MamRun bare;
        bare_init(&bare, drawn.problem);
        const Run *run = &bare.run;
        solve_by_adjustment(&bare.run, limits[_i]);
        assert_found_optimum(run, seed);
        ck_assert_msg(run->proven && !run->error, "seed %lu", (unsigned long)seed);
        warmed += run->statistics.own[MEASURE_WARM_ROUNDS] > 0;
        isud_problem_free(drawn.problem);
    }
    ck_assert(limits[_i].cold_work ? warmed == 0 : warmed > 50);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_two_modes_move_the_multipliers);
    tcase_add_test(tests, the_bound_rises_and_never_passes_the_optimum);
    tcase_add_test(tests, the_multipliers_price_to_the_bound);
    tcase_add_test(tests, the_feasibility_test_follows_a_chain);
    tcase_add_test(tests, a_plan_is_found_among_too_many_tight_columns);
    tcase_add_loop_test(tests, a_second_trial_recovers_an_eliminated_optimum, 0, 2);
    tcase_add_test(tests, a_partial_start_is_completed_first);
    tcase_add_loop_test(tests, limits_do_not_change_the_answer, 0, 4);
}

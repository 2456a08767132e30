/* The table of tuned numbers, the moves' switches, and their counts. */
#include "solver/tuning.h"
#include "bench/overrides.h"
#include "tests/solver/cases.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void set(const char *name, double value) {
    char text[100];
    snprintf(text, sizeof text, "%s=%.17g", name, value);
    ck_assert(tuning_override(text, stderr));
}

static void restore_defaults(void) {
    for (const TuningRow *row = tuning_rows; row->name; row++) set(row->name, row->standard);
}

static void assert_defaults(void) {
    for (const TuningRow *row = tuning_rows; row->name; row++)
        ck_assert_msg(tuning_value(row) == row->standard, "%s has changed", row->name);
}

static MoveKind move_named(const char *name) {
    for (MoveKind kind = 0; kind < MOVE_KINDS; kind++)
        if (!strcmp(move_name(kind), name)) return kind;
    return MOVE_KINDS;
}

START_TEST(every_row_is_sound) {
    assert_defaults();
    for (const TuningRow *row = tuning_rows; row->name; row++) {
        ck_assert_msg(row->least <= row->standard && row->standard <= row->most &&
                          row->least < row->most && *row->description,
                      "%s", row->name);
        ck_assert(row->type != TUNING_COUNT || (row->least >= 0 && row->most <= UINT32_MAX));
        ck_assert((row->type == TUNING_SWITCH) == (move_named(row->name) < MOVE_KINDS));
    }
}
END_TEST

START_TEST(overrides_change_only_what_they_name) {
    ck_assert(tuning_override("", stderr));
    ck_assert(tuning_override("column_step=0.5,cp_budget=2e6,whole_dive=0", stderr));
    ck_assert(tuning.column_step == 0.5 && tuning.cp_budget == 2000000 && !tuning.whole_dive);
    restore_defaults();
    for (const TuningRow *row = tuning_rows; row->name; row++) {
        set(row->name, row->least);
        ck_assert(tuning_value(row) == row->least);
        set(row->name, row->most);
        ck_assert(tuning_value(row) == row->most);
        set(row->name, row->standard);
        assert_defaults();
    }
}
END_TEST

START_TEST(a_wrong_override_is_refused_whole) {
    static const char *const cases[][2] = {
        {"column=1", "there is no tuned number \"column\"\n"},
        {"whole_dive=0,", "there is no tuned number \"\"\n"},
        {"column_step", "column_step takes a number from 0.1 to 1.9\n"},
        {"column_step=", "column_step takes a number from 0.1 to 1.9\n"},
        {"column_step=1x", "column_step takes a number from 0.1 to 1.9\n"},
        {"column_step=nan", "column_step takes a number from 0.1 to 1.9\n"},
        {"whole_dive=0,column_step=2", "column_step takes a number from 0.1 to 1.9\n"},
        {"duals_sweeps=1", "duals_sweeps takes a whole number from 2 to 1000\n"},
        {"duals_sweeps=2.5", "duals_sweeps takes a whole number from 2 to 1000\n"},
        {"whole_dive=2", "whole_dive takes a whole number from 0 to 1\n"},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        char said[100] = "";
        FILE *errors = fmemopen(said, sizeof said, "w");
        ck_assert(!tuning_override(cases[k][0], errors));
        fclose(errors);
        ck_assert_str_eq(said, cases[k][1]);
        assert_defaults();
    }
}
END_TEST

/* A run on a pool that starts with one column for each task, and in the end has them all. */
typedef struct {
    CheckedRun watch;
    const isud_problem *hidden;
    isud_problem *known; /* the pool that the solver ends with, by which the plans are checked */
    uint32_t next, calls;
} OpenRun;

/* It is late now and then, and gives the hidden columns a few at a time. */
static isud_answer price(void *context, isud_solver *solver, const isud_prices *prices) {
    OpenRun *run = context;
    uint32_t columns = isud_column_count(run->hidden);
    if (prices && ++run->calls % 100 == 0) return ISUD_WAITING;
    for (uint32_t end = run->next + 2, count = 0; run->next < end && run->next < columns;
         run->next++) {
        const uint32_t *tasks = isud_column_tasks(run->hidden, run->next, &count);
        double cost = isud_column_cost(run->hidden, run->next);
        ck_assert(!isud_offer_column(solver, cost, tasks, count, NULL));
    }
    return run->next == columns ? ISUD_LAST : ISUD_ANSWERED;
}

static void assert_counts_add_up(const CheckedRun *watch) {
    const MoveCount *counts = solver_move_counts(watch->solver);
    double gain = 0, fall = watch->solutions ? watch->first - watch->objective : 0;
    uint64_t successes = 0;
    for (MoveKind kind = 0; kind < MOVE_KINDS; kind++) {
        const MoveCount *count = &counts[kind];
        gain += count->gain;
        successes += count->successes;
        ck_assert(count->gain >= 0 && count->successes <= count->calls);
        if (kind == MOVE_OTHER) continue;
        ck_assert(count->successes || count->gain == 0);
        ck_assert(count->calls || count->work == 0);
    }
    ck_assert_uint_le(successes, watch->solutions);
    ck_assert_double_eq_tol(gain, fall, 1e-9 * (1 + fall));
}

/* Whole costs, an LP that is as a rule fractional, and a dear column for each task. */
static isud_problem *draw_problem(uint64_t seed, uint32_t tasks, uint32_t columns) {
    isud_problem *problem = draw_case(seed, tasks, columns, 5, COSTS_WHOLE, true).problem;
    for (uint32_t task = 0; task < tasks; task++)
        ck_assert(!isud_add_column(problem, 60, &task, 1));
    return problem;
}

/* Adds the run's calls to `calls`, and returns the optimum that it has proved. */
static double solve(const isud_problem *problem, bool is_open, unsigned threads, uint64_t *calls) {
    OpenRun run = {.hidden = problem, .known = isud_problem_new()};
    uint32_t tasks = isud_task_count(problem), start[MOST_TASKS];
    /* The start is damaged: its first column costs far too much. */
    for (uint32_t task = 0; task < tasks; task++) {
        ck_assert(!isud_add_column(run.known, task ? 60 : 1e5, &task, 1));
        start[task] = task;
    }
    watch_init(&run.watch, is_open ? run.known : problem, "auto");
    if (is_open) ck_assert(!isud_set_pricer(run.watch.solver, price, &run));
    for (uint32_t column = 0; is_open && column < isud_column_count(problem); column++)
        ck_assert(!problem_copy_column(run.known, problem, column));
    if (is_open) ck_assert(!isud_set_initial(run.watch.solver, start, tasks));
    ck_assert(!isud_set_threads(run.watch.solver, threads));
    watch_solve(&run.watch);
    ck_assert_int_eq(run.watch.outcome, ISUD_OPTIMAL);
    assert_counts_add_up(&run.watch);
    for (MoveKind kind = 0; kind < MOVE_KINDS; kind++)
        calls[kind] += solver_move_counts(run.watch.solver)[kind].calls;
    isud_solver_free(run.watch.solver);
    isud_problem_free(run.known);
    return run.watch.objective;
}

/* Under these numbers, even a small problem with a quick pricer reaches every move. */
static void provoke_all_moves(void) {
    ck_assert(tuning_override("lp_most_questions=6,bound_most_rounds=3,gap_most_growth=1,"
                              "kept_spare=5,first_bound_work=0,"
                              "zoom_large_budget=1e5,costliest_large_budget=1e5,cp_budget=1e5,"
                              "cp_weight=2,"
                              "dive_slow_growth=1.2,dive_weight=8",
                              stderr));
}

START_TEST(a_move_that_is_off_is_not_called_and_the_optimum_stays) {
    MoveKind kind = (MoveKind)_i;
    uint64_t on[MOVE_KINDS] = {0}, off[MOVE_KINDS] = {0};
    bool is_open = kind >= MOVE_BOUND_ROUNDS;
    provoke_all_moves();
    for (uint64_t seed = 0; seed < 2 || (seed < 30 && !on[kind]); seed++) {
        isud_problem *problem = draw_problem(seed, 36, 300);
        set(move_name(kind), 1);
        double optimum = solve(problem, is_open, 1, on);
        set(move_name(kind), 0);
        ck_assert_double_eq(solve(problem, is_open, 1, off), optimum);
        isud_problem_free(problem);
    }
    restore_defaults();
    ck_assert_msg(on[kind] && !off[kind], "%s had %lu calls, and %lu when off", move_name(kind),
                  (unsigned long)on[kind], (unsigned long)off[kind]);
}
END_TEST

START_TEST(the_proof_alone_finds_the_optimum) {
    uint64_t calls[MOVE_KINDS] = {0};
    for (const TuningRow *row = tuning_rows; row->name; row++)
        if (row->type == TUNING_SWITCH) set(row->name, 0);
    for (uint64_t seed = 0; seed < 12; seed++) {
        isud_problem *problem = draw_problem(seed, 14, 80);
        ck_assert_double_eq(solve(problem, seed % 2, 1 + seed % 3, calls), brute_force(problem));
        isud_problem_free(problem);
    }
    restore_defaults();
    for (MoveKind kind = 0; kind < MOVE_KINDS; kind++)
        ck_assert(!tuning_find(move_name(kind)) || !calls[kind]);
    ck_assert(calls[MOVE_PROOF] && calls[MOVE_DUALS]);
}
END_TEST

START_TEST(counts_add_up_on_several_threads) {
    uint64_t calls[MOVE_KINDS] = {0};
    for (uint64_t seed = 0; seed < 4; seed++) {
        isud_problem *problem = draw_problem(seed, 36, 300);
        ck_assert_double_eq(solve(problem, true, 3, calls), solve(problem, false, 3, calls));
        isud_problem_free(problem);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, every_row_is_sound);
    tcase_add_test(tests, overrides_change_only_what_they_name);
    tcase_add_test(tests, a_wrong_override_is_refused_whole);
    for (int kind = 0; kind < MOVE_KINDS; kind++)
        if (tuning_find(move_name((MoveKind)kind)))
            tcase_add_loop_test(tests, a_move_that_is_off_is_not_called_and_the_optimum_stays, kind,
                                kind + 1);
    tcase_add_test(tests, the_proof_alone_finds_the_optimum);
    tcase_add_test(tests, counts_add_up_on_several_threads);
}

/* Thompson's examples, the tableau's invariants, and the tree among threads. */
#include "solver/glism/global.h"
#include "solver/model/problem.h"
#include "tests/solver/cases.h"

#include <math.h>
#include <string.h>
#include <time.h>

static isud_problem *from_rows(const char *const *rows, uint32_t tasks, const double *costs) {
    isud_problem *problem = isud_problem_new();
    for (size_t column = 0; column < strlen(rows[0]); column++) {
        uint32_t held[MOST_TASKS], count = 0;
        for (uint32_t task = 0; task < tasks; task++)
            if (rows[task][column] == '1') held[count++] = task;
        ck_assert_int_eq(isud_add_column(problem, costs[column], held, count), ISUD_OK);
    }
    return problem;
}

static isud_problem *figure_4(void) {
    return from_rows((const char *[]){"1011", "0101", "0110"}, 3, (double[]){1, 1, 1, 1});
}

static isud_problem *figure_6(void) {
    const char *rows[] = {"01000110110", "10001100111", "10101101010", "10111100000",
                          "00111010000"};
    return from_rows(rows, 5, (double[]){72, 48, 77, 44, 56, 49, 77, 41, 47, 96, 42});
}

/* The paper's two methods on a problem as it is: no duals, presolve or widening. */
typedef struct {
    Run run;
    RunRoom room;
    Meter meter;
    Core core;
    GlismTable table;
    Searcher searcher;
    Branch *root;
} GlismRun;

static void bare_init(GlismRun *bare, const isud_problem *problem, List start) {
    const Matrix *matrix = &problem->matrix;
    *bare = (GlismRun){.meter.run = &bare->run, .core.matrix = *matrix};
    bare_run_init(&bare->run, &bare->room, problem);
    Arena *arena = &bare->core.arena;
    bare->core.origin = TAKE(arena, uint32_t, matrix->columns);
    bool *in_start = TAKE(arena, bool, matrix->columns);
    ck_assert(!arena->failed);
    for (uint32_t column = 0; column < matrix->columns; column++)
        bare->core.origin[column] = column;
    for (uint32_t k = 0; k < start.count; k++) in_start[start.at[k]] = true;
    ck_assert(table_init(&bare->table, &bare->core, in_start, &bare->meter));
    ck_assert(searcher_init(&bare->searcher, matrix, &bare->meter));
    bare->root = branch_root(&bare->table, &bare->meter);
    ck_assert_ptr_nonnull(bare->root);
}

static void bare_free(GlismRun *bare) {
    branch_free(bare->root);
    searcher_free(&bare->searcher);
    table_free(&bare->table);
    core_free(&bare->core);
}

static double finish(GlismRun *bare, Branch *branch) {
    while (branch->depth) global_step(&bare->searcher, branch);
    ck_assert_int_eq(bare->run.error, ISUD_OK);
    return bare->run.solutions ? bare->run.best.objective : INFINITY;
}

START_TEST(the_papers_examples) {
    isud_problem *problem = _i ? figure_6() : figure_4();
    double optimum = _i ? 104 : 2;
    CheckedRun watch;
    watch_init(&watch, problem, "glism");
    watch_solve(&watch);
    assert_proven(&watch, optimum, 0);
    isud_solver_free(watch.solver);

    GlismRun bare;
    bare_init(&bare, problem, (List){0});
    ck_assert_double_eq(finish(&bare, bare.root), optimum);
    ck_assert_uint_gt(bare.searcher.counted[MEASURE_PIVOTS], 0);
    ck_assert_uint_eq(bare.searcher.counted[MEASURE_TASK_SPLITS], 0);
    bare_free(&bare);
    isud_problem_free(problem);
}
END_TEST

/* Section 7. The LP's optimum is 91, so the plan's tableau must keep a negative indicator. */
START_TEST(the_certificate_pivots_the_plan_in_and_refutes_each_flag) {
    isud_problem *problem = figure_6();
    const uint32_t plan[] = {1, 4};
    GlismRun bare;
    bare_init(&bare, problem, (List){plan, 2});
    global_step(&bare.searcher, bare.root);
    ck_assert_double_eq(bare.run.best.objective, 104);
    uint32_t flags = branch_tip(bare.root)->end;
    ck_assert_uint_gt(flags, 0);
    finish(&bare, bare.root);
    ck_assert_uint_eq(bare.run.solutions, 1);
    ck_assert_uint_ge(bare.searcher.counted[MEASURE_SUBPROBLEMS], flags);
    bare_free(&bare);

    CheckedRun watch;
    watch_init(&watch, problem, "glism");
    ck_assert_int_eq(isud_set_initial(watch.solver, plan, 2), ISUD_OK);
    watch_solve(&watch);
    assert_proven(&watch, 104, 0);
    ck_assert_uint_eq(watch.solutions, 1);
    isud_solver_free(watch.solver);
    isud_problem_free(problem);
}
END_TEST

static void assert_local_optimum(GlismRun *bare) {
    IntegralTableau *tableau = &bare->searcher.tableau;
    const GlismSubproblem *subproblem = &bare->searcher.subproblem;
    int64_t prices = 0, cost = 0;
    bool covered[MOST_TASKS] = {0}, sound = true;
    uint32_t filled = 0;
    for (uint32_t row = 0; row < tableau->tasks.count; row++) {
        uint32_t column = tableau->basic[row];
        prices += tableau->price[tableau->tasks.at[row]];
        sound &= tableau->value[row] == 0 || tableau->value[row] == 1;
        sound &= column == NONE || integral_indicator(tableau, column) == 0;
        if (!tableau->value[row]) continue;
        cost += column == NONE ? subproblem->budget + 1 : bare->table.cost[column];
        List tasks = column == NONE ? (List){tableau->tasks.at + row, 1}
                                    : column_tasks(bare->table.matrix, column);
        for (uint32_t i = 0; i < tasks.count; i++, filled++) {
            sound &= !covered[tasks.at[i]];
            covered[tasks.at[i]] = true;
        }
    }
    for (uint32_t k = 0; k < subproblem->count; k++)
        sound &= integral_indicator(tableau, subproblem->columns[k]) >= 0 ||
                 !integral_pivot_on_one(tableau, subproblem->columns[k], &bare->meter);
    ck_assert(sound && filled == tableau->tasks.count);
    ck_assert(prices == tableau->objective && cost == tableau->objective);
}

/* Tied and zero costs make nearly every pivot degenerate, so cycling would show here. */
START_TEST(the_local_method_ends_on_a_partition_with_exact_prices) {
    for (uint64_t seed = 0; seed < 20 * (uint64_t)COST_KINDS; seed++) {
        Case drawn = draw_case(seed, 30, 300, 5, seed % COST_KINDS, true);
        GlismRun bare;
        bare_init(&bare, drawn.problem, (List){drawn.planted, seed % 2 * drawn.planted_count});
        global_step(&bare.searcher, bare.root);
        ck_assert_uint_eq(bare.searcher.counted[MEASURE_LOCAL_OPTIMA], 1);
        assert_local_optimum(&bare);
        bare_free(&bare);
        isud_problem_free(drawn.problem);
    }
}
END_TEST

typedef enum { PLAIN, NO_ROOM_FOR_FLAGS, FEW_ROWS, SPLIT, HARDSHIPS } Hardship;

START_TEST(the_tree_alone_is_exact) {
    unsigned splits = 0;
    for (uint32_t seed = 0; seed < 300; seed++) {
        Case drawn = draw_case(seed, 12, 30 + seed % 50, 5, seed % COST_KINDS, seed % 2);
        GlismRun bare;
        bare_init(&bare, drawn.problem, (List){0});
        if (_i == NO_ROOM_FOR_FLAGS) bare.root->flag_room = 0;
        if (_i == FEW_ROWS) bare.searcher.most_rows = 6;
        while (_i == SPLIT && bare.root->depth) {
            global_step(&bare.searcher, bare.root);
            Branch *part = bare.root->depth > 2 ? branch_split(bare.root, &bare.meter) : NULL;
            if (part) finish(&bare, part);
            splits += part != NULL;
            branch_free(part);
        }
        finish(&bare, bare.root);
        assert_found_optimum(&bare.run, seed);
        bare_free(&bare);
        isud_problem_free(drawn.problem);
    }
    ck_assert(_i != SPLIT || splits > 100);
}
END_TEST

static double optimum_by_auto(const isud_problem *problem) {
    CheckedRun watch;
    watch_init(&watch, problem, "auto");
    watch_solve(&watch);
    isud_solver_free(watch.solver);
    return watch.objective;
}

/* Past 64 tasks, a signature no longer decides whether two columns meet. */
START_TEST(many_tasks_agree_with_auto) {
    for (uint64_t seed = 0; seed < 2 * (uint64_t)COST_KINDS; seed++) {
        Case drawn = draw_case(seed, 70, 110, 5, seed % COST_KINDS, true);
        CheckedRun watch;
        watch_init(&watch, drawn.problem, "glism");
        watch_solve(&watch);
        assert_proven(&watch, optimum_by_auto(drawn.problem), seed);
        isud_solver_free(watch.solver);
        isud_problem_free(drawn.problem);
    }
}
END_TEST

static void *swing_limit(void *solver) {
    for (unsigned k = 0; k <= 40; k++) {
        isud_limit_threads(solver, k % 2 ? 4 : 1);
        nanosleep(&(struct timespec){.tv_nsec = k % 2 ? 6000000 : 1000000}, NULL);
    }
    return NULL;
}

/* The limit ends at 1, so a branch that stayed with a sleeping thread would never be searched. */
START_TEST(threads_past_the_limit_hand_back_their_work) {
    Case drawn = draw_case(5, 32, 500, 8, COSTS_WHOLE, true);
    CheckedRun watch;
    watch_init(&watch, drawn.problem, "glism");
    ck_assert_int_eq(isud_set_threads(watch.solver, 4), ISUD_OK);
    pthread_t swinger;
    ck_assert_int_eq(pthread_create(&swinger, NULL, swing_limit, watch.solver), 0);
    watch_solve(&watch);
    pthread_join(swinger, NULL);
    assert_proven(&watch, optimum_by_auto(drawn.problem), 0);
    ck_assert_double_gt(statistic(watch.solver, "handovers"), 0);
    isud_solver_free(watch.solver);
    isud_problem_free(drawn.problem);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_papers_examples, 0, 2);
    tcase_add_test(tests, the_certificate_pivots_the_plan_in_and_refutes_each_flag);
    tcase_add_test(tests, the_local_method_ends_on_a_partition_with_exact_prices);
    tcase_add_loop_test(tests, the_tree_alone_is_exact, 0, HARDSHIPS);
    tcase_add_test(tests, many_tasks_agree_with_auto);
    tcase_add_test(tests, threads_past_the_limit_hand_back_their_work);
}

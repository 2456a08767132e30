/* Merging plans part by part. */
#include "solver/model/partition.h"
#include "tests/solver/cases.h"

/* Tasks 0 to 3 and 4 to 7 are independent. The start is columns 0 to 3, and costs 40. */
static const struct {
    double cost;
    uint32_t count, tasks[3];
} COLUMNS[] = {
    {10, 2, {0, 1}},      {10, 2, {2, 3}}, {10, 2, {4, 5}},
    {10, 2, {6, 7}},      {7, 2, {0, 2}},  {8, 2, {1, 3}}, /* 4 and 5 save 5 */
    {9, 2, {4, 6}},       {20, 2, {5, 7}},                 /* 6 and 7 add 9 */
    {4, 2, {4, 7}},       {13, 2, {5, 6}},                 /* 8 and 9 save 3 */
    {-200, 3, {0, 1, 2}},              /* 10 saves much, but leaves task 3 with no column */
    {11, 3, {4, 5, 6}},   {2, 1, {7}}, /* 11 leaves task 7 to column 12, and they save 7 */
};

typedef struct {
    isud_problem *problem;
    Run run;
    RunRoom room;
    Meter meter;
    Pool pool;
    Partition first, second; /* as of two threads */
} TwoPlans;

#define PLAN(...) ((List){(const uint32_t[]){__VA_ARGS__}, sizeof((uint32_t[]){__VA_ARGS__}) / 4})

static void plans_init(TwoPlans *p) {
    static const uint32_t start[] = {0, 1, 2, 3};
    *p = (TwoPlans){.problem = isud_problem_new()};
    for (size_t k = 0; k < sizeof COLUMNS / sizeof *COLUMNS; k++)
        ck_assert(
            !isud_add_column(p->problem, COLUMNS[k].cost, COLUMNS[k].tasks, COLUMNS[k].count));
    bare_run_init(&p->run, &p->room, p->problem);
    p->meter.run = &p->run;
    p->run.initial = (List){start, 4};
    ck_assert(incumbent_offer(&p->run, p->run.initial, SOURCE_INITIAL));
    ck_assert(pool_build(&p->pool, &p->meter));
    p->pool.artificial_cost = 100;
    ck_assert(partition_init(&p->first, &p->pool, &p->meter));
    ck_assert(partition_init(&p->second, &p->pool, &p->meter));
}

static void plans_free(TwoPlans *p) {
    ck_assert_int_eq(p->run.error, ISUD_OK);
    partition_free(&p->first);
    partition_free(&p->second);
    pool_free(&p->pool);
    isud_problem_free(p->problem);
}

START_TEST(a_worse_plan_still_gives_its_better_part) {
    TwoPlans p;
    plans_init(&p);
    ck_assert_double_eq(partition_merge(&p.first, PLAN(4, 5, 6, 7), SOURCE_DIVE), 4);
    ck_assert_double_eq(p.run.best.objective, 35);
    ck_assert(partition_holds(&p.first, 4) && partition_holds(&p.first, 2));
    plans_free(&p);
}
END_TEST

START_TEST(a_task_that_is_left_gets_its_own_column) {
    TwoPlans p;
    plans_init(&p);
    partition_merge(&p.first, PLAN(10, 11), SOURCE_DIVE);
    ck_assert_double_eq(p.run.best.objective, 33);
    ck_assert_uint_eq(p.first.artificials, 0);
    plans_free(&p);
}
END_TEST

START_TEST(two_searches_keep_both_their_gains) {
    TwoPlans p;
    plans_init(&p);
    ck_assert(partition_improve(&p.first, PLAN(4, 5), SOURCE_ZOOM));
    ck_assert(partition_improve(&p.second, PLAN(8, 9), SOURCE_ZOOM));
    ck_assert_double_eq(p.run.best.objective, 35);
    partition_follow_incumbent(&p.second);
    ck_assert_double_eq(p.run.best.objective, 32);
    plans_free(&p);
}
END_TEST

START_TEST(a_plan_on_trial_is_not_reported_and_is_given_up) {
    TwoPlans p;
    plans_init(&p);
    partition_merge_on_trial(&p.first, PLAN(10, 8, 9), false, 1000, SOURCE_DIVE);
    partition_follow_incumbent(&p.first);
    ck_assert_uint_eq(p.first.artificials, 1);
    ck_assert_double_eq(p.run.best.objective, 40);
    p.meter.work += 1000;
    partition_follow_incumbent(&p.first);
    ck_assert_uint_eq(p.first.artificials, 0);
    ck_assert_double_eq(p.run.best.objective, 37);
    plans_free(&p);
}
END_TEST

START_TEST(a_restart_keeps_a_worse_plan_only_while_it_is_on_trial) {
    TwoPlans p;
    plans_init(&p);
    partition_merge_on_trial(&p.first, PLAN(4, 5, 6, 7), true, 1000, SOURCE_DIVE);
    partition_follow_incumbent(&p.first);
    ck_assert(partition_holds(&p.first, 6));
    ck_assert_double_eq(p.run.best.objective, 40);
    p.meter.work += 1000;
    partition_follow_incumbent(&p.first);
    ck_assert(partition_holds(&p.first, 2));
    ck_assert_double_eq(p.run.best.objective, 35);
    plans_free(&p);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_restart_keeps_a_worse_plan_only_while_it_is_on_trial);
    tcase_add_test(tests, a_worse_plan_still_gives_its_better_part);
    tcase_add_test(tests, a_task_that_is_left_gets_its_own_column);
    tcase_add_test(tests, two_searches_keep_both_their_gains);
    tcase_add_test(tests, a_plan_on_trial_is_not_reported_and_is_given_up);
}

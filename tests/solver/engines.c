/* The parts of `auto`, each alone. Inside the method, a part that wrongly finds nothing would hide
 * behind the others. */
#include "solver/exact/branch_and_bound.h"
#include "solver/exact/cliques.h"
#include "solver/exact/enumerate.h"
#include "solver/exact/incidence.h"
#include "solver/exact/presolve.h"
#include "solver/lp/lagrangian.h"
#include "solver/lp/lpi.h"
#include "solver/model/pricing.h"
#include "tests/solver/cases.h"

#include <math.h>

typedef struct {
    Case drawn;
    Run run;
    RunRoom room;
    Meter meter;
    Pool pool;
    Core core;
    Cutoff cutoff;
    uint32_t scratch[MOST_TASKS], identity[4096];
} CoreRun;

/* Makes the whole problem a core. False if some task has no column. */
static bool bench_init(CoreRun *b, Case drawn) {
    *b = (CoreRun){.drawn = drawn};
    bare_run_init(&b->run, &b->room, drawn.problem);
    const Matrix *matrix = b->run.matrix;
    b->meter.run = &b->run;
    b->cutoff = (Cutoff){.run = &b->run, .source = SOURCE_TREE, .columns = b->scratch};
    for (uint32_t k = 0; k < 4096; k++) b->identity[k] = k;
    static const double zeros[MOST_TASKS];
    return pool_build(&b->pool, &b->meter) &&
           core_from_pool(&b->core, &b->pool, (List){b->identity, matrix->tasks},
                          (List){b->identity, matrix->columns}, zeros, matrix->cost, &b->meter);
}

static void bench_free(CoreRun *b) {
    ck_assert_int_eq(b->run.error, ISUD_OK);
    core_free(&b->core);
    pool_free(&b->pool);
    isud_problem_free(b->drawn.problem);
}

/* Short turns interrupt the LP. Index 0 allows the tree no node, which makes it depth first. */
START_TEST(the_tree_finds_the_optimum_and_never_overstates_its_bound) {
    uint64_t nodes = 0;
    for (uint64_t seed = 0; seed < scaled(400); seed++) {
        CoreRun b;
        Tree tree = {0};
        BranchAndBound bnb = {0};
        if (bench_init(&b, seed % 2 ? draw_branching_case(seed) : draw_small_case(seed))) {
            ck_assert(tree_init(&tree, &b.core, _i ? 1000 : 0, 1, &b.meter));
            ck_assert(bnb_init(&bnb, &tree, 0, true, &b.meter));
            bnb.probes = seed % 5;
            if (seed % 7 == 0) tree.index = (TaskIndex){0};
            double highest = -INFINITY, optimum = brute_force(b.drawn.problem);
            for (uint64_t turn = 20000;
                 !bnb_search(&bnb, &b.cutoff, b.meter.work + turn) && !b.run.stopping;
                 turn += 500) {
                if (b.run.target >= optimum) highest = fmax(highest, tree_bound(&tree, true));
                if (!_i) ck_assert_uint_eq(tree.count, 0);
            }
            ck_assert_double_le(highest, optimum);
        }
        assert_found_optimum(&b.run, seed);
        nodes += b.run.statistics.count[COUNT_NODES];
        bnb_free(&bnb);
        tree_free(&tree);
        bench_free(&b);
    }
    ck_assert_uint_gt(nodes, scaled(1000));
}
END_TEST

/* Index 0 leaves presolve out. */
START_TEST(presolve_and_enumeration_keep_the_optimum) {
    unsigned shrunk = 0;
    for (uint64_t seed = 0; seed < scaled(3000); seed++) {
        CoreRun b;
        if (bench_init(&b, seed % 50 ? draw_small_case(seed) : draw_branching_case(seed)) &&
            (!_i || presolve(&b.core, &b.meter) == PRESOLVE_DONE)) {
            shrunk += b.core.matrix.tasks < b.run.matrix->tasks;
            ck_assert(enumerate_covers(&b.core, &b.cutoff, UNLIMITED, &b.meter) || b.run.proven);
        }
        assert_found_optimum(&b.run, seed);
        bench_free(&b);
    }
    if (_i) ck_assert_uint_gt(shrunk, scaled(500));
}
END_TEST

/* Returns whether the bound rose. */
static bool cut_and_enumerate(CoreRun *b) {
    Relaxation before, after = {0};
    Core cut = {0};
    bool rose = false;
    ck_assert(relaxation_init(&before, &b->core.matrix, 1e-4, &b->meter));
    if (relaxation_solve(&before, INFINITY, UNLIMITED) == RELAXATION_SOLVED &&
        add_clique_cuts(&cut, &b->core, &before, 10)) {
        ck_assert(relaxation_init(&after, &cut.matrix, 1e-4, &b->meter));
        rose = relaxation_solve(&after, INFINITY, UNLIMITED) != RELAXATION_SOLVED ||
               after.bound > before.bound + 0.01;
        if (presolve(&cut, &b->meter) == PRESOLVE_DONE)
            enumerate_covers(&cut, &b->cutoff, UNLIMITED, &b->meter);
    } else {
        enumerate_covers(&b->core, &b->cutoff, UNLIMITED, &b->meter);
    }
    relaxation_free(&before);
    relaxation_free(&after);
    core_free(&cut);
    return rose;
}

START_TEST(cuts_raise_the_bound_and_keep_the_optimum) {
    unsigned raised = 0;
    for (uint64_t seed = 0; seed < scaled(300); seed++) {
        CoreRun b;
        if (bench_init(&b, draw_case(seed, 15, 90, 6, COSTS_WHOLE, seed % 2)))
            raised += cut_and_enumerate(&b);
        assert_found_optimum(&b.run, seed);
        bench_free(&b);
    }
    ck_assert_uint_gt(raised, scaled(100));
}
END_TEST

static double optimum_by_clp(CoreRun *b) {
    const Matrix *matrix = b->run.matrix;
    double ones[MOST_TASKS], sum = 0;
    for (uint32_t task = 0; task < MOST_TASKS; task++) ones[task] = 1;
    Lp *lp = lp_new((int)matrix->tasks, ones, ones, &b->meter);
    for (uint32_t column = 0; column < matrix->columns; column++) {
        List tasks = column_tasks(matrix, column);
        int start[] = {0, (int)tasks.count};
        lp_add_columns(
            lp, &(LpColumns){1, start, (const int *)tasks.at, ones, &matrix->cost[column], ones});
    }
    ck_assert_int_eq(lp_solve(lp, UNLIMITED), LP_OPTIMAL);
    for (uint32_t column = 0; column < matrix->columns; column++)
        sum += lp_values(lp)[column] * matrix->cost[column];
    lp_free(lp);
    return sum;
}

START_TEST(both_bounds_agree_with_clp) {
    CoreRun b;
    CostKind kinds[] = {COSTS_WHOLE, COSTS_SIGNED, COSTS_TIED, COSTS_REAL};
    uint32_t index = (uint32_t)_i;
    ck_assert(bench_init(
        &b, draw_case(index, 30 + 15 * index, 2000, 3 + index % 7, kinds[index % 4], true)));
    double optimum = optimum_by_clp(&b), size = 1 + fabs(optimum);
    Relaxation relaxation;
    ck_assert(relaxation_init(&relaxation, &b.core.matrix, 1e-4, &b.meter));
    ck_assert_int_eq(relaxation_solve(&relaxation, INFINITY, UNLIMITED), RELAXATION_SOLVED);
    ck_assert_double_le(relaxation.bound, optimum + 1e-9 * size);
    ck_assert_double_ge(relaxation.bound, optimum - 1e-3 * size);
    Lagrangian lagrangian;
    ck_assert(lagrangian_init(&lagrangian, &b.core.matrix, b.pool.least_share, 1, &b.meter));
    double first = lagrangian.bound;
    while (lagrangian.rounds < 25) ck_assert(lagrangian_round(&lagrangian));
    ck_assert_double_le(lagrangian.bound, optimum + 1e-9 * size);
    ck_assert_double_ge(lagrangian.bound, optimum - 0.05 * (optimum - first) - 1e-6);
    lagrangian_free(&lagrangian);
    relaxation_free(&relaxation);
    bench_free(&b);
}
END_TEST

typedef struct {
    Multipliers multipliers;
    Meter meter;
    atomic_bool done;
} HelpedPricing;

static void *help_with_pricing(void *context) {
    HelpedPricing *pricing = context;
    Meter meter = {.run = pricing->meter.run};
    while (!pricing->done) meter_look(&meter);
    return NULL;
}

/* The sums of snapped duals are exact, so neither the layout nor a second thread may change a bit.
 */
START_TEST(packed_pricing_agrees_with_plain_pricing) {
    enum { TASKS = 200, COLUMNS = 60003 };
    static double duals[TASKS + 1], reduced[COLUMNS];
    Case drawn = draw_case((uint64_t)_i, TASKS, COLUMNS, 12, (CostKind)_i, false);
    Run run;
    RunRoom room;
    bare_run_init(&run, &room, drawn.problem);
    run.threads = 2;
    HelpedPricing pricing = {.meter.run = &run};
    Multipliers *m = &pricing.multipliers;
    ck_assert(multipliers_init(m, run.matrix, &(MultipliersStart){.penalty = 1}, &pricing.meter));
    m->shares_pricing = true;
    pthread_t helper;
    ck_assert_int_eq(pthread_create(&helper, NULL, help_with_pricing, &pricing), 0);
    Random random = {1};
    for (int round = 0; round < 5; round++) {
        for (uint32_t task = 0; task < TASKS; task++)
            duals[task] = (random_unit(&random) - 0.3) * run.matrix->cost[task];
        double bound = price_columns(run.matrix, (List){0}, duals, reduced, &pricing.meter);
        ck_assert_double_le(fabs(multipliers_price(m, duals) - bound), 1e-10 * fabs(bound));
        price_columns(run.matrix, (List){0}, duals, reduced, &pricing.meter);
        multipliers_price(m, duals);
        unsigned different = 0;
        for (uint32_t slot = 0; slot < COLUMNS; slot++)
            different += m->reduced[slot] != reduced[m->all.column[slot]];
        ck_assert_uint_eq(different, 0);
    }
    pricing.done = true;
    pthread_join(helper, NULL);
    multipliers_free(m);
    isud_problem_free(drawn.problem);
}
END_TEST

START_TEST(a_step_that_is_skipped_for_size_is_counted) {
    CoreRun b;
    ck_assert(bench_init(&b, draw_case(1, 10, 30, 4, COSTS_WHOLE, true)));
    ck_assert(incidence_fits(&b.core.matrix, &b.meter));
    ck_assert_uint_eq(b.run.statistics.count[COUNT_SKIPPED_FOR_SIZE], 0);
    ck_assert(!incidence_fits(&(Matrix){.tasks = 20000, .columns = 2000000}, &b.meter));
    ck_assert_uint_eq(b.run.statistics.count[COUNT_SKIPPED_FOR_SIZE], 1);
    bench_free(&b);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, packed_pricing_agrees_with_plain_pricing, 0, COST_KINDS);
    tcase_add_test(tests, a_step_that_is_skipped_for_size_is_counted);
    tcase_add_loop_test(tests, the_tree_finds_the_optimum_and_never_overstates_its_bound, 0, 2);
    tcase_add_loop_test(tests, presolve_and_enumeration_keep_the_optimum, 0, 2);
    tcase_add_test(tests, cuts_raise_the_bound_and_keep_the_optimum);
    tcase_add_loop_test(tests, both_bounds_agree_with_clp, 0, 10);
}

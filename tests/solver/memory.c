/* Whichever allocation fails, the run ends with that error or with the right answer. The linker
 * sends the library's allocations here. */
#include "tests/solver/cases.h"

#include <stdlib.h>

static uint64_t until_failure;

static bool fails(void) { return until_failure && --until_failure == 0; }

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's names
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size);
void *__wrap_malloc(size_t size) { return fails() ? NULL : __real_malloc(size); }
void *__wrap_calloc(size_t count, size_t size) {
    return fails() ? NULL : __real_calloc(count, size);
}
void *__wrap_realloc(void *old, size_t size) { return fails() ? NULL : __real_realloc(old, size); }
// NOLINTEND(bugprone-reserved-identifier)

/* It has no columns, and lets the solver go as far as asking for those within the gap. */
static isud_answer price(void *context, isud_solver *solver, const isud_prices *prices) {
    (void)context, (void)solver;
    return prices && prices->below == 0 ? ISUD_ANSWERED : ISUD_LAST;
}

/* Each method in turn, and last the default with a pricer. */
START_TEST(a_failed_allocation_is_an_error_and_never_a_claim) {
    Case drawn = _i == 1 ? draw_case(3, 9, 30, 4, COSTS_WHOLE, true)
                         : draw_case(3, 20, 300, 6, COSTS_WHOLE, true);
    double optimum = brute_force(drawn.problem);
    unsigned failures = 0;
    for (uint64_t doomed = 1;; doomed += 1 + doomed / scaled(400)) {
        CheckedRun watch;
        watch_init(&watch, drawn.problem, isud_method_name((size_t)_i % METHOD_COUNT));
        if (_i == METHOD_COUNT) ck_assert(!isud_set_pricer(watch.solver, price, NULL));
        until_failure = doomed;
        isud_error error = isud_solve(watch.solver, &watch.outcome);
        bool spared = until_failure > 0;
        until_failure = 0;
        ck_assert(!watch.fault && watch.bound <= optimum);
        if (error) ck_assert_int_eq(error, ISUD_NO_MEMORY);
        if (!error) assert_proven(&watch, optimum, doomed);
        failures += error != ISUD_OK;
        isud_solver_free(watch.solver);
        if (spared) break;
    }
    ck_assert_uint_gt(failures, _i < 2 ? 50 : 5);
    isud_problem_free(drawn.problem);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_failed_allocation_is_an_error_and_never_a_claim, 0,
                        METHOD_COUNT + 1);
}

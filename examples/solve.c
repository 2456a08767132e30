/* Covers four flights with the cheapest pairings, starting from a plan of one pairing a flight.
 *
 *     cc solve.c $(pkg-config --cflags --libs isud) -o solve */
#include <isud.h>

#include <inttypes.h>
#include <stdio.h>

static const struct {
    double cost;
    uint32_t count;
    uint32_t flights[3];
} pairings[] = {{500, 1, {0}},    {500, 1, {1}},    {500, 1, {2}},       {500, 1, {3}},
                {700, 2, {0, 1}}, {650, 2, {2, 3}}, {1000, 3, {0, 1, 2}}};

static const uint32_t start[] = {0, 1, 2, 3};

static void print_plan(void *file, const isud_solution *plan) {
    fprintf(file, "cost %g, pairings", plan->objective);
    for (uint32_t i = 0; i < plan->count; i++) fprintf(file, " %" PRIu32, plan->columns[i]);
    fputc('\n', file);
}

static isud_error solve(const isud_problem *problem) {
    isud_solver *solver = isud_solver_new(problem);
    if (!solver) return ISUD_NO_MEMORY;
    isud_set_callbacks(solver, print_plan, NULL, stdout);

    isud_outcome outcome;
    isud_error error = isud_set_initial(solver, start, sizeof start / sizeof *start);
    if (!error) error = isud_solve(solver, &outcome);
    if (!error && outcome == ISUD_OPTIMAL) printf("%g is optimal\n", isud_bound(solver));
    isud_solver_free(solver);
    return error;
}

int main(void) {
    isud_problem *problem = isud_problem_new();
    isud_error error = problem ? ISUD_OK : ISUD_NO_MEMORY;
    for (size_t i = 0; !error && i < sizeof pairings / sizeof *pairings; i++)
        error = isud_add_column(problem, pairings[i].cost, pairings[i].flights, pairings[i].count);
    if (!error) error = solve(problem);
    isud_problem_free(problem);

    if (error) fprintf(stderr, "%s\n", isud_error_text(error));
    return error ? 1 : 0;
}

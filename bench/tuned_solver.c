/* What bench/isud has beside the command's own objects. It takes tuned numbers from the variable
 * ISUD_TUNING, and prints the moves' counts on standard error after each run. */
#include "bench/overrides.h"
#include "solver/model/move_counts.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_USAGE = 2 };

static void print_counts(const MoveCount *counts) {
    fprintf(stderr, "%-22s %10s %10s %16s %15s\n", "move", "calls", "successes", "gain", "work");
    for (unsigned kind = 0; kind < MOVE_KINDS; kind++) {
        const MoveCount *count = &counts[kind];
        fprintf(stderr, "%-22s %10" PRIu64 " %10" PRIu64 " %16.10g %15" PRIu64 "\n",
                move_name((MoveKind)kind), (uint64_t)count->calls, count->successes, count->gain,
                (uint64_t)count->work);
    }
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's names
int __real_main(int argc, char **argv);
int __wrap_main(int argc, char **argv);
isud_error __real_isud_solve(isud_solver *solver, isud_outcome *outcome);
isud_error __wrap_isud_solve(isud_solver *solver, isud_outcome *outcome);

int __wrap_main(int argc, char **argv) {
    const char *text = getenv("ISUD_TUNING");
    if (text && !strcmp(text, "list")) {
        tuning_list(stdout);
        return EXIT_SUCCESS;
    }
    if (!text || tuning_override(text, stderr)) return __real_main(argc, argv);
    fputs("ISUD_TUNING takes name=value,name=value, and ISUD_TUNING=list shows the names.\n",
          stderr);
    return EXIT_USAGE;
}

isud_error __wrap_isud_solve(isud_solver *solver, isud_outcome *outcome) {
    isud_error error = __real_isud_solve(solver, outcome);
    const MoveCount *counts = solver_move_counts(solver);
    if (counts[MOVE_OTHER].work) print_counts(counts);
    return error;
}
// NOLINTEND(bugprone-reserved-identifier)

#include "cli/cli.h"

#include <inttypes.h>
#include <stdio.h>

static const char help[] =
    "Usage: isud check PROBLEM PLAN\n"
    "Prints the cost of a plan that covers each task exactly once, or says why it does not.\n"
    "Either file may be gzipped, and one may be - for standard input.\n"
    "\n"
    "Exit status: 0 for a solution, 1 for anything else, 2 on wrong usage.\n"
    "\n"
    "Example: isud check examples/week.txt examples/week.plan\n";

static bool judge(const Problem *problem) {
    isud_plan_report report;
    Fault fault = {0};
    Spelling room;
    if (!problem_check_plan(problem, &problem->initial, &report, &fault)) {
        complain("%s", fault.detail);
        return false;
    }
    if (report.uncovered) {
        Slice task = names_get(&problem->tasks, report.task, &room);
        complain("the plan leaves %" PRIu32 " of %" PRIu32 " tasks uncovered, first " QUOTED,
                 report.uncovered, names_count(&problem->tasks), QUOTE(task));
        return false;
    }
    printf("feasible: cost %s, %" PRIu32 " columns, %" PRIu32 " tasks\n",
           spell_decimal(report.cost, &room).data, problem->initial.count,
           names_count(&problem->tasks));
    return true;
}

int check_command(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0) {
            fputs(help, stdout);
            return 0;
        }
        if (argv[i][0] == '-' && argv[i][1])
            return usage_error("check", "unknown flag %s", argv[i]);
    }
    if (argc != 3) return usage_error("check", "check takes a problem and a plan");
    if (strcmp(argv[1], "-") == 0 && strcmp(argv[2], "-") == 0)
        return usage_error("check", "only one file can be standard input");
    Job job;
    Problem problem;
    bool ok = load_files(argv[1], argv[2], &(Fields){0}, &job, &problem) && judge(&problem);
    problem_free(&problem);
    job_free(&job);
    return ok ? 0 : EXIT_ERROR;
}

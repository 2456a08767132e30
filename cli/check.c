#include "cli/cli.h"

#include "cli/check_pairings.h"
#include "cli/files.h"
#include "cli/progress.h"

#include <inttypes.h>
#include <stdio.h>

static const char help[] =
    "Usage: isud check PROBLEM PLAN [FLAG]...\n"
    "Prints the cost of a plan that is feasible for the problem, or says why it is not.\n"
    "For a flight schedule, it prices each pairing, names each rule that is broken, and prints\n"
    "the plan's totals beside those of the initial plan.\n"
    "Files may be gzipped, and one may be - for standard input.\n"
    "\n"
    "  --initial PLAN      the plan that changes are counted from\n"
    "%s"
    "\n"
    "Exit status: 0 for a feasible plan, 1 for anything else, 2 on wrong usage.\n"
    "\n"
    "Example: isud check examples/week.txt examples/week.plan\n";

/* A pool's columns are taken as they are. */
static const struct {
    ColumnsVerdict (*check_columns)(Problem *problem, Indices *plan);
    void (*describe_breach)(const Problem *problem, uint32_t limit, double sum, char *text,
                            size_t size);
} checks[PROBLEM_KINDS] = {[PROBLEM_POOL] = {NULL, describe_breach},
                           [PROBLEM_SCHEDULE] = {check_pairings, describe_base_breach}};

static bool has_locks(const Problem *problem, const Solution *plan) {
    for (uint32_t i = 0; i < problem->locked.count; i++) {
        if (indices_hold(&plan->columns, problem->locked.items[i])) continue;
        NumberText room;
        Slice id = names_get(&problem->columns, problem->locked.items[i], &room);
        complain("the plan lacks the locked column " QUOTED, QUOTE(id));
        return false;
    }
    return true;
}

/* Names every limit that is broken: a hard one as an error, and a soft one with its price. */
static bool meets_limits(const Problem *problem, const Solution *plan) {
    for (uint32_t limit = 0; limit < limit_count(problem); limit++) {
        char breach[256];
        double cost = isud_limit_cost(limit_at(problem, limit), solution_sum(plan, limit));
        if (cost == 0) continue;
        checks[problem->kind].describe_breach(problem, limit, solution_sum(plan, limit), breach,
                                              sizeof breach);
        if (isinf(cost))
            complain("%s", breach);
        else
            complain("warning: %s, which costs %.12g", breach, cost);
    }
    return plan->broken == NO_INDEX;
}

static bool meets_max_changes(const Problem *problem, const Solution *plan) {
    if (plan->changes_too_much)
        complain("the plan has %" PRIu32 " new columns, over the max_changes of %.0f",
                 plan->changes, problem->max_changes);
    return !plan->changes_too_much;
}

static bool judge(Problem *problem, Solution *plan) {
    NumberText room;
    ColumnsVerdict verdict = checks[problem->kind].check_columns
                                 ? checks[problem->kind].check_columns(problem, &plan->columns)
                                 : COLUMNS_LEGAL;
    if (verdict == COLUMNS_UNUSABLE) return false;
    if (!solution_evaluate(plan, problem)) return complain_of_memory();
    if (plan->missing != NO_INDEX) {
        Slice task = names_get(&problem->tasks, plan->missing, &room);
        complain("the plan leaves %" PRIu32 " of %" PRIu32 " tasks uncovered, first " QUOTED
                 " among those with no uncovered cost",
                 solution_uncovered_tasks(plan), names_count(&problem->tasks), QUOTE(task));
        return false;
    }
    if (!meets_limits(problem, plan) || !meets_max_changes(problem, plan) ||
        !has_locks(problem, plan) || verdict != COLUMNS_LEGAL)
        return false;
    printf("feasible: cost %s, %" PRIu32 " columns, %" PRIu32 " tasks",
           format_decimal(plan->cost, &room).data, plan->columns.count,
           names_count(&problem->tasks));
    print_extras(plan);
    printf("\n");
    return true;
}

static void print_help(void) { printf(help, shared_flags_help); }

static int check(const Arguments *arguments) {
    Job job;
    Problem problem;
    Solution plan = {0};
    bool ok = load_files(arguments, &job, &problem, &plan.columns) && judge(&problem, &plan);
    solution_free(&plan);
    problem_free(&problem);
    job_free(&job);
    return ok ? 0 : EXIT_ERROR;
}

const Command check_command = {
    .name = "check",
    .flags = FLAGS_FILES | FLAGS_PRICES,
    .operands = {OPERAND_PROBLEM, OPERAND_PLAN},
    .takes = "a problem and a plan",
    .print_help = print_help,
    .run = check,
};

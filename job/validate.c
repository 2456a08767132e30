#include "job/validate.h"

#include "job/coverage.h"
#include "job/kind.h"
#include "job/run/remainder.h"
#include "job/solution.h"

#include <inttypes.h>
#include <stdlib.h>

static bool check_penalty(Job *job, const Problem *problem, Fault *fault) {
    if (problem->change_penalty == 0) return true;
    for (uint32_t column = 0; column < job->columns; column++) {
        double cost = isud_column_cost(problem->model, column);
        NumberText room;
        Slice id = names_get(&problem->columns, column, &room);
        if (!indices_hold(problem_baseline(problem), column) &&
            !check_penalised_cost(problem, id, cost, fault))
            return false;
    }
    return problem_counts_changes(problem) ||
           job_warn(job, fault, "with no initial solution, every column pays the change_penalty");
}

static bool check_max_changes(const Job *job, const Problem *problem, Fault *fault) {
    if (isinf(problem->max_changes)) return true;
    if (strcmp(job->options.method, isud_method_name(0)) != 0)
        return fail(fault, FAULT_UNSUPPORTED,
                    "method %s does not take max_changes; use the method %s", job->options.method,
                    isud_method_name(0));
    return problem_counts_changes(problem) ||
           fail(fault, FAULT_INVALID_VALUE,
                "max_changes needs a plan to count changes from; give an initial solution, or no "
                "max_changes");
}

static bool warn_if_displaced(Job *job, const Problem *problem, const Solution *start,
                              Fault *fault) {
    uint32_t count = 0, first = 0;
    for (uint32_t i = 0; i < problem->initial.count; i++) {
        uint32_t column = problem->initial.items[i];
        if (!indices_hold(&start->columns, column) && count++ == 0) first = column;
    }
    if (!count) return true;
    NumberText room;
    Slice id = names_get(&problem->columns, first, &room);
    return job_warn(job, fault,
                    "%s displace %" PRIu32 " of the initial solution's columns, first " QUOTED,
                    problem->locked.count ? "locked columns" : "overlaps", count, QUOTE(id));
}

static bool warn_if_partial(Job *job, const Problem *problem, const Solution *start, Fault *fault) {
    if (!problem->has_initial || !start->uncovered.count) return true;
    NumberText room;
    Slice task = names_get(&problem->tasks, start->uncovered.items[0], &room);
    return job_warn(job, fault,
                    "the initial solution leaves %" PRIu32 " of %" PRIu64
                    " tasks uncovered, first " QUOTED "; %s",
                    solution_uncovered_tasks(start), job->tasks, QUOTE(task),
                    solution_is_feasible(start) ? "solution 1 pays their uncovered_cost"
                                                : "the solver completes it");
}

static bool warn_if_broken(Job *job, const Problem *problem, const Solution *start, Fault *fault) {
    if (!problem->has_initial || start->broken == NO_INDEX) return true;
    char breach[256];
    describe_breach(problem, start->broken, solution_sum(start, start->broken), breach,
                    sizeof breach);
    return job_warn(job, fault, "in the initial solution, %s; the solver repairs it", breach);
}

static bool warn_if_far(Job *job, const Problem *problem, const Solution *start, Fault *fault) {
    return !start->changes_too_much ||
           job_warn(job, fault,
                    "%sthe initial solution has %" PRIu32
                    " new columns, over the max_changes of %.0f, so it is no plan",
                    problem->locked.count ? "with the locked columns, " : "", start->changes,
                    problem->max_changes);
}

/* A solution lists a task once for each unit, so each counts against the cap. */
static bool check_task_rules(const Problem *problem, const Caps *caps, Fault *fault) {
    uint64_t units = 0;
    for (uint32_t task = 0; task < names_count(&problem->tasks); task++) {
        TaskRule rule = task_rule(problem, task);
        units += rule.demand;
        if (!(rule.uncovered_cost + rule.overcover_cost < 0)) continue;
        NumberText room;
        Slice id = names_get(&problem->tasks, task, &room);
        return fail(fault, FAULT_INVALID_VALUE,
                    "the uncovered_cost and the overcover_cost of task " QUOTED
                    " must not add up to less than 0",
                    QUOTE(id));
    }
    return check_cap(units, caps->tasks, "tasks, each counted as often as its demand", fault);
}

/* Edits and fields can take away the price that let them overlap. */
static bool check_locks(const Problem *problem, Fault *fault) {
    uint32_t *held = coverage_of(problem->model, &(Indices){0});
    bool ok = held || fail_no_memory(fault);
    for (uint32_t i = 0; ok && i < problem->locked.count; i++)
        ok = coverage_admit(problem, held, &problem->locked, problem->locked.items[i], fault) ||
             fail_in_locks(fault);
    free(held);
    return ok;
}

static bool is_in_range(double bound) { return isinf(bound) || fabs(bound) <= ISUD_MAX_COST; }

/* The solver gets the bounds less what the locked columns use. */
static bool check_locked_uses(const Problem *problem, Fault *fault) {
    if (!problem->locked.count || !limit_count(problem)) return true;
    Remainder remainder;
    bool ok = remainder_init(&remainder, problem) || fail_no_memory(fault);
    for (uint32_t limit = 0; ok && limit < limit_count(problem); limit++) {
        isud_limit left = remainder_limit(&remainder, limit);
        NumberText room;
        Slice id = names_get(&problem->limit_ids, limit, &room);
        ok = (is_in_range(left.min) && is_in_range(left.max)) ||
             fail(fault, FAULT_INVALID_VALUE,
                  "the locked columns leave limit " QUOTED
                  " more than 1e12 from a bound; use larger units",
                  QUOTE(id));
    }
    remainder_free(&remainder);
    return ok;
}

bool validate_job(Job *job, const Problem *problem, const Caps *caps, Fault *fault) {
    job_set_size(job, problem);
    job->created_at = timestamp_now();
    const ProblemOps *ops = problem_ops(problem);
    if (ops->validate && !ops->validate(job, problem, fault)) return false;
    if (!(fabs(problem->constant) <= ISUD_MAX_COST))
        return fail(fault, FAULT_INVALID_VALUE,
                    "the objective's constant must be between -1e12 and 1e12");
    if (strcmp(job->options.method, isud_method_name(0)) != 0 && !problem_is_partitioning(problem))
        return fail(fault, FAULT_UNSUPPORTED,
                    "method %s takes only set partitioning; use the method %s for overcover_cost, "
                    "demand and limits",
                    job->options.method, isud_method_name(0));
    if (strcmp(job->options.method, isud_method_name(0)) != 0 && job->open)
        return fail(fault, FAULT_UNSUPPORTED,
                    "method %s takes no columns while it runs; use the method %s for an open job",
                    job->options.method, isud_method_name(0));
    Solution start = {0};
    bool ok = check_max_changes(job, problem, fault) && check_penalty(job, problem, fault) &&
              check_task_rules(problem, caps, fault) && check_locks(problem, fault) &&
              check_locked_uses(problem, fault) &&
              (solution_start(&start, problem) || fail_no_memory(fault)) &&
              warn_if_displaced(job, problem, &start, fault) &&
              warn_if_partial(job, problem, &start, fault) &&
              warn_if_broken(job, problem, &start, fault) &&
              warn_if_far(job, problem, &start, fault);
    solution_free(&start);
    return ok;
}

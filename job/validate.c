#include "job/validate.h"

#include "job/solution.h"

#include <inttypes.h>
#include <math.h>

static bool check_penalty(Job *job, const Problem *problem, Fault *fault) {
    if (problem->change_penalty == 0) return true;
    for (uint32_t column = 0; column < job->columns; column++) {
        if (isud_column_cost(problem->model, column) + problem->change_penalty <= ISUD_MAX_COST ||
            indices_hold(problem_baseline(problem), column))
            continue;
        NumberText room;
        Slice id = names_get(&problem->columns, column, &room);
        return fail(fault, FAULT_INVALID_VALUE,
                    "change_penalty takes the cost of column " QUOTED " past 1e12", QUOTE(id));
    }
    return problem_counts_changes(problem) ||
           job_warn(job, fault, "with no initial solution, every column pays the change_penalty");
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
                    "locked columns displace %" PRIu32
                    " of the initial solution's columns, first " QUOTED,
                    count, QUOTE(id));
}

static bool warn_if_partial(Job *job, const Problem *problem, const Solution *start, Fault *fault) {
    if (!problem->has_initial || !start->uncovered.count) return true;
    NumberText room;
    Slice task = names_get(&problem->tasks, start->uncovered.items[0], &room);
    return job_warn(job, fault,
                    "the initial solution leaves %" PRIu32 " of %" PRIu64
                    " tasks uncovered, first " QUOTED "; %s",
                    start->uncovered.count, job->tasks, QUOTE(task),
                    start->missing == NO_INDEX ? "solution 1 pays their uncovered_cost"
                                               : "the solver completes it");
}

bool validate_job(Job *job, const Problem *problem, Fault *fault) {
    job->tasks = isud_task_count(problem->model);
    job->columns = isud_column_count(problem->model);
    job->nonzeros = isud_nonzero_count(problem->model);
    job->created_at = timestamp_now();
    if (!(fabs(problem->constant) <= ISUD_MAX_COST))
        return fail(fault, FAULT_INVALID_VALUE,
                    "the objective's constant must be between -1e12 and 1e12");
    Solution start = {0};
    bool ok = check_penalty(job, problem, fault) &&
              (solution_start(&start, problem) || fail_no_memory(fault)) &&
              warn_if_displaced(job, problem, &start, fault) &&
              warn_if_partial(job, problem, &start, fault);
    solution_free(&start);
    return ok;
}

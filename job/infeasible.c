#include "job/infeasible.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

/* The search gets this much more than the proof took, within the job's time limit. */
#define EXTRA_SECONDS 1.0

void diagnosis_stop(Diagnosis *diagnosis) {
    diagnosis->stopped = true;
    isud_solver *solver = diagnosis->solver;
    if (solver) isud_stop(solver);
}

void diagnosis_free(Diagnosis *diagnosis) {
    isud_solver_free(diagnosis->solver);
    formulation_free(&diagnosis->formulation);
}

static isud_error find_closest(Diagnosis *diagnosis, const Job *job, const Problem *problem,
                               Solution *closest) {
    isud_error error = formulation_init(&diagnosis->formulation, problem, GOAL_COVERAGE);
    if (error) return error;
    isud_solver *solver = diagnosis->solver = isud_solver_new(diagnosis->formulation.model);
    if (!solver) return ISUD_NO_MEMORY;
    if (diagnosis->stopped) isud_stop(solver);
    double left = fmax(0, job->options.time_limit - job->spent);
    isud_outcome outcome;
    isud_solution found;
    error = isud_set_time_limit(solver, fmin(left, job->spent + EXTRA_SECONDS));
    if (!error) error = formulation_start(&diagnosis->formulation, NULL, solver);
    if (!error) error = isud_solve(solver, &outcome);
    if (!error && isud_best_solution(solver, &found) &&
        !formulation_interpret(&diagnosis->formulation, &found, closest))
        error = ISUD_NO_MEMORY;
    return error;
}

static bool list_to_uncover(Diagnosis *diagnosis, const Job *job, const Problem *problem,
                            Indices *tasks, Fault *fault) {
    Solution closest = {0};
    isud_error error = find_closest(diagnosis, job, problem, &closest);
    for (uint32_t i = 0; !error && i < closest.uncovered.count; i++) {
        uint32_t task = closest.uncovered.items[i];
        if (isnan(problem_uncovered_cost(problem, task)) && !indices_add(tasks, task))
            error = ISUD_NO_MEMORY;
    }
    solution_free(&closest);
    return !error || fail_in_solver(error, fault);
}

static bool write_tasks(Buffer *out, const Problem *problem, const Indices *tasks, Fault *fault) {
    names_write(out, &problem->tasks, tasks->items, tasks->count);
    if (!out->failed) return true;
    buffer_free(out);
    return fail_no_memory(fault);
}

static bool advise(Job *job, const Problem *problem, const Indices *to_uncover, Fault *fault) {
    char closest[160] = "";
    NumberText room;
    if (to_uncover->count) {
        Slice first = names_get(&problem->tasks, to_uncover->items[0], &room);
        snprintf(closest, sizeof closest, ", but one leaves out only %" PRIu32 ", first " QUOTED,
                 to_uncover->count, QUOTE(first));
    }
    return job_warn(job, fault,
                    "no plan%s covers every task exactly once%s; set uncovered_cost to let tasks "
                    "stay uncovered at a price",
                    problem->locked.count ? " with the locked columns" : "", closest);
}

bool diagnose(Diagnosis *diagnosis, Job *job, const Formulation *failed, Fault *fault) {
    const Problem *problem = failed->problem;
    Indices uncoverable = {0}, to_uncover = {0};
    bool ok = (formulation_uncoverable(failed, &uncoverable) || fail_no_memory(fault)) &&
              write_tasks(&job->uncoverable, problem, &uncoverable, fault) &&
              (uncoverable.count || (list_to_uncover(diagnosis, job, problem, &to_uncover, fault) &&
                                     write_tasks(&job->to_uncover, problem, &to_uncover, fault))) &&
              advise(job, problem, &to_uncover, fault);
    indices_free(&uncoverable);
    indices_free(&to_uncover);
    return ok;
}

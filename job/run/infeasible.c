#include "job/run/infeasible.h"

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
    isud_error error = formulation_init(&diagnosis->formulation, problem, GOAL_FEASIBILITY);
    if (error) return error;
    isud_solver *solver = isud_solver_new(diagnosis->formulation.model);
    diagnosis->solver = solver;
    if (!solver) return ISUD_NO_MEMORY;
    if (diagnosis->stopped) isud_stop(solver);
    double left = fmax(0, job->options.time_limit - job->spent);
    isud_outcome outcome;
    isud_solution found;
    error = isud_set_time_limit(solver, fmin(left, job->spent + EXTRA_SECONDS));
    if (!error) error = formulation_start(&diagnosis->formulation, NULL, solver);
    if (!error) error = isud_solve(solver, &outcome);
    if (!error && isud_best_solution(solver, &found) &&
        !formulation_interpret(&diagnosis->formulation, solver, &found, closest))
        error = ISUD_NO_MEMORY;
    return error;
}

/* What the closest plan leaves undone. */
typedef struct {
    Solution closest;
    Indices tasks, limits;
} Obstacles;

static bool find_obstacles(Diagnosis *diagnosis, const Job *job, const Problem *problem,
                           Obstacles *obstacles, Fault *fault) {
    const Solution *closest = &obstacles->closest;
    isud_error error = find_closest(diagnosis, job, problem, &obstacles->closest);
    bool ok = true;
    for (uint32_t i = 0; !error && ok && i < closest->uncovered.count; i++) {
        uint32_t task = closest->uncovered.items[i];
        bool repeat = i && task == closest->uncovered.items[i - 1];
        ok = repeat || !isnan(task_rule(problem, task).uncovered_cost) ||
             indices_add(&obstacles->tasks, task);
    }
    for (uint32_t limit = 0; !error && ok && limit < BUFFER_COUNT(&closest->sums, double); limit++)
        ok = !isinf(isud_limit_cost(limit_at(problem, limit), solution_sum(closest, limit))) ||
             indices_add(&obstacles->limits, limit);
    return (!error && ok) || fail_in_solver(error ? error : ISUD_NO_MEMORY, fault);
}

static bool write_list(Buffer *out, const Names *ids, const Indices *list, Fault *fault) {
    names_write(out, ids, list->items, list->count);
    if (!out->failed) return true;
    buffer_free(out);
    return fail_no_memory(fault);
}

static bool advise(Job *job, const Problem *problem, const Obstacles *obstacles, Fault *fault) {
    const char *locks = problem->locked.count ? " with the locked columns" : "";
    char closest[256] = "";
    NumberText room;
    if (obstacles->closest.changes_too_much) {
        if (!job_warn(
                job, fault,
                "no plan%s keeps to the max_changes of %.0f; the closest one found has %" PRIu32
                " new columns; raise max_changes, or set it to null",
                locks, problem->max_changes, obstacles->closest.changes))
            return false;
        if (!obstacles->limits.count && !obstacles->tasks.count) return true;
    }
    if (obstacles->limits.count) {
        uint32_t limit = obstacles->limits.items[0];
        describe_breach(problem, limit, solution_sum(&obstacles->closest, limit), closest,
                        sizeof closest);
        if (!job_warn(
                job, fault,
                "no plan%s meets every rule; in the closest one found, %s; change the limits in "
                "limits_to_relax, or give them prices",
                locks, closest))
            return false;
        if (!obstacles->tasks.count) return true;
    }
    if (obstacles->tasks.count) {
        Slice first = names_get(&problem->tasks, obstacles->tasks.items[0], &room);
        snprintf(closest, sizeof closest, ", but one leaves out only %" PRIu32 ", first " QUOTED,
                 obstacles->tasks.count, QUOTE(first));
    }
    return job_warn(job, fault,
                    "no plan%s covers every task %s%s; set uncovered_cost to let tasks "
                    "stay uncovered at a price",
                    locks, problem_is_partitioning(problem) ? "exactly once" : "as the rules ask",
                    closest);
}

bool diagnose(Diagnosis *diagnosis, Job *job, const Formulation *failed, Fault *fault) {
    const Problem *problem = failed->problem;
    Indices uncoverable = {0};
    Obstacles obstacles = {0};
    bool ok = (formulation_uncoverable(failed, &uncoverable) || fail_no_memory(fault)) &&
              write_list(&job->uncoverable, &problem->tasks, &uncoverable, fault);
    if (ok && !uncoverable.count)
        ok = find_obstacles(diagnosis, job, problem, &obstacles, fault) &&
             write_list(&job->to_uncover, &problem->tasks, &obstacles.tasks, fault) &&
             write_list(&job->to_relax, &problem->limit_ids, &obstacles.limits, fault);
    ok = ok && advise(job, problem, &obstacles, fault);
    indices_free(&uncoverable);
    indices_free(&obstacles.tasks);
    indices_free(&obstacles.limits);
    solution_free(&obstacles.closest);
    return ok;
}

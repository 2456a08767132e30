#include "api/read/submission.h"

#include "api/read/plan.h"

#include <inttypes.h>

const char *const field_names[] = {FIELD_NAMES, NULL};

static bool apply_fields(const Fields *fields, Job *job, Reading *reading, Fault *fault) {
    bool ok = true;
    for (int field = 0; ok && field < FIELD_COUNT; field++) {
        Slice value = fields->values[field];
        if (!value.data) continue;
        if (field == FIELD_NAME)
            ok = job_set_name(job, value, fault);
        else if (field >= FIELD_READING)
            ok = reading_set(reading, (ReadingField)(field - FIELD_READING), value, fault);
        else
            ok = options_set(&job->options, (Option)field, value, fault);
    }
    return ok;
}

bool fields_check(const Fields *fields, Fault *fault) {
    Job job;
    Reading reading = READING_DEFAULT;
    job_init(&job);
    bool ok = apply_fields(fields, &job, &reading, fault);
    job_free(&job);
    return ok;
}

static bool read_plan(Slice bytes, const Limits *limits, Job *job, Problem *problem, Fault *fault) {
    if (!bytes.data) return true;
    if (problem->has_initial &&
        !job_warn(job, fault, "the plan file replaces the initial solution in the JSON"))
        return false;
    problem->initial.count = 0;
    problem->has_initial = true;
    if (plan_read(bytes, limits, problem, &problem->initial, fault)) return true;
    fault->part = PLAN_PART;
    return false;
}

static bool warn_if_partial(Job *job, const Problem *problem, Fault *fault) {
    isud_plan_report report;
    if (!problem->has_initial) return true;
    if (!problem_check_plan(problem, &problem->initial, &report, fault)) return false;
    if (!report.uncovered) return true;
    Spelling room;
    Slice task = names_get(&problem->tasks, report.task, &room);
    return job_warn(job, fault,
                    "the initial solution leaves %" PRIu32 " of %" PRIu64
                    " tasks uncovered, first " QUOTED "; the solver completes it",
                    report.uncovered, job->tasks, QUOTE(task));
}

bool submission_read(const Submission *submission, const Limits *limits, Job *job, Problem *problem,
                     Fault *fault) {
    /* The fields go first to choose the format, and again to win over the body. */
    Reading reading = READING_DEFAULT;
    if (!apply_fields(&submission->fields, job, &reading, fault) ||
        !problem_read(submission->problem, &reading, limits, job, problem, fault) ||
        !apply_fields(&submission->fields, job, &reading, fault) ||
        !read_plan(submission->plan, limits, job, problem, fault))
        return false;
    job->tasks = isud_task_count(problem->model);
    job->columns = isud_column_count(problem->model);
    job->nonzeros = isud_nonzero_count(problem->model);
    job->created_at = timestamp_now();
    return warn_if_partial(job, problem, fault);
}

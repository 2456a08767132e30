#include "formats/submission.h"

#include "formats/plan.h"
#include "job/validate.h"

const char *const field_names[] = {FIELD_NAMES, NULL};

static bool apply_fields(const Fields *fields, Job *job, Problem *problem,
                         ReadOptions *read_options, Fault *fault) {
    bool ok = true;
    for (int field = 0; ok && field < FIELD_COUNT; field++) {
        Slice value = fields->values[field];
        if (!value.data || field == FIELD_LOCKS) continue;
        if (field == FIELD_NAME)
            ok = job_set_name(job, value, fault);
        else if (field == FIELD_PRIORITY)
            ok = job_set_priority(job, value, fault);
        else if (field == FIELD_UNCOVERED_COST)
            ok = read_price(field_names[field], value, true, &problem->uncovered_cost, fault);
        else if (field == FIELD_OVERCOVER_COST)
            ok = read_price(field_names[field], value, false, &problem->overcover_cost, fault);
        else if (field == FIELD_CHANGE_PENALTY)
            ok = read_price(field_names[field], value, false, &problem->change_penalty, fault);
        else if (field >= FIELD_READ_OPTIONS)
            ok = read_options_set(read_options, (ReadOption)(field - FIELD_READ_OPTIONS), value,
                                  fault);
        else
            ok = options_set(&job->options, (Option)field, value, fault);
    }
    return ok;
}

bool fields_check(const Fields *fields, Fault *fault) {
    Job job;
    ReadOptions read_options = READ_OPTIONS_DEFAULT;
    job_init(&job);
    bool ok = apply_fields(fields, &job, &(Problem){0}, &read_options, fault);
    job_free(&job);
    return ok;
}

static bool read_plan(Slice bytes, Encoding encoding, const Caps *caps, Job *job, Problem *problem,
                      Fault *fault) {
    if (!bytes.data) return true;
    if (problem->has_initial &&
        !job_warn(job, fault, "the plan file replaces the initial solution in the JSON"))
        return false;
    problem->initial.count = 0;
    problem->has_initial = true;
    if (plan_read(bytes, encoding, caps, problem, &problem->initial, fault)) return true;
    fault->part = PLAN_PART;
    return false;
}

static bool read_locks(Slice bytes, Encoding encoding, const Caps *caps, Job *job, Problem *problem,
                       Fault *fault) {
    if (!bytes.data) return true;
    if (problem->locked.count &&
        !job_warn(job, fault, "the locked columns given beside the JSON replace those in it"))
        return false;
    problem->locked.count = 0;
    if (plan_read(bytes, encoding, caps, problem, &problem->locked, fault)) return true;
    fault->part = LOCKS_PART;
    return fail_in_locks(fault);
}

bool submission_read(const Submission *submission, const Caps *caps, Job *job, Problem *problem,
                     Fault *fault) {
    /* The fields go first to choose the format, and again to win over the body. */
    ReadOptions read_options = READ_OPTIONS_DEFAULT;
    const Fields *fields = &submission->fields;
    return apply_fields(fields, job, problem, &read_options, fault) &&
           problem_read(submission->problem, &read_options, caps, job, problem, fault) &&
           apply_fields(fields, job, problem, &read_options, fault) &&
           read_plan(submission->plan, read_options.encoding, caps, job, problem, fault) &&
           read_locks(fields->values[FIELD_LOCKS], read_options.encoding, caps, job, problem,
                      fault) &&
           validate_job(job, problem, caps, fault);
}

#include "formats/submission.h"

#include "formats/csv/limits_file.h"
#include "formats/kind.h"
#include "formats/plan/plan.h"
#include "job/kind.h"
#include "job/validate.h"

static bool read_truth(const char *name, Slice value, bool *truth, Fault *fault) {
    *truth = slice_is(value, "true");
    return *truth || slice_is(value, "false") ||
           fail(fault, FAULT_INVALID_VALUE, "%s must be true or false, not " QUOTED, name,
                QUOTE(value));
}

static bool apply_fields(const Fields *fields, Job *job, Problem *problem,
                         ReadOptions *read_options, Fault *fault) {
    bool ok = true;
    for (int field = 0; ok && field < FIELD_COUNT; field++) {
        Slice value = fields->values[field];
        if (!value.data || field_is_file(field) || field_is_for_schedule(field)) continue;
        if (field == FIELD_NAME)
            ok = job_set_name(job, value, fault);
        else if (field == FIELD_PRIORITY)
            ok = job_set_priority(job, value, fault);
        else if (field == FIELD_OPEN)
            ok = read_truth(field_names[field], value, &job->open, fault);
        else if (field == FIELD_UNCOVERED_COST)
            ok = read_price(field_names[field], value, true, &problem->uncovered_cost, fault);
        else if (field == FIELD_OVERCOVER_COST)
            ok = read_price(field_names[field], value, false, &problem->overcover_cost, fault);
        else if (field == FIELD_CHANGE_PENALTY)
            ok = problem->has_penalty =
                read_price(field_names[field], value, false, &problem->change_penalty, fault);
        else if (field == FIELD_MAX_CHANGES)
            ok = read_max_changes(value, &problem->max_changes, fault);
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
    ReadOptions read_options = {0};
    job_init(&job);
    bool ok = apply_fields(fields, &job, &(Problem){0}, &read_options, fault);
    job_free(&job);
    return ok;
}

static bool read_limits(Slice bytes, Reading *reading) {
    reading->has_limits_file = bytes.data;
    if (!bytes.data || limits_file_read(bytes, reading)) return true;
    reading->fault->part = LIMITS_PART;
    return false;
}

static bool read_plan(Slice bytes, const Reading *reading) {
    Problem *problem = reading->problem;
    if (!bytes.data) return true;
    if (problem->has_initial &&
        !job_warn(reading->job, reading->fault,
                  "the plan file replaces the initial solution in the JSON"))
        return false;
    problem->initial.count = 0;
    problem->has_initial = true;
    if (format_ops(problem)->read_initial_file(bytes, reading)) return true;
    reading->fault->part = PLAN_PART;
    return false;
}

/* The columns that a model fixes at 1 are part of the problem, so they stay locked. */
static bool keep_fixed(const Indices *fixed, Indices *locked) {
    Indices given = *locked;
    for (uint32_t i = 0; i < fixed->count; i++) {
        given.items = locked->items;
        if (!indices_hold(&given, fixed->items[i]) && !indices_add(locked, fixed->items[i]))
            return false;
    }
    indices_sort(locked);
    return true;
}

static bool read_locks(Slice bytes, const Reading *reading) {
    Problem *problem = reading->problem;
    Fault *fault = reading->fault;
    if (!bytes.data) return true;
    if (reading->format == FORMAT_JSON && problem->locked.count) {
        problem->locked.count = 0;
        if (!job_warn(reading->job, fault,
                      "the locked columns given beside the JSON replace those in it"))
            return false;
    }
    Indices fixed = problem->locked;
    problem->locked = (Indices){0};
    bool ok = plan_read(bytes, reading, &problem->locked) &&
              (keep_fixed(&fixed, &problem->locked) || fail_no_memory(fault));
    indices_free(&fixed);
    if (!ok) fault->part = LOCKS_PART;
    return ok || fail_in_locks(fault);
}

static bool read_plans(const Submission *submission, const Reading *reading) {
    Problem *problem = reading->problem;
    const ProblemOps *ops = problem_ops(problem);
    return read_plan(submission->plan, reading) &&
           (!ops->make_start ||
            ops->make_start(reading->job, problem, reading->caps, reading->fault)) &&
           read_locks(submission->fields.values[FIELD_LOCKS], reading) &&
           (!ops->fit_start || ops->fit_start(reading->job, problem, reading->fault));
}

bool submission_examine(const Submission *submission, Reading *reading) {
    /* The fields go first to choose the format, and again to win over the body. */
    const Fields *fields = &submission->fields;
    Job *job = reading->job;
    Problem *problem = reading->problem;
    reading->fields = fields;
    reading->has_bases = fields->values[FIELD_BASES].data;
    return apply_fields(fields, job, problem, &reading->options, reading->fault) &&
           read_limits(fields->values[FIELD_LIMITS], reading) &&
           problem_read(submission->problem, reading) &&
           apply_fields(fields, job, problem, &reading->options, reading->fault) &&
           format_ops(problem)->read_fields(fields, reading) && read_plans(submission, reading) &&
           validate_job(job, problem, reading->caps, reading->fault);
}

bool submission_read(const Submission *submission, const Caps *caps, Job *job, Problem *problem,
                     Fault *fault) {
    Reading reading = {.caps = caps, .job = job, .problem = problem, .fault = fault};
    bool ok = submission_examine(submission, &reading);
    reading_free(&reading);
    return ok;
}

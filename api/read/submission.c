#include "api/read/submission.h"

#include "api/read/json.h"
#include "api/read/orlib.h"
#include "api/read/plan.h"
#include "api/read/text.h"

#include <inttypes.h>

const char *const field_names[] = {FIELD_NAMES, NULL};

typedef enum { FORMAT_JSON, FORMAT_ORLIB, FORMAT_MPS, FORMAT_CSV, FORMAT_UNKNOWN } Format;

static const char *const format_names[] = {"json", "orlib", "mps", "csv", NULL};

static bool check_format(Format format, Fault *fault) {
    return format == FORMAT_JSON || format == FORMAT_ORLIB ||
           fail(fault, FAULT_UNSUPPORTED,
                "this version does not read the %s format; use json or orlib",
                format_names[format]);
}

static bool name_format(Slice name, Format *format, Fault *fault) {
    int index = slice_index(name, format_names);
    if (index < 0)
        return fail(fault, FAULT_INVALID_VALUE, "format must be json or orlib, not " QUOTED,
                    QUOTE(name));
    *format = (Format)index;
    return check_format(*format, fault);
}

static bool recognise(Slice text, Format *format, Fault *fault) {
    const char *end = text.data + text.size;
    Slice line = {skip_blanks(text.data, end), 0};
    while (line.size < 256 && line.data + line.size < end && line.data[line.size] != '\n' &&
           line.data[line.size] != '\r')
        line.size++;
    if (slice_starts(line, "{") || slice_starts(line, "["))
        *format = FORMAT_JSON;
    else if (is_digit(line.data[0]))
        *format = FORMAT_ORLIB;
    else if (slice_starts(line, "NAME") || slice_starts(line, "ROWS") || slice_starts(line, "*"))
        *format = FORMAT_MPS;
    else if (memchr(line.data, ',', line.size) && memmem(line.data, line.size, "cost", 4))
        *format = FORMAT_CSV;
    if (*format == FORMAT_UNKNOWN)
        fault_set(fault, FAULT_UNKNOWN_FORMAT,
                  "the problem is neither JSON nor an OR-Library file: it starts with " QUOTED,
                  QUOTE(line));
    else if (check_format(*format, fault))
        return true;
    fault->line = text_line(text, line.data);
    return false;
}

static bool apply_fields(const Fields *fields, Job *job, Format *format, Fault *fault) {
    bool ok = true;
    for (int field = 0; ok && field < FIELD_COUNT; field++) {
        Slice value = fields->values[field];
        if (!value.data) continue;
        if (field == FIELD_NAME)
            ok = job_set_name(job, value, fault);
        else if (field == FIELD_FORMAT)
            ok = name_format(value, format, fault);
        else
            ok = options_set(&job->options, (Option)field, value, fault);
    }
    return ok;
}

bool fields_check(const Fields *fields, Fault *fault) {
    Job job;
    Format format;
    job_init(&job);
    bool ok = apply_fields(fields, &job, &format, fault);
    job_free(&job);
    return ok;
}

static bool read_text(Slice text, Format format, const Limits *limits, Job *job, Problem *problem,
                      Fault *fault) {
    if (!text.size) return fail(fault, FAULT_EMPTY_INPUT, "the problem is empty");
    if (format == FORMAT_UNKNOWN && !recognise(text, &format, fault)) return false;
    return format == FORMAT_JSON ? json_read(text, limits, problem, job, fault)
                                 : orlib_read(text, limits, problem, fault);
}

static bool read_problem(Slice bytes, Format format, const Limits *limits, Job *job,
                         Problem *problem, Fault *fault) {
    Buffer storage = {0};
    Slice text;
    bool ok = text_decode(bytes, limits->bytes, &storage, &text, fault) &&
              read_text(text, format, limits, job, problem, fault);
    buffer_free(&storage);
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
    Format format = FORMAT_UNKNOWN;
    if (!apply_fields(&submission->fields, job, &format, fault) ||
        !read_problem(submission->problem, format, limits, job, problem, fault) ||
        !apply_fields(&submission->fields, job, &format, fault) ||
        !read_plan(submission->plan, limits, job, problem, fault))
        return false;
    job->tasks = isud_task_count(problem->model);
    job->columns = isud_column_count(problem->model);
    job->nonzeros = isud_nonzero_count(problem->model);
    job->created_at = timestamp_now();
    return warn_if_partial(job, problem, fault);
}

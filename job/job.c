#include "job/job.h"

#include "util/json_writer.h"
#include "util/number.h"

#include <inttypes.h>
#include <jansson.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/random.h>
#include <time.h>

const char *const status_names[] = {"queued", "running", "finished", "cancelled", "failed", NULL};
const char *const event_names[] = {"status", "solution", "bound", "end", NULL};

bool job_id_new(JobId *id, Fault *fault) {
    uint64_t bits;
    if (getrandom(&bits, sizeof bits, 0) != sizeof bits)
        return fail(fault, FAULT_INTERNAL, "the system gave no random bytes for a job id");
    snprintf(id->text, sizeof id->text, "%016" PRIx64, bits);
    return true;
}

bool job_id_parse(JobId *id, Slice text) {
    if (text.size != sizeof id->text - 1) return false;
    memcpy(id->text, text.data, text.size);
    id->text[text.size] = '\0';
    return strspn(id->text, "0123456789abcdef") == text.size;
}

bool fail_no_job(Fault *fault, Slice id) {
    return fail(fault, FAULT_NOT_FOUND, "there is no job " QUOTED, QUOTE(id));
}

Timestamp timestamp_now(void) {
    struct timespec now;
    struct tm utc;
    Timestamp stamp;
    clock_gettime(CLOCK_REALTIME, &now);
    gmtime_r(&now.tv_sec, &utc);
    size_t size = strftime(stamp.text, sizeof stamp.text, "%Y-%m-%dT%H:%M:%S", &utc);
    snprintf(stamp.text + size, sizeof stamp.text - size, ".%03dZ", (int)(now.tv_nsec / 1000000));
    return stamp;
}

void job_init(Job *job) {
    *job = (Job){.objective = INFINITY, .bound = -INFINITY, .options = options_default()};
}

void job_free(Job *job) {
    free(job->name);
    buffer_free(&job->statistics);
    buffer_free(&job->uncoverable);
    buffer_free(&job->to_uncover);
    buffer_free(&job->to_relax);
    buffer_free(&job->edits);
    for (size_t i = 0; i < job->warning_count; i++) free(job->warnings[i]);
    job_init(job);
}

bool job_set_name(Job *job, Slice name, Fault *fault) {
    if (name.size > LONGEST_NAME || !is_text(name))
        return fail(fault, FAULT_INVALID_VALUE, "name must be UTF-8 text of at most %d bytes",
                    LONGEST_NAME);
    free(job->name);
    job->name = strndup(name.data, name.size);
    return job->name || fail_no_memory(fault);
}

bool job_set_priority(Job *job, Slice value, Fault *fault) {
    double number;
    if (!parse_decimal(value, &number) || fabs(number) > HIGHEST_PRIORITY ||
        number != floor(number))
        return fail(fault, FAULT_INVALID_VALUE,
                    "priority must be a whole number from -%d to %d, not " QUOTED, HIGHEST_PRIORITY,
                    HIGHEST_PRIORITY, QUOTE(value));
    job->priority = (int)number;
    return true;
}

void job_set_size(Job *job, const Problem *problem) {
    job->tasks = isud_task_count(problem->model);
    job->columns = isud_column_count(problem->model);
    job->nonzeros = isud_nonzero_count(problem->model);
}

bool job_warn(Job *job, Fault *fault, const char *format, ...) {
    if (job->warning_count == MOST_WARNINGS) return true;
    va_list arguments;
    va_start(arguments, format);
    int size = vasprintf(&job->warnings[job->warning_count], format, arguments);
    va_end(arguments);
    if (size < 0) return fail_no_memory(fault);
    job->warning_count++;
    return true;
}

void job_end(Job *job, JobStatus status, const Fault *fault) {
    job->error = *fault;
    job->status = fault->code ? JOB_FAILED : status;
    if (job->status != JOB_FINISHED) job->outcome = NULL;
    job->ended_at = timestamp_now();
}

double job_gap(const Job *job) {
    if (!isfinite(job->objective) || !isfinite(job->bound)) return NAN;
    return fmax(0, job->objective - job->bound) / fmax(fabs(job->objective), 1e-9);
}

static void write_time(Buffer *out, const char *key, const Timestamp *stamp) {
    write_text_member(out, key, stamp->text[0] ? stamp->text : NULL);
}

static void write_error(Buffer *out, const Fault *error) {
    write_key(out, "error");
    if (!error->code) {
        buffer_add_text(out, "null");
        return;
    }
    buffer_add_char(out, '{');
    write_text_member(out, "code", fault_name(error->code));
    write_text_member(out, "detail", error->detail);
    buffer_add_char(out, '}');
}

void job_write_warnings(Buffer *out, const Job *job) {
    write_json_member(out, "warnings", slice_of("["));
    for (size_t i = 0; i < job->warning_count; i++) {
        write_separator(out);
        write_string(out, slice_of(job->warnings[i]));
    }
    buffer_add_char(out, ']');
}

void job_write(Buffer *out, const Job *job) {
    buffer_add_char(out, '{');
    write_text_member(out, "id", job->id.text);
    write_text_member(out, "name", job->name);
    write_text_member(out, "parent", job->parent.text[0] ? job->parent.text : NULL);
    write_number_member(out, "priority", job->priority);
    write_truth_member(out, "open", job->open);
    write_text_member(out, "status", status_names[job->status]);
    write_text_member(out, "outcome", job->outcome);
    write_number_member(out, "objective", job->objective);
    write_number_member(out, "bound", job->bound);
    write_number_member(out, "gap", job_gap(job));
    write_number_member(out, "solution_count", (double)job->solution_count);
    write_json_member(out, "uncoverable_tasks", buffer_slice(&job->uncoverable));
    write_json_member(out, "tasks_to_uncover", buffer_slice(&job->to_uncover));
    write_json_member(out, "limits_to_relax", buffer_slice(&job->to_relax));
    write_json_member(out, "size", slice_of("{"));
    write_number_member(out, "tasks", (double)job->tasks);
    write_number_member(out, "columns", (double)job->columns);
    write_number_member(out, "nonzeros", (double)job->nonzeros);
    buffer_add_char(out, '}');
    write_key(out, "options");
    options_write(out, &job->options);
    write_json_member(out, "statistics", buffer_slice(&job->statistics));
    job_write_warnings(out, job);
    write_error(out, &job->error);
    write_time(out, "created_at", &job->created_at);
    write_time(out, "started_at", &job->started_at);
    write_time(out, "ended_at", &job->ended_at);
    write_json_member(out, "edits", buffer_slice(&job->edits));
    buffer_add_char(out, '}');
}

static Slice text_member(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return slice_of(text ? text : "");
}

static double number_member(const json_t *object, const char *key, double otherwise) {
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) ? json_number_value(value) : otherwise;
}

static void read_time(Timestamp *stamp, const json_t *view, const char *key) {
    snprintf(stamp->text, sizeof stamp->text, "%s", text_member(view, key).data);
}

static bool read_view(Job *job, const json_t *view, Fault *fault) {
    int status = slice_index(text_member(view, "status"), status_names);
    if (status < 0 || !job_id_parse(&job->id, text_member(view, "id")))
        return fail(fault, FAULT_INTERNAL, "a stored job cannot be read");
    job_id_parse(&job->parent, text_member(view, "parent"));
    job->priority = (int)number_member(view, "priority", 0);
    job->open = json_is_true(json_object_get(view, "open"));
    job->status = (JobStatus)status;
    job->objective = number_member(view, "objective", INFINITY);
    job->bound = number_member(view, "bound", -INFINITY);
    job->solution_count = (int64_t)number_member(view, "solution_count", 0);
    const json_t *size = json_object_get(view, "size");
    job->tasks = (uint64_t)number_member(size, "tasks", 0);
    job->columns = (uint64_t)number_member(size, "columns", 0);
    job->nonzeros = (uint64_t)number_member(size, "nonzeros", 0);
    const json_t *options = json_object_get(view, "options");
    job->options.time_limit = number_member(options, "time_limit", 0);
    job->options.gap = number_member(options, "gap", 0);
    job->options.threads = (unsigned)number_member(options, "threads", 1);
    job->options.seed = (uint64_t)number_member(options, "seed", 0);
    read_time(&job->created_at, view, "created_at");
    read_time(&job->started_at, view, "started_at");
    const json_t *warnings = json_object_get(view, "warnings");
    for (size_t i = 0; i < json_array_size(warnings); i++) {
        const char *warning = json_string_value(json_array_get(warnings, i));
        if (warning && !job_warn(job, fault, "%s", warning)) return false;
    }
    if (json_is_string(json_object_get(view, "name")) &&
        !job_set_name(job, text_member(view, "name"), fault))
        return false;
    return options_set(&job->options, OPTION_METHOD, text_member(options, "method"), fault);
}

/* They are the view's last member, and are taken as they are spelt. No string can hold this key,
 * since its quotes would be escaped. */
static bool read_edits(Job *job, Slice view, Fault *fault) {
    static const char key[] = ",\"edits\":{";
    const char *found = memmem(view.data, view.size, key, strlen(key));
    if (!found) return true;
    const char *start = found + strlen(key) - 1, *end = memrchr(view.data, '}', view.size);
    if (end > start) buffer_add(&job->edits, start, (size_t)(end - start));
    return !job->edits.failed || fail_no_memory(fault);
}

bool job_read(Job *job, Slice view, Fault *fault) {
    json_t *tree = json_loadb(view.data, view.size, JSON_DECODE_INT_AS_REAL, NULL);
    bool ok = read_view(job, tree, fault) && read_edits(job, view, fault);
    json_decref(tree);
    return ok;
}

void event_write(Buffer *out, EventKind kind, Slice body) {
    buffer_add_char(out, '{');
    write_text_member(out, "event", event_names[kind]);
    buffer_add_char(out, ',');
    buffer_add(out, body.data + 1, body.size - 1);
}

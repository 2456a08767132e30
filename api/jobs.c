/* The routes that answer with JSON. Each reads its parameters in the order of routes.c. */
#include "api/routes.h"

#include "util/json_writer.h"

#include <math.h>
#include <stdio.h>

enum {
    LONGEST_WAIT = 3600, /* seconds; a suspended connection does not notice a lost client */
    CANCEL_WAIT = 10,
    LONGEST_KEY = 255,
    DEFAULT_JOBS = 100,
    MOST_JOBS = 1000,
    DEFAULT_SOLUTIONS = 1000,
    MOST_SOLUTIONS = 10000
};

static bool add_row(void *context, const Row *row) {
    Request *request = context;
    write_separator(&request->answer);
    buffer_add_slice(&request->answer, row->body);
    request->rows++;
    request->last_key = row->key;
    return true;
}

static enum MHD_Result send_answer(Request *request) {
    return reply_json(request, MHD_HTTP_OK, (HttpHeader){0});
}

static enum MHD_Result send_accepted(Request *request) {
    char location[64];
    snprintf(location, sizeof location, "/v1/jobs/%s", request->call.query.job.text);
    return reply_json(request, MHD_HTTP_ACCEPTED, (HttpHeader){MHD_HTTP_HEADER_LOCATION, location});
}

static bool read_idempotency_key(Request *request) {
    const char *key = request_header(request, "Idempotency-Key");
    request->call.idempotency_key = key;
    return !key || (*key && strlen(key) <= LONGEST_KEY && is_text(slice_of(key))) ||
           fail(&request->fault, FAULT_INVALID_VALUE,
                "Idempotency-Key must be 1 to %d bytes of UTF-8 text", LONGEST_KEY);
}

enum MHD_Result submit_job(Request *request) {
    ServiceCall *call = &request->call;
    call->kind = CALL_SUBMIT;
    call->query.kind = QUERY_JOB;
    call->submission.fields = request->parameters;
    if (!upload_finish(&request->upload, &call->submission) || !read_idempotency_key(request))
        return reply_fault(request);
    return request_call_then(request, add_row, send_accepted);
}

enum MHD_Result reoptimize_job(Request *request) {
    request->call.parent = request->call.query.job;
    return submit_job(request);
}

/* The query asks for one row more than the page holds, to learn whether there is a next page. */
static bool add_listed_job(void *context, const Row *row) {
    Request *request = context;
    if (request->rows + 1 < request->call.query.limit) return add_row(context, row);
    request->rows++;
    return false;
}

static enum MHD_Result send_jobs(Request *request) {
    NumberText room;
    bool more = request->rows == request->call.query.limit;
    buffer_add_char(&request->answer, ']');
    write_text_member(&request->answer, "next",
                      more ? format_whole((uint64_t)request->last_key, &room).data : NULL);
    buffer_add_char(&request->answer, '}');
    return send_answer(request);
}

static bool read_status(Request *request, Slice value) {
    if (!value.data) return true;
    int status = slice_index(value, status_names);
    if (status < 0)
        return fail(&request->fault, FAULT_INVALID_VALUE,
                    "status must be queued, running, finished, cancelled or failed, not " QUOTED,
                    QUOTE(value));
    request->call.query.status = status_names[status];
    return true;
}

static bool read_parent(Request *request, Slice value) {
    return !value.data || job_id_parse(&request->call.query.job, value) ||
           fail(&request->fault, FAULT_INVALID_VALUE, "parent must be a job's id, not " QUOTED,
                QUOTE(value));
}

enum MHD_Result list_jobs(Request *request) {
    const Slice *parameters = request->parameters.values;
    Query *query = &request->call.query;
    *query = (Query){.kind = QUERY_JOBS, .limit = DEFAULT_JOBS};
    if (!read_status(request, parameters[0]) || !read_parent(request, parameters[3]) ||
        !request_whole(request, "limit", parameters[1], 1, MOST_JOBS, &query->limit) ||
        !request_whole(request, "after", parameters[2], 1, INT64_MAX, &query->after))
        return reply_fault(request);
    query->limit++;
    buffer_add_text(&request->answer, "{\"jobs\":[");
    return request_call_then(request, add_listed_job, send_jobs);
}

enum MHD_Result get_job(Request *request) {
    Slice wait = request->parameters.values[0];
    double seconds = 0;
    if (wait.data && !(parse_decimal(wait, &seconds) && seconds >= 0)) {
        fault_set(&request->fault, FAULT_INVALID_VALUE,
                  "wait must be a number of seconds, not " QUOTED, QUOTE(wait));
        return reply_fault(request);
    }
    request->call.query.kind = QUERY_JOB;
    request->call.wait = fmin(seconds, LONGEST_WAIT);
    return request_call_then(request, add_row, send_answer);
}

enum MHD_Result cancel_job(Request *request) {
    request->call.kind = CALL_CANCEL;
    request->call.query.kind = QUERY_JOB;
    request->call.wait = CANCEL_WAIT;
    return request_call_then(request, add_row, send_answer);
}

enum MHD_Result delete_job(Request *request) {
    request->call.kind = CALL_ERASE;
    request->call.wait = CANCEL_WAIT;
    return request_call_then(request, NULL, reply_empty);
}

static enum MHD_Result send_plan_csv(Request *request) {
    /* The job's name is the user's text, so the file is named by the id. */
    char disposition[64];
    snprintf(disposition, sizeof disposition, "attachment; filename=\"plan-%s.csv\"",
             request->call.query.job.text);
    return reply_as_is(request, "text/csv; charset=utf-8",
                       (HttpHeader){MHD_HTTP_HEADER_CONTENT_DISPOSITION, disposition});
}

static enum MHD_Result send_solution(Request *request) {
    if (request->rows)
        return request->call.kind == CALL_PLAN_CSV ? send_plan_csv(request) : send_answer(request);
    fault_set(&request->fault, FAULT_NO_SOLUTION, "the job %s",
              request->call.job_ended ? "ended without a solution" : "has no solution yet");
    return reply_fault(request);
}

enum MHD_Result get_solution(Request *request) {
    Slice format = request->parameters.values[0];
    if (slice_is(format, "csv")) {
        request->call.kind = CALL_PLAN_CSV;
    } else if (format.data && !slice_is(format, "json")) {
        fault_set(&request->fault, FAULT_INVALID_VALUE, "format must be json or csv, not " QUOTED,
                  QUOTE(format));
        return reply_fault(request);
    }
    request->call.query.kind = QUERY_BEST;
    return request_call_then(request, add_row, send_solution);
}

enum MHD_Result get_plan(Request *request) {
    request->call.kind = CALL_PLAN_JSON;
    return request_call_then(request, add_row, send_solution);
}

static enum MHD_Result send_solutions(Request *request) {
    buffer_add_text(&request->answer, "]}");
    return send_answer(request);
}

enum MHD_Result list_solutions(Request *request) {
    const Slice *parameters = request->parameters.values;
    Query *query = &request->call.query;
    query->kind = QUERY_SOLUTIONS;
    query->limit = DEFAULT_SOLUTIONS;
    if (!request_whole(request, "after", parameters[0], 0, INT64_MAX, &query->after) ||
        !request_whole(request, "limit", parameters[1], 1, MOST_SOLUTIONS, &query->limit))
        return reply_fault(request);
    buffer_add_text(&request->answer, "{\"solutions\":[");
    return request_call_then(request, add_row, send_solutions);
}

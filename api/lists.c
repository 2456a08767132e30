/* The lists of jobs and of solutions. Each reads its parameters in the order of routes.c. */
#include "api/routes.h"
#include "api/stream.h"

#include "util/json_writer.h"

enum { DEFAULT_JOBS = 100, MOST_JOBS = 1000, DEFAULT_SOLUTIONS = 1000, MOST_SOLUTIONS = 10000 };

static void close_list(Request *request, bool more) {
    Buffer *page = &request->answer;
    NumberText room;
    buffer_add_char(page, ']');
    if (request->call.query.kind == QUERY_JOBS)
        write_text_member(page, "next",
                          more ? format_whole((uint64_t)request->stream.last_key, &room).data
                               : NULL);
    buffer_add_text(page, "}\n");
    request->stream.over = true;
}

/* One row more than the list may hold is asked for, to learn whether there is a `next`. */
static void add_item(Request *request, const Row *row) {
    if (request->stream.rows == request->list_limit) {
        close_list(request, true);
        return;
    }
    if (request->stream.rows) buffer_add_char(&request->answer, ',');
    buffer_add_slice(&request->answer, row->body);
}

static void end_page(Request *request) {
    Query *query = &request->call.query;
    if (!request->stream.full && request->rows < query->limit) close_list(request, false);
    /* The store may fetch all that is asked for, so ask for little more than a page has taken. */
    int64_t left = request->list_limit + 1 - request->stream.rows;
    query->limit = left < 2 * request->rows ? left : 2 * request->rows;
}

static enum MHD_Result send_list(Request *request, const char *opening) {
    static const StreamKind list = {"application/json", add_item, end_page, .is_events = false};
    request->list_limit = request->call.query.limit++;
    buffer_add_text(&request->answer, opening);
    return stream_answer(request, &list);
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
    return send_list(request, "{\"jobs\":[");
}

enum MHD_Result list_solutions(Request *request) {
    const Slice *parameters = request->parameters.values;
    Query *query = &request->call.query;
    query->kind = QUERY_SOLUTIONS;
    query->limit = DEFAULT_SOLUTIONS;
    if (!request_whole(request, "after", parameters[0], 0, INT64_MAX, &query->after) ||
        !request_whole(request, "limit", parameters[1], 1, MOST_SOLUTIONS, &query->limit))
        return reply_fault(request);
    return send_list(request, "{\"solutions\":[");
}

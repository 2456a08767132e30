/* A job's Server-Sent Events. */
#include "api/routes.h"
#include "api/stream.h"

enum { HEARTBEAT_SECONDS = 15, PAGE_ROWS = 1000 };

static void add_event(Request *request, const Row *row) {
    Buffer *page = &request->answer;
    NumberText room;
    buffer_add_text(page, "id: ");
    buffer_add_slice(page, format_whole((uint64_t)row->key, &room));
    buffer_add_text(page, "\nevent: ");
    buffer_add_text(page, event_names[row->event]);
    buffer_add_text(page, "\ndata: ");
    event_write(page, row->event, row->body);
    buffer_add_text(page, "\n\n");
    request->stream.over = row->event == EVENT_END;
}

static void end_page(Request *request) {
    request->call.wait = HEARTBEAT_SECONDS;
    if (request->rows) return;
    request->stream.over = request->call.job_ended || request->client->hung_up;
    /* The comment keeps proxies from timing out, and finds clients that went without a word. */
    if (!request->call.job_ended) buffer_add_text(&request->answer, ": waiting\n\n");
}

enum MHD_Result stream_events(Request *request) {
    static const StreamKind events = {"text/event-stream", add_event, end_page, .is_events = true};
    Query *query = &request->call.query;
    const char *last = request_header(request, "Last-Event-ID");
    if (last && *last &&
        !request_whole(request, "Last-Event-ID", slice_of(last), 0, INT64_MAX, &query->after))
        return reply_fault(request);
    query->kind = QUERY_EVENTS;
    query->limit = PAGE_ROWS;
    return stream_answer(request, &events);
}

/* Server-Sent Events, read from the stored log a page at a time: a slow client holds one page. */
#include "api/routes.h"

enum { HEARTBEAT_SECONDS = 15, PAGE_ROWS = 1000, PAGE_BYTES = 1 << 16 };

static bool add_event(void *context, const Row *row) {
    Request *request = context;
    Buffer *page = &request->answer;
    NumberText room;
    buffer_add_text(page, "id: ");
    buffer_add_slice(page, format_whole((uint64_t)row->key, &room));
    buffer_add_text(page, "\nevent: ");
    buffer_add_text(page, event_names[row->event]);
    buffer_add_text(page, "\ndata: ");
    event_write(page, row->event, row->body);
    buffer_add_text(page, "\n\n");
    request->rows++;
    request->last_key = row->key;
    request->stream_over = row->event == EVENT_END;
    return page->size < PAGE_BYTES;
}

static bool nothing_will_come(const Request *request) {
    return !request->rows && request->call.job_ended;
}

/* False while the page is on its way. */
static bool fetch_page(Request *request) {
    if (request->answer.capacity > 4 * PAGE_BYTES) buffer_free(&request->answer);
    buffer_clear(&request->answer);
    reservation_release(&request->answer_reservation);
    request->sent = 0;
    request->call.query.after = request->last_key;
    request->call.wait = HEARTBEAT_SECONDS;
    return request_call(request, add_event);
}

static ssize_t read_stream(void *context, uint64_t position, char *out, size_t room) {
    (void)position;
    Request *request = context;
    Buffer *page = &request->answer;
    if (page->size && request->sent == page->size) {
        if (request->stream_over) return MHD_CONTENT_READER_END_OF_STREAM;
        if (!fetch_page(request)) return 0;
    }
    /* The comment keeps proxies from timing out, and finds clients that have gone. */
    if (!page->size) buffer_add_text(page, ": waiting\n\n");
    /* The token may have been revoked since the stream began. */
    if (request->fault.code || page->failed || nothing_will_come(request) ||
        !request_is_admitted(request))
        return MHD_CONTENT_READER_END_OF_STREAM;
    size_t size = page->size - request->sent < room ? page->size - request->sent : room;
    memcpy(out, page->data + request->sent, size);
    request->sent += size;
    return (ssize_t)size;
}

static enum MHD_Result open_stream(Request *request) {
    /* 204 is what stops a browser's EventSource from reconnecting for ever. */
    if (nothing_will_come(request)) return reply_empty(request);
    request->streaming = true;
    request->shared->streams++;
    struct MHD_Response *response =
        MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, 4096, read_stream, request, NULL);
    /* Without it nginx holds events back. The stream is whole even if it cannot be added. */
    if (response) MHD_add_response_header(response, "X-Accel-Buffering", "no");
    /* libmicrohttpd ends a chunked body even for HEAD, which would garble the next answer. */
    return reply(request, MHD_HTTP_OK, response, "text/event-stream",
                 (HttpHeader){MHD_HTTP_HEADER_CONNECTION, "close"});
}

enum MHD_Result stream_events(Request *request) {
    const char *last = request_header(request, "Last-Event-ID");
    if (last && *last &&
        !request_whole(request, "Last-Event-ID", slice_of(last), 0, INT64_MAX, &request->last_key))
        return reply_fault(request);
    Query *query = &request->call.query;
    query->kind = QUERY_EVENTS;
    query->after = request->last_key;
    query->limit = PAGE_ROWS;
    return request_call_then(request, add_event, open_stream);
}

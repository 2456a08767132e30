#include "api/stream.h"

/* A page ends with the row that takes it to this size. With rows of a usual size it then stays
 * within what the memory budget gives free, and is never refused. */
enum { PAGE_BYTES = 48 << 10 };

static bool add_to_page(void *context, const Row *row) {
    Request *request = context;
    Stream *stream = &request->stream;
    stream->kind->add_row(request, row);
    request->rows++;
    stream->rows++;
    stream->last_key = row->key;
    stream->full = request->answer.size >= PAGE_BYTES;
    return !stream->over && !stream->full;
}

/* False while the page is on its way. */
static bool fetch_page(Request *request) {
    if (request->answer.capacity > 4 * PAGE_BYTES) buffer_free(&request->answer);
    buffer_clear(&request->answer);
    reservation_release(&request->answer_reservation);
    request->stream.sent = 0;
    request->stream.full = request->stream.ready = false;
    request->call.query.after = request->stream.last_key;
    return request_call(request, add_to_page);
}

/* False, with request->fault set, if the page cannot be sent. */
static bool prepare_page(Request *request) {
    Stream *stream = &request->stream;
    /* The token may have been revoked since the answer began. */
    if (request->fault.code || !request_is_admitted(request)) return false;
    if (!stream->ready && !stream->over) stream->kind->end_page(request);
    stream->ready = true;
    return !request->answer.failed || fail_no_memory(&request->fault);
}

static ssize_t read_stream(void *context, uint64_t position, char *out, size_t room) {
    (void)position;
    Request *request = context;
    Stream *stream = &request->stream;
    const Buffer *page = &request->answer;
    if (stream->ready && stream->sent == page->size && !stream->over && !fetch_page(request))
        return 0;
    if (!prepare_page(request)) {
        if (stream->kind->is_events) return MHD_CONTENT_READER_END_OF_STREAM;
        request_log(request, "broke off", request->fault.detail);
        return MHD_CONTENT_READER_END_WITH_ERROR;
    }
    size_t size = page->size - stream->sent < room ? page->size - stream->sent : room;
    if (!size) return MHD_CONTENT_READER_END_OF_STREAM;
    memcpy(out, page->data + stream->sent, size);
    stream->sent += size;
    return (ssize_t)size;
}

static enum MHD_Result open_stream(Request *request) {
    Stream *stream = &request->stream;
    if (!prepare_page(request)) return reply_fault(request);
    /* 204 is what stops a browser's EventSource from reconnecting for ever. */
    if (!request->answer.size) return reply_empty(request);
    if (stream->over) return reply_as_is(request, stream->kind->type, (HttpHeader){0});
    stream->counted = stream->kind->is_events;
    request->shared->streams += stream->counted;
    struct MHD_Response *response =
        MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, 4096, read_stream, request, NULL);
    /* Without it nginx holds events back. The stream is whole even if it cannot be added. */
    if (response) MHD_add_response_header(response, "X-Accel-Buffering", "no");
    /* libmicrohttpd ends a chunked body even for HEAD, which would garble the next answer. */
    bool close = request->is_head || stream->kind->is_events;
    return reply(request, MHD_HTTP_OK, response, stream->kind->type,
                 (HttpHeader){close ? MHD_HTTP_HEADER_CONNECTION : NULL, "close"});
}

enum MHD_Result stream_answer(Request *request, const StreamKind *kind) {
    request->stream.kind = kind;
    request->stream.last_key = request->call.query.after;
    return request_call_then(request, add_to_page, open_stream);
}

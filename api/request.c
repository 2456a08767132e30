#include "api/request.h"

#include <netdb.h>
#include <stdio.h>

const char *request_header(const Request *request, const char *name) {
    return MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND, name);
}

bool request_is_admitted(Request *request) {
    Credentials credentials = {request_header(request, MHD_HTTP_HEADER_AUTHORIZATION),
                               request_header(request, MHD_HTTP_HEADER_HOST),
                               request_header(request, MHD_HTTP_HEADER_ORIGIN)};
    return access_allows(&request->shared->settings.access, &credentials, request->is_public,
                         &request->fault);
}

void request_log(const Request *request, const char *what, const char *why) {
    const union MHD_ConnectionInfo *info =
        MHD_get_connection_info(request->connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS);
    const struct sockaddr *client = info ? info->client_addr : NULL;
    char address[64] = "this machine", line[1024];
    if (client && client->sa_family != AF_UNIX)
        getnameinfo(client,
                    client->sa_family == AF_INET6 ? sizeof(struct sockaddr_in6)
                                                  : sizeof(struct sockaddr_in),
                    address, sizeof address, NULL, 0, NI_NUMERICHOST);
    snprintf(line, sizeof line, "%s %s from %s: %s", what, request->title, address, why);
    request->shared->settings.log(line);
}

static void on_call_done(void *context) {
    Request *request = context;
    request->calling = false;
    request->client->on_hangup = NULL;
    upload_free(&request->upload);
    request->fault = request->call.fault;
    if (!request->fault.code && request->answer.failed) fail_no_memory(&request->fault);
    if (request->fault.code ||
        !reservation_resize(&request->answer_reservation, request->answer.size, &request->fault))
        buffer_free(&request->answer);
    if (!request->suspended) return;
    request->suspended = false;
    MHD_resume_connection(request->connection);
    request->shared->settings.wake(request->shared->settings.wake_context);
}

/* The request is still answered, since the client may have closed only the side that it writes. */
static void on_hangup(void *context) {
    Request *request = context;
    request->shared->settings.service.stop_waiting(&request->call);
}

bool request_call(Request *request, RowSink *on_row) {
    const Service *service = &request->shared->settings.service;
    request->call.context = request;
    request->call.on_row = on_row;
    request->call.done = on_call_done;
    request->rows = 0;
    request->calling = true;
    /* Cancelling and erasing wait for the job's sake, and not for the client's. */
    if (request->call.kind == CALL_QUERY || request->call.kind == CALL_DUALS) {
        if (request->client->hung_up) request->call.wait = 0;
        request->client->on_hangup = on_hangup;
        request->client->context = request;
    }
    service->start(service->context, &request->call);
    if (!request->calling) return true;
    request->suspended = true;
    MHD_suspend_connection(request->connection);
    return false;
}

enum MHD_Result request_call_then(Request *request, RowSink *on_row, RequestStep *then) {
    request->next = then;
    return request_call(request, on_row) ? request_proceed(request) : MHD_YES;
}

enum MHD_Result request_proceed(Request *request) {
    return request->fault.code ? reply_fault(request) : request->next(request);
}

bool request_whole(Request *request, const char *name, Slice value, uint64_t least, uint64_t most,
                   int64_t *number) {
    uint64_t whole;
    if (!value.data) return true;
    if (!read_whole(name, value, least, most, &whole, &request->fault)) return false;
    *number = (int64_t)whole;
    return true;
}

enum MHD_Result reply(Request *request, unsigned status, struct MHD_Response *response,
                      const char *type, HttpHeader extra) {
    if (!response) return MHD_NO;
    const AccessPolicy *access = &request->shared->settings.access;
    const char *origin = request_header(request, MHD_HTTP_HEADER_ORIGIN);
    bool shared = access_shares_with(access, origin);
    const HttpHeader headers[] = {
        {type ? MHD_HTTP_HEADER_CONTENT_TYPE : NULL, type},
        {MHD_HTTP_HEADER_CACHE_CONTROL, "no-store"},
        {"X-Content-Type-Options", "nosniff"},
        {access->allowed_origins ? MHD_HTTP_HEADER_VARY : NULL, MHD_HTTP_HEADER_ORIGIN},
        {shared ? "Access-Control-Allow-Origin" : NULL, origin},
        {shared ? "Access-Control-Expose-Headers" : NULL,
         "Allow, Content-Disposition, Location, Retry-After, WWW-Authenticate"},
        extra};
    enum MHD_Result result = MHD_YES;
    for (size_t i = 0; result == MHD_YES && i < COUNT_OF(headers); i++)
        if (headers[i].name)
            result = MHD_add_response_header(response, headers[i].name, headers[i].value);
    if (result == MHD_YES) result = MHD_queue_response(request->connection, status, response);
    MHD_destroy_response(response);
    request->shared->answers[status]++;
    return result;
}

/* The response borrows the answer, which lives until the request is complete. */
static struct MHD_Response *answer_response(Request *request) {
    Buffer *answer = &request->answer;
    if (answer->failed) return NULL;
    return MHD_create_response_from_buffer(answer->size, answer->data, MHD_RESPMEM_PERSISTENT);
}

enum MHD_Result reply_as_is(Request *request, const char *type, HttpHeader extra) {
    return reply(request, MHD_HTTP_OK, answer_response(request), type, extra);
}

enum MHD_Result reply_json(Request *request, unsigned status, HttpHeader extra) {
    buffer_add_char(&request->answer, '\n');
    return reply(request, status, answer_response(request), "application/json", extra);
}

enum MHD_Result reply_empty(Request *request) {
    return reply(request, MHD_HTTP_NO_CONTENT,
                 MHD_create_response_from_buffer(0, NULL, MHD_RESPMEM_PERSISTENT), NULL,
                 (HttpHeader){0});
}

enum MHD_Result reply_fault(Request *request) {
    unsigned status = fault_status(request->fault.code);
    HttpHeader extra = {0};
    char why[sizeof request->fault.detail + 64];
    snprintf(why, sizeof why, "%u %s: %s", status, fault_name(request->fault.code),
             request->fault.detail);
    request_log(request, "refused", why);
    if (status == MHD_HTTP_UNAUTHORIZED)
        extra = (HttpHeader){MHD_HTTP_HEADER_WWW_AUTHENTICATE, "Bearer realm=\"isud\""};
    if (status == MHD_HTTP_METHOD_NOT_ALLOWED)
        extra = (HttpHeader){MHD_HTTP_HEADER_ALLOW, request->allow};
    if (status == MHD_HTTP_TOO_MANY_REQUESTS || status == MHD_HTTP_SERVICE_UNAVAILABLE)
        extra = (HttpHeader){MHD_HTTP_HEADER_RETRY_AFTER, "5"};
    buffer_clear(&request->answer);
    fault_write(&request->answer, &request->fault);
    buffer_add_char(&request->answer, '\n');
    return reply(request, status, answer_response(request), "application/problem+json", extra);
}

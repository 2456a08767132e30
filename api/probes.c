/* The routes that tell of the daemon itself. */
#include "api/routes.h"

#include "api/prometheus.h"
#include "util/number.h"

enum MHD_Result get_health(Request *request) {
    buffer_add_text(&request->answer, "{\"status\":\"ok\"}");
    return reply_json(request, MHD_HTTP_OK, (HttpHeader){0});
}

enum MHD_Result get_readiness(Request *request) {
    const Service *service = &request->shared->settings.service;
    return service->ready(service->context, &request->fault) ? get_health(request)
                                                             : reply_fault(request);
}

enum MHD_Result get_specification(Request *request) {
    buffer_add(&request->answer, openapi_bytes, openapi_size);
    return reply_as_is(request, "application/yaml", (HttpHeader){0});
}

static bool add_text(void *context, const Row *row) {
    Request *request = context;
    buffer_add_slice(&request->answer, row->body);
    return true;
}

static enum MHD_Result send_metrics(Request *request) {
    static const char answers[] = "isud_http_responses_total";
    const ServerState *shared = request->shared;
    Buffer *out = &request->answer;
    NumberText room;
    write_metric(out, "isud_http_streams", "Open event streams.", (double)shared->streams);
    write_metric(out, "isud_http_transfer_bytes", "Memory held by large requests and answers.",
                 (double)shared->budget.held);
    write_family(out, answers, "Answers, by status.");
    for (unsigned status = 0; status < STATUS_CODES; status++)
        if (shared->answers[status] || status == MHD_HTTP_OK)
            write_sample(out, answers, "code", format_whole(status, &room).data,
                         (double)shared->answers[status]);
    return reply_as_is(request, "text/plain; version=0.0.4; charset=utf-8", (HttpHeader){0});
}

enum MHD_Result get_metrics(Request *request) {
    request->call.kind = CALL_METRICS;
    return request_call_then(request, add_text, send_metrics);
}

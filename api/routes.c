#include "api/routes.h"

#define PARAMETERS(...)                                                                            \
    (const char *const[]) { __VA_ARGS__, NULL }

typedef struct {
    RequestStep *first;
    const char *const *parameters; /* NULL for none */
} Action;

/* A * stands for a job's id, or a file of the page. */
static const struct {
    const char *path;
    const char *allow;
    Action get, post, erase;
    bool is_public;
} routes[] = {
    {"/v1/jobs", "GET, HEAD, POST",
     .get = {list_jobs, PARAMETERS("status", "limit", "after", "parent")},
     .post = {submit_job, field_names}},
    {"/v1/jobs/*", "GET, HEAD, DELETE", .get = {get_job, PARAMETERS("wait")},
     .erase = {delete_job, NULL}},
    {"/v1/jobs/*/solution", "GET, HEAD", .get = {get_solution, PARAMETERS("format")}},
    {"/v1/jobs/*/solutions", "GET, HEAD", .get = {list_solutions, PARAMETERS("after", "limit")}},
    {"/v1/jobs/*/plan", "GET, HEAD", .get = {get_plan, PARAMETERS("seq")}},
    {"/v1/jobs/*/problem", "GET, HEAD", .get = {get_problem, PARAMETERS("format")}},
    {"/v1/jobs/*/duals", "GET, HEAD", .get = {get_duals, PARAMETERS("time_limit")}},
    {"/v1/jobs/*/prices", "GET, HEAD", .get = {get_prices, PARAMETERS("wait", "after")}},
    {"/v1/jobs/*/columns", "POST", .post = {add_columns, NULL}},
    {"/v1/jobs/*/events", "GET, HEAD", .get = {stream_events, NULL}},
    {"/v1/jobs/*/cancel", "POST", .post = {cancel_job, NULL}},
    {"/v1/jobs/*/reoptimize", "POST", .post = {reoptimize_job, NULL}},
    {"/v1/inspect", "POST", .post = {inspect_submission, field_names}},
    {"/metrics", "GET, HEAD", .get = {get_metrics, NULL}},
    {"/healthz", "GET, HEAD", .get = {get_health, NULL}, .is_public = true},
    {"/readyz", "GET, HEAD", .get = {get_readiness, NULL}, .is_public = true},
    {"/openapi.yaml", "GET, HEAD", .get = {get_specification, NULL}, .is_public = true},
    {"/", "GET, HEAD", .get = {get_page, NULL}, .is_public = true},
    {"/page/*", "GET, HEAD", .get = {get_page_file, NULL}, .is_public = true},
};

static bool matches(const char *pattern, const char *path, Slice *id) {
    *id = (Slice){0};
    for (; *pattern; pattern++) {
        if (*pattern == '*') {
            *id = (Slice){path, strcspn(path, "/")};
            path += id->size;
        } else if (*pattern != *path++) {
            return false;
        }
    }
    return !*path;
}

typedef struct {
    Request *request;
    const char *const *names;
} Collector;

static enum MHD_Result collect_parameter(void *context, enum MHD_ValueKind kind, const char *key,
                                         size_t key_size, const char *value, size_t value_size) {
    (void)kind;
    const Collector *collector = context;
    Request *request = collector->request;
    Slice name = {key, key_size};
    int index = slice_index(name, collector->names);
    if (index < 0 && (key_size || value_size))
        fail_unknown_name(&request->fault, "field", name, collector->names);
    else if (index >= 0 && request->parameters.values[index].data)
        fault_set(&request->fault, FAULT_DUPLICATE_MEMBER, "the field \"%s\" comes twice", key);
    else if (index >= 0)
        request->parameters.values[index] = (Slice){value ? value : "", value_size};
    return request->fault.code ? MHD_NO : MHD_YES;
}

static bool take_action(Request *request, Action action, Slice id) {
    static const char *const none[] = {NULL};
    if (action.first == get_page_file)
        request->file = id;
    else if (id.data && !job_id_parse(&request->call.query.job, id))
        return fail_no_job(&request->fault, id);
    request->next = action.first;
    request->takes_body = action.first == submit_job || action.first == reoptimize_job ||
                          action.first == add_columns || action.first == inspect_submission;
    Collector collector = {request, action.parameters ? action.parameters : none};
    MHD_get_connection_values_n(request->connection, MHD_GET_ARGUMENT_KIND, collect_parameter,
                                &collector);
    return !request->fault.code;
}

/* The same for every path, so that the page can read a 404 or a 405 too. */
static enum MHD_Result answer_preflight(Request *request) {
    struct MHD_Response *response =
        MHD_create_response_from_buffer(0, NULL, MHD_RESPMEM_PERSISTENT);
    if (response) {
        MHD_add_response_header(response, "Access-Control-Allow-Methods",
                                "GET, HEAD, POST, DELETE");
        /* The * stands for every header but this one. */
        MHD_add_response_header(response, "Access-Control-Allow-Headers", "Authorization, *");
    }
    return reply(request, MHD_HTTP_NO_CONTENT, response, NULL,
                 (HttpHeader){"Access-Control-Max-Age", "600"});
}

bool route_request(Request *request, const char *method, const char *path) {
    Slice id, verb = slice_of(method);
    request->is_head = slice_is(verb, "HEAD");
    const char *origin = request_header(request, MHD_HTTP_HEADER_ORIGIN);
    if (slice_is(verb, "OPTIONS") && origin &&
        request_header(request, "Access-Control-Request-Method")) {
        /* A browser sends no token with a preflight. */
        request->is_public = true;
        request->next = answer_preflight;
        return request_is_admitted(request) &&
               access_check_sharing(&request->shared->settings.access, origin, &request->fault);
    }
    for (size_t i = 0; i < COUNT_OF(routes); i++) {
        if (!matches(routes[i].path, path, &id)) continue;
        request->is_public = routes[i].is_public;
        if (!request_is_admitted(request)) return false;
        Action action = {0};
        if (slice_is(verb, "GET") || request->is_head) action = routes[i].get;
        if (slice_is(verb, "POST")) action = routes[i].post;
        if (slice_is(verb, "DELETE")) action = routes[i].erase;
        request->allow = routes[i].allow;
        if (action.first) return take_action(request, action, id);
        return fail(&request->fault, FAULT_METHOD_NOT_ALLOWED, "this path takes %s, not " QUOTED,
                    request->allow, QUOTE(verb));
    }
    Slice whole = slice_of(path);
    return request_is_admitted(request) &&
           fail(&request->fault, FAULT_NOT_FOUND,
                "there is nothing at " QUOTED "; /openapi.yaml lists the routes", QUOTE(whole));
}

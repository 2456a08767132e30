#include "api/http/server.h"

#include "api/http/routes.h"

#include <stdlib.h>

enum { IDLE_SECONDS = 60, CONNECTION_BYTES = 1 << 16 };

struct Server {
    ServerSettings settings;
    struct MHD_Daemon *daemon;
};

static bool has_header(struct MHD_Connection *connection, const char *name) {
    return MHD_lookup_connection_value(connection, MHD_HEADER_KIND, name) != NULL;
}

static enum MHD_Result begin_request(Request *request, const char *method, const char *path) {
    if (route_request(request, method, path) && request->takes_body &&
        fields_check(&request->parameters, &request->fault))
        upload_begin(&request->upload, request->connection, request->next == submit_job,
                     request->settings->most_bytes, &request->fault);
    /* An answer now closes the connection, and a client that is still sending may never read it.
     * So the body is drained first, unless it is too large or the client awaits our word. */
    bool at_once = request->fault.code == FAULT_TOO_LARGE ||
                   (request->fault.code && has_header(request->connection, MHD_HTTP_HEADER_EXPECT));
    return at_once ? reply_fault(request) : MHD_YES;
}

/* Called with the headers, with each piece of the body, at its end, and after each resumption. */
static enum MHD_Result on_request(void *context, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *data, size_t *size, void **state) {
    (void)version;
    const Server *server = context;
    Request *request = *state;
    if (!request) {
        *state = request = malloc(sizeof *request);
        if (!request) return MHD_NO;
        *request = (Request){.settings = &server->settings, .connection = connection};
        return begin_request(request, method, path);
    }
    if (*size == 0) return request_proceed(request);
    if (request->takes_body && !request->fault.code &&
        !upload_add(&request->upload, (Slice){data, *size}))
        upload_free(&request->upload);
    *size = 0;
    return MHD_YES;
}

static void on_complete(void *context, struct MHD_Connection *connection, void **state,
                        enum MHD_RequestTerminationCode how) {
    (void)context, (void)connection, (void)how;
    Request *request = *state;
    if (!request) return;
    upload_free(&request->upload);
    buffer_free(&request->answer);
    free(request);
    *state = NULL;
}

Server *server_start(const ServerSettings *settings, Fault *fault) {
    Server *server = malloc(sizeof *server);
    if (!server) {
        fail_no_memory(fault);
        return NULL;
    }
    server->settings = *settings;
    // clang-format off
    server->daemon = MHD_start_daemon(
        MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL, on_request, server,
        MHD_OPTION_LISTEN_SOCKET, settings->listener,
        MHD_OPTION_NOTIFY_COMPLETED, on_complete, NULL,
        MHD_OPTION_CONNECTION_LIMIT, settings->most_connections,
        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS,
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)CONNECTION_BYTES,
        MHD_OPTION_END);
    // clang-format on
    if (server->daemon) return server;
    fault_set(fault, FAULT_INTERNAL, "cannot start the HTTP server");
    free(server);
    return NULL;
}

void server_stop(Server *server) {
    if (!server) return;
    MHD_stop_daemon(server->daemon);
    free(server);
}

int server_descriptor(const Server *server) {
    return MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
}

int64_t server_run(Server *server) {
    MHD_UNSIGNED_LONG_LONG milliseconds;
    MHD_run(server->daemon);
    return MHD_get_timeout(server->daemon, &milliseconds) == MHD_YES ? (int64_t)milliseconds : -1;
}

#include "api/server.h"

#include "api/routes.h"
#include "util/clock.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* A body must bring this much in each idle timeout, or a trickle could hold its memory for ever. */
enum { LEAST_PROGRESS = 1 << 14 };
/* A refused body is read to this far past the size limit. */
enum { MOST_DRAINED = 1 << 26 };

struct Server {
    ServerState shared;
    struct MHD_Daemon *daemon;
    char complaint[256]; /* libmicrohttpd's first, which says why it did not start */
};

static void extend_deadline(Request *request) {
    request->quota = request->received + LEAST_PROGRESS;
    request->due = clock_now() + request->shared->settings.idle_seconds;
}

static enum MHD_Result begin_request(Request *request, const char *method, const char *path) {
    snprintf(request->title, sizeof request->title, "%.10s %.80s", method, path);
    extend_deadline(request);
    if (route_request(request, method, path) && request->takes_body &&
        fields_check(&request->parameters, &request->fault))
        upload_begin(&request->upload, request->connection, request->next == submit_job,
                     request->shared->settings.most_bytes, &request->shared->budget,
                     &request->fault);
    /* An answer now closes the connection, and a client that is still sending may never read it.
     * So the body is drained first, unless it is too large or the client awaits our word. */
    bool at_once = request->fault.code == FAULT_TOO_LARGE ||
                   (request->fault.code && request_header(request, MHD_HTTP_HEADER_EXPECT));
    return at_once ? reply_fault(request) : MHD_YES;
}

/* libmicrohttpd cannot answer in the middle of a body, but it can drop the connection. */
static enum MHD_Result take_body(Request *request, Slice bytes) {
    request->received += bytes.size;
    if (request->received >= request->quota) extend_deadline(request);
    bool endless = request->received > request->shared->settings.most_bytes + MOST_DRAINED;
    if (endless || clock_now() > request->due) {
        request_log(request, "dropped", endless ? "its body is far too large" : "it is too slow");
        return MHD_NO;
    }
    if (request->takes_body && !request->fault.code && !upload_add(&request->upload, bytes))
        upload_free(&request->upload);
    return MHD_YES;
}

/* Called with the headers, with each piece of the body, at its end, and after each resumption. */
static enum MHD_Result on_request(void *context, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *data, size_t *size, void **state) {
    (void)version;
    Request *request = *state;
    if (!request) {
        *state = request = malloc(sizeof *request);
        if (!request) return MHD_NO;
        *request = (Request){.shared = context, .connection = connection};
        request->answer_reservation.budget = &request->shared->budget;
        return begin_request(request, method, path);
    }
    Slice bytes = {data, *size};
    *size = 0;
    return bytes.size ? take_body(request, bytes) : request_proceed(request);
}

static void on_complete(void *context, struct MHD_Connection *connection, void **state,
                        enum MHD_RequestTerminationCode how) {
    (void)context, (void)connection;
    Request *request = *state;
    if (!request) return;
    if (how == MHD_REQUEST_TERMINATED_TIMEOUT_REACHED)
        request_log(request, "dropped", "it has stalled");
    request->shared->streams -= request->streaming;
    upload_free(&request->upload);
    reservation_release(&request->answer_reservation);
    buffer_free(&request->answer);
    free(request);
    *state = NULL;
}

__attribute__((format(printf, 2, 0))) static void on_complaint(void *context, const char *format,
                                                               va_list arguments) {
    Server *server = context;
    if (server->complaint[0]) return;
    vsnprintf(server->complaint, sizeof server->complaint, format, arguments);
    server->complaint[strcspn(server->complaint, "\n")] = '\0';
}

static struct MHD_Daemon *start_daemon(Server *server) {
    static char protocols[] = "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1";
    const ServerSettings *settings = &server->shared.settings;
    struct MHD_OptionItem tls[] = {{MHD_OPTION_HTTPS_MEM_CERT, 0, settings->certificate},
                                   {MHD_OPTION_HTTPS_MEM_KEY, 0, settings->key},
                                   {MHD_OPTION_HTTPS_PRIORITIES, 0, protocols},
                                   {MHD_OPTION_END, 0, NULL}};
    unsigned flags = MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME | MHD_USE_ERROR_LOG;
    if (settings->certificate)
        flags |= MHD_USE_TLS;
    else
        tls[0].option = MHD_OPTION_END;
    // clang-format off
    return MHD_start_daemon(flags, 0, NULL, NULL, on_request, &server->shared,
        MHD_OPTION_EXTERNAL_LOGGER, on_complaint, server,
        MHD_OPTION_LISTEN_SOCKET, settings->listener,
        MHD_OPTION_NOTIFY_COMPLETED, on_complete, NULL,
        MHD_OPTION_CONNECTION_LIMIT, settings->most_connections,
        MHD_OPTION_CONNECTION_TIMEOUT, settings->idle_seconds,
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)CONNECTION_BYTES,
        MHD_OPTION_ARRAY, tls,
        MHD_OPTION_END);
    // clang-format on
}

Server *server_start(const ServerSettings *settings, Fault *fault) {
    Server *server = malloc(sizeof *server);
    if (!server) {
        fail_no_memory(fault);
        return NULL;
    }
    *server = (Server){.shared = {*settings, {.most = settings->most_transfer_memory}}};
    server->daemon = start_daemon(server);
    if (server->daemon) return server;
    fault_set(fault, FAULT_INTERNAL, "cannot start the HTTP server%s: %s",
              settings->certificate ? " with this certificate and key, which must be PEM and match"
                                    : "",
              server->complaint);
    free(server);
    return NULL;
}

void server_stop(Server *server) {
    if (!server) return;
    /* libmicrohttpd must not shut the socket down: systemd may hold it for the next daemon. */
    int listener = MHD_quiesce_daemon(server->daemon);
    MHD_stop_daemon(server->daemon);
    if (listener >= 0) close(listener);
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

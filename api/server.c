#include "api/server.h"

#include "api/routes.h"

#include <stdio.h>
#include <stdlib.h>

/* A body must bring this much in each idle timeout, or a trickle could hold its memory for ever. */
enum { LEAST_PROGRESS = 1 << 14 };

struct Server {
    ServerState shared;
    Connections connections;
    char complaint[256]; /* libmicrohttpd's first, which says why it did not start */
};

static bool is_oversized(const Request *request, uint64_t size) {
    return size > request->shared->settings.most_bytes;
}

static void extend_deadline(Request *request) {
    request->quota = request->received + LEAST_PROGRESS;
    connection_set_deadline(request->client);
}

static enum MHD_Result begin_request(Request *request, const char *method, const char *path) {
    const char *length = request_header(request, MHD_HTTP_HEADER_CONTENT_LENGTH);
    const char *type = request_header(request, MHD_HTTP_HEADER_CONTENT_TYPE);
    uint64_t size;
    if (!length || !parse_whole(slice_of(length), &size)) size = 0;
    snprintf(request->title, sizeof request->title, "%.10s %.80s", method, path);
    extend_deadline(request);
    if (route_request(request, method, path) && request->takes_body &&
        fields_check(&request->parameters, &request->fault))
        upload_begin(&request->upload, request->next == reoptimize_job ? NULL : type, size,
                     request->shared->settings.most_bytes, &request->shared->budget,
                     &request->fault);
    /* An answer now closes the connection. So a refused body is read first, unless it is too large
     * or the client awaits our word. */
    request->client->linger =
        request->fault.code &&
        (is_oversized(request, size) || request_header(request, MHD_HTTP_HEADER_EXPECT));
    return request->client->linger ? reply_fault(request) : MHD_YES;
}

/* libmicrohttpd cannot answer in the middle of a body, so one that turns out to be too large gets a
 * last idle timeout in which to end. */
static enum MHD_Result take_body(Request *request, Slice bytes) {
    bool was_oversized = is_oversized(request, request->received);
    request->received += bytes.size;
    if (request->received >= request->quota && !was_oversized) extend_deadline(request);
    if (request->takes_body && !request->fault.code && !upload_add(&request->upload, bytes))
        upload_free(&request->upload);
    return MHD_YES;
}

/* Called with the headers, with each piece of the body, at its end, and after each resumption. */
static enum MHD_Result on_request(void *context, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *data, size_t *size, void **state) {
    (void)version;
    Connection *client = connection_of(connection);
    Request *request = *state;
    if (!client || client->expired) return MHD_NO;
    if (!request) {
        *state = request = malloc(sizeof *request);
        if (!request) return MHD_NO;
        *request = (Request){.shared = context, .connection = connection, .client = client};
        request->answer_reservation.budget = &request->shared->budget;
        return begin_request(request, method, path);
    }
    Slice bytes = {data, *size};
    *size = 0;
    if (bytes.size) return take_body(request, bytes);
    connection_clear_deadline(client);
    return request_proceed(request);
}

static void on_complete(void *context, struct MHD_Connection *connection, void **state,
                        enum MHD_RequestTerminationCode how) {
    (void)context, (void)connection;
    Request *request = *state;
    if (!request) return;
    if (request->client->expired || how == MHD_REQUEST_TERMINATED_TIMEOUT_REACHED)
        request_log(request, "dropped",
                    is_oversized(request, request->received) ? "its body is far too large"
                                                             : "it is too slow");
    connection_set_deadline(request->client); /* for the next request's headers */
    request->shared->streams -= request->stream.counted;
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
    unsigned flags =
        MHD_USE_EPOLL | MHD_USE_NO_LISTEN_SOCKET | MHD_ALLOW_SUSPEND_RESUME | MHD_USE_ERROR_LOG;
    if (settings->certificate)
        flags |= MHD_USE_TLS;
    else
        tls[0].option = MHD_OPTION_END;
    // clang-format off
    return MHD_start_daemon(flags, 0, NULL, NULL, on_request, &server->shared,
        MHD_OPTION_EXTERNAL_LOGGER, on_complaint, server,
        MHD_OPTION_NOTIFY_CONNECTION, connections_notify, &server->connections,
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
    struct MHD_Daemon *daemon = start_daemon(server);
    if (daemon && connections_open(&server->connections, &server->shared.settings, daemon, fault))
        return server;
    if (daemon)
        connections_close(&server->connections);
    else if (settings->certificate)
        fault_set(fault, FAULT_INVALID_VALUE,
                  "cannot start the HTTP server with this certificate and key, which must be PEM "
                  "and match: %s",
                  server->complaint);
    else
        fault_set(fault, FAULT_INTERNAL, "cannot start the HTTP server: %s", server->complaint);
    free(server);
    return NULL;
}

void server_stop(Server *server) {
    if (!server) return;
    connections_close(&server->connections);
    free(server);
}

int server_descriptor(const Server *server) { return server->connections.epoll; }

int64_t server_run(Server *server) { return connections_run(&server->connections); }

bool server_is_deaf(Server *server) { return connections_are_deaf(&server->connections); }

#include "api/connections.h"

#include "util/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <unistd.h>

/* The batches bound one run, so that a flood of either kind holds nobody else up. */
enum { ACCEPT_BATCH = 32, EVENT_BATCH = 128, ACCEPT_RETRY_SECONDS = 1 };

static bool watch(const Connections *all, int operation, int socket, uint32_t events, void *owner) {
    struct epoll_event event = {events, {.ptr = owner}};
    return epoll_ctl(all->epoll, operation, socket, &event) == 0;
}

static bool watch_client(Connection *connection, int operation, uint32_t events) {
    return watch(connection->all, operation, connection->socket, events | EPOLLRDHUP | EPOLLONESHOT,
                 connection);
}

static int readiness(int socket, short events) {
    struct pollfd polled = {socket, events, 0};
    return poll(&polled, 1, 0) > 0 ? polled.revents : 0;
}

/* ---- TLS handshakes ----
 * libmicrohttpd retries an unfinished handshake without pause. So until its first request, a TLS
 * connection is parked, that is suspended, whenever there is nothing to read from it. */

static void activate_handshake(Connection *connection) {
    if (connection->handshake == HANDSHAKE_PARKED) MHD_resume_connection(connection->http);
    connection->handshake = HANDSHAKE_ACTIVE;
    LIST_INSERT_HEAD(&connection->all->handshakes, connection, by_handshake);
}

static void end_handshake(Connection *connection) {
    if (connection->handshake == HANDSHAKE_PARKED) MHD_resume_connection(connection->http);
    if (connection->handshake == HANDSHAKE_ACTIVE) LIST_REMOVE(connection, by_handshake);
    connection->handshake = HANDSHAKE_OVER;
}

static void park_handshakes(Connections *all) {
    for (Connection *connection = LIST_FIRST(&all->handshakes), *next; connection;
         connection = next) {
        next = LIST_NEXT(connection, by_handshake);
        if (readiness(connection->socket, POLLIN | POLLOUT) != POLLOUT ||
            !watch_client(connection, EPOLL_CTL_MOD, EPOLLIN))
            continue;
        LIST_REMOVE(connection, by_handshake);
        connection->handshake = HANDSHAKE_PARKED;
        MHD_suspend_connection(connection->http);
    }
}

/* ---- One connection ---- */

Connection *connection_of(struct MHD_Connection *http) {
    return MHD_get_connection_info(http, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
}

void connection_clear_deadline(Connection *connection) {
    end_handshake(connection);
    if (connection->due > 0) TAILQ_REMOVE(&connection->all->timed, connection, by_due);
    connection->due = 0;
}

void connection_set_deadline(Connection *connection) {
    connection_clear_deadline(connection);
    connection->due = clock_now() + connection->all->settings->idle_seconds;
    TAILQ_INSERT_TAIL(&connection->all->timed, connection, by_due);
}

static Connection *adopt(Connections *all, struct MHD_Connection *http) {
    int socket = MHD_get_connection_info(http, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    Connection *connection = malloc(sizeof *connection);
    if (connection) *connection = (Connection){.all = all, .http = http, .socket = socket};
    if (!connection || !watch_client(connection, EPOLL_CTL_ADD, 0)) {
        shutdown(socket, SHUT_RDWR);
        free(connection);
        return NULL;
    }
    all->count++;
    connection_set_deadline(connection);
    if (all->settings->certificate) activate_handshake(connection);
    return connection;
}

static void forget(Connection *connection) {
    connection_clear_deadline(connection);
    if (!connection->http && connection->socket >= 0) close(connection->socket);
    connection->all->count--;
    free(connection);
}

/* Closing a socket with unread bytes resets it, and the client then loses the answer (RFC 9112,
 * 9.6). So a copy stays open until the client has closed its side, or for one idle timeout. */
static bool start_lingering(Connection *connection) {
    watch(connection->all, EPOLL_CTL_DEL, connection->socket, 0, NULL);
    shutdown(connection->socket, SHUT_WR);
    connection_set_deadline(connection);
    connection->http = NULL;
    connection->socket = fcntl(connection->socket, F_DUPFD_CLOEXEC, 0);
    return watch(connection->all, EPOLL_CTL_ADD, connection->socket, EPOLLIN, connection);
}

/* False once no more will come. */
static bool discard_input(const Connection *connection) {
    char bytes[1 << 16];
    ssize_t size = recv(connection->socket, bytes, sizeof bytes, MSG_DONTWAIT);
    return size > 0 || (size < 0 && (errno == EAGAIN || errno == EINTR));
}

void connections_notify(void *context, struct MHD_Connection *http, void **state,
                        enum MHD_ConnectionNotificationCode code) {
    Connection *connection = *state;
    if (code == MHD_CONNECTION_NOTIFY_STARTED)
        *state = adopt(context, http);
    else if (connection && !(connection->linger && start_lingering(connection)))
        forget(connection);
}

static void on_event(Connection *connection, uint32_t events) {
    if (!connection->http) {
        if (!discard_input(connection)) forget(connection);
        return;
    }
    if (connection->handshake == HANDSHAKE_PARKED) activate_handshake(connection);
    if (events == EPOLLIN) {
        watch_client(connection, EPOLL_CTL_MOD, 0);
        return;
    }
    connection->hung_up = true;
    if (connection->on_hangup) connection->on_hangup(connection->context);
}

/* Only libmicrohttpd may close a socket that it holds, and it does so once that is shut down. */
static void expire(Connections *all, double now) {
    for (Connection *connection = TAILQ_FIRST(&all->timed), *next;
         connection && connection->due <= now; connection = next) {
        next = TAILQ_NEXT(connection, by_due);
        connection_clear_deadline(connection);
        connection->expired = true;
        connection->linger = false;
        shutdown(connection->socket, SHUT_RDWR);
        if (!connection->http) forget(connection);
    }
}

/* ---- The listener ----
 * It is not left to libmicrohttpd, which would not count the sockets that linger, and which after a
 * spell at its limit listens again only if something else makes it run. */

static void accept_clients(Connections *all) {
    unsigned room = all->settings->most_connections - all->count;
    for (unsigned i = 0; i < room && i < ACCEPT_BATCH; i++) {
        struct sockaddr_storage storage;
        struct sockaddr *address = (struct sockaddr *)&storage;
        socklen_t size = sizeof storage;
        int socket = accept4(all->settings->listener, address, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (socket >= 0) {
            all->overlooked = false;
            MHD_add_connection(all->daemon, socket, address, size);
        } else if (errno == EAGAIN) {
            return;
        } else if (errno != ECONNABORTED && errno != EINTR) {
            char line[128];
            snprintf(line, sizeof line, "cannot accept a connection: %s", strerror(errno));
            all->settings->log(line);
            all->retry_at = clock_now() + ACCEPT_RETRY_SECONDS;
            return;
        }
    }
}

static bool has_room(const Connections *all) {
    return all->count < all->settings->most_connections;
}

static void update_listener(Connections *all, double now) {
    bool wanted = has_room(all) && now >= all->retry_at;
    if (wanted == all->listening) return;
    if (watch(all, wanted ? EPOLL_CTL_ADD : EPOLL_CTL_DEL, all->settings->listener, EPOLLIN, all))
        all->listening = wanted;
    else
        all->retry_at = now + ACCEPT_RETRY_SECONDS;
}

bool connections_are_deaf(Connections *all) {
    bool before = all->overlooked;
    all->overlooked = has_room(all) && readiness(all->settings->listener, POLLIN);
    return before && all->overlooked;
}

/* ---- All of them ---- */

bool connections_open(Connections *all, const ServerSettings *settings, struct MHD_Daemon *daemon,
                      Fault *fault) {
    *all = (Connections){settings, daemon, .epoll = epoll_create1(EPOLL_CLOEXEC)};
    TAILQ_INIT(&all->timed);
    int inner = MHD_get_daemon_info(daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
    if (all->epoll >= 0 && watch(all, EPOLL_CTL_ADD, inner, EPOLLIN, NULL)) update_listener(all, 0);
    return all->listening ||
           fail(fault, FAULT_INTERNAL, "cannot watch for connections: %s", strerror(errno));
}

void connections_close(Connections *all) {
    /* libmicrohttpd refuses to stop while one is parked, and stopping may leave some lingering. */
    for (Connection *connection = TAILQ_FIRST(&all->timed); connection;
         connection = TAILQ_NEXT(connection, by_due))
        end_handshake(connection);
    MHD_stop_daemon(all->daemon);
    expire(all, INFINITY);
    if (all->epoll >= 0) close(all->epoll);
    /* It is not shut down: systemd may hold it for the next daemon. */
    close(all->settings->listener);
}

static int64_t milliseconds_to_next_run(const Connections *all, double now) {
    MHD_UNSIGNED_LONG_LONG inner;
    double wait = MHD_get_timeout(all->daemon, &inner) == MHD_YES ? (double)inner : INFINITY;
    if (!TAILQ_EMPTY(&all->timed)) wait = fmin(wait, 1000 * (TAILQ_FIRST(&all->timed)->due - now));
    if (all->retry_at > now) wait = fmin(wait, 1000 * (all->retry_at - now));
    return isinf(wait) ? -1 : (int64_t)ceil(wait);
}

int64_t connections_run(Connections *all) {
    struct epoll_event events[EVENT_BATCH];
    int count = epoll_wait(all->epoll, events, EVENT_BATCH, 0);
    for (int i = 0; i < count; i++) {
        if (events[i].data.ptr == all)
            accept_clients(all);
        else if (events[i].data.ptr)
            on_event(events[i].data.ptr, events[i].events);
    }
    MHD_run(all->daemon);
    double now = clock_now();
    expire(all, now);
    park_handshakes(all);
    update_listener(all, now);
    return milliseconds_to_next_run(all, now);
}

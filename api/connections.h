/* The clients' sockets, from accept to close. libmicrohttpd speaks HTTP on them. This does what it
 * leaves undone: it sees a client go while its request is suspended, limits the time that a request
 * may take to arrive, and lets a refusal reach a client that is still sending. */
#ifndef API_CONNECTIONS_H
#define API_CONNECTIONS_H

#include "api/server.h"

#include <microhttpd.h>
#include <sys/queue.h>

typedef struct Connections Connections;

typedef struct Connection {
    void (*on_hangup)(void *context); /* or NULL; called as `hung_up` is set */
    void *context;
    bool linger;  /* set it if the client may still be sending when the answer ends */
    bool hung_up; /* the client has closed its side */
    bool expired; /* it has missed its deadline, and is being closed */

    /* The rest is private. */
    Connections *all;
    struct MHD_Connection *http; /* NULL while it lingers */
    int socket;
    double due; /* 0 unless it is among the `timed` */
    enum { HANDSHAKE_OVER, HANDSHAKE_ACTIVE, HANDSHAKE_PARKED } handshake;
    TAILQ_ENTRY(Connection) by_due;
    LIST_ENTRY(Connection) by_handshake;
} Connection;

struct Connections {
    const ServerSettings *settings;
    struct MHD_Daemon *daemon;
    int epoll; /* readable when connections_run has work */
    unsigned count;
    bool listening;
    double retry_at;                    /* after a failed accept */
    bool overlooked;                    /* no client was accepted since one was seen waiting */
    TAILQ_HEAD(, Connection) timed;     /* the earliest deadline first */
    LIST_HEAD(, Connection) handshakes; /* the active ones */
};

/* For MHD_OPTION_NOTIFY_CONNECTION, with the Connections as its context. */
void connections_notify(void *context, struct MHD_Connection *http, void **state,
                        enum MHD_ConnectionNotificationCode code);
/* Takes over the daemon, which has no listening socket of its own. Close it even if this fails. */
bool connections_open(Connections *all, const ServerSettings *settings, struct MHD_Daemon *daemon,
                      Fault *fault);
void connections_close(Connections *all);
/* As server_run and server_is_deaf. */
int64_t connections_run(Connections *all);
bool connections_are_deaf(Connections *all);

/* NULL if there was no memory for it. */
Connection *connection_of(struct MHD_Connection *http);
/* It expires after the idle timeout, unless one of these two is called before then. */
void connection_set_deadline(Connection *connection);
void connection_clear_deadline(Connection *connection);

#endif

/* The PostgreSQL back end's parts. A listening thread keeps one connection, on which it hears the
 * other daemons' notifications and finds out whether the database is there. While it is not, every
 * session fails at once, and those that were waiting for it give up. */
#ifndef DAEMON_STORE_POSTGRES_BACKEND_H
#define DAEMON_STORE_POSTGRES_BACKEND_H

#include "daemon/store/database.h"

#include <libpq-fe.h>

#define NOTIFY_CHANNEL "isud"

typedef struct {
    PGconn *connection; /* or NULL */
    uint64_t epoch;     /* in which it was made; 0 for the listening thread's own */
    long server;        /* the process that answered it first */
    JobId name;         /* random; its statements' names start with it */
    bool prepared[MOST_STATEMENTS];
    PGresult *rows;
    int row;
} PostgresLink;

typedef struct {
    Store *store;
    const char *url;
    /* Odd while the database is there. It rises each time that the database comes or goes. */
    _Atomic uint64_t epoch;
    PostgresLink links[MOST_SESSIONS];

    PostgresLink own; /* the listening thread's */
    pthread_t listen_thread;
    bool has_listen_thread;
    int stop_event; /* an eventfd that tells that thread to stop */
} PostgresBackend;

/* ---- link.c. No fault holds the password. ---- */

/* Checks the URL, and says where it leads. */
bool link_describe(const char *url, char *location, size_t size, Fault *fault);
/* Both leave the link closed if they fail. The first changes nothing on the server. */
bool link_connect(PostgresLink *link, const PostgresBackend *backend, Fault *fault);
bool link_configure(PostgresLink *link, const PostgresBackend *backend, Fault *fault);
/* After a failure to connect: whether the URL or the password is wrong, so that waiting is vain. */
bool link_is_refused(const PostgresBackend *backend);
void link_close(PostgresLink *link);
/* Waits for the answer to a command, which `sent` says that libpq took, and puts it in link->rows.
 * If the connection is then of no more use, it is closed. */
bool link_finish(PostgresLink *link, const PostgresBackend *backend, int sent, Fault *fault);
/* Both, for statements without parameters. The rows are the last one's, as text. */
bool link_run(PostgresLink *link, const PostgresBackend *backend, const char *script, Fault *fault);

/* ---- pooler.c. A pooler that shares server sessions is a FAULT_INVALID_VALUE. ---- */

/* Whether the link is still answered by the server process that answered it first. */
bool pooler_check_link(PostgresLink *link, const PostgresBackend *backend, Fault *fault);
/* Also whether another connection is kept from that process. */
bool pooler_check_sharing(PostgresLink *link, const PostgresBackend *backend, Fault *fault);

/* ---- schema.c ---- */

/* Makes or upgrades the tables. Refuses those of a newer format. */
bool schema_prepare(PostgresLink *link, const PostgresBackend *backend, Fault *fault);

/* ---- listen.c ---- */

/* Fails if the database refuses us for good. If it is away, full or only a standby, the store
 * starts out failing. */
bool listen_start(PostgresBackend *backend, Fault *fault);
void listen_stop(PostgresBackend *backend);

#endif

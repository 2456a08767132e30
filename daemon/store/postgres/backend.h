/* The PostgreSQL back end's parts. A sentinel thread keeps one connection, on which it hears the
 * other daemons' news and finds out whether the database is there. While it is not, every session
 * fails at once, and those that were waiting for it give up. */
#ifndef DAEMON_STORE_POSTGRES_BACKEND_H
#define DAEMON_STORE_POSTGRES_BACKEND_H

#include "daemon/store/database.h"

#include <libpq-fe.h>

#define NEWS_CHANNEL "isud"

typedef struct {
    PGconn *connection; /* or NULL */
    uint64_t era;       /* in which it was made; 0 for the sentinel's own */
    bool prepared[MOST_STATEMENTS];
    PGresult *rows;
    int row;
} Link;

typedef struct {
    Store *store;
    const char *url;
    /* Odd while the database is there. It rises each time that the database comes or goes. */
    _Atomic uint64_t era;
    Link links[MOST_SESSIONS];

    Link own; /* the sentinel's */
    pthread_t sentinel;
    bool has_sentinel;
    int doorbell; /* an eventfd that tells the sentinel to stop */
} Backend;

/* ---- link.c. No fault holds the password. ---- */

/* Checks the URL, and says where it leads. */
bool link_describe(const char *url, char *place, size_t size, Fault *fault);
bool link_open(Link *link, const Backend *backend, Fault *fault);
/* Whether a server answers at the URL, though it may refuse us. */
bool link_ping(const Backend *backend);
void link_close(Link *link);
/* Waits for the answer to a command, which `sent` says that libpq took, and puts it in link->rows.
 * If the connection is then of no more use, it is closed. */
bool link_finish(Link *link, const Backend *backend, int sent, Fault *fault);
/* Both, for statements without parameters. The rows are the last one's, as text. */
bool link_run(Link *link, const Backend *backend, const char *script, Fault *fault);

/* ---- schema.c ---- */

/* Makes or upgrades the tables. Refuses those of a newer format. */
bool schema_prepare(Link *link, const Backend *backend, Fault *fault);

/* ---- sentinel.c ---- */

/* Fails if the database is there and refuses us. If it is away, the store starts out failing. */
bool sentinel_start(Backend *backend, Fault *fault);
void sentinel_stop(Backend *backend);

#endif

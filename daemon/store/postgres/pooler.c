/* Finds out whether a pooler lends server sessions by the transaction or by the statement. LISTEN,
 * the settings and the prepared statements would all be lost there. */
#include "daemon/store/postgres/backend.h"

#include <stdlib.h>

/* A busy pooler may give two connections the same two sessions again by chance. */
enum { SHARING_ROUNDS = 3 };

static bool fail_pooled(Fault *fault) {
    return fail(fault, FAULT_INVALID_VALUE,
                "a pooler shares its sessions among clients, and isudd needs its own; connect "
                "directly, or give PgBouncer pool_mode = session for this database");
}

bool pooler_check_link(PostgresLink *link, const PostgresBackend *backend, Fault *fault) {
    if (!link_run(link, backend, "SELECT pg_backend_pid()", fault)) return false;
    long server = PQntuples(link->rows) ? strtol(PQgetvalue(link->rows, 0, 0), NULL, 10) : 0;
    if (!link->server) link->server = server;
    return server == link->server || fail_pooled(fault);
}

/* A pooler that lends the session last used gives both connections the same one. One that lends
 * them in turn gives `other` two different ones. */
bool pooler_check_sharing(PostgresLink *link, const PostgresBackend *backend, Fault *fault) {
    PostgresLink other = {0};
    bool ok = link_connect(&other, backend, fault);
    for (int round = 0; ok && round < SHARING_ROUNDS; round++)
        ok = pooler_check_link(link, backend, fault) && pooler_check_link(&other, backend, fault) &&
             pooler_check_link(&other, backend, fault) &&
             (other.server != link->server || fail_pooled(fault));
    link_close(&other);
    return ok;
}

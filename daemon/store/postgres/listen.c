#include "daemon/store/postgres/backend.h"

#include "daemon/log.h"
#include "formats/encoding.h"
#include "util/clock.h"

#include <errno.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum { PING_MILLISECONDS = 1000, RECONNECT_MILLISECONDS = 250 };

static bool reach_database(Backend *backend, Fault *fault) {
    Link *link = &backend->own;
    if (!link_open(link, backend, fault) || !schema_prepare(link, backend, fault) ||
        !link_run(link, backend, "LISTEN " NEWS_CHANNEL, fault)) {
        link_close(link);
        return false;
    }
    backend->store->steady_since = clock_now();
    backend->era++;
    /* Whatever was said meanwhile has been missed. */
    store_tell(backend->store, NEWS_EVENT | NEWS_END | NEWS_WAITING | NEWS_CANCEL, NULL);
    return true;
}

/* A notification is "NEWS JOB DAEMON". A daemon has told itself its own already. */
static void hear_news(Backend *backend) {
    for (PGnotify *notice; (notice = PQnotifies(backend->own.connection)); PQfreemem(notice)) {
        Slice rest = slice_of(notice->extra);
        uint64_t news;
        JobId job;
        if (parse_whole(text_next_word(&rest), &news) &&
            job_id_parse(&job, text_next_word(&rest)) &&
            !slice_is(text_trim(rest), backend->store->name))
            store_tell(backend->store, (unsigned)news, &job);
    }
}

static void keep_in_touch(Backend *backend, bool heard) {
    Link *link = &backend->own;
    Fault fault;
    /* On a broken connection the ping fails too, and gives the cause. */
    if ((heard && PQconsumeInput(link->connection)) || link_run(link, backend, "SELECT", &fault)) {
        hear_news(backend);
        return;
    }
    link_close(link);
    backend->era++;
    store_note_failure(backend->store, &fault);
}

static void *stand_watch(void *context) {
    Backend *backend = context;
    Fault last = {0}, fault;
    for (;;) {
        PGconn *connection = backend->own.connection;
        struct pollfd sockets[] = {{backend->doorbell, POLLIN, 0},
                                   {PQsocket(connection), POLLIN, 0}};
        poll(sockets, COUNT_OF(sockets), connection ? PING_MILLISECONDS : RECONNECT_MILLISECONDS);
        if (sockets[0].revents) return NULL;
        if (connection) {
            keep_in_touch(backend, sockets[1].revents);
        } else if (reach_database(backend, &fault)) {
            last = (Fault){0};
        } else if (strcmp(fault.detail, last.detail) != 0) {
            log_line(LOG_LEVEL_WARNING, "cannot reconnect yet: %s", fault.detail);
            last = fault;
        }
    }
}

bool sentinel_start(Backend *backend, Fault *fault) {
    if (!reach_database(backend, fault)) {
        if (!link_ping(backend))
            store_note_failure(backend->store, fault);
        else if (!reach_database(backend, fault)) /* it may have come up only now */
            return false;
    }
    backend->doorbell = eventfd(0, EFD_CLOEXEC);
    if (backend->doorbell < 0) return fail(fault, FAULT_INTERNAL, "%s", strerror(errno));
    backend->has_sentinel = pthread_create(&backend->sentinel, NULL, stand_watch, backend) == 0;
    if (backend->has_sentinel) return true;
    close(backend->doorbell);
    return fail_no_memory(fault);
}

void sentinel_stop(Backend *backend) {
    if (backend->has_sentinel) {
        eventfd_write(backend->doorbell, 1);
        pthread_join(backend->sentinel, NULL);
        close(backend->doorbell);
    }
    link_close(&backend->own);
}

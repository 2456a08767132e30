#include "daemon/journal.h"

#include "daemon/log.h"

#include <pthread.h>
#include <stdlib.h>
#include <time.h>

typedef struct {
    Record record; /* first, so that a Record pointer is an Entry pointer */
    _Atomic int64_t *stored;
    Buffer bytes; /* the view, then the body */
} Entry;

struct Journal {
    Store *store;
    void (*on_commit)(void *context);
    void *context;
    pthread_t thread;
    atomic_bool failing;

    pthread_mutex_t lock; /* guards the rest */
    pthread_cond_t has_work, has_settled;
    Record *first, **end;
    uint64_t added, settled; /* counts of entries; settled ones are stored or given up */
    bool retrying, closing;
};

/* Called and returns with the lock held. False once the batch is given up. */
static bool store_batch(Journal *journal, const Record *batch) {
    for (;;) {
        Fault fault = {0};
        pthread_mutex_unlock(&journal->lock);
        bool ok = store_append(journal->store, batch, &fault);
        if (atomic_exchange(&journal->failing, !ok) == ok)
            log_line("%s", ok ? "the store works again" : fault.detail);
        pthread_mutex_lock(&journal->lock);
        if (ok || !journal->retrying) return ok;
        struct timespec retry_at;
        clock_gettime(CLOCK_REALTIME, &retry_at);
        retry_at.tv_sec++;
        pthread_cond_timedwait(&journal->has_settled, &journal->lock, &retry_at);
    }
}

static void settle(Journal *journal, Record *batch, bool stored) {
    while (batch) {
        Entry *entry = (Entry *)batch;
        batch = batch->next;
        if (stored && entry->stored) *entry->stored = entry->record.number;
        buffer_free(&entry->bytes);
        free(entry);
        journal->settled++;
    }
    pthread_cond_broadcast(&journal->has_settled);
}

static void *keep_journal(void *context) {
    Journal *journal = context;
    /* After a lost batch nothing more is stored, or a job's events would have a gap. */
    bool unbroken = true;
    pthread_mutex_lock(&journal->lock);
    while (journal->first || !journal->closing) {
        Record *batch = journal->first;
        if (!batch) {
            pthread_cond_wait(&journal->has_work, &journal->lock);
            continue;
        }
        journal->first = NULL;
        journal->end = &journal->first;
        unbroken = unbroken && store_batch(journal, batch);
        settle(journal, batch, unbroken);
        journal->on_commit(journal->context);
    }
    pthread_mutex_unlock(&journal->lock);
    return NULL;
}

Journal *journal_open(Store *store, void (*on_commit)(void *context), void *context, Fault *fault) {
    Journal *journal = malloc(sizeof *journal);
    if (journal) {
        *journal = (Journal){.store = store,
                             .on_commit = on_commit,
                             .context = context,
                             .lock = PTHREAD_MUTEX_INITIALIZER,
                             .has_work = PTHREAD_COND_INITIALIZER,
                             .has_settled = PTHREAD_COND_INITIALIZER,
                             .end = &journal->first,
                             .retrying = true};
        if (pthread_create(&journal->thread, NULL, keep_journal, journal) == 0) return journal;
    }
    free(journal);
    fail_no_memory(fault);
    return NULL;
}

void journal_stop_retrying(Journal *journal) {
    pthread_mutex_lock(&journal->lock);
    journal->retrying = false;
    pthread_cond_broadcast(&journal->has_settled);
    pthread_mutex_unlock(&journal->lock);
}

void journal_close(Journal *journal) {
    if (!journal) return;
    journal_stop_retrying(journal);
    pthread_mutex_lock(&journal->lock);
    journal->closing = true;
    pthread_cond_signal(&journal->has_work);
    pthread_mutex_unlock(&journal->lock);
    pthread_join(journal->thread, NULL);
    free(journal);
}

bool journal_add(Journal *journal, const Job *job, int64_t number, EventKind kind, Slice body,
                 _Atomic int64_t *stored) {
    Buffer bytes = {0};
    job_write(&bytes, job);
    buffer_add_slice(&bytes, body);
    Entry *entry = bytes.failed ? NULL : malloc(sizeof *entry);
    if (!entry) {
        buffer_free(&bytes);
        return false;
    }
    Slice view = {bytes.data, bytes.size - body.size};
    *entry = (Entry){{.job = job->id,
                      .number = number,
                      .kind = kind,
                      .seq = kind == EVENT_SOLUTION ? job->solution_count : 0,
                      .body = body.size ? (Slice){view.data + view.size, body.size} : view,
                      .status = job->status,
                      .view = view,
                      .spent = job->spent},
                     stored,
                     bytes};
    pthread_mutex_lock(&journal->lock);
    *journal->end = &entry->record;
    journal->end = &entry->record.next;
    journal->added++;
    pthread_cond_signal(&journal->has_work);
    pthread_mutex_unlock(&journal->lock);
    return true;
}

void journal_flush(Journal *journal) {
    pthread_mutex_lock(&journal->lock);
    for (uint64_t awaited = journal->added; journal->settled < awaited;)
        pthread_cond_wait(&journal->has_settled, &journal->lock);
    pthread_mutex_unlock(&journal->lock);
}

bool journal_is_failing(const Journal *journal) { return journal->failing; }

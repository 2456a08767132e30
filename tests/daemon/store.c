#include "tests/suites.h"

#include "daemon/journal.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static char folder[] = "/tmp/isud-store-XXXXXX";
static Store *store;
static Fault fault;
static const JobId first = {"00000000000000aa"}, second = {"00000000000000bb"};

static void set_up(void) {
    memset(strrchr(folder, '-') + 1, 'X', 6);
    ck_assert_ptr_nonnull(mkdtemp(folder));
    store = store_open(folder, &fault);
    ck_assert_ptr_nonnull(store);
}

static void tear_down(void) {
    char path[64];
    store_close(store);
    snprintf(path, sizeof path, "%s/isud.db", folder);
    ck_assert(unlink(path) == 0 && rmdir(folder) == 0);
}

static Record record_of(JobId job, int64_t number, EventKind kind, JobStatus status) {
    return (Record){job, number, kind, 0, slice_of("{}"), status, slice_of("{}"), 0, NULL};
}

static bool create(JobId job, const char *key) {
    Record record = record_of(job, 1, EVENT_STATUS, JOB_QUEUED);
    char bytes[] = "C\0\xFF";
    Chunks chunks = {&(Buffer){.data = bytes, .size = 3}, 1};
    return store_create(store, &record, &chunks, key, &(Digest){"digest"}, &fault);
}

static bool add_key(void *context, const Row *row) {
    Spelling room;
    buffer_add_slice(context, spell_whole((uint64_t)row->key, &room));
    buffer_add_char(context, ' ');
    return true;
}

/* The rows' keys and then "open" or "ended"; or the fault's name. */
static const char *keys(Query query) {
    static Buffer text;
    bool ended;
    buffer_clear(&text);
    query.limit = query.limit ? query.limit : 100;
    if (!store_query(store, &query, add_key, &text, &ended, &fault)) return fault_name(fault.code);
    buffer_add_text(&text, ended ? "ended" : "open");
    return text.data;
}

START_TEST(a_batch_is_stored_whole_or_not_at_all) {
    ck_assert(create(first, NULL));
    Record good = record_of(first, 2, EVENT_END, JOB_FINISHED);
    Record orphan = record_of(second, 2, EVENT_STATUS, JOB_RUNNING);
    good.next = &orphan;
    ck_assert(!store_append(store, &good, &fault));
    ck_assert_str_eq(keys((Query){.kind = QUERY_EVENTS, .job = first}), "1 open");
    good.next = NULL;
    ck_assert(store_append(store, &good, &fault));
    ck_assert_str_eq(keys((Query){.kind = QUERY_EVENTS, .job = first}), "1 2 ended");
    ck_assert_str_eq(keys((Query){.kind = QUERY_JOBS, .status = "queued"}), "open");
}
END_TEST

START_TEST(a_key_belongs_to_one_job_until_it_is_erased) {
    static const char key[] = "'; DROP TABLE jobs; --";
    JobId found;
    Digest digest;
    Buffer chunk = {0};
    ck_assert(create(first, key));
    ck_assert(!create(second, key) && fault.code == FAULT_IDEMPOTENCY_CONFLICT);
    ck_assert_str_eq(keys((Query){.kind = QUERY_JOB, .job = second}), "not_found");
    ck_assert(store_find_key(store, key, &found, &digest, &fault));
    ck_assert_str_eq(found.text, first.text);
    ck_assert_str_eq(digest.text, "digest");
    ck_assert(store_chunk(store, &first, 0, &chunk, &fault));
    ck_assert(slice_equal(buffer_slice(&chunk), (Slice)BYTES("C\0\xFF")));
    ck_assert(store_erase(store, &first, &fault));
    ck_assert(store_chunk(store, &first, 0, &chunk, &fault) && chunk.size == 0);
    ck_assert(create(second, key));
    /* A list's cursor is never given out twice. */
    ck_assert_str_eq(keys((Query){.kind = QUERY_JOBS}), "2 open");
    buffer_free(&chunk);
}
END_TEST

static void count_commit(void *context) { ++*(atomic_int *)context; }

static bool copy_stored(void *context, const StoredJob *job, Fault *ignored) {
    (void)ignored;
    *(StoredJob *)context = *job;
    return true;
}

START_TEST(the_journal_stores_events_in_order) {
    atomic_int commits = 0;
    _Atomic int64_t stored = 0;
    ck_assert(create(first, NULL));
    Journal *journal = journal_open(store, count_commit, &commits, &fault);
    Job job = {.id = first, .status = JOB_RUNNING, .options = options_default(), .spent = 1.5};
    for (int64_t number = 2; number <= 1000; number++) {
        job.solution_count += number % 2;
        ck_assert(journal_add(journal, &job, number, number % 2 ? EVENT_SOLUTION : EVENT_BOUND,
                              slice_of("{\"a\":1}"), &stored));
    }
    journal_flush(journal);
    ck_assert_int_eq(stored, 1000);
    journal_close(journal);
    ck_assert_int_gt(commits, 0);
    store_close(store);
    store = store_open(folder, &fault);
    ck_assert_str_eq(keys((Query){QUERY_EVENTS, first, 997, 2, NULL}), "998 999 open");
    ck_assert_str_eq(keys((Query){QUERY_SOLUTIONS, first, 497, 9, NULL}), "498 499 open");
    ck_assert_str_eq(keys((Query){.kind = QUERY_BEST, .job = first}), "499 open");
    StoredJob unfinished = {0};
    ck_assert(store_unfinished(store, NULL, copy_stored, &unfinished, &fault));
    ck_assert(unfinished.last_event == 1000 && unfinished.spent == 1.5);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, a_batch_is_stored_whole_or_not_at_all);
    tcase_add_test(tests, a_key_belongs_to_one_job_until_it_is_erased);
    tcase_add_test(tests, the_journal_stores_events_in_order);
}

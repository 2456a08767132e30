/* It tests SQLite, or the PostgreSQL database at the URL in ISUD_TEST_DATABASE, which it wipes. */
#include "tests/suites.h"

#include "daemon/journal.h"

#include <libpq-fe.h>
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static char folder[] = "/tmp/isud-store-XXXXXX";
static const char *url;
static Store *store;
static Fault fault;
static const JobId first = {"00000000000000aa"}, second = {"00000000000000bb"},
                   third = {"00000000000000cc"};

enum { CAPACITY = 3, LONG_LEASE = 600, MANY = 60 };

static Store *open_store(double lease) {
    Store *opened = store_open(&(StoreSettings){folder, url, lease}, &fault);
    ck_assert_msg(opened, "%s", fault.detail);
    return opened;
}

static void set_up(void) {
    memset(strrchr(folder, '-') + 1, 'X', 6);
    ck_assert_ptr_nonnull(mkdtemp(folder));
    if (url) {
        PGconn *connection = PQconnectdb(url);
        PQclear(PQexec(connection,
                       "SET client_min_messages = error; DROP SCHEMA IF EXISTS isud CASCADE"));
        PQfinish(connection);
    }
    store = open_store(LONG_LEASE);
}

static void tear_down(void) {
    char path[64];
    store_close(store);
    snprintf(path, sizeof path, "%s/isud.db", folder);
    ck_assert((url || unlink(path) == 0) && rmdir(folder) == 0);
}

static Record record_of(JobId job, int64_t number, EventKind kind, JobStatus status) {
    return (Record){.job = job,
                    .fence = 1,
                    .number = number,
                    .kind = kind,
                    .body = slice_of("{}"),
                    .status = status,
                    .view = slice_of("{}")};
}

static bool create(JobId job, const char *key, int priority) {
    Record record = record_of(job, 1, EVENT_STATUS, JOB_QUEUED);
    char bytes[] = "C\0\xFF";
    Chunks chunks = {&(Buffer){.data = bytes, .size = 3}, 1};
    return store_create(store, &(NewJob){&record, &chunks, priority, key, {"digest"}, CAPACITY},
                        &fault);
}

static bool add_key(void *context, const Row *row) {
    NumberText capacity;
    buffer_add_slice(context, format_whole((uint64_t)row->key, &capacity));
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

static Claim claim(int least_priority, int64_t most_crashes) {
    Claim taken;
    ck_assert(store_claim(store, least_priority, most_crashes, &taken, &fault));
    buffer_free(&taken.view);
    return taken;
}

static Claim reclaim(const char *held) {
    Claim taken;
    ck_assert(store_reclaim(store, slice_of(held), &taken, &fault));
    buffer_free(&taken.view);
    return taken;
}

static ClaimStatus append(const Claim *under, EventKind kind, JobStatus status) {
    Record record = record_of(under->job, under->last_event + 1, kind, status);
    record.fence = under->fence;
    ck_assert(store_append(store, &record, &fault));
    return record.claim_status;
}

#define assert_job(taken, id)                                                                      \
    do {                                                                                           \
        Claim got = taken;                                                                         \
        ck_assert_str_eq(got.job.text, id);                                                        \
    } while (0)

START_TEST(a_batch_is_stored_whole_or_not_at_all_and_only_once) {
    ck_assert(create(first, NULL, 0));
    claim(0, 0);
    Record good = record_of(first, 2, EVENT_SOLUTION, JOB_RUNNING);
    Record clash = record_of(first, 3, EVENT_SOLUTION, JOB_RUNNING);
    good.seq = clash.seq = 1;
    good.next = &clash;
    ck_assert(!store_append(store, &good, &fault));
    ck_assert(store_is_failing(store));
    ck_assert_str_eq(keys((Query){.kind = QUERY_EVENTS, .job = first}), "1 open");
    clash.seq = 2;
    for (int i = 0; i < 2; i++) ck_assert(store_append(store, &good, &fault));
    ck_assert(!store_is_failing(store));
    ck_assert_str_eq(keys((Query){.kind = QUERY_EVENTS, .job = first}), "1 2 3 open");
    ck_assert_str_eq(keys((Query){.kind = QUERY_JOBS, .status = "queued"}), "open");
}
END_TEST

START_TEST(claims_go_by_priority_and_then_by_age) {
    ck_assert(create(first, NULL, -1) && create(second, NULL, 5) && create(third, NULL, 5));
    assert_job(claim(6, 0), "");
    Claim taken = claim(INT_MIN, 0);
    assert_job(taken, second.text);
    ck_assert_int_eq(append(&taken, EVENT_STATUS, JOB_QUEUED), CLAIM_GOOD);
    assert_job(claim(INT_MIN, 0), second.text);
    assert_job(claim(5, 0), third.text);
    assert_job(claim(INT_MIN, 0), first.text);
    assert_job(claim(INT_MIN, 0), "");
}
END_TEST

START_TEST(a_full_queue_has_room_again_when_a_job_ends) {
    static const JobId fourth = {"00000000000000dd"};
    ck_assert(create(first, NULL, 0) && create(second, NULL, 0) && create(third, NULL, 0));
    Claim taken = claim(0, 0);
    ck_assert(!store_check_capacity(store, CAPACITY, &fault));
    ck_assert(!create(fourth, NULL, 0) && fault.code == FAULT_QUEUE_FULL);
    append(&taken, EVENT_END, JOB_FINISHED);
    ck_assert(create(fourth, NULL, 0));
}
END_TEST

START_TEST(an_old_claim_writes_nothing) {
    ck_assert(create(first, NULL, 0));
    Claim old = claim(0, 0);
    assert_job(reclaim("00000000000000bb 00000000000000aa "), "");
    Claim fresh = reclaim("00000000000000bb ");
    ck_assert(fresh.fence > old.fence && fresh.crashes == 1);
    ck_assert_int_eq(append(&old, EVENT_END, JOB_FINISHED), CLAIM_LOST);
    ck_assert_str_eq(keys((Query){.kind = QUERY_EVENTS, .job = first}), "1 open");
    ck_assert_int_eq(append(&fresh, EVENT_END, JOB_FAILED), CLAIM_GOOD);
    fresh.last_event++;
    ck_assert_int_eq(append(&fresh, EVENT_END, JOB_FINISHED), CLAIM_LOST);
    ck_assert_str_eq(keys((Query){.kind = QUERY_EVENTS, .job = first}), "1 2 ended");
    assert_job(reclaim(""), "");
}
END_TEST

START_TEST(crashes_are_counted_until_there_is_progress) {
    ck_assert(create(first, NULL, 0));
    claim(0, 0);
    reclaim("");
    Claim taken = reclaim("");
    append(&taken, EVENT_STATUS, JOB_QUEUED);
    assert_job(claim(0, 1), "");
    taken = claim(0, 2);
    ck_assert_int_eq(taken.crashes, 2);
    append(&taken, EVENT_BOUND, JOB_RUNNING);
    ck_assert_int_eq(reclaim("").crashes, 1);
    ck_assert(store_uncount_crash(store, &first, &fault) &&
              store_uncount_crash(store, &first, &fault));
    ck_assert_int_eq(reclaim("").crashes, 1);
}
END_TEST

START_TEST(a_cancelled_job_is_never_claimed_to_run) {
    ck_assert(create(first, NULL, 0) && create(second, NULL, 0));
    Claim running = claim(0, 0);
    ck_assert(store_cancel(store, &first, &fault) && store_cancel(store, &second, &fault) &&
              store_cancel(store, &third, &fault));
    ck_assert_int_eq(append(&running, EVENT_STATUS, JOB_QUEUED), CLAIM_CANCELLED);
    assert_job(claim(0, INT_MAX), "");
    ck_assert(reclaim(first.text).cancelled && reclaim(second.text).cancelled);
}
END_TEST

START_TEST(only_old_ended_jobs_expire) {
    int64_t count;
    ck_assert(create(first, NULL, 0) && create(second, NULL, 0));
    Claim taken = claim(0, 0);
    append(&taken, EVENT_END, JOB_FINISHED);
    ck_assert(store_expire(store, 3600, &count, &fault) && count == 0);
    ck_assert(store_expire(store, -3600, &count, &fault) && count == 1);
    ck_assert_str_eq(keys((Query){.kind = QUERY_JOBS}), "2 open");
}
END_TEST

START_TEST(a_key_belongs_to_one_job_until_it_is_erased) {
    static const char key[] = "'; DROP TABLE jobs; --";
    JobId found;
    Digest digest;
    Buffer chunk = {0};
    ck_assert(create(first, key, 0));
    ck_assert(!create(second, key, 0) && fault.code == FAULT_IDEMPOTENCY_CONFLICT);
    ck_assert_str_eq(keys((Query){.kind = QUERY_JOB, .job = second}), "not_found");
    ck_assert(store_find_key(store, key, &found, &digest, &fault));
    ck_assert_str_eq(found.text, first.text);
    ck_assert_str_eq(digest.text, "digest");
    ck_assert(store_chunk(store, &first, 0, &chunk, &fault));
    ck_assert(slice_equal(buffer_slice(&chunk), (Slice)BYTES("C\0\xFF")));
    ck_assert(store_erase(store, &first, &fault));
    ck_assert(store_chunk(store, &first, 0, &chunk, &fault) && chunk.size == 0);
    ck_assert(create(second, key, 0));
    /* A list's cursor is never given out twice. */
    ck_assert_int_gt(strtol(keys((Query){.kind = QUERY_JOBS}), NULL, 10), 1);
    buffer_free(&chunk);
}
END_TEST

static void create_of_size(JobId job, size_t size) {
    static char bytes[1 << 20];
    Record record = record_of(job, 1, EVENT_STATUS, JOB_QUEUED);
    Chunks chunks = {&(Buffer){.data = bytes, .size = size}, 1};
    ck_assert(store_create(store, &(NewJob){&record, &chunks, .capacity = CAPACITY}, &fault));
}

static off_t size_of(const char *name) {
    char path[64];
    struct stat file;
    snprintf(path, sizeof path, "%s/%s", folder, name);
    ck_assert(stat(path, &file) == 0);
    return file.st_size;
}

START_TEST(the_files_shrink_once_erased_jobs_add_up) {
    enum { SIZE = 600000 };
    for (int round = 0; round < 2; round++) {
        create_of_size(first, SIZE);
        create_of_size(second, SIZE);
        ck_assert(store_erase(store, &first, &fault));
        ck_assert_int_gt(size_of("isud.db-wal"), SIZE);
        ck_assert(store_erase(store, &second, &fault));
        ck_assert_int_lt(size_of("isud.db") + size_of("isud.db-wal"), SIZE / 4);
    }
}
END_TEST

static void count_status(void *context, const Record *record) {
    ((int *)context)[record->claim_status]++;
}

static bool count_in_order(void *context, const Row *row) {
    ck_assert_int_eq(row->key, ++*(int64_t *)context);
    return true;
}

START_TEST(the_journal_stores_events_in_order) {
    int statuses[3] = {0};
    ck_assert(create(first, NULL, 0));
    claim(0, 0);
    Journal *journal = journal_open(store, count_status, statuses, &fault);
    for (int64_t number = 2; number <= 1000; number++) {
        Record record =
            record_of(first, number, number % 2 ? EVENT_SOLUTION : EVENT_BOUND, JOB_RUNNING);
        record.seq = number % 2 ? number / 2 : 0;
        ck_assert(journal_add(journal, &record));
        if (number == 500)
            ck_assert(journal_add(journal, &(Record){.job = first, .fence = 1, .spent = 1.5}) &&
                      journal_add(journal, &(Record){.job = second, .fence = 1}));
    }
    ck_assert(journal_flush(journal));
    ck_assert(statuses[CLAIM_LOST] == 1 && statuses[CLAIM_CANCELLED] == 0);
    journal_close(journal);
    Claim left = reclaim("");
    ck_assert(left.last_event == 1000 && left.spent == 1.5);
    store_close(store);
    store = open_store(LONG_LEASE);
    ck_assert_str_eq(keys((Query){QUERY_EVENTS, first, 997, 2, NULL}), "998 999 open");
    ck_assert_str_eq(keys((Query){QUERY_SOLUTIONS, first, 497, 9, NULL}), "498 499 open");
    ck_assert_str_eq(keys((Query){.kind = QUERY_BEST, .job = first}), "499 open");
    int64_t count = 0;
    bool ended;
    ck_assert(store_query(store, &(Query){QUERY_EVENTS, first, 0, 777, NULL}, count_in_order,
                          &count, &ended, &fault));
    ck_assert_int_eq(count, 777);
}
END_TEST

START_TEST(an_event_never_leaves_a_gap) {
    ck_assert(create(first, NULL, 0));
    Claim taken = claim(0, 0);
    taken.last_event++;
    ck_assert_int_eq(append(&taken, EVENT_END, JOB_FINISHED), CLAIM_LOST);
    ck_assert_str_eq(keys((Query){.kind = QUERY_EVENTS, .job = first}), "1 open");
}
END_TEST

START_TEST(a_claim_is_safe_from_others_until_its_lease_runs_out) {
    Store *steady = store, *hasty = open_store(0.01);
    ck_assert(create(first, NULL, 0) && create(second, NULL, 0));
    Claim kept = claim(0, 0);
    store = hasty;
    Claim lapsed = claim(0, 0), taken;
    store = open_store(0.01);
    while (!(taken = reclaim("")).job.text[0]) continue;
    ck_assert_str_eq(taken.job.text, second.text);
    assert_job(reclaim(second.text), "");
    store_close(store);
    store = hasty;
    ck_assert_int_eq(append(&lapsed, EVENT_END, JOB_FINISHED), CLAIM_LOST);
    store_close(store);
    store = steady;
    ck_assert_int_eq(append(&kept, EVENT_END, JOB_FINISHED), CLAIM_GOOD);
}
END_TEST

static void *claim_all(void *context) {
    Fault own;
    for (Claim taken; store_claim(store, 0, 0, &taken, &own) && taken.job.text[0];) {
        ((atomic_int *)context)[strtol(taken.job.text, NULL, 16)]++;
        buffer_free(&taken.view);
    }
    return NULL;
}

START_TEST(claims_at_once_take_each_job_once) {
    atomic_int claims[MANY] = {0};
    pthread_t threads[4];
    for (unsigned i = 0; i < MANY; i++) {
        Record record = record_of(first, 1, EVENT_STATUS, JOB_QUEUED);
        snprintf(record.job.text, sizeof record.job.text, "%016x", i);
        ck_assert(store_create(store, &(NewJob){&record, &(Chunks){0}, .capacity = MANY}, &fault));
    }
    for (size_t i = 0; i < COUNT_OF(threads); i++)
        ck_assert(pthread_create(&threads[i], NULL, claim_all, claims) == 0);
    for (size_t i = 0; i < COUNT_OF(threads); i++) pthread_join(threads[i], NULL);
    for (unsigned i = 0; i < MANY; i++) ck_assert_int_eq(claims[i], 1);
}
END_TEST

void add_tests(TCase *tests) {
    url = getenv("ISUD_TEST_DATABASE");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    if (url) tcase_add_test(tests, a_claim_is_safe_from_others_until_its_lease_runs_out);
    if (!url) tcase_add_test(tests, the_files_shrink_once_erased_jobs_add_up);
    tcase_add_test(tests, claims_at_once_take_each_job_once);
    tcase_add_test(tests, an_event_never_leaves_a_gap);
    tcase_add_test(tests, a_batch_is_stored_whole_or_not_at_all_and_only_once);
    tcase_add_test(tests, claims_go_by_priority_and_then_by_age);
    tcase_add_test(tests, a_full_queue_has_room_again_when_a_job_ends);
    tcase_add_test(tests, an_old_claim_writes_nothing);
    tcase_add_test(tests, crashes_are_counted_until_there_is_progress);
    tcase_add_test(tests, a_cancelled_job_is_never_claimed_to_run);
    tcase_add_test(tests, only_old_ended_jobs_expire);
    tcase_add_test(tests, a_key_belongs_to_one_job_until_it_is_erased);
    tcase_add_test(tests, the_journal_stores_events_in_order);
}

#include "daemon/intake.h"

#include <stdio.h>
#include <zlib.h>

typedef struct {
    uLong crc, adler;
    size_t size;
} Sums;

static void sum_bytes(Sums *sums, Slice bytes) {
    if (!bytes.size) return;
    sums->crc = crc32_z(sums->crc, (const Bytef *)bytes.data, bytes.size);
    sums->adler = adler32_z(sums->adler, (const Bytef *)bytes.data, bytes.size);
    sums->size += bytes.size;
}

static void sum_part(Sums *sums, const char *name, Slice part) {
    Spelling room;
    if (!part.data) return;
    sum_bytes(sums, slice_of(name));
    sum_bytes(sums, spell_whole(part.size, &room));
    sum_bytes(sums, slice_of(":"));
    sum_bytes(sums, part);
}

/* It tells a retry from a key reused by mistake, so checksums will do. It covers the parts and not
 * the body, as a form's boundary changes with each try. Digests are stored: keep them as they are.
 */
static Digest digest_of(const Submission *submission) {
    Sums sums = {.adler = 1};
    sum_part(&sums, "problem", submission->problem);
    sum_part(&sums, PLAN_PART, submission->plan);
    for (int field = 0; field < FIELD_COUNT; field++)
        sum_part(&sums, field_names[field], submission->fields.values[field]);
    Digest digest;
    snprintf(digest.text, sizeof digest.text, "%08x%08x%zx", (unsigned)sums.crc,
             (unsigned)sums.adler, sums.size);
    return digest;
}

/* If a job has the call's key, or on a fault, settles the call and returns true. */
static bool answer_repeat(Call *call, Store *store, const Digest *digest) {
    Digest first;
    JobId *job = &call->query.job;
    if (!store_find_key(store, call->idempotency_key, job, &first, &call->fault)) return true;
    if (!job->text[0]) return false;
    if (strcmp(first.text, digest->text) == 0)
        store_query(store, &call->query, call->on_row, call->context, &call->job_ended,
                    &call->fault);
    else
        fault_set(&call->fault, FAULT_IDEMPOTENCY_CONFLICT,
                  "this Idempotency-Key was used for job %s, with another request", job->text);
    return true;
}

static bool encode_submission(Call *call, const Limits *limits, Job *job, Chunks *chunks) {
    Problem problem;
    bool ok = problem_init(&problem, &call->fault) &&
              submission_read(&call->submission, limits, job, &problem, &call->fault) &&
              problem_encode(&problem, chunks, &call->fault);
    problem_free(&problem);
    return ok;
}

static bool store_job(Call *call, Store *store, const Job *job, const Chunks *chunks,
                      const Digest *digest) {
    Buffer view = {0};
    job_write(&view, job);
    Record first = {.job = job->id,
                    .number = 1,
                    .kind = EVENT_STATUS,
                    .body = buffer_slice(&view),
                    .status = job->status,
                    .view = buffer_slice(&view)};
    bool ok = view.failed ? fail_no_memory(&call->fault)
                          : store_create(store, &first, chunks, call->idempotency_key, digest,
                                         &call->fault);
    if (ok) {
        call->query.job = job->id;
        call->on_row(call->context, &(Row){.body = first.view});
    }
    buffer_free(&view);
    return ok;
}

static void create_job(Intake *intake, Call *call, Store *store, const Limits *limits,
                       const Digest *digest) {
    Job job;
    Chunks chunks = {0};
    job_init(&job);
    job.id = intake->id;
    intake->created = encode_submission(call, limits, &job, &chunks) &&
                      store_job(call, store, &job, &chunks, digest);
    intake->threads = job.options.threads;
    chunks_free(&chunks);
    job_free(&job);
}

void intake_run(Intake *intake, Call *call, Store *store, const Limits *limits) {
    Digest digest = {0};
    if (call->idempotency_key) {
        digest = digest_of(&call->submission);
        if (answer_repeat(call, store, &digest)) return;
    }
    if (intake->queue_full) {
        fault_set(&call->fault, FAULT_QUEUE_FULL, "the queue is full; try again later");
        return;
    }
    create_job(intake, call, store, limits, &digest);
    /* A retry that came at the same time took the key first. */
    if (call->fault.code == FAULT_IDEMPOTENCY_CONFLICT && !answer_repeat(call, store, &digest))
        fault_set(&call->fault, FAULT_IDEMPOTENCY_CONFLICT,
                  "the job with this Idempotency-Key has just been deleted; try again");
}

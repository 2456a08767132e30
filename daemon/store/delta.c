#include "daemon/store/delta.h"

#include <zstd.h>

/* A smaller solution is stored whole: a delta would save less than a page, and slow its readers. */
enum { LEAST_DELTA_BYTES = 4096 };
/* As powers of two. Every build of Zstandard takes a window between these. */
enum { LEAST_WINDOW = 10, LARGEST_WINDOW = 30 };

static int64_t base_of(int64_t seq) { return ((seq - 1) & (seq - 2)) + 1; }

static int depth_of(int64_t seq) { return __builtin_popcountll((uint64_t)seq - 1); }

static const Buffer *find(const Bases *bases, int64_t seq) {
    return bases->at[depth_of(seq)].seq == seq ? &bases->at[depth_of(seq)].text : NULL;
}

/* Empties the solution's place. `keep` then says that the place holds it. */
static Buffer *make_room(Bases *bases, int64_t seq) {
    bases->at[depth_of(seq)].seq = 0;
    buffer_clear(&bases->at[depth_of(seq)].text);
    return &bases->at[depth_of(seq)].text;
}

static const Buffer *keep(Bases *bases, int64_t seq) {
    if (!bases->at[depth_of(seq)].text.failed) bases->at[depth_of(seq)].seq = seq;
    return find(bases, seq);
}

void bases_free(Bases *bases) {
    for (size_t i = 0; i < COUNT_OF(bases->at); i++) buffer_free(&bases->at[i].text);
}

const Buffer *delta_apply(Bases *bases, int64_t seq, Slice delta) {
    const Buffer *base = seq > 1 ? find(bases, base_of(seq)) : NULL;
    unsigned long long size = ZSTD_getFrameContentSize(delta.data, delta.size);
    if (!base || size > INT32_MAX) return NULL;
    Buffer *text = make_room(bases, seq);
    ZSTD_DCtx *context = ZSTD_createDCtx();
    if (!context || !buffer_reserve(text, size) ||
        ZSTD_isError(ZSTD_DCtx_refPrefix(context, base->data, base->size))) {
        text->failed = true;
    } else if (ZSTD_decompressDCtx(context, text->data, size, delta.data, delta.size) == size) {
        text->size = size;
        text->data[size] = '\0';
    }
    ZSTD_freeDCtx(context);
    return text->size ? keep(bases, seq) : NULL;
}

/* Only a failure of the database goes to the session's fault, and the others to `fault`. */
static const Buffer *load(Session *session, const JobId *job, int64_t seq, Bases *bases,
                          Fault *fault) {
    const Buffer *text = find(bases, seq);
    if (text) return text;
    if (!session_run(session, "SELECT body, delta FROM isud.events WHERE job = $1 AND seq = $2",
                     VALUES(sql_job(job), sql_integer(seq)))) {
        fail_no_job(fault, slice_of(job->text)); /* it has been erased meanwhile */
        return NULL;
    }
    Buffer *place = make_room(bases, seq), delta = {0};
    buffer_add_slice(place, session_column(session, 0).bytes);
    buffer_add_slice(&delta, session_column(session, 1).bytes);
    fault_set(fault, FAULT_STORE, "the store holds a solution that cannot be read");
    if (place->size)
        text = keep(bases, seq);
    else if (delta.size && seq > 1 && load(session, job, base_of(seq), bases, fault))
        text = delta_apply(bases, seq, buffer_slice(&delta));
    if (place->failed || delta.failed) fail_no_memory(fault);
    buffer_free(&delta);
    return text;
}

const Buffer *delta_read(Session *session, const JobId *job, int64_t seq, Bases *bases) {
    Fault fault = {.code = FAULT_INTERNAL};
    const Buffer *text = load(session, job, seq, bases, &fault);
    if (!text && !session->fault->code) *session->fault = fault;
    return text;
}

/* The window must reach from the end of the text to the start of its base, and only the search for
 * long matches keeps track of so much. The checksum would show a wrong base. */
static bool make_delta(Buffer *delta, Slice text, const Buffer *base) {
    int window = LEAST_WINDOW;
    while (window < LARGEST_WINDOW && (size_t)1 << window < text.size + base->size) window++;
    size_t room = ZSTD_compressBound(text.size);
    ZSTD_CCtx *context = ZSTD_createCCtx();
    if (context && buffer_reserve(delta, room)) {
        ZSTD_CCtx_setParameter(context, ZSTD_c_windowLog, window);
        ZSTD_CCtx_setParameter(context, ZSTD_c_enableLongDistanceMatching, true);
        ZSTD_CCtx_setParameter(context, ZSTD_c_checksumFlag, true);
        ZSTD_CCtx_refPrefix(context, base->data, base->size);
        size_t size = ZSTD_compress2(context, delta->data, room, text.data, text.size);
        if (!ZSTD_isError(size)) delta->size = size;
    }
    ZSTD_freeCCtx(context);
    return delta->size;
}

/* Without its base, or the memory, a solution is stored whole, so that the journal goes on. */
void store_insert_event(Session *session, const Record *record, Bases *bases) {
    Buffer delta = {0};
    Slice body = record->body;
    if (record->seq > 1 && body.size >= LEAST_DELTA_BYTES) {
        Fault ignored;
        const Buffer *base = load(session, &record->job, base_of(record->seq), bases, &ignored);
        if (base && make_delta(&delta, body, base)) body.size = 0;
        buffer_add_slice(make_room(bases, record->seq), record->body);
        keep(bases, record->seq);
    }
    session_run(session,
                "INSERT INTO isud.events (job, number, kind, seq, body, delta)"
                " VALUES ($1, $2, $3, nullif($4, 0), $5, $6)",
                VALUES(sql_job(&record->job), sql_integer(record->number),
                       sql_text(event_names[record->kind]), sql_integer(record->seq),
                       sql_slice(body), sql_blob(delta.size ? buffer_slice(&delta) : (Slice){0})));
    buffer_free(&delta);
}

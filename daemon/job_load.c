#include "daemon/job_load.h"

#include "daemon/store/pool_codec.h"
#include "daemon/store/schedule_codec.h"
#include "formats/edits/edits.h"
#include "formats/json/cursor.h"
#include "job/kind.h"

typedef struct {
    Buffer body; /* empty if there was no row */
    int64_t key; /* before a QUERY_BEST: the seq that is wanted, or 0 */
    bool job_ended;
} Fetched;

static bool copy_row(void *context, const Row *row) {
    Fetched *fetched = context;
    buffer_add_slice(&fetched->body, row->body);
    fetched->key = row->key;
    return false;
}

static bool fetch(Store *store, QueryKind kind, const JobId *job, Fetched *fetched, Fault *fault) {
    Query query = {.kind = kind, .job = *job, .after = fetched->key};
    return store_query(store, &query, copy_row, fetched, &fetched->job_ended, fault) &&
           (!fetched->body.failed || fail_no_memory(fault));
}

/* A missing chunk is damage only if the job has not been erased meanwhile. */
static bool fetch_chunk(Store *store, const JobId *job, int64_t index, Buffer *chunk,
                        Fault *fault) {
    Fetched view = {0};
    bool ok = store_chunk(store, job, index, chunk, fault) &&
              (chunk->size || fetch(store, QUERY_JOB, job, &view, fault));
    buffer_free(&view.body);
    return ok;
}

static bool read_columns(JsonCursor *cursor, const Names *columns, Indices *plan) {
    bool ok = cursor_enter(cursor, '[', "a list of column ids");
    for (Slice id; ok && cursor_next_element(cursor) && cursor_id(cursor, &id);) {
        uint32_t column = names_find(columns, id);
        if (column == NO_INDEX)
            return fail(cursor->fault, FAULT_INTERNAL, "a stored solution has an unknown column");
        ok = indices_add(plan, column) || fail_no_memory(cursor->fault);
    }
    return cursor_ok(cursor);
}

/* Unlike a user's plan, a stored one was checked when it was found, so this needs no model. */
static bool read_plan(Slice solution, Problem *problem, Indices *plan, Fault *fault) {
    static const char *const names[] = {"columns", NULL};
    JsonCursor cursor = cursor_open(solution, fault);
    bool ok = (names_index(&problem->columns) || fail_no_memory(fault)) &&
              cursor_enter(&cursor, '{', "a solution");
    for (int member; ok && (member = cursor_next_member(&cursor, names)) != MEMBER_END;)
        ok = member == 0 ? read_columns(&cursor, &problem->columns, plan) : cursor_skip(&cursor);
    cursor_close(&cursor);
    indices_sort(plan); /* a schedule's pairings may be numbered otherwise than in its run */
    return !fault->code;
}

bool job_load_additions(const Additions *additions, int64_t *next, int64_t end, Fault *fault) {
    Buffer chunk = {0};
    while (*next < end && store_addition(additions->store, additions->job, *next, &chunk, fault) &&
           decode_additions(additions->problem, buffer_slice(&chunk), additions->sink,
                            additions->context, fault))
        ++*next;
    buffer_free(&chunk);
    return *next >= end;
}

/* Call it after fetching a solution, so that all of that one's columns are among these. */
static bool load_all_additions(const Additions *additions, int64_t *count, Fault *fault) {
    StoredPool pool;
    *count = 0;
    return store_pool(additions->store, additions->job, &pool, fault) &&
           job_load_additions(additions, count, pool.additions, fault);
}

static bool load_pairings(Store *store, const JobId *job, int64_t seq, Problem *problem,
                          Fault *fault) {
    Buffer records = {0};
    bool ok = store_pairings(store, job, seq, &records, fault) &&
              decode_pairings(problem, buffer_slice(&records), fault);
    buffer_free(&records);
    return ok;
}

bool job_load(Store *store, const JobId *job, StillWanted *wanted, void *context, LoadedJob *loaded,
              Fault *fault) {
    Problem *problem = &loaded->problem;
    Decoder decoder = {.problem = problem};
    Buffer chunk = {0};
    Fetched best = {.key = loaded->seq};
    bool ok = problem_init(problem, fault);
    for (int64_t index = 0; ok && !decoder.done; index++)
        ok = (!wanted || wanted(context)) && fetch_chunk(store, job, index, &chunk, fault) &&
             decode_chunk(&decoder, buffer_slice(&chunk), fault);
    Additions additions = {store, job, problem, problem_add_named_column, problem};
    ok = ok && fetch(store, QUERY_BEST, job, &best, fault) &&
         (problem_generates_columns(problem)
              ? load_pairings(store, job, best.key, problem, fault)
              : load_all_additions(&additions, &loaded->additions, fault));
    loaded->has_best = ok && best.body.size;
    loaded->seq = best.key;
    if (loaded->has_best)
        ok = read_plan(buffer_slice(&best.body), problem, &loaded->best.columns, fault) &&
             (solution_evaluate(&loaded->best, problem) || fail_no_memory(fault));
    buffer_free(&chunk);
    buffer_free(&best.body);
    return ok;
}

bool job_load_if_solved(Store *store, const JobId *job, LoadedJob *loaded, Fault *fault) {
    Fetched best = {.key = loaded->seq};
    bool ok = fetch(store, QUERY_BEST, job, &best, fault) &&
              (!best.body.size || job_load(store, job, NULL, NULL, loaded, fault));
    loaded->ended = best.job_ended;
    buffer_free(&best.body);
    return ok;
}

void loaded_job_free(LoadedJob *loaded) {
    problem_free(&loaded->problem);
    solution_free(&loaded->best);
}

bool job_load_view(Store *store, const JobId *id, Job *job, Fault *fault) {
    Fetched view = {0};
    bool ok =
        fetch(store, QUERY_JOB, id, &view, fault) && job_read(job, buffer_slice(&view.body), fault);
    buffer_free(&view.body);
    return ok;
}

/* A parent's chunks of columns lie together, between its ids and its rules. */
typedef struct {
    Store *store;
    const JobId *job;
    Decoder decoder;
    Buffer chunk;
    int64_t first, rules, end; /* the numbers of chunks: of columns, after them, and the last */
    int64_t additions;         /* how many chunks of them have their ids in the outline */
} ChunkStream;

static bool stream_fetch(ChunkStream *stream, int64_t index, Fault *fault) {
    return fetch_chunk(stream->store, stream->job, index, &stream->chunk, fault);
}

static bool stream_decode(ChunkStream *stream, int64_t from, int64_t to, Fault *fault) {
    bool ok = true;
    for (int64_t index = from; ok && index < to; index++)
        ok = stream_fetch(stream, index, fault) &&
             decode_chunk(&stream->decoder, buffer_slice(&stream->chunk), fault);
    return ok;
}

static bool load_outline(ChunkStream *stream, Fault *fault) {
    int64_t count;
    if (!store_count_chunks(stream->store, stream->job, &count, fault)) return false;
    stream->end = count - 1;
    do {
        if (!stream_fetch(stream, stream->first, fault)) return false;
        if (chunk_has_columns(buffer_slice(&stream->chunk))) break;
        if (!decode_chunk(&stream->decoder, buffer_slice(&stream->chunk), fault)) return false;
    } while (++stream->first < stream->end);
    for (stream->rules = stream->end; stream->rules > stream->first; stream->rules--) {
        if (!stream_fetch(stream, stream->rules - 1, fault)) return false;
        if (chunk_has_columns(buffer_slice(&stream->chunk))) break;
    }
    return stream_decode(stream, stream->rules, stream->end, fault) &&
           decoder_check_ids(&stream->decoder, fault) &&
           (names_index(&stream->decoder.problem->tasks) || fail_no_memory(fault));
}

static bool take_added_id(void *context, Slice id, const StoredColumn *column, Fault *fault) {
    (void)column;
    Decoder *decoder = context;
    decoder->columns++;
    return names_append(&decoder->problem->columns, id) || fail_no_memory(fault);
}

static bool pass_added_column(void *context, Slice id, const StoredColumn *column, Fault *fault) {
    (void)id;
    Decoder *decoder = context;
    decoder->columns_taken++;
    return decoder->sink(decoder->context, column, fault);
}

static Additions stream_additions(ChunkStream *stream, NamedColumnSink *sink) {
    return (Additions){stream->store, stream->job, stream->decoder.problem, sink, &stream->decoder};
}

static bool send_columns(void *context, ColumnSink *sink, void *sink_context, Fault *fault) {
    ChunkStream *stream = context;
    stream->decoder.sink = sink;
    stream->decoder.context = sink_context;
    Additions additions = stream_additions(stream, pass_added_column);
    return stream_decode(stream, stream->first, stream->rules, fault) &&
           job_load_additions(&additions, &(int64_t){0}, stream->additions, fault) &&
           stream_decode(stream, stream->end, stream->end + 1, fault);
}

bool job_load_index(Store *store, const JobId *job, PoolIndex *index, Fault *fault) {
    ChunkStream stream = {.store = store, .job = job, .decoder.problem = &index->outline};
    bool ok = problem_init(&index->outline, fault) && load_outline(&stream, fault) &&
              (names_index(&index->outline.columns) || fail_no_memory(fault)) &&
              send_columns(&stream, pool_index_note, index, fault);
    buffer_free(&stream.chunk);
    return ok;
}

bool job_load_edited(Store *store, Slice edits, const Caps *caps, Job *child, Problem *problem,
                     Fault *fault) {
    const JobId *job = &child->parent;
    Problem outline = {0};
    Indices plan = {0};
    Fetched best = {0};
    ChunkStream stream = {.store = store, .job = job, .decoder.problem = &outline};
    Additions additions = stream_additions(&stream, take_added_id);
    Job view;
    job_init(&view);
    bool ok =
        job_load_view(store, job, &view, fault) && fetch(store, QUERY_BEST, job, &best, fault);
    Parent parent = {&view,        &outline, best.body.size ? &plan : NULL,
                     send_columns, &stream,  .awaits_plan = !best.body.size && !best.job_ended};
    ok = ok && problem_init(&outline, fault) && load_outline(&stream, fault) &&
         (problem_generates_columns(&outline)
              ? load_pairings(store, job, best.key, &outline, fault)
              : load_all_additions(&additions, &stream.additions, fault)) &&
         (names_index(&outline.columns) || fail_no_memory(fault)) &&
         (!parent.plan || read_plan(buffer_slice(&best.body), &outline, &plan, fault)) &&
         edits_read(edits, &parent, caps, child, problem, fault);
    job_free(&view);
    buffer_free(&stream.chunk);
    buffer_free(&best.body);
    indices_free(&plan);
    problem_free(&outline);
    return ok;
}

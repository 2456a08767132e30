#include "daemon/store/codec.h"

#include "daemon/store/codec_values.h"
#include "daemon/store/pool_codec.h"
#include "daemon/store/schedule_codec.h"
#include "job/constraints.h"

enum { ENCODING_VERSION = 1 };

/* Each kind of problem has records of its own, at one of two places in the order. */
typedef struct {
    void (*put_columns)(Encoder *encoder, const Problem *problem);
    void (*put_last)(Encoder *encoder, const Problem *problem);
    bool (*is_whole)(const Decoder *decoder);
} CodecOps;

static const CodecOps kinds[PROBLEM_KINDS] = {
    [PROBLEM_POOL] = {.put_columns = pool_put_columns},
    [PROBLEM_SCHEDULE] = {.put_last = schedule_put_records, .is_whole = schedule_is_whole},
};

static void put_ids(Encoder *encoder, char letter, const Names *names, uint32_t first) {
    for (uint32_t i = first; i < names_count(names); i++) {
        NumberText room;
        put_bytes(chunk_for(encoder, letter), names_get(names, i, &room));
    }
}

static void put_limits(Encoder *encoder, const Problem *problem) {
    for (uint32_t limit = 0; limit < limit_count(problem); limit++) {
        NumberText room;
        const isud_limit *bounds = limit_at(problem, limit);
        Buffer *chunk = chunk_for(encoder, 'L');
        put_bytes(chunk, names_get(&problem->limit_ids, limit, &room));
        put_cost(chunk, bounds->min);
        put_cost(chunk, bounds->max);
        put_cost(chunk, bounds->under_cost);
        put_cost(chunk, bounds->over_cost);
    }
}

static void put_covering(Encoder *encoder, const Problem *problem) {
    if (!isnan(problem->overcover_cost) || problem->has_limits) {
        Buffer *chunk = chunk_for(encoder, 'P');
        put_cost(chunk, problem->overcover_cost);
        put_number(chunk, problem->has_limits);
    }
    for (uint32_t task = 0; task < names_count(&problem->tasks); task++) {
        TaskRule rule = own_task_rule(problem, task);
        if (task_rule_is_exact(rule)) continue;
        Buffer *chunk = chunk_for(encoder, 'V');
        put_number(chunk, task);
        put_number(chunk, rule.demand);
        put_cost(chunk, rule.overcover_cost);
    }
}

static void put_rules(Encoder *encoder, const Problem *problem) {
    if (problem->constant != 0 || problem->change_penalty != 0 || !isnan(problem->uncovered_cost) ||
        problem->positions || problem->locked.count) {
        Buffer *chunk = chunk_for(encoder, 'R');
        put_cost(chunk, problem->constant);
        put_cost(chunk, problem->change_penalty);
        put_cost(chunk, problem->uncovered_cost);
        put_number(chunk, problem->positions);
        put_set(chunk, problem->locked.items, problem->locked.count);
    }
    if (isfinite(problem->max_changes) || problem->has_penalty != (problem->change_penalty != 0)) {
        Buffer *chunk = chunk_for(encoder, 'M');
        put_cost(chunk, problem->max_changes);
        put_number(chunk, problem->has_penalty);
    }
    for (uint32_t task = 0; task < names_count(&problem->tasks); task++) {
        if (isnan(own_task_rule(problem, task).uncovered_cost)) continue;
        Buffer *chunk = chunk_for(encoder, 'U');
        put_number(chunk, task);
        put_cost(chunk, own_task_rule(problem, task).uncovered_cost);
    }
}

bool problem_encode(const Problem *problem, Chunks *chunks, Fault *fault) {
    const CodecOps *ops = &kinds[problem->kind];
    Encoder encoder = {.chunks = chunks};
    uint32_t header[] = {ENCODING_VERSION, names_count(&problem->tasks), problem->tasks.numbered,
                         names_count(&problem->columns), problem->columns.numbered};
    for (size_t i = 0; i < COUNT_OF(header); i++) put_number(chunk_for(&encoder, 'H'), header[i]);
    put_ids(&encoder, 'T', &problem->tasks, problem->tasks.numbered);
    put_ids(&encoder, 'N', &problem->columns, problem->columns.numbered);
    put_limits(&encoder, problem);
    if (ops->put_columns) ops->put_columns(&encoder, problem);
    if (problem->has_initial)
        put_set(chunk_for(&encoder, 'I'), problem->initial.items, problem->initial.count);
    if (problem->has_baseline)
        put_set(chunk_for(&encoder, 'B'), problem->baseline.items, problem->baseline.count);
    put_rules(&encoder, problem);
    put_covering(&encoder, problem);
    put_ids(&encoder, 'D', &problem->dropped, 0);
    if (ops->put_last) ops->put_last(&encoder, problem);
    /* No chunk is begun after one that failed, so this is the one if there is any. */
    return (!chunk_for(&encoder, 'Z')->failed && !encoder.lost.failed) || fail_no_memory(fault);
}

static bool take_header(ChunkReader *source, Decoder *decoder) {
    uint32_t version;
    return take_number(source, &version) && (version == ENCODING_VERSION || fail_damaged(source)) &&
           take_number(source, &decoder->tasks) &&
           take_number(source, &decoder->problem->tasks.numbered) &&
           take_number(source, &decoder->columns) &&
           take_number(source, &decoder->problem->columns.numbered);
}

static bool take_id(ChunkReader *source, Names *names) {
    Slice id = {0};
    return take_counted(source, &id) && (names_append(names, id) || fail_no_memory(source->fault));
}

static bool take_task_rule(ChunkReader *source, char letter, Decoder *decoder) {
    uint32_t task;
    if (!take_number(source, &task) || !(task < decoder->tasks || fail_damaged(source)))
        return false;
    TaskRule rule = own_task_rule(decoder->problem, task);
    return (letter == 'U'
                ? take_cost(source, &rule.uncovered_cost)
                : take_number(source, &rule.demand) && take_cost(source, &rule.overcover_cost)) &&
           problem_set_task_rule(decoder->problem, task, rule, source->fault);
}

static bool take_limit(ChunkReader *source, Problem *problem) {
    Slice id = {0};
    isud_limit bounds;
    return take_counted(source, &id) && take_cost(source, &bounds.min) &&
           take_cost(source, &bounds.max) && take_cost(source, &bounds.under_cost) &&
           take_cost(source, &bounds.over_cost) &&
           problem_add_limit(problem, id, bounds, &widest_caps, source->fault);
}

static bool take_covering(ChunkReader *source, Problem *problem) {
    uint32_t has_limits = 0;
    bool ok = take_cost(source, &problem->overcover_cost) && take_number(source, &has_limits);
    problem->has_limits = has_limits;
    return ok;
}

static bool take_rules(ChunkReader *source, Decoder *decoder) {
    Problem *problem = decoder->problem;
    bool ok =
        take_cost(source, &problem->constant) && take_cost(source, &problem->change_penalty) &&
        take_cost(source, &problem->uncovered_cost) && take_number(source, &problem->positions) &&
        take_set(source, decoder->columns, &problem->locked);
    problem->has_penalty = problem->change_penalty != 0;
    return ok;
}

static bool take_changes(ChunkReader *source, Problem *problem) {
    uint32_t has_penalty = 0;
    bool ok = take_cost(source, &problem->max_changes) && take_number(source, &has_penalty);
    problem->has_penalty = has_penalty;
    return ok;
}

static bool take_record(ChunkReader *source, char letter, Decoder *decoder) {
    Problem *problem = decoder->problem;
    switch (letter) {
    case 'H':
        return take_header(source, decoder);
    case 'T':
        return take_id(source, &problem->tasks);
    case 'N':
        return take_id(source, &problem->columns);
    case 'C':
    case 'O':
    case 'W':
        return pool_take_columns(source, letter, decoder);
    case 'L':
        return take_limit(source, problem);
    case 'P':
        return take_covering(source, problem);
    case 'B':
        problem->has_baseline = true;
        return take_set(source, decoder->columns, &problem->baseline);
    case 'I':
        problem->has_initial = true;
        return take_set(source, decoder->columns, &problem->initial);
    case 'R':
        return take_rules(source, decoder);
    case 'M':
        return take_changes(source, problem);
    case 'U':
    case 'V':
        return take_task_rule(source, letter, decoder);
    case 'D':
        return take_id(source, &problem->dropped);
    case 'S':
    case 'F':
    case 'r':
    case 'z':
    case 'a':
    case 'p':
    case 'f':
    case 'c':
    case 'x':
    case 'E':
    case 'Y':
    case 'J':
    case 'X':
    case 'G':
    case 'K':
    case 'Q':
        return schedule_take_records(source, letter, decoder);
    default:
        return fail_damaged(source);
    }
}

bool decoder_check_ids(const Decoder *decoder, Fault *fault) {
    const Problem *problem = decoder->problem;
    const CodecOps *ops = &kinds[problem->kind];
    return ((decoder->tasks || problem->has_limits) &&
            names_count(&problem->tasks) == decoder->tasks &&
            names_count(&problem->columns) == decoder->columns &&
            (!ops->is_whole || ops->is_whole(decoder))) ||
           fail_damaged(&(ChunkReader){.fault = fault});
}

static bool take_end(ChunkReader *source, Decoder *decoder) {
    decoder->done = decoder_check_ids(decoder, source->fault) &&
                    (decoder->columns_taken == decoder->columns || fail_damaged(source));
    return decoder->done && problem_finish(decoder->problem, source->fault);
}

bool decode_chunk(Decoder *decoder, Slice chunk, Fault *fault) {
    ChunkReader source = {chunk.data, chunk.data + chunk.size, fault};
    if (slice_is(chunk, "Z")) return take_end(&source, decoder);
    if (chunk.size < 2) return fail_damaged(&source);
    bool ok = true;
    for (source.at++; ok && source.at < source.end;)
        ok = take_record(&source, chunk.data[0], decoder);
    return ok;
}

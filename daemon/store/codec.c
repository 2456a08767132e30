#include "daemon/store/codec.h"

#include "job/rules.h"

#include <endian.h>
#include <stdlib.h>

enum { ENCODING_VERSION = 1, CHUNK_BYTES = 1 << 20, LONGEST_NUMBER = 5 };

typedef struct {
    Chunks *chunks;
    Buffer lost; /* stands in for a chunk that could not be allocated */
} Encoder;

/* The chunk for the next record of this kind. */
static Buffer *chunk_for(Encoder *encoder, char kind) {
    Chunks *chunks = encoder->chunks;
    bool overflow = false;
    if (chunks->count) {
        Buffer *last = &chunks->items[chunks->count - 1];
        if (last->failed || (last->data[0] == kind && last->size < CHUNK_BYTES)) return last;
        overflow = last->data[0] == kind;
    }
    Buffer *items = reallocarray(chunks->items, chunks->count + 1, sizeof *items);
    if (!items) {
        encoder->lost.failed = true;
        return &encoder->lost;
    }
    chunks->items = items;
    Buffer *chunk = &items[chunks->count++];
    *chunk = (Buffer){0};
    /* After one full chunk more are likely, and growing each would copy it twice over. */
    if (overflow) buffer_reserve(chunk, CHUNK_BYTES + CHUNK_BYTES / 16);
    buffer_add_char(chunk, kind);
    return chunk;
}

static size_t spell_number(char *out, uint32_t value) {
    size_t size = 0;
    for (; value >= 0x80; value >>= 7) out[size++] = (char)(value | 0x80);
    out[size++] = (char)value;
    return size;
}

static void put_number(Buffer *chunk, uint32_t value) {
    char bytes[LONGEST_NUMBER];
    buffer_add(chunk, bytes, spell_number(bytes, value));
}

static void put_set(Buffer *chunk, const uint32_t *items, uint32_t count) {
    put_number(chunk, count);
    if (!buffer_reserve(chunk, (size_t)count * LONGEST_NUMBER)) return;
    char *at = chunk->data + chunk->size;
    for (uint32_t i = 0, last = 0; i < count; i++) {
        uint32_t step = items[i] - last;
        last += step;
        if (step >= 1U << 14) {
            at += spell_number(at, step);
            continue;
        }
        /* One byte or two, without a branch that no processor could predict. */
        uint32_t more = step >= 0x80;
        at[0] = (char)(step | more << 7);
        at[1] = (char)(step >> 7);
        at += 1 + more;
    }
    *at = '\0';
    chunk->size = (size_t)(at - chunk->data);
}

static void put_bytes(Buffer *chunk, Slice bytes) {
    put_number(chunk, (uint32_t)bytes.size);
    buffer_add_slice(chunk, bytes);
}

static void put_ids(Encoder *encoder, char kind, const Names *names, uint32_t first) {
    for (uint32_t i = first; i < names_count(names); i++) {
        NumberText room;
        put_bytes(chunk_for(encoder, kind), names_get(names, i, &room));
    }
}

static void put_cost(Buffer *chunk, double cost) {
    uint64_t bits;
    memcpy(&bits, &cost, sizeof bits);
    bits = htole64(bits);
    buffer_add(chunk, &bits, sizeof bits);
}

static void put_column(Encoder *encoder, const Problem *problem, uint32_t column) {
    bool ordered = problem->orders.bytes.size || problem->has_limits;
    Buffer *chunk = chunk_for(encoder, problem->has_limits ? 'W' : ordered ? 'O' : 'C');
    GivenTasks tasks = problem_given_tasks(problem, column);
    put_cost(chunk, isud_column_cost(problem->model, column));
    put_set(chunk, tasks.ascending, tasks.count);
    if (ordered) put_bytes(chunk, tasks.order);
    if (!problem->has_limits) return;
    isud_uses uses = isud_column_uses(problem->model, column);
    put_set(chunk, uses.limits, uses.count);
    for (uint32_t i = 0; i < uses.count; i++) put_cost(chunk, uses.weights[i]);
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
    for (uint32_t task = 0; task < names_count(&problem->tasks); task++) {
        if (isnan(own_task_rule(problem, task).uncovered_cost)) continue;
        Buffer *chunk = chunk_for(encoder, 'U');
        put_number(chunk, task);
        put_cost(chunk, own_task_rule(problem, task).uncovered_cost);
    }
}

bool problem_encode(const Problem *problem, Chunks *chunks, Fault *fault) {
    Encoder encoder = {.chunks = chunks};
    uint32_t header[] = {ENCODING_VERSION, names_count(&problem->tasks), problem->tasks.numbered,
                         names_count(&problem->columns), problem->columns.numbered};
    for (size_t i = 0; i < COUNT_OF(header); i++) put_number(chunk_for(&encoder, 'H'), header[i]);
    put_ids(&encoder, 'T', &problem->tasks, problem->tasks.numbered);
    put_ids(&encoder, 'N', &problem->columns, problem->columns.numbered);
    put_limits(&encoder, problem);
    for (uint32_t column = 0; column < isud_column_count(problem->model); column++)
        put_column(&encoder, problem, column);
    if (problem->has_initial)
        put_set(chunk_for(&encoder, 'I'), problem->initial.items, problem->initial.count);
    if (problem->has_baseline)
        put_set(chunk_for(&encoder, 'B'), problem->baseline.items, problem->baseline.count);
    put_rules(&encoder, problem);
    put_covering(&encoder, problem);
    put_ids(&encoder, 'D', &problem->dropped, 0);
    /* No chunk is begun after one that failed, so this is the one if there is any. */
    return (!chunk_for(&encoder, 'Z')->failed && !encoder.lost.failed) || fail_no_memory(fault);
}

void chunks_free(Chunks *chunks) {
    for (size_t i = 0; i < chunks->count; i++) buffer_free(&chunks->items[i]);
    free(chunks->items);
    *chunks = (Chunks){0};
}

typedef struct {
    const char *at, *end;
    Fault *fault;
} ChunkReader;

static bool fail_damaged(ChunkReader *source) {
    return fail(source->fault, FAULT_INTERNAL,
                "the stored problem is damaged, or was written by a newer version");
}

static inline bool take_number(ChunkReader *source, uint32_t *value) {
    *value = 0;
    for (int shift = 0; shift < 32 && source->at < source->end; shift += 7) {
        unsigned char byte = (unsigned char)*source->at++;
        *value |= (byte & 0x7FU) << shift;
        if (byte < 0x80) return true;
    }
    return fail_damaged(source);
}

static bool take_bytes(ChunkReader *source, size_t size, Slice *bytes) {
    if (size > (size_t)(source->end - source->at)) return fail_damaged(source);
    *bytes = (Slice){source->at, size};
    source->at += size;
    return true;
}

static bool take_set(ChunkReader *source, uint32_t range, Indices *set) {
    uint32_t count, step, index = 0;
    if (!take_number(source, &count)) return false;
    if (count > range) return fail_damaged(source);
    if (count > set->capacity && !indices_reserve(set, count)) return fail_no_memory(source->fault);
    /* A copy whose address goes nowhere stays in registers. */
    ChunkReader rest = *source;
    for (uint32_t i = 0; i < count; i++) {
        if (!take_number(&rest, &step)) return false;
        if (step >= range - index) return fail_damaged(source);
        set->items[i] = index += step;
    }
    set->count = count;
    source->at = rest.at;
    return true;
}

static bool take_header(ChunkReader *source, Decoder *decoder) {
    uint32_t version;
    return take_number(source, &version) && (version == ENCODING_VERSION || fail_damaged(source)) &&
           take_number(source, &decoder->tasks) &&
           take_number(source, &decoder->problem->tasks.numbered) &&
           take_number(source, &decoder->columns) &&
           take_number(source, &decoder->problem->columns.numbered);
}

static bool take_counted(ChunkReader *source, Slice *bytes) {
    uint32_t size;
    return take_number(source, &size) && take_bytes(source, size, bytes);
}

static bool take_id(ChunkReader *source, Names *names) {
    Slice id = {0};
    return take_counted(source, &id) && (names_append(names, id) || fail_no_memory(source->fault));
}

static bool take_cost(ChunkReader *source, double *cost) {
    Slice bytes = {0};
    uint64_t bits;
    if (!take_bytes(source, sizeof bits, &bytes)) return false;
    memcpy(&bits, bytes.data, sizeof bits);
    bits = le64toh(bits);
    memcpy(cost, &bits, sizeof *cost);
    return true;
}

static bool take_task_rule(ChunkReader *source, char kind, Decoder *decoder) {
    uint32_t task;
    if (!take_number(source, &task) || !(task < decoder->tasks || fail_damaged(source)))
        return false;
    TaskRule rule = own_task_rule(decoder->problem, task);
    return (kind == 'U'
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

typedef struct {
    StoredColumn column;
    Indices limits;
    Buffer weights;
} ColumnRoom;

static bool take_uses(ChunkReader *source, const Problem *problem, ColumnRoom *room) {
    if (!take_set(source, limit_count(problem), &room->limits)) return false;
    if (!buffer_reserve(&room->weights, room->limits.count * sizeof(double)))
        return fail_no_memory(source->fault);
    double *weights = BUFFER_ITEMS(&room->weights, double);
    room->column.uses = (isud_uses){room->limits.count, room->limits.items, weights};
    for (uint32_t i = 0; i < room->limits.count; i++)
        if (!take_cost(source, &weights[i])) return false;
    return true;
}

static bool take_column(ChunkReader *source, char kind, Decoder *decoder, ColumnRoom *room) {
    StoredColumn *column = &room->column;
    if (!take_cost(source, &column->cost) || !take_set(source, decoder->tasks, &column->tasks) ||
        (kind != 'C' && !take_counted(source, &column->order)) ||
        (kind == 'W' && !take_uses(source, decoder->problem, room)))
        return false;
    if (decoder->columns_taken++ == decoder->columns ||
        !task_order_fits(column->order, column->tasks.count))
        return fail_damaged(source);
    return decoder->sink ? decoder->sink(decoder->context, column, source->fault)
                         : problem_add_stored_column(decoder->problem, column, source->fault);
}

static bool take_record(ChunkReader *source, char kind, Decoder *decoder, ColumnRoom *scratch) {
    Problem *problem = decoder->problem;
    switch (kind) {
    case 'H':
        return take_header(source, decoder);
    case 'T':
        return take_id(source, &problem->tasks);
    case 'N':
        return take_id(source, &problem->columns);
    case 'C':
    case 'O':
    case 'W':
        return take_column(source, kind, decoder, scratch);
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
        return take_cost(source, &problem->constant) &&
               take_cost(source, &problem->change_penalty) &&
               take_cost(source, &problem->uncovered_cost) &&
               take_number(source, &problem->positions) &&
               take_set(source, decoder->columns, &problem->locked);
    case 'U':
    case 'V':
        return take_task_rule(source, kind, decoder);
    case 'D':
        return take_id(source, &problem->dropped);
    default:
        return fail_damaged(source);
    }
}

bool decoder_check_ids(const Decoder *decoder, Fault *fault) {
    const Problem *problem = decoder->problem;
    return ((decoder->tasks || problem->has_limits) &&
            names_count(&problem->tasks) == decoder->tasks &&
            names_count(&problem->columns) == decoder->columns) ||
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
    ColumnRoom scratch = {0};
    bool ok = true;
    for (source.at++; ok && source.at < source.end;)
        ok = take_record(&source, chunk.data[0], decoder, &scratch);
    indices_free(&scratch.column.tasks);
    indices_free(&scratch.limits);
    buffer_free(&scratch.weights);
    return ok;
}

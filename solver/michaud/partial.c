#include "solver/michaud/partial.h"

#include "solver/base/bitset.h"
#include "solver/base/simd.h"

#include <math.h>

static List tasks_at(const Partial *p, uint32_t place) {
    return column_tasks(p->matrix, p->columns[place].index);
}

/* Leaves in `first` where each task's chunks end, and counts them all; 0 if the run is stopping. */
static size_t count_chunks(Partial *p) {
    uint32_t *words_seen = p->place;
    for (uint32_t place = 0; place < p->now.end; place++) {
        List tasks = tasks_at(p, place);
        for (uint32_t i = 0; i < tasks.count; i++) {
            p->first[tasks.at[i]] += words_seen[tasks.at[i]] <= place / 64;
            words_seen[tasks.at[i]] = place / 64 + 1;
        }
        if (!meter_tick(p->meter, 10 + 2 * tasks.count)) return 0;
    }
    size_t total = 0;
    for (uint32_t task = 0; task < p->matrix->tasks; task++) {
        p->first[task] += total;
        total = p->first[task] + 1;
    }
    return total;
}

/* Fills each task's chunks from the back. */
static bool fill_chunks(Partial *p) {
    for (uint32_t task = 0; task < p->matrix->tasks; task++) {
        p->chunks[p->first[task]] = (Chunk){0, NONE};
        p->tasks[task] = p->place[task] = task;
        p->failures[task] = 1;
    }
    for (uint32_t place = p->now.end; place-- > 0;) {
        List tasks = tasks_at(p, place);
        for (uint32_t i = 0; i < tasks.count; i++) {
            size_t *first = &p->first[tasks.at[i]];
            if (p->chunks[*first].word != place / 64) p->chunks[--*first] = (Chunk){0, place / 64};
            bit_set(&p->chunks[*first].bits, place % 64);
        }
        bit_set(p->free, place);
        if (!meter_tick(p->meter, 10 + 3 * tasks.count)) return false;
    }
    return true;
}

bool partial_init(Partial *p, const Matrix *matrix, const Equivalent *equivalent, Meter *meter) {
    *p = (Partial){.now = {.open = matrix->tasks, .end = equivalent->admitted},
                   .matrix = matrix,
                   .columns = equivalent->columns,
                   .meter = meter};
    p->free = TAKE(&p->arena, uint64_t, p->now.end / 64 + 1);
    /* Each change on the trail sets some column to zero. */
    p->trail = TAKE_RAW(&p->arena, Chunk, (size_t)p->now.end + 1);
    p->first = TAKE(&p->arena, size_t, matrix->tasks);
    p->tasks = TAKE_RAW(&p->arena, uint32_t, matrix->tasks);
    p->place = TAKE(&p->arena, uint32_t, matrix->tasks);
    p->failures = TAKE_RAW(&p->arena, double, matrix->tasks);
    size_t chunks = meter_allocated(meter, &p->arena) ? count_chunks(p) : 0;
    if (!chunks) return false;
    p->chunks = TAKE_RAW(&p->arena, Chunk, chunks);
    return meter_allocated(meter, &p->arena) && fill_chunks(p);
}

void partial_free(Partial *p) { arena_free(&p->arena); }

/* Returns the trail's new length. Without a branch, since it would be unpredictable. */
static inline uint32_t set_to_zero(Partial *p, Chunk chunk, uint32_t changes) {
    uint64_t before = p->free[chunk.word];
    p->trail[changes] = (Chunk){before, chunk.word};
    p->free[chunk.word] = before & ~chunk.bits;
    return changes + ((before & chunk.bits) != 0);
}

void partial_truncate(Partial *p, uint32_t end) {
    if (end >= p->now.end) return;
    p->now.end = end;
    p->now.changes = set_to_zero(p, (Chunk){UINT64_MAX << (end % 64), end / 64}, p->now.changes);
}

static void close_task(Partial *p, uint32_t task) {
    uint32_t last = p->tasks[--p->now.open], place = p->place[task];
    p->tasks[place] = last;
    p->place[last] = place;
    p->tasks[p->now.open] = task;
    p->place[task] = p->now.open;
}

void partial_take(Partial *p, uint32_t place) {
    List tasks = tasks_at(p, place);
    uint32_t last_word = p->now.end / 64, changes = p->now.changes;
    uint64_t work = 0;
    for (uint32_t i = 0; i < tasks.count; i++) {
        close_task(p, tasks.at[i]);
        const Chunk *chunk = p->chunks + p->first[tasks.at[i]];
        for (; chunk->word <= last_word; chunk++, work++) changes = set_to_zero(p, *chunk, changes);
    }
    p->now.changes = changes;
    p->meter->work += 2 * work + 5 * (uint64_t)tasks.count;
}

void partial_restore(Partial *p, Extent earlier) {
    for (uint32_t k = p->now.changes; k-- > earlier.changes;)
        p->free[p->trail[k].word] = p->trail[k].bits;
    p->now = earlier;
}

uint32_t partial_next_free(const Partial *p, uint32_t place) {
    if (place >= p->now.end) return NONE;
    uint32_t word = place / 64;
    uint64_t bits = p->free[word] & (UINT64_MAX << (place % 64));
    while (!bits && word < p->now.end / 64) bits = p->free[++word];
    return bits ? first_member(word, bits) : NONE;
}

VECTORIZED const Chunk *partial_choose_block(Partial *p) {
    const Chunk *smallest = NULL;
    uint32_t last_word = p->now.end / 64;
    double least = INFINITY;
    uint64_t work = 0;
    for (uint32_t k = 0; k < p->now.open && least > 0; k++) {
        uint32_t task = p->tasks[k], count = 0;
        const Chunk *block = p->chunks + p->first[task], *chunk = block;
        uint32_t enough = (uint32_t)smaller(least * p->failures[task], 1e9) + 1;
        for (; chunk->word <= last_word && count < enough; chunk++)
            count += (uint32_t)__builtin_popcountll(p->free[chunk->word] & chunk->bits);
        work += 5 + (uint64_t)(chunk - block);
        if (count >= least * p->failures[task]) continue;
        least = count / p->failures[task];
        smallest = block;
        p->failures[task] += !count;
    }
    p->meter->work += work;
    return least > 0 ? smallest : NULL;
}

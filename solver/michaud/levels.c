#include "solver/michaud/levels.h"

#include "solver/base/bitset.h"
#include "solver/base/simd.h"
#include "solver/michaud/partial.h"
#include "solver/model/pricing.h"

/* A partial solution on the path, and the block whose columns are set to one in turn. */
typedef struct {
    Extent extent;
    uint32_t due; /* the nonbasic columns that the level still asks for */
    double weight;
    const Chunk *chunk;
    uint64_t untried; /* of that chunk */
} Stage;

typedef struct {
    Levels *levels;
    const Ranked *columns;
    uint32_t basic, level;
    double ceiling, limit;
    /* Some partial solution was dropped only because its level was full. Every other rule also
     * drops the associated partial solutions of all higher levels. */
    bool goes_higher;
    Partial partial;
    Stage *path;
    uint32_t *chosen; /* by stage: the core's column at one */
    uint64_t nodes;
} LevelSearch;

double levels_allowance(const Levels *levels) {
    return reduced_cost_limit(levels->equivalent->bound,
                              cutoff_in_core(levels->cutoff, levels->core));
}

/* The margin exceeds the rounding in any sum of a solution's weights, none of which is negative. */
static void update_limit(LevelSearch *e) {
    double margin = 0x1p-51 * ((double)e->levels->core->matrix.tasks + 4);
    e->limit = smaller(e->ceiling, levels_allowance(e->levels)) * (1 + margin);
}

/* The place of the first nonbasic column that weighs more than `most`, or the end. */
static uint32_t first_heavier(const LevelSearch *e, double most) {
    uint32_t place = e->basic, left = e->partial.now.end - e->basic;
    if (!left) return place;
    for (; left > 1; left -= left / 2)
        place += e->columns[place + left / 2].key <= most ? left / 2 : 0;
    return place + (e->columns[place].key <= most);
}

/* The paper's stops. The nonbasic columns ascend in weight, so the blocks are ranges of places: B0
 * weighs nothing, B1 up to the limit over the level, B2 up to the limit, and B3 is the rest. A
 * solution needs a column of B0 or B1, and has none of B3, at this level and all higher ones. */
static bool level_is_promising(const LevelSearch *e) {
    if (e->limit < 0 || e->level > e->levels->core->matrix.tasks) return false;
    if (e->level == 0) return true;
    uint32_t b2 = first_heavier(e, e->limit / e->level), b3 = first_heavier(e, e->limit);
    return b2 > e->basic && b3 - e->basic >= e->level;
}

/* The nonoptimality rule, counting the lightest free columns in place of those that are still due.
 * Sets the columns that are too heavy to zero; false if that rules the partial solution out. */
static bool drop_heavy_columns(LevelSearch *e, const Stage *stage) {
    Partial *partial = &e->partial;
    double room = e->limit - stage->weight;
    uint32_t place = partial_next_free(partial, e->basic);
    if (!stage->due) {
        e->goes_higher |= place != NONE && e->columns[place].key <= room;
        partial_truncate(partial, e->basic);
        return true;
    }
    for (uint32_t k = 1; k < stage->due && place != NONE; k++) {
        room -= e->columns[place].key;
        place = partial_next_free(partial, place + 1);
    }
    e->levels->meter->work += 4 * (uint64_t)stage->due;
    if (place == NONE || e->columns[place].key > room) return false;
    partial_truncate(partial, first_heavier(e, room));
    return true;
}

/* Chooses the block to branch on. False if the partial solution is ruled out. */
static bool open_stage(LevelSearch *e, Stage *stage) {
    Partial *partial = &e->partial;
    if (stage->due > partial->now.open || !drop_heavy_columns(e, stage)) return false;
    stage->chunk = partial_choose_block(partial);
    if (!stage->chunk) return false;
    stage->untried = stage->chunk->bits & partial->free[stage->chunk->word];
    stage->extent = partial->now;
    return true;
}

/* Goes back to the stage, and returns the next free column of its block, or NONE. */
static uint32_t next_column(LevelSearch *e, Stage *stage) {
    partial_restore(&e->partial, stage->extent);
    while (!stage->untried) {
        if ((++stage->chunk)->word > stage->extent.end / 64) return NONE;
        stage->untried = stage->chunk->bits & e->partial.free[stage->chunk->word];
    }
    uint32_t place = first_member(stage->chunk->word, stage->untried);
    stage->untried &= stage->untried - 1;
    return place;
}

/* Sets a column to one, which makes the next stage. False if that is too heavy. */
static bool take_column(LevelSearch *e, Stage *stage, uint32_t place) {
    Stage *next = stage + 1;
    next->weight = stage->weight + e->columns[place].key;
    next->due = stage->due - (place >= e->basic);
    if (next->weight > e->limit) return false;
    /* Truncating first leaves fewer columns to test against this one. */
    bool only_basic = !next->due && e->goes_higher;
    partial_truncate(&e->partial,
                     only_basic ? e->basic : first_heavier(e, e->limit - next->weight));
    partial_take(&e->partial, place);
    e->chosen[stage - e->path] = e->columns[place].index;
    e->nodes++;
    return true;
}

static void offer(LevelSearch *e, uint32_t count) {
    Levels *levels = e->levels;
    unsigned found = levels->cutoff->found;
    offer_solution(levels->cutoff, levels->core, (List){e->chosen, count});
    if (levels->cutoff->found > found) levels->best_level = e->level - e->path[count].due;
    levels->meter->work += 200 + 10 * (uint64_t)levels->core->matrix.tasks;
    update_limit(e);
}

/* Where the paper computes the basic variables from the inverse, they are settled here by the tasks
 * that they must cover: a block lists its basic columns along with the nonbasic ones. */
static bool enumerate_level(LevelSearch *e) {
    Meter *meter = e->levels->meter;
    Extent start = e->partial.now;
    e->path[0] = (Stage){.due = e->level};
    e->goes_higher = false;
    uint32_t depth = open_stage(e, e->path);
    while (depth && e->limit >= 0) {
        if (!meter_tick(meter, 30) || meter->work >= e->levels->work_limit) return false;
        Stage *stage = &e->path[depth - 1];
        uint32_t place = next_column(e, stage);
        if (place == NONE)
            depth--;
        else if (!take_column(e, stage, place))
            continue;
        else if (!e->partial.now.open)
            offer(e, depth);
        else
            depth += open_stage(e, stage + 1);
    }
    partial_restore(&e->partial, start);
    return true;
}

bool enumerate_levels(Levels *levels, double ceiling) {
    const Matrix *matrix = &levels->core->matrix;
    Meter *meter = levels->meter;
    Arena arena = {0};
    LevelSearch e = {.levels = levels,
                     .columns = levels->equivalent->columns,
                     .basic = levels->equivalent->basic,
                     .ceiling = ceiling,
                     .goes_higher = true};
    e.path = TAKE_RAW(&arena, Stage, (size_t)matrix->tasks + 1);
    e.chosen = TAKE_RAW(&arena, uint32_t, matrix->tasks);
    bool going = meter_allocated(meter, &arena) &&
                 partial_init(&e.partial, matrix, levels->equivalent, meter);
    update_limit(&e);
    for (; going && e.goes_higher && level_is_promising(&e); e.level++) {
        levels->levels++;
        levels->last_level = e.level;
        going = enumerate_level(&e);
    }
    statistics_add(&meter->run->statistics, COUNT_NODES, e.nodes);
    partial_free(&e.partial);
    arena_free(&arena);
    return going;
}

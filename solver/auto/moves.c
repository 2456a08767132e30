#include "solver/auto/moves.h"

#include "solver/base/simd.h"

#include <math.h>

enum { DIVE_WORK_PER_NONZERO = 150 };
enum { DIVE_COLUMNS_PER_TASK = 100, DIVE_NONZEROS = 4000000, DIVE_TASKS = 250, LAST_PHASE = 12 };

static uint32_t draw_size(AutoSearch *search, Move *move, uint32_t most) {
    move->size = smaller(move->size, most);
    return (uint32_t)smaller(move->size + random_unit(&search->random), most);
}

/* A random size from `size` down to that less `share` of it. */
static uint32_t draw_part(AutoSearch *search, uint32_t size, double share) {
    return size - random_below(&search->random, 1 + (uint32_t)(share * size));
}

/* Widening takes a pass over the pool, which only a large budget is worth. */
static bool widen_and_zoom(AutoSearch *search, const Move *move, uint32_t size) {
    if (move->budget > 5.0 * search->pool->matrix->columns && random_below(&search->random, 5))
        group_widen(search, size);
    else
        group_grow(search, size);
    uint64_t budget = (uint64_t)move->budget;
    uint32_t count = gather_inside(search, 1000 + budget / 100);
    uint64_t before = search->meter.work;
    return zoom(search, count, (ZoomLimits){SOURCE_ZOOM, budget, NONE}) &&
           search->meter.work - before < 2 * budget;
}

static bool zoom_on_neighbours(AutoSearch *search, Move *move) {
    uint32_t size = draw_size(search, move, search->partition.count);
    group_neighbours(search, draw_part(search, size, 0.3));
    return widen_and_zoom(search, move, size);
}

/* A poor column can often go only together with some that look sound, so it leaves room for those.
 */
static bool zoom_on_costliest(AutoSearch *search, Move *move) {
    uint32_t size = draw_size(search, move, search->partition.count);
    group_costliest(search, draw_part(search, size, 0.5));
    return widen_and_zoom(search, move, size);
}

static bool solve_complementary(AutoSearch *search, Move *move) {
    uint32_t phase = 1 + random_below(&search->random, draw_size(search, move, LAST_PHASE));
    return follow_directions(search, phase, (uint64_t)move->budget);
}

/* A dive needs expensive columns too, to fill the gaps that it leaves. Tries differ in how many
 * they see.
 */
static size_t dive_columns(const AutoSearch *search, const Move *move) {
    const Matrix *matrix = search->pool->matrix;
    double columns = DIVE_COLUMNS_PER_TASK * (double)matrix->tasks + 1000;
    double fitting = (double)DIVE_NONZEROS * matrix->columns / (double)matrix_nonzeros(matrix);
    return (size_t)smaller(ldexp(columns, (int)(move->tries % 3)), fitting);
}

/* What a dive costs shows only once its columns are known. One that costs far more than the move
 * has earned is put off. */
static bool dive(AutoSearch *search, Move *move, uint32_t count) {
    double expected = 0;
    for (uint32_t k = 0; k < count; k++)
        expected +=
            DIVE_WORK_PER_NONZERO * (double)pool_tasks(search->pool, search->columns[k]).count;
    move->put_off = expected > 3 * move->turn;
    if (move->put_off) {
        move->turn = expected;
        return false;
    }
    uint32_t most_tasks = draw_size(search, move, search->pool->matrix->tasks);
    return zoom(search, count, (ZoomLimits){SOURCE_DIVE, (uint64_t)move->budget, most_tasks});
}

static bool dive_on_group(AutoSearch *search, Move *move) {
    return dive(search, move, gather_inside(search, dive_columns(search, move)));
}

static bool dive_on_everything(AutoSearch *search, Move *move) {
    group_above(search, -INFINITY);
    return dive_on_group(search, move);
}

static bool dive_on_neighbours(AutoSearch *search, Move *move) {
    group_neighbours(search, 2 + draw_part(search, 2 * search->partition.count / 3, 0.6));
    return dive_on_group(search, move);
}

/* The line between sound columns and poor ones: a tenth of the typical reduced cost, and on later
 * tries up to four times more or less. */
static double draw_threshold(AutoSearch *search, const Move *move, List plan) {
    double spread = move->tries ? 2 * random_unit(&search->random) - 1 : 0;
    return pow(4, spread) * typical_reduced_cost(search, plan) / 10;
}

static bool dive_on_costly(AutoSearch *search, Move *move) {
    List plan = partition_columns(&search->partition, search->plan);
    group_above(search, draw_threshold(search, move, plan));
    uint32_t count = search->group.count;
    group_widen(search, count + random_below(&search->random, count / 2 + 5));
    return dive_on_group(search, move);
}

/* Small moves spread a poor column's faults over its neighbours. This one goes back to the start,
 * keeps its sound columns, and covers the rest anew. */
static bool dive_from_start(AutoSearch *search, Move *move) {
    double excess = draw_threshold(search, move, search->start);
    return dive(search, move, gather_around_start(search, excess, dive_columns(search, move)));
}

void moves_init(Move *moves, const AutoSearch *search) {
    double clusters = search->partition.count, start = search->shared->run->initial.count ? 15 : 0;
    /* The less of a plan there is, the more a new one is worth. */
    double anew = 40.0 * search->partition.artificials / search->pool->matrix->tasks;
    const Move all[MOVES] = {
        {zoom_on_neighbours, .weight = 1, .budget = 1e5, .size = 2},
        {zoom_on_neighbours, .weight = 1, .budget = 1.5e6, .size = 6},
        {zoom_on_neighbours, .weight = 1, .budget = 2e7, .size = 12},
        {zoom_on_costliest, .weight = 1, .budget = 2e5, .size = 2 + clusters / 8},
        {zoom_on_costliest, .weight = 3, .budget = 5e6, .size = 2 + clusters / 3},
        {solve_complementary, .weight = 0.3, .budget = 1e7, .size = 2},
        {dive_on_costly, .weight = 1, .budget = 5e6, .size = DIVE_TASKS, .dives = true},
        {dive_on_neighbours, .weight = 1, .budget = 5e6, .size = DIVE_TASKS, .dives = true},
        {dive_on_everything, .weight = 2, .bonus = anew, .budget = 5e6, .size = DIVE_TASKS,
         .dives = true},
        {dive_from_start, .bonus = start, .budget = 5e6, .size = DIVE_TASKS, .dives = true},
    };
    /* In a large pool, merely gathering a group's columns takes longer. */
    const Matrix *matrix = search->pool->matrix;
    double scale = sqrt(larger(1, (double)matrix_nonzeros(matrix) / 1e6));
    for (unsigned k = 0; k < MOVES; k++) {
        moves[k] = all[k];
        moves[k].budget *= scale;
        moves[k].turn = moves[k].budget / 10 + (moves[k].dives ? 50.0 * matrix->columns : 0);
    }
}

/* The size grows while tries end without finding anything, and shrinks while they run out of work.
 */
void move_try(Move *move, AutoSearch *search) {
    double gained = search->partition.gained;
    uint64_t before = search->meter.work;
    bool ended = move->try_once(search, move);
    if (move->put_off) return;
    move->bonus *= 0.8;
    move->turn += ((double)(search->meter.work - before) - move->turn) / 2;
    double step = 1 + larger(0.05, (move->dives ? 0.2 : 0.5) / sqrt(1 + move->tries++ / 4.0));
    if (!ended)
        move->size = larger(2, move->size / (step * sqrt(step)));
    else if (search->partition.gained == gained)
        move->size *= step;
}

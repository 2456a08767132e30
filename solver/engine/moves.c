#include "solver/engine/moves.h"

#include "solver/tuning.h"

#include <math.h>

static uint32_t draw_size(Worker *worker, Move *move, uint32_t most) {
    if (worker->meter.run->is_open && move->budget > 0)
        most = (uint32_t)smaller(most, tuning.open_zoom_clusters);
    move->size = smaller(move->size, most);
    return (uint32_t)smaller(move->size + random_unit(&worker->random), most);
}

/* A random size from `size` down to that less `share` of it. */
static uint32_t draw_part(Worker *worker, uint32_t size, double share) {
    return size - random_below(&worker->random, 1 + (uint32_t)(share * size));
}

/* From 1 / `most` to `most`. */
static double draw_factor(Worker *worker, double most) {
    return pow(most, 2 * random_unit(&worker->random) - 1);
}

static bool widen_and_zoom(Worker *worker, const Move *move, uint32_t size) {
    if (pool_is_exact(worker->pool) &&
        move->budget > (double)tuning.widen_budget_per_column * worker->pool->matrix->columns &&
        random_unit(&worker->random) < tuning.widen_chance)
        group_widen(worker, size);
    else
        group_grow(worker, size);
    uint32_t count = gather_inside(
        worker, partition_needed_change(&worker->partition),
        (size_t)(tuning.zoom_fewest_columns + move->budget / tuning.zoom_work_per_column));
    uint64_t budget = (uint64_t)move->budget, before = worker->meter.work;
    return zoom(worker, count, SOURCE_ZOOM, budget) && worker->meter.work - before < 2 * budget;
}

static bool zoom_on_neighbours(Worker *worker, Move *move) {
    uint32_t size = draw_size(worker, move, worker->partition.count);
    group_seed(worker);
    group_grow(worker, draw_part(worker, size, tuning.zoom_neighbours_room));
    return widen_and_zoom(worker, move, size);
}

static bool zoom_on_costliest(Worker *worker, Move *move) {
    uint32_t size = draw_size(worker, move, worker->partition.count);
    group_costliest(worker, draw_part(worker, size, tuning.zoom_costliest_room));
    return widen_and_zoom(worker, move, size);
}

static bool solve_complementary(Worker *worker, Move *move) {
    uint32_t phases = draw_size(worker, move, tuning.cp_last_phase);
    return follow_directions(worker, 1 + random_below(&worker->random, phases),
                             (uint64_t)move->budget);
}

static bool dive_on_neighbours(Worker *worker, Move *move) {
    uint32_t size = draw_size(worker, move, worker->pool->matrix->tasks);
    group_seed(worker);
    group_make_way(worker);
    group_spread(worker, (uint32_t)(size * draw_factor(worker, tuning.dive_size_spread)));
    return dive(worker, &move->dive);
}

/* Keeps the sound columns and covers the rest anew. Later tries move the line between the two, and
 * free some neighbours too. */
static bool dive_on_costly(Worker *worker, Move *move) {
    double line = tuning.costly_share * typical_reduced_cost(worker);
    group_above(worker, move->tries ? line * draw_factor(worker, tuning.costly_spread) : line);
    if (worker->group.task_count >
        (is_wide(worker) ? tuning.wide_costly_most : tuning.costly_most) *
            worker->pool->matrix->tasks)
        return true;
    double more = move->tries ? tuning.costly_neighbours * random_unit(&worker->random) : 0;
    double fewest =
        move->tries ? smaller(tuning.dive_first_tasks, worker->pool->matrix->tasks / 3.0) : 0;
    group_spread(worker, (uint32_t)(larger(worker->group.task_count, fewest) * (1 + more)));
    return dive(worker, &move->dive);
}

static void slow_down(DiveSettings *dive) {
    dive->growth = larger(sqrt(dive->growth), tuning.dive_slowest_growth);
    dive->is_hasty = false;
    dive->effort += dive->effort < ISUD_MAX_EFFORT;
}

/* Each try is twice as slow as the last. A long plan has so many independent parts that a new one
 * is seldom better in sum, so there this move soon gives way to the local ones. With a pricer it is
 * the other way round, since each try has a better LP than the last. */
static bool dive_on_everything(Worker *worker, Move *move) {
    const Partition *partition = &worker->partition;
    group_above(worker, -INFINITY);
    bool matched = dive(worker, &move->dive);
    slow_down(&move->dive);
    if (move->dive.asks) move->bonus = move->tries ? 0 : tuning.second_open_dive_bonus;
    if (move->dive.asks || !worker->is_member) return matched;
    double shortness = (pool_is_exact(worker->pool) ? tuning.short_plan : tuning.short_cover) /
                       (1 + larger(0, (double)partition->count - partition->artificials));
    double share = smaller(1, shortness * shortness);
    move->weight = tuning.whole_dive_weight * share;
    if (!partition->artificials) move->bonus *= share;
    return matched;
}

/* Only a first guess: each try corrects it. A dive's pull rises some hundredfold. */
static double expected_turn(const Move *move, const Worker *worker) {
    const Matrix *matrix = worker->pool->matrix;
    if (move->budget > 0) return move->budget / 10;
    if (move->dive.asks)
        return tuning.open_round_work * (1 + move->dive.effort) * move->size *
               (2 * move->dive.questions + log(150) / log(move->dive.growth));
    double share = move->size / larger(matrix->tasks, 1), nonzeros = expected_nonzeros(worker);
    double length = (double)matrix_nonzeros(matrix) / larger(matrix->columns, 1);
    if (worker->meter.run->is_open) length = larger(length, tuning.spare_entries);
    double working = (double)tuning.dive_working_per_task * matrix->tasks * length;
    double rounds = log(150) / log(move->dive.growth);
    return share * (20 * nonzeros + rounds * (share * nonzeros / 2 + tuning.dive_sweeps * working));
}

double expected_nonzeros(const Worker *worker) {
    const Matrix *matrix = worker->pool->matrix;
    return larger((double)matrix_nonzeros(matrix),
                  worker->meter.run->is_open ? tuning.open_nonzeros_per_task * matrix->tasks : 0);
}

/* Nothing else is worth much before it, so it is as fast as it can be. Other threads begin with the
 * third try. */
static void make_first_open_dive(Move *move, const Worker *worker) {
    bool is_generator = worker->engine->pricer->is_generator;
    move->dive.is_hasty = is_generator || !is_wide(worker);
    move->dive.questions = move->dive.is_hasty ? tuning.whole_questions : tuning.pricer_questions;
    move->dive.effort = 0;
    if (is_generator) move->dive.growth = tuning.first_open_dive_growth;
    if (is_generator) move->weight = tuning.open_whole_weight;
    move->bonus = 1e9;
    if (!worker->number) return;
    slow_down(&move->dive);
    slow_down(&move->dive);
    move->tries = 2;
    move->bonus = 0;
}

static void let_ask(Move *move, const Worker *worker) {
    if (move->budget > 0) {
        move->weight *= tuning.open_zoom_share;
        return;
    }
    move->dive.asks = true;
    move->dive.fixes = worker->engine->pricer->is_generator;
    move->dive.effort = move->kind == MOVE_FAST_DIVE ? 1 : ISUD_MAX_EFFORT;
    move->dive.questions = tuning.window_questions;
    move->size = larger(move->size, tuning.open_window_share * worker->pool->matrix->tasks);
    /* It finds the tasks that only much effort can cover. */
    move->bonus = move->kind == MOVE_COSTLY_DIVE && !worker->number ? tuning.open_costly_bonus : 0;
    if (move->kind == MOVE_WHOLE_DIVE) make_first_open_dive(move, worker);
}

void moves_init(Move *moves, const Worker *worker, bool asks) {
    const Matrix *matrix = worker->pool->matrix;
    double clusters = worker->partition.count, tasks = matrix->tasks;
    double open = smaller(1, worker->partition.artificials / larger(tasks, 1));
    const Move all[MOVES] = {
        {MOVE_SMALL_ZOOM, tuning.small_zoom, zoom_on_neighbours, tuning.zoom_weight, .size = 2,
         .budget = tuning.zoom_small_budget},
        {MOVE_LARGE_ZOOM, tuning.large_zoom, zoom_on_neighbours, tuning.zoom_weight, .size = 12,
         .budget = tuning.zoom_large_budget},
        {MOVE_SMALL_COSTLY_ZOOM, tuning.small_costly_zoom, zoom_on_costliest, tuning.zoom_weight,
         .size = 2 + clusters / 8, .budget = tuning.costliest_small_budget},
        {MOVE_LARGE_COSTLY_ZOOM, tuning.large_costly_zoom, zoom_on_costliest,
         tuning.costliest_weight, .size = 2 + clusters / 3,
         .budget = tuning.costliest_large_budget},
        {MOVE_COMPLEMENTARY_PROBLEM, tuning.complementary_problem, solve_complementary,
         pool_is_exact(worker->pool) ? tuning.cp_weight : 0, .size = 2, .budget = tuning.cp_budget},
        {MOVE_FAST_DIVE, tuning.fast_dive, dive_on_neighbours, tuning.dive_weight,
         .size = smaller(tuning.dive_first_tasks, tasks / 2),
         .dive.growth = tuning.dive_fast_growth},
        {MOVE_MEDIUM_DIVE, tuning.medium_dive, dive_on_neighbours, tuning.dive_weight,
         .size = smaller(2 * tuning.dive_first_tasks, tasks / 2),
         .dive.growth = tuning.dive_growth},
        {MOVE_SLOW_DIVE, tuning.slow_dive, dive_on_neighbours, tuning.dive_weight / 2,
         .size = smaller(2 * tuning.dive_first_tasks, 0.7 * tasks),
         .dive.growth = tuning.dive_slow_growth},
        {MOVE_COSTLY_DIVE, tuning.costly_dive, dive_on_costly, tuning.dive_weight / 2,
         .size = tasks / 2, .dive.growth = tuning.costly_growth,
         .bonus = open < 1 ? tuning.costly_bonus : 0},
        {MOVE_WHOLE_DIVE, tuning.whole_dive, dive_on_everything, tuning.whole_dive_weight,
         .size = tasks, .dive = {tuning.first_whole_dive_growth, .may_restart = true},
         .bonus = tuning.whole_dive_bonus + open * tuning.no_start_bonus},
    };
    /* In a large pool, merely gathering a group's columns takes longer. */
    double scale = sqrt(larger(1, expected_nonzeros(worker) / tuning.budget_nonzeros));
    for (unsigned k = 0; k < MOVES; k++) {
        moves[k] = all[k];
        if (is_wide(worker)) moves[k].bonus *= tuning.wide_bonus;
        if (is_wide(worker) && moves[k].budget > 0) moves[k].weight *= tuning.wide_zoom_share;
        if (asks) let_ask(&moves[k], worker);
        if (!moves[k].is_on) moves[k].weight = moves[k].bonus = 0;
        moves[k].budget *= scale;
        moves[k].turn = expected_turn(&moves[k], worker);
    }
}

void moves_follow_bound(Move *moves) {
    for (Move *move = moves; move < moves + MOVES; move++)
        if (move->kind == MOVE_WHOLE_DIVE && move->is_on)
            move->bonus = tuning.second_open_dive_bonus;
}

/* The size grows while tries cope and find nothing, and shrinks while they do not cope. */
void move_try(Move *move, Worker *worker) {
    /* Under rules a plan may have no column and the problem no task, which leaves only the proof.
     */
    if (!worker->partition.count) {
        worker->meter.work += (uint64_t)move->turn;
        move->bonus = 0;
        return;
    }
    double gained = worker->partition.gained;
    uint64_t before = worker->meter.work;
    bool coped = move->try_once(worker, move), dives = move->budget == 0;
    if (!move->dive.asks || move->kind != MOVE_WHOLE_DIVE)
        move->bonus *=
            worker->meter.run->solutions ? tuning.bonus_kept : tuning.bonus_kept_with_no_plan;
    move->turn += ((double)(worker->meter.work - before) - move->turn) / 2;
    double step =
        (dives ? tuning.dive_size_step : tuning.zoom_size_step) / sqrt(1 + move->tries++ / 4.0);
    step = 1 + larger(tuning.least_size_step, step);
    if (!coped)
        move->size = larger(
            2, move->size / pow(step, dives ? tuning.dive_shrinking : tuning.zoom_shrinking));
    else if (worker->partition.gained == gained)
        move->size *= step;
}

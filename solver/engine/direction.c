/* The complementary problem on a budget, and zoom on its fractional directions. */
#include "solver/engine/engine.h"
#include "solver/isud/complementary.h"
#include "solver/tuning.h"

/* Cheap columns that split few clusters. */
static uint32_t choose_columns(Worker *worker, uint32_t phase) {
    const Matrix *matrix = worker->pool->matrix;
    for (uint32_t column = 0; column < matrix->columns; column++)
        worker->ranked[column] = (Ranked){worker->prices->reduced[column], column};
    size_t candidates = rank_select(worker->ranked, matrix->columns,
                                    tuning.cp_candidates_per_task * (size_t)matrix->tasks);
    worker->meter.work += 8 * (uint64_t)matrix->columns;
    size_t count = 0;
    for (size_t k = 0; k < candidates && meter_tick(&worker->meter, 10); k++)
        if (partition_degree(&worker->partition, worker->ranked[k].index) <= phase)
            worker->ranked[count++] = worker->ranked[k];
    count = rank_select(worker->ranked, count, tuning.cp_columns_per_task * (size_t)matrix->tasks);
    for (size_t k = 0; k < count; k++) worker->columns[k] = worker->ranked[k].index;
    return (uint32_t)count;
}

/* Keeps the columns that are unions of the pieces into which the direction cuts the group. Each
 * task has a random key, and a piece's keys add up to 0; a false match only lets one more column
 * in. */
static uint32_t keep_compatible(Worker *worker, List direction, uint32_t count, uint64_t *key) {
    const Group *group = &worker->group;
    for (uint32_t k = 0; k < group->task_count; k++)
        key[group->tasks[k]] = hash_key(~(uint64_t)worker->partition.cluster_of[group->tasks[k]]);
    for (uint32_t k = 0; k < direction.count; k++) {
        List tasks = pool_tasks(worker->pool, direction.at[k]);
        for (uint32_t i = 0; i < tasks.count; i++) key[tasks.at[i]] += hash_key(direction.at[k]);
    }
    Ranked *pieces = worker->ranked;
    for (uint32_t k = 0; k < group->task_count; k++)
        pieces[k] = (Ranked){unit_from_bits(key[group->tasks[k]]), group->tasks[k]};
    rank_sort(pieces, group->task_count);
    uint64_t sum = 0;
    for (uint32_t k = 0; k < group->task_count; k++) {
        bool last = k + 1 == group->task_count || pieces[k + 1].key != pieces[k].key;
        sum += key[pieces[k].index] = last ? -sum : hash_key(k);
    }
    uint32_t kept = 0;
    for (uint32_t k = 0; k < count && meter_tick(&worker->meter, 20); k++) {
        List tasks = pool_tasks(worker->pool, worker->columns[k]);
        sum = 0;
        for (uint32_t i = 0; i < tasks.count; i++) sum += key[tasks.at[i]];
        if (sum == 0) worker->columns[kept++] = worker->columns[k];
    }
    return kept;
}

static void zoom_on_direction(Worker *worker, List direction, uint64_t work) {
    if (worker->pool->rules) measure_gaps(worker);
    group_clear(worker);
    for (uint32_t k = 0; k < direction.count; k++) {
        List tasks = pool_tasks(worker->pool, direction.at[k]);
        for (uint32_t i = 0; i < tasks.count; i++)
            group_add(worker, worker->partition.cluster_of[tasks.at[i]]);
    }
    uint32_t count = gather_inside(worker, partition_needed_change(&worker->partition), SIZE_MAX);
    Arena scratch = {0};
    uint64_t *key = TAKE_RAW(&scratch, uint64_t, worker->pool->matrix->tasks);
    if (meter_allocated(&worker->meter, &scratch)) {
        if (count > tuning.cp_columns_per_task * (size_t)worker->group.task_count)
            count = keep_compatible(worker, direction, count, key);
        zoom(worker, count, SOURCE_DIRECTION, work);
    }
    arena_free(&scratch);
}

/* A zoom that improves the plan outdates the LP. */
static bool follow(Worker *worker, Complementary *cp, uint64_t work) {
    uint64_t work_limit = worker->meter.work + work;
    for (unsigned fractional = 0; fractional < tuning.cp_most_fractional;) {
        CpStatus status = cp_solve(cp, work_limit);
        if (status != CP_DIRECTION) return status == CP_NOTHING || fractional;
        if (cp_enter_direction(cp)) continue;
        fractional++;
        double gained = worker->partition.gained;
        zoom_on_direction(worker, (List){cp->direction_in_pool, cp->direction_size}, work / 2);
        if (worker->partition.gained != gained) break;
        for (uint32_t k = 0; k < cp->direction_size; k++) cp_ban(cp, cp->direction[k], true);
    }
    return true;
}

bool follow_directions(Worker *worker, uint32_t phase, uint64_t work) {
    worker->meter.run->statistics.count[COUNT_LAST_PHASE] = phase;
    double gained = worker->partition.gained;
    Complementary cp;
    bool ended =
        cp_init(&cp, &worker->partition, (List){worker->columns, choose_columns(worker, phase)}) &&
        follow(worker, &cp, work);
    cp_free(&cp);
    if (worker->partition.gained != gained)
        worker->meter.run->statistics.count[COUNT_BEST_PHASE] = phase;
    return ended;
}

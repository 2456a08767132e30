#include "solver/exact/enumerate.h"

#include "solver/base/sort.h"
#include "solver/exact/incidence.h"

#include <math.h>

/* Keeps the stack, and the memory for each level, small. */
enum { MAX_DEPTH = 256 };

typedef struct {
    const Core *core;
    Cutoff *cutoff;
    Meter *meter;
    uint64_t work_limit;
    double limit;
    Incidence incidence;
    double *share; /* by column, ascending: its cost per task */
    uint32_t *chosen;
    bool *covered;
    /* By depth. */
    uint64_t *alive;
    uint32_t *open;
    double *least; /* by task: the least share among its living columns */
} Enumeration;

typedef struct {
    uint32_t open_count, task; /* the open task with the fewest columns */
    double bound;
} OpenTasks;

/* Carries the open tasks down to `depth`. False if one has no column left. */
VECTORIZED static bool list_open_tasks(Enumeration *e, uint32_t depth, List open, OpenTasks *left) {
    size_t words = bitset_words(e->core->matrix.columns), tasks = core_tasks(e->core)->tasks;
    const uint64_t *alive = e->alive + depth * e->incidence.words;
    uint32_t fewest = NONE;
    for (uint32_t k = 0; k < open.count; k++) {
        uint32_t task = open.at[k], count = 0;
        if (e->covered[task]) continue;
        const uint64_t *holders = incidence_of(&e->incidence, task);
        size_t at = 0;
        while (at < words && !(holders[at] & alive[at])) at++;
        if (at == words) return false;
        double least = e->share[first_member(at, holders[at] & alive[at])];
        for (; at < words && count < fewest; at++)
            count += (uint32_t)__builtin_popcountll(holders[at] & alive[at]);
        e->meter->work += 8 + at / 2;
        left->bound += e->least[depth * tasks + task] = least;
        e->open[depth * tasks + left->open_count++] = task;
        if (count < fewest) {
            fewest = count;
            left->task = task;
        }
    }
    return true;
}

/* With some room for the rounding in the shares. */
static void set_limit(Enumeration *e) {
    double limit = cutoff_in_core(e->cutoff, e->core);
    e->limit = limit + 1e-14 * fabs(limit);
}

/* False if it was cut short. */
static bool search(Enumeration *e, uint32_t depth, List open, double cost) {
    const Matrix *matrix = core_tasks(e->core);
    size_t words = e->incidence.words;
    OpenTasks left = {.bound = cost};
    if (!list_open_tasks(e, depth, open, &left) || left.bound > e->limit) return true;
    if (!left.open_count) {
        offer_solution(e->cutoff, e->core, (List){e->chosen, depth});
        set_limit(e);
        return true;
    }
    if (depth == MAX_DEPTH || e->meter->work > e->work_limit || !meter_tick(e->meter, 20))
        return false;
    open = (List){e->open + (size_t)depth * matrix->tasks, left.open_count};
    uint64_t *alive = e->alive + depth * words;
    const uint64_t *holders = incidence_of(&e->incidence, left.task);
    const double *least = e->least + (size_t)depth * matrix->tasks;
    for (size_t at = 0; at < words; at++)
        for (uint64_t word = holders[at] & alive[at]; word; word &= word - 1) {
            uint32_t column = e->chosen[depth] = first_member(at, word);
            List tasks = column_tasks(matrix, column);
            e->meter->work += 10 + tasks.count;
            if (left.bound + matrix->cost[column] - sum_over(tasks, least) > e->limit) continue;
            incidence_avoiding(&e->incidence, tasks, alive, alive + words);
            e->meter->work += 20 + tasks.count * words / LANES;
            list_mark(tasks, e->covered, true);
            if (!search(e, depth + 1, open, cost + matrix->cost[column])) return false;
            list_mark(tasks, e->covered, false);
        }
    return true;
}

static bool sort_by_share(Core *core, double *share, Arena *scratch, Meter *meter) {
    uint32_t count = core->matrix.columns, *order = TAKE_RAW(scratch, uint32_t, count);
    Ranked *ranked = TAKE_RAW(scratch, Ranked, count);
    if (!meter_allocated(meter, scratch)) return false;
    for (uint32_t k = 0; k < count; k++) {
        uint32_t tasks = column_tasks(core_tasks(core), k).count;
        ranked[k] = (Ranked){tasks ? core->matrix.cost[k] / tasks : INFINITY, k};
    }
    rank_sort(ranked, count);
    for (uint32_t k = 0; k < count; k++) {
        order[k] = ranked[k].index;
        share[k] = ranked[k].key;
    }
    meter->work += 30 * (uint64_t)count;
    return core_edit(core, &(CoreEdit){.columns = {order, count}}, meter);
}

bool enumerate_covers(Core *core, Cutoff *cutoff, uint64_t work_limit, Meter *meter) {
    for (uint32_t k = 0; core->matrix.weight && k < core->matrix.columns; k++)
        if (!is_slack(&core->matrix, k) && !column_tasks(&core->exact, k).count) return false;
    if (!incidence_fits(core_tasks(core), meter)) return false;
    uint32_t tasks = core_tasks(core)->tasks, columns = core->matrix.columns;
    size_t levels = 1 + (tasks < MAX_DEPTH ? tasks : MAX_DEPTH);
    size_t words = incidence_words(&core->matrix);
    Arena scratch = {0};
    Enumeration e = {.core = core, .cutoff = cutoff, .meter = meter, .work_limit = work_limit};
    set_limit(&e);
    e.share = TAKE_RAW(&scratch, double, columns);
    e.chosen = TAKE_RAW(&scratch, uint32_t, levels);
    e.covered = TAKE(&scratch, bool, tasks);
    e.alive = TAKE_RAW(&scratch, uint64_t, levels * words);
    e.open = TAKE_RAW(&scratch, uint32_t, levels * tasks);
    e.least = TAKE_RAW(&scratch, double, levels *tasks);
    bool ended = false;
    if (sort_by_share(core, e.share, &scratch, meter) &&
        incidence_build(&e.incidence, core_tasks(core), &scratch, meter)) {
        for (size_t at = 0; at < words; at++) e.alive[at] = UINT64_MAX;
        for (uint32_t task = 0; task < tasks; task++) e.open[task] = task;
        ended = search(&e, 0, (List){e.open, tasks}, 0);
    }
    arena_free(&scratch);
    return ended;
}

/* Growing a group where it is short of choices. A task with hardly any column inside the group pins
 * the plan in place, so the best cluster to add is the one that gives most such tasks a new column.
 */
#include "solver/engine/engine.h"
#include "solver/tuning.h"

typedef struct {
    uint32_t *count;   /* by task: its columns inside the group */
    uint32_t *first;   /* by cluster: a list of the columns that need only that cluster added */
    uint32_t *next;    /* by place in worker->columns */
    uint32_t *counted; /* by task: 1 + the last cluster that it was counted for */
} Choices;

#define MANY (NONE - 1)

/* The one cluster outside the group that the tasks reach into, else NONE or MANY. */
static uint32_t cluster_needed(const Worker *worker, List tasks) {
    uint32_t needed = NONE;
    for (uint32_t i = 0; i < tasks.count; i++) {
        if (worker->group.holds[tasks.at[i]]) continue;
        uint32_t cluster = worker->partition.cluster_of[tasks.at[i]];
        if (needed != NONE && needed != cluster) return MANY;
        needed = cluster;
    }
    return needed;
}

static void count_choices(Worker *worker, Choices *choices, uint32_t count) {
    const Matrix *matrix = worker->pool->matrix;
    for (uint32_t k = 0; k < count && meter_tick(&worker->meter, 40); k++) {
        prefetch_column(matrix, (List){worker->columns, count}, k);
        List tasks = column_tasks(matrix, worker->columns[k]);
        uint32_t needed = cluster_needed(worker, tasks);
        if (needed == NONE) {
            for (uint32_t i = 0; i < tasks.count; i++) choices->count[tasks.at[i]]++;
        } else if (needed != MANY) {
            choices->next[k] = choices->first[needed];
            choices->first[needed] = k + 1;
        }
    }
}

static double new_choices(Worker *worker, Choices *choices, uint32_t cluster) {
    double sum = 0;
    for (uint32_t k = choices->first[cluster]; k; k = choices->next[k - 1]) {
        List tasks = column_tasks(worker->pool->matrix, worker->columns[k - 1]);
        for (uint32_t i = 0; i < tasks.count; i++) {
            uint32_t task = tasks.at[i];
            if (!worker->group.holds[task] || choices->counted[task] == cluster + 1) continue;
            choices->counted[task] = cluster + 1;
            sum += 1.0 / (choices->count[task] + 0.5);
        }
        worker->meter.work += 20 + tasks.count;
    }
    return sum;
}

void group_widen(Worker *worker, uint32_t size) {
    const Partition *partition = &worker->partition;
    const Group *group = &worker->group;
    if (group->count >= size) return;
    uint32_t tasks = worker->pool->matrix->tasks;
    uint32_t count = sample_index_near(&worker->engine->layout.samples, group->holds,
                                       partition->cluster_of, worker->columns, &worker->meter);
    Arena scratch = {0};
    Choices choices = {.count = TAKE(&scratch, uint32_t, tasks)};
    choices.first = TAKE(&scratch, uint32_t, tasks);
    choices.counted = TAKE(&scratch, uint32_t, tasks);
    choices.next = TAKE_RAW(&scratch, uint32_t, count);
    if (meter_allocated(&worker->meter, &scratch)) {
        count_choices(worker, &choices, count);
        size_t outside = 0;
        for (uint32_t k = 0; k < partition->count; k++) {
            uint32_t cluster = partition->clusters[k];
            if (group->has[cluster]) continue;
            double luck = 1 - tuning.widen_noise * random_unit(&worker->random);
            worker->ranked[outside++] =
                (Ranked){-luck * (new_choices(worker, &choices, cluster) + 1e-9), cluster};
        }
        outside = rank_select(worker->ranked, outside, size - group->count);
        for (size_t k = 0; k < outside; k++) group_add(worker, worker->ranked[k].index);
    }
    arena_free(&scratch);
}

/* Growing a group where it is short of choices. A task with hardly any column inside the group pins
 * the plan in place, so the best cluster to add is the one that gives most such tasks a new column.
 */
#include "solver/auto/search.h"

typedef struct {
    uint32_t *choices; /* by task: its columns inside the group */
    uint32_t *first;   /* by cluster: a list of the columns that need only that cluster added */
    uint32_t *next;    /* by place in search->columns */
    uint32_t *counted; /* by task: 1 + the last cluster that it was counted for */
} Survey;

#define MANY (NONE - 1)

/* The one cluster outside the group that the tasks reach into, else NONE or MANY. */
static uint32_t cluster_needed(const Search *search, List tasks) {
    uint32_t needed = NONE;
    for (uint32_t i = 0; i < tasks.count; i++) {
        if (search->group.holds[tasks.at[i]]) continue;
        uint32_t cluster = search->partition.cluster_of[tasks.at[i]];
        if (needed != NONE && needed != cluster) return MANY;
        needed = cluster;
    }
    return needed;
}

static void survey_columns(Search *search, Survey *survey, uint32_t count) {
    const Matrix *matrix = search->pool->matrix;
    for (uint32_t k = 0; k < count && meter_tick(&search->meter, 40); k++) {
        prefetch_column(matrix, (List){search->columns, count}, k);
        List tasks = column_tasks(matrix, search->columns[k]);
        uint32_t needed = cluster_needed(search, tasks);
        if (needed == NONE) {
            for (uint32_t i = 0; i < tasks.count; i++) survey->choices[tasks.at[i]]++;
        } else if (needed != MANY) {
            survey->next[k] = survey->first[needed];
            survey->first[needed] = k + 1;
        }
    }
}

static double relief(Search *search, Survey *survey, uint32_t cluster) {
    double sum = 0;
    for (uint32_t k = survey->first[cluster]; k; k = survey->next[k - 1]) {
        List tasks = column_tasks(search->pool->matrix, search->columns[k - 1]);
        for (uint32_t i = 0; i < tasks.count; i++) {
            uint32_t task = tasks.at[i];
            if (!search->group.holds[task] || survey->counted[task] == cluster + 1) continue;
            survey->counted[task] = cluster + 1;
            sum += 1.0 / (survey->choices[task] + 0.5);
        }
        search->meter.work += 20 + tasks.count;
    }
    return sum;
}

void group_relieve(Search *search, uint32_t size) {
    const Partition *partition = &search->partition;
    const Group *group = &search->group;
    if (group->count >= size) return;
    uint32_t tasks = search->pool->matrix->tasks;
    uint32_t count = anchors_near(&search->shared->anchors, group->holds, partition->cluster_of,
                                  search->columns, &search->meter);
    Arena scratch = {0};
    Survey survey = {.choices = TAKE(&scratch, uint32_t, tasks)};
    survey.first = TAKE(&scratch, uint32_t, tasks);
    survey.counted = TAKE(&scratch, uint32_t, tasks);
    survey.next = TAKE_RAW(&scratch, uint32_t, count);
    if (meter_allocated(&search->meter, &scratch)) {
        survey_columns(search, &survey, count);
        size_t outside = 0;
        for (uint32_t k = 0; k < partition->count; k++) {
            uint32_t cluster = partition->clusters[k];
            if (group->holds[cluster]) continue;
            double luck = 1 - 0.4 * random_unit(&search->random);
            search->ranked[outside++] =
                (Ranked){-luck * (relief(search, &survey, cluster) + 1e-9), cluster};
        }
        outside = rank_select(search->ranked, outside, size - group->count);
        for (size_t k = 0; k < outside; k++) group_add(search, search->ranked[k].index);
    }
    arena_free(&scratch);
}

#include "solver/isud/tableau.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Tableau *tableau;
    Partition *partition;
    uint32_t *next, *previous; /* a task's neighbours in its cluster, or NONE */
    uint32_t *holder;          /* 1 + the last column that was seen to hold the task */
    uint32_t *signs;           /* by entry: how many columns have it */
    long double *share;
    size_t capacity;
} Builder;

static void chain_clusters(Builder *builder) {
    const Partition *partition = builder->partition;
    for (uint32_t k = 0; k < partition->count; k++) {
        uint32_t cluster = partition->clusters[k];
        List tasks = cluster_tasks(partition, cluster);
        long double cost = partition_cost(partition, partition->column_of[cluster]);
        for (uint32_t i = 0; i < tasks.count; i++) {
            builder->previous[tasks.at[i]] = i ? tasks.at[i - 1] : NONE;
            builder->next[tasks.at[i]] = i + 1 < tasks.count ? tasks.at[i + 1] : NONE;
            builder->share[tasks.at[i]] = cost / tasks.count;
        }
    }
}

/* A row is named by the earlier of its two tasks, until renumber_rows. */
static bool append_column(Builder *builder, uint32_t column) {
    Tableau *tableau = builder->tableau;
    List tasks = pool_tasks(builder->partition->pool, column);
    size_t end = tableau->start[tableau->columns];
    uint32_t *entry = array_reserve(tableau->entry, &builder->capacity,
                                    end + 2 * (size_t)tasks.count, sizeof *entry);
    if (!entry) return meter_had_memory(builder->partition->meter, false);
    tableau->entry = entry;
    for (uint32_t i = 0; i < tasks.count; i++) builder->holder[tasks.at[i]] = column + 1;
    long double cost = partition_cost(builder->partition, column), magnitude = fabsl(cost);
    for (uint32_t i = 0; i < tasks.count; i++) {
        uint32_t task = tasks.at[i], next = builder->next[task], previous = builder->previous[task];
        if (next != NONE && builder->holder[next] != column + 1) entry[end++] = 2 * task;
        if (previous != NONE && builder->holder[previous] != column + 1)
            entry[end++] = 2 * previous + 1;
        cost -= builder->share[task];
        magnitude += fabsl(builder->share[task]);
    }
    for (size_t k = tableau->start[tableau->columns]; k < end; k++) builder->signs[entry[k]]++;
    tableau->origin[tableau->columns] = column;
    tableau->cost[tableau->columns] = cost;
    tableau->magnitude[tableau->columns] = (double)magnitude;
    tableau->start[++tableau->columns] = end;
    return meter_tick(builder->partition->meter, 30 + 10 * (uint64_t)tasks.count);
}

/* A row whose entries all have one sign forces its columns to zero. Returns how many went. */
static uint32_t drop_unbalanced(Builder *builder) {
    Tableau *tableau = builder->tableau;
    uint32_t before = tableau->columns, kept = 0;
    size_t end = 0;
    for (uint32_t column = 0; column < before; column++) {
        List entries = tableau_entries(tableau, column);
        bool balanced = true;
        for (uint32_t i = 0; i < entries.count; i++)
            balanced &= builder->signs[entries.at[i] ^ 1] > 0;
        if (!balanced) {
            for (uint32_t i = 0; i < entries.count; i++) builder->signs[entries.at[i]]--;
            continue;
        }
        memmove(tableau->entry + end, entries.at, entries.count * sizeof *entries.at);
        tableau->origin[kept] = tableau->origin[column];
        tableau->cost[kept] = tableau->cost[column];
        tableau->magnitude[kept] = tableau->magnitude[column];
        tableau->start[kept++] = end;
        end += entries.count;
    }
    builder->partition->meter->work += 20 * (uint64_t)before + 2 * tableau->start[before];
    tableau->start[kept] = end;
    tableau->columns = kept;
    return before - kept;
}

static void renumber_rows(Builder *builder, uint32_t tasks) {
    Tableau *tableau = builder->tableau;
    uint32_t *number = builder->holder;
    for (uint32_t task = 0; task < tasks; task++)
        if (builder->signs[2 * (size_t)task] || builder->signs[2 * (size_t)task + 1])
            number[task] = tableau->rows++;
    for (size_t k = 0; k < tableau->start[tableau->columns]; k++)
        tableau->entry[k] = 2 * number[tableau->entry[k] / 2] + tableau->entry[k] % 2;
}

static bool fill(Builder *builder, List columns) {
    chain_clusters(builder);
    for (uint32_t k = 0; k < columns.count; k++)
        if (!partition_holds(builder->partition, columns.at[k]) &&
            !append_column(builder, columns.at[k]))
            return false;
    while (drop_unbalanced(builder) > builder->tableau->columns / 100)
        if (!meter_tick(builder->partition->meter, 1)) return false;
    renumber_rows(builder, builder->partition->pool->matrix->tasks);
    return true;
}

bool tableau_build(Tableau *tableau, Partition *partition, List columns) {
    *tableau = (Tableau){0};
    tableau->origin = TAKE_RAW(&tableau->arena, uint32_t, columns.count);
    tableau->cost = TAKE_RAW(&tableau->arena, long double, columns.count);
    tableau->magnitude = TAKE_RAW(&tableau->arena, double, columns.count);
    tableau->start = TAKE(&tableau->arena, size_t, (size_t)columns.count + 1);
    size_t tasks = partition->pool->matrix->tasks;
    Arena scratch = {0};
    Builder builder = {.tableau = tableau, .partition = partition};
    builder.next = TAKE(&scratch, uint32_t, tasks);
    builder.previous = TAKE(&scratch, uint32_t, tasks);
    builder.holder = TAKE(&scratch, uint32_t, tasks);
    builder.signs = TAKE(&scratch, uint32_t, 2 * tasks);
    builder.share = TAKE(&scratch, long double, tasks);
    bool built = meter_allocated(partition->meter, &tableau->arena) &&
                 meter_allocated(partition->meter, &scratch) && fill(&builder, columns);
    arena_free(&scratch);
    return built;
}

void tableau_free(Tableau *tableau) {
    free(tableau->entry);
    arena_free(&tableau->arena);
}

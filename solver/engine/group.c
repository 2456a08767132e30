/* Choosing the clusters to zoom on. */
#include "solver/base/simd.h"
#include "solver/engine/engine.h"
#include "solver/tuning.h"

#include <math.h>

void group_clear(Worker *worker) {
    Group *group = &worker->group;
    for (uint32_t k = 0; k < group->task_count; k++) group->holds[group->tasks[k]] = false;
    list_mark((List){group->clusters, group->count}, group->has, false);
    group->count = group->task_count = 0;
}

void group_add(Worker *worker, uint32_t cluster) {
    Group *group = &worker->group;
    if (group->has[cluster]) return;
    group->has[cluster] = true;
    group->clusters[group->count++] = cluster;
    List tasks = cluster_tasks(&worker->partition, cluster);
    for (uint32_t i = 0; i < tasks.count; i++) {
        if (group->holds[tasks.at[i]]) continue;
        group->holds[tasks.at[i]] = true;
        group->tasks[group->task_count++] = tasks.at[i];
    }
    worker->meter.work += 20 + 2 * (uint64_t)tasks.count;
}

double group_reduced_cost(const Worker *worker) {
    double sum = 0;
    for (uint32_t k = 0; k < worker->group.count; k++)
        sum += cluster_reduced_cost(worker, worker->group.clusters[k]);
    return sum;
}

double typical_reduced_cost(const Worker *worker) {
    double sum = 0, squares = 0;
    for (uint32_t k = 0; k < worker->partition.count; k++) {
        double excess = larger(cluster_reduced_cost(worker, worker->partition.clusters[k]), 0);
        sum += excess;
        squares += excess * excess;
    }
    return sum > 0 ? squares / sum : 0;
}

void group_above(Worker *worker, double reduced_cost) {
    group_clear(worker);
    for (uint32_t k = 0; k < worker->partition.count; k++)
        if (cluster_reduced_cost(worker, worker->partition.clusters[k]) >= reduced_cost)
            group_add(worker, worker->partition.clusters[k]);
}

static bool is_claimed(const Worker *worker, uint32_t cluster) {
    List tasks = cluster_tasks(&worker->partition, cluster);
    return tasks.count &&
           atomic_load_explicit(&worker->engine->claimed[tasks.at[0]], memory_order_relaxed);
}

static uint32_t draw_cluster(Worker *worker) {
    const Partition *partition = &worker->partition;
    if (random_unit(&worker->random) < tuning.seed_by_cost_chance) {
        double sum = 0;
        for (uint32_t k = 0; k < partition->count; k++)
            sum += larger(cluster_reduced_cost(worker, partition->clusters[k]), 0);
        sum *= random_unit(&worker->random);
        worker->meter.work += 3 * (uint64_t)partition->count;
        for (uint32_t k = 0; k < partition->count; k++) {
            sum -= larger(cluster_reduced_cost(worker, partition->clusters[k]), 0);
            if (sum < 0) return partition->clusters[k];
        }
    }
    return partition->clusters[random_below(&worker->random, partition->count)];
}

static uint32_t draw_seed(Worker *worker) {
    uint32_t seed = draw_cluster(worker);
    for (unsigned k = 0; k < tuning.seed_draws && is_claimed(worker, seed); k++)
        seed = draw_cluster(worker);
    return seed;
}

/* Growing follows no column that reaches into more clusters than a small zoom could hold. */
enum { GROW_MOST_CLUSTERS = 4 };

typedef struct {
    uint32_t clusters[GROW_MOST_CLUSTERS], count;
} Joining;

/* The clusters that the group needs in order to hold the column. False if they are too many. */
static bool find_joining(const Worker *worker, uint32_t column, Joining *joining) {
    List tasks = column_tasks(worker->pool->matrix, column);
    joining->count = 0;
    for (uint32_t i = 0; i < tasks.count; i++) {
        uint32_t cluster = worker->partition.cluster_of[tasks.at[i]];
        bool known = worker->group.has[cluster];
        for (uint32_t k = 0; k < joining->count; k++) known |= joining->clusters[k] == cluster;
        if (known) continue;
        if (joining->count == GROW_MOST_CLUSTERS) return false;
        joining->clusters[joining->count++] = cluster;
    }
    return true;
}

/* Among some columns of one of the group's tasks, follows the one that looks best: cheap, and
 * reaching into few clusters. Each of those costs `charge`, less its own reduced cost. */
static void grow(Worker *worker, double charge) {
    Group *group = &worker->group;
    uint32_t task = group->tasks[random_below(&worker->random, group->task_count)];
    List columns = task_columns(&worker->pool->index, task);
    uint32_t draws = (uint32_t)smaller(columns.count, tuning.grow_draws);
    Joining best = {0}, joining;
    double lowest = INFINITY;
    for (uint32_t k = 0; k < draws; k++) {
        uint32_t column = columns.at[random_below(&worker->random, columns.count)];
        if (!find_joining(worker, column, &joining) || !joining.count) continue;
        double score = worker->prices->reduced[column];
        for (uint32_t i = 0; i < joining.count; i++)
            score += charge - smaller(charge, cluster_reduced_cost(worker, joining.clusters[i]));
        if (score < lowest) {
            lowest = score;
            best = joining;
        }
    }
    worker->meter.work += 20 + 80 * (uint64_t)draws;
    for (uint32_t k = 0; k < best.count; k++) group_add(worker, best.clusters[k]);
}

void group_grow(Worker *worker, uint32_t size) {
    const Group *group = &worker->group;
    if (!group->task_count) return;
    uint32_t seeds = group->count;
    double charge = 0;
    for (uint32_t k = 0; k < seeds; k++)
        charge += larger(cluster_reduced_cost(worker, group->clusters[k]), 0) / seeds;
    for (uint64_t tries = 4ULL * size;
         tries && group->count < size && meter_tick(&worker->meter, 1); tries--)
        grow(worker, charge);
}

void group_seed(Worker *worker) {
    group_clear(worker);
    group_add(worker, draw_seed(worker));
}

/* The cheapest of a few of the task's columns. */
static uint32_t draw_column(Worker *worker, uint32_t task) {
    const double *reduced = worker->prices->reduced;
    List columns = task_columns(&worker->pool->index, task);
    uint32_t best = NONE;
    for (unsigned k = 0; k < tuning.spread_draws; k++) {
        uint32_t column = columns.at[random_below(&worker->random, columns.count)];
        if (best == NONE || reduced[column] < reduced[best]) best = column;
    }
    return best;
}

void group_make_way(Worker *worker) {
    const Group *group = &worker->group;
    uint32_t seed_tasks = group->task_count;
    for (unsigned k = 0; seed_tasks && k < tuning.seed_columns; k++) {
        uint32_t task = group->tasks[random_below(&worker->random, seed_tasks)];
        if (!task_columns(&worker->pool->index, task).count) continue;
        List tasks = column_tasks(worker->pool->matrix, draw_column(worker, task));
        for (uint32_t i = 0; i < tasks.count; i++)
            if (!is_claimed(worker, worker->partition.cluster_of[tasks.at[i]]))
                group_add(worker, worker->partition.cluster_of[tasks.at[i]]);
    }
}

/* A cheap column of the task votes for the clusters that it reaches outside the group, the more the
 * fewer they are. Returns the new length of the list of clusters with votes. */
static uint32_t vote(Worker *worker, uint32_t task, uint32_t listed) {
    Group *group = &worker->group;
    if (!task_columns(&worker->pool->index, task).count) return listed;
    List tasks = column_tasks(worker->pool->matrix, draw_column(worker, task));
    uint32_t outside = 0;
    for (uint32_t i = 0; i < tasks.count; i++) outside += !group->holds[tasks.at[i]];
    for (uint32_t i = 0; i < tasks.count; i++) {
        if (group->holds[tasks.at[i]]) continue;
        uint32_t cluster = worker->partition.cluster_of[tasks.at[i]];
        if (is_claimed(worker, cluster)) continue;
        if (group->votes[cluster] == 0) worker->plan[listed++] = cluster;
        group->votes[cluster] +=
            1 / ((double)outside * outside * worker->partition.size_of[cluster]);
    }
    worker->meter.work += 150 + 3 * (uint64_t)tasks.count;
    return listed;
}

/* At once, since another thread may be spreading too. The window gives the tasks back. */
static void claim(Worker *worker, uint32_t task) {
    if (worker->meter.run->threads > 1)
        atomic_store_explicit(&worker->engine->claimed[task], true, memory_order_relaxed);
}

void group_spread(Worker *worker, uint32_t tasks) {
    Group *group = &worker->group;
    uint32_t *voted = worker->plan, listed = 0, voters = 0;
    while (group->task_count < tasks && meter_tick(&worker->meter, 2 * (uint64_t)listed)) {
        for (; voters < group->task_count; voters++) {
            claim(worker, group->tasks[voters]);
            for (unsigned k = 0; k < tuning.spread_votes; k++)
                listed = vote(worker, group->tasks[voters], listed);
        }
        /* With no votes, the group may be all of an independent block. */
        if (!listed) {
            uint32_t seed = draw_seed(worker);
            if (group->has[seed] || is_claimed(worker, seed)) break;
            group_add(worker, seed);
            continue;
        }
        uint32_t best = 0;
        for (uint32_t k = 1; k < listed; k++)
            if (group->votes[voted[k]] > group->votes[voted[best]]) best = k;
        group->votes[voted[best]] = 0;
        if (!is_claimed(worker, voted[best])) group_add(worker, voted[best]);
        voted[best] = voted[--listed];
    }
    while (listed) group->votes[voted[--listed]] = 0;
}

/* Of the clusters that stand out, the costliest, give or take some noise. */
void group_costliest(Worker *worker, uint32_t size) {
    const Partition *partition = &worker->partition;
    double least = tuning.costliest_share * typical_reduced_cost(worker);
    double noise = random_unit(&worker->random);
    size_t count = 0;
    for (uint32_t k = 0; k < partition->count; k++) {
        double excess = cluster_reduced_cost(worker, partition->clusters[k]);
        if (excess >= least)
            worker->ranked[count++] = (Ranked){-excess * (1 - noise * random_unit(&worker->random)),
                                               partition->clusters[k]};
    }
    worker->meter.work += 25 * (uint64_t)partition->count;
    count = rank_select(worker->ranked, count, size);
    group_clear(worker);
    for (size_t k = 0; k < count; k++) group_add(worker, worker->ranked[k].index);
}

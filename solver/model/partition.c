#include "solver/model/partition.h"

#include "solver/base/simd.h"
#include "solver/base/union_find.h"

#include <math.h>
#include <string.h>

static void remove_cluster(Partition *partition, uint32_t cluster) {
    uint32_t last = partition->clusters[--partition->count];
    partition->clusters[partition->place[cluster]] = last;
    partition->place[last] = partition->place[cluster];
    partition->artificials -= is_artificial(partition->pool, partition->column_of[cluster]);
    partition->column_of[cluster] = NONE;
}

static void add_cluster_as(Partition *partition, uint32_t column, uint32_t cluster) {
    List tasks = pool_tasks(partition->pool, column);
    for (uint32_t i = 0; i < tasks.count; i++) partition->cluster_of[tasks.at[i]] = cluster;
    partition->column_of[cluster] = column;
    partition->size_of[cluster] = tasks.count;
    partition->place[cluster] = partition->count;
    partition->clusters[partition->count++] = cluster;
    partition->artificials += is_artificial(partition->pool, column);
}

static void note_fresh(Partition *partition, uint32_t cluster) {
    if (!partition->is_fresh[cluster]) partition->fresh[partition->fresh_count++] = cluster;
    partition->is_fresh[cluster] = true;
}

static void add_cluster(Partition *partition, uint32_t column) {
    uint32_t cluster = pool_tasks(partition->pool, column).at[0];
    add_cluster_as(partition, column, cluster);
    note_fresh(partition, cluster);
}

/* Makes the clusters anew from the selection. A task that is short of columns is a cluster too, and
 * a column whose first task is taken as a name gets a name past the tasks. */
static void show_selection(Partition *partition) {
    const Pool *pool = partition->pool;
    const Selection *selection = partition->selection;
    uint32_t tasks = pool->matrix->tasks, spare = tasks, *before = partition->touched;
    memcpy(before, partition->column_of, tasks * sizeof *before);
    while (partition->count) partition->column_of[partition->clusters[--partition->count]] = NONE;
    for (uint32_t task = 0; task < tasks; task++)
        if (selection->sums[task] < larger(1, pool->rules->bounds[task].min))
            add_cluster_as(partition, artificial_column(pool, task), task);
    for (uint32_t k = 0; k < selection->count; k++) {
        List own = column_tasks(pool->matrix, selection->columns[k]);
        bool named = own.count && partition->column_of[own.at[0]] == NONE;
        add_cluster_as(partition, selection->columns[k], named ? own.at[0] : spare++);
    }
    for (uint32_t k = 0; pool_is_exact(pool) && k < partition->count; k++) {
        uint32_t cluster = partition->clusters[k];
        if (partition->column_of[cluster] != before[cluster]) note_fresh(partition, cluster);
    }
    partition->artificials = selection->broken;
    partition->meter->work += 4 * (uint64_t)tasks + 20 * (uint64_t)partition->count;
}

static bool start_selection(Partition *partition) {
    Meter *meter = partition->meter;
    partition->selection = TAKE(&partition->arena, Selection, 1);
    if (!meter_allocated(meter, &partition->arena) ||
        !selection_init(partition->selection, partition->pool, meter->run->initial,
                        &partition->arena, meter))
        return false;
    show_selection(partition);
    return true;
}

bool partition_init(Partition *partition, const Pool *pool, Meter *meter) {
    *partition = (Partition){.pool = pool, .meter = meter, .source = SOURCE_DIVE};
    uint32_t tasks = pool->matrix->tasks;
    uint32_t **arrays[] = {&partition->cluster_of, &partition->column_of, &partition->size_of,
                           &partition->clusters,   &partition->fresh,     &partition->place,
                           &partition->touched,    &partition->scratch,   &partition->hits,
                           &partition->parent,     &partition->entering};
    for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++)
        *arrays[k] = TAKE(&partition->arena, uint32_t, longest_plan(meter->run) + 1);
    partition->change = TAKE(&partition->arena, long double, tasks);
    partition->is_fresh = TAKE(&partition->arena, bool, tasks);
    partition->claimed = TAKE(&partition->arena, bool, tasks);
    if (!meter_allocated(meter, &partition->arena)) return false;
    for (uint32_t task = 0; task < tasks; task++)
        partition->cluster_of[task] = partition->column_of[task] = NONE;
    if (pool->rules) return start_selection(partition);
    List initial = meter->run->initial;
    for (uint32_t k = 0; k < initial.count; k++) add_cluster(partition, initial.at[k]);
    for (uint32_t task = 0; task < tasks; task++)
        if (partition->cluster_of[task] == NONE)
            add_cluster(partition, artificial_column(pool, task));
    return true;
}

void partition_free(Partition *partition) { arena_free(&partition->arena); }

List partition_columns(const Partition *partition, uint32_t *columns) {
    for (uint32_t k = 0; k < partition->count; k++)
        columns[k] = partition->column_of[partition->clusters[k]];
    return (List){columns, partition->count};
}

/* Adds the column's tasks to `hits`, by cluster, and lists the clusters met for the first time. */
static uint32_t count_hits(Partition *partition, List tasks, uint32_t touched) {
    for (uint32_t i = 0; i < tasks.count; i++) {
        uint32_t cluster = partition->cluster_of[tasks.at[i]];
        partition->touched[touched] = cluster;
        touched += partition->hits[cluster]++ == 0;
    }
    partition->meter->work += 10 + 3 * (uint64_t)tasks.count;
    return touched;
}

/* Clears `hits` again, and counts the clusters that were hit, but not once for each task. */
static uint32_t count_partial(Partition *partition, uint32_t touched) {
    uint32_t partial = 0;
    for (uint32_t k = 0; k < touched; k++) {
        uint32_t cluster = partition->touched[k];
        partial += partition->hits[cluster] != partition->size_of[cluster];
        partition->hits[cluster] = 0;
    }
    return partial;
}

uint32_t partition_degree(Partition *partition, uint32_t column) {
    return count_partial(partition, count_hits(partition, pool_tasks(partition->pool, column), 0));
}

/* Sets `claimed` on the columns' tasks. False if one had that value already. */
static bool claim_tasks(Partition *partition, List columns, bool value) {
    bool all_changed = true;
    for (uint32_t k = 0; k < columns.count; k++) {
        List tasks = pool_tasks(partition->pool, columns.at[k]);
        for (uint32_t i = 0; i < tasks.count; i++) {
            all_changed &= partition->claimed[tasks.at[i]] != value;
            partition->claimed[tasks.at[i]] = value;
        }
    }
    return all_changed;
}

/* Whether the columns are disjoint and cover whole clusters. If so, `change` is what putting them
 * in place of those clusters adds to the cost. */
static bool is_exchange(Partition *partition, List entering, double *change) {
    bool disjoint = claim_tasks(partition, entering, true);
    claim_tasks(partition, entering, false);
    if (!disjoint) return false;
    long double sum = 0;
    uint32_t touched = 0;
    for (uint32_t k = 0; k < entering.count; k++) {
        touched = count_hits(partition, pool_tasks(partition->pool, entering.at[k]), touched);
        sum += partition_cost(partition, entering.at[k]);
    }
    for (uint32_t k = 0; k < touched; k++)
        sum -= partition_cost(partition, partition->column_of[partition->touched[k]]);
    *change = (double)sum;
    return count_partial(partition, touched) == 0;
}

/* The columns must be an exchange. Those that the plan holds already are left in place. */
static void exchange(Partition *partition, List entering) {
    for (uint32_t k = 0; k < entering.count; k++) {
        if (partition_holds(partition, entering.at[k])) continue;
        List tasks = pool_tasks(partition->pool, entering.at[k]);
        for (uint32_t i = 0; i < tasks.count; i++) {
            uint32_t cluster = partition->cluster_of[tasks.at[i]];
            if (partition->column_of[cluster] != NONE) remove_cluster(partition, cluster);
        }
    }
    for (uint32_t k = 0; k < entering.count; k++) {
        uint32_t first = pool_tasks(partition->pool, entering.at[k]).at[0];
        if (partition->column_of[first] == NONE) add_cluster(partition, entering.at[k]);
    }
}

bool partition_exchange(Partition *partition, List entering, double most, double *change) {
    if (!is_exchange(partition, entering, change) || *change > most) return false;
    for (uint32_t k = 0; !partition->artificials && k < entering.count; k++)
        if (is_artificial(partition->pool, entering.at[k])) return false;
    exchange(partition, entering);
    return true;
}

static uint32_t part_of(Partition *partition, uint32_t column) {
    uint32_t first = pool_tasks(partition->pool, column).at[0];
    return find_root(partition->parent, partition->cluster_of[first]);
}

/* Lists in `entering` the columns that the plan lacks, and then one for each task that they leave
 * in the clusters that they touch. Those clusters are listed in `touched`. */
static List list_difference(Partition *partition, List columns, uint32_t *touched) {
    uint32_t *entering = partition->entering, count = 0;
    for (uint32_t k = 0; k < columns.count; k++) {
        if (partition_holds(partition, columns.at[k])) continue;
        entering[count++] = columns.at[k];
        *touched = count_hits(partition, pool_tasks(partition->pool, columns.at[k]), *touched);
    }
    List given = {entering, count};
    claim_tasks(partition, given, true);
    for (uint32_t k = 0; k < *touched; k++) {
        List tasks = cluster_tasks(partition, partition->touched[k]);
        for (uint32_t i = 0; i < tasks.count; i++)
            if (!partition->claimed[tasks.at[i]])
                entering[count++] = partition->pool->alone[tasks.at[i]];
    }
    claim_tasks(partition, given, false);
    count_partial(partition, *touched);
    return (List){entering, count};
}

/* Joins the clusters that a column links, and sums each part's change in cost at its root. */
static double measure_parts(Partition *partition, List entering, uint32_t touched) {
    uint32_t *parent = partition->parent;
    long double *change = partition->change, total = 0;
    for (uint32_t k = 0; k < touched; k++) {
        uint32_t cluster = parent[partition->touched[k]] = partition->touched[k];
        total += change[cluster] = -partition_cost(partition, partition->column_of[cluster]);
    }
    for (uint32_t k = 0; k < entering.count; k++) {
        List tasks = pool_tasks(partition->pool, entering.at[k]);
        uint32_t root = part_of(partition, entering.at[k]);
        for (uint32_t i = 1; i < tasks.count; i++) {
            uint32_t other = find_root(parent, partition->cluster_of[tasks.at[i]]);
            if (other != root) change[root] += change[other];
            parent[other] = root;
        }
        change[root] += partition_cost(partition, entering.at[k]);
        total += partition_cost(partition, entering.at[k]);
        partition->meter->work += 20 + 8 * (uint64_t)tasks.count;
    }
    return (double)total;
}

PartChanges partition_take_parts(Partition *partition, List columns, double most,
                                 bool end_complete) {
    if (partition->selection) {
        PartChanges changes =
            selection_take_parts(partition->selection, columns, partition->cluster_of,
                                 partition->column_of, most, end_complete);
        if (changes.changed) show_selection(partition);
        return changes;
    }
    const Pool *pool = partition->pool;
    uint32_t touched = 0, count = 0;
    List entering = list_difference(partition, columns, &touched);
    PartChanges changes = {.all = measure_parts(partition, entering, touched)};
    for (uint32_t k = 0; end_complete && k < touched; k++)
        if (is_artificial(pool, partition->column_of[partition->touched[k]]))
            partition->change[find_root(partition->parent, partition->touched[k])] = -INFINITY;
    for (uint32_t k = 0; end_complete && k < entering.count; k++)
        if (is_artificial(pool, entering.at[k]))
            partition->change[part_of(partition, entering.at[k])] = INFINITY;
    for (uint32_t k = 0; k < touched; k++) {
        uint32_t cluster = partition->touched[k];
        if (partition->parent[cluster] == cluster && partition->change[cluster] <= most)
            changes.taken += (double)partition->change[cluster];
    }
    for (uint32_t k = 0; k < entering.count; k++)
        if (partition->change[part_of(partition, entering.at[k])] <= most)
            partition->entering[count++] = entering.at[k];
    exchange(partition, (List){partition->entering, count});
    return changes;
}

uint32_t partition_next_fresh(Partition *partition) {
    while (partition->fresh_count) {
        uint32_t cluster = partition->fresh[--partition->fresh_count];
        partition->is_fresh[cluster] = false;
        if (partition->column_of[cluster] != NONE) return cluster;
    }
    return NONE;
}

#include "solver/exact/duplicates.h"

#include "solver/base/bitset.h"
#include "solver/base/random.h"

#include <math.h>
#include <string.h>

/* Finds, for an item with a hash, the earlier item with the same one. */
typedef struct {
    uint32_t *slot; /* 1 + an item */
    uint64_t *hash; /* by item */
    size_t mask;
} HashTable;

static bool table_init(HashTable *table, uint32_t items, Reduction *reduction) {
    for (table->mask = 15; table->mask < 2 * (size_t)items;) table->mask = 2 * table->mask + 1;
    table->slot = TAKE(reduction->scratch, uint32_t, table->mask + 1);
    table->hash = TAKE(reduction->scratch, uint64_t, items);
    return meter_allocated(reduction->meter, reduction->scratch);
}

/* The slot of the first item with this item's hash, which may be the item itself. */
static uint32_t *table_enter(HashTable *table, uint32_t item) {
    size_t at = table->hash[item] & table->mask;
    while (table->slot[at] && table->hash[table->slot[at] - 1] != table->hash[item])
        at = (at + 1) & table->mask;
    if (!table->slot[at]) table->slot[at] = item + 1;
    return &table->slot[at];
}

/* Twins in a core are twins in the problem. Their reduced costs are rounded, and may tie where
 * their own costs do not. A cut's slack has no twin, and an artificial column loses to any. */
static double true_cost(const Reduction *reduction, uint32_t column) {
    if (reduction->own_cost) return reduction->own_cost[column];
    const Run *run = reduction->meter->run;
    uint32_t origin = reduction->origin ? reduction->origin[column] : column;
    return origin < run->most_columns ? run->matrix->cost[origin] : INFINITY;
}

static bool are_twins(const Matrix *matrix, uint32_t first, uint32_t second) {
    List a = column_tasks(matrix, first), b = column_tasks(matrix, second);
    return a.count == b.count && memcmp(a.at, b.at, a.count * sizeof *a.at) == 0 &&
           (!matrix->weight || memcmp(column_weights(matrix, first), column_weights(matrix, second),
                                      a.count * sizeof(double)) == 0);
}

/* Only an exact task keeps a plan from having both twins. */
static bool may_lose_to_twin(const Reduction *reduction, uint32_t column) {
    return !reduction->weighted || column_tasks(reduction->matrix, column).count ||
           (reduction->drops_any_twin && !is_slack(reduction->weighted, column));
}

bool remove_duplicate_columns(Reduction *reduction) {
    const Matrix *matrix = reduction->weighted ? reduction->weighted : reduction->matrix;
    uint64_t *key = TAKE_RAW(reduction->scratch, uint64_t, matrix->tasks);
    HashTable table;
    if (!table_init(&table, matrix->columns, reduction)) return false;
    for (uint32_t task = 0; task < matrix->tasks; task++) key[task] = hash_key(task);
    for (uint32_t column = 0; column < matrix->columns; column++) {
        if (!bit_test(reduction->alive, column) || !may_lose_to_twin(reduction, column)) continue;
        List tasks = column_tasks(matrix, column);
        for (uint32_t i = 0; i < tasks.count; i++) table.hash[column] += key[tasks.at[i]];
        for (uint32_t i = 0; matrix->weight && i < tasks.count; i++) {
            uint64_t bits;
            memcpy(&bits, column_weights(matrix, column) + i, sizeof bits);
            table.hash[column] += hash_mix(bits + key[tasks.at[i]]);
        }
        if (!meter_tick(reduction->meter, 20 + tasks.count / 2)) return false;
        uint32_t *slot = table_enter(&table, column), twin = *slot - 1;
        if (twin == column || !are_twins(matrix, column, twin)) continue;
        bool cheaper = true_cost(reduction, column) < true_cost(reduction, twin);
        reduction_remove(reduction, cheaper ? twin : column);
        if (cheaper) *slot = column + 1;
    }
    return true;
}

const uint64_t *distinct_columns(const Matrix *matrix, const Matrix *weighted, Arena *arena,
                                 Meter *meter) {
    Arena scratch = {0};
    Reduction reduction = {
        .matrix = matrix, .weighted = weighted, .meter = meter, .scratch = &scratch};
    reduction.count = TAKE(arena, uint32_t, matrix->tasks);
    reduction.alive = TAKE(arena, uint64_t, bitset_words(matrix->columns));
    if (!meter_allocated(meter, arena)) return NULL;
    for (uint32_t column = 0; column < matrix->columns; column++) bit_set(reduction.alive, column);
    bool going = remove_duplicate_columns(&reduction);
    arena_free(&scratch);
    return going ? reduction.alive : NULL;
}

/* Equal hashes only suggest it. Two tasks with equally many columns have the same ones if each
 * column of the one holds the other. */
static bool confirm_twins(Reduction *reduction, uint32_t *twin, uint32_t *holder) {
    for (uint32_t column = 0; column < reduction->matrix->columns; column++) {
        if (!bit_test(reduction->alive, column)) continue;
        List tasks = column_tasks(reduction->matrix, column);
        for (uint32_t i = 0; i < tasks.count; i++) {
            uint32_t task = tasks.at[i];
            holder[task] = column + 1;
            if (holder[twin[task]] != column + 1) twin[task] = task;
        }
        if (!meter_tick(reduction->meter, 5 + tasks.count)) return false;
    }
    return true;
}

bool drop_duplicate_tasks(Reduction *reduction) {
    const Matrix *matrix = reduction->matrix;
    uint32_t *twin = TAKE_RAW(reduction->scratch, uint32_t, matrix->tasks);
    uint32_t *holder = TAKE(reduction->scratch, uint32_t, matrix->tasks);
    HashTable table;
    if (!table_init(&table, matrix->tasks, reduction)) return false;
    for (uint32_t column = 0; column < matrix->columns; column++) {
        if (!bit_test(reduction->alive, column)) continue;
        List tasks = column_tasks(matrix, column);
        uint64_t key = hash_key(column);
        for (uint32_t i = 0; i < tasks.count; i++) table.hash[tasks.at[i]] += key;
        if (!meter_tick(reduction->meter, 5 + tasks.count / 2)) return false;
    }
    bool any = false;
    for (uint32_t task = 0; task < matrix->tasks; task++) {
        twin[task] = *table_enter(&table, task) - 1;
        if (reduction->count[twin[task]] != reduction->count[task]) twin[task] = task;
        any |= twin[task] != task;
    }
    if (any && !confirm_twins(reduction, twin, holder)) return false;
    for (uint32_t task = 0; task < matrix->tasks; task++)
        reduction->drop[task] |= twin[task] != task;
    return true;
}

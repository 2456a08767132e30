#include "solver/glism/branch.h"

#include <string.h>

enum { SPARE_FLAGS = 4096 };

static void cover(Branch *branch, uint32_t column, bool covered) {
    list_mark(column_tasks(branch->table->matrix, column), branch->covered, covered);
}

/* Leaves `columns` for the caller to fill. */
static Branch *branch_new(const GlismTable *table, List ones, uint32_t count, Meter *meter) {
    uint32_t tasks = table->matrix->tasks;
    Branch made = {.table = table, .inherited = ones.count, .depth = 1};
    made.flag_room = count + SPARE_FLAGS;
    made.columns = TAKE_RAW(&made.arena, uint32_t, count);
    made.ones = TAKE_RAW(&made.arena, uint32_t, tasks);
    made.covered = TAKE(&made.arena, bool, tasks);
    made.path = TAKE_RAW(&made.arena, PathNode, (size_t)tasks + 1);
    /* Each node may list one flag beyond the room. */
    made.flags = TAKE_RAW(&made.arena, uint32_t, (size_t)made.flag_room + tasks + 1);
    Branch *branch = TAKE_RAW(&made.arena, Branch, 1);
    if (!meter_allocated(meter, &made.arena)) {
        arena_free(&made.arena);
        return NULL;
    }
    *branch = made;
    branch->path[0] = (PathNode){.count = count, .unsolved = true};
    for (uint32_t k = 0; k < ones.count; k++) {
        branch->ones[k] = ones.at[k];
        branch->path[0].spent += table->cost[ones.at[k]];
        cover(branch, ones.at[k], true);
    }
    return branch;
}

Branch *branch_root(const GlismTable *table, Meter *meter) {
    Branch *branch = branch_new(table, (List){0}, table->matrix->columns, meter);
    for (uint32_t k = 0; branch && k < table->matrix->columns; k++) branch->columns[k] = k;
    return branch;
}

void branch_free(Branch *branch) {
    if (branch) arena_free(&branch->arena);
}

static void swap(uint32_t *columns, uint32_t a, uint32_t b) {
    uint32_t column = columns[a];
    columns[a] = columns[b];
    columns[b] = column;
}

void branch_descend(Branch *branch, int64_t cutoff, Meter *meter) {
    const GlismTable *table = branch->table;
    PathNode *node = branch_tip(branch);
    uint32_t *columns = branch->columns, flag = branch->flags[node->next++], place = 0;
    while (columns[place] != flag) place++;
    swap(columns, place, --node->count);

    PathNode child = {.unsolved = true, .spent = node->spent + table->cost[flag]};
    for (uint32_t k = 0; k < node->count; k++)
        if (are_orthogonal(table, columns[k], flag) &&
            table->cost[columns[k]] <= cutoff - child.spent)
            swap(columns, k, child.count++);
    meter->work += (table->matrix->tasks > 64 ? 30 : 2) * (uint64_t)node->count;
    branch->ones[branch_ones(branch).count] = flag;
    branch->path[branch->depth++] = child;
    cover(branch, flag, true);
}

void branch_ascend(Branch *branch) {
    if (--branch->depth) cover(branch, branch->ones[branch_ones(branch).count], false);
}

Branch *branch_split(Branch *branch, Meter *meter) {
    for (uint32_t level = 0; level + 1 < branch->depth; level++) {
        PathNode *node = &branch->path[level];
        if (node->next == node->end && !node->unsolved) continue;
        List ones = {branch->ones, branch->inherited + level};
        Branch *part = branch_new(branch->table, ones, node->count, meter);
        if (!part) return NULL;
        memcpy(part->columns, branch->columns, node->count * sizeof *part->columns);
        /* The flags go along, so that the tree is the same whoever searches it. */
        PathNode *top = part->path;
        top->end = node->end - node->next;
        top->unsolved = node->unsolved;
        memcpy(part->flags, branch->flags + node->next, top->end * sizeof *part->flags);
        node->next = node->end;
        node->unsolved = false;
        return part;
    }
    return NULL;
}

#include "job/apply_edits.h"

#include <math.h>
#include <stdlib.h>

bool edit_set_init(EditSet *edit_set, const Problem *parent, Fault *fault) {
    *edit_set =
        (EditSet){.parent = parent,
                  .tasks = calloc(names_count(&parent->tasks), sizeof(uint32_t)),
                  .columns = calloc((size_t)names_count(&parent->columns) + 1, sizeof(uint32_t))};
    return (edit_set->tasks && edit_set->columns) || fail_no_memory(fault);
}

void edit_set_free(EditSet *edit_set) {
    free(edit_set->tasks);
    free(edit_set->columns);
    free(edit_set->costs);
}

bool edit_set_set_cost(EditSet *edit_set, uint32_t column, double cost, Fault *fault) {
    const Names *columns = &edit_set->parent->columns;
    if (!edit_set->costs) {
        edit_set->costs = calloc(names_count(columns), sizeof cost);
        if (!edit_set->costs) return fail_no_memory(fault);
        for (uint32_t i = 0; i < names_count(columns); i++) edit_set->costs[i] = NAN;
    }
    NumberText room;
    Slice id = names_get(columns, column, &room);
    if (edit_set->columns[column] == NO_INDEX)
        return fail(fault, FAULT_INVALID_VALUE,
                    "column " QUOTED " is removed, so it cannot get a new cost", QUOTE(id));
    if (!isnan(edit_set->costs[column]))
        return fail(fault, FAULT_DUPLICATE_MEMBER, "column " QUOTED " gets a new cost twice",
                    QUOTE(id));
    edit_set->costs[column] = cost;
    return true;
}

static bool copy_id(Names *to, const Names *from, uint32_t index, Fault *fault) {
    NumberText room;
    return names_append(to, names_get(from, index, &room)) || fail_no_memory(fault);
}

static bool carry_tasks(EditSet *edit_set, Problem *child, Fault *fault) {
    const Problem *parent = edit_set->parent;
    for (uint32_t task = 0; task < names_count(&parent->tasks); task++) {
        if (edit_set->tasks[task] == NO_INDEX) continue;
        uint32_t number = edit_set->tasks[task] = names_count(&child->tasks);
        if (!copy_id(&child->tasks, &parent->tasks, task, fault) ||
            !problem_set_own_cost(child, number, problem_own_cost(parent, task), fault))
            return false;
    }
    return names_index(&child->tasks) || fail_no_memory(fault);
}

typedef struct {
    EditSet *edit_set;
    Problem *child;
    uint32_t next;  /* the parent's number of the column to come */
    uint32_t *kept; /* scratch, with room for every task */
} ColumnCopier;

static bool carry_column(void *context, double cost, const Indices *tasks, Fault *fault) {
    ColumnCopier *copier = context;
    EditSet *edit_set = copier->edit_set;
    Problem *child = copier->child;
    uint32_t column = copier->next++, count = tasks->count, left = 0, *kept = copier->kept;
    if (edit_set->columns[column] == NO_INDEX) return true;
    const uint32_t *numbers = edit_set->tasks, *items = tasks->items;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t number = numbers[items[i]];
        kept[left] = number;
        left += number != NO_INDEX;
    }
    if (left == 0 || (left < count && !edit_set->keep_columns)) {
        edit_set->columns[column] = NO_INDEX;
        return true;
    }
    edit_set->columns[column] = names_count(&child->columns);
    if (edit_set->costs && !isnan(edit_set->costs[column])) cost = edit_set->costs[column];
    isud_error error = isud_add_column(child->model, cost, kept, left);
    return error ? fail_in_solver(error, fault)
                 : copy_id(&child->columns, &edit_set->parent->columns, column, fault);
}

static bool carry_columns(EditSet *edit_set, const Parent *source, Problem *child, Fault *fault) {
    uint32_t *kept = calloc((size_t)names_count(&edit_set->parent->tasks) + 1, sizeof *kept);
    ColumnCopier copier = {edit_set, child, 0, kept};
    bool ok = (kept || fail_no_memory(fault)) &&
              source->send_columns(source->context, carry_column, &copier, fault);
    free(kept);
    return ok;
}

static bool carry_plan(const EditSet *edit_set, const Indices *plan, Problem *child, Fault *fault) {
    bool ok = child->has_initial = true;
    for (uint32_t i = 0; ok && i < plan->count; i++) {
        uint32_t column = edit_set->columns[plan->items[i]];
        ok = column == NO_INDEX
                 ? copy_id(&child->dropped, &edit_set->parent->columns, plan->items[i], fault)
                 : indices_add(&child->initial, column) || fail_no_memory(fault);
    }
    return ok;
}

bool edit_set_apply(EditSet *edit_set, const Parent *source, Problem *child, Fault *fault) {
    const Problem *parent = edit_set->parent;
    child->constant = parent->constant;
    child->positions = parent->positions ? parent->positions : names_count(&parent->columns);
    return carry_tasks(edit_set, child, fault) && carry_columns(edit_set, source, child, fault) &&
           carry_plan(edit_set, source->plan, child, fault);
}

bool edit_set_keep_locks(const EditSet *edit_set, Problem *child, Fault *fault) {
    const Problem *parent = edit_set->parent;
    for (uint32_t i = 0; i < parent->locked.count; i++) {
        uint32_t column = edit_set->columns[parent->locked.items[i]];
        NumberText room;
        Slice id = names_get(&parent->columns, parent->locked.items[i], &room);
        if (column == NO_INDEX)
            return fail(fault, FAULT_LOCKED_COLUMN,
                        "these edits remove column " QUOTED
                        ", which is locked in the parent job; send locked_columns without it",
                        QUOTE(id));
        if (!indices_add(&child->locked, column)) return fail_no_memory(fault);
    }
    return true;
}

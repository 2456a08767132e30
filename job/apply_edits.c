#include "job/apply_edits.h"

#include "job/constraints.h"

#include <stdlib.h>

bool edit_set_init(EditSet *edit_set, const Problem *parent, Fault *fault) {
    *edit_set =
        (EditSet){.parent = parent,
                  .tasks = calloc((size_t)names_count(&parent->tasks) + 1, sizeof(uint32_t)),
                  .limits = calloc((size_t)limit_count(parent) + 1, sizeof(uint32_t)),
                  .columns = calloc((size_t)names_count(&parent->columns) + 1, sizeof(uint32_t))};
    return (edit_set->tasks && edit_set->limits && edit_set->columns) || fail_no_memory(fault);
}

void edit_set_free(EditSet *edit_set) {
    free(edit_set->tasks);
    free(edit_set->columns);
    free(edit_set->limits);
    free(edit_set->costs);
    buffer_free(&edit_set->added_uses);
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

bool edit_set_carry_limits(EditSet *edit_set, Problem *child, const Caps *caps, Fault *fault) {
    const Problem *parent = edit_set->parent;
    child->has_limits = parent->has_limits;
    for (uint32_t limit = 0; limit < limit_count(parent); limit++) {
        NumberText room;
        if (edit_set->limits[limit] == NO_INDEX) continue;
        edit_set->limits[limit] = limit_count(child);
        if (!problem_add_limit(child, names_get(&parent->limit_ids, limit, &room),
                               *limit_at(parent, limit), caps, fault))
            return false;
    }
    return true;
}

typedef struct {
    uint32_t column, limit;
    double weight;
} AddedUse;

bool edit_set_add_use(EditSet *edit_set, uint32_t column, uint32_t limit, double weight,
                      Fault *fault) {
    buffer_add(&edit_set->added_uses, &(AddedUse){column, limit, weight}, sizeof(AddedUse));
    return !edit_set->added_uses.failed || fail_no_memory(fault);
}

static int compare_added_uses(const void *left, const void *right) {
    const AddedUse *a = left, *b = right;
    if (a->column != b->column) return a->column < b->column ? -1 : 1;
    return (a->limit > b->limit) - (a->limit < b->limit);
}

static bool sort_added_uses(EditSet *edit_set, Fault *fault) {
    AddedUse *uses = BUFFER_ITEMS(&edit_set->added_uses, AddedUse);
    size_t count = BUFFER_COUNT(&edit_set->added_uses, AddedUse);
    if (count) qsort(uses, count, sizeof *uses, compare_added_uses);
    for (size_t i = 1; i < count; i++) {
        if (compare_added_uses(&uses[i - 1], &uses[i])) continue;
        NumberText room;
        Slice id = names_get(&edit_set->parent->columns, uses[i].column, &room);
        return fail(fault, FAULT_DUPLICATE_MEMBER,
                    "the uses of an added limit have column " QUOTED " twice", QUOTE(id));
    }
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
            !problem_set_task_rule(child, number, own_task_rule(parent, task), fault))
            return false;
    }
    return names_index(&child->tasks) || fail_no_memory(fault);
}

typedef struct {
    EditSet *edit_set;
    Problem *child;
    uint32_t next;  /* the parent's number of the column to come */
    uint32_t *kept; /* scratch, with room for every task */
    Uses uses;      /* scratch */
    size_t added;   /* how many of the added uses have been passed */
} ColumnCopier;

static bool carry_uses(ColumnCopier *copier, uint32_t index, isud_uses *uses) {
    const EditSet *edit_set = copier->edit_set;
    const AddedUse *added = BUFFER_ITEMS(&edit_set->added_uses, AddedUse);
    size_t count = BUFFER_COUNT(&edit_set->added_uses, AddedUse);
    if (!uses->count && !count) return true;
    uses_clear(&copier->uses);
    for (uint32_t i = 0; i < uses->count; i++)
        if (edit_set->limits[uses->limits[i]] != NO_INDEX)
            uses_add(&copier->uses, edit_set->limits[uses->limits[i]], uses->weights[i]);
    for (; copier->added < count && added[copier->added].column <= index; copier->added++)
        if (added[copier->added].column == index)
            uses_add(&copier->uses, added[copier->added].limit, added[copier->added].weight);
    return uses_sort(&copier->uses, uses);
}

/* A column that has lost tasks needs its order worked out anew. */
static bool add_shortened(ColumnCopier *copier, const StoredColumn *column, StoredColumn copy,
                          Fault *fault) {
    Problem *child = copier->child;
    uint32_t left = 0, number = isud_column_count(child->model), count = column->tasks.count;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t task = column->tasks.items[task_order_place(column->order, count, i)];
        copier->kept[left] = copier->edit_set->tasks[task];
        left += copier->kept[left] != NO_INDEX;
    }
    copy.order.size = 0;
    if (!problem_add_stored_column(child, &copy, fault)) return false;
    const uint32_t *ascending = isud_column_tasks(child->model, number, &left);
    return task_order_note(&child->orders, number, copier->kept, ascending, left) ||
           fail_no_memory(fault);
}

static bool carry_column(void *context, const StoredColumn *column, Fault *fault) {
    ColumnCopier *copier = context;
    EditSet *edit_set = copier->edit_set;
    Problem *child = copier->child;
    uint32_t index = copier->next++, count = column->tasks.count, left = 0, *kept = copier->kept;
    if (edit_set->columns[index] == NO_INDEX) return true;
    const uint32_t *numbers = edit_set->tasks, *items = column->tasks.items;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t number = numbers[items[i]];
        kept[left] = number;
        left += number != NO_INDEX;
    }
    if (left < count && (left == 0 || !edit_set->keep_columns)) {
        edit_set->columns[index] = NO_INDEX;
        return true;
    }
    edit_set->columns[index] = names_count(&child->columns);
    StoredColumn copy = *column;
    copy.tasks = (Indices){kept, left, left};
    if (!carry_uses(copier, index, &copy.uses)) return fail_no_memory(fault);
    if (edit_set->costs && !isnan(edit_set->costs[index])) copy.cost = edit_set->costs[index];
    return (left < count ? add_shortened(copier, column, copy, fault)
                         : problem_add_stored_column(child, &copy, fault)) &&
           copy_id(&child->columns, &edit_set->parent->columns, index, fault);
}

static bool carry_columns(EditSet *edit_set, const Parent *source, Problem *child, Fault *fault) {
    uint32_t *kept = calloc((size_t)names_count(&edit_set->parent->tasks) + 1, sizeof *kept);
    ColumnCopier copier = {edit_set, child, .kept = kept};
    bool ok = (kept || fail_no_memory(fault)) && sort_added_uses(edit_set, fault) &&
              source->send_columns(source->context, carry_column, &copier, fault);
    free(kept);
    uses_free(&copier.uses);
    return ok;
}

/* The ids of the columns that are gone are added to `dropped`, unless it is NULL. */
static bool carry_plan(const EditSet *edit_set, const Indices *plan, Indices *copy, Names *dropped,
                       Fault *fault) {
    bool ok = true;
    for (uint32_t i = 0; ok && i < plan->count; i++) {
        uint32_t column = edit_set->columns[plan->items[i]];
        if (column != NO_INDEX)
            ok = indices_add(copy, column) || fail_no_memory(fault);
        else if (dropped)
            ok = copy_id(dropped, &edit_set->parent->columns, plan->items[i], fault);
    }
    return ok;
}

/* A parent with no solution has only its own baseline to hand on. */
static bool carry_plans(const EditSet *edit_set, const Indices *best, Problem *child,
                        Fault *fault) {
    const Problem *parent = edit_set->parent;
    child->has_initial = best || parent->has_initial;
    child->has_baseline = edit_set->keep_baseline || !best;
    if (!child->has_baseline)
        return carry_plan(edit_set, best, &child->initial, &child->dropped, fault);
    for (uint32_t i = 0; i < names_count(&parent->dropped); i++)
        if (!copy_id(&child->dropped, &parent->dropped, i, fault)) return false;
    return carry_plan(edit_set, best ? best : &parent->initial, &child->initial, NULL, fault) &&
           carry_plan(edit_set, problem_baseline(parent), &child->baseline, &child->dropped, fault);
}

bool edit_set_apply(EditSet *edit_set, const Parent *source, Problem *child, Fault *fault) {
    const Problem *parent = edit_set->parent;
    child->constant = parent->constant;
    child->positions = parent->positions ? parent->positions : names_count(&parent->columns);
    return carry_tasks(edit_set, child, fault) && carry_columns(edit_set, source, child, fault) &&
           (edit_set->has_own_plan || carry_plans(edit_set, source->plan, child, fault));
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

#include "job/apply_edits.h"

#include <math.h>
#include <stdlib.h>

bool revision_init(Revision *revision, const Problem *parent, Fault *fault) {
    *revision =
        (Revision){.parent = parent,
                   .tasks = calloc(names_count(&parent->tasks), sizeof(uint32_t)),
                   .columns = calloc((size_t)names_count(&parent->columns) + 1, sizeof(uint32_t))};
    return (revision->tasks && revision->columns) || fail_no_memory(fault);
}

void revision_free(Revision *revision) {
    free(revision->tasks);
    free(revision->columns);
    free(revision->costs);
}

bool revision_set_cost(Revision *revision, uint32_t column, double cost, Fault *fault) {
    const Names *columns = &revision->parent->columns;
    if (!revision->costs) {
        revision->costs = calloc(names_count(columns), sizeof cost);
        if (!revision->costs) return fail_no_memory(fault);
        for (uint32_t i = 0; i < names_count(columns); i++) revision->costs[i] = NAN;
    }
    Spelling room;
    Slice id = names_get(columns, column, &room);
    if (revision->columns[column] == NO_INDEX)
        return fail(fault, FAULT_INVALID_VALUE,
                    "column " QUOTED " is removed, so it cannot get a new cost", QUOTE(id));
    if (!isnan(revision->costs[column]))
        return fail(fault, FAULT_DUPLICATE_MEMBER, "column " QUOTED " gets a new cost twice",
                    QUOTE(id));
    revision->costs[column] = cost;
    return true;
}

static bool copy_id(Names *to, const Names *from, uint32_t index, Fault *fault) {
    Spelling room;
    return names_append(to, names_get(from, index, &room)) || fail_no_memory(fault);
}

static bool carry_tasks(Revision *revision, Problem *child, Fault *fault) {
    const Problem *parent = revision->parent;
    for (uint32_t task = 0; task < names_count(&parent->tasks); task++) {
        if (revision->tasks[task] == NO_INDEX) continue;
        uint32_t number = revision->tasks[task] = names_count(&child->tasks);
        if (!copy_id(&child->tasks, &parent->tasks, task, fault) ||
            !problem_set_own_cost(child, number, problem_own_cost(parent, task), fault))
            return false;
    }
    return names_index(&child->tasks) || fail_no_memory(fault);
}

typedef struct {
    Revision *revision;
    Problem *child;
    uint32_t next;  /* the parent's number of the column to come */
    uint32_t *kept; /* scratch, with room for every task */
} Carrier;

static bool carry_column(void *context, double cost, const Indices *tasks, Fault *fault) {
    Carrier *carrier = context;
    Revision *revision = carrier->revision;
    Problem *child = carrier->child;
    uint32_t column = carrier->next++, count = tasks->count, left = 0, *kept = carrier->kept;
    if (revision->columns[column] == NO_INDEX) return true;
    const uint32_t *numbers = revision->tasks, *items = tasks->items;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t number = numbers[items[i]];
        kept[left] = number;
        left += number != NO_INDEX;
    }
    if (left == 0 || (left < count && !revision->keep_columns)) {
        revision->columns[column] = NO_INDEX;
        return true;
    }
    revision->columns[column] = names_count(&child->columns);
    if (revision->costs && !isnan(revision->costs[column])) cost = revision->costs[column];
    isud_error error = isud_add_column(child->model, cost, kept, left);
    return error ? fail_in_solver(error, fault)
                 : copy_id(&child->columns, &revision->parent->columns, column, fault);
}

static bool carry_columns(Revision *revision, const Parent *source, Problem *child, Fault *fault) {
    uint32_t *kept = calloc((size_t)names_count(&revision->parent->tasks) + 1, sizeof *kept);
    Carrier carrier = {revision, child, 0, kept};
    bool ok = (kept || fail_no_memory(fault)) &&
              source->send_columns(source->context, carry_column, &carrier, fault);
    free(kept);
    return ok;
}

static bool carry_plan(const Revision *revision, const Indices *plan, Problem *child,
                       Fault *fault) {
    bool ok = child->has_initial = true;
    for (uint32_t i = 0; ok && i < plan->count; i++) {
        uint32_t column = revision->columns[plan->items[i]];
        ok = column == NO_INDEX
                 ? copy_id(&child->dropped, &revision->parent->columns, plan->items[i], fault)
                 : indices_add(&child->initial, column) || fail_no_memory(fault);
    }
    return ok;
}

bool revision_apply(Revision *revision, const Parent *source, Problem *child, Fault *fault) {
    const Problem *parent = revision->parent;
    child->constant = parent->constant;
    child->positions = parent->positions ? parent->positions : names_count(&parent->columns);
    return carry_tasks(revision, child, fault) && carry_columns(revision, source, child, fault) &&
           carry_plan(revision, source->plan, child, fault);
}

bool revision_keep_locks(const Revision *revision, Problem *child, Fault *fault) {
    const Problem *parent = revision->parent;
    for (uint32_t i = 0; i < parent->locked.count; i++) {
        uint32_t column = revision->columns[parent->locked.items[i]];
        Spelling room;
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

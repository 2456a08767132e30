#include "formats/pool/edits.h"

#include "formats/json/limits.h"
#include "formats/plan/plan.h"
#include "job/solution.h"

#include <inttypes.h>

static bool remove_tasks(JsonReader *reader) {
    return edits_read_removals(reader, ID_OF_TASK, edit_set_of(reader)->tasks);
}

static bool remove_columns(JsonReader *reader) {
    return edits_read_removals(reader, ID_OF_COLUMN, edit_set_of(reader)->columns);
}

static bool set_costs(JsonReader *reader) {
    static const char *const none[] = {NULL};
    JsonCursor *cursor = &reader->cursor;
    bool ok = cursor_enter(cursor, '{', "an object of costs by column id");
    while (ok && cursor_next_member(cursor, none) != MEMBER_END) {
        uint32_t column;
        double cost;
        ok = edits_find_in_parent(reader, ID_OF_COLUMN, buffer_slice(&cursor->unknown_key),
                                  &column) &&
             member_price(reader, "a cost", true, &cost) &&
             located(reader, edit_set_set_cost(edit_set_of(reader), column, cost, reader->fault));
        if (ok) record_cost(record_of(reader), buffer_slice(&cursor->unknown_key), cost);
    }
    return cursor_ok(cursor);
}

static bool add_tasks(JsonReader *reader) {
    return edits_add_items(reader, &reader->problem->tasks, member_tasks);
}

static bool add_columns(JsonReader *reader) {
    return edits_add_items(reader, &reader->problem->columns, member_columns);
}

static bool add_uses(JsonReader *reader) {
    static const char *const none[] = {NULL};
    JsonCursor *cursor = &reader->cursor;
    bool ok = cursor_enter(cursor, '{', "an object of numbers by column id");
    while (ok && cursor_next_member(cursor, none) != MEMBER_END) {
        uint32_t column;
        double weight;
        ok = edits_find_in_parent(reader, ID_OF_COLUMN, buffer_slice(&cursor->unknown_key),
                                  &column) &&
             member_price(reader, "a use of a limit", true, &weight) &&
             edit_set_add_use(edit_set_of(reader), column, limit_count(reader->problem) - 1, weight,
                              reader->fault);
    }
    return cursor_ok(cursor);
}

static bool read_added_limits(JsonReader *reader) { return limits_read(reader, add_uses); }

static bool add_limits(JsonReader *reader) {
    return edits_add_items(reader, &reader->problem->limit_ids, read_added_limits);
}

/* A first look at the list tells a column that the edits removed from one that never was. */
static bool set_locks(JsonReader *reader) {
    JsonCursor *cursor = &reader->cursor;
    JsonPosition start = cursor->place;
    bool ok = cursor_enter(cursor, '[', "a list of column ids");
    while (ok && cursor_next_element(cursor)) {
        Slice id;
        ok = cursor_id(cursor, &id);
        if (ok) record_id(record_of(reader), id);
        if (ok && names_find(&reader->problem->columns, id) == NO_INDEX &&
            names_find(&reader->parent->columns, id) != NO_INDEX)
            return cursor_fail(cursor, FAULT_LOCKED_COLUMN,
                               "these edits remove column " QUOTED ", so it cannot be locked",
                               QUOTE(id));
    }
    cursor->place = start;
    return cursor_ok(cursor) && member_locks(reader);
}

static bool set_initial(JsonReader *reader) {
    JsonCursor *cursor = &reader->cursor;
    JsonPosition start = cursor->place;
    bool ok = cursor_enter(cursor, '[', "a list of column ids");
    for (Slice id; ok && cursor_next_element(cursor) && cursor_id(cursor, &id);)
        record_id(record_of(reader), id);
    cursor->place = start;
    reader->problem->has_initial = true;
    return cursor_ok(cursor) && plan_read_edited(cursor, edit_set_of(reader), reader->problem);
}

/* The parent's plan may be too far from a baseline that is kept, which then gives a plan sooner. */
static bool fit_max_changes(Job *job, Problem *problem, Fault *fault) {
    if (isinf(problem->max_changes) || !problem->has_baseline) return true;
    Solution start = {0};
    bool ok = solution_start(&start, problem), is_far = start.changes_too_much;
    uint32_t changes = start.changes;
    solution_free(&start);
    if (!ok || !is_far) return ok || fail_no_memory(fault);
    problem->initial.count = 0;
    problem->has_initial = true;
    for (uint32_t i = 0; i < problem->baseline.count; i++)
        if (!indices_add(&problem->initial, problem->baseline.items[i]))
            return fail_no_memory(fault);
    return job_warn(
        job, fault,
        "the parent's plan would have %" PRIu32
        " new columns, which is more than max_changes, so this job starts from the baseline",
        changes);
}

/* The caps may be lower now than when the parent came. */
static bool check_survivors(const Problem *problem, const Caps *caps, Fault *fault) {
    return check_cap(names_count(&problem->tasks), caps->tasks, "tasks", fault) &&
           check_cap(names_count(&problem->columns), caps->columns, "columns", fault) &&
           check_cap(isud_nonzero_count(problem->model), caps->nonzeros, "nonzeros", fault) &&
           check_cap(isud_use_count(problem->model), caps->uses, "uses of limits", fault);
}

bool pool_edit(EditsReader *editor, const Parent *parent) {
    JsonReader *reader = &editor->reader;
    const Deferred *later = editor->later;
    Problem *problem = reader->problem;
    Fault *fault = reader->fault;
    bool finds_columns =
        later[EDIT_ADD_COLUMNS].waiting || later[EDIT_LOCKS].waiting || later[EDIT_INITIAL].waiting;
    editor->edit_set.has_own_plan = later[EDIT_INITIAL].waiting;
    return edits_make(editor, EDIT_REMOVE_TASKS, remove_tasks) &&
           edits_make(editor, EDIT_REMOVE_COLUMNS, remove_columns) &&
           edits_make(editor, EDIT_SET_COSTS, set_costs) && edits_carry_limits(editor) &&
           edits_make(editor, EDIT_ADD_LIMITS, add_limits) &&
           edit_set_apply(&editor->edit_set, parent, problem, fault) &&
           check_survivors(problem, reader->caps, fault) &&
           (!finds_columns || names_index(&problem->columns) || fail_no_memory(fault)) &&
           edits_make(editor, EDIT_ADD_TASKS, add_tasks) &&
           edits_make(editor, EDIT_ADD_COLUMNS, add_columns) &&
           edits_check_some_task(problem, fault) && problem_finish(problem, fault) &&
           (later[EDIT_LOCKS].waiting ? edits_make(editor, EDIT_LOCKS, set_locks)
                                      : edit_set_keep_locks(&editor->edit_set, problem, fault)) &&
           edits_make(editor, EDIT_INITIAL, set_initial) &&
           fit_max_changes(reader->job, problem, fault);
}

bool pool_takes_edit(JsonReader *reader, int member) {
    return member < EDIT_NOW || member >= LATER_EDITS ||
           cursor_fail(
               &reader->cursor, FAULT_UNSUPPORTED,
               "%s applies only to a flight schedule, and the parent job is a pool of columns",
               edit_names[member]);
}

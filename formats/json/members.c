#include "formats/json/members.h"

#include "formats/json/limits.h"
#include "formats/plan/plan.h"

static bool ignore_member(JsonReader *reader, Slice key) {
    if (!reader->warned &&
        !job_warn(reader->job, reader->fault,
                  "unknown members of columns and tasks are ignored; the first is " QUOTED,
                  QUOTE(key)))
        return false;
    reader->warned = true;
    return cursor_skip(&reader->cursor);
}

static bool read_demand(JsonReader *reader, uint32_t *demand) {
    Slice spelling;
    double number;
    if (!cursor_number(&reader->cursor, "a number", &spelling)) return false;
    if (!parse_decimal(spelling, &number) || number < 0 || number > MOST_DEMAND ||
        number != floor(number))
        return cursor_fail(&reader->cursor, FAULT_INVALID_VALUE,
                           "demand must be a whole number from 0 to %d, not " QUOTED, MOST_DEMAND,
                           QUOTE(spelling));
    *demand = (uint32_t)number;
    return true;
}

static bool read_task_object(JsonReader *reader, Slice *id, TaskRule *rule) {
    enum { ID, UNCOVERED, OVERCOVER, DEMAND };
    static const char *const names[] = {"id", "uncovered_cost", "overcover_cost", "demand", NULL};
    JsonCursor *cursor = &reader->cursor;
    bool ok = cursor_enter(cursor, '{', "a task");
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;) {
        if (member == ID)
            ok = member_keep_id(reader, &reader->id, id);
        else if (member == UNCOVERED)
            ok = cursor_null(cursor) ||
                 member_price(reader, names[member], true, &rule->uncovered_cost);
        else if (member == OVERCOVER)
            ok = cursor_null(cursor) ||
                 member_price(reader, names[member], false, &rule->overcover_cost);
        else if (member == DEMAND)
            ok = cursor_null(cursor) || read_demand(reader, &rule->demand);
        else
            ok = ignore_member(reader, buffer_slice(&cursor->unknown_key));
    }
    return member_require(reader, id->data, "a task", "id");
}

static bool add_task(JsonReader *reader, Slice id, TaskRule rule) {
    Problem *problem = reader->problem;
    return problem_add_task(problem, id, reader->caps, reader->fault) &&
           problem_set_task_rule(problem, names_count(&problem->tasks) - 1, rule, reader->fault);
}

bool member_tasks(JsonReader *reader) {
    JsonCursor *cursor = &reader->cursor;
    bool ok = cursor_enter(cursor, '[', "a list of tasks");
    while (ok && cursor_next_element(cursor)) {
        Slice id = {0};
        TaskRule rule = USUAL_TASK_RULE;
        ok = cursor_peek(cursor) == '{' ? read_task_object(reader, &id, &rule)
                                        : cursor_id(cursor, &id);
        ok = ok && located(reader, add_task(reader, id, rule));
    }
    return cursor_ok(cursor);
}

static bool add_column_task(JsonReader *reader, Slice id) {
    const Names *known = &reader->problem->tasks;
    uint32_t task = names_find(known, id);
    if (task == NO_INDEX) {
        if (reader->tasks_declared)
            return fail(reader->fault, FAULT_UNKNOWN_TASK,
                        "task " QUOTED " is not among the problem's tasks%s", QUOTE(id),
                        slice_is(id, "0") && known->numbered ? ", which are numbered from 1" : "");
        task = names_count(known);
        if (!problem_add_task(reader->problem, id, reader->caps, reader->fault)) return false;
    }
    /* A list longer than the problem's has a repeat already, which is enough to refuse it. */
    if (reader->tasks.count > names_count(known)) return true;
    return indices_add(&reader->tasks, task) || fail_no_memory(reader->fault);
}

static bool read_column_tasks(JsonReader *reader) {
    JsonCursor *cursor = &reader->cursor;
    reader->tasks.count = 0;
    bool ok = cursor_enter(cursor, '[', "a list of task ids");
    while (ok && cursor_next_element(cursor)) {
        Slice id;
        ok = cursor_id(cursor, &id) && located(reader, add_column_task(reader, id));
    }
    return cursor_ok(cursor);
}

static bool read_cost(JsonReader *reader, double *cost) {
    Slice spelling;
    return cursor_number(&reader->cursor, "a cost as a number", &spelling) &&
           (parse_decimal(spelling, cost) ||
            cursor_fail(&reader->cursor, FAULT_INVALID_VALUE, "the cost has too many digits"));
}

bool member_find_limit(JsonReader *reader, Slice id, uint32_t *limit) {
    *limit = names_find(&reader->problem->limit_ids, id);
    return *limit != NO_INDEX || cursor_fail(&reader->cursor, FAULT_UNKNOWN_LIMIT,
                                             "the problem has no limit " QUOTED, QUOTE(id));
}

static bool read_uses(JsonReader *reader) {
    static const char *const none[] = {NULL};
    JsonCursor *cursor = &reader->cursor;
    bool ok = cursor_enter(cursor, '{', "an object of numbers by limit id");
    while (ok && cursor_next_member(cursor, none) != MEMBER_END) {
        uint32_t limit;
        double weight;
        ok = member_find_limit(reader, buffer_slice(&cursor->unknown_key), &limit) &&
             member_price(reader, "a use of a limit", true, &weight);
        if (ok) uses_add(&reader->uses, limit, weight);
    }
    return cursor_ok(cursor);
}

/* Columns are read as they come, and the limits may follow them. */
static bool look_ahead_for_limits(JsonReader *reader) {
    static const char *const names[] = {"limits", NULL};
    JsonCursor *cursor = &reader->cursor;
    JsonPosition here = cursor->place;
    if (!reader->problem_start.at || reader->problem->has_limits) return true;
    cursor->place = reader->problem_start;
    reader->problem_start.at = NULL;
    bool ok = cursor_enter(cursor, '{', "a problem");
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;)
        ok = member == 0 ? cursor_null(cursor) || limits_read(reader, NULL) : cursor_skip(cursor);
    cursor->place = here;
    return cursor_ok(cursor);
}

/* Sets `uses` only if they count. */
static bool read_column_uses(JsonReader *reader, Uses **uses) {
    if (!look_ahead_for_limits(reader)) return false;
    if (!reader->problem->has_limits) return ignore_member(reader, slice_of("uses"));
    *uses = &reader->uses;
    return read_uses(reader);
}

/* A column that edits add comes after all that its ancestors have had, so that it never takes the
 * number of one that was removed. */
static Slice name_added_column(JsonReader *reader, Slice id, NumberText *room) {
    Problem *problem = reader->problem;
    problem->positions++;
    while (!id.data) {
        Slice number = format_whole(problem->positions, room);
        if (names_find(&reader->parent->columns, number) == NO_INDEX &&
            names_find(&problem->columns, number) == NO_INDEX)
            return number;
        problem->positions++;
    }
    return id;
}

static bool add_column(JsonReader *reader, Slice id, double cost, Uses *uses) {
    Indices *tasks = &reader->tasks;
    if (reader->batch)
        return column_batch_add(reader->batch, id, cost, tasks, uses, reader->caps, reader->fault);
    return problem_add_column(reader->problem, id, cost, tasks, uses, reader->caps, reader->fault);
}

static bool read_column(JsonReader *reader) {
    enum { COST, TASKS, ID, USES };
    static const char *const names[] = {"cost", "tasks", "id", "uses", NULL};
    JsonCursor *cursor = &reader->cursor;
    Slice id = {0};
    double cost = 0;
    Uses *uses = NULL;
    uses_clear(&reader->uses);
    bool has_cost = false, has_tasks = false, ok = cursor_enter(cursor, '{', "a column");
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;) {
        if (member == COST)
            ok = has_cost = read_cost(reader, &cost);
        else if (member == TASKS)
            ok = has_tasks = read_column_tasks(reader);
        else if (member == ID)
            ok = cursor_null(cursor) || member_keep_id(reader, &reader->id, &id);
        else if (member != USES)
            ok = ignore_member(reader, buffer_slice(&cursor->unknown_key));
        else
            ok = cursor_null(cursor) || read_column_uses(reader, &uses);
    }
    NumberText room;
    if (reader->parent) id = name_added_column(reader, id, &room);
    return member_require(reader, has_cost, "a column", "cost") &&
           member_require(reader, has_tasks, "a column", "tasks") &&
           located(reader, add_column(reader, id, cost, uses));
}

bool member_columns(JsonReader *reader) {
    bool ok = cursor_enter(&reader->cursor, '[', "a list of columns");
    while (ok && cursor_next_element(&reader->cursor)) ok = read_column(reader);
    return cursor_ok(&reader->cursor);
}

static bool read_option(JsonReader *reader, Option option) {
    Slice value;
    bool ok = option == OPTION_METHOD ? cursor_string(&reader->cursor, "a method's name", &value)
                                      : cursor_number(&reader->cursor, "a number", &value);
    return ok && located(reader, options_set(&reader->job->options, option, value, reader->fault));
}

bool member_options(JsonReader *reader) {
    JsonCursor *cursor = &reader->cursor;
    bool ok = cursor_enter(cursor, '{', "an object of options");
    for (int member; ok && (member = cursor_next_member(cursor, option_names)) != MEMBER_END;)
        ok = member == MEMBER_UNKNOWN ? member_refuse(reader, option_names)
                                      : cursor_null(cursor) || read_option(reader, (Option)member);
    return cursor_ok(cursor);
}

bool member_name(JsonReader *reader) {
    Slice name;
    return cursor_string(&reader->cursor, "a name as a string", &name) &&
           located(reader, job_set_name(reader->job, name, reader->fault));
}

bool member_priority(JsonReader *reader) {
    Slice value;
    return cursor_number(&reader->cursor, "a number", &value) &&
           located(reader, job_set_priority(reader->job, value, reader->fault));
}

bool member_max_changes(JsonReader *reader) {
    Slice value;
    reader->problem->max_changes = INFINITY;
    return cursor_null(&reader->cursor) ||
           (cursor_number(&reader->cursor, "a number", &value) &&
            located(reader, read_max_changes(value, &reader->problem->max_changes, reader->fault)));
}

bool member_locks(JsonReader *reader) {
    return plan_read_list(&reader->cursor, reader->problem, &reader->problem->locked) ||
           fail_in_locks(reader->fault);
}

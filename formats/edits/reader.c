#include "formats/edits/reader.h"

#include "formats/json/limits.h"

#include <stdio.h>
#include <stdlib.h>

const char *const edit_names[] = {"remove_tasks",
                                  "remove_columns",
                                  "set_costs",
                                  "remove_limits",
                                  "set_limits",
                                  "add_limits",
                                  "add_tasks",
                                  "add_columns",
                                  "locked_columns",
                                  "initial_solution",
                                  "now",
                                  "retime",
                                  "close_airports",
                                  "reopen_airports",
                                  "add_flights",
                                  "remove_crews",
                                  "change_until",
                                  "removal_penalty",
                                  "bases",
                                  "rules",
                                  "airports",
                                  "on_removed_task",
                                  "name",
                                  "change_penalty",
                                  "max_changes",
                                  "uncovered_cost",
                                  "overcover_cost",
                                  "options",
                                  "priority",
                                  "keep_baseline",
                                  "open",
                                  NULL};

bool edits_find_in_parent(JsonReader *reader, IdSpace space, Slice id, uint32_t *index) {
    static const char *const words[] = {"task", "column", "limit"};
    static const FaultCode codes[] = {FAULT_UNKNOWN_TASK, FAULT_UNKNOWN_COLUMN,
                                      FAULT_UNKNOWN_LIMIT};
    const Problem *parent = reader->parent;
    *index = names_find(
        (const Names *[]){&parent->tasks, &parent->columns, &parent->limit_ids}[space], id);
    return *index != NO_INDEX ||
           cursor_fail(&reader->cursor, codes[space], "the parent job has no %s " QUOTED,
                       words[space], QUOTE(id));
}

bool edits_read_removals(JsonReader *reader, IdSpace space, uint32_t *numbers) {
    JsonCursor *cursor = &reader->cursor;
    bool ok = cursor_enter(cursor, '[', "a list of ids");
    while (ok && cursor_next_element(cursor)) {
        Slice id;
        uint32_t index;
        ok = cursor_id(cursor, &id) && edits_find_in_parent(reader, space, id, &index);
        if (!ok || numbers[index] == NO_INDEX) continue;
        numbers[index] = NO_INDEX;
        record_id(record_of(reader), id);
    }
    return cursor_ok(cursor);
}

bool edits_add_items(JsonReader *reader, const Names *names, bool (*read)(JsonReader *)) {
    NumberText room;
    uint32_t first = names_count(names);
    if (!read(reader)) return false;
    for (uint32_t i = first; i < names_count(names); i++)
        record_id(record_of(reader), names_get(names, i, &room));
    return true;
}

bool edits_check_some_task(const Problem *problem, Fault *fault) {
    if (names_count(&problem->tasks) || names_count(&problem->columns)) return true;
    fault_set(fault, FAULT_INVALID_VALUE, "these edits remove every task");
    snprintf(fault->pointer, sizeof fault->pointer, "/%s", edit_names[EDIT_REMOVE_TASKS]);
    return false;
}

bool edits_make(EditsReader *editor, int member, bool (*read)(JsonReader *)) {
    if (!editor->later[member].waiting) return true;
    record_open_list(&editor->record, edit_names[member], member == EDIT_SET_COSTS);
    bool ok = member_resume(&editor->reader, &editor->later[member], read);
    record_close_list(&editor->record);
    return ok;
}

static bool remove_limits(JsonReader *reader) {
    return edits_read_removals(reader, ID_OF_LIMIT, edit_set_of(reader)->limits);
}

/* `limit` is NO_INDEX unless a member's name has given it. */
static bool find_limit_to_set(JsonReader *reader, uint32_t *limit) {
    LimitObject object = {.bounds = NO_BOUNDS};
    uint32_t named = *limit;
    bool ok = limit_object_read(reader, &object, false);
    if (ok && named == NO_INDEX)
        ok = member_require(reader, object.id.data, "a limit", "id") &&
             member_find_limit(reader, buffer_slice(&object.id), limit);
    else if (ok && object.id.data &&
             names_find(&reader->problem->limit_ids, buffer_slice(&object.id)) != named)
        ok = cursor_fail(&reader->cursor, FAULT_INVALID_VALUE, "a limit cannot change its id");
    buffer_free(&object.id);
    return ok;
}

/* The object's members go over the limit's own, so it is read again once the limit is known. */
static bool set_limit(JsonReader *reader, uint32_t limit, bool *changed) {
    JsonPosition start = reader->cursor.place;
    if (!find_limit_to_set(reader, &limit)) return false;
    NumberText room;
    Slice id = names_get(&reader->problem->limit_ids, limit, &room);
    if (changed[limit])
        return cursor_fail(&reader->cursor, FAULT_DUPLICATE_MEMBER,
                           "limit " QUOTED " is changed twice", QUOTE(id));
    changed[limit] = true;
    LimitObject object = {.bounds = *limit_at(reader->problem, limit)};
    reader->cursor.place = start;
    bool ok = limit_object_read(reader, &object, false) &&
              located(reader, check_bounds(id, &object.bounds, reader->fault));
    *limit_at(reader->problem, limit) = object.bounds;
    record_id(record_of(reader), id);
    buffer_free(&object.id);
    return ok;
}

/* The cursor's place points into the member's name, so an unknown member of the object must not be
 * written over it. */
static bool set_named_limit(JsonReader *reader, bool *changed) {
    JsonCursor *cursor = &reader->cursor;
    Buffer name = cursor->unknown_key;
    uint32_t limit;
    cursor->unknown_key = (Buffer){0};
    bool ok =
        member_find_limit(reader, buffer_slice(&name), &limit) && set_limit(reader, limit, changed);
    buffer_free(&cursor->unknown_key);
    cursor->unknown_key = name;
    return ok;
}

static bool set_limits(JsonReader *reader) {
    static const char *const none[] = {NULL};
    JsonCursor *cursor = &reader->cursor;
    bool *changed = calloc((size_t)limit_count(reader->problem) + 1, sizeof *changed);
    if (!changed) return fail_no_memory(reader->fault);
    bool listed = cursor_peek(cursor) == '[';
    bool ok = cursor_enter(cursor, listed ? '[' : '{', "an object of limits by id");
    while (ok &&
           (listed ? cursor_next_element(cursor) : cursor_next_member(cursor, none) != MEMBER_END))
        ok = listed ? set_limit(reader, NO_INDEX, changed) : set_named_limit(reader, changed);
    free(changed);
    return cursor_ok(cursor);
}

bool edits_carry_limits(EditsReader *editor) {
    JsonReader *reader = &editor->reader;
    return edits_make(editor, EDIT_REMOVE_LIMITS, remove_limits) &&
           edit_set_carry_limits(&editor->edit_set, reader->problem, reader->caps, reader->fault) &&
           edits_make(editor, EDIT_SET_LIMITS, set_limits);
}

#include "formats/schedule/crew_edits.h"

#include "formats/schedule/json.h"
#include "formats/schedule/pairings_json.h"
#include "job/schedule/carry.h"
#include "job/schedule/start.h"
#include "util/json_writer.h"

/* Unless the user has said, so many cost as much as a flight without a crew. */
enum { CHANGES_PER_FLIGHT = 10, REMOVALS_PER_FLIGHT = 20 };

/* A penalty on new pairings alone pays a repair to string many short trips into a few long ones,
 * and to stand the other crews down. So by default a removal has a price too. It comes off the
 * costs of the baseline's pairings, and must stay of their size however dear an uncovered flight
 * is. */
static bool set_penalties(EditsReader *editor) {
    JsonReader *reader = &editor->reader;
    Problem *child = reader->problem;
    const Deferred *removal = &editor->later[EDIT_REMOVAL_PENALTY];
    if (reader->parent->has_penalty) child->removal_penalty = reader->parent->removal_penalty;
    if (!child->has_penalty && isfinite(child->schedule->now.minutes)) {
        double flight = fmax(child->uncovered_cost, 0);
        child->change_penalty = flight / CHANGES_PER_FLIGHT;
        child->removal_penalty =
            fmin(flight, usual_uncovered_cost(&child->schedule->rules)) / REMOVALS_PER_FLIGHT;
    }
    if (!removal->waiting) return true;
    if (!member_resume(reader, removal, member_removal_penalty)) return false;
    write_number_member(&editor->record.members, edit_names[EDIT_REMOVAL_PENALTY],
                        child->removal_penalty);
    return true;
}

static bool read_flown_plan(JsonReader *reader) {
    const PairingList *given = &reader->problem->schedule->given;
    if (!pairings_json_read(reader, GIVEN_INITIAL)) return false;
    for (uint32_t i = 0; i < pairing_list_count(given); i++) {
        NumberText room;
        record_id(record_of(reader), names_get(&given->ids, i, &room));
    }
    return true;
}

/* A crew also goes by the pairing that it had in the parent's baseline. */
static bool has_crew(const JsonReader *reader, const CrewEdits *edits, Slice id) {
    const Problem *parent = reader->parent;
    if (edits->flown) return names_find(&edits->flown->ids, id) != NO_INDEX;
    return indices_hold(edits->plan, names_find(&parent->columns, id)) ||
           names_find(&parent->schedule->crews.orders.ids, id) != NO_INDEX;
}

static bool read_removed_crews(EditsReader *editor, CrewEdits *edits) {
    JsonReader *reader = &editor->reader;
    JsonCursor *cursor = &reader->cursor;
    if (!editor->later[EDIT_REMOVE_CREWS].waiting) return true;
    cursor->place = editor->later[EDIT_REMOVE_CREWS].place;
    record_open_list(&editor->record, edit_names[EDIT_REMOVE_CREWS], false);
    bool ok = cursor_enter(cursor, '[', "a list of pairing ids");
    for (Slice id; ok && cursor_next_element(cursor) && cursor_id(cursor, &id);) {
        if (names_find(&edits->removed, id) != NO_INDEX) continue;
        record_id(&editor->record, id);
        ok = (has_crew(reader, edits, id) ||
              cursor_fail(cursor, FAULT_UNKNOWN_COLUMN,
                          "the plan that is being flown has no pairing " QUOTED, QUOTE(id))) &&
             (names_add(&edits->removed, id) || fail_no_memory(reader->fault));
    }
    record_close_list(&editor->record);
    return cursor_ok(cursor);
}

/* Edits that only give the parent more time leave it the same pairings to change. */
static bool set_change_until(EditsReader *editor, CrewEdits *edits) {
    const Schedule *before = editor->reader.parent->schedule;
    Schedule *after = editor->reader.problem->schedule;
    const Deferred *member = &editor->later[EDIT_CHANGE_UNTIL];
    if (member->waiting) {
        if (!member_resume(&editor->reader, member, member_change_until)) return false;
        write_moment_member(&editor->record.members, edit_names[EDIT_CHANGE_UNTIL],
                            after->change_until);
    } else if (editor->edit_set.keep_baseline && !editor->record.total && !editor->changes_more) {
        after->change_until = before->change_until;
    } else {
        return true;
    }
    edits->has_change_until = true;
    editor->changes_more |= after->change_until.minutes != before->change_until.minutes;
    return true;
}

bool edit_crews(EditsReader *editor, const Disruption *disruption, const Parent *parent) {
    JsonReader *reader = &editor->reader;
    Problem *child = reader->problem;
    Schedule *schedule = child->schedule;
    CrewEdits edits = {.plan = parent->plan ? parent->plan : &parent->outline->initial};
    if (!set_penalties(editor) || !edits_make(editor, EDIT_INITIAL, read_flown_plan)) return false;
    PairingList flown = schedule->given;
    schedule->given = (PairingList){0};
    if (editor->later[EDIT_INITIAL].waiting) edits.flown = &flown;
    bool ok = read_removed_crews(editor, &edits) && set_change_until(editor, &edits) &&
              disruption_carry_pairings(disruption, &edits, reader->job, child, reader->caps,
                                        reader->fault);
    pairing_list_free(&flown);
    names_free(&edits.removed);
    return ok;
}

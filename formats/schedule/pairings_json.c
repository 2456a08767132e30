#include "formats/schedule/pairings_json.h"

#include "formats/schedule/duties_json.h"
#include "formats/schedule/unknown.h"
#include "util/text.h"

bool find_flight(const Problem *problem, Slice id, uint32_t *flight, Fault *fault) {
    return (*flight = names_find(&problem->tasks, id)) != NO_INDEX ||
           fail(fault, FAULT_UNKNOWN_TASK, "the schedule has no flight " QUOTED, QUOTE(id));
}

/* In edits, the numbers are those of CrewEdits.flown. */
static bool read_flight_id(JsonReader *reader, uint32_t *flight) {
    Slice id;
    if (!cursor_id(&reader->cursor, &id)) return false;
    if (reader->parent && (*flight = names_find(&reader->parent->tasks, id)) != NO_INDEX)
        return true;
    if (!located(reader, find_flight(reader->problem, id, flight, reader->fault))) return false;
    if (reader->parent) *flight += names_count(&reader->parent->tasks);
    return true;
}

/* A misspelt "deadhead" is refused, since the crew would otherwise fly the leg. */
static bool pass_over_in_leg(JsonReader *reader) {
    static const char *const names[] = {"deadhead", "id", NULL};
    return text_nearest(buffer_slice(&reader->cursor.unknown_key), names) == names[0]
               ? member_refuse(reader, names)
               : member_pass_over(reader, "a leg", names);
}

/* The other members are those that a plan adds. */
static bool read_leg_object(JsonReader *reader, uint32_t *flight, bool *deadhead) {
    enum { ID, DEADHEAD };
    static const char *const names[] = {"id",      "deadhead", "from",     "to",
                                        "departs", "arrives",  "aircraft", NULL};
    JsonCursor *cursor = &reader->cursor;
    bool ok = cursor_enter(cursor, '{', "a leg");
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;) {
        if (member == ID)
            ok = read_flight_id(reader, flight);
        else if (member == DEADHEAD)
            ok = cursor_null(cursor) || cursor_truth(cursor, deadhead);
        else
            ok = member == MEMBER_UNKNOWN ? pass_over_in_leg(reader) : cursor_skip(cursor);
    }
    return member_require(reader, *flight != NO_INDEX, "a leg", "id");
}

bool member_legs(JsonReader *reader, Indices *legs) {
    JsonCursor *cursor = &reader->cursor;
    bool ok = cursor_enter(cursor, '[', "a list of legs");
    while (ok && cursor_next_element(cursor)) {
        uint32_t flight = NO_INDEX;
        bool deadhead = false;
        ok = (cursor_peek(cursor) == '{' ? read_leg_object(reader, &flight, &deadhead)
                                         : read_flight_id(reader, &flight)) &&
             (indices_add(legs, leg_of(flight, deadhead)) || fail_no_memory(reader->fault));
    }
    return cursor_ok(cursor);
}

static bool pass_over_in_pairing(JsonReader *reader) {
    static const char *const names[] = {"id", "legs", "under_way", NULL};
    return member_pass_over(reader, "a pairing", names);
}

/* The crew that it names, if the schedule or in edits its parent has that one. */
static bool read_replaced(JsonReader *reader, uint32_t *crew) {
    Slice id;
    if (cursor_null(&reader->cursor)) return true;
    if (!cursor_id(&reader->cursor, &id)) return false;
    const Problem *known = reader->parent ? reader->parent : reader->problem;
    *crew = names_find(&known->schedule->crews.orders.ids, id);
    return true;
}

/* From "locked" on, the members are those that a plan adds. Without a plan's "added" beside it,
 * "locked" is a user's, who expects it to lock the pairing. */
static bool read_pairing(JsonReader *reader, uint32_t marks, Buffer *duties) {
    enum { ID, LEGS, UNDER_WAY, REPLACES, DUTIES, LOCKED, ADDED };
    static const char *const names[] = {"id",     "legs",   "under_way", "replaces", "duties",
                                        "locked", "added",  "cost",      "tasks",    "uses",
                                        "base",   "credit", "away",      "stranded", NULL};
    Deferred locked = {0};
    JsonCursor *cursor = &reader->cursor;
    PairingList *list = &reader->problem->schedule->given;
    Indices *legs = &reader->tasks;
    NumberText room;
    GivenPairing given = {format_whole(pairing_list_count(list) + 1, &room), .marks = marks,
                          NO_INDEX};
    bool under_way = false, is_from_plan = false, has_duties = false,
         ok = cursor_enter(cursor, '{', "a pairing with its \"legs\"");
    legs->count = 0;
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;) {
        is_from_plan |= member == ADDED;
        if (member == MEMBER_UNKNOWN)
            ok = pass_over_in_pairing(reader);
        else if (member == LOCKED)
            ok = member_defer(reader, &locked);
        else if (member == ID)
            ok = cursor_null(cursor) || member_keep_id(reader, &reader->id, &given.id);
        else if (member == LEGS)
            ok = member_legs(reader, legs);
        else if (member == REPLACES)
            ok = read_replaced(reader, &given.crew);
        else if (member == DUTIES)
            ok = cursor_null(cursor) || (has_duties = member_duties(reader, duties));
        else
            ok = member == UNDER_WAY ? cursor_truth(cursor, &under_way) : cursor_skip(cursor);
    }
    given.legs = (Legs){legs->items, legs->count};
    if (under_way) given.marks |= GIVEN_UNDER_WAY;
    if (has_duties) given_set_duties(&given, duties_in(duties));
    return member_require(reader, legs->count, "a pairing", "legs") &&
           (is_from_plan || member_resume(reader, &locked, pass_over_in_pairing)) &&
           located(reader, pairing_list_add(list, &given, reader->caps, reader->fault));
}

static bool copy_from_parent(JsonReader *reader) {
    Slice id;
    if (!cursor_id(&reader->cursor, &id)) return false;
    uint32_t column = names_find(&reader->parent->columns, id);
    if (column == NO_INDEX)
        return cursor_fail(&reader->cursor, FAULT_UNKNOWN_COLUMN,
                           "the parent job has no pairing " QUOTED, QUOTE(id));
    GivenPairing given = {id, schedule_legs(reader->parent->schedule, column), .crew = NO_INDEX};
    return located(reader, pairing_list_add(&reader->problem->schedule->given, &given, reader->caps,
                                            reader->fault));
}

static bool mark_pairing(JsonReader *reader, uint32_t marks) {
    PairingList *given = &reader->problem->schedule->given;
    Slice id;
    if (!cursor_id(&reader->cursor, &id)) return false;
    uint32_t pairing = names_find(&given->ids, id);
    if (pairing == NO_INDEX)
        return cursor_fail(&reader->cursor, FAULT_UNKNOWN_COLUMN,
                           "the initial solution has no pairing " QUOTED, QUOTE(id));
    given->marks.items[pairing] |= marks;
    return true;
}

bool pairings_json_read(JsonReader *reader, uint32_t marks) {
    JsonCursor *cursor = &reader->cursor;
    Buffer duties = {0};
    bool ok = cursor_enter(cursor, '[', "a list of pairings");
    while (ok && cursor_next_element(cursor)) {
        if (cursor_peek(cursor) == '{' || (marks == GIVEN_INITIAL && !reader->parent))
            ok = read_pairing(reader, marks, &duties);
        else
            ok = reader->parent ? copy_from_parent(reader) : mark_pairing(reader, marks);
    }
    buffer_free(&duties);
    return cursor_ok(cursor);
}

bool pairings_json_read_file(JsonReader *reader) {
    static const char *const names[] = {"columns", "initial_solution", NULL};
    JsonCursor *cursor = &reader->cursor;
    if (cursor_peek(cursor) == '[') return pairings_json_read(reader, GIVEN_INITIAL);
    bool found = false, ok = cursor_enter(cursor, '{', "a list of pairings");
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;) {
        found |= member != MEMBER_UNKNOWN;
        ok = member == MEMBER_UNKNOWN ? cursor_skip(cursor)
                                      : pairings_json_read(reader, GIVEN_INITIAL);
    }
    return member_require(reader, found, "a plan", "columns");
}

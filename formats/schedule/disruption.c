#include "formats/schedule/disruption.h"

#include "formats/schedule/closures_json.h"
#include "formats/schedule/json.h"
#include "formats/schedule/pairings_json.h"

#include <stdlib.h>

static bool recall_id(Disruption *disruption, Slice id, Fault *fault) {
    Names *ids = &disruption->cancelled_before;
    return names_find(ids, id) != NO_INDEX || names_add(ids, id) || fail_no_memory(fault);
}

static bool recall_items(const Buffer *items, Disruption *disruption, Fault *fault) {
    static const char *const names[] = {"id", NULL};
    Buffer list = {0};
    buffer_add_char(&list, '[');
    buffer_add_slice(&list, buffer_slice(items));
    buffer_add_char(&list, ']');
    JsonCursor cursor = cursor_open(buffer_slice(&list), fault);
    bool ok = (!list.failed || fail_no_memory(fault)) && cursor_enter(&cursor, '[', "a list");
    for (Slice id; ok && cursor_next_element(&cursor) && cursor_enter(&cursor, '{', "a flight");)
        for (int member; ok && (member = cursor_next_member(&cursor, names)) != MEMBER_END;)
            ok = member == MEMBER_UNKNOWN
                     ? cursor_skip(&cursor)
                     : cursor_id(&cursor, &id) && recall_id(disruption, id, fault);
    cursor_close(&cursor);
    buffer_free(&list);
    return !fault->code;
}

bool recall_cancellations(JsonReader *reader, Disruption *disruption) {
    const Schedule *parent = reader->parent->schedule;
    /* A parent that an earlier release stored has the items alone. */
    if (!names_count(&parent->cancelled_ids))
        return recall_items(&parent->cancelled, disruption, reader->fault);
    for (uint32_t i = 0; i < names_count(&parent->cancelled_ids); i++) {
        NumberText room;
        if (!recall_id(disruption, names_get(&parent->cancelled_ids, i, &room), reader->fault))
            return false;
    }
    return true;
}

static bool was_cancelled(const Disruption *disruption, Slice id) {
    return names_find(&disruption->cancelled_before, id) != NO_INDEX &&
           names_find(&disruption->edit_set->parent->tasks, id) == NO_INDEX;
}

/* Writes a diverted flight's arrival on the clock of its new airport, since an airport with no zone
 * takes its clock from how its flights' times are written. */
static bool rewrite_arrival(JsonReader *reader, NamedFlight *flight) {
    const Schedule *before = reader->parent->schedule;
    AirportList *list = &reader->problem->schedule->listed;
    Moment *arrives = &flight->arrives;
    uint32_t zone = airport_zone(list, flight->to);
    uint32_t airport = names_find(&before->airports, flight->to);
    Clock clock = {0};
    if (zone == NO_INDEX && airport != NO_INDEX)
        clock = schedule_timetable(before).airports[airport].clock;
    if (zone != NO_INDEX && arrives->zone < ZONE_NONE) {
        if (!zones_cover(&list->zones, zone, arrives->minutes, arrives->minutes, reader->fault))
            return false;
        clock = zone_clock(zone_at(&list->zones, zone));
    }
    if (clock.count) arrives->zone = (int32_t)clock_offset(clock, arrives->minutes);
    return true;
}

/* Without a new arrival, the flight takes as long as before. */
static bool keep_length(JsonReader *reader, const NamedFlight *old, NamedFlight *flight) {
    const Schedule *before = reader->parent->schedule;
    double delay = flight->departs.minutes - old->departs.minutes;
    flight->arrives = airport_moment(before, names_find(&before->airports, old->to), old->arrives,
                                     old->arrives.minutes + delay);
    return slice_equal(flight->to, old->to) || rewrite_arrival(reader, flight);
}

static bool read_retiming(JsonReader *reader, Disruption *disruption, uint32_t task) {
    enum { DEPARTS, ARRIVES, TO, MEMBERS };
    static const char *const names[] = {"departs", "arrives", "to", NULL};
    JsonCursor *cursor = &reader->cursor;
    FlightRoom room;
    NamedFlight old = schedule_flight(reader->parent, task, &room);
    NamedFlight flight = old;
    Moment *times[] = {&flight.departs, &flight.arrives};
    bool has[MEMBERS] = {0};
    bool ok = cursor_enter(cursor, '{', "an object with \"departs\", \"arrives\" or \"to\"");
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;) {
        if (member == MEMBER_UNKNOWN)
            ok = member_refuse(reader, names);
        else if (member == TO)
            ok = has[member] = member_keep_id(reader, &reader->id, &flight.to);
        else
            ok = has[member] = member_moment(reader, times[member]);
    }
    return member_require(reader, has[DEPARTS] || has[ARRIVES] || has[TO], "a retimed flight",
                          names[DEPARTS]) &&
           located(reader,
                   schedule_place_flight(reader->problem->schedule, &flight, reader->fault) &&
                       (has[ARRIVES] || keep_length(reader, &old, &flight)) &&
                       disruption_retime(disruption, task, &flight, reader->fault));
}

static bool find_flight_to_retime(JsonReader *reader, const Disruption *disruption, Slice id,
                                  uint32_t *task) {
    if (was_cancelled(disruption, id))
        return fail(reader->fault, FAULT_UNKNOWN_TASK,
                    "flight " QUOTED " was cancelled, so it cannot be retimed; to fly it after "
                    "all, put it in add_flights",
                    QUOTE(id));
    return find_flight(reader->parent, id, task, reader->fault);
}

bool read_retimings(JsonReader *reader, Disruption *disruption, EditsRecord *record) {
    static const char *const none[] = {NULL};
    JsonCursor *cursor = &reader->cursor;
    bool *seen = calloc((size_t)names_count(&reader->parent->tasks) + 1, sizeof *seen);
    if (!seen) return fail_no_memory(reader->fault);
    bool ok = cursor_enter(cursor, '{', "an object of new times by flight id");
    while (ok && cursor_next_member(cursor, none) != MEMBER_END) {
        /* The cursor's place points into it, so an unknown member must not be written over it. */
        Buffer name = cursor->unknown_key;
        Slice id = buffer_slice(&name);
        uint32_t task;
        cursor->unknown_key = (Buffer){0};
        ok = located(reader, find_flight_to_retime(reader, disruption, id, &task)) &&
             (!seen[task] || cursor_fail(cursor, FAULT_DUPLICATE_MEMBER,
                                         "flight " QUOTED " is retimed twice", QUOTE(id))) &&
             (seen[task] = read_retiming(reader, disruption, task));
        record_id(record, id);
        buffer_free(&cursor->unknown_key);
        cursor->unknown_key = name;
    }
    free(seen);
    return cursor_ok(cursor);
}

static bool cancel(JsonReader *reader, Disruption *disruption, uint32_t task, EditsRecord *record) {
    NumberText room;
    if (disruption->edit_set->tasks[task] == NO_INDEX) return true;
    record_id(record, names_get(&reader->parent->tasks, task, &room));
    return located(reader, disruption_cancel(disruption, task, reader->fault));
}

bool read_cancellations(JsonReader *reader, Disruption *disruption, EditsRecord *record) {
    JsonCursor *cursor = &reader->cursor;
    bool ok = cursor_enter(cursor, '[', "a list of flight ids");
    uint32_t task;
    for (Slice id; ok && cursor_next_element(cursor) && cursor_id(cursor, &id);)
        ok = was_cancelled(disruption, id) ||
             (located(reader, find_flight(reader->parent, id, &task, reader->fault)) &&
              cancel(reader, disruption, task, record));
    return cursor_ok(cursor);
}

static bool note_airports(JsonReader *reader, const NamedFlight *flight, void *disruption) {
    return disruption_note_airport(disruption, flight->from, reader->fault) &&
           disruption_note_airport(disruption, flight->to, reader->fault);
}

bool note_added_airports(EditsReader *editor, Disruption *disruption) {
    const Deferred *later = editor->later;
    if (!later[EDIT_ADD_FLIGHTS].waiting ||
        (!later[EDIT_CLOSE_AIRPORTS].waiting && !later[EDIT_REOPEN_AIRPORTS].waiting))
        return true;
    editor->reader.cursor.place = later[EDIT_ADD_FLIGHTS].place;
    return member_flights(&editor->reader, note_airports, disruption);
}

bool read_reopenings(JsonReader *reader, Disruption *disruption, EditsRecord *record) {
    JsonCursor *cursor = &reader->cursor;
    if (!cursor_enter(cursor, '[', "a list of airport ids")) return false;
    for (Slice id; cursor_next_element(cursor) &&
                   member_closed_airport(reader, &disruption->airports, &id);) {
        closures_lift(&reader->problem->schedule->closures, id);
        record_id(record, id);
    }
    return cursor_ok(cursor);
}

bool read_closures(EditsReader *editor, const Disruption *disruption) {
    JsonReader *reader = &editor->reader;
    closures_forget_ended(&reader->problem->schedule->closures, disruption->now.minutes);
    if (!editor->later[EDIT_CLOSE_AIRPORTS].waiting) return true;
    reader->cursor.place = editor->later[EDIT_CLOSE_AIRPORTS].place;
    return member_closures(reader, &disruption->airports, disruption->now.minutes);
}

static bool add_flight(JsonReader *reader, const NamedFlight *flight, void *disruption) {
    record_id(record_of(reader), flight->id);
    return disruption_add_flight(disruption, flight, reader->problem, reader->caps, reader->fault);
}

bool read_added_flights(JsonReader *reader, Disruption *disruption, EditsRecord *record) {
    (void)record;
    return member_flights(reader, add_flight, disruption);
}

void record_closed_flights(EditsReader *editor, const Disruption *disruption) {
    const Indices *tasks = &disruption->closed_out;
    const Names *added = &disruption->turned_away;
    EditsRecord *record = &editor->record;
    NumberText room;
    if (!editor->later[EDIT_CLOSE_AIRPORTS].waiting && !tasks->count && !names_count(added)) return;
    record_open_list(record, edit_names[EDIT_CLOSE_AIRPORTS], false);
    for (uint32_t i = 0; i < tasks->count; i++)
        record_id(record, names_get(&editor->reader.parent->tasks, tasks->items[i], &room));
    for (uint32_t i = 0; i < names_count(added); i++) record_id(record, names_get(added, i, &room));
    record_close_list(record);
}

bool read_pairing_locks(JsonReader *reader, Disruption *disruption, EditsRecord *record) {
    JsonCursor *cursor = &reader->cursor;
    bool ok = cursor_enter(cursor, '[', "a list of pairing ids");
    disruption->locks.count = 0;
    for (Slice id; ok && cursor_next_element(cursor) && cursor_id(cursor, &id);) {
        uint32_t column = names_find(&reader->parent->columns, id);
        if (column == NO_INDEX)
            return cursor_fail(cursor, FAULT_UNKNOWN_COLUMN,
                               "the parent job has no pairing " QUOTED, QUOTE(id));
        record_id(record, id);
        ok = indices_add(&disruption->locks, column) || fail_no_memory(reader->fault);
    }
    indices_sort(&disruption->locks);
    return cursor_ok(cursor);
}

#include "formats/schedule/closures_json.h"

#include "formats/schedule/json.h"
#include "job/schedule/clashes.h"

#include <stdio.h>

static bool has_airport(const Schedule *schedule, const Names *flown, Slice airport) {
    return names_find(flown, airport) != NO_INDEX ||
           names_find(&schedule->listed.ids, airport) != NO_INDEX;
}

bool member_closed_airport(JsonReader *reader, const Names *flown, Slice *airport) {
    const Schedule *schedule = reader->problem->schedule;
    return member_keep_id(reader, &reader->id, airport) &&
           (!flown || has_airport(schedule, flown, *airport) ||
            names_find(&schedule->closures.airports, *airport) != NO_INDEX ||
            cursor_fail(&reader->cursor, FAULT_INVALID_VALUE, "the schedule has no airport " QUOTED,
                        QUOTE(*airport)));
}

/* In edits, the child has the zones, and so far only the parent has flights. */
static bool place_time(JsonReader *reader, Slice airport, Moment *time) {
    return schedule_place_time(reader->problem->schedule, airport, time, reader->fault) &&
           (!reader->parent || schedule_check_zone(reader->parent->schedule, *time, reader->fault));
}

static bool read_closure(JsonReader *reader, const Names *flown, double now) {
    enum { FROM, UNTIL, AIRPORT, MEMBERS };
    static const char *const names[] = {"from", "until", "airport", NULL};
    JsonCursor *cursor = &reader->cursor;
    Moment times[2] = {0};
    Slice airport = {0};
    bool has[MEMBERS] = {0}, ok = cursor_enter(cursor, '{', "a closure");
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;) {
        if (member == MEMBER_UNKNOWN)
            ok = member_refuse(reader, names);
        else if (member == AIRPORT)
            ok = has[member] = member_closed_airport(reader, flown, &airport);
        else
            ok = has[member] = member_moment(reader, &times[member]);
    }
    for (int member = 0; member < MEMBERS; member++)
        if (!member_require(reader, has[member], "a closure", names[member])) return false;
    if (!located(reader, place_time(reader, airport, &times[FROM]) &&
                             place_time(reader, airport, &times[UNTIL])))
        return false;
    if (times[UNTIL].minutes <= times[FROM].minutes)
        return cursor_fail(cursor, FAULT_INVALID_VALUE, "a closure's until must be after its from");
    return times[UNTIL].minutes <= now ||
           located(reader, closures_add(&reader->problem->schedule->closures, airport, times[FROM],
                                        times[UNTIL], reader->fault));
}

bool member_closures(JsonReader *reader, const Names *flown, double now) {
    bool ok = cursor_enter(&reader->cursor, '[', "a list of closures");
    for (uint64_t count = 1; ok && cursor_next_element(&reader->cursor); count++)
        ok = located(reader, check_cap(count, MOST_CLOSURES, "closures", reader->fault)) &&
             read_closure(reader, flown, now);
    return cursor_ok(&reader->cursor);
}

/* It cannot be refused, since a repair's problem has the closures that took all of an airport's
 * flights. */
static bool warn_of_idle_airport(const Reading *reading) {
    const Schedule *schedule = reading->problem->schedule;
    const Closures *closures = &schedule->closures;
    for (uint32_t i = 0; i < closure_count(closures); i++) {
        NumberText room;
        Slice id = names_get(&closures->airports, closure_at(closures, i)->airport, &room);
        if (!has_airport(schedule, &schedule->airports, id))
            return job_warn(reading->job, reading->fault,
                            "closures names " QUOTED ", which no flight uses and airports does "
                            "not list; check that the id is not mistyped",
                            QUOTE(id));
    }
    return true;
}

bool closures_check_submitted(const Reading *reading) {
    Schedule *schedule = reading->problem->schedule;
    Fault *fault = reading->fault;
    closures_forget_ended(&schedule->closures, schedule->now.minutes);
    if (schedule_check_clashes(reading->problem, fault)) return warn_of_idle_airport(reading);
    snprintf(fault->pointer, sizeof fault->pointer, "/schedule/closures");
    return false;
}

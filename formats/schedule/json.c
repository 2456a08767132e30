#include "formats/schedule/json.h"

#include "formats/schedule/airports_json.h"
#include "formats/schedule/bases.h"
#include "formats/schedule/closures_json.h"
#include "formats/schedule/fields.h"
#include "formats/schedule/rules_json.h"
#include "formats/schedule/told_json.h"
#include "formats/schedule/unknown.h"
#include "formats/text/time.h"

bool member_moment(JsonReader *reader, Moment *moment) {
    Slice text;
    return cursor_string(&reader->cursor, "a date and time as a string", &text) &&
           located(reader, time_text_read((Slice){0}, text, ORDER_UNKNOWN, moment, reader->fault));
}

static bool read_flight(JsonReader *reader, Buffer *texts, FlightSink *sink, void *context) {
    enum { ID, FROM, TO, DEPARTS, ARRIVES, REQUIRED };
    enum { AIRCRAFT = REQUIRED, DEADHEAD_ONLY, DEADHEAD_COST, UNCOVERED_COST };
    static const char *const names[] = {"id",
                                        "from",
                                        "to",
                                        "departs",
                                        "arrives",
                                        "aircraft",
                                        "deadhead_only",
                                        "deadhead_cost",
                                        "uncovered_cost",
                                        NULL};
    JsonCursor *cursor = &reader->cursor;
    NamedFlight flight = {.terms = PLAIN_TERMS};
    FlightTerms *terms = &flight.terms;
    Slice *words[] = {&flight.id, &flight.from, &flight.to};
    bool has[REQUIRED] = {0}, ok = cursor_enter(cursor, '{', "a flight");
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;) {
        if (member == MEMBER_UNKNOWN)
            ok = member_pass_over(reader, "a flight", names);
        else if (member < DEPARTS)
            ok = has[member] = member_keep_id(reader, &texts[member], words[member]);
        else if (member < REQUIRED)
            ok = has[member] =
                member_moment(reader, member == DEPARTS ? &flight.departs : &flight.arrives);
        else if (cursor_null(cursor))
            continue;
        else if (member == AIRCRAFT)
            ok = member_keep_id(reader, &reader->id, &terms->aircraft);
        else if (member == DEADHEAD_ONLY)
            ok = cursor_truth(cursor, &terms->deadhead_only);
        else if (member == DEADHEAD_COST)
            ok = member_own_value(reader, names[member], &terms->deadhead_cost);
        else
            ok = member_price(reader, names[UNCOVERED_COST], false, &terms->uncovered_cost);
    }
    for (int member = 0; member < REQUIRED; member++)
        if (!member_require(reader, has[member], "a flight", names[member])) return false;
    return located(reader,
                   schedule_place_flight(reader->problem->schedule, &flight, reader->fault) &&
                       sink(reader, &flight, context));
}

bool member_flights(JsonReader *reader, FlightSink *sink, void *context) {
    Buffer texts[3] = {0};
    bool ok = cursor_enter(&reader->cursor, '[', "a list of flights");
    while (ok && cursor_next_element(&reader->cursor))
        ok = read_flight(reader, texts, sink, context);
    for (size_t i = 0; i < COUNT_OF(texts); i++) buffer_free(&texts[i]);
    return cursor_ok(&reader->cursor);
}

static bool add_flight(JsonReader *reader, const NamedFlight *flight, void *context) {
    (void)context;
    return schedule_add_flight(reader->problem, flight, reader->caps, reader->fault);
}

static bool read_flights(JsonReader *reader) { return member_flights(reader, add_flight, NULL); }

/* A field may yet set `now`, so those that have ended go later. */
static bool read_closures(JsonReader *reader) { return member_closures(reader, NULL, -INFINITY); }

bool member_schedule_time(JsonReader *reader, Moment *moment) {
    return member_moment(reader, moment) &&
           located(reader, schedule_place_time(reader->problem->schedule, (Slice){0}, moment,
                                               reader->fault));
}

static bool read_now(JsonReader *reader) {
    return member_schedule_time(reader, &reader->problem->schedule->now);
}

bool member_change_until(JsonReader *reader) {
    return cursor_null(&reader->cursor) ||
           member_schedule_time(reader, &reader->problem->schedule->change_until);
}

bool member_removal_penalty(JsonReader *reader) {
    reader->problem->has_penalty = true;
    return member_price(reader, "removal_penalty", false, &reader->problem->removal_penalty);
}

static bool read_period(JsonReader *reader) {
    static const char *const names[] = {"from", "until", NULL};
    JsonCursor *cursor = &reader->cursor;
    Moment ends[2] = {0};
    bool has[2] = {0}, ok = cursor_enter(cursor, '{', "an object with \"from\" and \"until\"");
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;)
        ok = member == MEMBER_UNKNOWN ? member_refuse(reader, names)
                                      : (has[member] = member_schedule_time(reader, &ends[member]));
    return member_require(reader, has[0], "a period", names[0]) &&
           member_require(reader, has[1], "a period", names[1]) &&
           located(reader, schedule_set_period(reader->problem->schedule,
                                               (Period){ends[0], ends[1]}, reader->fault));
}

/* The flights' times need the zones, and the bases and the other times need the flights. */
bool member_schedule(JsonReader *reader) {
    enum { FLIGHTS, BASES, NOW, PERIOD, CLOSURES, CHANGE_UNTIL, REMOVAL, TOLD, LATER };
    enum { RULES = LATER, PRICE, ZONE, AIRPORTS };
    static const char *const names[] = {
        "flights",      "bases",           "now",  "period", "closures",
        "change_until", "removal_penalty", "told", "rules",  "uncovered_cost",
        "zone",         "airports",        NULL};
    JsonCursor *cursor = &reader->cursor;
    Problem *problem = reader->problem;
    Deferred later[LATER] = {0};
    bool ok =
        problem_make_schedule(problem, reader->fault) && cursor_enter(cursor, '{', "a schedule");
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;) {
        if (member == MEMBER_UNKNOWN)
            ok = member_refuse(reader, names);
        else if (cursor_null(cursor))
            continue;
        else if (member < LATER)
            ok = member_defer(reader, &later[member]);
        else if (member == RULES)
            ok = member_rules(reader);
        else if (member == PRICE)
            ok = member_price(reader, names[PRICE], false, &problem->uncovered_cost);
        else
            ok = member == ZONE ? member_usual_zone(reader) : member_airports(reader);
    }
    return cursor_ok(cursor) && schedule_read_zone_fields(reader->reading) &&
           member_resume(reader, &later[FLIGHTS], read_flights) &&
           member_require(reader, names_count(&problem->tasks), "a schedule", "flights") &&
           member_resume(reader, &later[BASES], member_bases) &&
           member_resume(reader, &later[NOW], read_now) &&
           member_resume(reader, &later[PERIOD], read_period) &&
           member_resume(reader, &later[CLOSURES], read_closures) &&
           member_resume(reader, &later[CHANGE_UNTIL], member_change_until) &&
           member_resume(reader, &later[REMOVAL], member_removal_penalty) &&
           member_resume(reader, &later[TOLD], member_told) &&
           problem_finish(problem, reader->fault);
}

#include "formats/schedule/told_json.h"

#include "formats/schedule/duties_json.h"
#include "formats/schedule/pairings_json.h"
#include "job/schedule/json.h"
#include "util/json_writer.h"

#include <stdlib.h>

enum { ID, BASE, LEGS, DUTIES, MOST_FLOWN, LOST, UNDER_WAY, REMOVED, SENT_HOME };
static const uint32_t marks_of[] = {
    [UNDER_WAY] = GIVEN_UNDER_WAY, [REMOVED] = GIVEN_REMOVED, [SENT_HOME] = GIVEN_SENT_HOME};
static const char *const names[] = {"id",   "base",      "legs",    "duties",    "most_flown",
                                    "lost", "under_way", "removed", "sent_home", NULL};

/* ---- Reading ---- */

typedef struct {
    GivenPairing orders;
    CrewTerms terms;
    Buffer lost, duties;
} Told;

static bool read_mark(JsonCursor *cursor, uint32_t *marks, uint32_t mark) {
    bool truth = false, ok = cursor_truth(cursor, &truth);
    if (truth) *marks |= mark;
    return ok;
}

static bool read_member(JsonReader *reader, int member, Told *told) {
    JsonCursor *cursor = &reader->cursor;
    Slice text;
    uint64_t count;
    switch (member) {
    case ID:
        return member_keep_id(reader, &reader->id, &told->orders.id);
    case BASE:
        if (!cursor_id(cursor, &text)) return false;
        told->terms.base = names_find(&reader->problem->schedule->airports, text);
        return true;
    case LEGS:
        return member_legs(reader, &reader->tasks);
    case DUTIES:
        return member_duties(reader, &told->duties);
    case MOST_FLOWN:
        if (!cursor_number(cursor, "a number of legs", &text)) return false;
        if (!parse_whole(text, &count) || count > UINT32_MAX)
            return cursor_fail(cursor, FAULT_INVALID_VALUE, "most_flown must be a number of legs");
        told->terms.most_flown = (uint32_t)count;
        return true;
    case LOST:
        told->orders.marks |= GIVEN_CUT;
        return member_keep_id(reader, &told->lost, &told->terms.lost);
    case UNDER_WAY:
    case REMOVED:
    case SENT_HOME:
        return read_mark(cursor, &told->orders.marks, marks_of[member]);
    default:
        return member_refuse(reader, names);
    }
}

static bool read_orders(JsonReader *reader, Told *told) {
    JsonCursor *cursor = &reader->cursor;
    Schedule *schedule = reader->problem->schedule;
    GivenPairing *orders = &told->orders;
    *orders = (GivenPairing){.crew = NO_INDEX};
    told->terms = (CrewTerms){NO_INDEX, UINT32_MAX, {"", 0}};
    reader->tasks.count = 0;
    buffer_clear(&told->duties);
    bool ok = cursor_enter(cursor, '{', "what a crew was told");
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;)
        ok = cursor_null(cursor) || read_member(reader, member, told);
    if (!member_require(reader, orders->id.data, "what a crew was told", "id")) return false;
    orders->legs = (Legs){reader->tasks.items, reader->tasks.count};
    orders->duties = duties_in(&told->duties);
    uint32_t end = orders->duties.count ? orders->duties.at[orders->duties.count - 1].end : 0;
    if (end < orders->legs.count || (end > orders->legs.count && !(orders->marks & GIVEN_CUT)))
        return cursor_fail(cursor, FAULT_INVALID_VALUE,
                           "the duties of " QUOTED " must each have starts, ends and their number "
                           "of legs, be in order, and hold all its legs",
                           QUOTE(orders->id));
    if (orders->legs.count)
        told->terms.base =
            BUFFER_ITEMS(&schedule->flights, Flight)[leg_flight(*orders->legs.at)].from;
    return located(reader,
                   crews_add(&schedule->crews, orders, told->terms, reader->caps, reader->fault));
}

bool member_told(JsonReader *reader) {
    Told told = {0};
    bool ok = cursor_enter(&reader->cursor, '[', "a list of what the crews were told");
    while (ok && cursor_next_element(&reader->cursor)) ok = read_orders(reader, &told);
    buffer_free(&told.lost);
    buffer_free(&told.duties);
    return cursor_ok(&reader->cursor);
}

/* ---- Writing ---- */

static void write_duties(Buffer *out, const Schedule *schedule, const GivenPairing *orders) {
    int32_t zone = BUFFER_ITEMS(&schedule->zones, FlightZones)->departs;
    write_json_member(out, names[DUTIES], slice_of("["));
    for (uint32_t k = 0, first = 0; k < orders->duties.count; first = orders->duties.at[k++].end) {
        DutyTimes duty = orders->duties.at[k];
        duty_open_object(out,
                         orders->legs.count
                             ? schedule_duty_times(schedule, orders->legs, first, duty)
                             : (Period){{duty.report, zone}, {duty.release, zone}},
                         duty.end - first);
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}

static void write_orders(Buffer *out, const Problem *problem, uint32_t crew) {
    const Schedule *schedule = problem->schedule;
    NumberText rooms[2];
    GivenPairing orders = pairing_list_at(&schedule->crews.orders, crew, &rooms[0]);
    CrewTerms terms = crew_terms(&schedule->crews, crew, &rooms[1]);
    names_open_object(out, &schedule->crews.orders.ids, crew);
    if (terms.base != NO_INDEX) {
        write_key(out, names[BASE]);
        write_string(out, schedule_base_id(schedule, terms.base, &rooms[0]));
    }
    pairing_write_legs(out, problem, orders.legs);
    write_duties(out, schedule, &orders);
    if (terms.most_flown < orders.legs.count)
        write_number_member(out, names[MOST_FLOWN], terms.most_flown);
    if (terms.lost.size) {
        write_key(out, names[LOST]);
        write_string(out, terms.lost);
    }
    for (int member = UNDER_WAY; member <= SENT_HOME; member++)
        if (orders.marks & marks_of[member]) write_truth_member(out, names[member], true);
    buffer_add_char(out, '}');
}

/* Whether a submission would make the same crew of its pairing in the baseline. */
static bool is_implied(const Problem *problem, uint32_t crew, Buffer *duties) {
    const Schedule *schedule = problem->schedule;
    Timetable timetable = schedule_timetable(schedule);
    NumberText rooms[2];
    GivenPairing orders = pairing_list_at(&schedule->crews.orders, crew, &rooms[0]);
    uint32_t column = schedule->crews.baseline.items[crew];
    if (column == NO_INDEX || orders.marks ||
        schedule->crews.most_flown.items[crew] < orders.legs.count ||
        !slice_equal(orders.id, names_get(&problem->columns, column, &rooms[1])) ||
        !legs_equal(orders.legs, schedule_legs(schedule, column)) ||
        !list_duties(&timetable, (Pairing){orders.legs, NULL}, duties))
        return false;
    DutyList plain = duties_in(duties);
    for (uint32_t k = 0; plain.count == orders.duties.count && k < plain.count; k++)
        if (plain.at[k].report != orders.duties.at[k].report ||
            plain.at[k].release != orders.duties.at[k].release)
            return false;
    return plain.count == orders.duties.count;
}

static void mark_taken_over(const Problem *problem, const Indices *columns, bool *crews) {
    for (uint32_t i = 0; i < columns->count; i++) {
        uint32_t crew = problem->schedule->crew_of.items[columns->items[i]];
        if (crew != NO_INDEX && !indices_hold(&problem->baseline, columns->items[i]))
            crews[crew] = true;
    }
}

void told_write(Buffer *out, const Problem *problem) {
    uint32_t count = crew_count(&problem->schedule->crews), written = 0;
    bool *is_taken_over = calloc(count + (size_t)1, sizeof *is_taken_over);
    Buffer duties = {0};
    if (!is_taken_over) {
        out->failed = true;
        return;
    }
    mark_taken_over(problem, &problem->initial, is_taken_over);
    mark_taken_over(problem, &problem->locked, is_taken_over);
    for (uint32_t crew = 0; crew < count; crew++) {
        if (!is_taken_over[crew] && is_implied(problem, crew, &duties)) continue;
        if (!written++) write_json_member(out, "told", slice_of("["));
        write_orders(out, problem, crew);
    }
    if (written) buffer_add_char(out, ']');
    free(is_taken_over);
    buffer_free(&duties);
}

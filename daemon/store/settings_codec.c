#include "daemon/store/settings_codec.h"

#include "daemon/store/codec_values.h"
#include "formats/schedule/rules_json.h"
#include "job/schedule/schedule.h"

static void put_rules(Encoder *encoder, const PairingRules *rules) {
    Buffer value = {0};
    for (int rule = 0; rule_names[rule]; rule++) {
        buffer_clear(&value);
        rule_write(&value, rules, rule);
        encoder->lost.failed |= value.failed;
        if (slice_is(buffer_slice(&value), "null")) continue;
        Buffer *chunk = chunk_for(encoder, 'r');
        put_bytes(chunk, slice_of(rule_names[rule]));
        put_bytes(chunk, buffer_slice(&value));
    }
    buffer_free(&value);
}

static void put_zone(Buffer *chunk, const Zones *zones, uint32_t number) {
    const Zone *zone = zone_at(zones, number);
    Clock clock = zone_clock(zone);
    NumberText room;
    put_bytes(chunk, names_get(&zones->names, number, &room));
    put_cost(chunk, zone->longitude);
    put_cost(chunk, zone->from);
    put_cost(chunk, zone->until);
    put_number(chunk, clock.count);
    for (uint32_t k = 0; k < clock.count; k++)
        put_moment(chunk, (Moment){clock.changes[k].from, (int32_t)clock.changes[k].offset});
}

static void put_airport(Buffer *chunk, const AirportList *list, uint32_t number) {
    const Airport *own = &listed_airport(list, number)->own;
    NumberText room;
    put_bytes(chunk, names_get(&list->ids, number, &room));
    put_number(chunk, listed_airport(list, number)->zone + 1);
    put_cost(chunk, own->min_connection);
    put_cost(chunk, own->aircraft_change);
    put_cost(chunk, own->layover_cost);
    put_cost(chunk, own->min_rest);
    put_cost(chunk, own->longitude);
    put_number(chunk, own->layovers);
}

static void put_flights(Encoder *encoder, const Problem *problem) {
    for (uint32_t task = 0; task < names_count(&problem->tasks); task++) {
        FlightRoom room;
        FlightTerms terms = schedule_flight(problem, task, &room).terms;
        if (!terms.aircraft.size && !terms.deadhead_only && isnan(terms.deadhead_cost)) continue;
        Buffer *chunk = chunk_for(encoder, 'f');
        put_number(chunk, task);
        put_bytes(chunk, terms.aircraft);
        put_number(chunk, terms.deadhead_only);
        put_cost(chunk, terms.deadhead_cost);
    }
}

static void put_closure(Buffer *chunk, const Closures *closures, uint32_t number) {
    const Closure *closure = closure_at(closures, number);
    NumberText room;
    put_bytes(chunk, names_get(&closures->airports, closure->airport, &room));
    put_moment(chunk, closure->from);
    put_moment(chunk, closure->until);
}

void settings_put_records(Encoder *encoder, const Problem *problem) {
    const Schedule *schedule = problem->schedule;
    const AirportList *list = &schedule->listed;
    put_rules(encoder, &schedule->rules);
    for (uint32_t zone = 0; zone < names_count(&list->zones.names); zone++)
        put_zone(chunk_for(encoder, 'z'), &list->zones, zone);
    for (uint32_t airport = 0; airport < names_count(&list->ids); airport++)
        put_airport(chunk_for(encoder, 'a'), list, airport);
    if (list->usual_zone != NO_INDEX || schedule_has_period(schedule)) {
        Buffer *chunk = chunk_for(encoder, 'p');
        put_number(chunk, list->usual_zone + 1);
        put_moment(chunk, schedule->period.from);
        put_moment(chunk, schedule->period.until);
    }
    put_flights(encoder, problem);
    for (uint32_t closure = 0; closure < closure_count(&schedule->closures); closure++)
        put_closure(chunk_for(encoder, 'c'), &schedule->closures, closure);
    NumberText room;
    for (uint32_t i = 0; i < names_count(&schedule->cancelled_ids); i++)
        put_bytes(chunk_for(encoder, 'x'), names_get(&schedule->cancelled_ids, i, &room));
}

bool settings_take_numbered_rules(ChunkReader *source, Schedule *schedule) {
    static const char *const names[] = {
        "min_connection", "min_rest",        "max_rest",        "briefing",      "debriefing",
        "callout",        "max_duty",        "max_duty_flying", "max_duty_legs", "max_duties",
        "max_away",       "deadhead_credit", "min_duty_pay",    "away_pay",      "minute_cost",
        "layover_cost",   "deadhead_cost"};
    uint32_t count;
    if (!take_number(source, &count) || count > COUNT_OF(names)) return fail_damaged(source);
    double value;
    for (uint32_t i = 0; i < count; i++)
        if (!take_cost(source, &value) ||
            !rule_set_number(&schedule->rules, rule_named(names[i]), value, source->fault))
            return false;
    return true;
}

static bool take_rule(ChunkReader *source, Problem *problem) {
    Slice name = {0}, value = {0};
    if (!take_counted(source, &name) || !take_counted(source, &value)) return false;
    int rule = slice_index(name, rule_names);
    return (rule >= 0 && rule_json_read(value, rule, problem, source->fault)) ||
           (source->fault->code != FAULT_NO_MEMORY && fail_damaged(source));
}

static bool take_zone(ChunkReader *source, Zones *zones) {
    Slice name = {0};
    Zone zone = {0};
    uint32_t count = 0;
    bool ok = take_counted(source, &name) && take_cost(source, &zone.longitude) &&
              take_cost(source, &zone.from) && take_cost(source, &zone.until) &&
              take_number(source, &count) &&
              (names_find(&zones->names, name) == NO_INDEX || fail_damaged(source));
    for (Moment change; ok && count-- && (ok = take_moment(source, &change));)
        buffer_add(&zone.changes, &(ClockChange){change.minutes, change.zone}, sizeof(ClockChange));
    ok = ok && (!zone.changes.failed || fail_no_memory(source->fault)) &&
         zones_add(zones, name, &zone, source->fault);
    buffer_free(&zone.changes);
    return ok;
}

static bool take_zone_number(ChunkReader *source, const AirportList *list, uint32_t *zone) {
    uint32_t number;
    if (!take_number(source, &number) || number > names_count(&list->zones.names))
        return fail_damaged(source);
    *zone = number - 1;
    return true;
}

static bool take_truth(ChunkReader *source, bool *truth) {
    uint32_t number;
    if (!take_number(source, &number)) return false;
    *truth = number;
    return true;
}

static bool take_airport(ChunkReader *source, AirportList *list) {
    Slice id = {0};
    ListedAirport airport = {PLAIN_AIRPORT, NO_INDEX};
    Airport *own = &airport.own;
    return take_counted(source, &id) && take_zone_number(source, list, &airport.zone) &&
           take_cost(source, &own->min_connection) && take_cost(source, &own->aircraft_change) &&
           take_cost(source, &own->layover_cost) && take_cost(source, &own->min_rest) &&
           take_cost(source, &own->longitude) && take_truth(source, &own->layovers) &&
           airport_list_add(list, id, airport, &widest_caps, source->fault);
}

static bool take_flight(ChunkReader *source, Schedule *schedule) {
    uint32_t task;
    FlightTerms terms = PLAIN_TERMS;
    return take_number(source, &task) &&
           (task < BUFFER_COUNT(&schedule->flights, Flight) || fail_damaged(source)) &&
           take_counted(source, &terms.aircraft) && take_truth(source, &terms.deadhead_only) &&
           take_cost(source, &terms.deadhead_cost) &&
           schedule_set_terms(schedule, task, &terms, source->fault);
}

static bool take_closure(ChunkReader *source, Closures *closures) {
    Slice airport = {0};
    Moment from, until;
    return take_counted(source, &airport) && take_moment(source, &from) &&
           take_moment(source, &until) && (from.minutes < until.minutes || fail_damaged(source)) &&
           closures_add(closures, airport, from, until, source->fault);
}

static bool take_cancelled_id(ChunkReader *source, Names *ids) {
    Slice id = {0};
    return take_counted(source, &id) && (names_append(ids, id) || fail_no_memory(source->fault));
}

bool settings_take_record(ChunkReader *source, char letter, Problem *problem) {
    Schedule *schedule = problem->schedule;
    AirportList *list = &schedule->listed;
    /* The clocks point into the zones from the first base on. */
    if (schedule->bases.count) return fail_damaged(source);
    switch (letter) {
    case 'r':
        return take_rule(source, problem);
    case 'z':
        return take_zone(source, &list->zones);
    case 'a':
        return take_airport(source, list);
    case 'p':
        return take_zone_number(source, list, &list->usual_zone) &&
               take_moment(source, &schedule->period.from) &&
               take_moment(source, &schedule->period.until);
    case 'c':
        return take_closure(source, &schedule->closures);
    case 'x':
        return take_cancelled_id(source, &schedule->cancelled_ids);
    default:
        return take_flight(source, schedule);
    }
}

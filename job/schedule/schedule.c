#include "job/schedule/schedule.h"

#include "job/schedule/bases.h"
#include "pairing/check/check.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

bool problem_make_schedule(Problem *problem, Fault *fault) {
    if (!(problem->schedule = malloc(sizeof(Schedule)))) return fail_no_memory(fault);
    *problem->schedule = (Schedule){.listed = EMPTY_AIRPORT_LIST,
                                    .period = {{-INFINITY, ZONE_NONE}, {INFINITY, ZONE_NONE}},
                                    .rules = default_pairing_rules,
                                    .now.minutes = -INFINITY,
                                    .change_until.minutes = INFINITY,
                                    .generation = 1};
    problem->kind = PROBLEM_SCHEDULE;
    return true;
}

void schedule_free(Schedule *schedule) {
    airport_list_free(&schedule->listed);
    names_free(&schedule->aircraft);
    closures_free(&schedule->closures);
    names_free(&schedule->cancelled_ids);
    buffer_free(&schedule->written_clocks);
    buffer_free(&schedule->flights);
    buffer_free(&schedule->zones);
    buffer_free(&schedule->airport_rules);
    crews_free(&schedule->crews);
    indices_free(&schedule->moved);
    buffer_free(&schedule->announced);
    buffer_free(&schedule->dropped);
    buffer_free(&schedule->cancelled);
    buffer_free(&schedule->retimed);
    buffer_free(&schedule->baseline_totals);
    names_free(&schedule->airports);
    for (uint32_t k = 0; k < schedule->bases.count; k++) base_free(schedule_base(schedule, k));
    buffer_free(&schedule->base_rules);
    indices_free(&schedule->bases);
    leg_lists_free(&schedule->legs);
    indices_free(&schedule->crew_of);
    pairing_list_free(&schedule->given);
    free(schedule);
}

Timetable schedule_timetable(const Schedule *schedule) {
    return (Timetable){.flights = BUFFER_ITEMS(&schedule->flights, Flight),
                       .airports = BUFFER_ITEMS(&schedule->airport_rules, Airport),
                       .bases = schedule->bases.items,
                       .crews = BUFFER_ITEMS(&schedule->crews.facts, Crew),
                       .flight_count = (uint32_t)BUFFER_COUNT(&schedule->flights, Flight),
                       .airport_count = names_count(&schedule->airports),
                       .base_count = schedule->bases.count,
                       .crew_count = (uint32_t)BUFFER_COUNT(&schedule->crews.facts, Crew),
                       .rules = &schedule->rules,
                       .now = schedule->now.minutes};
}

bool schedule_has_offsets(const Schedule *schedule) {
    return schedule->zones.size &&
           BUFFER_ITEMS(&schedule->zones, FlightZones)->departs != ZONE_NONE;
}

bool schedule_settle(Problem *problem, Fault *fault) {
    Schedule *schedule = problem->schedule;
    for (uint32_t task = 0; task < BUFFER_COUNT(&schedule->flights, Flight); task++) {
        const Flight *flight = BUFFER_ITEMS(&schedule->flights, Flight) + task;
        TaskRule rule = own_task_rule(problem, task);
        rule.is_optional = flight->deadhead_only ||
                           flight->departs < schedule->period.from.minutes ||
                           flight->departs >= schedule->period.until.minutes;
        if (!problem_set_task_rule(problem, task, rule, fault)) return false;
    }
    return schedule_settle_airports(schedule, fault);
}

bool schedule_set_period(Schedule *schedule, Period period, Fault *fault) {
    schedule->period = period;
    return period.from.minutes < period.until.minutes ||
           fail(fault, FAULT_INVALID_VALUE, "the period's until must be after its from");
}

NamedFlight schedule_flight(const Problem *problem, uint32_t task, FlightRoom *room) {
    const Schedule *schedule = problem->schedule;
    const Flight *flight = BUFFER_ITEMS(&schedule->flights, Flight) + task;
    FlightZones zones = BUFFER_ITEMS(&schedule->zones, FlightZones)[task];
    Slice aircraft = flight->aircraft == NO_AIRCRAFT
                         ? slice_of("")
                         : names_get(&schedule->aircraft, flight->aircraft - 1, &room->aircraft);
    return (NamedFlight){names_get(&problem->tasks, task, &room->id),
                         names_get(&schedule->airports, flight->from, &room->from),
                         names_get(&schedule->airports, flight->to, &room->to),
                         {flight->departs, zones.departs},
                         {flight->arrives, zones.arrives},
                         {aircraft, flight->deadhead_only, flight->deadhead_cost,
                          own_task_rule(problem, task).uncovered_cost}};
}

static bool check_zone(int32_t usual, Moment moment, Fault *fault) {
    NumberText room;
    bool has_zone = moment.zone != ZONE_NONE;
    return has_zone == (usual != ZONE_NONE) ||
           fail(fault, FAULT_INVALID_VALUE,
                "the time %s has %s zone, but the schedule's first time has %s; give every time an "
                "offset such as -05:00 or Z, or give none",
                format_moment(moment, &room).data, has_zone ? "a" : "no",
                has_zone ? "none" : "one");
}

bool schedule_check_zone(const Schedule *schedule, Moment moment, Fault *fault) {
    return !schedule->zones.size ||
           check_zone(BUFFER_ITEMS(&schedule->zones, FlightZones)->departs, moment, fault);
}

static bool localise(Schedule *schedule, Slice airport, Moment *moment, Fault *fault) {
    if (!airport_localise(&schedule->listed, airport, moment, fault)) return false;
    if (moment->zone != ZONE_NONE || !names_count(&schedule->listed.zones.names)) return true;
    NumberText room;
    const char *time = format_moment(*moment, &room).data;
    if (airport.size)
        return fail(fault, FAULT_INVALID_VALUE,
                    "the time %s has no offset, and airport " QUOTED " has no zone; give the "
                    "airport or the schedule a \"zone\"",
                    time, QUOTE(airport));
    return fail(fault, FAULT_INVALID_VALUE,
                "the time %s has no offset, and the schedule has no zone of its own; add an offset "
                "such as -05:00, or give the schedule a \"zone\"",
                time);
}

bool schedule_place_time(Schedule *schedule, Slice airport, Moment *moment, Fault *fault) {
    return localise(schedule, airport, moment, fault) &&
           schedule_check_zone(schedule, *moment, fault);
}

bool schedule_place_flight(Schedule *schedule, NamedFlight *flight, Fault *fault) {
    bool departs = localise(schedule, flight->from, &flight->departs, fault);
    if (departs && localise(schedule, flight->to, &flight->arrives, fault)) return true;
    Fault cause = *fault;
    return fail(fault, cause.code, "the %s of flight " QUOTED ": %.400s",
                departs ? "arrival" : "departure", QUOTE(flight->id), cause.detail);
}

bool schedule_find_airport(Schedule *schedule, Slice name, uint32_t *airport, Fault *fault) {
    if ((*airport = names_find(&schedule->airports, name)) != NO_INDEX) return true;
    *airport = names_count(&schedule->airports);
    if (!name.size) return fail(fault, FAULT_INVALID_VALUE, "the name of an airport is empty");
    buffer_add(&schedule->airport_rules, &PLAIN_AIRPORT, sizeof(Airport));
    return (!schedule->airport_rules.failed || fail_no_memory(fault)) &&
           add_id(&schedule->airports, name, "airport", fault);
}

bool schedule_check_times(const Schedule *schedule, const NamedFlight *flight, Fault *fault) {
    NumberText rooms[2];
    return schedule_check_zone(schedule, flight->departs, fault) &&
           check_zone(flight->departs.zone, flight->arrives, fault) &&
           (flight->arrives.minutes > flight->departs.minutes ||
            fail(fault, FAULT_INVALID_VALUE,
                 "flight " QUOTED " arrives at %s, which is not after its departure at %s",
                 QUOTE(flight->id), format_moment(flight->arrives, &rooms[0]).data,
                 format_moment(flight->departs, &rooms[1]).data));
}

bool schedule_add_flight(Problem *problem, const NamedFlight *flight, const Caps *caps,
                         Fault *fault) {
    uint32_t task = names_count(&problem->tasks);
    TaskRule rule = USUAL_TASK_RULE;
    rule.uncovered_cost = flight->terms.uncovered_cost;
    return check_cap(task + 1, caps->tasks, "flights", fault) &&
           add_id(&problem->tasks, flight->id, "flight", fault) &&
           schedule_add_times(problem->schedule, flight, fault) &&
           schedule_set_terms(problem->schedule, task, &flight->terms, fault) &&
           problem_set_task_rule(problem, task, rule, fault);
}

bool schedule_set_terms(Schedule *schedule, uint32_t task, const FlightTerms *terms, Fault *fault) {
    Flight *flight = BUFFER_ITEMS(&schedule->flights, Flight) + task;
    flight->deadhead_only = terms->deadhead_only;
    flight->deadhead_cost = terms->deadhead_cost;
    if (!terms->aircraft.size) return true;
    uint32_t known = names_find(&schedule->aircraft, terms->aircraft);
    flight->aircraft = 1 + (known == NO_INDEX ? names_count(&schedule->aircraft) : known);
    return known != NO_INDEX || add_id(&schedule->aircraft, terms->aircraft, "tail", fault);
}

bool schedule_add_times(Schedule *schedule, const NamedFlight *flight, Fault *fault) {
    Flight own = {.departs = flight->departs.minutes,
                  .arrives = flight->arrives.minutes,
                  .deadhead_cost = NAN};
    if (!schedule_check_times(schedule, flight, fault) ||
        !schedule_find_airport(schedule, flight->from, &own.from, fault) ||
        !schedule_find_airport(schedule, flight->to, &own.to, fault))
        return false;
    buffer_add(&schedule->flights, &own, sizeof own);
    buffer_add(&schedule->zones, &(FlightZones){flight->departs.zone, flight->arrives.zone},
               sizeof(FlightZones));
    return (!schedule->flights.failed && !schedule->zones.failed) || fail_no_memory(fault);
}

/* At the departure of the leg at `position`, or with `is_after` at the arrival of the one before.
 * Where there is no such leg, the other one serves. */
static Moment moment_beside(const Schedule *schedule, Legs legs, uint32_t position, bool is_after,
                            double minutes) {
    is_after = position >= legs.count || (is_after && position);
    uint32_t task = leg_flight(legs.at[(position < legs.count ? position : legs.count) - is_after]);
    const Flight *flight = BUFFER_ITEMS(&schedule->flights, Flight) + task;
    FlightZones zones = BUFFER_ITEMS(&schedule->zones, FlightZones)[task];
    return is_after ? airport_moment(schedule, flight->to, (Moment){flight->arrives, zones.arrives},
                                     minutes)
                    : airport_moment(schedule, flight->from,
                                     (Moment){flight->departs, zones.departs}, minutes);
}

Period schedule_duty_times(const Schedule *schedule, Legs legs, uint32_t first, DutyTimes duty) {
    return (Period){moment_beside(schedule, legs, first, false, duty.report),
                    moment_beside(schedule, legs, duty.end, true, duty.release)};
}

bool pairing_is_stranded(const Schedule *schedule, Pairing pairing) {
    Timetable timetable = schedule_timetable(schedule);
    return !pairing_ends_at_start(&timetable, pairing.legs) &&
           !crew_has_mark(&schedule->crews, crew_number(&schedule->crews, pairing.crew),
                          GIVEN_REMOVED);
}

double stranding_cost(const Problem *problem, Pairing pairing, double cost) {
    double room = fmax(0, floor(ISUD_MAX_COST - problem->change_penalty - cost));
    return pairing_is_stranded(problem->schedule, pairing) ? fmin(problem->uncovered_cost, room)
                                                           : 0;
}

bool schedule_is_frozen(const Problem *problem, uint32_t column) {
    const Schedule *schedule = problem->schedule;
    Pairing pairing = schedule_pairing(schedule, column);
    const Flight *first = BUFFER_ITEMS(&schedule->flights, Flight) + leg_flight(*pairing.legs.at);
    return first->departs > schedule->change_until.minutes && !pairing_past(pairing) &&
           indices_hold(&problem->baseline, column);
}

Slice schedule_replaced(const Problem *problem, uint32_t column, NumberText *room) {
    const Crews *crews = &problem->schedule->crews;
    uint32_t crew = problem->schedule->crew_of.items[column];
    if (indices_hold(&problem->baseline, column)) return names_get(&problem->columns, column, room);
    if (crew >= crew_count(crews)) return (Slice){0};
    if (crews->baseline.items[crew] != NO_INDEX)
        return names_get(&problem->columns, crews->baseline.items[crew], room);
    Slice id = names_get(&crews->orders.ids, crew, room);
    return names_find(&problem->dropped, id) == NO_INDEX ? (Slice){0} : id;
}

static Slice new_id(const Problem *problem, NumberText *room) {
    uint32_t number = names_count(&problem->columns);
    do
        snprintf(room->text, sizeof room->text, "G%" PRIu32 "-%" PRIu32,
                 problem->schedule->generation, ++number);
    while (names_find(&problem->columns, slice_of(room->text)) != NO_INDEX);
    return slice_of(room->text);
}

bool schedule_add_pairing(Problem *problem, Slice id, Legs legs, uint32_t crew, Fault *fault) {
    NumberText room;
    return add_id(&problem->columns, id.data ? id : new_id(problem, &room), "pairing", fault) &&
           schedule_add_column(problem, legs, crew, fault);
}

static bool add_to_model(Problem *problem, double cost, const Indices *tasks, const isud_uses *uses,
                         Fault *fault) {
    uint32_t column = isud_column_count(problem->model), count;
    isud_error error =
        isud_add_column_with_uses(problem->model, cost, tasks->items, tasks->count, uses);
    if (error == ISUD_BAD_COST || error == ISUD_REPEATED_TASK) {
        NumberText room;
        Slice id = names_get(&problem->columns, column, &room);
        return fail(fault, FAULT_INVALID_VALUE, "pairing " QUOTED " %s", QUOTE(id),
                    error == ISUD_BAD_COST ? "costs more than 1e12" : "flies a flight twice");
    }
    if (error) return fail_in_solver(error, fault);
    const uint32_t *ascending = isud_column_tasks(problem->model, column, &count);
    return task_order_note(&problem->orders, column, tasks->items, ascending, count) ||
           fail_no_memory(fault);
}

bool schedule_add_column(Problem *problem, Legs legs, uint32_t crew, Fault *fault) {
    Schedule *schedule = problem->schedule;
    Timetable timetable = schedule_timetable(schedule);
    Pairing pairing = {legs, crew_at(&schedule->crews, crew)};
    PairingCost price = pairing_cost(&timetable, pairing);
    if (pairing.crew && indices_hold(&problem->baseline, schedule->crew_of.count))
        schedule->crews.baseline.items[crew] = schedule->crew_of.count;
    UsesRoom room = {0};
    isud_uses uses;
    Indices tasks = {0};
    bool ok = pairing_uses(schedule, pairing_base(&timetable, legs), &price, &room, &uses) &&
              leg_lists_add(&schedule->legs, legs) && indices_add(&schedule->crew_of, crew);
    buffer_add_char(&schedule->announced, false);
    for (uint32_t k = 0; ok && k < legs.count; k++)
        ok = leg_is_deadhead(legs.at[k]) || indices_add(&tasks, leg_flight(legs.at[k]));
    price.cost += stranding_cost(problem, pairing, price.cost);
    ok = ((ok && !schedule->announced.failed) || fail_no_memory(fault)) &&
         add_to_model(problem, price.cost, &tasks, &uses, fault);
    uses_room_free(&room);
    indices_free(&tasks);
    return ok;
}

void schedule_announce(Schedule *schedule, const Indices *columns) {
    for (uint32_t i = 0; i < columns->count; i++)
        schedule->announced.data[columns->items[i]] = true;
}

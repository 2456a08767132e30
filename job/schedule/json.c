#include "job/schedule/json.h"

#include "job/schedule/bases.h"
#include "job/schedule/rule_table.h"
#include "pairing/check/check.h"
#include "util/json_writer.h"

static void write_slice_member(Buffer *out, const char *key, Slice text) {
    write_key(out, key);
    write_string(out, text);
}

static void write_route(Buffer *out, const NamedFlight *flight) {
    write_slice_member(out, "from", flight->from);
    write_slice_member(out, "to", flight->to);
    write_moment_member(out, "departs", flight->departs);
    write_moment_member(out, "arrives", flight->arrives);
    if (flight->terms.aircraft.size) write_slice_member(out, "aircraft", flight->terms.aircraft);
}

void flight_write_members(Buffer *out, const Problem *problem, uint32_t task) {
    FlightRoom room;
    NamedFlight flight = schedule_flight(problem, task, &room);
    write_route(out, &flight);
}

void named_flight_write_item(Buffer *out, const NamedFlight *flight) {
    write_separator(out);
    buffer_add_char(out, '{');
    write_slice_member(out, "id", flight->id);
    write_route(out, flight);
    if (flight->terms.deadhead_only) write_truth_member(out, "deadhead_only", true);
    write_finite_member(out, "deadhead_cost", flight->terms.deadhead_cost);
    write_finite_member(out, "uncovered_cost", flight->terms.uncovered_cost);
    buffer_add_char(out, '}');
}

void flight_write_item(Buffer *out, const Problem *problem, uint32_t task) {
    FlightRoom room;
    NamedFlight flight = schedule_flight(problem, task, &room);
    named_flight_write_item(out, &flight);
}

void schedule_write_settings(Buffer *out, const Problem *problem) {
    const Schedule *schedule = problem->schedule;
    write_moment_member(out, "now", schedule->now);
    if (isfinite(schedule->change_until.minutes))
        write_moment_member(out, "change_until", schedule->change_until);
    if (problem->removal_penalty > 0)
        write_number_member(out, "removal_penalty", problem->removal_penalty);
    bases_write(out, problem);
    write_key(out, "rules");
    rules_write(out, &schedule->rules);
    airport_list_write(out, &schedule->listed);
    closures_write(out, &schedule->closures);
    if (!schedule_has_period(schedule)) return;
    write_json_member(out, "period", slice_of("{"));
    write_moment_member(out, "from", schedule->period.from);
    write_moment_member(out, "until", schedule->period.until);
    buffer_add_char(out, '}');
}

static void write_base(Buffer *out, const Problem *problem, uint32_t column) {
    FlightRoom room;
    Legs legs = schedule_legs(problem->schedule, column);
    write_slice_member(out, "base", schedule_flight(problem, leg_flight(legs.at[0]), &room).from);
}

static void write_replaced(Buffer *out, const Problem *problem, uint32_t column) {
    const Schedule *schedule = problem->schedule;
    NumberText room;
    Slice id = schedule_replaced(problem, column, &room);
    if (id.data)
        write_slice_member(out, "replaces", id);
    else if (!crew_has_mark(&schedule->crews, schedule->crew_of.items[column], GIVEN_NAMELESS))
        write_text_member(out, "replaces", NULL);
}

void pairing_write_legs(Buffer *out, const Problem *problem, Legs legs) {
    write_json_member(out, "legs", slice_of("["));
    for (const Leg *leg = legs.at; leg < legs.at + legs.count; leg++) {
        (leg_is_deadhead(*leg) ? names_open_object : names_write_item)(out, &problem->tasks,
                                                                       leg_flight(*leg));
        if (leg_is_deadhead(*leg)) buffer_add_text(out, ",\"deadhead\":true}");
    }
    buffer_add_char(out, ']');
}

void duty_open_object(Buffer *out, Period times, uint32_t legs) {
    write_separator(out);
    buffer_add_char(out, '{');
    write_moment_member(out, "starts", times.from);
    write_moment_member(out, "ends", times.until);
    write_number_member(out, "legs", legs);
}

static void write_duties(Buffer *out, const Schedule *schedule, Pairing pairing) {
    Timetable timetable = schedule_timetable(schedule);
    Legs legs = pairing.legs;
    write_json_member(out, "duties", slice_of("["));
    for (WholeDuty duty = {0}; next_duty(&timetable, pairing, &duty);) {
        DutyTimes times = {duty.starts, duty.ends, duty.end};
        duty_open_object(out, schedule_duty_times(schedule, legs, duty.first, times),
                         duty.end - duty.first);
        write_number_member(out, "flying", duty.flying);
        write_number_member(out, "credit", duty.credit);
        write_number_member(out, "fdp", duty.fdp);
        write_number_member(out, "max_fdp", duty_max_fdp(&timetable, legs, &duty));
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}

void pairing_write_members(Buffer *out, const Problem *problem, uint32_t column) {
    const Schedule *schedule = problem->schedule;
    Timetable timetable = schedule_timetable(schedule);
    Pairing pairing = schedule_pairing(schedule, column);
    Legs legs = pairing.legs;
    PairingCost price = pairing_cost(&timetable, pairing);
    write_base(out, problem, column);
    write_number_member(out, "credit", price.credit);
    write_number_member(out, "away", price.away);
    write_truth_member(out, "stranded", pairing_is_stranded(schedule, pairing));
    write_json_member(out, "legs", slice_of("["));
    for (const Leg *leg = legs.at; leg < legs.at + legs.count; leg++) {
        names_open_object(out, &problem->tasks, leg_flight(*leg));
        write_truth_member(out, "deadhead", leg_is_deadhead(*leg));
        flight_write_members(out, problem, leg_flight(*leg));
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
    write_duties(out, schedule, pairing);
}

void pairing_describe(Buffer *out, const Problem *problem, uint32_t column) {
    pairing_write_members(out, problem, column);
    write_replaced(out, problem, column);
}

void dropped_write_bare(Buffer *out, const Problem *problem, uint32_t number) {
    names_open_object(out, &problem->dropped, number);
    buffer_add_text(out, ",\"cost\":null,\"tasks\":null}");
}

void schedule_write_new_pairings(Buffer *out, const Problem *problem, const Indices *columns) {
    write_json_member(out, "new_pairings", slice_of("["));
    for (uint32_t i = 0; i < columns->count; i++) {
        uint32_t column = columns->items[i];
        if (problem->schedule->announced.data[column]) continue;
        names_open_object(out, &problem->columns, column);
        write_base(out, problem, column);
        write_number_member(out, "cost", isud_column_cost(problem->model, column));
        write_replaced(out, problem, column);
        pairing_write_legs(out, problem, schedule_legs(problem->schedule, column));
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}

void schedule_write_stranded(Buffer *out, const Problem *problem, const Indices *columns) {
    write_json_member(out, "stranded", slice_of("["));
    for (uint32_t i = 0; i < columns->count; i++)
        if (pairing_is_stranded(problem->schedule,
                                schedule_pairing(problem->schedule, columns->items[i])))
            names_write_item(out, &problem->columns, columns->items[i]);
    buffer_add_char(out, ']');
}

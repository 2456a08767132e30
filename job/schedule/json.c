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

void pairing_write_legs(Buffer *out, const Problem *problem, uint32_t column) {
    Legs legs = schedule_legs(problem->schedule, column);
    write_json_member(out, "legs", slice_of("["));
    for (const Leg *leg = legs.at; leg < legs.at + legs.count; leg++) {
        (leg_is_deadhead(*leg) ? names_open_object : names_write_item)(out, &problem->tasks,
                                                                       leg_flight(*leg));
        if (leg_is_deadhead(*leg)) buffer_add_text(out, ",\"deadhead\":true}");
    }
    buffer_add_char(out, ']');
}

static void write_duties(Buffer *out, const Schedule *schedule, Legs legs) {
    Timetable timetable = schedule_timetable(schedule);
    write_json_member(out, "duties", slice_of("["));
    for (WholeDuty duty = {0}; duty.end < legs.count;) {
        duty = pairing_duty(&timetable, legs, duty.end);
        Period times = schedule_duty_times(schedule, legs, &duty);
        write_separator(out);
        buffer_add_char(out, '{');
        write_moment_member(out, "starts", times.from);
        write_moment_member(out, "ends", times.until);
        write_number_member(out, "legs", duty.end - duty.first);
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
    Legs legs = schedule_legs(schedule, column);
    PairingCost price = pairing_cost(&timetable, legs);
    write_base(out, problem, column);
    write_number_member(out, "credit", price.credit);
    write_number_member(out, "away", price.away);
    write_truth_member(out, "stranded", schedule_is_stranded(schedule, column));
    write_json_member(out, "legs", slice_of("["));
    for (const Leg *leg = legs.at; leg < legs.at + legs.count; leg++) {
        names_open_object(out, &problem->tasks, leg_flight(*leg));
        write_truth_member(out, "deadhead", leg_is_deadhead(*leg));
        flight_write_members(out, problem, leg_flight(*leg));
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
    write_duties(out, schedule, legs);
}

void schedule_write_new_pairings(Buffer *out, const Problem *problem, const Indices *columns) {
    write_json_member(out, "new_pairings", slice_of("["));
    for (uint32_t i = 0; i < columns->count; i++) {
        uint32_t column = columns->items[i];
        if (problem->schedule->announced.data[column]) continue;
        names_open_object(out, &problem->columns, column);
        write_base(out, problem, column);
        write_number_member(out, "cost", isud_column_cost(problem->model, column));
        pairing_write_legs(out, problem, column);
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}

void schedule_write_stranded(Buffer *out, const Problem *problem, const Indices *columns) {
    write_json_member(out, "stranded", slice_of("["));
    for (uint32_t i = 0; i < columns->count; i++)
        if (schedule_is_stranded(problem->schedule, columns->items[i]))
            names_write_item(out, &problem->columns, columns->items[i]);
    buffer_add_char(out, ']');
}

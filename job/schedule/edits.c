#include "job/schedule/edits.h"

#include "job/schedule/json.h"

#include <stdlib.h>

static const Problem *parent_of(const Disruption *disruption) {
    return disruption->edit_set->parent;
}

static Moment *times_of(const Disruption *disruption, uint32_t task) {
    return &disruption->times[2 * (size_t)task];
}

bool disruption_init(Disruption *disruption, EditSet *edit_set, Fault *fault) {
    const Problem *parent = edit_set->parent;
    uint32_t count = names_count(&parent->tasks);
    *disruption = (Disruption){edit_set, parent->schedule->now,
                               .times = calloc(2 * (size_t)count + 1, sizeof(Moment))};
    if (!disruption->times) return fail_no_memory(fault);
    for (uint32_t task = 0; task < count; task++) {
        FlightRoom room;
        NamedFlight flight = schedule_flight(parent, task, &room);
        times_of(disruption, task)[0] = flight.departs;
        times_of(disruption, task)[1] = flight.arrives;
    }
    for (uint32_t i = 0; i < parent->locked.count; i++)
        if (!indices_add(&disruption->locks, parent->locked.items[i])) return fail_no_memory(fault);
    return true;
}

void disruption_free(Disruption *disruption) {
    free(disruption->times);
    indices_free(&disruption->locks);
}

bool disruption_carry_settings(const Disruption *disruption, Problem *child, Fault *fault) {
    const Schedule *before = parent_of(disruption)->schedule;
    if (!problem_make_schedule(child, fault)) return false;
    child->schedule->rules = before->rules;
    child->schedule->period = before->period;
    return airport_list_copy(&child->schedule->listed, &before->listed, fault);
}

bool disruption_set_now(Disruption *disruption, Moment now, Fault *fault) {
    const Schedule *schedule = parent_of(disruption)->schedule;
    NumberText room;
    disruption->now = now;
    return schedule_check_zone(schedule, now, fault) &&
           (now.minutes >= schedule->now.minutes ||
            fail(fault, FAULT_INVALID_VALUE, "now must not be before the parent job's, which is %s",
                 format_moment(schedule->now, &room).data));
}

bool disruption_retime(Disruption *disruption, uint32_t task, Moment departs, Moment arrives,
                       Fault *fault) {
    const Problem *parent = parent_of(disruption);
    double then = parent->schedule->now.minutes;
    FlightRoom room;
    NumberText time;
    NamedFlight flight = schedule_flight(parent, task, &room);
    if (flight.departs.minutes < then && departs.minutes >= disruption->now.minutes)
        return fail(fault, FAULT_INVALID_VALUE,
                    "flight " QUOTED " left at %s, before the parent job's now, so it cannot leave "
                    "after now",
                    QUOTE(flight.id), format_moment(flight.departs, &time).data);
    flight.departs = times_of(disruption, task)[0] = departs;
    flight.arrives = times_of(disruption, task)[1] = arrives;
    return schedule_check_times(parent->schedule, &flight, fault);
}

bool disruption_cancel(Disruption *disruption, uint32_t task, Fault *fault) {
    Moment departs = *times_of(disruption, task);
    NumberText rooms[2];
    Slice id = names_get(&parent_of(disruption)->tasks, task, &rooms[0]);
    disruption->edit_set->tasks[task] = NO_INDEX;
    return departs.minutes >= disruption->now.minutes ||
           fail(fault, FAULT_INVALID_VALUE,
                "flight " QUOTED " left at %s, before now, so it cannot be cancelled; if it has "
                "not left, retime it too",
                QUOTE(id), format_moment(departs, &rooms[1]).data);
}

bool disruption_has_left(const Disruption *disruption, uint32_t task) {
    return times_of(disruption, task)->minutes < disruption->now.minutes;
}

bool disruption_meets_closure(const Disruption *disruption, uint32_t task, uint32_t airport,
                              double from, double until) {
    const Flight *flight = BUFFER_ITEMS(&parent_of(disruption)->schedule->flights, Flight) + task;
    double departs = times_of(disruption, task)[0].minutes;
    double arrives = times_of(disruption, task)[1].minutes;
    return departs >= disruption->now.minutes &&
           ((flight->from == airport && departs >= from && departs < until) ||
            (flight->to == airport && arrives >= from && arrives < until));
}

static bool carry_flight(const Disruption *disruption, uint32_t task, Problem *child,
                         const Caps *caps, Fault *fault) {
    const Problem *parent = parent_of(disruption);
    const Moment *times = times_of(disruption, task);
    uint32_t *number = &disruption->edit_set->tasks[task];
    FlightRoom room;
    NamedFlight flight = schedule_flight(parent, task, &room);
    if (*number == NO_INDEX) {
        flight_write_item(&child->schedule->cancelled, parent, task);
        return true;
    }
    if (flight.departs.minutes != times[0].minutes || flight.arrives.minutes != times[1].minutes)
        flight_write_item(&child->schedule->retimed, parent, task);
    flight.departs = times[0];
    flight.arrives = times[1];
    *number = names_count(&child->tasks);
    return schedule_add_flight(child, &flight, caps, fault);
}

bool disruption_carry_flights(const Disruption *disruption, Problem *child, const Caps *caps,
                              Fault *fault) {
    const Problem *parent = parent_of(disruption);
    const Schedule *before = parent->schedule;
    Schedule *after = child->schedule;
    after->now = disruption->now;
    after->generation = before->generation + 1;
    bool ok = true;
    if (disruption->edit_set->keep_baseline) {
        buffer_add_slice(&after->dropped, buffer_slice(&before->dropped));
        buffer_add_slice(&after->cancelled, buffer_slice(&before->cancelled));
        buffer_add_slice(&after->retimed, buffer_slice(&before->retimed));
    }
    for (uint32_t task = 0; ok && task < names_count(&parent->tasks); task++)
        ok = carry_flight(disruption, task, child, caps, fault);
    return ok;
}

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
    const Schedule *schedule = parent->schedule;
    uint32_t count = names_count(&parent->tasks);
    FlightRoom room;
    *disruption = (Disruption){edit_set, schedule->now,
                               .times = calloc(2 * (size_t)count + 1, sizeof(Moment)),
                               .destinations = calloc((size_t)count + 1, sizeof(uint32_t))};
    if (!disruption->times || !disruption->destinations) return fail_no_memory(fault);
    for (uint32_t task = 0; task < count; task++) {
        NamedFlight flight = schedule_flight(parent, task, &room);
        times_of(disruption, task)[0] = flight.departs;
        times_of(disruption, task)[1] = flight.arrives;
        disruption->destinations[task] = BUFFER_ITEMS(&schedule->flights, Flight)[task].to;
    }
    for (uint32_t i = 0; i < names_count(&schedule->airports); i++)
        if (!names_add(&disruption->airports, names_get(&schedule->airports, i, &room.to)))
            return fail_no_memory(fault);
    for (uint32_t i = 0; i < parent->locked.count; i++)
        if (!indices_add(&disruption->locks, parent->locked.items[i])) return fail_no_memory(fault);
    return true;
}

void disruption_free(Disruption *disruption) {
    free(disruption->times);
    free(disruption->destinations);
    names_free(&disruption->airports);
    indices_free(&disruption->locks);
    names_free(&disruption->cancelled_before);
    indices_free(&disruption->closed_out);
    names_free(&disruption->turned_away);
    buffer_free(&disruption->moved_in.text);
    buffer_free(&disruption->in_the_air.text);
}

bool disruption_carry_settings(const Disruption *disruption, Problem *child, Fault *fault) {
    const Schedule *before = parent_of(disruption)->schedule;
    if (!problem_make_schedule(child, fault)) return false;
    child->schedule->rules = before->rules;
    child->schedule->period = before->period;
    return airport_list_copy(&child->schedule->listed, &before->listed, fault) &&
           closures_copy(&child->schedule->closures, &before->closures, fault);
}

NamedFlight disruption_flight(const Disruption *disruption, uint32_t task, FlightRoom *room) {
    NamedFlight flight = schedule_flight(parent_of(disruption), task, room);
    flight.to = names_get(&disruption->airports, disruption->destinations[task], &room->to);
    flight.departs = times_of(disruption, task)[0];
    flight.arrives = times_of(disruption, task)[1];
    return flight;
}

static const Flight *former_flight(const Disruption *disruption, uint32_t task) {
    return BUFFER_ITEMS(&parent_of(disruption)->schedule->flights, Flight) + task;
}

static bool keeps_landing(const Disruption *disruption, uint32_t task) {
    const Flight *former = former_flight(disruption, task);
    return former->to == disruption->destinations[task] &&
           former->arrives == times_of(disruption, task)[1].minutes;
}

bool disruption_moves(const Disruption *disruption, uint32_t task) {
    return former_flight(disruption, task)->departs != times_of(disruption, task)[0].minutes ||
           !keeps_landing(disruption, task);
}

bool disruption_has_left(const Disruption *disruption, uint32_t task) {
    return times_of(disruption, task)->minutes < disruption->now.minutes;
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

bool disruption_note_airport(Disruption *disruption, Slice airport, Fault *fault) {
    if (!airport.size) return fail(fault, FAULT_INVALID_VALUE, "the name of an airport is empty");
    return names_find(&disruption->airports, airport) != NO_INDEX ||
           add_id(&disruption->airports, airport, "airport", fault);
}

bool disruption_retime(Disruption *disruption, uint32_t task, const NamedFlight *flight,
                       Fault *fault) {
    if (!schedule_check_times(parent_of(disruption)->schedule, flight, fault) ||
        !disruption_note_airport(disruption, flight->to, fault))
        return false;
    times_of(disruption, task)[0] = flight->departs;
    times_of(disruption, task)[1] = flight->arrives;
    disruption->destinations[task] = names_find(&disruption->airports, flight->to);
    return true;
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

/* A flight that a new closure finds at its old times is cancelled without a warning, since that
 * is what was asked for. */
static bool apply_closures(Disruption *disruption, uint32_t task, const NamedFlight *flight,
                           const Closures *closures) {
    Clash clash = find_clash(closures, flight, disruption->now.minutes);
    if (!clash.closure) return true;
    if (disruption_has_left(disruption, task)) {
        const Closures *before = &parent_of(disruption)->schedule->closures;
        if (!keeps_landing(disruption, task) ||
            !closures_find(before, flight->to, flight->arrives.minutes))
            clash_list_add(&disruption->in_the_air, flight, clash);
        return true;
    }
    if (disruption_moves(disruption, task)) clash_list_add(&disruption->moved_in, flight, clash);
    disruption->edit_set->tasks[task] = NO_INDEX;
    return indices_add(&disruption->closed_out, task);
}

static bool carry_flight(Disruption *disruption, uint32_t task, Problem *child, const Caps *caps,
                         Fault *fault) {
    const Problem *parent = parent_of(disruption);
    uint32_t *number = &disruption->edit_set->tasks[task];
    FlightRoom room;
    NamedFlight flight = disruption_flight(disruption, task, &room);
    if (*number != NO_INDEX &&
        !apply_closures(disruption, task, &flight, &child->schedule->closures))
        return fail_no_memory(fault);
    if (*number == NO_INDEX) {
        flight_write_item(&child->schedule->cancelled, parent, task);
        return true;
    }
    if (disruption_moves(disruption, task))
        flight_write_item(&child->schedule->retimed, parent, task);
    *number = names_count(&child->tasks);
    return schedule_add_flight(child, &flight, caps, fault);
}

bool disruption_carry_flights(Disruption *disruption, Problem *child, const Caps *caps,
                              Fault *fault) {
    const Problem *parent = parent_of(disruption);
    const Schedule *before = parent->schedule;
    Schedule *after = child->schedule;
    after->now = disruption->now;
    after->generation = before->generation + 1;
    bool ok = true;
    if (disruption->edit_set->keep_baseline) {
        buffer_add_slice(&after->cancelled, buffer_slice(&before->cancelled));
        buffer_add_slice(&after->retimed, buffer_slice(&before->retimed));
    }
    for (uint32_t task = 0; ok && task < names_count(&parent->tasks); task++)
        ok = carry_flight(disruption, task, child, caps, fault);
    return ok;
}

bool disruption_add_flight(Disruption *disruption, const NamedFlight *flight, Problem *child,
                           const Caps *caps, Fault *fault) {
    const Closures *closures = &child->schedule->closures;
    Names *turned_away = &disruption->turned_away;
    /* The child may have no flight left that would tell whether its times have offsets. */
    if (closure_count(closures) &&
        !schedule_check_times(parent_of(disruption)->schedule, flight, fault))
        return false;
    Clash clash = find_clash(closures, flight, disruption->now.minutes);
    bool has_left = flight->departs.minutes < disruption->now.minutes;
    bool is_cancelled = clash.closure && !has_left;
    if (names_find(turned_away, flight->id) != NO_INDEX ||
        (is_cancelled && names_find(&child->tasks, flight->id) != NO_INDEX))
        return fail(fault, FAULT_DUPLICATE_ID, "two flights have the id " QUOTED,
                    QUOTE(flight->id));
    if (clash.closure)
        clash_list_add(has_left ? &disruption->in_the_air : &disruption->moved_in, flight, clash);
    if (!is_cancelled) return schedule_add_flight(child, flight, caps, fault);
    named_flight_write_item(&child->schedule->cancelled, flight);
    return check_cap(names_count(turned_away) + 1, caps->tasks, "flights", fault) &&
           add_id(turned_away, flight->id, "flight", fault);
}

/* Each of these ids that the child has no flight for is a cancelled one. */
static bool keep_cancelled(const Names *ids, Problem *child) {
    Names *cancelled = &child->schedule->cancelled_ids;
    for (uint32_t i = 0; i < names_count(ids); i++) {
        NumberText room;
        Slice id = names_get(ids, i, &room);
        if (names_find(&child->tasks, id) == NO_INDEX && names_find(cancelled, id) == NO_INDEX &&
            !names_add(cancelled, id))
            return false;
    }
    return true;
}

bool disruption_finish_flights(const Disruption *disruption, Job *job, Problem *child,
                               Fault *fault) {
    if (!keep_cancelled(&disruption->cancelled_before, child) ||
        !keep_cancelled(&parent_of(disruption)->tasks, child) ||
        !keep_cancelled(&disruption->turned_away, child))
        return fail_no_memory(fault);
    return clash_list_warn(&disruption->moved_in,
                           "flights that are added or retimed into a closure are cancelled",
                           "to fly one, add it at another time or with reopen_airports", job,
                           fault) &&
           clash_list_warn(&disruption->in_the_air,
                           "flights that are in the air are to land in a closure",
                           "to divert one, send retime with \"to\"", job, fault);
}

#include "job/schedule/clashes.h"

#include <inttypes.h>
#include <stdio.h>

enum { MOST_NAMED_CLASHES = 5 };

Clash find_clash(const Closures *closures, const NamedFlight *flight, double now) {
    if (flight->arrives.minutes <= now) return (Clash){0};
    const Closure *leaving = flight->departs.minutes < now
                                 ? NULL
                                 : closures_find(closures, flight->from, flight->departs.minutes);
    if (leaving) return (Clash){leaving, false};
    return (Clash){closures_find(closures, flight->to, flight->arrives.minutes), true};
}

typedef struct {
    char text[340];
} ClashText;

static const char *describe(const NamedFlight *flight, Clash clash, ClashText *room) {
    NumberText times[3];
    Slice airport = clash.is_landing ? flight->to : flight->from;
    snprintf(room->text, sizeof room->text,
             "flight " QUOTED " would %s " QUOTED " at %s, while it is closed from %s until %s",
             QUOTE(flight->id), clash.is_landing ? "reach" : "leave", QUOTE(airport),
             format_moment(clash.is_landing ? flight->arrives : flight->departs, &times[0]).data,
             format_moment(clash.closure->from, &times[1]).data,
             format_moment(clash.closure->until, &times[2]).data);
    return room->text;
}

void clash_list_add(ClashList *list, const NamedFlight *flight, Clash clash) {
    ClashText room;
    if (++list->count > MOST_NAMED_CLASHES) return;
    if (list->count > 1) buffer_add_text(&list->text, "; ");
    buffer_add_text(&list->text, describe(flight, clash, &room));
}

bool clash_list_warn(const ClashList *list, const char *lead, const char *advice, Job *job,
                     Fault *fault) {
    char others[40] = "";
    if (list->text.failed) return fail_no_memory(fault);
    if (list->count > MOST_NAMED_CLASHES)
        snprintf(others, sizeof others, "; and %" PRIu32 " more", list->count - MOST_NAMED_CLASHES);
    return !list->count ||
           job_warn(job, fault, "%s: %s%s; %s", lead, list->text.data, others, advice);
}

bool schedule_check_clashes(const Problem *problem, Fault *fault) {
    const Schedule *schedule = problem->schedule;
    uint32_t count = closure_count(&schedule->closures) ? names_count(&problem->tasks) : 0;
    for (uint32_t task = 0; task < count; task++) {
        FlightRoom room;
        ClashText text;
        NamedFlight flight = schedule_flight(problem, task, &room);
        Clash clash = find_clash(&schedule->closures, &flight, schedule->now.minutes);
        if (clash.closure && flight.departs.minutes >= schedule->now.minutes)
            return fail(fault, FAULT_INVALID_VALUE,
                        "%s; leave the flight out, or let a repair cancel it with close_airports",
                        describe(&flight, clash, &text));
    }
    return true;
}

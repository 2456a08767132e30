#include "job/schedule/overruns.h"

#include "job/schedule/breach_text.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct {
    const Problem *problem;
    Legs legs;
    Slice id;
    Buffer text;
} Overruns;

/* A job has few warnings, so all of these share one. */
static void note(void *context, const Breach *breach) {
    Overruns *overruns = context;
    char name[200];
    snprintf(name, sizeof name, "%spairing " QUOTED " ", overruns->text.size ? "; " : "",
             QUOTE(overruns->id));
    buffer_add_text(&overruns->text, name);
    buffer_add_text(&overruns->text,
                    describe_pairing_breach(overruns->problem, overruns->legs, breach).text);
}

static bool holds_any(Legs legs, const bool *flights) {
    for (uint32_t k = 0; flights && k < legs.count; k++)
        if (flights[leg_flight(legs.at[k])]) return true;
    return false;
}

bool warn_of_overruns(Job *job, const Problem *problem, const bool *edited, double since,
                      Fault *fault) {
    enum { MOST_NAMED = 50 };
    Timetable timetable = schedule_timetable(problem->schedule);
    Overruns overruns = {.problem = problem};
    uint32_t count = 0;
    for (uint32_t number = 0; number < timetable.crew_count; number++) {
        const Crew *crew = &timetable.crews[number];
        NumberText room;
        overruns.legs = crew->flown.count
                            ? crew->flown
                            : leg_lists_at(&problem->schedule->crews.orders.legs, number);
        overruns.id = names_get(&problem->schedule->crews.orders.ids, number, &room);
        count += crew->duties.count && overruns.legs.count &&
                 check_past(&timetable, (Pairing){overruns.legs, crew},
                            holds_any(crew->flown, edited) ? -INFINITY : since,
                            count < MOST_NAMED ? note : NULL, &overruns);
    }
    char more[60] = "";
    if (count > MOST_NAMED)
        snprintf(more, sizeof more, "; and so do %" PRIu32 " more", count - MOST_NAMED);
    bool ok = (!overruns.text.failed || fail_no_memory(fault)) &&
              (!count || job_warn(job, fault, "no plan can change this any more: %s%s",
                                  buffer_slice(&overruns.text).data, more));
    buffer_free(&overruns.text);
    return ok;
}

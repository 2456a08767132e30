#include "pairing/crew.h"

static const Flight *flight_of(const Timetable *timetable, Legs legs, uint32_t position) {
    return &timetable->flights[leg_flight(legs.at[position])];
}

static uint32_t fewer(uint32_t a, uint32_t b) { return a < b ? a : b; }

uint32_t legs_that_left(const Timetable *timetable, Legs legs) {
    uint32_t left = 0;
    while (left < legs.count && flight_of(timetable, legs, left)->departs < timetable->now) left++;
    return left;
}

static uint32_t count_reports(const Timetable *timetable, DutyList duties) {
    uint32_t count = 0;
    while (count < duties.count && duties.at[count].report <= timetable->now + RULE_TOLERANCE)
        count++;
    return count;
}

/* Whether the next leg that it was told has yet to leave, and is one of the first `end`. */
static bool awaits_leg(const Timetable *timetable, const Orders *orders, uint32_t flown,
                       uint32_t end) {
    return flown < fewer(end, orders->legs.count) &&
           flight_of(timetable, orders->legs, flown)->departs >= timetable->now;
}

/* Returns whether the last one goes on. Like a departure, a release at `now` has yet to happen. A
 * crew that was in the air or debriefing at its next report, and has not flown since, has missed
 * that report and any later one. */
static bool settle_duties(const Timetable *timetable, const Orders *orders, uint32_t reports,
                          Crew *crew, DutyTimes *room) {
    double now = timetable->now;
    for (uint32_t k = 0, first = 0; k < reports; first = room[k++].end) {
        DutyTimes told = orders->duties.at[k], *duty = &room[crew->duties.count++];
        *duty = (DutyTimes){told.report, told.report, fewer(told.end, crew->flown.count)};
        if (duty->end > first) {
            duty->report = fmin(told.report, flight_of(timetable, crew->flown, first)->departs);
            duty->release = flight_of(timetable, crew->flown, duty->end - 1)->arrives +
                            timetable->rules->debriefing;
        }
        bool is_busy = duty->release >= now - RULE_TOLERANCE && duty->end == crew->flown.count &&
                       duty->end > first;
        bool is_last =
            k + 1 == reports || (duty->end == crew->flown.count && duty->end > first &&
                                 duty->release > orders->duties.at[k + 1].report + RULE_TOLERANCE);
        bool waits = is_last && (told.release >= now - RULE_TOLERANCE ||
                                 awaits_leg(timetable, orders, duty->end, told.end));
        duty->release = fmax(duty->release, is_busy || waits ? now : told.release);
        if (is_busy || is_last) return is_busy || waits;
    }
    return false;
}

static CrewState state_off_duty(const Timetable *timetable, const Orders *orders,
                                const Crew *crew) {
    if (!crew->duties.count)
        return crew->earliest_report < fresh_report(timetable) - RULE_TOLERANCE ? CREW_CALLED
                                                                                : CREW_PLANNED;
    uint32_t flown = crew->flown.count;
    bool is_away =
        flown && flight_of(timetable, crew->flown, flown - 1)->to != timetable->bases[crew->base];
    return is_away || orders->is_under_way || crew->duties.count < orders->duties.count
               ? CREW_RESTING
               : CREW_FINISHED;
}

Crew crew_at_now(const Timetable *timetable, const Orders *orders, DutyTimes *room) {
    Crew crew = {
        CREW_FINISHED, orders->base, {orders->legs.at, 0}, {room, 0}, fresh_report(timetable)};
    if (orders->base == timetable->base_count) return crew;
    uint32_t reports = count_reports(timetable, orders->duties);
    if (reports)
        crew.flown.count = fewer(fewer(legs_that_left(timetable, orders->legs), orders->most_flown),
                                 orders->duties.at[reports - 1].end);
    bool is_on_duty = settle_duties(timetable, orders, reports, &crew, room);
    if (crew.duties.count < orders->duties.count)
        crew.earliest_report =
            fmin(crew.earliest_report,
                 fmax(timetable->now, orders->duties.at[crew.duties.count].report));
    if (!orders->is_removed)
        crew.state = is_on_duty ? CREW_ON_DUTY : state_off_duty(timetable, orders, &crew);
    return crew;
}

#include "job/schedule/muster.h"

#include "pairing/check/check.h"

#include <stdlib.h>

/* ---- New crews ---- */

/* A crew that is said to be under way, with no leg to come and no word of a release, is taken to be
 * waiting for as long as its wait could not have been a rest. */
static bool guess_duties(const Timetable *timetable, const GivenPairing *given, Buffer *duties) {
    if (!list_duties(timetable, (Pairing){given->legs, NULL}, duties)) return false;
    DutyTimes *last = BUFFER_ITEMS(duties, DutyTimes) + BUFFER_COUNT(duties, DutyTimes) - 1;
    if (given->marks & GIVEN_UNDER_WAY &&
        timetable->now - last->release < dividing_rest(timetable->rules))
        last->release = fmax(last->release, timetable->now);
    return true;
}

static bool needs_crew(const Timetable *timetable, const GivenPairing *given) {
    double report = given->duties.at->report;
    if (given->marks & GIVEN_INITIAL)
        return given->marks & GIVEN_BASELINE || report < fresh_report(timetable) - RULE_TOLERANCE;
    return given->marks & GIVEN_BASELINE && !legs_that_left(timetable, given->legs);
}

static uint32_t base_or_none(const Timetable *timetable, uint32_t airport) {
    uint32_t base = base_at(timetable, airport);
    return base < timetable->base_count ? base : NO_INDEX;
}

bool muster_new_crews(Schedule *schedule, const Caps *caps, Fault *fault) {
    Timetable timetable = schedule_timetable(schedule);
    PairingList *list = &schedule->given;
    Buffer duties = {0};
    bool ok = true;
    for (uint32_t crew = 0; crew < crew_count(&schedule->crews); crew++)
        schedule->crews.bases.items[crew] =
            base_or_none(&timetable, schedule->crews.bases.items[crew]);
    for (uint32_t i = 0; ok && i < pairing_list_count(list); i++) {
        NumberText room;
        GivenPairing given = pairing_list_at(list, i, &room);
        if (given.crew != NO_INDEX || names_find(&schedule->crews.orders.ids, given.id) != NO_INDEX)
            continue;
        if (!given.duties.count) {
            if (!(ok = guess_duties(&timetable, &given, &duties) || fail_no_memory(fault))) break;
            given.duties = duties_in(&duties);
        }
        if (!needs_crew(&timetable, &given)) continue;
        CrewTerms terms = {base_or_none(&timetable, flight_at(&timetable, given.legs, 0)->from),
                           UINT32_MAX,
                           {"", 0}};
        given.marks &= GIVEN_UNDER_WAY;
        ok = crews_add(&schedule->crews, &given, terms, caps, fault);
    }
    buffer_free(&duties);
    return ok;
}

/* ---- Links ---- */

typedef struct {
    Schedule *schedule;
    Timetable timetable;
    bool *taken; /* by crew, in this role */
    PastIndex index;
    Indices waiting; /* crews that are at hand and have flown nothing */
} Muster;

static bool fly_one_flight(Legs a, Legs b) {
    for (uint32_t i = 0; i < a.count; i++)
        for (uint32_t k = 0; !leg_is_deadhead(a.at[i]) && k < b.count; k++)
            if (a.at[i] == b.at[k]) return true;
    return false;
}

/* The solver does not count the crews that are only planned. So a locked pairing keeps one only if
 * the crew's own pairing cannot be in a plan beside it. */
static bool suits(const Muster *muster, const GivenPairing *given, uint32_t number) {
    const Crew *crew = crew_at(&muster->schedule->crews, number);
    if (!crew || muster->taken[number]) return false;
    Legs told = leg_lists_at(&muster->schedule->crews.orders.legs, number);
    if (legs_equal(told, given->legs)) return true;
    if (!crew_has_flown(&muster->timetable, crew, given->legs)) return false;
    if (legs_that_left(&muster->timetable, given->legs) != crew->flown.count) return false;
    return crew->state != CREW_PLANNED || given->marks & GIVEN_BASELINE ||
           !(given->marks & GIVEN_LOCKED) || fly_one_flight(told, given->legs);
}

/* Of those that may fly it, the one that can report last is the least use to any other pairing. */
static uint32_t find_waiting(const Muster *muster, Legs legs) {
    const Timetable *timetable = &muster->timetable;
    uint32_t best = NO_INDEX;
    for (uint32_t i = 0; i < muster->waiting.count; i++) {
        uint32_t number = muster->waiting.items[i];
        const Crew *crew = &timetable->crews[number];
        if (muster->taken[number] || !crew_has_flown(timetable, crew, legs) ||
            check_pairing(timetable, (Pairing){legs, crew}, NULL, NULL))
            continue;
        if (legs_equal(leg_lists_at(&muster->schedule->crews.orders.legs, number), legs))
            return number;
        if (best == NO_INDEX || crew->earliest_report > timetable->crews[best].earliest_report)
            best = number;
    }
    return best;
}

static uint32_t find_crew(Muster *muster, Legs legs) {
    const Timetable *timetable = &muster->timetable;
    if (!legs.count) return NO_INDEX;
    Legs flown = {legs.at, legs_that_left(timetable, legs)};
    if (flown.count) return past_index_find(&muster->index, flown, muster->taken);
    double report = flight_at(timetable, legs, 0)->departs - timetable->rules->briefing;
    return report < fresh_report(timetable) - RULE_TOLERANCE ? find_waiting(muster, legs)
                                                             : NO_INDEX;
}

/* The roles come in the order of their marks, and a pairing gets its crew in the first of its own.
 */
static bool link_role(Muster *muster, uint32_t role) {
    PairingList *list = &muster->schedule->given;
    memset(muster->taken, 0, muster->timetable.crew_count);
    for (int is_named = true; is_named >= 0; is_named--) {
        for (uint32_t i = 0; i < pairing_list_count(list); i++) {
            NumberText room;
            GivenPairing given = pairing_list_at(list, i, &room);
            uint32_t *crew = &list->crews.items[i];
            bool is_new = !(given.marks & (role - 1));
            if (!(given.marks & role)) continue;
            if (is_new && is_named) {
                if (*crew == NO_INDEX)
                    *crew = names_find(&muster->schedule->crews.orders.ids, given.id);
                if (!suits(muster, &given, *crew)) *crew = NO_INDEX;
            } else if (is_new && *crew == NO_INDEX) {
                *crew = find_crew(muster, given.legs);
            }
            if (*crew != NO_INDEX) muster->taken[*crew] = true;
        }
        past_index_free(&muster->index);
        if (is_named && !past_index_init(&muster->index, &muster->timetable)) return false;
    }
    return true;
}

bool muster_pairings(Schedule *schedule) {
    Muster muster = {schedule, .timetable = schedule_timetable(schedule)};
    if (!crews_settle(&schedule->crews, &muster.timetable)) return false;
    muster.timetable = schedule_timetable(schedule);
    bool ok = (muster.taken = calloc(muster.timetable.crew_count + (size_t)1, sizeof(bool)));
    for (uint32_t k = 0; ok && k < muster.timetable.crew_count; k++)
        if (crew_is_at_hand(&muster.timetable.crews[k]) && !muster.timetable.crews[k].flown.count)
            ok = indices_add(&muster.waiting, k);
    for (uint32_t role = GIVEN_INITIAL; ok && role <= GIVEN_LOCKED; role *= 2)
        ok = link_role(&muster, role);
    past_index_free(&muster.index);
    indices_free(&muster.waiting);
    free(muster.taken);
    return ok;
}

#include "job/schedule/orders.h"

#include "job/schedule/bases.h"

#include <stdio.h>
#include <stdlib.h>

static uint32_t parent_flights(const Lineage *lineage) {
    return names_count(&lineage->parent->tasks);
}

static uint32_t child_task(const Lineage *lineage, Leg leg) {
    uint32_t task = leg_flight(leg), count = parent_flights(lineage);
    return task < count ? lineage->tasks[task] : task - count;
}

/* NULL if it is cancelled. */
static const Flight *child_flight(const Lineage *lineage, Leg leg) {
    uint32_t task = child_task(lineage, leg);
    return task == NO_INDEX ? NULL
                            : BUFFER_ITEMS(&lineage->child->schedule->flights, Flight) + task;
}

NamedFlight lineage_flight(const Lineage *lineage, Leg leg, FlightRoom *room) {
    return leg_flight(leg) < parent_flights(lineage)
               ? schedule_flight(lineage->parent, leg_flight(leg), room)
               : schedule_flight(lineage->child, child_task(lineage, leg), room);
}

bool lineage_init(Lineage *lineage, const Disruption *disruption, const CrewEdits *edits,
                  Problem *child, Fault *fault) {
    const Problem *parent = disruption->edit_set->parent;
    *lineage = (Lineage){parent,
                         child,
                         disruption->edit_set->tasks,
                         &edits->removed,
                         schedule_timetable(parent->schedule),
                         calloc(names_count(&child->tasks) + (size_t)1, sizeof(bool)),
                         .fault = fault};
    buffer_add_slice(&lineage->flights, buffer_slice(&parent->schedule->flights));
    buffer_add_slice(&lineage->flights, buffer_slice(&child->schedule->flights));
    if (!lineage->edited || lineage->flights.failed) return fail_no_memory(fault);
    lineage->before.flights = BUFFER_ITEMS(&lineage->flights, Flight);
    for (uint32_t task = 0; task < parent_flights(lineage); task++)
        if (lineage->tasks[task] != NO_INDEX)
            lineage->edited[lineage->tasks[task]] = disruption_moves(disruption, task);
    return true;
}

void lineage_free(Lineage *lineage) {
    free(lineage->edited);
    buffer_free(&lineage->flights);
    buffer_free(&lineage->duties);
    buffer_free(&lineage->facts);
    indices_free(&lineage->legs);
}

bool carry_legs(Lineage *lineage, GivenPairing *pairing) {
    Indices *legs = &lineage->legs;
    if (!indices_reserve(legs, pairing->legs.count + 1)) return false;
    for (legs->count = 0; legs->count < pairing->legs.count; legs->count++) {
        Leg leg = pairing->legs.at[legs->count];
        if (child_task(lineage, leg) == NO_INDEX) break;
        legs->items[legs->count] = leg_of(child_task(lineage, leg), leg_is_deadhead(leg));
    }
    if (legs->count < pairing->legs.count) pairing->marks |= GIVEN_CUT;
    pairing->legs = (Legs){legs->items, legs->count};
    return true;
}

static bool connects(const Flight *last, const Flight *next) {
    return next->from == last->to && next->departs >= last->arrives - RULE_TOLERANCE;
}

/* How many legs a crew can take that has taken the `first` ones, if the others leave from `since`
 * on and where the crew is. */
static uint32_t within_reach(const Flight *flights, Legs legs, uint32_t first, double since) {
    uint32_t count = first < legs.count ? first : legs.count;
    for (; count < legs.count; count++) {
        const Flight *next = &flights[leg_flight(legs.at[count])];
        const Flight *last = count ? &flights[leg_flight(legs.at[count - 1])] : NULL;
        if (next->departs < since || (last && !connects(last, next))) break;
    }
    return count;
}

/* But for these edits, the crew would have flown these legs by now. A correction to one of them is
 * harmless if the crew is still in time and in place for the next. */
static bool check_late_news(const Lineage *lineage, Slice id, Legs flown) {
    double now = lineage->child->schedule->now.minutes;
    for (uint32_t k = 0; k + 1 < flown.count; k++) {
        const Flight *flight = child_flight(lineage, flown.at[k]);
        const Flight *next = child_flight(lineage, flown.at[k + 1]);
        if (!next || next->departs >= now) continue;
        if (flight &&
            (connects(flight, next) || !(lineage->edited[child_task(lineage, flown.at[k])] ||
                                         lineage->edited[child_task(lineage, flown.at[k + 1])])))
            continue;
        FlightRoom rooms[2];
        NumberText room;
        NamedFlight late = lineage_flight(lineage, flown.at[k], &rooms[0]);
        NamedFlight later =
            schedule_flight(lineage->child, child_task(lineage, flown.at[k + 1]), &rooms[1]);
        fault_set(
            lineage->fault, FAULT_INVALID_VALUE,
            "the crew of " QUOTED
            " has flown on, but after these edits to its flights it could not "
            "have got from " QUOTED " to " QUOTED ", which left at %s, before now; if that has not "
            "left, retime it too",
            QUOTE(id), QUOTE(late.id), QUOTE(later.id), format_moment(later.departs, &room).data);
        snprintf(lineage->fault->pointer, sizeof lineage->fault->pointer, "/retime");
        return false;
    }
    return true;
}

/* Its orders end with its past, and its base has one crew fewer on the days that were to come. */
static bool remove_crew(Lineage *lineage, GivenPairing *told, CrewTerms *terms, NumberText *room) {
    const Schedule *schedule = lineage->child->schedule;
    Timetable timetable = schedule_timetable(schedule);
    Orders orders = orders_of(&timetable, told, *terms);
    if (!buffer_reserve(&lineage->facts, (told->duties.count + 1) * sizeof(DutyTimes)))
        return false;
    Crew crew = crew_at_now(&timetable, &orders, BUFFER_ITEMS(&lineage->facts, DutyTimes));
    if (terms->base != NO_INDEX && told->duties.count) {
        uint32_t home = names_find(&lineage->parent->schedule->airports,
                                   schedule_base_id(schedule, terms->base, room));
        Clock clock = home == NO_INDEX ? (Clock){0} : lineage->before.airports[home].clock;
        int32_t first =
            crew.duties.count
                ? clock_day_ending(clock, crew.duties.at[crew.duties.count - 1].release) + 1
                : clock_day(clock, told->duties.at->report);
        base_lose_crew(schedule_base(schedule, terms->base), first,
                       clock_day_ending(clock, told->duties.at[told->duties.count - 1].release));
    }
    if (crew.flown.count < told->legs.count) {
        told->marks |= GIVEN_CUT;
        terms->lost =
            names_get(&lineage->child->tasks, leg_flight(told->legs.at[crew.flown.count]), room);
    }
    told->marks |= GIVEN_REMOVED;
    told->legs = crew.flown;
    told->duties = crew.duties;
    return true;
}

typedef struct {
    GivenPairing told;
    Slice base, lost;
    uint32_t most_flown; /* but for these edits */
    bool is_removed;     /* by them */
} OldOrders;

static bool add_crew(Lineage *lineage, OldOrders old) {
    Schedule *schedule = lineage->child->schedule;
    Timetable before = lineage->before;
    GivenPairing told = old.told;
    /* A nameless crew's orders are not the baseline's, which may give their flights to others. So
     * it follows them no further. */
    bool stops = told.marks & GIVEN_NAMELESS;
    if (!stops) before.now = schedule->now.minutes;
    Legs flown = {told.legs.at, legs_that_left(&before, told.legs)};
    /* What left without the crew stays so, but a flight that is told to have left early has it. */
    double since = old.most_flown < flown.count ? lineage->before.now : -INFINITY;
    if (old.most_flown < flown.count) flown.count = old.most_flown;
    if (!check_late_news(lineage, told.id, flown)) return false;
    if (!carry_legs(lineage, &told)) return fail_no_memory(lineage->fault);
    FlightRoom rooms[2];
    CrewTerms terms = {
        schedule_find_base(schedule, old.base),
        within_reach(BUFFER_ITEMS(&schedule->flights, Flight), told.legs, flown.count, since),
        old.lost};
    if (stops) terms.most_flown = flown.count;
    if (told.legs.count < old.told.legs.count)
        terms.lost = lineage_flight(lineage, old.told.legs.at[told.legs.count], &rooms[0]).id;
    told.marks &= GIVEN_CUT | GIVEN_UNDER_WAY | GIVEN_REMOVED | GIVEN_NAMELESS | GIVEN_SENT_HOME;
    return (!(old.is_removed || told.marks & GIVEN_REMOVED) ||
            remove_crew(lineage, &told, &terms, &rooms[1].id) || fail_no_memory(lineage->fault)) &&
           crews_add(&schedule->crews, &told, terms, &widest_caps, lineage->fault);
}

/* While `now` stands still, a crew that could fly on still can. */
static uint32_t marks_of_crew(const Lineage *lineage, uint32_t crew) {
    const Schedule *before = lineage->parent->schedule;
    bool stands_still = lineage->child->schedule->now.minutes == before->now.minutes;
    const Crew *facts = crew_at(&before->crews, crew);
    if (!facts) return 0;
    bool is_under_way = crew_is_at_hand(facts) && facts->flown.count;
    return (before->crews.orders.marks.items[crew] & GIVEN_REMOVED) |
           (stands_still && is_under_way ? GIVEN_UNDER_WAY : 0);
}

bool carry_told_pairing(Lineage *lineage, GivenPairing pairing) {
    const Crews *crews = &lineage->parent->schedule->crews;
    const Crew *crew = crew_at(crews, pairing.crew);
    FlightRoom room;
    OldOrders old = {pairing, lineage_flight(lineage, *pairing.legs.at, &room).from, slice_of(""),
                     UINT32_MAX, names_find(lineage->removed, pairing.id) != NO_INDEX};
    if (!pairing.duties.count) {
        if (!list_duties(&lineage->before, (Pairing){pairing.legs, crew}, &lineage->duties))
            return fail_no_memory(lineage->fault);
        old.told.duties = duties_in(&lineage->duties);
    }
    if (crew)
        old.is_removed |= names_find(lineage->removed, names_get(&crews->orders.ids, pairing.crew,
                                                                 &room.id)) != NO_INDEX;
    old.told.marks |= marks_of_crew(lineage, pairing.crew);
    return add_crew(lineage, old);
}

bool carry_told_crew(Lineage *lineage, uint32_t crew, bool is_removed) {
    const Schedule *before = lineage->parent->schedule;
    NumberText rooms[3];
    GivenPairing told = pairing_list_at(&before->crews.orders, crew, &rooms[0]);
    CrewTerms terms = crew_terms(&before->crews, crew, &rooms[1]);
    told.marks = (told.marks & ~(uint32_t)GIVEN_UNDER_WAY) | marks_of_crew(lineage, crew);
    return add_crew(
        lineage,
        (OldOrders){told,
                    terms.base == NO_INDEX ? slice_of("")
                                           : schedule_base_id(before, terms.base, &rooms[2]),
                    terms.lost,
                    within_reach(lineage->before.flights, told.legs,
                                 crew_at(&before->crews, crew)->flown.count, before->now.minutes),
                    is_removed || names_find(lineage->removed, told.id) != NO_INDEX});
}

bool carry_sent_home(Lineage *lineage, uint32_t crew) {
    const Schedule *before = lineage->parent->schedule;
    Schedule *after = lineage->child->schedule;
    const Crew *facts = crew_at(&before->crews, crew);
    NumberText rooms[2];
    GivenPairing told = {names_get(&before->crews.orders.ids, crew, &rooms[0]),
                         .marks = GIVEN_SENT_HOME, NO_INDEX, facts->duties};
    CrewTerms terms = {
        schedule_find_base(after, schedule_base_id(before, facts->base, &rooms[1])), 0, {"", 0}};
    return names_find(&after->crews.orders.ids, told.id) != NO_INDEX ||
           crews_add(&after->crews, &told, terms, &widest_caps, lineage->fault);
}

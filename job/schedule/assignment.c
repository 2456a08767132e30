#include "job/schedule/assignment.h"

#include "pairing/check/check.h"

#include <stdlib.h>

bool pairing_key(Legs legs, uint32_t crew, Indices *room, Slice *key) {
    if (!indices_reserve(room, legs.count + 1)) return false;
    memcpy(room->items, legs.at, legs.count * sizeof(Leg));
    room->items[legs.count] = crew;
    *key = (Slice){(const char *)room->items, (legs.count + 1) * sizeof(Leg)};
    return true;
}

/* If the pairing is new, its column is to be `column`. */
static bool find_column(Assignment *assignment, Legs legs, uint32_t crew, uint32_t *column) {
    Slice key;
    if (!pairing_key(legs, crew, &assignment->key, &key)) return false;
    uint32_t known = names_find(&assignment->keys, key);
    if (known == NO_INDEX)
        return names_add(&assignment->keys, key) && indices_add(&assignment->columns, *column);
    *column = assignment->columns.items[known];
    return true;
}

static bool is_of_baseline(const Problem *problem, uint32_t crew) {
    const Crews *crews = &problem->schedule->crews;
    NumberText room;
    return crews->baseline.items[crew] != NO_INDEX ||
           names_find(&problem->dropped, names_get(&crews->orders.ids, crew, &room)) != NO_INDEX;
}

bool assignment_init(Assignment *assignment, Problem *problem, const Indices *fixed) {
    const Schedule *schedule = problem->schedule;
    Timetable timetable = schedule_timetable(schedule);
    *assignment = (Assignment){problem, fixed,
                               .told_to = calloc(timetable.flight_count + (size_t)1, sizeof(Leg)),
                               calloc(timetable.crew_count + (size_t)1, sizeof(bool))};
    if (!assignment->told_to || !assignment->is_busy) return false;
    memset(assignment->told_to, 0xFF, timetable.flight_count * sizeof *assignment->told_to);
    for (uint32_t k = 0; isfinite(timetable.now) && k < timetable.crew_count; k++) {
        const Crew *crew = &timetable.crews[k];
        if (crew->state == CREW_FINISHED || crew->flown.count || !is_of_baseline(problem, k))
            continue;
        Legs told = leg_lists_at(&schedule->crews.orders.legs, k);
        for (const Leg *leg = told.at; leg < told.at + told.count; leg++)
            if (!leg_is_deadhead(*leg)) assignment->told_to[leg_flight(*leg)] = k;
        if (!indices_add(&assignment->free, k)) return false;
    }
    for (uint32_t number = 0, column; (column = number) < schedule->crew_of.count; number++)
        if (!find_column(assignment, schedule_legs(schedule, column),
                         schedule->crew_of.items[column], &column))
            return false;
    return true;
}

void assignment_free(Assignment *assignment) {
    names_free(&assignment->keys);
    indices_free(&assignment->columns);
    indices_free(&assignment->key);
    indices_free(&assignment->free);
    free(assignment->told_to);
    free(assignment->is_busy);
}

/* In place of a fresh crew, on the same terms. */
static bool can_take(const Assignment *assignment, uint32_t number, Legs legs) {
    Timetable timetable = schedule_timetable(assignment->problem->schedule);
    const Crew *crew = &timetable.crews[number];
    if (assignment->is_busy[number] || !crew_has_flown(&timetable, crew, legs)) return false;
    if (!crew->duties.count) return true;
    PairingCost own = pairing_cost(&timetable, (Pairing){legs, crew});
    PairingCost fresh = pairing_cost(&timetable, (Pairing){legs, NULL});
    return own.cost == fresh.cost && own.first_day == fresh.first_day &&
           !check_pairing(&timetable, (Pairing){legs, crew}, NULL, NULL);
}

static uint32_t told_to(const Assignment *assignment, Leg leg) {
    return leg_is_deadhead(leg) ? NO_INDEX : assignment->told_to[leg_flight(leg)];
}

/* The one that was to fly the most of its flights. */
static uint32_t crew_by_flights(const Assignment *assignment, Legs legs) {
    uint32_t best = NO_INDEX, most = 0;
    for (uint32_t k = 0; k < legs.count; k++) {
        uint32_t crew = told_to(assignment, legs.at[k]), count = 0;
        if (crew == NO_INDEX || assignment->is_busy[crew]) continue;
        for (uint32_t later = k; later < legs.count; later++)
            count += told_to(assignment, legs.at[later]) == crew;
        if (count > most && can_take(assignment, crew, legs)) best = crew, most = count;
    }
    return best;
}

/* The one whose report moves the least, if that is by less than half a day. */
static uint32_t crew_by_report(const Assignment *assignment, const Indices *idle, Legs legs) {
    const Schedule *schedule = assignment->problem->schedule;
    Timetable timetable = schedule_timetable(schedule);
    double report = flight_at(&timetable, legs, 0)->departs - timetable.rules->briefing;
    double least = DAY_MINUTES / 2.0;
    uint32_t best = NO_INDEX;
    for (uint32_t i = 0; i < idle->count; i++) {
        NumberText room;
        DutyList told = pairing_list_at(&schedule->crews.orders, idle->items[i], &room).duties;
        double shift = told.count ? fabs(told.at->report - report) : INFINITY;
        if (shift < least && can_take(assignment, idle->items[i], legs))
            best = idle->items[i], least = shift;
    }
    return best;
}

/* Notes the crews of the columns. If two have the same, which only the solver's blindness to
 * planned crews allows, the later one becomes a fresh crew's pairing again. */
static bool take_columns(Assignment *assignment, LegLists *pairings, Indices *crews,
                         Indices *columns) {
    const Problem *problem = assignment->problem;
    for (int is_firm = true; is_firm >= 0; is_firm--) {
        for (uint32_t i = columns->count; i--;) {
            uint32_t column = columns->items[i], crew = problem->schedule->crew_of.items[column];
            if (crew == NO_INDEX || is_firm != (indices_hold(assignment->fixed, column) ||
                                                indices_hold(&problem->baseline, column)))
                continue;
            if (!is_firm && assignment->is_busy[crew]) {
                if (!leg_lists_add(pairings, schedule_legs(problem->schedule, column)) ||
                    !indices_add(crews, NO_INDEX))
                    return false;
                columns->items[i] = columns->items[--columns->count];
            }
            assignment->is_busy[crew] = true;
        }
    }
    return true;
}

static bool choose_crews(Assignment *assignment, const LegLists *pairings, Indices *crews) {
    bool *is_busy = assignment->is_busy, ok = true;
    for (uint32_t i = 0; i < crews->count; i++)
        if (crews->items[i] != NO_INDEX) is_busy[crews->items[i]] = true;
    for (uint32_t i = 0; i < crews->count; i++)
        if (crews->items[i] == NO_INDEX &&
            (crews->items[i] = crew_by_flights(assignment, leg_lists_at(pairings, i))) != NO_INDEX)
            is_busy[crews->items[i]] = true;
    Indices idle = {0};
    for (uint32_t i = 0; ok && i < assignment->free.count; i++)
        ok = is_busy[assignment->free.items[i]] || indices_add(&idle, assignment->free.items[i]);
    for (uint32_t i = 0; i < crews->count; i++)
        if (crews->items[i] == NO_INDEX &&
            (crews->items[i] = crew_by_report(assignment, &idle, leg_lists_at(pairings, i))) !=
                NO_INDEX)
            is_busy[crews->items[i]] = true;
    indices_free(&idle);
    return ok;
}

bool assignment_complete(Assignment *assignment, LegLists *pairings, Indices *crews,
                         Indices *columns) {
    Problem *problem = assignment->problem;
    memset(assignment->is_busy, 0, crew_count(&problem->schedule->crews));
    bool ok = take_columns(assignment, pairings, crews, columns) &&
              choose_crews(assignment, pairings, crews);
    for (uint32_t i = 0; ok && i < crews->count; i++) {
        Legs legs = leg_lists_at(pairings, i);
        uint32_t next = names_count(&problem->columns), column = next;
        Fault ignored;
        ok = find_column(assignment, legs, crews->items[i], &column) &&
             (column < next ||
              schedule_add_pairing(problem, (Slice){0}, legs, crews->items[i], &ignored)) &&
             indices_add(columns, column);
    }
    return ok;
}

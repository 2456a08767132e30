#include "cli/check_pairings.h"

#include "cli/cli.h"
#include "cli/client/view.h"
#include "job/schedule_validate.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    Problem *problem;
    Slice id;
    Legs legs;
} Pairing;

static void complain_of_breach(void *context, const Breach *breach) {
    const Pairing *pairing = context;
    complain("pairing " QUOTED " %s", QUOTE(pairing->id),
             describe_pairing_breach(pairing->problem, pairing->legs, breach).text);
}

static bool print_pairing(const Pairing *pairing, const Timetable *timetable) {
    PairingCost price = pairing_cost(timetable, pairing->legs);
    FlightRoom room;
    Slice base = schedule_flight(pairing->problem, leg_flight(pairing->legs.at[0]), &room).from;
    char line[400];
    snprintf(line, sizeof line,
             "pairing " QUOTED " from " QUOTED ": %" PRIu32 " legs, credit %.12g, cost %.12g",
             QUOTE(pairing->id), QUOTE(base), pairing->legs.count, price.credit, price.cost);
    return print_line(slice_of(line));
}

/* `flown_by` has for each flight the number of its pairing, from 1. */
static bool takes_free_flights(const Pairing *pairing, uint32_t number, uint32_t *flown_by) {
    const Problem *problem = pairing->problem;
    bool are_free = true;
    for (const Leg *leg = pairing->legs.at; leg < pairing->legs.at + pairing->legs.count; leg++) {
        uint32_t *other = &flown_by[leg_flight(*leg)];
        if (leg_is_deadhead(*leg)) continue;
        if (*other) {
            NumberText rooms[2];
            Slice id = names_get(&problem->schedule->given.ids, *other - 1, &rooms[0]);
            Slice flight = names_get(&problem->tasks, leg_flight(*leg), &rooms[1]);
            complain("pairings " QUOTED " and " QUOTED " both fly " QUOTED, QUOTE(id),
                     QUOTE(pairing->id), QUOTE(flight));
            are_free = false;
        }
        *other = number + 1;
    }
    return are_free;
}

/* One that the problem has already may be locked, or free of the change penalty. */
static bool choose(const Pairing *pairing, Indices *plan) {
    Problem *problem = pairing->problem;
    uint32_t column = names_find(&problem->columns, pairing->id);
    Fault fault = {0};
    if (column == NO_INDEX ||
        !legs_equal(schedule_legs(problem->schedule, column), pairing->legs)) {
        column = names_count(&problem->columns);
        if (!schedule_add_pairing(problem, (Slice){0}, pairing->legs, NO_INDEX, &fault))
            complain("%s", fault.detail);
    }
    return !fault.code && (indices_add(plan, column) || complain_of_memory());
}

bool check_pairings(Problem *problem, Indices *plan) {
    const PairingList *given = &problem->schedule->given;
    Timetable timetable = schedule_timetable(problem->schedule);
    uint32_t *flown_by = calloc(timetable.flight_count + (size_t)1, sizeof *flown_by);
    if (!flown_by) return complain_of_memory();
    bool ok = true;
    for (uint32_t i = 0; i < given->marks.count; i++) {
        NumberText room;
        Pairing pairing = {problem, names_get(&given->ids, i, &room),
                           leg_lists_at(&given->legs, i)};
        ok &= print_pairing(&pairing, &timetable);
        ok &= !check_pairing(&timetable, pairing.legs, complain_of_breach, &pairing);
        ok &= takes_free_flights(&pairing, i, flown_by);
        ok = ok && choose(&pairing, plan);
    }
    free(flown_by);
    indices_sort(plan);
    return ok;
}

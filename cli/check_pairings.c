#include "cli/check_pairings.h"

#include "cli/client/view.h"
#include "cli/messages.h"
#include "cli/totals.h"
#include "job/schedule/bases.h"
#include "job/schedule/breach_text.h"
#include "job/schedule/muster.h"
#include "job/schedule/totals.h"
#include "job/solution.h"
#include "util/json_writer.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    Problem *problem;
    GivenPairing given;
    Pairing pairing;
} Checked;

static Checked checked_at(Problem *problem, uint32_t number, NumberText *room) {
    const Schedule *schedule = problem->schedule;
    GivenPairing given = pairing_list_at(&schedule->given, number, room);
    return (Checked){problem, given, {given.legs, crew_at(&schedule->crews, given.crew)}};
}

static void complain_of_breach(void *context, const Breach *breach) {
    const Checked *checked = context;
    complain("pairing " QUOTED " %s", QUOTE(checked->given.id),
             describe_pairing_breach(checked->problem, checked->given.legs, breach).text);
}

static bool print_pairing(const Checked *checked, const Timetable *timetable) {
    PairingCost price = pairing_cost(timetable, checked->pairing);
    Legs legs = checked->given.legs;
    FlightRoom room;
    Slice base = schedule_flight(checked->problem, leg_flight(legs.at[0]), &room).from;
    char line[400];
    snprintf(line, sizeof line,
             "pairing " QUOTED " from " QUOTED ": %" PRIu32 " legs, credit %.12g, cost %.12g",
             QUOTE(checked->given.id), QUOTE(base), legs.count, price.credit, price.cost);
    return print_line(slice_of(line));
}

/* `flown_by` has for each flight the number of its pairing, from 1. */
static bool takes_free_flights(const Checked *checked, uint32_t number, uint32_t *flown_by) {
    const Problem *problem = checked->problem;
    const GivenPairing *pairing = &checked->given;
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

/* One that the problem has already may be locked, or free of the change penalty. NO_INDEX for any
 * other. */
static uint32_t find_column(const Checked *checked) {
    const Problem *problem = checked->problem;
    uint32_t column = names_find(&problem->columns, checked->given.id);
    return column != NO_INDEX &&
                   legs_equal(schedule_legs(problem->schedule, column), checked->given.legs)
               ? column
               : NO_INDEX;
}

static bool choose(const Checked *checked, Indices *plan) {
    Problem *problem = checked->problem;
    uint32_t column = find_column(checked);
    Fault fault = {0};
    if (column == NO_INDEX) {
        column = names_count(&problem->columns);
        if (!schedule_add_pairing(problem, (Slice){0}, checked->given.legs, checked->given.crew,
                                  &fault))
            complain("%s", fault.detail);
    }
    return !fault.code && (indices_add(plan, column) || complain_of_memory());
}

/* Without an initial plan to tell what has been flown, the plan is taken at its word. */
static bool find_crews(Problem *problem) {
    Schedule *schedule = problem->schedule;
    Fault fault = {0};
    if (!problem->has_initial && !crew_count(&schedule->crews) &&
        !muster_new_crews(schedule, &widest_caps, &fault)) {
        complain("%s", fault.detail);
        return false;
    }
    return muster_pairings(schedule) || complain_of_memory();
}

/* A pairing with a past that no crew has would break the rules only as a fresh crew's. */
static bool is_legal(Checked *checked, const Timetable *timetable) {
    if (checked->pairing.crew || !legs_that_left(timetable, checked->given.legs))
        return !check_pairing(timetable, checked->pairing, complain_of_breach, checked);
    complain("pairing " QUOTED " has legs before now that no crew of the initial plan has",
             QUOTE(checked->given.id));
    return false;
}

static bool has_all_crews(const Schedule *schedule, const Timetable *timetable) {
    bool *is_there = calloc(timetable->crew_count + (size_t)1, sizeof *is_there), ok = true;
    if (!is_there) return complain_of_memory();
    for (uint32_t i = 0; i < pairing_list_count(&schedule->given); i++)
        if (schedule->given.crews.items[i] != NO_INDEX)
            is_there[schedule->given.crews.items[i]] = true;
    for (uint32_t crew = 0; crew < timetable->crew_count; crew++) {
        NumberText room;
        if (is_there[crew] || !timetable->crews[crew].flown.count) continue;
        Slice id = names_get(&schedule->crews.orders.ids, crew, &room);
        complain("the plan lacks the crew of " QUOTED ", which left before now", QUOTE(id));
        ok = false;
    }
    free(is_there);
    return ok;
}

static bool keeps_later_pairings(const Problem *problem, const Indices *plan) {
    Indices fixed = {0};
    bool ok = problem_fixed_columns(problem, &fixed) || complain_of_memory();
    for (uint32_t i = 0; i < fixed.count; i++) {
        NumberText room;
        if (!schedule_is_frozen(problem, fixed.items[i]) || indices_hold(plan, fixed.items[i]))
            continue;
        Slice id = names_get(&problem->columns, fixed.items[i], &room);
        complain("the plan lacks pairing " QUOTED ", which starts after change_until", QUOTE(id));
        ok = false;
    }
    indices_free(&fixed);
    return ok;
}

static bool print_given_totals(const Problem *problem, const Buffer *pairings, uint32_t kept,
                               uint32_t illegal) {
    Buffer plan = {0};
    buffer_add_text(&plan, "{\"totals\":{");
    totals_write_members(
        &plan, problem, pairings,
        totals_penalties(problem, (uint32_t)BUFFER_COUNT(pairings, Pairing), kept));
    write_number_member(&plan, "illegal", illegal);
    buffer_add_char(&plan, '}');
    totals_write_baseline(&plan, problem);
    buffer_add_char(&plan, '}');
    bool ok = print_totals_of_text(&plan);
    buffer_free(&plan);
    return ok;
}

ColumnsVerdict check_pairings(Problem *problem, Indices *plan) {
    if (!find_crews(problem)) return COLUMNS_UNUSABLE;
    Timetable timetable = schedule_timetable(problem->schedule);
    uint32_t *flown_by = calloc(timetable.flight_count + (size_t)1, sizeof *flown_by);
    if (!flown_by) return complain_of_memory(), COLUMNS_UNUSABLE;
    bool fits = has_all_crews(problem->schedule, &timetable), usable = true;
    uint32_t kept = 0, illegal = 0;
    Buffer pairings = {0};
    for (uint32_t i = 0; i < pairing_list_count(&problem->schedule->given); i++) {
        NumberText room;
        Checked checked = checked_at(problem, i, &room);
        pairings_add(&pairings, checked.pairing);
        usable &= print_pairing(&checked, &timetable);
        illegal += !is_legal(&checked, &timetable);
        kept += indices_hold(problem_baseline(problem), find_column(&checked));
        usable &= takes_free_flights(&checked, i, flown_by);
        usable = usable && pairing_base(&timetable, checked.given.legs) < timetable.base_count &&
                 choose(&checked, plan);
    }
    free(flown_by);
    indices_sort(plan);
    usable &= print_given_totals(problem, &pairings, kept, illegal);
    buffer_free(&pairings);
    if (!usable) return COLUMNS_UNUSABLE;
    return keeps_later_pairings(problem, plan) && fits && !illegal ? COLUMNS_LEGAL
                                                                   : COLUMNS_ILLEGAL;
}

void describe_base_breach(const Problem *problem, uint32_t limit, double sum, char *text,
                          size_t size) {
    const Schedule *schedule = problem->schedule;
    const isud_limit *bounds = limit_at(problem, limit);
    bool under = sum < bounds->min;
    describe_breach(problem, limit, sum, text, size);
    for (uint32_t number = 0; number < schedule->bases.count; number++) {
        const Base *base = schedule_base(schedule, number);
        NumberText rooms[2];
        Slice id = schedule_base_id(schedule, number, &rooms[0]);
        uint32_t day = limit - base->first_limit;
        if (limit == base->credit_limit)
            snprintf(text, size, "base " QUOTED " has %.12g minutes of credit, %s of %.12g",
                     QUOTE(id), sum, under ? "under its min_credit" : "over its max_credit",
                     under ? bounds->min : bounds->max);
        else if (limit >= base->first_limit && day < day_count(&base->limited))
            snprintf(text, size,
                     "base " QUOTED " has %.12g crew%s away on %s, over its limit of %.12g",
                     QUOTE(id), sum, sum == 1 ? "" : "s",
                     format_date(day_at(&base->limited, day)->day, &rooms[1]).data, bounds->max);
    }
}

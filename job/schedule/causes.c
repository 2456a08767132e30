/* A flight with no obstacle gets a witness from the crews that are easiest to have, and the plan
 * then shows what stands in that pairing's way. */
#include "job/schedule/causes.h"

#include "job/schedule/bases.h"
#include "job/schedule/start.h"
#include "pairing/witness.h"

#include <stdlib.h>

/* For all the searches for one plan. See WitnessSearch. */
enum { MOST_WORK = 20000000 };
/* The flights within this time of the first get their turn before the others. */
enum { URGENT_MINUTES = 24 * 60 };

/* What a crew that is at hand does in the plan, from the easiest to give up. */
typedef enum { USE_IDLE, USE_BUSY, USE_FIXED, USE_NONE } CrewUse;

typedef struct {
    const Problem *problem;
    const Solution *plan;
    Timetable timetable;
    Cause *causes;
    WitnessSearch search;
    uint32_t *columns; /* by crew */
    CrewUse *uses;     /* likewise */
    bool *may_fly;     /* likewise */
    bool closed_bases[MOST_BASES], *closed_days;
    WitnessCrews with_room;
    double *shifts; /* by limit; all zeros between witnesses */
    UsesRoom room;
    bool out_of_memory;
} Inquiry;

/* NO_INDEX if it only rides from now on. */
static uint32_t next_flown(const Schedule *schedule, uint32_t column) {
    Pairing pairing = schedule_pairing(schedule, column);
    for (uint32_t k = pairing_past(pairing); k < pairing.legs.count; k++)
        if (!leg_is_deadhead(pairing.legs.at[k])) return leg_flight(pairing.legs.at[k]);
    return NO_INDEX;
}

/* ---- What stands in a witness's way ---- */

static CauseKind limit_on_crews(const Base *base, DayCrews most) {
    double crews = base->crews;
    for (uint32_t k = 0; k < day_count(&base->dates); k++)
        if (day_at(&base->dates, k)->day == most.day) crews = day_at(&base->dates, k)->crews;
    return most.crews < crews ? CAUSE_RESERVES : CAUSE_CREWS;
}

static void shift_limit(Inquiry *inquiry, uint32_t limit, Cause *cause) {
    const Base *base = schedule_base(inquiry->problem->schedule, cause->base);
    const isud_limit *bounds = limit_at(inquiry->problem, limit);
    double before = solution_sum(inquiry->plan, limit), after = before + inquiry->shifts[limit];
    double price = isud_limit_cost(bounds, after);
    inquiry->shifts[limit] = 0;
    if (after == before || cause->kind != CAUSE_SEARCH) return;
    if (isfinite(price)) {
        cause->adds += price - isud_limit_cost(bounds, before);
    } else if (limit == base->credit_limit) {
        cause->excess = after - bounds->max;
        cause->kind = cause->excess > 0 ? CAUSE_MAX_CREDIT : CAUSE_UNKNOWN;
    } else {
        DayCrews most = *day_at(&base->limited, limit - base->first_limit);
        cause->kind = limit_on_crews(base, most);
        cause->day = most.day;
    }
}

/* Of a fresh crew, or of an idle one in place of its column. */
static void weigh_witness(Inquiry *inquiry, Legs legs, Cause *cause) {
    const Problem *problem = inquiry->problem;
    Pairing pairing = {legs, crew_at(&problem->schedule->crews, cause->crew)};
    PairingCost price = pairing_cost(&inquiry->timetable, pairing);
    isud_uses uses[2] = {{0}, {0}};
    double changes = inquiry->plan->changes + 1.0;
    inquiry->out_of_memory |=
        !pairing_uses(problem->schedule, cause->base, &price, &inquiry->room, &uses[0]);
    cause->adds = price.cost + problem->change_penalty;
    if (cause->column != NO_INDEX) {
        uses[1] = isud_column_uses(problem->model, cause->column);
        cause->adds -= problem_charged_cost(problem, cause->column);
        changes -= !indices_hold(&problem->baseline, cause->column);
    }
    for (unsigned side = 0; side < 2; side++)
        for (uint32_t k = 0; k < uses[side].count; k++)
            inquiry->shifts[uses[side].limits[k]] += (side ? -1 : 1) * uses[side].weights[k];
    for (unsigned side = 0; side < 2; side++)
        for (uint32_t k = 0; k < uses[side].count; k++)
            shift_limit(inquiry, uses[side].limits[k], cause);
    for (uint32_t k = pairing_past(pairing); k < legs.count; k++)
        if (!leg_is_deadhead(legs.at[k]))
            cause->saves += task_rule(problem, leg_flight(legs.at[k])).uncovered_cost;
    if (cause->kind != CAUSE_SEARCH) return;
    if (changes > problem->max_changes)
        cause->kind = CAUSE_MAX_CHANGES;
    else if (cause->adds >= cause->saves)
        cause->kind = CAUSE_COST;
}

static bool is_nearer(const Cause *a, const Cause *b) {
    if (a->kind != b->kind) return a->kind < b->kind;
    return a->adds - a->saves < b->adds - b->saves;
}

static void take_witness(void *context, const FoundPairing *witness) {
    Inquiry *inquiry = context;
    const Problem *problem = inquiry->problem;
    bool is_fresh = witness->crew == NO_CREW;
    Cause cause = {CAUSE_SEARCH, OBSTACLE_NONE, .base = witness->base,
                   is_fresh ? NO_INDEX : witness->crew,
                   is_fresh ? NO_INDEX : inquiry->columns[witness->crew]};
    CrewUse use = is_fresh ? USE_IDLE : inquiry->uses[witness->crew];
    if (use == USE_IDLE) {
        weigh_witness(inquiry, witness->legs, &cause);
    } else if (use == USE_BUSY) {
        cause.kind = CAUSE_BUSY;
        cause.needed_for = next_flown(problem->schedule, cause.column);
    } else {
        cause.kind = indices_hold(&problem->locked, cause.column) ? CAUSE_LOCKED : CAUSE_FROZEN;
    }
    uint32_t past = is_fresh ? 0 : inquiry->timetable.crews[witness->crew].flown.count;
    for (const Leg *leg = witness->legs.at + past; leg < witness->legs.at + witness->legs.count;
         leg++) {
        Cause *known = &inquiry->causes[leg_flight(*leg)];
        cause.needs_busy_crew = known->needs_busy_crew;
        if (!leg_is_deadhead(*leg) && is_nearer(&cause, known)) *known = cause;
    }
}

/* ---- The crews ---- */

static void sort_crews(Inquiry *inquiry) {
    const Problem *problem = inquiry->problem;
    for (uint32_t crew = 0; crew < inquiry->timetable.crew_count; crew++) {
        inquiry->columns[crew] = NO_INDEX;
        inquiry->uses[crew] =
            crew_is_at_hand(&inquiry->timetable.crews[crew]) ? USE_IDLE : USE_NONE;
    }
    for (uint32_t i = 0; i < inquiry->plan->columns.count; i++) {
        uint32_t column = inquiry->plan->columns.items[i];
        uint32_t crew = problem->schedule->crew_of.items[column];
        if (crew == NO_INDEX || inquiry->uses[crew] == USE_NONE) continue;
        inquiry->columns[crew] = column;
        if (indices_hold(&problem->locked, column) || schedule_is_frozen(problem, column))
            inquiry->uses[crew] = USE_FIXED;
        else if (next_flown(problem->schedule, column) != NO_INDEX)
            inquiry->uses[crew] = USE_BUSY;
    }
}

/* Returns whether there are any. */
static bool admit_crews(Inquiry *inquiry, CrewUse use) {
    bool any = false;
    for (uint32_t crew = 0; crew < inquiry->timetable.crew_count; crew++) {
        inquiry->may_fly[crew] = inquiry->uses[crew] <= use;
        any |= inquiry->uses[crew] == use;
    }
    return any;
}

static bool lacks_room(const Inquiry *inquiry, uint32_t limit, double more) {
    return limit != NO_INDEX && exceeds_hard_max(limit_at(inquiry->problem, limit),
                                                 solution_sum(inquiry->plan, limit) + more);
}

/* Closes the bases and days that have no room for another crew. False without memory. */
static bool close_full_bases(Inquiry *inquiry) {
    const Schedule *schedule = inquiry->problem->schedule;
    WitnessCrews *crews = &inquiry->with_room;
    /* With a day to spare for the bases' clocks. */
    *crews = (WitnessCrews){inquiry->may_fly,
                            .first_day = clock_day((Clock){0}, inquiry->timetable.now) - 1};
    for (uint32_t number = 0; number < schedule->bases.count; number++) {
        const Base *base = schedule_base(schedule, number);
        if (lacks_room(inquiry, base->credit_limit, schedule->rules.own.max_duty)) {
            inquiry->closed_bases[number] = true;
            crews->closed_bases = inquiry->closed_bases;
        }
        for (uint32_t k = 0; k < day_count(&base->limited); k++) {
            int64_t place = (int64_t)day_at(&base->limited, k)->day - crews->first_day;
            if (place < 0 || place >= MOST_DATES || !lacks_room(inquiry, base->first_limit + k, 1))
                continue;
            if (!crews->closed_days) {
                crews->day_count = MOST_DATES;
                crews->closed_days = inquiry->closed_days =
                    calloc(schedule->bases.count, MOST_DATES * sizeof(bool));
            }
            if (!crews->closed_days) return false;
            inquiry->closed_days[(size_t)number * MOST_DATES + (size_t)place] = true;
        }
    }
    return true;
}

/* ---- The searches ---- */

static bool is_exhausted(Inquiry *inquiry, const WitnessCrews *crews) {
    WitnessResult result = find_witnesses(&inquiry->search, crews);
    inquiry->out_of_memory |= result == WITNESSES_OUT_OF_MEMORY;
    return result == WITNESSES_EXHAUSTED;
}

/* A crew that is at hand reports no later than a fresh one could, unless it flies only what a fresh
 * one could too. */
static bool is_any_near(const Inquiry *inquiry) {
    const Timetable *timetable = &inquiry->timetable;
    double end = fresh_report(timetable) + timetable->rules->own.max_away + 1;
    for (uint32_t k = 0; k < timetable->flight_count; k++)
        if (inquiry->search.is_sought[k] && timetable->flights[k].departs < end) return true;
    return false;
}

/* For the flights that are sought. Afterwards none is. */
static void inquire(Inquiry *inquiry) {
    const Indices *flights = &inquiry->plan->uncovered;
    bool *is_sought = inquiry->search.is_sought;
    WitnessCrews anywhere = {.crews = inquiry->may_fly};
    admit_crews(inquiry, USE_IDLE);
    if (inquiry->with_room.closed_bases || inquiry->with_room.closed_days)
        is_exhausted(inquiry, &inquiry->with_room);
    bool is_proven = is_exhausted(inquiry, &anywhere);
    for (uint32_t i = 0; is_proven && i < flights->count; i++)
        inquiry->causes[flights->items[i]].needs_busy_crew |= is_sought[flights->items[i]];
    for (CrewUse use = USE_BUSY; use <= USE_FIXED && is_any_near(inquiry); use++)
        if (admit_crews(inquiry, use)) is_proven = is_exhausted(inquiry, &anywhere);
    for (uint32_t i = 0; i < flights->count; i++) {
        uint32_t flight = flights->items[i];
        if (is_sought[flight] && is_proven) inquiry->causes[flight].kind = CAUSE_RULES;
        is_sought[flight] = false;
    }
}

static void inquire_between(Inquiry *inquiry, double from, double until) {
    const Indices *flights = &inquiry->plan->uncovered;
    bool any = false;
    for (uint32_t i = 0; i < flights->count; i++) {
        uint32_t flight = flights->items[i];
        double departs = inquiry->timetable.flights[flight].departs;
        any |= inquiry->search.is_sought[flight] =
            inquiry->causes[flight].kind == CAUSE_UNKNOWN && departs >= from && departs < until;
    }
    if (any) inquire(inquiry);
}

/* `first` is the earliest departure of a flight with no obstacle. False without memory. */
static bool find_witness_causes(const Problem *problem, const Solution *plan, Cause *causes,
                                double first) {
    Timetable timetable = schedule_timetable(problem->schedule);
    size_t crews = timetable.crew_count + (size_t)1;
    Inquiry inquiry = {problem,
                       plan,
                       timetable,
                       causes,
                       {&timetable, calloc(timetable.flight_count, sizeof(bool)),
                        4 * usual_uncovered_cost(timetable.rules), MOST_WORK, take_witness,
                        &inquiry},
                       calloc(crews, sizeof(uint32_t)),
                       calloc(crews, sizeof(CrewUse)),
                       calloc(crews, sizeof(bool)),
                       .shifts = calloc(limit_count(problem) + (size_t)1, sizeof(double))};
    bool ok = inquiry.search.is_sought && inquiry.columns && inquiry.uses && inquiry.may_fly &&
              inquiry.shifts && close_full_bases(&inquiry);
    if (ok) {
        sort_crews(&inquiry);
        inquire_between(&inquiry, first, first + URGENT_MINUTES);
        inquire_between(&inquiry, first + URGENT_MINUTES, INFINITY);
    }
    free(inquiry.search.is_sought);
    free(inquiry.columns);
    free(inquiry.uses);
    free(inquiry.may_fly);
    free(inquiry.closed_days);
    free(inquiry.shifts);
    uses_room_free(&inquiry.room);
    return ok && !inquiry.out_of_memory;
}

/* ---- The whole ---- */

/* Only where a hold would let a fresh crew get to the flight. */
static bool note_fresh_departures(const Timetable *timetable, const Indices *flights,
                                  Cause *causes) {
    double *earliest = earliest_departures(timetable, fresh_report(timetable));
    if (!earliest) return false;
    for (uint32_t i = 0; i < flights->count; i++) {
        const Flight *flight = &timetable->flights[flights->items[i]];
        Cause *cause = &causes[flights->items[i]];
        double time = earliest[flight->from];
        bool helps = cause->obstacle >= OBSTACLE_NO_WAY_THERE && isfinite(time) &&
                     time > flight->departs + RULE_TOLERANCE;
        cause->fresh_departure = helps ? time : -INFINITY;
    }
    free(earliest);
    return true;
}

Cause *find_causes(const Problem *problem, const Solution *plan) {
    Timetable timetable = schedule_timetable(problem->schedule);
    const Indices *flights = &plan->uncovered;
    bool any_to_come = false;
    for (uint32_t i = 0; i < flights->count; i++)
        any_to_come |= timetable.flights[flights->items[i]].departs >= timetable.now;
    Cause *causes = calloc(timetable.flight_count + (size_t)1, sizeof *causes);
    Obstacle *obstacles = any_to_come ? find_obstacles(&timetable) : NULL;
    bool ok = causes && (obstacles || !any_to_come);
    double first = INFINITY;
    for (uint32_t i = 0; ok && i < flights->count; i++) {
        uint32_t flight = flights->items[i];
        Obstacle obstacle = obstacles ? obstacles[flight] : OBSTACLE_PAST;
        causes[flight] = (Cause){obstacle == OBSTACLE_NONE ? CAUSE_UNKNOWN : CAUSE_OBSTACLE,
                                 obstacle, .fresh_departure = -INFINITY};
        if (obstacle == OBSTACLE_NONE) first = fmin(first, timetable.flights[flight].departs);
    }
    free(obstacles);
    if (ok && any_to_come && isfinite(timetable.now))
        ok = (isinf(first) || find_witness_causes(problem, plan, causes, first)) &&
             note_fresh_departures(&timetable, flights, causes);
    if (ok) return causes;
    free(causes);
    return NULL;
}

#include "job/schedule/carry.h"

#include "job/schedule/bases.h"
#include "job/schedule/fit.h"
#include "job/schedule/json.h"
#include "job/schedule/orders.h"
#include "job/schedule/overruns.h"
#include "job/schedule/start.h"
#include "job/schedule/totals.h"
#include "util/json_writer.h"

#include <jansson.h>
#include <stdlib.h>

/* The default change_until lies this far beyond the disruption. */
enum { CHANGE_MINUTES = 48 * 60 };

typedef struct {
    Lineage lineage;
    const Problem *parent;
    Problem *child;
    const CrewEdits *edits;
    const Indices *locks;
    bool keeps_baseline;
    PairingList plan; /* that is being flown, with the parent's crews */
    Buffer pairings;  /* the same */
    Fault *fault;
} Carry;

static GivenPairing parent_column(const Problem *parent, uint32_t column, NumberText *room) {
    return (GivenPairing){names_get(&parent->columns, column, room),
                          schedule_legs(parent->schedule, column),
                          .crew = parent->schedule->crew_of.items[column]};
}

/* NO_INDEX unless the parent has a column with its id and legs. */
static uint32_t find_in_parent(const Problem *parent, const GivenPairing *pairing) {
    uint32_t column = names_find(&parent->columns, pairing->id);
    return column != NO_INDEX && legs_equal(schedule_legs(parent->schedule, column), pairing->legs)
               ? column
               : NO_INDEX;
}

/* ---- The plan that is being flown ---- */

/* Gives the crew of that column of the parent to the pairing at `place`, if both are free and that
 * one has yet to leave the crew's base. */
static void hand_over(Carry *carry, uint32_t column, uint32_t place, bool *taken) {
    const Schedule *before = carry->parent->schedule;
    uint32_t crew = before->crew_of.items[column];
    if (place == NO_INDEX || carry->plan.crews.items[place] != NO_INDEX || crew == NO_INDEX ||
        taken[crew] || !crew_has_only_reported(crew_at(&before->crews, crew)))
        return;
    FlightRoom rooms[2];
    Leg first = *leg_lists_at(&carry->plan.legs, place).at;
    NamedFlight own = lineage_flight(&carry->lineage, first, &rooms[0]);
    NamedFlight old = lineage_flight(&carry->lineage, *schedule_legs(before, column).at, &rooms[1]);
    if (own.departs.minutes < before->now.minutes || !slice_equal(own.from, old.from)) return;
    carry->plan.crews.items[place] = crew;
    taken[crew] = true;
}

/* A crew that has only reported has no legs to be known by. It gets the pairing with the id of its
 * own, or else the one with the same first leg. */
static bool find_reported_crews(Carry *carry, bool *taken) {
    const Problem *parent = carry->parent;
    const Indices *columns = carry->edits->plan;
    size_t legs = 2 * (size_t)carry->lineage.before.flight_count;
    uint32_t *place_of = malloc((legs + 1) * sizeof *place_of); /* by first leg */
    if (!place_of) return fail_no_memory(carry->fault);
    memset(place_of, 0xFF, legs * sizeof *place_of);
    for (uint32_t i = 0; i < columns->count; i++) {
        NumberText room;
        Slice id = names_get(&parent->columns, columns->items[i], &room);
        hand_over(carry, columns->items[i], names_find(&carry->plan.ids, id), taken);
    }
    for (uint32_t place = 0; place < pairing_list_count(&carry->plan); place++) {
        Leg first = *leg_lists_at(&carry->plan.legs, place).at;
        if (first < legs && carry->plan.crews.items[place] == NO_INDEX) place_of[first] = place;
    }
    for (uint32_t i = 0; i < columns->count; i++)
        hand_over(carry, columns->items[i],
                  place_of[*schedule_legs(parent->schedule, columns->items[i]).at], taken);
    free(place_of);
    return true;
}

/* A pairing that the parent does not know keeps the reports of the crew with its past. */
static bool list_flown_plan(Carry *carry) {
    const Timetable *before = &carry->lineage.before;
    PastIndex index = {0};
    bool *taken = calloc(before->crew_count + (size_t)1, sizeof *taken);
    bool ok = (taken && past_index_init(&index, before)) || fail_no_memory(carry->fault);
    for (uint32_t i = 0; ok && i < pairing_list_count(carry->edits->flown); i++) {
        NumberText room;
        GivenPairing given = pairing_list_at(carry->edits->flown, i, &room);
        uint32_t column = find_in_parent(carry->parent, &given);
        if (column != NO_INDEX) given.crew = carry->parent->schedule->crew_of.items[column];
        Legs flown = {given.legs.at, legs_that_left(before, given.legs)};
        if (given.crew != NO_INDEX && !legs_equal(before->crews[given.crew].flown, flown))
            given.crew = NO_INDEX;
        if (given.crew == NO_INDEX) given.crew = past_index_find(&index, flown, taken);
        if (given.crew != NO_INDEX) taken[given.crew] = true;
        ok = pairing_list_add(&carry->plan, &given, &widest_caps, carry->fault);
    }
    ok = ok && find_reported_crews(carry, taken);
    past_index_free(&index);
    free(taken);
    return ok;
}

static bool list_plan(Carry *carry) {
    const Indices *plan = carry->edits->plan;
    bool ok = !carry->edits->flown || list_flown_plan(carry);
    for (uint32_t i = 0; ok && !carry->edits->flown && i < plan->count; i++) {
        NumberText room;
        GivenPairing given = parent_column(carry->parent, plan->items[i], &room);
        ok = pairing_list_add(&carry->plan, &given, &widest_caps, carry->fault);
    }
    for (uint32_t i = 0; ok && i < pairing_list_count(&carry->plan); i++) {
        Legs legs = leg_lists_at(&carry->plan.legs, i);
        bool is_parents = true;
        for (uint32_t k = 0; k < legs.count; k++)
            is_parents &= leg_flight(legs.at[k]) < carry->lineage.before.flight_count;
        if (is_parents)
            pairings_add(&carry->pairings, (Pairing){legs, crew_at(&carry->parent->schedule->crews,
                                                                   carry->plan.crews.items[i])});
    }
    return ok;
}

/* ---- Crews and pairings ---- */

/* `crew` is the child's. */
static bool give(Carry *carry, GivenPairing pairing, uint32_t marks, uint32_t crew) {
    Schedule *schedule = carry->child->schedule;
    uint32_t column = names_find(&carry->parent->columns, pairing.id);
    pairing.marks = marks | (pairing.marks & GIVEN_ODD_DUTIES) |
                    (indices_hold(carry->locks, column) ? GIVEN_LOCKED : 0);
    pairing.crew = crew;
    pairing.duties.count = 0;
    return (carry_legs(&carry->lineage, &pairing) || fail_no_memory(carry->fault)) &&
           pairing_list_add(&schedule->given, &pairing, &widest_caps, carry->fault);
}

static bool tell_and_give(Carry *carry, GivenPairing pairing, uint32_t marks) {
    uint32_t crew = crew_count(&carry->child->schedule->crews);
    return carry_told_pairing(&carry->lineage, pairing) && give(carry, pairing, marks, crew);
}

static bool carry_idle_crews(Carry *carry) {
    const Timetable *before = &carry->lineage.before;
    bool *has_pairing = calloc(before->crew_count + (size_t)1, sizeof *has_pairing);
    bool ok = has_pairing || fail_no_memory(carry->fault);
    for (uint32_t i = 0; ok && i < pairing_list_count(&carry->plan); i++)
        if (carry->plan.crews.items[i] != NO_INDEX) has_pairing[carry->plan.crews.items[i]] = true;
    for (uint32_t crew = 0; ok && crew < before->crew_count; crew++) {
        bool is_told = !carry->edits->flown ||
                       crew_has_mark(&carry->parent->schedule->crews, crew, GIVEN_SENT_HOME);
        if (is_told && !has_pairing[crew] && crew_has_only_reported(&before->crews[crew]))
            ok = carry_sent_home(&carry->lineage, crew);
    }
    free(has_pairing);
    return ok;
}

/* The crews have been told the plan. */
static bool carry_plan(Carry *carry) {
    NumberText room;
    bool ok = true;
    for (uint32_t i = 0; ok && i < pairing_list_count(&carry->plan); i++)
        ok = tell_and_give(carry, pairing_list_at(&carry->plan, i, &room),
                           GIVEN_INITIAL | GIVEN_BASELINE);
    for (uint32_t i = 0; ok && i < carry->locks->count; i++) {
        GivenPairing lock = parent_column(carry->parent, carry->locks->items[i], &room);
        if (names_find(&carry->plan.ids, lock.id) == NO_INDEX) ok = give(carry, lock, 0, NO_INDEX);
    }
    return ok && carry_idle_crews(carry);
}

static bool carry_crews(Carry *carry) {
    uint32_t count = crew_count(&carry->parent->schedule->crews);
    bool *is_removed = calloc(count + (size_t)1, sizeof *is_removed);
    bool ok = is_removed || fail_no_memory(carry->fault);
    for (uint32_t i = 0; ok && i < names_count(&carry->edits->removed); i++) {
        NumberText room;
        uint32_t place = names_find(&carry->plan.ids, names_get(&carry->edits->removed, i, &room));
        if (place != NO_INDEX && carry->plan.crews.items[place] != NO_INDEX)
            is_removed[carry->plan.crews.items[place]] = true;
    }
    for (uint32_t crew = 0; ok && crew < count; crew++)
        ok = carry_told_crew(&carry->lineage, crew, is_removed[crew]);
    free(is_removed);
    return ok;
}

/* A pairing that earlier edits broke is judged anew, since these may have mended it. */
static bool carry_dropped(Carry *carry) {
    const Problem *parent = carry->parent;
    bool ok = true;
    for (uint32_t i = 0; ok && i < names_count(&parent->dropped); i++) {
        NumberText rooms[2];
        Slice id = names_get(&parent->dropped, i, &rooms[0]);
        const Crews *crews = &parent->schedule->crews;
        uint32_t crew = names_find(&crews->orders.ids, id);
        ok = crew == NO_INDEX || crew_has_mark(crews, crew, GIVEN_CUT) ||
                     names_find(&parent->columns, id) != NO_INDEX
                 ? problem_add_dropped(carry->child, id, &widest_caps, carry->fault)
                 : give(carry, pairing_list_at(&crews->orders, crew, &rooms[1]), GIVEN_BASELINE,
                        crew);
    }
    return ok;
}

/* The crews have been told nothing of the plan, and keep their numbers. */
static bool carry_baseline(Carry *carry) {
    const Problem *parent = carry->parent;
    bool ok = carry_crews(carry) && carry_dropped(carry);
    for (uint32_t column = 0; ok && column < names_count(&parent->columns); column++) {
        NumberText room;
        GivenPairing pairing = parent_column(parent, column, &room);
        uint32_t marks = (indices_hold(carry->edits->plan, column) ? GIVEN_INITIAL : 0) |
                         (indices_hold(problem_baseline(parent), column) ? GIVEN_BASELINE : 0);
        if (marks & GIVEN_BASELINE && pairing.crew == NO_INDEX)
            ok = tell_and_give(carry, pairing, marks);
        else if (marks || indices_hold(carry->locks, column))
            ok = give(carry, pairing, marks, pairing.crew);
    }
    return ok;
}

/* ---- What the child shows of the baseline ---- */

/* Where each item of a list of JSON objects begins, and where a further one would. */
static bool find_items(Slice text, Indices *starts) {
    for (size_t at = 0; indices_add(starts, (uint32_t)at);) {
        if (at >= text.size) return true;
        json_error_t error;
        json_t *item = json_loadb(text.data + at, text.size - at,
                                  JSON_DISABLE_EOF_CHECK | JSON_DECODE_INT_AS_REAL, &error);
        if (!item) break;
        json_decref(item);
        at += (size_t)error.position + 1;
    }
    return false;
}

static void write_dropped(const Carry *carry, uint32_t number, const Indices *starts) {
    const Problem *parent = carry->parent;
    Buffer *out = &carry->child->schedule->dropped;
    NumberText rooms[2];
    Slice id = names_get(&carry->child->dropped, number, &rooms[0]);
    uint32_t old = carry->keeps_baseline ? names_find(&parent->dropped, id) : NO_INDEX;
    uint32_t column = names_find(&parent->columns, id);
    if (carry->edits->flown) {
        GivenPairing given =
            pairing_list_at(&carry->plan, names_find(&carry->plan.ids, id), &rooms[1]);
        column = find_in_parent(parent, &given);
    }
    if (old != NO_INDEX && old + 1 < starts->count) {
        if (out->size) buffer_add_char(out, ',');
        buffer_add(out, parent->schedule->dropped.data + starts->items[old],
                   starts->items[old + 1] - starts->items[old] - 1);
    } else if (column != NO_INDEX) {
        problem_open_column(out, parent, column);
        pairing_write_members(out, parent, column);
        buffer_add_char(out, '}');
    } else {
        dropped_write_bare(out, carry->child, number);
    }
}

static bool note_dropped(const Carry *carry) {
    const Schedule *schedule = carry->child->schedule;
    Indices starts = {0};
    bool ok = !carry->keeps_baseline ||
              find_items(buffer_slice(&carry->parent->schedule->dropped), &starts);
    for (uint32_t i = 0; ok && i < names_count(&carry->child->dropped); i++)
        write_dropped(carry, i, &starts);
    indices_free(&starts);
    return (ok && !schedule->dropped.failed && !schedule->cancelled.failed &&
            !schedule->retimed.failed) ||
           fail_no_memory(carry->fault);
}

/* The child has lost some of the baseline's pairings and retimed others, so the parent counts. */
static bool count_baseline_crews(const Carry *carry) {
    const Schedule *before = carry->parent->schedule;
    const Indices *baseline = problem_baseline(carry->parent);
    Schedule *after = carry->child->schedule;
    if (!carry->keeps_baseline)
        return bases_count_baseline(after, before, &carry->pairings) ||
               fail_no_memory(carry->fault);
    Buffer pairings = {0};
    bool ok = true;
    for (uint32_t k = 0; k < before->bases.count; k++) {
        NumberText room;
        uint32_t number = schedule_find_base(after, schedule_base_id(before, k, &room));
        if (number == NO_INDEX || schedule_base(after, number)->is_repaired) continue;
        Base *base = schedule_base(after, number);
        buffer_add_slice(&base->baseline, buffer_slice(&schedule_base(before, k)->baseline));
        base->is_repaired = schedule_base(before, k)->is_repaired;
        ok &= !base->baseline.failed;
    }
    for (uint32_t i = 0; i < baseline->count; i++)
        pairings_add(&pairings, schedule_pairing(before, baseline->items[i]));
    ok = ok && bases_count_baseline(after, before, &pairings);
    buffer_free(&pairings);
    return ok || fail_no_memory(carry->fault);
}

/* They are measured by the parent's times, rules and prices, which is what the crews were told. */
static bool note_baseline_totals(const Carry *carry) {
    Buffer *totals = &carry->child->schedule->baseline_totals;
    if (carry->keeps_baseline)
        totals_write_baseline_members(totals, carry->parent);
    else if (BUFFER_COUNT(&carry->pairings, Pairing) == pairing_list_count(&carry->plan))
        totals_write_members(totals, carry->parent, &carry->pairings, 0);
    return !totals->failed || fail_no_memory(carry->fault);
}

static bool note_moved(const Carry *carry) {
    const Lineage *lineage = &carry->lineage;
    const Indices *earlier = &carry->parent->schedule->moved;
    for (uint32_t task = 0; task < lineage->before.flight_count; task++) {
        uint32_t own = lineage->tasks[task];
        if (own != NO_INDEX &&
            (lineage->edited[own] || (carry->keeps_baseline && indices_hold(earlier, task))) &&
            !indices_add(&carry->child->schedule->moved, own))
            return fail_no_memory(carry->fault);
    }
    return true;
}

/* ---- change_until ---- */

/* The last departure, old or new, of a flight that the edits add, cancel or change. */
static double last_touched(const Carry *carry) {
    const Lineage *lineage = &carry->lineage;
    Timetable after = schedule_timetable(carry->child->schedule);
    double last = -INFINITY;
    uint32_t kept = 0;
    for (uint32_t task = 0; task < lineage->before.flight_count; task++) {
        uint32_t own = lineage->tasks[task];
        kept += own != NO_INDEX;
        if (own == NO_INDEX || lineage->edited[own])
            last = fmax(last, lineage->before.flights[task].departs);
    }
    for (uint32_t task = 0; task < after.flight_count; task++)
        if (task >= kept || lineage->edited[task]) last = fmax(last, after.flights[task].departs);
    return last;
}

/* A baseline that is kept has the parent's edits to get over as well. */
static void choose_change_until(const Carry *carry) {
    Schedule *schedule = carry->child->schedule;
    double parents = carry->parent->schedule->change_until.minutes;
    if (carry->edits->has_change_until || isinf(schedule->now.minutes)) return;
    schedule->change_until = schedule->now;
    schedule->change_until.minutes =
        fmax(fmax(schedule->now.minutes, last_touched(carry)) + CHANGE_MINUTES,
             carry->keeps_baseline && isfinite(parents) ? parents : -INFINITY);
}

/* Pairings that a hard limit takes away are part of the disruption. */
static bool fit_start(const Carry *carry, Job *job) {
    Moment *until = &carry->child->schedule->change_until;
    double last_cut = -INFINITY;
    if (carry->edits->has_change_until) return schedule_fit_start(job, carry->child, carry->fault);
    bool ok = schedule_fit_freely(job, carry->child, &last_cut, carry->fault);
    until->minutes = fmax(until->minutes, last_cut + CHANGE_MINUTES);
    return ok;
}

bool disruption_carry_pairings(const Disruption *disruption, const CrewEdits *edits, Job *job,
                               Problem *child, const Caps *caps, Fault *fault) {
    const Problem *parent = disruption->edit_set->parent;
    Carry carry = {.parent = parent,
                   child,
                   edits,
                   &disruption->locks,
                   disruption->edit_set->keep_baseline,
                   .fault = fault};
    child->has_initial = child->has_baseline = true;
    bool ok = lineage_init(&carry.lineage, disruption, edits, child, fault) && list_plan(&carry) &&
              count_baseline_crews(&carry) && note_moved(&carry) &&
              (carry.keeps_baseline ? carry_baseline : carry_plan)(&carry);
    if (ok) choose_change_until(&carry);
    ok = ok && schedule_start(job, child, caps, fault) && fit_start(&carry, job) &&
         warn_of_overruns(job, child, carry.lineage.edited, parent->schedule->now.minutes, fault) &&
         note_dropped(&carry) && note_baseline_totals(&carry);
    lineage_free(&carry.lineage);
    pairing_list_free(&carry.plan);
    buffer_free(&carry.pairings);
    return ok;
}

#include "job/schedule/carry.h"

#include "job/schedule/carry_steps.h"
#include "job/schedule/fit.h"
#include "job/schedule/overruns.h"
#include "job/schedule/start.h"

#include <stdlib.h>

/* The default change_until lies this far beyond the disruption. */
enum { CHANGE_MINUTES = 48 * 60 };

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

#include "job/schedule/carry.h"

#include "job/schedule/bases.h"
#include "job/schedule/fit.h"
#include "job/schedule/json.h"
#include "job/schedule/start.h"
#include "job/schedule/totals.h"

static const Problem *parent_of(const Disruption *disruption) {
    return disruption->edit_set->parent;
}

static Moment *times_of(const Disruption *disruption, uint32_t task) {
    return &disruption->times[2 * (size_t)task];
}

/* While `now` stands still, so do the crews. A pairing may then still be called out, unless it is
 * retimed to start sooner. */
static bool give_pairing(const Disruption *disruption, uint32_t column, uint32_t marks,
                         Problem *child, Fault *fault) {
    const Problem *parent = parent_of(disruption);
    const Schedule *before = parent->schedule;
    Legs old = schedule_legs(before, column);
    uint32_t crew = before->crew_of.items[column];
    bool has_moved = disruption->now.minutes != before->now.minutes, ok = true;
    uint32_t first = leg_flight(old.at[0]);
    double starts = times_of(disruption, first)->minutes - disruption->now.minutes;
    double used_to_start =
        BUFFER_ITEMS(&before->flights, Flight)[first].departs - before->now.minutes;
    NumberText room;
    Slice id = names_get(&parent->columns, column, &room);
    if (!has_moved && crew != NO_INDEX && schedule_crew(before, crew)->is_under_way)
        marks |= GIVEN_UNDER_WAY;
    if ((has_moved || starts < used_to_start) && marks == GIVEN_BASELINE && starts >= 0 &&
        starts < child->schedule->rules.callout - RULE_TOLERANCE)
        return problem_add_dropped(child, id, &widest_caps, fault);
    Indices legs = {0};
    for (uint32_t k = 0; ok && k < old.count && !(marks & GIVEN_CUT); k++) {
        uint32_t task = disruption->edit_set->tasks[leg_flight(old.at[k])];
        if (task == NO_INDEX)
            marks |= GIVEN_CUT;
        else
            ok = indices_add(&legs, leg_of(task, leg_is_deadhead(old.at[k])));
    }
    ok = (ok || fail_no_memory(fault)) &&
         pairing_list_add(&child->schedule->given, id, (Legs){legs.items, legs.count}, marks,
                          &widest_caps, fault);
    indices_free(&legs);
    return ok;
}

static bool note_dropped(const Problem *parent, Problem *child, uint32_t first, Fault *fault) {
    Schedule *schedule = child->schedule;
    for (uint32_t i = first; i < names_count(&child->dropped); i++) {
        NumberText room;
        uint32_t column = names_find(&parent->columns, names_get(&child->dropped, i, &room));
        problem_open_column(&schedule->dropped, parent, column);
        pairing_write_members(&schedule->dropped, parent, column);
        buffer_add_char(&schedule->dropped, '}');
    }
    return (!schedule->dropped.failed && !schedule->cancelled.failed &&
            !schedule->retimed.failed) ||
           fail_no_memory(fault);
}

/* The child has lost some of the baseline's pairings and retimed others, so the parent counts. */
static bool carry_baseline_crews(const Disruption *disruption, const Indices *baseline,
                                 Schedule *after, Fault *fault) {
    const Schedule *before = parent_of(disruption)->schedule;
    LegLists pairings = {0};
    bool ok = true;
    for (uint32_t k = 0; disruption->edit_set->keep_baseline && k < before->bases.count; k++) {
        NumberText room;
        uint32_t number = schedule_find_base(after, schedule_base_id(before, k, &room));
        if (number == NO_INDEX || schedule_base(after, number)->is_repaired) continue;
        Base *base = schedule_base(after, number);
        buffer_add_slice(&base->baseline, buffer_slice(&schedule_base(before, k)->baseline));
        base->is_repaired = schedule_base(before, k)->is_repaired;
        ok &= !base->baseline.failed;
    }
    for (uint32_t i = 0; ok && i < baseline->count; i++)
        ok = leg_lists_add(&pairings, schedule_legs(before, baseline->items[i]));
    ok = ok && bases_count_baseline(after, before, &pairings);
    leg_lists_free(&pairings);
    return ok || fail_no_memory(fault);
}

/* They are measured by the parent's times, rules and prices, which is what the crews were told. */
static bool note_baseline_totals(const Disruption *disruption, const Indices *plan, Problem *child,
                                 Fault *fault) {
    Buffer *totals = &child->schedule->baseline_totals;
    if (disruption->edit_set->keep_baseline)
        totals_write_baseline_members(totals, parent_of(disruption));
    else
        totals_write_columns(totals, parent_of(disruption), plan, 0);
    return !totals->failed || fail_no_memory(fault);
}

bool disruption_carry_pairings(const Disruption *disruption, const Indices *plan, Job *job,
                               Problem *child, const Caps *caps, Fault *fault) {
    const Problem *parent = parent_of(disruption);
    bool keeps_baseline = disruption->edit_set->keep_baseline, ok = true;
    const Indices *initial = plan ? plan : &parent->initial;
    const Indices *baseline = keeps_baseline ? problem_baseline(parent) : initial;
    uint32_t inherited = keeps_baseline ? names_count(&parent->dropped) : 0;
    NumberText room;
    child->has_initial = child->has_baseline = true;
    for (uint32_t i = 0; ok && i < inherited; i++)
        ok = problem_add_dropped(child, names_get(&parent->dropped, i, &room), &widest_caps, fault);
    for (uint32_t column = 0; ok && column < names_count(&parent->columns); column++) {
        uint32_t marks = (indices_hold(initial, column) ? GIVEN_INITIAL : 0) |
                         (indices_hold(baseline, column) ? GIVEN_BASELINE : 0) |
                         (indices_hold(&disruption->locks, column) ? GIVEN_LOCKED : 0);
        ok = !marks || give_pairing(disruption, column, marks, child, fault);
    }
    return ok && carry_baseline_crews(disruption, baseline, child->schedule, fault) &&
           schedule_start(job, child, caps, fault) && schedule_fit_start(job, child, fault) &&
           note_dropped(parent, child, inherited, fault) &&
           note_baseline_totals(disruption, initial, child, fault);
}

/* What a repair keeps of its baseline as it was before the edits. */
#include "job/schedule/bases.h"
#include "job/schedule/carry_steps.h"
#include "job/schedule/json.h"
#include "job/schedule/totals.h"

#include <jansson.h>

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

bool note_dropped(const Carry *carry) {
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
bool count_baseline_crews(const Carry *carry) {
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
bool note_baseline_totals(const Carry *carry) {
    Buffer *totals = &carry->child->schedule->baseline_totals;
    if (carry->keeps_baseline)
        totals_write_baseline_members(totals, carry->parent);
    else if (BUFFER_COUNT(&carry->pairings, Pairing) == pairing_list_count(&carry->plan))
        totals_write_members(totals, carry->parent, &carry->pairings, 0);
    return !totals->failed || fail_no_memory(carry->fault);
}

bool note_moved(const Carry *carry) {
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

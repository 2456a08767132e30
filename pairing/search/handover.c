#include "pairing/search/handover.h"

#include <stdlib.h>

/* Many of a pass's pairings go through the same few flights, and only slow the master down. So
 * unless all are wanted, a pairing needs this share of flights that few before it have. */
#define FRESH_SHARE 0.3
enum { FEW_USES = 4 };

enum { WORK_PER_PAIRING = 1500 };

static int compare_candidates(const void *left, const void *right) {
    const Candidate *a = left, *b = right;
    if (a->reduced_cost != b->reduced_cost) return a->reduced_cost < b->reduced_cost ? -1 : 1;
    if (a->base != b->base) return a->base < b->base ? -1 : 1;
    return a->first_leg < b->first_leg ? -1 : 1;
}

static bool gather(Handover *handover, const Pass *pass) {
    const Timetable *timetable = pass->network->timetable;
    Buffer *all = &handover->candidates;
    buffer_clear(all);
    for (uint32_t base = 0; base < timetable->base_count; base++)
        buffer_add_slice(all, buffer_slice(&pass->harvests[base].candidates));
    if (all->failed || !indices_reserve(&handover->uses, timetable->flight_count + 1)) return false;
    memset(handover->uses.items, 0, timetable->flight_count * sizeof *handover->uses.items);
    if (all->size)
        qsort(all->data, BUFFER_COUNT(all, Candidate), sizeof(Candidate), compare_candidates);
    return true;
}

static Legs own_legs(const Pass *pass, const Candidate *candidate) {
    return (Legs){pass->harvests[candidate->base].legs.items + candidate->first_leg,
                  candidate->leg_count};
}

/* If so, it counts its flights as used. */
static bool is_fresh(Handover *handover, Legs legs) {
    uint32_t flown = 0, fresh = 0, *uses = handover->uses.items;
    for (const Leg *leg = legs.at; leg < legs.at + legs.count; leg++) {
        flown += !leg_is_deadhead(*leg);
        fresh += !leg_is_deadhead(*leg) && uses[leg_flight(*leg)] < FEW_USES;
    }
    if (fresh < FRESH_SHARE * flown) return false;
    for (const Leg *leg = legs.at; leg < legs.at + legs.count; leg++)
        uses[leg_flight(*leg)] += !leg_is_deadhead(*leg);
    return true;
}

static bool give(Handover *handover, Pass *pass, const Candidate *candidate) {
    Legs earlier = {0}, own = own_legs(pass, candidate);
    if (candidate->crew != NO_CREW)
        earlier = pass->network->timetable->crews[candidate->crew].flown;
    uint32_t count = earlier.count + own.count;
    if (!had_memory(pass, indices_reserve(&handover->legs, count))) return false;
    for (uint32_t k = 0; k < count; k++)
        handover->legs.items[k] = k < earlier.count ? earlier.at[k] : own.at[k - earlier.count];
    FoundPairing pairing = {
        {handover->legs.items, count}, candidate->base, candidate->crew, candidate->reduced_cost};
    return pass->sink->take(pass->sink->context, &pairing);
}

void hand_over(Handover *handover, Pass *pass, bool thins_out) {
    if (pass->is_over || !had_memory(pass, gather(handover, pass))) return;
    const Candidate *all = BUFFER_ITEMS(&handover->candidates, Candidate);
    size_t count = BUFFER_COUNT(&handover->candidates, Candidate);
    /* Labels were dropped on the strength of no pairing's being negative. */
    if (count && all->reduced_cost < 0) pass->is_inexact = true;
    for (size_t k = 0; k < count && !pass->is_over && (k % STOP_STRIDE || look_for_stop(pass));
         k++) {
        if (!pass->prices->wants_proof && all[k].reduced_cost > -LEAST_GAIN) break;
        if (thins_out && pass->is_inexact && all[k].crew == NO_CREW &&
            !is_fresh(handover, own_legs(pass, &all[k])))
            continue;
        if (!give(handover, pass, &all[k])) give_up(pass);
        pass->work += WORK_PER_PAIRING;
    }
}

void handover_free(Handover *handover) {
    buffer_free(&handover->candidates);
    indices_free(&handover->legs);
    indices_free(&handover->uses);
}

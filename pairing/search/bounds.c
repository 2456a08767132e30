/* Lower bounds on the rest of a pairing, from the last flight to the first.
 *
 * In one blend costs add up, so the best way home with a given number of
 * duties is a shortest path. It keeps every rule of a duty, and of the pairing's only their number.
 *
 * A duty's bound depends only on flights that leave at least a rest later. So the flights go in
 * blocks of a rest's length, and threads share the flights of a block. */
#include "pairing/search/pass.h"

enum { NODES_PER_TASK = 4 };

/* ---- After a duty ---- */

/* The least of `starting` over this and the airport's later departures in the same period, with the
 * time since the period began. */
static void bound_waiting(Pass *pass, uint32_t number, uint32_t base) {
    const Node *node = &pass->network->nodes[number];
    bool has_next = node->next_here < pass->end && node->next_here != node->next_period;
    Lanes wait;
    weigh_time(&wait, &pass->blends, pass->network->timetable->rules,
               node->flight.departs - node->period, 0);
    for (unsigned blend = 0; blend < pass->blends.count; blend++) {
        Lanes least = bounds_at(pass, pass->starting, number, base)[blend] + wait[blend];
        push_down(&least);
        if (has_next)
            lower_lanes(&least, bounds_at(pass, pass->waiting, node->next_here, base) + blend);
        bounds_at(pass, pass->waiting, number, base)[blend] = least;
    }
}

/* It lets a rest last to the end of the period in which max_rest ends. */
static void bound_ending(Pass *pass, uint32_t number, uint32_t base) {
    const Node *nodes = pass->network->nodes;
    const Timetable *timetable = pass->network->timetable;
    const PairingRules *rules = timetable->rules;
    const Flight *flight = &nodes[number].flight;
    bool is_home = flight->to == timetable->bases[base];
    bool may_rest = (pass->widths.rests_at_home || !is_home) &&
                    layover_suits_base(timetable, flight, timetable->bases[base]);
    double latest = flight->arrives + longest_gap(rules);
    Lanes weights, *ending = bounds_at(pass, pass->ending, number, base);
    for (unsigned blend = 0; blend < pass->blends.count; blend++)
        ending[blend] = LANES_OF(INFINITY);
    for (uint32_t next = may_rest ? nodes[number].first_rest : NO_NODE;
         next < pass->end && nodes[next].flight.departs <= latest; next = nodes[next].next_period) {
        const Lanes *waiting = bounds_at(pass, pass->waiting, next, base);
        weigh_time(&weights, &pass->blends, rules, nodes[next].period - flight->arrives,
                   layover_cost(timetable, flight->to));
        for (unsigned blend = 0; blend < pass->blends.count; blend++)
            lower_to_sum(&ending[blend], &waiting[blend], weights[blend]);
    }
    for (unsigned blend = 0; blend < pass->blends.count; blend++) push_down(&ending[blend]);
    if (!is_home || (pass->cleared && pass->cleared[slot_of(pass, number, base)])) return;
    weigh_time(&weights, &pass->blends, rules, rules->debriefing,
               end_price(pass, base, flight->arrives + rules->debriefing));
    for (unsigned blend = 0; blend < pass->blends.count; blend++) ending[blend][0] = weights[blend];
}

/* ---- Before a duty ---- */

/* `least` goes by the number of duties after this one. */
static inline void set_starting(Lanes *starting, const Lanes *least) {
    Lanes after = *least;
    push_down(&after);
    float more = after[6] < after[7] ? after[6] : after[7];
    *starting = (Lanes){INFINITY, after[0], after[1], after[2], after[3], after[4], after[5], more};
}

static void bound_by_kept(Pass *pass, uint32_t number, uint32_t base) {
    KeptDuties *kept = &pass->kept[slot_of(pass, number, base)];
    const KeptDuty *duties = BUFFER_ITEMS(&kept->duties, KeptDuty);
    Lanes least[MOST_BLENDS], weights;
    reprice_duties(pass, kept);
    for (unsigned blend = 0; blend < pass->blends.count; blend++) least[blend] = LANES_OF(INFINITY);
    for (size_t k = 0; k < BUFFER_COUNT(&kept->duties, KeptDuty); k++) {
        const Lanes *ending = bounds_at(pass, pass->ending, duties[k].last, base);
        weigh_duty(&weights, &pass->blends, pass->network->timetable->rules, &duties[k].arc,
                   pass->prices->credit_prices[base]);
        for (unsigned blend = 0; blend < pass->blends.count; blend++)
            lower_to_sum(&least[blend], &ending[blend], weights[blend]);
    }
    for (unsigned blend = 0; blend < pass->blends.count; blend++)
        set_starting(bounds_at(pass, pass->starting, number, base) + blend, &least[blend]);
}

static void weigh_stops(const Pass *pass, Workspace *workspace, double credit_price) {
    const DutySearch *search = &workspace->search;
    const Stop *stops = BUFFER_ITEMS(&search->stops, Stop);
    for (size_t s = 0; s < BUFFER_COUNT(&search->stops, Stop); s++) {
        Lanes least = LANES_OF(INFINITY), weights;
        for (uint32_t label = stops[s].first; label < stops[s].end; label++) {
            DutyArc arc;
            if (!close_duty(search, stops[s].node, label, &arc)) continue;
            weigh_duty(&weights, &pass->blends, pass->network->timetable->rules, &arc,
                       credit_price);
            lower_lanes(&least, &weights);
        }
        BUFFER_ITEMS(&workspace->weights, Lanes)[s] = least;
    }
}

static void bound_by_stops(Pass *pass, Workspace *workspace, uint32_t number, uint32_t base) {
    const Stop *stops = BUFFER_ITEMS(&workspace->search.stops, Stop);
    const Lanes *weights = BUFFER_ITEMS(&workspace->weights, Lanes);
    Lanes best[MOST_BLENDS];
    for (unsigned blend = 0; blend < pass->blends.count; blend++) {
        Lanes least = LANES_OF(INFINITY);
        for (size_t s = 0; s < BUFFER_COUNT(&workspace->search.stops, Stop); s++)
            lower_to_sum(&least, bounds_at(pass, pass->ending, stops[s].node, base) + blend,
                         weights[s][blend]);
        best[blend] = least;
        set_starting(bounds_at(pass, pass->starting, number, base) + blend, &least);
    }
    if (pass->widths.stops) keep_duties(pass, workspace, number, base, best);
}

/* For all bases on one clock, of which `first` is the first. */
static void bound_by_search(Pass *pass, Workspace *workspace, uint32_t number, uint32_t first) {
    const Network *network = pass->network;
    const Timetable *timetable = network->timetable;
    const double *prices = pass->prices->credit_prices;
    double least = prices[first], most = least, weighed = NAN;
    for (uint32_t base = first; base < timetable->base_count; base++) {
        if (network->clock_of[base] != network->clock_of[first]) continue;
        least = smaller(least, prices[base]);
        most = larger(most, prices[base]);
    }
    DutySearch *search = &workspace->search;
    DutyQuery query = duty_query(pass, least, most, 0);
    find_duties(search, &query, number, timetable->bases[first]);
    if (search->has_dropped && !pass->bounds_are_inexact) pass->bounds_are_inexact = true;
    size_t size = BUFFER_COUNT(&search->stops, Stop) * sizeof(Lanes);
    if (!note_search(pass, search) || !had_memory(pass, buffer_reserve(&workspace->weights, size)))
        return;
    for (uint32_t base = first; base < timetable->base_count; base++) {
        if (network->clock_of[base] != network->clock_of[first]) continue;
        if (prices[base] != weighed) weigh_stops(pass, workspace, weighed = prices[base]);
        bound_by_stops(pass, workspace, number, base);
    }
}

static bool is_kept(const Pass *pass, uint32_t number) {
    return (number + pass->turn) % pass->widths.turns;
}

/* Another thread may be renewing the next node's duties, unless those are kept too. */
static void bound_starting(Pass *pass, Workspace *workspace, uint32_t number) {
    const Network *network = pass->network;
    bool keeps = is_kept(pass, number);
    bool keeps_next = number + 1 < pass->end && is_kept(pass, number + 1);
    for (uint32_t base = 0, clock = 0; base < network->timetable->base_count; base++) {
        if (keeps) {
            if (keeps_next) prefetch_duties(&pass->kept[slot_of(pass, number + 1, base)]);
            bound_by_kept(pass, number, base);
        } else if (network->clock_of[base] == clock) {
            bound_by_search(pass, workspace, number, base);
            clock++;
        }
    }
}

VECTORIZED void find_bounds(Pass *pass, Workspace *workspace, Member *member) {
    const Network *network = pass->network;
    for (uint32_t done = pass->end, end = done, first, task; end > pass->first;
         done = end, end = first) {
        for (first = end - 1; first > pass->first && network->nodes[first - 1].first_rest >= end;)
            first--;
        while (next_task(member, network->timetable->base_count, &task)) {
            if (!look_for_stop(pass)) continue;
            for (uint32_t k = done; k-- > end;) bound_waiting(pass, k, task);
            for (uint32_t k = first; k < end; k++) bound_ending(pass, k, task);
        }
        while (next_task(member, (end - first - 1) / NODES_PER_TASK + 1, &task)) {
            uint32_t from = first + task * NODES_PER_TASK;
            if (!look_for_stop(pass)) continue;
            for (uint32_t k = from; k < from + NODES_PER_TASK && k < end; k++)
                bound_starting(pass, workspace, k);
        }
    }
}

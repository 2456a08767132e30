/* Sets up the drafts, each of which takes a stretch of the timetable. */
#include "pairing/draft/draft.h"

/* A stretch is at least so many times as long as a pairing, since it must look that far ahead. */
enum { LEAST_STRETCH = 2 };

enum { WORK_PER_NODE = 400, WORK_PER_BASE = 60, WORK_PER_TWIG = 20 };

/* It leans towards the pay by time away as far as the last draft's pairings did. */
static void choose_blend(Draft *draft) {
    static const double leanings[] = {0.4, 0, 0.8};
    const PairingRules *rules = draft->pass->network->timetable->rules;
    size_t found = BUFFER_COUNT(&draft->found.candidates, Candidate);
    double away = (draft->paid_for_away + has_away_pay(rules) * 0.1) / (double)(found + 1);
    draft->pay_share = 1 - leanings[draft->pass->number % COUNT_OF(leanings)] * away;
    draft->time_price = value_blend(away_rates(rules), draft->pay_share);
    draft->stages = (uint32_t)smaller(STRICTEST(rules, max_duties), LANE_COUNT);
    draft->stage_minutes = larger(DAY_MINUTES, STRICTEST(rules, max_away) / draft->stages);
}

static bool make_room(Draft *draft, uint32_t clock) {
    const Network *network = draft->pass->network;
    draft->bases.count = 0;
    for (uint32_t base = 0; base < network->timetable->base_count; base++)
        if (network->clock_of[base] == clock && !indices_add(&draft->bases, base)) return false;
    size_t nodes = draft->end - draft->first, slots = nodes * draft->bases.count;
    if (!buffer_reserve(&draft->memory,
                        3 * slots * sizeof(Lanes) + nodes * (sizeof(double) + sizeof(Departure))))
        return false;
    draft->ending = BUFFER_ITEMS(&draft->memory, Lanes);
    draft->starting = draft->ending + slots;
    draft->waiting = draft->starting + slots;
    draft->duals = (double *)(void *)(draft->waiting + slots);
    draft->departures = (Departure *)(void *)(draft->duals + nodes);
    memcpy(draft->duals, draft->pass->duals + draft->first, nodes * sizeof(double));
    draft->twigs.size = 0;
    return true;
}

/* Its pairings begin before the node `starts_end`. */
static void run_draft(Draft *draft, uint32_t starts_end) {
    Pass *pass = draft->pass;
    const Timetable *timetable = pass->network->timetable;
    double earliest = fresh_report(timetable) + timetable->rules->briefing - RULE_TOLERANCE;
    for (uint32_t node = draft->end; node-- > draft->first && !pass->is_over;) {
        if ((node % STOP_STRIDE == 0 && !look_for_stop(pass)) ||
            !had_memory(pass, buffer_reserve(&draft->twigs, MOST_TWIGS * sizeof(Twig))))
            return;
        plant_tree(draft, node);
        const Flight *flight = &pass->network->nodes[node].flight;
        if (node >= starts_end || flight->departs < earliest) continue;
        for (uint32_t base = 0; base < draft->bases.count; base++)
            if (draft_home(draft, base) == flight->from) walk_home(draft, node, base);
    }
    pass->work += (draft->end - draft->first) *
                      (WORK_PER_NODE + WORK_PER_BASE * (uint64_t)draft->bases.count) +
                  WORK_PER_TWIG * BUFFER_COUNT(&draft->twigs, Twig);
}

typedef struct {
    Draft *drafts;
    Pass *pass;
    uint32_t count;
} Stretches;

static uint32_t stretch_start(const Stretches *stretches, uint32_t number) {
    const Pass *pass = stretches->pass;
    return pass->first +
           (uint32_t)((uint64_t)(pass->end - pass->first) * number / stretches->count);
}

static void work(Member *member, void *context) {
    const Stretches *stretches = context;
    Pass *pass = stretches->pass;
    const Network *network = pass->network;
    for (uint32_t number; next_task(member, stretches->count, &number);) {
        Draft *draft = &stretches->drafts[number];
        uint32_t starts_end = stretch_start(stretches, number + 1);
        uint32_t end = node_from(network, network->nodes[starts_end - 1].flight.departs + 1 +
                                              network->timetable->rules->own.max_away);
        draft->pass = pass;
        draft->first = stretch_start(stretches, number);
        draft->end = end < pass->end ? end : pass->end;
        choose_blend(draft);
        draft->found.candidates.size = draft->found.legs.count = draft->paid_for_away = 0;
        for (uint32_t clock = 0; clock < network->clock_count; clock++)
            if (had_memory(pass, make_room(draft, clock))) run_draft(draft, starts_end);
    }
}

static bool bring_in(Pass *pass, const Harvest *found) {
    for (size_t k = 0; k < BUFFER_COUNT(&found->candidates, Candidate); k++) {
        Candidate candidate = BUFFER_ITEMS(&found->candidates, Candidate)[k];
        Harvest *harvest = &pass->harvests[candidate.base];
        const Leg *legs = found->legs.items + candidate.first_leg;
        candidate.first_leg = harvest->legs.count;
        for (const Leg *leg = legs; leg < legs + candidate.leg_count; leg++)
            if (!indices_add(&harvest->legs, leg_of(pass->network->nodes[leg_flight(*leg)].number,
                                                    leg_is_deadhead(*leg))))
                return false;
        buffer_add(&harvest->candidates, &candidate, sizeof candidate);
        if (harvest->candidates.failed) return false;
    }
    return true;
}

void run_drafts(Draft *drafts, Pass *pass, unsigned threads) {
    if (pass->first == pass->end) return;
    const Node *nodes = pass->network->nodes;
    double length = nodes[pass->end - 1].flight.departs - nodes[pass->first].flight.departs;
    double most = length / (LEAST_STRETCH * pass->network->timetable->rules->own.max_away + 1);
    Stretches stretches = {
        drafts, pass,
        (uint32_t)larger(1, smaller(smaller(most, threads), pass->end - pass->first))};
    team_run(stretches.count, work, &stretches);
    for (uint32_t k = 0; k < stretches.count && !pass->is_over; k++)
        had_memory(pass, bring_in(pass, &drafts[k].found));
}

void draft_free(Draft *draft) {
    indices_free(&draft->bases);
    buffer_free(&draft->found.candidates);
    indices_free(&draft->found.legs);
    buffer_free(&draft->twigs);
    buffer_free(&draft->memory);
}

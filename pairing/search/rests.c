/* Labels between two duties. All that are ready at an airport wait there together, so a departure
 * looks at the few that are not dominated, and not at every arrival of the last days. */
#include "pairing/search/sweep.h"

typedef struct {
    double rank; /* its blended value */
    uint32_t label;
} Guest;

void plan_rest(const Sweep *sweep, Label *label, double rested, double release) {
    const Timetable *timetable = sweep->pass->network->timetable;
    const PairingRules *rules = timetable->rules;
    if (label->crew != NO_CREW)
        rested = larger(rested, timetable->crews[label->crew].earliest_report + rules->briefing -
                                    RULE_TOLERANCE);
    label->rested = rested;
    label->until = smaller(release - rules->debriefing + longest_gap(rules),
                           label->resources.away.since + sweep->limits.away.most);
}

void begin_rest(Sweep *sweep, const Label *label, uint32_t airport) {
    const Network *network = sweep->pass->network;
    uint32_t first = departure_from(network, airport, label->rested);
    if (first >= sweep->pass->end || network->nodes[first].flight.departs > label->until) return;
    Label own = *label;
    own.resources.value =
        value_plus(own.resources.value, layover_cost(network->timetable, airport));
    own.next_ready = sweep->ready[first];
    buffer_add(&sweep->rested, &own, sizeof own);
    if (had_memory(sweep->pass, !sweep->rested.failed))
        sweep->ready[first] = label_count(&sweep->rested) - 1;
}

/* A long pairing may look best and yet have no time left, which is why the classes have their own
 * room. A proof needs no such care, and gains by comparing all. */
static void check_in(Sweep *sweep, Buffer *hotels, uint32_t number) {
    const Label *rested = labels_in(&sweep->rested), *label = &rested[number];
    uint32_t duties = sweep->pass->prices->wants_proof ? 1 : label->resources.duties.count;
    Buffer *hotel = &hotels[(duties < REST_CLASSES ? duties : REST_CLASSES) - 1];
    Guest *guests = BUFFER_ITEMS(hotel, Guest);
    Guest new = {value_blend(label->resources.value, sweep->pass->pay_share), number};
    size_t count = BUFFER_COUNT(hotel, Guest), left = 0, worst = 0;
    for (size_t k = 0; k < count; k++)
        if (guests[k].rank <= new.rank && label_dominates(sweep, &rested[guests[k].label], label))
            return;
    for (size_t k = 0; k < count; k++) {
        if (guests[k].rank >= new.rank && label_dominates(sweep, label, &rested[guests[k].label]))
            continue;
        guests[left] = guests[k];
        if (guests[left].rank > guests[worst].rank) worst = left;
        left++;
    }
    hotel->size = left * sizeof new;
    if (left < sweep->rest_width) {
        buffer_add(hotel, &new, sizeof new);
        had_memory(sweep->pass, !hotel->failed);
        return;
    }
    drop_label(sweep);
    if (new.rank < guests[worst].rank) guests[worst] = new;
}

/* They stay in order of their bounds. */
static void add_starter(Sweep *sweep, const Starter *starter) {
    Buffer *buffer = &sweep->starters;
    if (!had_memory(sweep->pass, buffer_reserve(buffer, sizeof *starter))) return;
    Starter *starters = BUFFER_ITEMS(buffer, Starter);
    size_t place = BUFFER_COUNT(buffer, Starter);
    if (place < sweep->width)
        buffer->size += sizeof *starter;
    else
        drop_label(sweep);
    for (; place && starters[place - 1].bound > starter->bound; place--)
        starters[place] = starters[place - 1];
    starters[place] = *starter;
}

VECTORIZED void choose_starters(Sweep *sweep, uint32_t node) {
    const Pass *pass = sweep->pass;
    const Flight *flight = &pass->network->nodes[node].flight;
    const Lanes *bounds = bounds_at(pass, pass->starting, node, sweep->base);
    const Label *rested = labels_in(&sweep->rested);
    Buffer *hotels = &sweep->hotels[(size_t)flight->from * REST_CLASSES];
    for (uint32_t k = sweep->ready[node]; k != NO_LABEL; k = rested[k].next_ready)
        check_in(sweep, hotels, k);
    sweep->starters.size = 0;
    for (Buffer *hotel = hotels; hotel < hotels + REST_CLASSES; hotel++) {
        Guest *guests = BUFFER_ITEMS(hotel, Guest);
        size_t left = 0;
        for (size_t k = 0; k < BUFFER_COUNT(hotel, Guest); k++) {
            const Label *label = &rested[guests[k].label];
            if (label->until < flight->departs) continue;
            Starter starter = {.label = guests[k].label, .crew = label->crew};
            guests[left++] = guests[k];
            starter_init(sweep, &starter, &label->resources, flight->departs);
            starter.bound = least_cost(&pass->blends, &starter.weights, bounds,
                                       ruled_out_for(sweep, &label->resources, 1));
            if (starter.bound < 0) add_starter(sweep, &starter);
        }
        hotel->size = left * sizeof *guests;
    }
}

/* A draft's connections, its trees of duties, and what it costs to get home by them. */
#include "pairing/draft/draft.h"

/* A duty passes over a better connection at most so many times. */
enum { MOST_DETOURS = 2 };
enum { MOST_DEADHEADS = 2 };
/* A promise is for a duty that ends within so many legs. */
enum { PROMISED_LEGS = 2 };

/* These are in mean duals of a flight. They make flights choose different connections, in one draft
 * and from one to the next. An hour's wait may cost anything between the first two. */
#define LEAST_WAIT_PRICE (-0.05f)
#define MOST_WAIT_PRICE 0.1f
#define CONNECTION_NOISE 0.3f
#define CROWDING 0.3f

/* A connection with no promise may yet lead home by a longer way, so it only comes last. */
#define HOPELESS 1e20f

/* A flight looks at all of the first departures, and at ever fewer of the later ones. */
#define STRIDE_GROWTH 1.12f

/* ---- After a duty ---- */

static inline void shift_lanes(Lanes *lanes, uint32_t stages) {
    Lanes both[2] = {LANES_OF(INFINITY), *lanes};
    memcpy(lanes, (const char *)&both[1] - stages * sizeof(float), sizeof *lanes);
}

static inline void find_ending(Draft *draft, uint32_t number) {
    const Pass *pass = draft->pass;
    const Node *nodes = pass->network->nodes;
    const Timetable *timetable = pass->network->timetable;
    const PairingRules *rules = timetable->rules;
    const Flight *flight = &nodes[number].flight;
    Lanes *ending = lanes_at(draft, draft->ending, number, 0);
    double latest = flight->arrives + longest_gap(rules);
    for (uint32_t base = 0; base < draft->bases.count; base++) ending[base] = LANES_OF(INFINITY);
    for (uint32_t next = nodes[number].first_rest;
         next < draft->end && nodes[next].flight.departs <= latest;
         next = nodes[next].next_period) {
        uint32_t stages = rest_stages(draft, nodes[next].flight.departs - flight->arrives);
        if (stages >= draft->stages) break;
        float cost = (float)(layover_cost(timetable, flight->to) +
                             draft->time_price * (nodes[next].period - flight->arrives));
        for (uint32_t base = 0; base < draft->bases.count; base++) {
            Lanes later = *lanes_at(draft, draft->waiting, next, base);
            shift_lanes(&later, stages);
            lower_to_sum(&ending[base], &later, cost);
        }
    }
    for (uint32_t base = 0; base < draft->bases.count; base++) {
        uint32_t home = draft_home(draft, base);
        if (flight->to == home)
            ending[base] = LANES_OF((float)(draft->time_price * rules->debriefing +
                                            end_price(pass, draft->bases.items[base],
                                                      flight->arrives + rules->debriefing)));
        else if (!layover_suits_base(timetable, flight, home))
            ending[base] = LANES_OF(INFINITY);
    }
}

/* ---- Connections ---- */

static inline float draw_noise(Draft *draft) {
    draft->noise = draft->noise * 6364136223846793005ULL + 1442695040888963407ULL;
    return (float)(draft->noise >> 40) * 0x1p-24f;
}

typedef struct {
    uint32_t *nodes;
    float scores[MOST_CONNECTIONS];
    float wait_price, noise;
    double arrives;
} Choice;

static inline void consider(Draft *draft, Choice *choice, uint32_t next, double charge) {
    const Departure *departure = departure_at(draft, next);
    double dual = *dual_at(draft, next);
    double wait = draft->pass->network->nodes[next].flight.departs - choice->arrives;
    float score = departure->promise + choice->noise * draw_noise(draft) +
                  (float)(charge + choice->wait_price * wait - (isnan(dual) ? 0 : dual));
    uint32_t place = MOST_CONNECTIONS - 1;
    if (!(score < choice->scores[place])) return;
    for (; place && choice->scores[place - 1] > score; place--) {
        choice->scores[place] = choice->scores[place - 1];
        choice->nodes[place] = choice->nodes[place - 1];
    }
    choice->scores[place] = score;
    choice->nodes[place] = next;
}

static inline void choose_connections(Draft *draft, uint32_t number) {
    const Pass *pass = draft->pass;
    const Network *network = pass->network;
    const Node *nodes = network->nodes, *node = &nodes[number];
    float size = (float)pass->dual_size;
    float hourly = LEAST_WAIT_PRICE + (MOST_WAIT_PRICE - LEAST_WAIT_PRICE) * draw_noise(draft);
    Choice choice = {departure_at(draft, number)->connections,
                     .wait_price = (float)draft->time_price + size * hourly / 60,
                     size * CONNECTION_NOISE, node->flight.arrives};
    for (unsigned k = 0; k < MOST_CONNECTIONS; k++) {
        choice.nodes[k] = NO_NODE;
        choice.scores[k] = INFINITY;
    }
    uint32_t end = node->duty_end < draft->end ? node->duty_end : draft->end;
    for (uint32_t k = node->first_stay; k < node->stays_end; k++)
        if (network->stays.items[k] < end) consider(draft, &choice, network->stays.items[k], 0);
    if (node->first_change < end) {
        const uint32_t *next = network->by_airport + nodes[node->first_change].place;
        const uint32_t *last = network->by_airport + network->airport_start[node->flight.to + 1];
        float stride = 1;
        for (size_t k = 0; k < (size_t)(last - next) && next[k] < end;) {
            if (!nodes[next[k]].is_stayed_on ||
                changes_aircraft(&node->flight, &nodes[next[k]].flight))
                consider(draft, &choice, next[k], network->timetable->rules->aircraft_change_cost);
            k += (size_t)(1 + (stride - 1) * draw_noise(draft));
            stride *= STRIDE_GROWTH;
        }
    }
    if (choice.nodes[0] != NO_NODE)
        departure_at(draft, choice.nodes[0])->promise += size * CROWDING;
}

/* ---- A tree ---- */

typedef struct {
    Draft *draft;
    DutyLimits limits;
    double departs, latest;
    Twig *twigs;
    uint32_t count;
} Tree;

/* A twig that may grow further. */
typedef struct {
    DutyResources duty;
    uint32_t detours; /* how many more times it may pass over a better connection */
} Bud;

static inline bool takes_leg(const Tree *tree, DutyResources *duty, const Flight *flight,
                             bool deadhead) {
    const PairingRules *rules = tree->limits.timetable->rules;
    Step step = step_of(&tree->limits, flight, deadhead);
    duty_extend(duty, &step, leg_cost(rules, flight, deadhead, 0));
    return duty->duty_legs.count - duty->flown <= MOST_DEADHEADS &&
           duty_is_feasible(duty, &tree->limits, step.elapsed, false);
}

static inline bool is_worth_flying(const Draft *draft, uint32_t number) {
    const PairingRules *rules = draft->pass->network->timetable->rules;
    const Flight *flight = &draft->pass->network->nodes[number].flight;
    DutyCost flown = leg_cost(rules, flight, false, *dual_at(draft, number));
    DutyCost ridden = leg_cost(rules, flight, true, 0);
    return flown.value - ridden.value <
           draft->pay_share * rules->minute_cost * (ridden.credit - flown.credit);
}

static inline bool add_twig(Tree *tree, Bud *buds, uint32_t parent, const DutyResources *from,
                            uint32_t number, uint32_t detours) {
    const Draft *draft = tree->draft;
    const PairingRules *rules = tree->limits.timetable->rules;
    const Node *nodes = draft->pass->network->nodes;
    const Flight *flight = &nodes[number].flight;
    if (flight->arrives > tree->latest) return false;
    DutyResources duty = *from;
    bool deadhead = !is_worth_flying(draft, number) || !takes_leg(tree, &duty, flight, false);
    if (deadhead && (duty = *from, !takes_leg(tree, &duty, flight, true))) return false;
    if (parent != NO_TWIG && changes_aircraft(&nodes[tree->twigs[parent].node].flight, flight))
        duty.cost.value += rules->aircraft_change_cost;
    double elapsed = flight->arrives - tree->limits.report;
    double rate = draft->pay_share * rules->minute_cost;
    double pay = duty_pay(rules, duty.cost.credit, elapsed + rules->debriefing);
    double cost =
        duty.cost.value + rate * pay + draft->time_price * (flight->arrives - tree->departs);
    buds[tree->count] = (Bud){duty, detours};
    tree->twigs[tree->count++] =
        (Twig){number,
               (uint8_t)parent,
               (uint8_t)duty.duty_legs.count,
               deadhead,
               duty_is_feasible(&duty, &tree->limits, elapsed, true) ? (float)cost : INFINITY,
               (float)(rate * (pay - duty.cost.credit)),
               (float)duty.cost.credit};
    return true;
}

static inline uint32_t grow_tree(Draft *draft, uint32_t number, Twig *twigs) {
    const Timetable *timetable = draft->pass->network->timetable;
    const Flight *first = &draft->pass->network->nodes[number].flight;
    double report = first->departs - timetable->rules->briefing;
    Bud buds[MOST_TWIGS];
    Tree tree;
    tree.draft = draft;
    tree.departs = first->departs;
    tree.latest = latest_arrival(timetable->rules, report);
    tree.twigs = twigs;
    tree.count = 0;
    duty_limits_init(&tree.limits, timetable, first->from, report, draft_home(draft, 0));
    add_twig(&tree, buds, NO_TWIG, &(DutyResources){0}, number, MOST_DETOURS);
    for (uint32_t k = 0; k < tree.count; k++) {
        if (buds[k].duty.duty_legs.count >= tree.limits.duty_legs.most) continue;
        const uint32_t *next = departure_at(draft, twigs[k].node)->connections;
        for (uint32_t rank = 0, taken = 0; rank < MOST_CONNECTIONS && next[rank] != NO_NODE &&
                                           taken <= buds[k].detours && tree.count < MOST_TWIGS;
             rank++)
            taken += add_twig(&tree, buds, k, &buds[k].duty, next[rank], buds[k].detours - taken);
    }
    return tree.count;
}

/* ---- Before a duty ---- */

static inline void find_starting(Draft *draft, uint32_t number, const Twig *twigs) {
    const Pass *pass = draft->pass;
    const Node *node = &pass->network->nodes[number];
    Departure *departure = departure_at(draft, number);
    float values[MOST_TWIGS], promise = INFINITY;
    price_tree(draft, number, values);
    uint32_t lane = 1 + pass->number % 3;
    bool has_next = node->next_here < draft->end && node->next_here != node->next_period;
    for (uint32_t base = 0; base < draft->bases.count; base++) {
        float price = (float)pass->prices->credit_prices[draft->bases.items[base]];
        Lanes least = LANES_OF(INFINITY);
        for (uint32_t k = 0; k < departure->twig_count; k++)
            lower_to_sum(&least, lanes_at(draft, draft->ending, twigs[k].node, base),
                         values[k] + price * twigs[k].credit);
        for (uint32_t k = 0; k < departure->twig_count && twigs[k].legs <= PROMISED_LEGS; k++) {
            const Lanes *ending = lanes_at(draft, draft->ending, twigs[k].node, base);
            float cost = values[k] + price * twigs[k].credit - twigs[k].guarantee + (*ending)[lane];
            promise = cost < promise ? cost : promise;
        }
        least += (float)(draft->time_price * (node->flight.departs - node->period));
        *lanes_at(draft, draft->starting, number, base) = least;
        if (has_next) lower_lanes(&least, lanes_at(draft, draft->waiting, node->next_here, base));
        *lanes_at(draft, draft->waiting, number, base) = least;
    }
    double dual = *dual_at(draft, number);
    departure->promise =
        (promise < HOPELESS ? promise : HOPELESS) + (isnan(dual) ? 0 : (float)dual);
}

VECTORIZED void plant_tree(Draft *draft, uint32_t node) {
    Departure *departure = departure_at(draft, node);
    departure->first_twig = (uint32_t)BUFFER_COUNT(&draft->twigs, Twig);
    Twig *twigs = BUFFER_ITEMS(&draft->twigs, Twig) + departure->first_twig;
    find_ending(draft, node);
    choose_connections(draft, node);
    departure->twig_count = grow_tree(draft, node, twigs);
    draft->twigs.size += departure->twig_count * sizeof(Twig);
    find_starting(draft, node, twigs);
}

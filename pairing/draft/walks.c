/* A draft's walks. The costs of getting home only guide them, since those were found under duals
 * that have worn since, and by few of a pairing's rules. A walk keeps all the rules. */
#include "pairing/draft/draft.h"

/* The share of a pairing's gain by which it wears down its duals. */
#define WEAR 0.5
/* About the minutes of a last duty. */
enum { LAST_DUTY = 360 };

typedef struct {
    Draft *draft;
    uint32_t base; /* among the draft's */
    double credit_price;
    PairingLimits limits;
    PairingResources pairing;
    uint32_t stages; /* that are left for rests */
    double deadline;
    DutyArc arc; /* of the last duty */
    uint32_t last, origin;
} Walk;

/* A duty that the walk could take next. */
typedef struct {
    uint32_t node, twig, stages;
    float cost; /* with the way home */
} Option;

/* A duty that begins at `departs` leaves no time for more. */
static inline uint32_t stages_from(const Walk *walk, uint32_t stages, double departs) {
    double time = (walk->deadline - departs - LAST_DUTY) / walk->draft->stage_minutes;
    return time < stages ? (uint32_t)larger(time, 0) : stages;
}

static inline Option best_duty(const Walk *walk, uint32_t node, uint32_t stages) {
    const Draft *draft = walk->draft;
    const Node *nodes = draft->pass->network->nodes;
    const Departure *departure = departure_at(draft, node);
    const Twig *twigs = twigs_at(draft, node);
    float values[MOST_TWIGS], price = (float)walk->credit_price;
    price_tree(draft, node, values);
    Option best = {node, NO_TWIG, stages, INFINITY};
    for (uint32_t k = 0; k < departure->twig_count; k++) {
        float cost = values[k] + price * twigs[k].credit +
                     (*lanes_at(draft, draft->ending, twigs[k].node, walk->base))[stages];
        if (cost < best.cost && nodes[twigs[k].node].flight.arrives <= walk->deadline) {
            best.cost = cost;
            best.twig = k;
        }
    }
    return best;
}

/* The departure that looks best after a rest, with what it is thought to cost. */
static inline Option best_departure(const Walk *walk, uint32_t first, double until) {
    const Draft *draft = walk->draft;
    const Node *nodes = draft->pass->network->nodes;
    double arrives = nodes[walk->last].flight.arrives;
    Option best = {NO_NODE, NO_TWIG, .cost = INFINITY};
    for (uint32_t next = first; next < draft->end && nodes[next].flight.departs <= until;
         next = nodes[next].next_period) {
        uint32_t used = rest_stages(draft, nodes[next].flight.departs - arrives);
        if (used > walk->stages) break;
        uint32_t stages = stages_from(walk, walk->stages - used, nodes[next].flight.departs);
        float wait = (float)(draft->time_price * (nodes[next].period - arrives));
        Lanes *waiting = lanes_at(draft, draft->waiting, next, walk->base);
        if (!((*waiting)[stages] + wait < best.cost)) continue;
        float least = INFINITY;
        for (uint32_t k = next; k < draft->end && k != nodes[next].next_period;
             k = nodes[k].next_here) {
            float cost = (*lanes_at(draft, draft->starting, k, walk->base))[stages];
            least = cost < least ? cost : least;
            if (cost + wait < best.cost && nodes[k].flight.departs <= until)
                best = (Option){k, NO_TWIG, stages, cost + wait};
        }
        (*waiting)[stages] = least;
    }
    return best;
}

/* The departure that it takes gets its cost under the duals of now, for the next walk to see. */
static inline Option after_rest(const Walk *walk) {
    Draft *draft = walk->draft;
    const Network *network = draft->pass->network;
    const Timetable *timetable = network->timetable;
    const Node *last = &network->nodes[walk->last];
    double gap = shortest_rest_gap(timetable, last->flight.to, walk->arc.least_rest);
    double rested = earliest_after(&last->flight, gap);
    double until = smaller(last->flight.arrives + longest_gap(timetable->rules), walk->deadline);
    uint32_t first = last->first_rest;
    if (first != NO_NODE && network->nodes[first].flight.departs < rested)
        first = departure_from(network, last->flight.to, rested);
    Option guess = best_departure(walk, first, until);
    if (guess.node == NO_NODE) return guess;
    const Node *next = &network->nodes[guess.node];
    Option duty = best_duty(walk, guess.node, guess.stages);
    (*lanes_at(draft, draft->starting, guess.node, walk->base))[guess.stages] =
        duty.cost + (float)(draft->time_price * (next->flight.departs - next->period));
    return duty;
}

/* Under the pass's own duals. */
static inline bool take_duty(Walk *walk, Option option) {
    const Draft *draft = walk->draft;
    const Pass *pass = draft->pass;
    const Timetable *timetable = pass->network->timetable;
    const PairingRules *rules = timetable->rules;
    const Node *nodes = pass->network->nodes;
    const Twig *twigs = twigs_at(draft, option.node);
    uint8_t path[MOST_TWIGS];
    uint32_t count = 0;
    for (uint32_t k = option.twig; k != NO_TWIG; k = twigs[k].parent) path[count++] = (uint8_t)k;
    DutyLimits limits;
    DutyResources duty = {0};
    const Flight *flight = &nodes[option.node].flight, *before = NULL;
    duty_limits_init(&limits, timetable, flight->from, flight->departs - rules->briefing,
                     draft_home(draft, walk->base));
    for (; count--; before = flight) {
        const Twig *twig = &twigs[path[count]];
        flight = &nodes[walk->last = twig->node].flight;
        DutyCost cost = leg_cost(rules, flight, twig->deadhead, pass->duals[twig->node]);
        if (before && changes_aircraft(before, flight)) cost.value += rules->aircraft_change_cost;
        Step step = step_of(&limits, flight, twig->deadhead);
        duty_extend(&duty, &step, cost);
        if (!had_memory(draft->pass,
                        indices_add(&walk->draft->found.legs, leg_of(twig->node, twig->deadhead))))
            return false;
    }
    walk->arc = duty_arc(&duty, &limits, flight->arrives, 0);
    walk->origin = limits.origin;
    walk->stages = option.stages;
    pairing_extend(&walk->pairing, rules, &walk->arc, walk->credit_price);
    return true;
}

/* False if it gets stuck. */
static inline bool walk_on(Walk *walk, Option option) {
    const Network *network = walk->draft->pass->network;
    const Timetable *timetable = network->timetable;
    uint32_t home = draft_home(walk->draft, walk->base);
    for (; option.twig != NO_TWIG && take_duty(walk, option); option = after_rest(walk)) {
        const Flight *last = &network->nodes[walk->last].flight;
        if (!pairing_is_feasible(&walk->pairing, &walk->limits, &walk->arc, last->to == home))
            return false;
        if (last->to == home) return true;
        if (!layover_is_near(timetable, last, walk->origin)) return false;
        walk->pairing.value = value_plus(walk->pairing.value, layover_cost(timetable, last->to));
    }
    return false;
}

/* False if the duals have worn so far that the pairing gains nothing. */
static inline bool wear_duals(Draft *draft, Legs legs, double reduced_cost) {
    uint32_t flown = 0;
    for (const Leg *leg = legs.at; leg < legs.at + legs.count; leg++) {
        if (leg_is_deadhead(*leg)) continue;
        reduced_cost += draft->pass->duals[leg_flight(*leg)] - *dual_at(draft, leg_flight(*leg));
        flown++;
    }
    if (reduced_cost > -LEAST_GAIN) return false;
    for (const Leg *leg = legs.at; leg < legs.at + legs.count; leg++)
        if (!leg_is_deadhead(*leg))
            *dual_at(draft, leg_flight(*leg)) += WEAR * reduced_cost / flown;
    return true;
}

/* With rests of up to that many stages. The legs that it keeps go by their nodes. */
static inline void walk_once(Draft *draft, uint32_t node, uint32_t base, uint32_t stages) {
    Pass *pass = draft->pass;
    const PairingRules *rules = pass->network->timetable->rules;
    Indices *legs = &draft->found.legs;
    Candidate found = {0, draft->bases.items[base], NO_CREW, legs->count, 0};
    double report = pass->network->nodes[node].flight.departs - rules->briefing;
    double price = pass->prices->extra_cost + start_price(pass, found.base, report);
    Walk walk = {draft, base, pass->prices->credit_prices[found.base],
                 .pairing = pairing_start(rules, report, price)};
    pairing_limits_init(&walk.limits, rules);
    walk.deadline = report + walk.limits.away.most - rules->debriefing;
    Option option = best_duty(&walk, node, stages_from(&walk, stages, report));
    if (option.cost + price + draft->time_price * rules->briefing < 0 && walk_on(&walk, option)) {
        found.leg_count = legs->count - found.first_leg;
        found.reduced_cost = whole_value(rules, walk.pairing.value, walk.arc.ends) +
                             end_price(pass, found.base, walk.arc.ends);
        if (wear_duals(draft, (Legs){legs->items + found.first_leg, found.leg_count},
                       found.reduced_cost)) {
            PairingValue pays = value_at(rules, walk.pairing.value, walk.arc.ends);
            draft->paid_for_away += pays.by_away > pays.by_duties;
            buffer_add(&draft->found.candidates, &found, sizeof found);
            had_memory(pass, !draft->found.candidates.failed);
            return;
        }
    }
    legs->count = found.first_leg;
}

/* A long way home looks best as a rule, and often fails. So each length gets its walk. */
VECTORIZED void walk_home(Draft *draft, uint32_t node, uint32_t base) {
    const Lanes *starting = lanes_at(draft, draft->starting, node, base);
    for (uint32_t stages = 0; stages < draft->stages; stages++)
        if (!stages || (*starting)[stages] < (*starting)[stages - 1])
            walk_once(draft, node, base, stages);
}

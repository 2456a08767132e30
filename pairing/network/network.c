#include "pairing/network/network.h"

#include "pairing/rules/rest.h"

#include <stdlib.h>

#define PERIOD_MINUTES (DAY_MINUTES / 4.0)

/* The first of the nodes in `list`, or of all if that is NULL, that leaves at `time` or later. */
static uint32_t place_from(const Network *network, const uint32_t *list, uint32_t low,
                           uint32_t high, double time) {
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (network->nodes[list ? list[middle] : middle].flight.departs < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

uint32_t node_from(const Network *network, double time) {
    return place_from(network, NULL, 0, network->count, time);
}

uint32_t departure_from(const Network *network, uint32_t airport, double time) {
    const uint32_t *start = &network->airport_start[airport];
    uint32_t place = place_from(network, network->by_airport, start[0], start[1], time);
    return place < start[1] ? network->by_airport[place] : NO_NODE;
}

static int compare_nodes(const void *a, const void *b) {
    const Node *first = a, *second = b;
    if (first->flight.departs != second->flight.departs)
        return first->flight.departs < second->flight.departs ? -1 : 1;
    return first->number < second->number ? -1 : 1;
}

static void list_nodes(Network *network) {
    const Timetable *timetable = network->timetable;
    for (uint32_t k = 0; k < timetable->flight_count; k++)
        if (timetable->flights[k].departs >= timetable->now)
            network->nodes[network->count++] = (Node){timetable->flights[k], .number = k};
    qsort(network->nodes, network->count, sizeof(Node), compare_nodes);
}

static void list_departures(Network *network) {
    uint32_t *start = network->airport_start, airports = network->timetable->airport_count;
    for (uint32_t k = 0; k < network->count; k++) start[network->nodes[k].flight.from + 2]++;
    for (uint32_t k = 0; k < airports; k++) start[k + 2] += start[k + 1];
    for (uint32_t k = 0; k < network->count; k++)
        network->by_airport[start[network->nodes[k].flight.from + 1]++] = k;
    for (uint32_t k = 0; k < airports; k++)
        for (uint32_t place = start[k + 1], next = NO_NODE; place-- > start[k];) {
            Node *node = &network->nodes[network->by_airport[place]];
            node->place = place;
            node->period = PERIOD_MINUTES * floor(node->flight.departs / PERIOD_MINUTES);
            node->next_here = node->next_period = next;
            if (next != NO_NODE && network->nodes[next].period == node->period)
                node->next_period = network->nodes[next].next_period;
            next = network->by_airport[place];
        }
}

static uint32_t departure_after(const Network *network, const Flight *flight, double gap) {
    return departure_from(network, flight->to, earliest_after(flight, gap));
}

/* `release` is the earliest at which a rest after it can begin. */
static bool link_node(Network *network, Node *node, double release) {
    const Timetable *timetable = network->timetable;
    const PairingRules *rules = timetable->rules;
    const Flight *flight = &node->flight;
    node->first_change = departure_after(network, flight, shortest_change(timetable, flight->to));
    node->first_rest =
        departure_after(network, flight, shortest_rest_gap(timetable, flight->to, 0));
    node->duty_end = node_from(network, release - rules->debriefing +
                                            smaller(dividing_gap(rules), longest_gap(rules)));
    node->is_stayed_on =
        flight->aircraft != NO_AIRCRAFT && aircraft_matters(timetable, flight->from);
    node->first_stay = network->stays.count;
    if (flight->aircraft != NO_AIRCRAFT && aircraft_matters(timetable, flight->to))
        for (uint32_t next = departure_after(network, flight, shortest_gap(timetable, flight->to));
             next < node->duty_end; next = network->nodes[next].next_here)
            if (!changes_aircraft(flight, &network->nodes[next].flight) &&
                !indices_add(&network->stays, next))
                return false;
    node->stays_end = network->stays.count;
    return true;
}

/* A crew that is on duty goes on from its last leg, or from its report if that came after. */
static bool link_crew(Network *network, uint32_t number) {
    const Timetable *timetable = network->timetable;
    const Crew *crew = &timetable->crews[number];
    const DutyTimes *duty = &crew->duties.at[crew->duties.count - 1];
    Node *node = &network->nodes[crew_node(network, number)];
    node->flight = (Flight){.to = timetable->bases[crew->base], -INFINITY, -INFINITY};
    if (duty->end) node->flight = timetable->flights[leg_flight(crew->flown.at[duty->end - 1])];
    bool has_legs = duty->end > (crew->duties.count > 1 ? duty[-1].end : 0);
    if (!has_legs) node->flight.aircraft = NO_AIRCRAFT;
    if (!link_node(network, node, duty->release)) return false;
    if (has_legs) return true;
    double connects = node->flight.arrives + shortest_gap(timetable, node->flight.to);
    double briefed = duty->report + timetable->rules->briefing - RULE_TOLERANCE;
    node->first_change = departure_from(network, node->flight.to, larger(connects, briefed));
    return true;
}

static void measure_duties(Network *network) {
    const PairingRules *rules = network->timetable->rules;
    network->longest_duty =
        node_from(network, latest_arrival(rules, network->timetable->now + RULE_TOLERANCE));
    for (uint32_t k = 0; k < network->count; k++) {
        double report = network->nodes[k].flight.departs - rules->briefing;
        uint32_t end = node_from(network, latest_arrival(rules, report));
        if (end > k + network->longest_duty) network->longest_duty = end - k;
    }
}

static bool show_the_same(Clock a, Clock b) {
    for (uint32_t k = 0; a.count == b.count && k < a.count; k++)
        if (a.changes[k].offset != b.changes[k].offset ||
            (k && a.changes[k].from != b.changes[k].from))
            return false;
    return a.count == b.count;
}

static void group_bases(Network *network) {
    const Timetable *timetable = network->timetable;
    const Airport *airports = timetable->airports;
    bool matters = false;
    for (unsigned set = 0; set < RULE_SETS; set++)
        matters |= rule_set(timetable->rules, set)->on_base_clock;
    for (uint32_t base = 0; base < timetable->base_count; base++) {
        uint32_t twin = 0;
        while (matters && !show_the_same(airports[timetable->bases[twin]].clock,
                                         airports[timetable->bases[base]].clock))
            twin++;
        network->clock_of[base] = twin < base ? network->clock_of[twin] : network->clock_count++;
    }
}

bool network_init(Network *network, const Timetable *timetable) {
    size_t most = (size_t)timetable->flight_count + timetable->crew_count + 1;
    *network = (Network){
        timetable, calloc(most, sizeof(Node)), .by_airport = calloc(most, sizeof(uint32_t)),
        .airport_start = calloc(timetable->airport_count + (size_t)2, sizeof(uint32_t)),
        .clock_of = calloc(timetable->base_count + (size_t)1, sizeof(uint32_t))};
    if (!network->nodes || !network->by_airport || !network->airport_start || !network->clock_of)
        return false;
    list_nodes(network);
    list_departures(network);
    for (Node *node = network->nodes; node < network->nodes + network->count; node++)
        if (!link_node(network, node, node->flight.arrives + timetable->rules->debriefing))
            return false;
    for (uint32_t crew = 0; crew < timetable->crew_count; crew++)
        if (timetable->crews[crew].state == CREW_ON_DUTY && !link_crew(network, crew)) return false;
    measure_duties(network);
    group_bases(network);
    return true;
}

void network_free(Network *network) {
    free(network->nodes);
    free(network->by_airport);
    free(network->airport_start);
    free(network->clock_of);
    indices_free(&network->stays);
}

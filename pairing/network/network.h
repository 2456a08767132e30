/* The flights that have yet to leave, and the connections and rests between them. Nothing here
 * depends on prices, so it is built once. */
#ifndef PAIRING_NETWORK_NETWORK_H
#define PAIRING_NETWORK_NETWORK_H

#include "pairing/timetable.h"
#include "util/indices.h"

#define NO_NODE UINT32_MAX

/* A flight. Its links are to the departures from the airport where it arrives. */
typedef struct {
    Flight flight;
    uint32_t number;                /* in the timetable */
    uint32_t place;                 /* in `by_airport` */
    uint32_t next_here;             /* the next departure from where it leaves, or NO_NODE */
    double period;                  /* the start of the quarter of a day in which it leaves */
    uint32_t next_period;           /* the first from there in a later period, or NO_NODE */
    uint32_t first_change;          /* the first that allows a change of aircraft, or NO_NODE */
    uint32_t duty_end;              /* no node from this one on can follow it within a duty */
    uint32_t first_rest;            /* the first after the shortest rest, or NO_NODE */
    uint32_t first_stay, stays_end; /* in `stays` */
    bool is_stayed_on;              /* the aircraft matters to a crew that connects to it */
} Node;

typedef struct {
    const Timetable *timetable;
    Node *nodes;                          /* in order of departure, and then one for each crew */
    uint32_t count;                       /* without the crews' */
    uint32_t *by_airport, *airport_start; /* each airport's departures, ascending */
    Indices stays;                        /* the connections that keep the aircraft */
    uint32_t longest_duty; /* the most nodes that leave from a duty's first to its last */

    /* Bases whose crews have the same limits in any duty share a search for duties. */
    uint32_t *clock_of, clock_count; /* by base */
} Network;

/* The timetable must outlive it. False without memory; free it either way. */
bool network_init(Network *network, const Timetable *timetable);
void network_free(Network *network);

/* The first node that leaves at `time` or later, or the number of nodes. */
uint32_t node_from(const Network *network, double time);
/* The same among one airport's departures, or NO_NODE. */
uint32_t departure_from(const Network *network, uint32_t airport, double time);

static inline uint32_t crew_node(const Network *network, uint32_t crew) {
    return network->count + crew;
}

#endif

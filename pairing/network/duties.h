/* The duties that begin with one flight, or that go on from where a crew is on duty.
 *
 * Labels grow leg by leg, in order of departure. Those that have arrived at an airport wait there
 * together, so a departure looks at the few that are not dominated, and not at every arrival. */
#ifndef PAIRING_NETWORK_DUTIES_H
#define PAIRING_NETWORK_DUTIES_H

#include "pairing/network/network.h"
#include "pairing/rules/resources.h"
#include "util/buffer.h"

#define NO_LABEL UINT32_MAX

typedef struct {
    DutyResources resources;
    uint32_t previous; /* label */
    Leg leg;           /* NO_LABEL for a crew's legs so far */
} DutyLabel;

/* A flight with which some of the duties end. */
typedef struct {
    uint32_t node;
    uint32_t first, end; /* its labels */
} Stop;

typedef struct {
    uint32_t at_stop;   /* the most labels */
    uint32_t waiting;   /* the most at an airport with the same number of legs */
    uint32_t deadheads; /* the most in a duty */
} DutyWidths;

typedef struct {
    const double *duals; /* by node; NAN for one that may only be ridden */
    uint32_t end;        /* no node from this one on is used */
    CreditWorth worth;
    double credit_score; /* between those two: what a minute of credit adds to a label's score */
    double margin;       /* by which a label must cost more than another to be dominated */
    DutyWidths widths;
} DutyQuery;

/* One thread's. All zeros may be freed. */
typedef struct {
    const Network *network;
    DutyLimits limits; /* of the duties that it has found */

    Buffer labels, stops; /* the result */
    bool has_dropped;     /* a label that no other dominates did not fit the widths */
    bool out_of_memory;

    /* Private. */
    const DutyQuery *query;
    uint32_t first, end;    /* the nodes that can follow the first stop */
    double latest;          /* arrival */
    struct Lounge *lounges; /* by airport */
    struct Inbox *inboxes;  /* by node, from `first` */
    Buffer links;
} DutySearch;

bool duty_search_init(DutySearch *search, const Network *network);
void duty_search_free(DutySearch *search);

/* For a pairing from the airport `home`. */
void find_duties(DutySearch *search, const DutyQuery *query, uint32_t node, uint32_t home);
/* The caller sets `limits`. The first stop is the crew's node, with `so_far` as its label. */
void continue_duty(DutySearch *search, const DutyQuery *query, uint32_t crew,
                   const DutyResources *so_far);

static inline double duty_score(const DutyQuery *query, DutyCost cost) {
    return cost.value + query->credit_score * cost.credit;
}

/* Whether a label at the stop of `node` is a legal duty as it stands. If so, it fills `arc`. */
static inline bool close_duty(const DutySearch *search, uint32_t node, uint32_t label,
                              DutyArc *arc) {
    const DutyResources *duty = &BUFFER_ITEMS(&search->labels, DutyLabel)[label].resources;
    const Flight *last = &search->network->nodes[node].flight;
    if (!duty_is_feasible(duty, &search->limits, last->arrives - search->limits.report, true))
        return false;
    *arc = duty_arc(duty, &search->limits, last->arrives, 0);
    return true;
}

/* Appends the label's legs, in order, but for a crew's legs so far. False without memory. */
bool list_duty_legs(const DutySearch *search, uint32_t label, Indices *legs);

#endif

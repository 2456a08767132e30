/* The labels of one sweep: the beginnings of pairings from one base. */
#ifndef PAIRING_SEARCH_SWEEP_H
#define PAIRING_SEARCH_SWEEP_H

#include "pairing/search/pass.h"

/* In a quick pass, labels with one, two, three and more duties rest apart. */
enum { REST_CLASSES = 4 };

typedef struct {
    PairingResources resources;
    double rested, until; /* when its next duty may leave */
    double score;         /* its bound, or its reduced cost if it is whole */
    uint32_t previous;    /* among the sweep's `rested`, or NO_LABEL */
    uint32_t crew;
    const Indices *legs; /* where those of its last duty are */
    uint32_t first_leg, leg_count;
    uint32_t next_ready; /* the next label that is ready for the same departure */
} Label;

/* The best of the labels that it has been offered, in no order. */
typedef struct {
    Buffer labels;
    double cutoff; /* no label with such a score is kept */
} Front;

/* After one flight. */
typedef struct {
    Front resting, whole;
} Arrivals;

/* A label that is about to begin a duty. */
typedef struct {
    Lanes weights;
    const PairingResources *resources;
    float bound;
    uint32_t label; /* among `rested`, or NO_LABEL */
    uint32_t crew;
} Starter;

typedef struct Sweep {
    Pass *pass;
    DutySearch *search;
    uint32_t base, home; /* the latter is its airport */
    PairingLimits limits;
    uint32_t width, rest_width;      /* as `labels` and `resting` of Widths */
    Lanes ruled_out[LANE_COUNT + 1]; /* see least_cost; by how many lanes are allowed */

    bool has_dropped;       /* a label that may have been needed */
    uint32_t negative_ends; /* flights with which a negative pairing ends */

    Arrivals *arrivals; /* a ring, by node */
    uint32_t ring;
    Buffer rested;   /* every Label that has begun a rest */
    uint32_t *ready; /* by node: the first of those for which it is the first possible departure */
    Buffer *hotels;  /* by airport and class: those that are ready there */
    size_t hotel_count;
    Buffer starters;
    Indices called;         /* crews that may report within the callout */
    Buffer first_resources; /* of the starters that begin a pairing */
    Indices legs;           /* of the duties that the pass does not keep */
    size_t bytes;           /* that the pass knows of */
} Sweep;

static inline Label *labels_in(const Buffer *buffer) { return BUFFER_ITEMS(buffer, Label); }

static inline uint32_t label_count(const Buffer *buffer) {
    return (uint32_t)BUFFER_COUNT(buffer, Label);
}

static inline void drop_label(Sweep *sweep) {
    sweep->has_dropped = true;
    note_drop(sweep->pass);
}

/* Of two labels that are both ready at one airport. No pairing that begins as `b` is then wanted,
 * unless one that begins as `a` has a negative reduced cost. */
static inline bool label_dominates(const Sweep *sweep, const Label *a, const Label *b) {
    return value_excess(a->resources.value, b->resources.value) <= -sweep->pass->prices->below &&
           a->until >= b->until && pairing_dominates(&a->resources, &b->resources, &sweep->limits);
}

/* For a departure at `time`. Its weights are less what is wanted, so a bound counts from 0. */
static inline void starter_init(const Sweep *sweep, Starter *starter,
                                const PairingResources *pairing, double time) {
    const PairingRules *rules = sweep->limits.rules;
    double away = pairing->duties.count ? time - pairing->away.since : rules->briefing;
    weigh(&starter->weights, &sweep->pass->blends,
          value_plus(value_at(rules, pairing->value, time), -sweep->pass->prices->below),
          away - sweep->limits.away.most);
    starter->resources = pairing;
}

/* For the lanes of `starting` if `shift` is 1, and of `ending` after one more duty if it is 0. */
static inline const Lanes *ruled_out_for(const Sweep *sweep, const PairingResources *pairing,
                                         uint32_t shift) {
    uint32_t lanes = duties_left(pairing, &sweep->limits) + shift;
    return &sweep->ruled_out[lanes < LANE_COUNT ? lanes : LANE_COUNT];
}

/* ---- rests.c ---- */

/* Sets `rested` and `until`, for a label whose rest allows a departure from `rested` on. */
void plan_rest(const Sweep *sweep, Label *label, double rested, double release);
/* Adds it to `rested`, if some departure from the airport suits it. */
void begin_rest(Sweep *sweep, const Label *label, uint32_t airport);
/* Fills `starters` with the best of the labels that are ready for that departure. */
void choose_starters(Sweep *sweep, uint32_t node);

/* ---- crews.c ---- */

/* Adds to `starters` the crews that may begin a pairing with that departure from the base. */
void start_from_base(Sweep *sweep, uint32_t node);
/* Takes up a crew that is at hand, and lets it begin a rest if it may. If it may also go on with
 * its duty, this returns true: the search then has those duties, and `earlier` the ones before. */
bool resume_crew(Sweep *sweep, uint32_t crew, PairingResources *earlier);

static inline DutyQuery own_query(const Sweep *sweep) {
    double price = sweep->pass->prices->credit_prices[sweep->base];
    return duty_query(sweep->pass, price, price, sweep->pass->prices->below);
}

#endif

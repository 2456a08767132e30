/* A draft is the cheapest kind of pass. It proves nothing, and knows only fresh crews. Its time is
 * linear in the flights, however many of them leave in an hour.
 *
 * It goes from the last flight to the first. Each flight keeps its few most promising connections,
 * and those span a small tree of the duties that begin with it (trees.c). From each departure from
 * a base it then walks home, always by the duty that looks best (walks.c).
 *
 * A pairing that is found wears down the duals of its flights, as the master would. So the next
 * ones go elsewhere, and one draft covers the timetable a few times over. */
#ifndef PAIRING_DRAFT_DRAFT_H
#define PAIRING_DRAFT_DRAFT_H

#include "pairing/search/pass.h"

enum { MOST_CONNECTIONS = 4, MOST_TWIGS = 64, NO_TWIG = MOST_TWIGS };

/* A leg in a tree, and the duty that ends with it. Those with fewer legs come first. */
typedef struct {
    uint32_t node;
    uint8_t parent; /* in the same tree, or NO_TWIG */
    uint8_t legs;
    bool deadhead;
    float cost;      /* without the duals; INFINITY if the duty may not end here */
    float guarantee; /* the part of that which pays for no credit */
    float credit;
} Twig;

typedef struct {
    uint32_t connections[MOST_CONNECTIONS]; /* the best first; then NO_NODE */
    uint32_t first_twig, twig_count;
    /* What it is thought to cost to end a duty soon after it and get home, but for its own dual. It
     * rises each time that a flight chooses it as its best connection. */
    float promise;
} Departure;

/* One thread's. All zeros is ready for use. */
typedef struct {
    Pass *pass;
    uint32_t first, end; /* the nodes that it looks at */
    Indices bases;       /* that it works for, which are on one clock */
    double pay_share;    /* see value_blend */
    double time_price;   /* what a minute away costs in that blend */
    uint32_t stages;     /* see rest_stages */
    double stage_minutes;

    /* By node, from `first`. */
    double *duals;
    Departure *departures;
    /* Likewise, and then by base. A lane has the least cost of a way home with rests of up to that
     * many stages: after a duty that ends with the flight, from a duty that begins with it, and the
     * least of the latter in the rest of its period. The last two count the time from the period's
     * start. */
    Lanes *ending, *starting, *waiting;

    Harvest found;
    uint32_t paid_for_away; /* how many of those are */
    Buffer twigs;
    Buffer memory;
    uint64_t noise;
} Draft;

/* Fills the pass's harvests. `drafts` has one for each thread. */
void run_drafts(Draft *drafts, Pass *pass, unsigned threads);
void draft_free(Draft *draft);

static inline Lanes *lanes_at(const Draft *draft, Lanes *all, uint32_t node, uint32_t base) {
    return all + (size_t)(node - draft->first) * draft->bases.count + base;
}

static inline Departure *departure_at(const Draft *draft, uint32_t node) {
    return &draft->departures[node - draft->first];
}

static inline const Twig *twigs_at(const Draft *draft, uint32_t node) {
    return BUFFER_ITEMS(&draft->twigs, Twig) + departure_at(draft, node)->first_twig;
}

static inline double *dual_at(const Draft *draft, uint32_t node) {
    return &draft->duals[node - draft->first];
}

/* The airport of one of the draft's bases. */
static inline uint32_t draft_home(const Draft *draft, uint32_t base) {
    return draft->pass->network->timetable->bases[draft->bases.items[base]];
}

/* Stages stand for max_duties and max_away at once. A rest is one, or more if it is long. */
static inline uint32_t rest_stages(const Draft *draft, double gap) {
    return 1 + (uint32_t)smaller(gap / draft->stage_minutes, LANE_COUNT);
}

/* Writes each twig's cost less the duals of its duty. */
static inline void price_tree(const Draft *draft, uint32_t node, float *values) {
    const Twig *twigs = twigs_at(draft, node);
    double sums[NO_TWIG + 1];
    sums[NO_TWIG] = 0;
    for (uint32_t k = 0, count = departure_at(draft, node)->twig_count; k < count; k++) {
        sums[k] = sums[twigs[k].parent] + (twigs[k].deadhead ? 0 : *dual_at(draft, twigs[k].node));
        values[k] = twigs[k].cost - (float)sums[k];
    }
}

/* ---- trees.c ---- */

/* Fills in all that the draft knows of the node, from what it knows of the later ones. `twigs` must
 * have room for a tree. */
void plant_tree(Draft *draft, uint32_t node);

/* ---- walks.c ---- */

/* Looks for negative pairings that begin with that departure from the base. */
void walk_home(Draft *draft, uint32_t node, uint32_t base);

#endif

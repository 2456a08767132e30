/* One pass over the network, under one set of prices.
 *
 * It first goes backwards, and finds the duties that begin with each flight, and from them a lower
 * bound on the rest of a pairing (bounds.c). It then grows pairings forwards from each base and
 * from each crew that is at hand, and drops those that the bounds rule out (sweep.c).
 *
 * A quick pass keeps only the most promising labels. It also keeps each flight's most promising
 * duties for the next few passes, which then search anew from only some of the flights. A proof is
 * the same search with room for everything. */
#ifndef PAIRING_SEARCH_PASS_H
#define PAIRING_SEARCH_PASS_H

#include "pairing/generator.h"
#include "pairing/search/team.h"
#include "pairing/search/widths.h"

#include <stdatomic.h>

/* A quick loop looks for a stop after so many steps. */
enum { STOP_STRIDE = 64 };

/* A quick pass leaves out what is negative only by rounding. */
#define LEAST_GAIN 1e-6

typedef struct {
    DutyArc arc;
    double charges;                /* its value without the duals */
    uint32_t last;                 /* node */
    uint32_t first_leg, leg_count; /* in its list */
} KeptDuty;

typedef struct {
    Buffer duties;
    Indices legs;
} KeptDuties;

typedef struct {
    double reduced_cost;
    uint32_t base, crew;
    uint32_t first_leg, leg_count; /* without a crew's legs so far */
} Candidate;

/* The pairings from one base. */
typedef struct {
    Buffer candidates;
    Indices legs;
} Harvest;

/* One thread's memory. */
typedef struct {
    DutySearch search;
    Buffer weights; /* Lanes for each stop of the search: its best duty's cost in each blend */
    struct Sweep *sweep;
} Workspace;

typedef struct {
    const Network *network;
    const PairingPrices *prices;
    const PairingSink *sink;
    Widths widths;
    uint32_t first, end; /* the nodes that it looks at */
    uint32_t number;     /* among all passes, drafts too */
    uint32_t turn;       /* it searches from a node if their sum is a multiple of `widths.turns` */
    double *duals;       /* by node */
    double dual_size;    /* the mean, of the open flights */
    double *day_sums;    /* by base and day: the prices of all days before it */
    double pay_share;    /* see value_blend; it ranks labels where there is no bound to do so */
    Blends blends;

    /* By node, base and blend: on all that follows its departure if a duty begins with it, and on
     * all that follows its arrival if a duty ends with it. The third is for bounds.c. */
    Lanes *starting, *ending, *waiting;
    KeptDuties *kept;  /* by node and base */
    bool *cleared;     /* likewise, in a proof for a bound, and otherwise NULL: see cleared.h */
    Harvest *harvests; /* by base */

    _Atomic uint64_t work; /* see generator_work */
    size_t most_bytes;     /* at which it is given up */
    atomic_size_t bytes;
    atomic_bool is_inexact;         /* a label was dropped that may have been needed */
    atomic_bool bounds_are_inexact; /* that, in the search for them */
    atomic_bool is_over;            /* it was given up */
    atomic_bool out_of_memory;
} Pass;

static inline size_t slot_of(const Pass *pass, uint32_t node, uint32_t base) {
    return (size_t)node * pass->network->timetable->base_count + base;
}

static inline Lanes *bounds_at(const Pass *pass, Lanes *all, uint32_t node, uint32_t base) {
    return all + slot_of(pass, node, base) * pass->blends.count;
}

/* ---- Prices ---- */

static inline bool crew_is_open(const Pass *pass, uint32_t crew) {
    return crew_is_at_hand(&pass->network->timetable->crews[crew]) &&
           !isnan(pass->prices->crews[crew]);
}

/* For the crews of bases whose prices of credit lie between those two. */
static inline DutyQuery duty_query(const Pass *pass, double least, double most, double margin) {
    double minute_cost = pass->network->timetable->rules->minute_cost;
    return (DutyQuery){pass->duals,
                       pass->end,
                       {least, most + minute_cost},
                       (least + most) / 2 + pass->pay_share * minute_cost,
                       margin,
                       pass->widths.duties};
}

/* The prices of the base's days before `day`. */
static inline double day_sum(const Pass *pass, uint32_t base, int32_t day) {
    int64_t count = pass->prices->day_count, place = (int64_t)day - pass->prices->first_day;
    return pass->day_sums[base * (count + 1) + (place < 0 ? 0 : place > count ? count : place)];
}

static inline Clock base_clock(const Pass *pass, uint32_t base) {
    const Timetable *timetable = pass->network->timetable;
    return timetable->airports[timetable->bases[base]].clock;
}

/* Their sum is the price of a pairing's days. */
static inline double start_price(const Pass *pass, uint32_t base, double report) {
    if (!pass->prices->day_count) return 0;
    return -day_sum(pass, base, clock_day(base_clock(pass, base), report));
}

static inline double end_price(const Pass *pass, uint32_t base, double release) {
    if (!pass->prices->day_count) return 0;
    return day_sum(pass, base, clock_day_ending(base_clock(pass, base), release) + 1);
}

/* ---- How it ends ---- */

static inline void give_up(Pass *pass) { pass->is_inexact = pass->is_over = true; }

/* Whether it goes on. */
static inline bool look_for_stop(Pass *pass) {
    if (pass->sink->is_stopping(pass->sink->context)) give_up(pass);
    return !pass->is_over;
}

static inline bool had_memory(Pass *pass, bool succeeded) {
    if (!succeeded) pass->out_of_memory = pass->is_over = true;
    return succeeded;
}

/* For a label that is dropped for want of room. The search for all of the wanted pairings would
 * only get slower from there. */
static inline void note_drop(Pass *pass) {
    if (!pass->is_inexact) pass->is_inexact = true;
    if (pass->prices->wants_proof && pass->prices->below > 0) pass->is_over = true;
}

/* Takes note of how a search for duties ended. False if the pass is over. */
static inline bool note_search(Pass *pass, const DutySearch *search) {
    pass->work += 60 * BUFFER_COUNT(&search->labels, DutyLabel);
    if (search->has_dropped) note_drop(pass);
    return had_memory(pass, !search->out_of_memory) && !pass->is_over;
}

/* ---- kept.c ---- */

/* Keeps the workspace's duties to the stops that come nearest to `best` in some blend and lane. */
void keep_duties(Pass *pass, const Workspace *workspace, uint32_t node, uint32_t base,
                 const Lanes *best);
/* Gives them the pass's duals. Their flights must all be open still. */
void reprice_duties(const Pass *pass, KeptDuties *kept);

static inline void prefetch_duties(const KeptDuties *kept) {
    for (size_t at = 0; at < kept->duties.size; at += 64)
        __builtin_prefetch(kept->duties.data + at);
    __builtin_prefetch(kept->legs.items);
}

/* ---- bounds.c ---- */

/* Fills `starting` and `ending`, and renews `kept` in a quick pass. The whole team calls it. */
void find_bounds(Pass *pass, Workspace *workspace, Member *member);

/* ---- sweep.c ---- */

/* Fills the base's harvest. */
void sweep_base(Pass *pass, Workspace *workspace, uint32_t base);
void sweep_free(struct Sweep *sweep);

#endif

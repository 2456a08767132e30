/* The state of one pass over the flights, from the last to the first.
 *
 * For each flight, duties.c finds the best duties that begin with it, whatever the base. tails.c
 * joins each to the best ways home after a rest, which are known by then. What starts at its own
 * base is a whole pairing. */
#ifndef PAIRING_SEARCH_H
#define PAIRING_SEARCH_H

#include "pairing/generator.h"
#include "util/buffer.h"

#include <stdatomic.h>

#define NO_LABEL UINT32_MAX

/* A tail with its legs. */
typedef struct TailLabel {
    Tail tail;
    double score; /* the lower, the likelier to be of use */
    uint32_t class;
    const struct TailLabel *next; /* after the first duty; one with no duties ends the chain */
    union {
        Legs legs;     /* of the first duty */
        uint32_t duty; /* until it is kept: that duty's label */
    };
} TailLabel;

typedef struct {
    const TailLabel *at; /* by ascending score */
    uint32_t count;
} TailLabels;

/* A flight that has yet to leave. They are numbered in order of departure. */
typedef struct {
    Flight flight;
    uint32_t number;     /* in the timetable */
    uint32_t first_rest; /* no earlier one leaves a whole rest after this one lands */
    double dual;         /* NAN if it may only be ridden */
    atomic_bool has_endings, has_tails;
} Departure;

/* For each number of duties below HEAD_DUTIES: the least that so many, or fewer, can add. */
enum { HEAD_DUTIES = 5 };

typedef struct {
    double least[HEAD_DUTIES][BLENDS];
} HeadBounds;

/* How many labels are kept, of those that no other makes needless. */
typedef struct {
    uint32_t duties;    /* with the same first and last flight */
    uint32_t tails;     /* with the same first flight, base and number of duties */
    uint32_t deadheads; /* in a duty */
    double beam;        /* how far a tail may score above the best, in mean duals of a flight */
} Widths;

typedef struct {
    const Timetable *timetable;
    const PairingRules *rules;
    Departure *departures;
    uint32_t count;
    uint32_t *by_airport, *airport_start; /* each airport's departures, ascending */

    /* By departure and base: the tails that begin with it, and the endings of a duty that ends with
     * it, which are the tails after a rest, and at the base one with no duties. Crews follow. */
    TailLabels *tails, *endings;

    /* Likewise, in a search for a proof, and otherwise NULL: on the duties before it, and on those
     * up to one that ends with it. */
    HeadBounds *before, *after;

    const PairingPrices *prices;
    const PairingSink *sink;
    Widths widths;
    double beam;
    double rest_share;      /* see tail_score */
    uint32_t first, end;    /* the departures that this pass looks at */
    double highest_price;   /* of credit */
    atomic_uint next;       /* how many have been handed to threads */
    size_t most_bytes;      /* at which it is given up */
    size_t gap_bytes;       /* that, for the next search within a gap */
    atomic_size_t bytes;    /* of kept labels */
    atomic_bool is_inexact; /* a label was dropped that may have been needed */
    atomic_bool is_over;    /* it was given up */
    atomic_bool out_of_memory;
} Search;

/* A duty with its legs. */
typedef struct {
    Duty duty;
    double score;
    uint32_t previous; /* label */
    Leg leg;
    uint32_t deadheads;
    bool only_goes_on; /* as a whole duty, another makes it needless */
} DutyLabel;

/* A flight that duties reach. */
typedef struct {
    double arrives;
    const TailLabels *endings; /* by base */
    uint32_t departure;        /* or NO_LABEL for a crew's last leg */
    uint32_t first, end;       /* its labels */
    uint32_t previous;         /* stop at the same airport, or NO_LABEL */
} Stop;

/* One thread's memory. */
typedef struct {
    Search *search;
    Buffer duties, stops; /* of DutyLabel and Stop, for the first flight at hand */
    uint32_t *last_stop;  /* by airport; left at NO_LABEL */
    Buffer front;         /* of TailLabel */
    Buffer blocks;        /* of pointers to the memory for kept labels */
    size_t block, used;
} Workspace;

/* Where a duty begins. */
typedef struct {
    double duty_start, pairing_start;
    Tail earlier; /* a crew's duties before this one */
    const HeadBounds *heads;
} Origin;

static inline void give_up(Search *search) { search->is_inexact = search->is_over = true; }

static inline void give_up_if_stopping(Search *search) {
    if (search->sink->is_stopping(search->sink->context)) give_up(search);
}

static inline bool had_memory(Search *search, bool succeeded) {
    if (!succeeded) search->out_of_memory = search->is_over = true;
    return succeeded;
}

/* For a label that is dropped for want of room. The search for all of the wanted pairings would
 * only get slower from there. */
static inline void note_drop(Search *search) {
    if (search->is_inexact) return;
    search->is_inexact = true;
    if (search->prices->below > 0) search->is_over = true;
}

/* ---- duties.c ---- */

/* Both fill `duties` and `stops`. The second goes on from a duty whose last leg has left. */
void find_duties(Workspace *workspace, uint32_t departure);
void continue_duty(Workspace *workspace, const Duty *duty, double duty_start, const Flight *last,
                   const TailLabels *endings);

/* ---- heads.c ---- */

/* Fills `before` and `after`, which are freed together. They do not reckon with crews under way, so
 * departures up to `crews_until` get no bounds. */
void find_head_bounds(Workspace *workspace, double crews_until);

/* ---- tails.c ---- */

/* In `by_airport`. */
typedef struct {
    uint32_t first, end;
} Places;

Places departures_after_rest(const Search *search, const Flight *flight);
/* `heads` may be NULL, here and in an origin. */
TailLabels find_endings(Workspace *workspace, const Flight *flight, uint32_t base,
                        const HeadBounds *heads);
/* Joins the workspace's duties to their endings. */
TailLabels find_tails(Workspace *workspace, const Origin *origin, uint32_t base, bool may_be_whole);
void forget_tails(Workspace *workspace);
void free_tails(Workspace *workspace);

#endif

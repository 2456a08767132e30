/* Finds the legal pairings whose reduced cost is low, by labelling on the flight network. */
#ifndef PAIRING_GENERATOR_H
#define PAIRING_GENERATOR_H

#include "pairing/timetable.h"

#define NO_CREW UINT32_MAX

enum { MOST_EFFORT = 3 };

/* A pairing's reduced cost is its cost and `extra_cost`, less the duals of the flights that it
 * flies, plus its base's prices for its credit and for each day on which it is away. One of a
 * crew that is at hand is that crew's legs so far with some more, and has the crew's dual in place
 * of the duals of those legs. A crew that has only been called gets none that a fresh crew could
 * fly. */
typedef struct {
    const double *flights;       /* NAN for one that may only be ridden */
    const double *crews;         /* NAN for one that needs no pairing */
    const double *credit_prices; /* by base */
    const double *day_prices;    /* by base, and then by day; other days are free */
    int32_t first_day;           /* see clock_day */
    uint32_t day_count;
    double extra_cost;
    double below;     /* the reduced cost under which a pairing is wanted; not negative */
    bool wants_proof; /* otherwise the search is quick, and may miss some */
    unsigned threads;
    unsigned effort; /* of a quick search, from 0 to MOST_EFFORT */
} PairingPrices;

typedef struct {
    Legs legs; /* all of them, a crew's earlier ones too */
    uint32_t base, crew;
    double reduced_cost;
} FoundPairing;

typedef struct {
    /* Called on the caller's thread, and perhaps twice for one pairing. False ends the search. */
    bool (*take)(void *context, const FoundPairing *pairing);
    bool (*is_stopping)(void *context); /* from any thread */
    void *context;
} PairingSink;

typedef enum {
    GENERATED_SOME,
    GENERATED_ALL, /* proven: the sink was given every pairing that is wanted */
    GENERATOR_OUT_OF_MEMORY
} GeneratorResult;

typedef struct Generator Generator;

/* The timetable must outlive it. NULL without memory. */
Generator *generator_new(const Timetable *timetable);
void generator_free(Generator *generator);
GeneratorResult generate_pairings(Generator *generator, const PairingPrices *prices,
                                  const PairingSink *sink);
/* About the nanoseconds that the last search took, by a count of its steps. */
uint64_t generator_work(const Generator *generator);

#endif

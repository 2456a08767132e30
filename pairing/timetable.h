/* Flights, bases and rules, by number. Times are in minutes. */
#ifndef PAIRING_TIMETABLE_H
#define PAIRING_TIMETABLE_H

#include "pairing/rules.h"

typedef struct {
    uint32_t from, to;       /* airports */
    double departs, arrives; /* in that order, strictly */
} Flight;

/* A flight as part of a pairing. */
typedef uint32_t Leg;

static inline Leg leg_of(uint32_t flight, bool deadhead) { return 2 * flight + deadhead; }
static inline uint32_t leg_flight(Leg leg) { return leg / 2; }
static inline bool leg_is_deadhead(Leg leg) { return leg % 2; }

typedef struct {
    const Leg *at;
    uint32_t count;
} Legs;

/* A crew that is under way. */
typedef struct {
    uint32_t base;
    Legs flown; /* at least one. They left before `now`, and may break any rule. */
} Crew;

typedef struct {
    const Flight *flights; /* in any order */
    const uint32_t *bases; /* their airports, which differ */
    const Crew *crews;
    uint32_t flight_count, airport_count, base_count, crew_count;
    PairingRules rules;
    double now; /* -INFINITY if nothing has been flown */
} Timetable;

#endif

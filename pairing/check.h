/* Prices and judges whole pairings. It shares no code with the generator, so that each of the two
 * finds the other's mistakes. Every pairing has at least one leg. */
#ifndef PAIRING_CHECK_H
#define PAIRING_CHECK_H

#include "pairing/timetable.h"

static inline const Flight *flight_at(const Timetable *timetable, Legs legs, uint32_t position) {
    return &timetable->flights[leg_flight(legs.at[position])];
}

/* The base from which the pairing leaves, or the number of bases if that airport is none. */
uint32_t pairing_base(const Timetable *timetable, Legs legs);
bool pairing_ends_at_start(const Timetable *timetable, Legs legs);
/* How many of its first legs left before `now`. */
uint32_t pairing_past(const Timetable *timetable, Legs legs);

typedef struct {
    uint32_t first, end; /* positions among the pairing's legs */
    double starts, ends; /* with briefing and debriefing */
    double flying, credit;
} WholeDuty;

/* The duty that begins with the leg at `first`. */
WholeDuty pairing_duty(const Timetable *timetable, Legs legs, uint32_t first);

typedef struct {
    double cost, credit, away;
} PairingCost;

PairingCost pairing_cost(const Timetable *timetable, Legs legs);

typedef enum {
    BREACH_OF_NUMBER,  /* `value` is beyond `limit` */
    BREACH_OF_AIRPORT, /* the leg does not leave from where the last one arrived */
    BREACH_OF_START,   /* at no base */
    BREACH_OF_END,     /* not at its base */
    BREACH_OF_PURPOSE  /* it flies nothing */
} BreachKind;

typedef struct {
    BreachKind kind;
    uint32_t position; /* of the leg that follows the gap, or that begins the duty or the pairing */
    const char *rule,
        *what; /* of a number: as "max_duty" and "minutes in the duty that starts with" */
    double value, limit;
} Breach;

typedef void BreachSink(void *context, const Breach *breach);

/* Returns how many times a rule is broken, and gives each to the sink unless that is NULL. What has
 * been flown is not judged: a gap, a duty or the pairing is, only if it ends with a later leg. */
uint32_t check_pairing(const Timetable *timetable, Legs legs, BreachSink *sink, void *context);

#endif

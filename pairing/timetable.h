/* Flights, airports, bases and rules, by number. Times are in minutes. */
#ifndef PAIRING_TIMETABLE_H
#define PAIRING_TIMETABLE_H

#include "pairing/clock.h"
#include "pairing/rules/rules.h"

#include <stddef.h>

enum { NO_AIRCRAFT = 0 };

typedef struct {
    uint32_t from, to;       /* airports */
    double departs, arrives; /* in that order, strictly */
    double deadhead_cost;    /* NAN for the rule's */
    uint32_t aircraft;
    bool deadhead_only;
} Flight;

static inline bool changes_aircraft(const Flight *before, const Flight *after) {
    return before->aircraft == NO_AIRCRAFT || before->aircraft != after->aircraft;
}

typedef struct {
    double min_connection, aircraft_change, layover_cost, min_rest; /* NAN for the rule's */
    double longitude; /* in degrees; it may be NAN unless a rule needs it */
    bool layovers;
    Clock clock;
} Airport;

/* One that leaves everything to the rules. */
#define PLAIN_AIRPORT ((Airport){NAN, NAN, NAN, NAN, NAN, true, {0}})

/* A flight's or an airport's own value, if it has one. */
static inline double own_or(double own, double usual) { return isnan(own) ? usual : own; }

/* A flight as part of a pairing. */
typedef uint32_t Leg;

static inline Leg leg_of(uint32_t flight, bool deadhead) { return 2 * flight + deadhead; }
static inline uint32_t leg_flight(Leg leg) { return leg / 2; }
static inline bool leg_is_deadhead(Leg leg) { return leg % 2; }

typedef struct {
    const Leg *at;
    uint32_t count;
} Legs;

typedef struct {
    double report, release;
    uint32_t end; /* of its legs among the pairing's. They follow those of the duty before it. */
} DutyTimes;

typedef struct {
    const DutyTimes *at;
    uint32_t count;
} DutyList;

typedef enum {
    CREW_PLANNED, /* it has not reported, and is no sooner at hand than a fresh crew */
    CREW_CALLED,  /* it has not reported, but was told to do so within the callout */
    CREW_ON_DUTY,
    CREW_RESTING,
    CREW_FINISHED
} CrewState;

/* What is a fact of a crew at `now`. pairing/crew.h works it out. Its past may break any rule. */
typedef struct {
    CrewState state;
    uint32_t base;
    Legs flown; /* perhaps none */
    /* Those whose report has come; one may have no legs. While the crew is on duty, the last one's
     * release is the earliest that it can have. */
    DutyList duties;
    double earliest_report; /* of any further duty */
} Crew;

/* It has at least one leg, and begins with those that its crew has flown. */
typedef struct {
    Legs legs;
    const Crew *crew; /* NULL for a fresh one */
} Pairing;

typedef struct {
    const Flight *flights; /* in any order */
    const Airport *airports;
    const uint32_t *bases; /* their airports, which differ */
    const Crew *crews;
    uint32_t flight_count, airport_count, base_count, crew_count;
    const PairingRules *rules;
    double now; /* -INFINITY if nothing has been flown */
} Timetable;

/* The earliest report of a crew that has been told nothing. */
static inline double fresh_report(const Timetable *timetable) {
    return timetable->now + fmax(0, timetable->rules->callout - timetable->rules->briefing);
}

/* Whether it has come to work, and has yet to take a leg. It is away even if it is sent home. */
static inline bool crew_has_only_reported(const Crew *crew) {
    return crew->duties.count && !crew->flown.count;
}

/* Whether a pairing of its own may do what no fresh crew's could. */
static inline bool crew_is_at_hand(const Crew *crew) {
    return crew->state != CREW_PLANNED && crew->state != CREW_FINISHED;
}

#endif

/* Splits whole pairings into duties, and measures and prices them. */
#ifndef PAIRING_CHECK_MEASURE_H
#define PAIRING_CHECK_MEASURE_H

#include "pairing/timetable.h"

static inline const Flight *flight_at(const Timetable *timetable, Legs legs, uint32_t position) {
    return &timetable->flights[leg_flight(legs.at[position])];
}

/* The number of bases if the airport is none. */
uint32_t base_at(const Timetable *timetable, uint32_t airport);
/* The same for the airport from which the pairing leaves. */
uint32_t pairing_base(const Timetable *timetable, Legs legs);
bool pairing_ends_at_start(const Timetable *timetable, Legs legs);

static inline uint32_t pairing_past(Pairing pairing) {
    return pairing.crew ? pairing.crew->flown.count : 0;
}

/* From the last arrival to that leg's departure. */
double gap_before(const Timetable *timetable, Legs legs, uint32_t position);

/* All zeros comes before a pairing's first. */
typedef struct {
    uint32_t number;     /* from 1 */
    uint32_t first, end; /* positions among the pairing's legs; they are equal if it has none */
    uint32_t flown;      /* legs that are not deadheads */
    uint32_t from, to;   /* airports */
    double starts, ends; /* the report and the release */
    double arrives;      /* its last leg, or else its report */
    double rest;         /* before it; 0 for the first */
    double flying, credit;
    double fdp; /* from the report to the last arrival that the crew flies, or 0 */
    bool has_reported;
} WholeDuty;

/* Moves on to the pairing's next duty. False after the last, which it leaves as it is. */
bool next_duty(const Timetable *timetable, Pairing pairing, WholeDuty *duty);
/* The shortest rest. A shorter break does not end a duty. */
double dividing_rest(const PairingRules *rules);
/* The minute of the day at its report, on the clock that the set reads. */
double duty_report_minute(const Timetable *timetable, Legs legs, const WholeDuty *duty,
                          const RuleSet *set);
/* INFINITY if the table is empty. */
double table_entry(const DutyTable *table, double report_minute, uint32_t flown);
/* The least that the tables allow it, or INFINITY. */
double duty_max_fdp(const Timetable *timetable, Legs legs, const WholeDuty *duty);

typedef struct {
    double cost, credit, flying, pay, away;
    uint32_t duties, deadheads, aircraft_changes;
    int32_t first_day, last_day; /* on which it is away, by the clock of its first airport */
} PairingCost;

PairingCost pairing_cost(const Timetable *timetable, Pairing pairing);
/* Of its past alone. If that has no leg it costs nothing, and has days only if it has a duty. */
PairingCost past_cost(const Timetable *timetable, const Crew *crew);

#endif

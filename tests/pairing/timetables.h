/* Seeded small timetables that mix every rule, across a change of the clocks. */
#ifndef TESTS_PAIRING_TIMETABLES_H
#define TESTS_PAIRING_TIMETABLES_H

#include "pairing/crew.h"
#include "solver/base/random.h"

enum { AIRPORTS = 4, MOST_FLIGHTS = 20, MOST_CREWS = 3, FIRST_DAY = 20000, DAYS = 16 };

/* It refers to itself, and so must not be copied. */
typedef struct {
    Timetable timetable;
    PairingRules rules;
    Flight flights[MOST_FLIGHTS];
    Airport airports[AIRPORTS];
    ClockChange changes[AIRPORTS][2];
    uint32_t bases[AIRPORTS];
    Crew crews[MOST_CREWS];
    Leg told[MOST_CREWS][MOST_FLIGHTS];
    DutyTimes facts[MOST_CREWS][2 * MOST_FLIGHTS];
} Drawn;

static inline bool one_in(Random *random, uint32_t count) { return !random_below(random, count); }

/* A multiple of `step` from `least` to `most`. Coarse steps make many limits hold exactly. */
static inline double draw_between(Random *random, double least, double most, double step) {
    return least + step * random_below(random, (uint32_t)((most - least) / step) + 1);
}

void draw_rules(Random *random, PairingRules *rules);
void draw_timetable(Random *random, Drawn *drawn);

#endif

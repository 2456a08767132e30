/* min_rest, max_rest and rest_per_duty: how long a crew rests. They depend on the last duty alone.
 * A gap runs from an arrival to a departure, and so holds a debriefing and a briefing too. */
#ifndef PAIRING_RULES_REST_H
#define PAIRING_RULES_REST_H

#include "pairing/rules/connection.h"

static inline double gap_of_rest(const PairingRules *rules, double rest) {
    return rest + rules->debriefing + rules->briefing;
}

/* A gap of this length or more ends the duty. */
static inline double dividing_gap(const PairingRules *rules) {
    return gap_of_rest(rules, larger(rules->own.min_rest, rule_set(rules, 1)->min_rest)) -
           RULE_TOLERANCE;
}

static inline double longest_gap(const PairingRules *rules) {
    return gap_of_rest(rules, rules->max_rest) + RULE_TOLERANCE;
}

static inline double rest_for_duty(const PairingRules *rules, double length) {
    return larger(rules->own.rest_per_duty, rule_set(rules, 1)->rest_per_duty) * length;
}

/* The shortest rest at the airport, after a duty that needs `least_rest`. */
static inline double shortest_rest(const Timetable *timetable, uint32_t airport,
                                   double least_rest) {
    const PairingRules *rules = timetable->rules;
    double rest = larger(least_rest, own_or(timetable->airports[airport].min_rest, 0));
    return larger(rest, larger(rules->own.min_rest, rule_set(rules, 1)->min_rest)) - RULE_TOLERANCE;
}

/* The same as a gap. */
static inline double shortest_rest_gap(const Timetable *timetable, uint32_t airport,
                                       double least_rest) {
    return larger(gap_of_rest(timetable->rules, shortest_rest(timetable, airport, least_rest)),
                  shortest_gap(timetable, airport));
}

#endif

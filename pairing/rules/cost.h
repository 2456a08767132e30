/* The reduced cost. It is a resource that is always feasible, and for which dominance is a matter
 * of degree: the excess of one label over another is the most that it can come to cost more. */
#ifndef PAIRING_RULES_COST_H
#define PAIRING_RULES_COST_H

#include "pairing/rules/resource.h"

/* ---- Of a duty ---- */

typedef struct {
    double value; /* charges less duals */
    double credit;
} DutyCost;

/* What one more leg adds. `dual` is the flight's. */
static inline DutyCost leg_cost(const PairingRules *rules, const Flight *flight, bool deadhead,
                                double dual) {
    double minutes = flight->arrives - flight->departs;
    return deadhead ? (DutyCost){own_or(flight->deadhead_cost, rules->deadhead_cost),
                                 rules->deadhead_credit * minutes}
                    : (DutyCost){-dual, minutes};
}

static inline double duty_pay(const PairingRules *rules, double credit, double length) {
    return larger(credit, larger(rules->min_duty_pay, rules->duty_pay * length));
}

/* What a minute of credit can come to cost. Beside its base's price, it costs its pay unless a
 * guarantee covers that. */
typedef struct {
    double least, most;
} CreditWorth;

static inline double duty_cost_excess(const DutyCost *a, const DutyCost *b, CreditWorth worth) {
    double more = a->credit - b->credit;
    return a->value - b->value + larger(worth.least * more, worth.most * more);
}

/* ---- Of a pairing ---- */

/* A pairing is paid for its duties or for its time away, whichever is more. These are its reduced
 * cost in each case, if it were to end at time 0. */
typedef struct {
    double by_duties, by_away;
} PairingValue;

/* What a minute away adds to each. */
static inline PairingValue away_rates(const PairingRules *rules) {
    return (PairingValue){rules->away_cost,
                          rules->away_cost + rules->minute_cost * rules->away_pay};
}

static inline bool has_away_pay(const PairingRules *rules) {
    return rules->minute_cost * rules->away_pay > 0;
}

static inline PairingValue value_plus(PairingValue value, double amount) {
    return (PairingValue){value.by_duties + amount, value.by_away + amount};
}

/* If it ends at `time`. */
static inline PairingValue value_at(const PairingRules *rules, PairingValue value, double time) {
    PairingValue rates = away_rates(rules);
    return (PairingValue){value.by_duties + rates.by_duties * time,
                          value.by_away + rates.by_away * time};
}

static inline PairingValue value_with_duty(const PairingRules *rules, PairingValue value,
                                           const DutyArc *arc, double credit_price) {
    value = value_plus(value, arc->value + credit_price * arc->credit);
    value.by_duties += rules->minute_cost * arc->pay;
    return value;
}

static inline double whole_value(const PairingRules *rules, PairingValue value, double release) {
    value = value_at(rules, value, release);
    return larger(value.by_duties, value.by_away);
}

static inline double value_excess(PairingValue a, PairingValue b) {
    return larger(a.by_duties - b.by_duties, a.by_away - b.by_away);
}

/* Any blend of the two is a lower bound, and unlike their maximum it adds up along a path. */
static inline double value_blend(PairingValue value, double duty_share) {
    return value.by_away + duty_share * (value.by_duties - value.by_away);
}

#endif

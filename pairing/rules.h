/* The rules of a pairing, as the generator applies them: leg by leg within a duty, and duty by duty
 * from the pairing's end to its start. check.c applies them again, to whole pairings.
 *
 * A rule is a resource in Duty or Tail, a test where that grows, and a comparison in the function
 * that says when one of two can be dropped. */
#ifndef PAIRING_RULES_H
#define PAIRING_RULES_H

#include <stdbool.h>
#include <stdint.h>

/* None is negative. Times are in minutes. */
typedef struct {
    double min_connection, min_rest, max_rest, briefing, debriefing, callout;
    double max_duty, max_duty_flying, max_duty_legs, max_duties, max_away;
    double deadhead_credit, min_duty_pay, away_pay;
    double minute_cost, layover_cost, deadhead_cost;
} PairingRules;

/* Times may have seconds, which minutes hold inexactly. A rule holds to within this. */
#define RULE_TOLERANCE 1e-6

static inline double greater(double a, double b) { return a > b ? a : b; }

/* The paid time around a duty's flights. */
static inline double duty_margin(const PairingRules *rules) {
    return rules->briefing + rules->debriefing;
}

/* ---- The gap between two legs ---- */

static inline bool gap_is_enough(const PairingRules *rules, double gap) {
    return gap >= rules->min_connection - RULE_TOLERANCE;
}

static inline bool gap_is_rest(const PairingRules *rules, double gap) {
    return gap - duty_margin(rules) >= rules->min_rest - RULE_TOLERANCE;
}

static inline bool gap_is_too_long(const PairingRules *rules, double gap) {
    return gap - duty_margin(rules) > rules->max_rest + RULE_TOLERANCE;
}

/* ---- A duty, or its first legs ---- */

typedef struct {
    double value; /* what it adds to a reduced cost, but for pay and the price of credit */
    double credit, flying;
    uint32_t legs;
} Duty;

static inline double duty_latest_arrival(const PairingRules *rules, double first_departure) {
    return first_departure + rules->max_duty - duty_margin(rules) + RULE_TOLERANCE;
}

/* `dual` is the flight's. */
static inline Duty duty_with_leg(const PairingRules *rules, Duty duty, double minutes,
                                 bool deadhead, double dual) {
    duty.value += deadhead ? rules->deadhead_cost : -dual;
    duty.credit += deadhead ? rules->deadhead_credit * minutes : minutes;
    duty.flying += deadhead ? 0 : minutes;
    duty.legs++;
    return duty;
}

static inline bool duty_is_legal(const PairingRules *rules, const Duty *duty) {
    return duty->flying <= rules->max_duty_flying + RULE_TOLERANCE &&
           duty->legs <= rules->max_duty_legs;
}

static inline double duty_pay(const PairingRules *rules, const Duty *duty) {
    return greater(rules->min_duty_pay, duty->credit);
}

/* For two duties with the same first and last flight, and `time_left` to grow in: whether `a` can
 * go on however `b` can. */
static inline bool duty_can_follow(const PairingRules *rules, const Duty *a, const Duty *b,
                                   double time_left) {
    return a->legs <= b->legs &&
           (a->flying <= b->flying || a->flying + time_left <= rules->max_duty_flying);
}

/* The most that a pairing with `a` can cost above the same with `b`, whether or not they go on, if
 * a minute of credit has a price of up to `credit_price`. */
static inline double duty_excess(const PairingRules *rules, const Duty *a, const Duty *b,
                                 double credit_price) {
    return a->value - b->value +
           (rules->minute_cost + credit_price) * greater(0, a->credit - b->credit);
}

/* The same if neither goes on. */
static inline double whole_duty_excess(const PairingRules *rules, const Duty *a, const Duty *b,
                                       double credit_price) {
    return a->value - b->value + credit_price * greater(0, a->credit - b->credit) +
           rules->minute_cost * greater(0, duty_pay(rules, a) - duty_pay(rules, b));
}

/* ---- The last duties of a pairing ---- */

typedef struct {
    double value; /* what it adds to a reduced cost, but for pay */
    double pay;   /* by its duties */
    double end;   /* the last arrival */
    uint32_t duties;
} Tail;

/* `tail` has no duties if this one is the last. */
static inline Tail tail_with_duty(const PairingRules *rules, const Tail *tail, const Duty *duty,
                                  double credit_price) {
    return (Tail){tail->value + duty->value + credit_price * duty->credit +
                      (tail->duties ? rules->layover_cost : 0),
                  tail->pay + duty_pay(rules, duty), tail->end, tail->duties + 1};
}

/* Whether it can end a pairing that leaves at `start`, and has that many `earlier` duties. */
static inline bool tail_is_legal(const PairingRules *rules, const Tail *tail, double start,
                                 uint32_t earlier) {
    return tail->duties + earlier <= rules->max_duties &&
           tail->end - start + duty_margin(rules) <= rules->max_away + RULE_TOLERANCE;
}

/* Of the pairing that it is, if that leaves at `start`. */
static inline double tail_reduced_cost(const PairingRules *rules, const Tail *tail, double start) {
    double away = tail->end - start + duty_margin(rules);
    return tail->value + rules->minute_cost * greater(tail->pay, rules->away_pay * away);
}

/* A guess at its worth, for a quick search. The duties before it may well make up for a long rest,
 * so only `share` of the pay for that counts. */
static inline double tail_score(const PairingRules *rules, const Tail *tail, double start,
                                double share) {
    double away = rules->away_pay * (tail->end - start + duty_margin(rules));
    return tail->value + rules->minute_cost * (tail->pay + share * greater(0, away - tail->pay));
}

/* Whether it is paid clearly more for its time away than for its duties. */
static inline bool tail_is_idle(const PairingRules *rules, const Tail *tail, double start) {
    return rules->away_pay * (tail->end - start) > 1.1 * tail->pay;
}

static inline bool tail_can_follow(const Tail *a, const Tail *b) {
    return a->duties <= b->duties && a->end <= b->end;
}

/* The most that a pairing with `a` can cost above the same with `b`. */
static inline double tail_excess(const PairingRules *rules, const Tail *a, const Tail *b) {
    return a->value - b->value +
           rules->minute_cost * greater(a->pay - b->pay, rules->away_pay * (a->end - b->end));
}

/* ---- Lower bounds: the reduced cost with a blend of the two kinds of pay is the sum of these ----
 */

enum { BLENDS = 5 };

/* The share of the pay by duties. The rest is by the time away. */
static inline double duty_share(unsigned blend) { return blend / (BLENDS - 1.0); }

static inline double blended_start(const PairingRules *rules, double start, unsigned blend) {
    return rules->minute_cost * (1 - duty_share(blend)) * rules->away_pay *
           (duty_margin(rules) - start);
}

/* With the rest that follows it. */
static inline double blended_duty(const PairingRules *rules, const Duty *duty, double credit_price,
                                  unsigned blend) {
    return duty->value + credit_price * duty->credit + rules->layover_cost +
           rules->minute_cost * duty_share(blend) * duty_pay(rules, duty);
}

static inline double blended_tail(const PairingRules *rules, const Tail *tail, unsigned blend) {
    return tail->value +
           rules->minute_cost * (duty_share(blend) * tail->pay +
                                 (1 - duty_share(blend)) * rules->away_pay * tail->end);
}

#endif

#include "pairing/check.h"

#include <math.h>

uint32_t pairing_base(const Timetable *timetable, Legs legs) {
    uint32_t base = 0, airport = flight_at(timetable, legs, 0)->from;
    while (base < timetable->base_count && timetable->bases[base] != airport) base++;
    return base;
}

bool pairing_ends_at_start(const Timetable *timetable, Legs legs) {
    return flight_at(timetable, legs, 0)->from == flight_at(timetable, legs, legs.count - 1)->to;
}

uint32_t pairing_past(const Timetable *timetable, Legs legs) {
    uint32_t past = 0;
    while (past < legs.count && flight_at(timetable, legs, past)->departs < timetable->now) past++;
    return past;
}

static double gap_before(const Timetable *timetable, Legs legs, uint32_t position) {
    return flight_at(timetable, legs, position)->departs -
           flight_at(timetable, legs, position - 1)->arrives;
}

static double rest_before(const Timetable *timetable, Legs legs, uint32_t position) {
    const PairingRules *rules = &timetable->rules;
    return gap_before(timetable, legs, position) - rules->debriefing - rules->briefing;
}

static double time_away(const Timetable *timetable, Legs legs) {
    return flight_at(timetable, legs, legs.count - 1)->arrives -
           flight_at(timetable, legs, 0)->departs + timetable->rules.briefing +
           timetable->rules.debriefing;
}

WholeDuty pairing_duty(const Timetable *timetable, Legs legs, uint32_t first) {
    const PairingRules *rules = &timetable->rules;
    WholeDuty duty = {first, first,
                      .starts = flight_at(timetable, legs, first)->departs - rules->briefing};
    double riding = 0;
    do {
        const Flight *flight = flight_at(timetable, legs, duty.end);
        *(leg_is_deadhead(legs.at[duty.end]) ? &riding : &duty.flying) +=
            flight->arrives - flight->departs;
        duty.ends = flight->arrives + rules->debriefing;
    } while (++duty.end < legs.count &&
             rest_before(timetable, legs, duty.end) < rules->min_rest - RULE_TOLERANCE);
    duty.credit = duty.flying + rules->deadhead_credit * riding;
    return duty;
}

static uint32_t count_deadheads(Legs legs) {
    uint32_t count = 0;
    for (uint32_t k = 0; k < legs.count; k++) count += leg_is_deadhead(legs.at[k]);
    return count;
}

PairingCost pairing_cost(const Timetable *timetable, Legs legs) {
    const PairingRules *rules = &timetable->rules;
    PairingCost total = {.away = time_away(timetable, legs)};
    double pay = 0, rests = -1;
    for (WholeDuty duty = {0}; duty.end < legs.count; rests++) {
        duty = pairing_duty(timetable, legs, duty.end);
        total.credit += duty.credit;
        pay += fmax(duty.credit, rules->min_duty_pay);
    }
    total.cost = rules->minute_cost * fmax(pay, rules->away_pay * total.away) +
                 rules->layover_cost * rests + rules->deadhead_cost * count_deadheads(legs);
    return total;
}

typedef struct {
    const Timetable *timetable;
    Legs legs;
    uint32_t past, breaches;
    BreachSink *sink;
    void *context;
} Judge;

static inline void require(Judge *judge, bool holds, Breach breach) {
    if (holds) return;
    judge->breaches++;
    if (judge->sink) judge->sink(judge->context, &breach);
}

#define BOUND(judge, holds, rule, value, what, position)                                           \
    require(                                                                                       \
        judge, holds,                                                                              \
        (Breach){BREACH_OF_NUMBER, position, #rule, what, value, (judge)->timetable->rules.rule})
#define AT_MOST(judge, rule, value, what, position)                                                \
    BOUND(judge, (value) <= (judge)->timetable->rules.rule + RULE_TOLERANCE, rule, value, what,    \
          position)
#define AT_LEAST(judge, rule, value, what, position)                                               \
    BOUND(judge, (value) >= (judge)->timetable->rules.rule - RULE_TOLERANCE, rule, value, what,    \
          position)

static void check_gap(Judge *judge, uint32_t position) {
    const Timetable *timetable = judge->timetable;
    Legs legs = judge->legs;
    double gap = gap_before(timetable, legs, position);
    double rest = rest_before(timetable, legs, position);
    require(judge,
            flight_at(timetable, legs, position - 1)->to ==
                flight_at(timetable, legs, position)->from,
            (Breach){BREACH_OF_AIRPORT, .position = position});
    AT_LEAST(judge, min_connection, gap, "minutes before", position);
    AT_MOST(judge, max_rest, rest, "minutes of rest before", position);
}

static void check_duty(Judge *judge, const WholeDuty *duty) {
    uint32_t first = duty->first;
    AT_MOST(judge, max_duty, duty->ends - duty->starts, "minutes in the duty that starts with",
            first);
    AT_MOST(judge, max_duty_flying, duty->flying, "minutes of flying in the duty that starts with",
            first);
    AT_MOST(judge, max_duty_legs, duty->end - first, "legs in the duty that starts with", first);
}

uint32_t check_pairing(const Timetable *timetable, Legs legs, BreachSink *sink, void *context) {
    Judge judge = {timetable, legs, pairing_past(timetable, legs), 0, sink, context};
    require(&judge, pairing_base(timetable, legs) < timetable->base_count,
            (Breach){.kind = BREACH_OF_START});
    if (judge.past == legs.count) return judge.breaches;
    for (uint32_t k = judge.past ? judge.past : 1; k < legs.count; k++) check_gap(&judge, k);
    uint32_t duties = 0;
    for (WholeDuty duty = {0}; duty.end < legs.count; duties++) {
        duty = pairing_duty(timetable, legs, duty.end);
        if (duty.end > judge.past) check_duty(&judge, &duty);
    }
    AT_MOST(&judge, max_duties, duties, "duties, starting with", 0);
    AT_MOST(&judge, max_away, time_away(timetable, legs), "minutes away, starting with", 0);
    require(&judge, pairing_ends_at_start(timetable, legs),
            (Breach){BREACH_OF_END, .position = legs.count - 1});
    require(&judge, judge.past || count_deadheads(legs) < legs.count,
            (Breach){.kind = BREACH_OF_PURPOSE});
    return judge.breaches;
}

#include "pairing/check/check.h"

typedef struct {
    const Timetable *timetable;
    Pairing pairing;
    uint32_t past, breaches;
    double since; /* duties that end then or later are judged, even with no leg to come */
    BreachSink *sink;
    void *context;
    const RuleSet *set;    /* that is being applied */
    Regulation regulation; /* whose set it is */
} Judge;

static inline void require(Judge *judge, bool holds, Breach breach) {
    if (holds) return;
    breach.regulation = judge->regulation;
    /* A last duty with no legs goes by the leg before it. */
    if (breach.position == judge->pairing.legs.count) breach.position--;
    judge->breaches++;
    if (judge->sink) judge->sink(judge->context, &breach);
}

static void at_most(Judge *judge, const char *rule, double limit, double value, const char *what,
                    uint32_t position) {
    require(
        judge, value <= limit + RULE_TOLERANCE,
        (Breach){BREACH_OF_NUMBER, position, rule, what, "; the most is", value, .limit = limit});
}

/* `own` is the airport's value, or NAN if the rule's holds. */
static void gap_at_least(Judge *judge, const char *rule, double own, double usual, double value,
                         const char *what, uint32_t position) {
    double limit = own_or(own, usual);
    require(judge, value >= limit - RULE_TOLERANCE,
            (Breach){BREACH_OF_NUMBER, position, rule, what, "; the least is", value, limit, true,
                     .is_airports = !isnan(own)});
}

static void rest_at_least(Judge *judge, const char *rule, double limit, double rest,
                          const char *note, uint32_t position) {
    require(judge, rest >= limit - RULE_TOLERANCE,
            (Breach){BREACH_OF_NUMBER, position, rule, "minutes of rest before", note, rest, limit,
                     .is_too_soon = true});
}

static void ban(Judge *judge, const char *rule, bool does, const char *what, const char *note,
                uint32_t position) {
    require(judge, !does, (Breach){BREACH_OF_BAN, position, rule, what, .note = note});
}

#define AT_MOST(judge, rule, ...) at_most(judge, #rule, (judge)->set->rule, __VA_ARGS__)

static bool is_judged(const Judge *judge, const WholeDuty *duty) {
    return duty->end > judge->past || duty->ends >= judge->since;
}

/* The past alone is judged up to its last report. */
static bool next_judged_duty(const Judge *judge, WholeDuty *duty) {
    return (judge->since == INFINITY || duty->number < judge->pairing.crew->duties.count) &&
           next_duty(judge->timetable, judge->pairing, duty);
}

/* ---- What only the user limits ---- */

static void check_connection(Judge *judge, uint32_t position, bool is_rest) {
    const Timetable *timetable = judge->timetable;
    const PairingRules *rules = timetable->rules;
    const Flight *before = flight_at(timetable, judge->pairing.legs, position - 1);
    const Flight *after = flight_at(timetable, judge->pairing.legs, position);
    const Airport *airport = &timetable->airports[before->to];
    double gap = gap_before(timetable, judge->pairing.legs, position);
    require(judge, before->to == after->from, (Breach){BREACH_OF_AIRPORT, .position = position});
    gap_at_least(judge, "min_connection", airport->min_connection, rules->min_connection, gap,
                 "minutes before", position);
    if (!is_rest && own_or(airport->aircraft_change, rules->aircraft_change) > 0 &&
        changes_aircraft(before, after))
        gap_at_least(judge, "aircraft_change", airport->aircraft_change, rules->aircraft_change,
                     gap, "minutes to change aircraft before", position);
}

/* The break before a leg that is to come, but for a pairing's first report. */
static void check_break(Judge *judge, const WholeDuty *duty, uint32_t position) {
    const Timetable *timetable = judge->timetable;
    const PairingRules *rules = timetable->rules;
    const Crew *crew = judge->pairing.crew;
    Legs legs = judge->pairing.legs;
    double report = flight_at(timetable, legs, position)->departs - rules->briefing, rest;
    if (duty->has_reported && position == judge->past)
        rest = report - crew->duties.at[duty->number - 1].release;
    else if (position > duty->first)
        rest = gap_before(timetable, legs, position) - rules->briefing - rules->debriefing;
    else if (duty->number > 1)
        rest = duty->rest;
    else
        return;
    at_most(judge, "max_rest", rules->max_rest, rest, "minutes of rest before", position);
}

/* Of a duty whose first leg is to come. */
static void check_report(Judge *judge, const WholeDuty *duty) {
    const Timetable *timetable = judge->timetable;
    const Crew *crew = judge->pairing.crew;
    double briefing = timetable->rules->briefing;
    double departs = flight_at(timetable, judge->pairing.legs, duty->first)->departs;
    double earliest = crew ? crew->earliest_report : fresh_report(timetable);
    if (duty->has_reported)
        gap_at_least(judge, "briefing", NAN, briefing, departs - duty->starts,
                     "minutes from its report to", duty->first);
    else if (duty->number == (crew ? crew->duties.count : 0) + 1)
        gap_at_least(judge, "callout", NAN, earliest + briefing - timetable->now,
                     departs - timetable->now, "minutes from now to", duty->first);
}

static void check_legs(Judge *judge) {
    const Timetable *timetable = judge->timetable;
    Legs legs = judge->pairing.legs;
    for (WholeDuty duty = {0}; next_duty(timetable, judge->pairing, &duty);)
        for (uint32_t k = duty.first > judge->past ? duty.first : judge->past; k < duty.end; k++) {
            ban(judge, "now", flight_at(timetable, legs, k)->departs < timetable->now, "holds",
                ", which has left without its crew", k);
            if (k) check_connection(judge, k, k == duty.first);
            check_break(judge, &duty, k);
            if (k == duty.first && isfinite(timetable->now)) check_report(judge, &duty);
            ban(judge, "deadhead_only",
                flight_at(timetable, legs, k)->deadhead_only && !leg_is_deadhead(legs.at[k]),
                "flies", ", which may only be ridden as a deadhead", k);
        }
}

/* The one between the two duties. */
static void check_airport_rest(Judge *judge, const WholeDuty *duty, const WholeDuty *next) {
    const Airport *airport = &judge->timetable->airports[duty->to];
    require(judge, airport->layovers || next->has_reported,
            (Breach){BREACH_OF_BAN, next->first, "layovers", "rests there before", "",
                     .is_airports = true});
    if (!isnan(airport->min_rest))
        gap_at_least(judge, "min_rest", airport->min_rest, 0, next->rest, "minutes of rest before",
                     next->first);
}

/* ---- One set of limits ---- */

static bool touches_night(NightWindow night, double report_minute, double length) {
    double into = fmod(report_minute - night.from + DAY_MINUTES, DAY_MINUTES);
    double span = fmod(night.until - night.from + DAY_MINUTES, DAY_MINUTES);
    return span > 0 && (into < span || into + length > DAY_MINUTES + RULE_TOLERANCE);
}

static void check_duty(Judge *judge, const WholeDuty *duty, double minute, uint32_t nights) {
    const RuleSet *set = judge->set;
    const char *flying = "minutes of flying in the duty that starts with";
    uint32_t first = duty->first;
    AT_MOST(judge, max_duty, duty->ends - duty->starts, "minutes in the duty that starts with",
            first);
    AT_MOST(judge, max_duty_flying, duty->flying, flying, first);
    AT_MOST(judge, max_duty_legs, duty->end - first, "legs in the duty that starts with", first);
    at_most(judge, "fdp_table", table_entry(&set->fdp_table, minute, duty->flown), duty->fdp,
            "minutes in the flight duty period that starts with", first);
    at_most(judge, "flying_table", table_entry(&set->flying_table, minute, duty->flown),
            duty->flying, flying, first);
    if (!duty->flown || !nights) return;
    AT_MOST(judge, max_night_duties, nights, "night duties in a row, the last starting with",
            first);
    AT_MOST(judge, max_night_legs, duty->flown, "legs flown in the night duty that starts with",
            first);
}

static void check_shift(Judge *judge, const WholeDuty *duty, uint32_t other, bool is_base) {
    const Airport *here = &judge->timetable->airports[duty->to];
    const Airport *there = &judge->timetable->airports[other];
    double degrees = fabs(here->longitude - there->longitude);
    AT_MOST(
        judge, max_zone_shift,
        fabs(clock_offset(here->clock, duty->arrives) - clock_offset(there->clock, duty->arrives)),
        is_base ? "minutes of time difference from its base to the layover before"
                : "minutes of time difference from a duty's start to the layover before",
        duty->end);
    if (isfinite(judge->set->max_longitude_shift))
        AT_MOST(judge, max_longitude_shift, fmin(degrees, 360 - degrees),
                is_base ? "degrees of longitude from its base to the layover before"
                        : "degrees of longitude from a duty's start to the layover before",
                duty->end);
}

/* The one between the two duties. Once it is over, only its length still matters. */
static void check_layover(Judge *judge, const WholeDuty *duty, double minute,
                          const WholeDuty *next) {
    uint32_t base = flight_at(judge->timetable, judge->pairing.legs, 0)->from;
    double length = duty->ends - duty->starts;
    if (!judge->regulation) check_airport_rest(judge, duty, next);
    rest_at_least(judge, "min_rest", judge->set->min_rest, next->rest, "; the least is", duty->end);
    if (judge->set->rest_per_duty > 0)
        rest_at_least(judge, "rest_per_duty", judge->set->rest_per_duty * length, next->rest,
                      "; the duty before it calls for", duty->end);
    if (duty->arrives - duty->starts >
        table_entry(&judge->set->fdp_table, minute, duty->flown) + RULE_TOLERANCE)
        rest_at_least(judge, "fdp_table", length, next->rest,
                      "; a duty whose last arrival is past its longest FDP needs a rest as long as "
                      "itself, which is",
                      duty->end);
    if (next->has_reported) return;
    ban(judge, "base_layovers", !judge->set->base_layovers && duty->to == base,
        "rests at its base before", "", duty->end);
    check_shift(judge, duty, base, true);
    if (duty->from != base) check_shift(judge, duty, duty->from, false);
}

static void check_limits(Judge *judge) {
    const Timetable *timetable = judge->timetable;
    uint32_t nights = 0;
    double on_duty = 0, starts = 0, minute = 0;
    WholeDuty duty = {0};
    for (WholeDuty before = duty; next_judged_duty(judge, &duty); before = duty) {
        if (!before.number)
            starts = duty.starts;
        else if (is_judged(judge, &duty))
            check_layover(judge, &before, minute, &duty);
        minute = duty_report_minute(timetable, judge->pairing.legs, &duty, judge->set);
        double length = duty.ends - duty.starts;
        if (duty.flown) nights = touches_night(judge->set->night, minute, length) ? nights + 1 : 0;
        if (is_judged(judge, &duty)) check_duty(judge, &duty, minute, nights);
        on_duty += length;
    }
    if (!is_judged(judge, &duty)) return;
    AT_MOST(judge, max_duties, duty.number, "duties, starting with", 0);
    AT_MOST(judge, max_away, duty.ends - starts, "minutes away, starting with", 0);
    AT_MOST(judge, max_pairing_duty, on_duty, "minutes on duty, starting with", 0);
}

static uint32_t check_regulation(Judge *judge) {
    judge->regulation = judge->timetable->rules->regulation;
    judge->set = &regulation_rules[judge->regulation];
    if (judge->regulation) check_limits(judge);
    return judge->breaches;
}

static bool flies_a_leg(Legs legs) {
    uint32_t deadheads = 0;
    while (deadheads < legs.count && leg_is_deadhead(legs.at[deadheads])) deadheads++;
    return deadheads < legs.count;
}

uint32_t check_pairing(const Timetable *timetable, Pairing pairing, BreachSink *sink,
                       void *context) {
    Legs legs = pairing.legs;
    Judge judge = {timetable,
                   pairing,
                   pairing_past(pairing),
                   0,
                   INFINITY,
                   sink,
                   context,
                   &timetable->rules->own,
                   REGULATION_NONE};
    require(&judge, pairing_base(timetable, legs) < timetable->base_count,
            (Breach){.kind = BREACH_OF_START});
    if (judge.past == legs.count) return judge.breaches;
    if (pairing.crew && pairing.crew->base < timetable->base_count)
        require(&judge, pairing.crew->state != CREW_FINISHED,
                (Breach){BREACH_OF_CREW, .position = judge.past});
    check_legs(&judge);
    check_limits(&judge);
    require(&judge, pairing_ends_at_start(timetable, legs),
            (Breach){BREACH_OF_END, .position = legs.count - 1});
    require(&judge, judge.past || flies_a_leg(legs), (Breach){.kind = BREACH_OF_PURPOSE});
    return check_regulation(&judge);
}

static void keep_first(void *context, const Breach *breach) {
    Breach *first = context;
    if (first->position == UINT32_MAX) *first = *breach;
}

bool first_breach(const Timetable *timetable, Pairing pairing, Breach *breach) {
    *breach = (Breach){.position = UINT32_MAX};
    return check_pairing(timetable, pairing, keep_first, breach);
}

uint32_t check_past(const Timetable *timetable, Pairing pairing, double since, BreachSink *sink,
                    void *context) {
    Crew stopped = *pairing.crew;
    stopped.state = CREW_FINISHED;
    Judge judge = {timetable, {pairing.legs, &stopped}, stopped.flown.count, 0, since, sink,
                   context,   &timetable->rules->own,   REGULATION_NONE};
    for (WholeDuty duty = {0}; next_judged_duty(&judge, &duty);)
        for (uint32_t k = duty.first + 1; is_judged(&judge, &duty) && k < duty.end; k++)
            check_connection(&judge, k, false);
    check_limits(&judge);
    return check_regulation(&judge);
}

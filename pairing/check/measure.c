#include "pairing/check/measure.h"

uint32_t base_at(const Timetable *timetable, uint32_t airport) {
    uint32_t base = 0;
    while (base < timetable->base_count && timetable->bases[base] != airport) base++;
    return base;
}

uint32_t pairing_base(const Timetable *timetable, Legs legs) {
    return base_at(timetable, flight_at(timetable, legs, 0)->from);
}

bool pairing_ends_at_start(const Timetable *timetable, Legs legs) {
    return flight_at(timetable, legs, 0)->from == flight_at(timetable, legs, legs.count - 1)->to;
}

double gap_before(const Timetable *timetable, Legs legs, uint32_t position) {
    return flight_at(timetable, legs, position)->departs -
           flight_at(timetable, legs, position - 1)->arrives;
}

double dividing_rest(const PairingRules *rules) {
    return fmax(rules->own.min_rest, rule_set(rules, 1)->min_rest);
}

/* Until the duty is whole, its credit is the minutes that it rides. */
static void add_leg(const Timetable *timetable, Legs legs, WholeDuty *duty) {
    const Flight *flight = flight_at(timetable, legs, duty->end);
    double minutes = flight->arrives - flight->departs;
    if (leg_is_deadhead(legs.at[duty->end++])) {
        duty->credit += minutes;
    } else {
        duty->flying += minutes;
        duty->fdp = flight->arrives - duty->starts;
        duty->flown++;
    }
    duty->to = flight->to;
    duty->arrives = flight->arrives;
    duty->ends = flight->arrives + timetable->rules->debriefing;
}

bool next_duty(const Timetable *timetable, Pairing pairing, WholeDuty *duty) {
    const PairingRules *rules = timetable->rules;
    const Crew *crew = pairing.crew;
    Legs legs = pairing.legs;
    uint32_t number = duty->number + 1, first = duty->end, facts = crew ? crew->duties.count : 0;
    const DutyTimes *fact = number <= facts ? &crew->duties.at[number - 1] : NULL;
    if (!fact && first == legs.count) return false;
    uint32_t end = fact ? fact->end : first + 1;
    uint32_t from = first && first == end ? duty->to : flight_at(timetable, legs, first)->from;
    double starts =
        fact ? fact->report : flight_at(timetable, legs, first)->departs - rules->briefing;
    double rest = duty->number ? starts - duty->ends : 0;
    *duty = (WholeDuty){
        number, first, first, 0, from, from, starts, starts, starts, rest, .has_reported = fact};
    while (duty->end < end) add_leg(timetable, legs, duty);
    if (fact) duty->ends = fact->release;
    double shortest = dividing_rest(rules) + rules->briefing - RULE_TOLERANCE;
    if (!fact || (number == facts && crew->state == CREW_ON_DUTY))
        while (duty->end < legs.count &&
               flight_at(timetable, legs, duty->end)->departs - duty->ends < shortest)
            add_leg(timetable, legs, duty);
    duty->credit = duty->flying + rules->deadhead_credit * duty->credit;
    return true;
}

double duty_report_minute(const Timetable *timetable, Legs legs, const WholeDuty *duty,
                          const RuleSet *set) {
    uint32_t airport = set->on_base_clock ? flight_at(timetable, legs, 0)->from : duty->from;
    return clock_minute(timetable->airports[airport].clock, duty->starts);
}

double table_entry(const DutyTable *table, double report_minute, uint32_t flown) {
    if (!table->count) return INFINITY;
    const DutyTableRow *row = &table->rows[table->count - 1];
    for (uint32_t k = 0; k < table->count && table->rows[k].from <= report_minute; k++)
        row = &table->rows[k];
    return row->minutes[flown < 1 ? 0 : flown < row->count ? flown - 1 : row->count - 1];
}

double duty_max_fdp(const Timetable *timetable, Legs legs, const WholeDuty *duty) {
    double longest = INFINITY;
    for (unsigned k = 0; k < RULE_SETS; k++) {
        const RuleSet *set = rule_set(timetable->rules, k);
        double minute = duty_report_minute(timetable, legs, duty, set);
        longest = fmin(longest, table_entry(&set->fdp_table, minute, duty->flown));
    }
    return longest;
}

/* Adds the duty's deadheads and changes of aircraft. */
static void add_charges(PairingCost *total, const Timetable *timetable, Legs legs,
                        const WholeDuty *duty) {
    const PairingRules *rules = timetable->rules;
    for (uint32_t k = duty->first; k < duty->end; k++) {
        const Flight *flight = flight_at(timetable, legs, k);
        if (leg_is_deadhead(legs.at[k])) {
            total->deadheads++;
            total->cost += own_or(flight->deadhead_cost, rules->deadhead_cost);
        }
        if (k > duty->first && changes_aircraft(flight_at(timetable, legs, k - 1), flight)) {
            total->aircraft_changes++;
            total->cost += rules->aircraft_change_cost;
        }
    }
}

PairingCost pairing_cost(const Timetable *timetable, Pairing pairing) {
    const PairingRules *rules = timetable->rules;
    PairingCost total = {0};
    WholeDuty duty = {0};
    double starts = 0;
    for (uint32_t layover = 0; next_duty(timetable, pairing, &duty); layover = duty.to) {
        if (total.duties++)
            total.cost += own_or(timetable->airports[layover].layover_cost, rules->layover_cost);
        else
            starts = duty.starts;
        total.credit += duty.credit;
        total.flying += duty.flying;
        total.pay += fmax(fmax(duty.credit, rules->min_duty_pay),
                          rules->duty_pay * (duty.ends - duty.starts));
        add_charges(&total, timetable, pairing.legs, &duty);
    }
    total.away = duty.ends - starts;
    total.pay = fmax(total.pay, rules->away_pay * total.away);
    total.cost += rules->minute_cost * total.pay + rules->away_cost * total.away;
    Clock clock = timetable->airports[flight_at(timetable, pairing.legs, 0)->from].clock;
    total.first_day = clock_day(clock, starts);
    total.last_day = clock_day_ending(clock, duty.ends);
    return total;
}

PairingCost past_cost(const Timetable *timetable, const Crew *crew) {
    if (crew->flown.count) return pairing_cost(timetable, (Pairing){crew->flown, crew});
    if (!crew->duties.count) return (PairingCost){.last_day = -1};
    Clock clock = timetable->airports[timetable->bases[crew->base]].clock;
    return (PairingCost){
        .first_day = clock_day(clock, crew->duties.at->report),
        .last_day = clock_day_ending(clock, crew->duties.at[crew->duties.count - 1].release)};
}

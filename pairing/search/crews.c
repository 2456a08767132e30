/* Where pairings begin: with a crew at its base that has yet to report, or with one that has. */
#include "pairing/search/sweep.h"

static PairingResources first_resources(const Sweep *sweep, double report, uint32_t crew) {
    const Pass *pass = sweep->pass;
    double value = pass->prices->extra_cost + start_price(pass, sweep->base, report) -
                   (crew == NO_CREW ? 0 : pass->prices->crews[crew]);
    PairingResources pairing = pairing_start(sweep->limits.rules, report, value);
    pairing.purpose.is_served =
        crew != NO_CREW && pass->network->timetable->crews[crew].flown.count;
    return pairing;
}

/* ---- Before the first report ---- */

static void offer_start(Sweep *sweep, uint32_t node, uint32_t crew, PairingResources *room) {
    const Pass *pass = sweep->pass;
    double departs = pass->network->nodes[node].flight.departs;
    Starter starter = {.label = NO_LABEL, .crew = crew};
    *room = first_resources(sweep, departs - sweep->limits.rules->briefing, crew);
    starter_init(sweep, &starter, room, departs);
    if (least_cost(&pass->blends, &starter.weights,
                   bounds_at(pass, pass->starting, node, sweep->base),
                   ruled_out_for(sweep, room, 1)) < 0)
        buffer_add(&sweep->starters, &starter, sizeof starter);
}

/* Once a fresh crew can be there, one that has been called has nothing over it. */
void start_from_base(Sweep *sweep, uint32_t node) {
    const Timetable *timetable = sweep->pass->network->timetable;
    double report = sweep->pass->network->nodes[node].flight.departs - timetable->rules->briefing;
    if (!had_memory(sweep->pass,
                    buffer_reserve(&sweep->first_resources,
                                   (sweep->called.count + (size_t)1) * sizeof(PairingResources))))
        return;
    PairingResources *room = BUFFER_ITEMS(&sweep->first_resources, PairingResources);
    if (report >= fresh_report(timetable) - RULE_TOLERANCE) {
        offer_start(sweep, node, NO_CREW, room);
        return;
    }
    for (uint32_t k = 0; k < sweep->called.count; k++)
        if (report >= timetable->crews[sweep->called.items[k]].earliest_report - RULE_TOLERANCE)
            offer_start(sweep, node, sweep->called.items[k], room + k);
}

/* ---- After it ---- */

/* A crew's past up to one of its duties, whose limits are those of the sweep's search. */
typedef struct {
    PairingResources earlier; /* the duties before it */
    DutyResources duty;
    DutyArc arc;
    uint32_t end;     /* of its legs */
    Flight last;      /* only where and when it arrives; without a leg, that is the report */
    double connected; /* when min_connection allows the next leg */
    bool was_rested;  /* before it */
} Past;

static void go_through_duty(Sweep *sweep, const Crew *crew, DutyTimes times, Past *past) {
    const Timetable *timetable = sweep->pass->network->timetable;
    const PairingRules *rules = timetable->rules;
    DutyLimits *limits = &sweep->search->limits;
    uint32_t first = past->end, origin = past->last.to;
    if (first < times.end) origin = timetable->flights[leg_flight(crew->flown.at[first])].from;
    duty_limits_init(limits, timetable, origin, times.report, sweep->home);
    past->duty = (DutyResources){0};
    past->last.arrives = times.report;
    for (; past->end < times.end; past->end++) {
        Leg leg = crew->flown.at[past->end];
        const Flight *flight = &timetable->flights[leg_flight(leg)];
        DutyCost cost = leg_cost(rules, flight, leg_is_deadhead(leg), 0);
        if (past->end > first && changes_aircraft(&past->last, flight))
            cost.value += rules->aircraft_change_cost;
        Step step = step_of(limits, flight, leg_is_deadhead(leg));
        duty_extend(&past->duty, &step, cost);
        past->last = *flight;
        past->connected = flight->arrives + shortest_gap(timetable, flight->to);
    }
    past->arc = duty_arc(&past->duty, limits, past->last.arrives,
                         times.release - past->last.arrives - rules->debriefing);
}

static double rested_at(const Timetable *timetable, const Past *past) {
    return past->arc.ends + shortest_rest(timetable, past->last.to, past->arc.least_rest);
}

static Past go_through_past(Sweep *sweep, uint32_t number) {
    const Timetable *timetable = sweep->pass->network->timetable;
    const Crew *crew = &timetable->crews[number];
    Past past = {first_resources(sweep, crew->duties.at->report, number), .last.to = sweep->home,
                 .connected = -INFINITY, true};
    for (uint32_t k = 0; k < crew->duties.count; k++) {
        if (k) {
            past.was_rested = crew->duties.at[k].report >= rested_at(timetable, &past);
            past.arc.value += layover_cost(timetable, past.last.to);
            pairing_extend(&past.earlier, timetable->rules, &past.arc,
                           sweep->pass->prices->credit_prices[sweep->base]);
        }
        go_through_duty(sweep, crew, crew->duties.at[k], &past);
    }
    return past;
}

static void let_rest(Sweep *sweep, uint32_t crew, const Past *past) {
    const Timetable *timetable = sweep->pass->network->timetable;
    const PairingRules *rules = timetable->rules;
    if (!layover_suits_base(timetable, &past->last, sweep->home) ||
        !layover_is_near(timetable, &past->last, sweep->search->limits.origin))
        return;
    Label label = {past->earlier, .previous = NO_LABEL, .crew = crew};
    pairing_extend(&label.resources, rules, &past->arc,
                   sweep->pass->prices->credit_prices[sweep->base]);
    plan_rest(sweep, &label, larger(rested_at(timetable, past) + rules->briefing, past->connected),
              past->arc.ends);
    begin_rest(sweep, &label, past->last.to);
}

bool resume_crew(Sweep *sweep, uint32_t crew, PairingResources *earlier) {
    const Timetable *timetable = sweep->pass->network->timetable;
    if (timetable->crews[crew].state == CREW_CALLED) {
        had_memory(sweep->pass, indices_add(&sweep->called, crew));
        return false;
    }
    Past past = go_through_past(sweep, crew);
    let_rest(sweep, crew, &past);
    if (timetable->crews[crew].state != CREW_ON_DUTY || !past.was_rested) return false;
    /* The search charges each leg that does not keep the aircraft, but a duty's first is free. */
    if (!past.duty.duty_legs.count) past.duty.cost.value -= timetable->rules->aircraft_change_cost;
    DutyQuery query = own_query(sweep);
    continue_duty(sweep->search, &query, crew, &past.duty);
    *earlier = past.earlier;
    return true;
}

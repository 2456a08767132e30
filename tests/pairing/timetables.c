#include "tests/pairing/timetables.h"

/* One in `odds` times, or else no limit. */
static double draw_limit(Random *random, uint32_t odds, double least, double most, double step) {
    return one_in(random, odds) ? draw_between(random, least, most, step) : INFINITY;
}

static double draw_or_zero(Random *random, double least, double most, double step) {
    return one_in(random, 2) ? draw_between(random, least, most, step) : 0;
}

static double draw_own(Random *random, double least, double most, double step) {
    return one_in(random, 5) ? draw_between(random, least, most, step) : NAN;
}

/* Some allow more for more legs, which no regulation does. */
static void draw_table(Random *random, DutyTable *table, double least, double most) {
    bool falls = !one_in(random, 3);
    table->count = one_in(random, 2) ? 0 : 1 + random_below(random, 4);
    for (uint32_t k = 0; k < table->count; k++) {
        DutyTableRow *row = &table->rows[k];
        row->from = 360 * k + draw_between(random, 0, 330, 30);
        row->count = 1 + random_below(random, 4);
        for (uint32_t legs = 0; legs < row->count; legs++)
            row->minutes[legs] =
                legs && falls ? fmax(0, row->minutes[legs - 1] - draw_between(random, 0, 90, 30))
                              : draw_between(random, least, most, 30);
    }
}

static void draw_limits(Random *random, RuleSet *own) {
    own->min_rest =
        one_in(random, 4) ? draw_between(random, 0, 240, 30) : draw_between(random, 240, 660, 30);
    own->rest_per_duty = one_in(random, 3) ? draw_between(random, 0.5, 2, 0.5) : 0;
    own->max_duty = draw_between(random, 420, 960, 30);
    own->max_duty_flying = draw_between(random, 180, 600, 30);
    own->max_duty_legs = draw_between(random, 2, 5, 1);
    own->max_duties = one_in(random, 5) ? 12 : draw_between(random, 1, 5, 1);
    own->max_away = draw_between(random, 1440, 9000, 30);
    own->max_pairing_duty = draw_limit(random, 3, 480, 1500, 30);
    own->night.from = draw_between(random, 0, 1410, 30);
    own->night.until = fmod(own->night.from + draw_or_zero(random, 60, 900, 30), DAY_MINUTES);
    own->max_night_duties = draw_limit(random, 2, 0, 2, 1);
    own->max_night_legs = draw_limit(random, 2, 0, 2, 1);
    own->max_zone_shift = draw_limit(random, 4, 0, 180, 60);
    own->max_longitude_shift = draw_limit(random, 4, 20, 80, 10);
    own->base_layovers = !one_in(random, 4);
    own->on_base_clock = one_in(random, 2);
    draw_table(random, &own->fdp_table, 240, 780);
    draw_table(random, &own->flying_table, 120, 480);
}

void draw_rules(Random *random, PairingRules *rules) {
    *rules = (PairingRules){0};
    rules->min_connection = draw_or_zero(random, 15, 45, 15);
    rules->aircraft_change = draw_or_zero(random, 30, 90, 15);
    rules->max_rest = one_in(random, 20) ? 120 : draw_between(random, 900, 3000, 30);
    rules->briefing = draw_or_zero(random, 15, 60, 15);
    rules->debriefing = draw_or_zero(random, 15, 30, 15);
    rules->callout = draw_or_zero(random, 60, 240, 60);
    rules->deadhead_credit = draw_between(random, 0, 1.5, 0.5);
    rules->min_duty_pay = draw_or_zero(random, 120, 300, 60);
    rules->duty_pay = draw_or_zero(random, 0.25, 0.75, 0.25);
    rules->away_pay = draw_or_zero(random, 0.1, 0.4, 0.1);
    rules->minute_cost = draw_between(random, 0, 4, 1);
    rules->away_cost = draw_or_zero(random, 0.125, 0.5, 0.125);
    rules->layover_cost = draw_or_zero(random, 60, 240, 60);
    rules->deadhead_cost = draw_or_zero(random, 40, 120, 40);
    rules->aircraft_change_cost = draw_or_zero(random, 20, 200, 20);
    rules->regulation = one_in(random, 2) ? REGULATION_NONE : 1 + random_below(random, 2);
    draw_limits(random, &rules->own);
}

static void draw_airport(Random *random, Airport *airport, ClockChange *changes) {
    double offset = draw_between(random, -120, 60, 60);
    changes[0] = (ClockChange){0, offset};
    changes[1] = (ClockChange){(FIRST_DAY + 2) * DAY_MINUTES + draw_between(random, 0, 1380, 60),
                               offset + (one_in(random, 2) ? 60 : -60)};
    *airport = (Airport){.clock = {changes, 1 + !one_in(random, 3)}};
    airport->min_connection = draw_own(random, 0, 90, 15);
    airport->aircraft_change = draw_own(random, 0, 120, 15);
    airport->layover_cost = draw_own(random, 0, 400, 50);
    airport->min_rest = draw_own(random, 300, 900, 30);
    airport->longitude = remainder(draw_between(random, 140, 220, 10), 360);
    airport->layovers = !one_in(random, 8);
}

/* Trips from the first airport, in which most flights connect or leave a rest. */
static void draw_flights(Random *random, Drawn *drawn) {
    uint32_t count = drawn->timetable.flight_count = 10 + random_below(random, 7);
    uint32_t airports = 2 + random_below(random, AIRPORTS - 1), at = 0, aircraft = NO_AIRCRAFT;
    uint32_t rest_odds = 1 + random_below(random, 5);
    double time = 0, seconds = one_in(random, 4) ? 1 / 3.0 : 0;
    for (uint32_t k = 0; k < count; k++) {
        if (!k || one_in(random, 6)) {
            at = 0;
            time = (FIRST_DAY + 1) * DAY_MINUTES + draw_between(random, 0, 1440, 15) + seconds;
        }
        if (one_in(random, 3)) aircraft = random_below(random, 3);
        Flight *flight = &drawn->flights[k];
        *flight = (Flight){at, (at + 1 + random_below(random, airports - 1)) % airports, time,
                           .aircraft = aircraft};
        flight->arrives = time + draw_between(random, 30, 150, 15);
        flight->deadhead_cost = draw_own(random, 0, 200, 50);
        flight->deadhead_only = one_in(random, 12);
        at = flight->to;
        time = flight->arrives + (one_in(random, rest_odds) ? draw_between(random, 480, 1020, 30)
                                                            : draw_between(random, 15, 120, 15));
    }
}

/* The same flights at any times of one day, so that many duties wait for the same departure. */
static void crowd_flights(Random *random, Drawn *drawn) {
    for (Flight *flight = drawn->flights; flight < drawn->flights + drawn->timetable.flight_count;
         flight++) {
        double minutes = flight->arrives - flight->departs;
        flight->departs = (FIRST_DAY + 2) * DAY_MINUTES + draw_between(random, 0, 840, 15);
        flight->arrives = flight->departs + minutes;
    }
}

/* Its legs connect, but need keep no rule. It was told them before some were retimed, and an
 * earlier repair may have held it, or released it from a duty with no legs. */
static void draw_crew(Random *random, Drawn *drawn) {
    Timetable *timetable = &drawn->timetable;
    const PairingRules *rules = timetable->rules;
    Leg *legs = drawn->told[timetable->crew_count];
    DutyTimes duties[2 * MOST_FLIGHTS];
    Orders orders = {random_below(random, timetable->base_count),
                     {legs, 0},
                     {duties, 0},
                     one_in(random, 10) ? random_below(random, 3) : UINT32_MAX,
                     .is_under_way = one_in(random, 2)};
    uint32_t at = drawn->bases[orders.base];
    double time = one_in(random, 3) ? timetable->now : 0;
    for (uint32_t k = 0; k < timetable->flight_count; k++) {
        const Flight *flight = &drawn->flights[k];
        if (flight->from != at || flight->departs < time || one_in(random, 6)) continue;
        if (!orders.legs.count || flight->departs - time > 420) {
            double report = flight->departs - rules->briefing - draw_or_zero(random, 30, 600, 30);
            if (orders.legs.count) report = fmax(report, duties[orders.duties.count - 1].release);
            if (one_in(random, 6)) {
                double release = report + draw_between(random, 0, 60, 30);
                duties[orders.duties.count++] = (DutyTimes){report, release, orders.legs.count};
                report = fmax(release, flight->departs - rules->briefing);
            }
            duties[orders.duties.count++].report = report;
        }
        legs[orders.legs.count++] = leg_of(k, one_in(random, 4));
        at = flight->to;
        time = flight->arrives;
        DutyTimes *duty = &duties[orders.duties.count - 1];
        duty->release = time + rules->debriefing + draw_or_zero(random, 0, 120, 30);
        duty->end = orders.legs.count;
    }
    drawn->crews[timetable->crew_count] =
        crew_at_now(timetable, &orders, drawn->facts[timetable->crew_count]);
    timetable->crew_count += orders.legs.count > 0;
}

void draw_timetable(Random *random, Drawn *drawn) {
    Timetable *timetable = &drawn->timetable;
    *timetable = (Timetable){drawn->flights,
                             drawn->airports,
                             drawn->bases,
                             drawn->crews,
                             .airport_count = AIRPORTS,
                             .base_count = 1 + random_below(random, 3),
                             .rules = &drawn->rules,
                             .now = -INFINITY};
    draw_rules(random, &drawn->rules);
    for (uint32_t k = 0; k < AIRPORTS; k++) {
        draw_airport(random, &drawn->airports[k], drawn->changes[k]);
        drawn->bases[k] = k;
    }
    draw_flights(random, drawn);
    if (one_in(random, 3)) crowd_flights(random, drawn);
    if (one_in(random, 2)) return;
    timetable->now = drawn->flights[random_below(random, timetable->flight_count)].departs +
                     (one_in(random, 2) ? draw_between(random, -30, 30, 30)
                                        : draw_between(random, -240, 240, 15));
    for (uint32_t k = 0; k < MOST_CREWS; k++) draw_crew(random, drawn);
}

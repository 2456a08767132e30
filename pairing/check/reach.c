#include "pairing/check/reach.h"

#include "pairing/check/measure.h"

#include <math.h>
#include <stdlib.h>

const char *obstacle_text(Obstacle obstacle) {
    static const char *const texts[OBSTACLE_NONE + 1] = {
        [OBSTACLE_PAST] = "it left before now",
        [OBSTACLE_DEADHEAD_ONLY] = "it may only be ridden",
        [OBSTACLE_DUTY] = "with briefing and debriefing it is longer than max_duty",
        [OBSTACLE_FLYING] = "it is longer than max_duty_flying",
        [OBSTACLE_FLYING_TABLE] = "it is longer than any duty may fly",
        [OBSTACLE_FDP] = "with its briefing it is longer than any flight duty period may be",
        [OBSTACLE_NO_WAY_THERE] = "no crew can get from a base to its departure",
        [OBSTACLE_CALLOUT] = "no crew is within reach of it, given the callout",
        [OBSTACLE_NO_WAY_HOME] = "no crew that can get to it has a way home afterwards",
        [OBSTACLE_AWAY] = "every trip from a base and back that holds it is longer than max_away"};
    return texts[obstacle];
}

static double largest_entry(const DutyTable *table) {
    double largest = table->count ? 0 : INFINITY;
    for (const DutyTableRow *row = table->rows; row < table->rows + table->count; row++)
        for (uint32_t k = 0; k < row->count; k++) largest = fmax(largest, row->minutes[k]);
    return largest;
}

static bool may_be_ridden(const Timetable *timetable, const Flight *flight) {
    const PairingRules *rules = timetable->rules;
    return flight->departs >= timetable->now &&
           flight->arrives - flight->departs + rules->briefing + rules->debriefing <=
               rules->own.max_duty + RULE_TOLERANCE;
}

static void find_own_obstacles(const Timetable *timetable, Obstacle *obstacles) {
    const PairingRules *rules = timetable->rules;
    double fdp = INFINITY, flying = INFINITY;
    for (unsigned k = 0; k < RULE_SETS; k++) {
        fdp = fmin(fdp, largest_entry(&rule_set(rules, k)->fdp_table));
        flying = fmin(flying, largest_entry(&rule_set(rules, k)->flying_table));
    }
    for (uint32_t k = 0; k < timetable->flight_count; k++) {
        const Flight *flight = &timetable->flights[k];
        double minutes = flight->arrives - flight->departs - RULE_TOLERANCE;
        obstacles[k] = flight->departs < timetable->now       ? OBSTACLE_PAST
                       : flight->deadhead_only                ? OBSTACLE_DEADHEAD_ONLY
                       : !may_be_ridden(timetable, flight)    ? OBSTACLE_DUTY
                       : minutes > rules->own.max_duty_flying ? OBSTACLE_FLYING
                       : minutes > flying                     ? OBSTACLE_FLYING_TABLE
                       : minutes + rules->briefing > fdp      ? OBSTACLE_FDP
                                                              : OBSTACLE_NO_WAY_THERE;
    }
}

/* A departure, or the moment from which a crew that has arrived may leave again. */
typedef struct {
    double time;
    uint32_t flight, airport;
    bool departs;
} Movement;

static int compare_movements(const void *left, const void *right) {
    const Movement *a = left, *b = right;
    return a->time == b->time ? a->departs - b->departs : a->time < b->time ? -1 : 1;
}

/* The way home is the way there with time running backwards, which `sign` -1 gives. */
typedef struct {
    const Timetable *timetable;
    double sign;
    Movement *movements;
    size_t count;
    double *left_base; /* by flight and then by crew: the latest time at which it can have left */
    double *waiting;   /* by airport: the same, of the crews that have arrived so far */
} Sweep;

static double connection_at(const Timetable *timetable, uint32_t airport) {
    return own_or(timetable->airports[airport].min_connection, timetable->rules->min_connection);
}

/* When a crew that is at hand can leave again, and from where. */
static Movement ready_crew(const Timetable *timetable, uint32_t number) {
    const Crew *crew = &timetable->crews[number];
    const PairingRules *rules = timetable->rules;
    Movement ready = {crew->earliest_report + rules->briefing, timetable->flight_count + number,
                      timetable->bases[crew->base], false};
    if (crew->duties.count) {
        DutyTimes last = crew->duties.at[crew->duties.count - 1];
        ready.time = crew->state == CREW_ON_DUTY
                         ? timetable->now
                         : fmax(ready.time, last.release + dividing_rest(rules) + rules->briefing);
    }
    if (crew->flown.count) {
        const Flight *last = flight_at(timetable, crew->flown, crew->flown.count - 1);
        ready.airport = last->to;
        ready.time = fmax(ready.time, last->arrives + connection_at(timetable, last->to));
    }
    ready.time -= RULE_TOLERANCE;
    return ready;
}

static bool sweep_init(Sweep *sweep, const Timetable *timetable, double sign) {
    size_t flights = timetable->flight_count, places = flights + timetable->crew_count + 1;
    *sweep = (Sweep){timetable, sign, calloc(flights + places, sizeof(Movement)),
                     .left_base = calloc(places, sizeof(double)),
                     calloc(timetable->airport_count + (size_t)1, sizeof(double))};
    if (!sweep->movements || !sweep->left_base || !sweep->waiting) return false;
    for (uint32_t k = 0; k < flights; k++) {
        Flight flight = timetable->flights[k];
        if (flight.departs < timetable->now) continue;
        if (sign < 0)
            flight = (Flight){flight.to, flight.from, -flight.arrives, .arrives = -flight.departs};
        double ready = flight.arrives + connection_at(timetable, flight.to) - RULE_TOLERANCE;
        sweep->movements[sweep->count++] = (Movement){flight.departs, k, flight.from, true};
        sweep->movements[sweep->count++] = (Movement){ready, k, flight.to, false};
    }
    for (uint32_t k = 0; sign > 0 && k < timetable->crew_count; k++)
        if (crew_is_at_hand(&timetable->crews[k]))
            sweep->movements[sweep->count++] = ready_crew(timetable, k);
    qsort(sweep->movements, sweep->count, sizeof(Movement), compare_movements);
    return true;
}

static void sweep_free(Sweep *sweep) {
    free(sweep->movements);
    free(sweep->left_base);
    free(sweep->waiting);
}

static void sweep_from(Sweep *sweep, uint32_t base) {
    const Timetable *timetable = sweep->timetable;
    for (uint32_t k = 0; k < timetable->airport_count; k++) sweep->waiting[k] = -INFINITY;
    for (uint32_t k = 0; k < timetable->flight_count; k++) sweep->left_base[k] = -INFINITY;
    double briefing = timetable->rules->briefing;
    for (uint32_t k = 0; k < timetable->crew_count; k++) {
        const Crew *crew = &timetable->crews[k];
        double report = crew->duties.count ? crew->duties.at->report : fresh_report(timetable);
        sweep->left_base[timetable->flight_count + k] =
            crew->base == base ? report + briefing : -INFINITY;
    }
    double fresh = sweep->sign > 0 ? fresh_report(timetable) + briefing : -INFINITY;
    for (size_t k = 0; k < sweep->count; k++) {
        const Movement *movement = &sweep->movements[k];
        double *left = &sweep->left_base[movement->flight];
        double *waiting = &sweep->waiting[movement->airport];
        bool may_begin =
            movement->airport == timetable->bases[base] && movement->time >= fresh - RULE_TOLERANCE;
        if (!movement->departs)
            *waiting = fmax(*waiting, *left);
        else if (may_be_ridden(timetable, &timetable->flights[movement->flight]))
            *left = may_begin ? movement->time : *waiting;
    }
}

static Obstacle trip_obstacle(const PairingRules *rules, double leaves, double returns) {
    if (isinf(leaves)) return OBSTACLE_NO_WAY_THERE;
    if (isinf(returns)) return OBSTACLE_NO_WAY_HOME;
    double away = returns - leaves + rules->briefing + rules->debriefing;
    double longest = fmin(rules->own.max_away, rule_set(rules, 1)->max_away);
    return away > longest + RULE_TOLERANCE ? OBSTACLE_AWAY : OBSTACLE_NONE;
}

double *earliest_departures(const Timetable *timetable, double report) {
    Timetable fresh = *timetable;
    fresh.crew_count = 0;
    Sweep sweep;
    double *earliest = NULL;
    if (sweep_init(&sweep, &fresh, 1))
        earliest = calloc(fresh.airport_count + (size_t)1, sizeof *earliest);
    for (uint32_t k = 0; earliest && k < fresh.airport_count; k++) earliest[k] = INFINITY;
    for (uint32_t k = 0; earliest && k < fresh.base_count; k++)
        earliest[fresh.bases[k]] = report + fresh.rules->briefing;
    for (size_t k = 0; earliest && k < sweep.count; k++) {
        const Movement *movement = &sweep.movements[k];
        const Flight *flight = &fresh.flights[movement->flight];
        if (!movement->departs && flight->departs >= earliest[flight->from] - RULE_TOLERANCE &&
            may_be_ridden(&fresh, flight))
            earliest[flight->to] =
                fmin(earliest[flight->to], flight->arrives + connection_at(&fresh, flight->to));
    }
    sweep_free(&sweep);
    return earliest;
}

/* False without memory. */
static bool blame_callout(const Timetable *timetable, Obstacle *obstacles) {
    double *at_once = NULL;
    for (uint32_t k = 0; k < timetable->flight_count; k++) {
        const Flight *flight = &timetable->flights[k];
        if (obstacles[k] != OBSTACLE_NO_WAY_THERE) continue;
        if (!at_once && !(at_once = earliest_departures(timetable, timetable->now))) return false;
        if (flight->departs >= at_once[flight->from] - RULE_TOLERANCE)
            obstacles[k] = OBSTACLE_CALLOUT;
    }
    free(at_once);
    return true;
}

Obstacle *find_obstacles(const Timetable *timetable) {
    Sweep there = {0}, home = {0};
    Obstacle *obstacles = NULL;
    if (sweep_init(&there, timetable, 1) && sweep_init(&home, timetable, -1))
        obstacles = calloc(timetable->flight_count + (size_t)1, sizeof *obstacles);
    if (obstacles) find_own_obstacles(timetable, obstacles);
    for (uint32_t base = 0; obstacles && base < timetable->base_count; base++) {
        sweep_from(&there, base);
        sweep_from(&home, base);
        for (uint32_t k = 0; k < timetable->flight_count; k++) {
            Obstacle own = trip_obstacle(timetable->rules, there.left_base[k], -home.left_base[k]);
            if (obstacles[k] >= OBSTACLE_NO_WAY_THERE && own > obstacles[k]) obstacles[k] = own;
        }
    }
    sweep_free(&there);
    sweep_free(&home);
    if (!obstacles || !(fresh_report(timetable) > timetable->now) ||
        blame_callout(timetable, obstacles))
        return obstacles;
    free(obstacles);
    return NULL;
}

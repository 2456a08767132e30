#include "job/schedule/broken.h"

#include "job/schedule/breach_text.h"
#include "util/json_writer.h"

#include <stdio.h>
#include <stdlib.h>

/* A broken pairing on a timetable of its own legs, which may be held. */
typedef struct {
    const Schedule *schedule;
    Timetable timetable;
    Pairing pairing;
    Legs told; /* with the schedule's numbers */
    DutyList duties;
    Flight *flights;
    Crew crew;
} Trial;

static const Flight *scheduled(const Trial *trial, uint32_t position) {
    return BUFFER_ITEMS(&trial->schedule->flights, Flight) + leg_flight(trial->told.at[position]);
}

static void lift_holds(Trial *trial) {
    for (uint32_t k = 0; k < trial->told.count; k++) trial->flights[k] = *scheduled(trial, k);
}

/* Whether the break before that leg is too short to be a rest. */
static bool lacks_rest(const Trial *trial, uint32_t position, Breach *breach) {
    const PairingRules *rules = trial->timetable.rules;
    const Crew *crew = &trial->crew;
    if (position < crew->flown.count || position >= trial->told.count) return false;
    bool waits = position == crew->flown.count && crew->duties.count;
    if (!position && !waits) return false;
    double release = waits ? crew->duties.at[crew->duties.count - 1].release
                           : trial->flights[position - 1].arrives + rules->debriefing;
    *breach =
        (Breach){BREACH_OF_NUMBER,     position,
                 "min_rest",           "minutes of rest before",
                 "; the least is",     trial->flights[position].departs - rules->briefing - release,
                 dividing_rest(rules), .is_too_soon = true};
    if (breach->limit > rules->own.min_rest) breach->regulation = rules->regulation;
    return breach->value < breach->limit - RULE_TOLERANCE;
}

/* A rest that has become too short joins two duties, and the checker would blame their length. With
 * `rest` below the number of legs, the break before that leg is to be a rest as well. */
static bool find_breach(const Trial *trial, uint32_t rest, Breach *breach) {
    if (!first_breach(&trial->timetable, trial->pairing, breach)) return false;
    uint32_t last = breach->is_too_soon ? breach->position : trial->told.count;
    for (uint32_t k = 0, duty = trial->crew.duties.count; k <= last; k++) {
        while (duty < trial->duties.count && (!duty || trial->duties.at[duty - 1].end < k)) duty++;
        bool was_rest = duty < trial->duties.count && trial->duties.at[duty - 1].end == k;
        Breach lack;
        if ((was_rest || k == rest) && lacks_rest(trial, k, &lack)) {
            *breach = lack;
            break;
        }
    }
    return true;
}

/* Holds each leg that leaves too soon, by whole minutes. Returns the sum of the holds that make the
 * pairing legal, or INFINITY. */
static double try_holds(Trial *trial, uint32_t rest) {
    enum { MOST_STEPS_PER_LEG = 4 };
    double total = 0;
    Breach breach;
    lift_holds(trial);
    for (uint32_t step = 0; find_breach(trial, rest, &breach); step++) {
        if (!breach.is_too_soon || breach.position < trial->crew.flown.count ||
            step == MOST_STEPS_PER_LEG * trial->told.count)
            return INFINITY;
        Flight *flight = &trial->flights[breach.position];
        double minutes = ceil(breach.limit - breach.value - RULE_TOLERANCE);
        flight->departs += minutes;
        flight->arrives += minutes;
        total += minutes;
    }
    for (uint32_t k = trial->crew.flown.count; k < trial->told.count; k++)
        if (schedule_meets_closure(trial->schedule, &trial->flights[k])) return INFINITY;
    return total;
}

/* If holding the connections does not do, a wait that is drawn out to a rest may. */
static bool find_holds(Trial *trial) {
    enum { MOST_LEGS = 100 }; /* the time grows with their cube */
    uint32_t count = trial->told.count, best = count;
    if (count > MOST_LEGS) return false;
    /* It is too late to hold a flight that has left. */
    for (uint32_t k = trial->crew.flown.count; k < count; k++)
        if (scheduled(trial, k)->departs < trial->timetable.now) return false;
    double least = try_holds(trial, count);
    for (uint32_t rest = trial->crew.flown.count; (isinf(least) || best < count) && rest < count;
         rest++) {
        double total = try_holds(trial, rest);
        if (total < least) least = total, best = rest;
    }
    return least > 0 && isfinite(try_holds(trial, best));
}

static void write_holds(Buffer *out, const Problem *problem, Trial *trial) {
    bool is_saved = find_holds(trial);
    write_json_member(out, "hold", slice_of(is_saved ? "{" : ""));
    for (uint32_t k = 0; is_saved && k < trial->told.count; k++) {
        double minutes = round(trial->flights[k].departs - scheduled(trial, k)->departs);
        if (minutes > 0)
            names_write_number(out, &problem->tasks, leg_flight(trial->told.at[k]), minutes);
    }
    if (is_saved) buffer_add_char(out, '}');
}

/* The nearest leg that has been retimed or diverted, or else the one at the breach. A gap is mostly
 * spoilt by the leg before it, and a duty by its last late one. */
static uint32_t find_cause(const Trial *trial, const Breach *breach) {
    uint32_t position = breach->position, cause = position;
    bool is_gap = breach->is_too_soon || breach->kind == BREACH_OF_AIRPORT;
    uint32_t end = is_gap ? position : trial->told.count;
    for (uint32_t k = 0; !is_gap && position && k < trial->duties.count; k++)
        if (trial->duties.at[k].end > position && trial->duties.at[k].end < end)
            end = trial->duties.at[k].end;
    const Indices *moved = &trial->schedule->moved;
    if (is_gap && indices_hold(moved, leg_flight(trial->told.at[position])) &&
        !(position && indices_hold(moved, leg_flight(trial->told.at[position - 1]))))
        return leg_flight(trial->told.at[position]);
    for (uint32_t k = 0; k < end; k++)
        if (indices_hold(moved, leg_flight(trial->told.at[k]))) cause = k;
    return leg_flight(trial->told.at[cause]);
}

static const char *rule_of(const Breach *breach) {
    static const char *const kinds[] = {[BREACH_OF_AIRPORT] = "airport",
                                        [BREACH_OF_START] = "base",
                                        [BREACH_OF_END] = "base",
                                        [BREACH_OF_PURPOSE] = "deadheads",
                                        [BREACH_OF_CREW] = "now"};
    return breach->rule ? breach->rule : kinds[breach->kind];
}

static void open_item(Buffer *out, Slice pairing, const char *rule, double by, Slice flight) {
    write_separator(out);
    buffer_add_text(out, "{\"pairing\":");
    write_string(out, pairing);
    write_text_member(out, "rule", rule);
    write_number_member(out, "by", by);
    write_key(out, "flight");
    write_string(out, flight);
}

static void write_breach(Buffer *out, const Problem *problem, Slice id, Trial *trial) {
    Breach breach;
    NumberText room;
    lift_holds(trial);
    if (!find_breach(trial, trial->told.count, &breach)) return;
    double by = round(1e4 * fabs(breach.value - breach.limit)) / 1e4;
    open_item(out, id, rule_of(&breach), breach.kind == BREACH_OF_NUMBER ? by : NAN,
              names_get(&problem->tasks, find_cause(trial, &breach), &room));
    write_text_member(out, "detail", describe_pairing_breach(problem, trial->told, &breach).text);
    write_holds(out, problem, trial);
    buffer_add_char(out, '}');
}

static void write_illegal(Buffer *out, const Problem *problem, const GivenPairing *told,
                          const Crew *crew) {
    uint32_t count = told->legs.count;
    Leg *legs = calloc(count, sizeof *legs);
    Trial trial = {problem->schedule,
                   schedule_timetable(problem->schedule),
                   {{legs, count}, &trial.crew},
                   told->legs,
                   told->duties,
                   calloc(count, sizeof(Flight)),
                   *crew};
    trial.timetable.flights = trial.flights;
    trial.crew.flown.at = legs;
    for (uint32_t k = 0; legs && k < count; k++)
        legs[k] = leg_of(k, leg_is_deadhead(told->legs.at[k]));
    if (legs && trial.flights)
        write_breach(out, problem, told->id, &trial);
    else
        out->failed = true;
    free(legs);
    free(trial.flights);
}

static void write_cut(Buffer *out, const GivenPairing *told, Slice lost) {
    bool is_removed = told->marks & GIVEN_REMOVED;
    char detail[200];
    snprintf(detail, sizeof detail,
             is_removed ? "loses its crew before " QUOTED : "holds " QUOTED ", which is cancelled",
             QUOTE(lost));
    open_item(out, told->id, is_removed ? "remove_crews" : "cancelled", NAN, lost);
    write_text_member(out, "detail", detail);
    write_text_member(out, "hold", NULL);
    buffer_add_char(out, '}');
}

void broken_write(Buffer *out, const Problem *problem) {
    const Crews *crews = &problem->schedule->crews;
    write_json_member(out, "broken", slice_of("["));
    for (uint32_t i = 0; i < names_count(&problem->dropped); i++) {
        NumberText rooms[2];
        uint32_t crew = names_find(&crews->orders.ids, names_get(&problem->dropped, i, &rooms[0]));
        if (crew == NO_INDEX) continue;
        GivenPairing told = pairing_list_at(&crews->orders, crew, &rooms[0]);
        if (told.marks & GIVEN_CUT)
            write_cut(out, &told, crew_terms(crews, crew, &rooms[1]).lost);
        else if (told.legs.count)
            write_illegal(out, problem, &told, crew_at(crews, crew));
    }
    buffer_add_char(out, ']');
}

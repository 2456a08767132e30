/* All the resources of a duty and of a pairing. The search knows the rules only through this file
 * and those that shape the network. */
#ifndef PAIRING_RULES_RESOURCES_H
#define PAIRING_RULES_RESOURCES_H

#include "pairing/rules/away.h"
#include "pairing/rules/cost.h"
#include "pairing/rules/duties.h"
#include "pairing/rules/duty_legs.h"
#include "pairing/rules/duty_time.h"
#include "pairing/rules/fdp.h"
#include "pairing/rules/flying.h"
#include "pairing/rules/layover.h"
#include "pairing/rules/night_legs.h"
#include "pairing/rules/nights.h"
#include "pairing/rules/purpose.h"
#include "pairing/rules/rest.h"

/* Each resource's type, and the prefix of its functions. */
#define DUTY_RESOURCES(X)                                                                          \
    X(Flying, flying) X(Fdp, fdp) X(DutyLegs, duty_legs) X(NightLegs, night_legs)
#define PAIRING_RESOURCES(X)                                                                       \
    X(Away, away) X(DutyTime, duty_time) X(Duties, duties) X(Nights, nights) X(Purpose, purpose)

#define RESOURCE_MEMBER(Type, name) Type name;
#define RESOURCE_LIMIT(Type, name) Type##Limit name;
#define RESOURCE_SET_LIMIT(Type, name) name##_limit(&limits->name, given);
#define RESOURCE_EXTEND(Type, name) name##_extend(&resources->name, by);
#define RESOURCE_DOMINATES(Type, name) &&name##_dominates(&a->name, &b->name, &limits->name, &both)

/* ---- A duty, or its first legs ---- */

/* All zeros has no legs yet. */
typedef struct {
    DutyCost cost;
    DUTY_RESOURCES(RESOURCE_MEMBER)
    uint32_t flown;
} DutyResources;

typedef struct {
    const Timetable *timetable;
    uint32_t origin; /* airport */
    double report;
    DUTY_RESOURCES(RESOURCE_LIMIT)
} DutyLimits;

/* For a report at that airport and time, in a pairing from the airport `home`. */
static inline void duty_limits_init(DutyLimits *limits, const Timetable *timetable, uint32_t origin,
                                    double time, uint32_t home) {
    Report report = {timetable->rules, time, {0}};
    for (unsigned set = 0; set < RULE_SETS; set++) {
        uint32_t airport = rule_set(report.rules, set)->on_base_clock ? home : origin;
        report.minute[set] = clock_minute(timetable->airports[airport].clock, report.time);
    }
    const Report *given = &report;
    limits->timetable = timetable;
    limits->origin = origin;
    limits->report = report.time;
    DUTY_RESOURCES(RESOURCE_SET_LIMIT)
}

static inline Step step_of(const DutyLimits *limits, const Flight *flight, bool deadhead) {
    return (Step){flight->arrives - flight->departs, flight->arrives - limits->report, deadhead};
}

static inline void duty_extend(DutyResources *resources, const Step *by, DutyCost cost) {
    resources->cost.value += cost.value;
    resources->cost.credit += cost.credit;
    resources->flown += !by->deadhead;
    DUTY_RESOURCES(RESOURCE_EXTEND)
}

/* But for its length, which the network keeps within max_duty. */
static inline bool duty_is_feasible(const DutyResources *duty, const DutyLimits *limits,
                                    double elapsed, bool is_whole) {
    DutyProgress progress = {elapsed, duty->flown, is_whole};
#define FEASIBLE(Type, name) &&name##_is_feasible(&duty->name, &limits->name, &progress)
    return true DUTY_RESOURCES(FEASIBLE);
#undef FEASIBLE
}

/* But for the cost. Whether a duty flies at all matters to the pairing, in either direction. */
static inline bool duty_dominates(const DutyResources *a, const DutyResources *b,
                                  const DutyLimits *limits, double time_left) {
    DutyRivals both = {a->flown, b->flown, time_left};
    return !a->flown == !b->flown DUTY_RESOURCES(RESOURCE_DOMINATES);
}

/* The duty as a whole, with that last arrival. Its release may be `held` some minutes beyond the
 * debriefing. */
static inline DutyArc duty_arc(const DutyResources *duty, const DutyLimits *limits, double arrives,
                               double held) {
    const PairingRules *rules = limits->timetable->rules;
    DutyProgress whole = {arrives - limits->report, duty->flown, true};
    double length = whole.elapsed + rules->debriefing + held;
    DutyArc arc = {
        limits->report,
        arrives + rules->debriefing + held,
        duty->cost.value,
        duty->cost.credit,
        duty_pay(rules, duty->cost.credit, length),
        larger(rest_for_duty(rules, length), fdp_least_rest(&limits->fdp, &whole, length)),
        .flies = duty->flown};
    for (unsigned set = 0; set < RULE_SETS; set++)
        arc.is_night[set] = is_night_duty(&limits->night_legs, set, whole.elapsed + held);
    return arc;
}

/* ---- A pairing, or its first duties ---- */

typedef struct {
    PairingValue value;
    PAIRING_RESOURCES(RESOURCE_MEMBER)
} PairingResources;

typedef struct {
    const PairingRules *rules;
    PAIRING_RESOURCES(RESOURCE_LIMIT)
} PairingLimits;

static inline void pairing_limits_init(PairingLimits *limits, const PairingRules *given) {
    limits->rules = given;
    PAIRING_RESOURCES(RESOURCE_SET_LIMIT)
}

/* With no duties yet. `value` is what it costs to begin at that report. */
static inline PairingResources pairing_start(const PairingRules *rules, double report,
                                             double value) {
    return (PairingResources){value_at(rules, (PairingValue){value, value}, -report),
                              .away.since = INFINITY};
}

static inline void pairing_extend(PairingResources *resources, const PairingRules *rules,
                                  const DutyArc *by, double credit_price) {
    resources->value = value_with_duty(rules, resources->value, by, credit_price);
    PAIRING_RESOURCES(RESOURCE_EXTEND)
}

/* Unless `is_whole`, the question is whether another duty could follow `last`. */
static inline bool pairing_is_feasible(const PairingResources *pairing, const PairingLimits *limits,
                                       const DutyArc *last, bool is_whole) {
#define FEASIBLE(Type, name) &&name##_is_feasible(&pairing->name, &limits->name, last, is_whole)
    return true PAIRING_RESOURCES(FEASIBLE);
#undef FEASIBLE
}

static inline uint32_t duties_left(const PairingResources *pairing, const PairingLimits *limits) {
    uint32_t count = pairing->duties.count;
    return count < limits->duties.most ? limits->duties.most - count : 0;
}

static inline Outlook outlook_of(const PairingResources *pairing, const PairingLimits *limits) {
    double left = duties_left(pairing, limits);
    return (Outlook){left, left * STRICTEST(limits->rules, max_duty)};
}

/* But for the value. Both have a duty. */
static inline bool pairing_dominates(const PairingResources *a, const PairingResources *b,
                                     const PairingLimits *limits) {
    Outlook both = outlook_of(b, limits);
    return true PAIRING_RESOURCES(RESOURCE_DOMINATES);
}

#endif

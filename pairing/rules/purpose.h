/* A pairing flies at least one leg, unless it brings home a crew that has left. */
#ifndef PAIRING_RULES_PURPOSE_H
#define PAIRING_RULES_PURPOSE_H

#include "pairing/rules/resource.h"

typedef struct {
    bool is_served;
} Purpose;

/* It has no number. */
typedef bool PurposeLimit;

static inline void purpose_limit(PurposeLimit *limit, const PairingRules *rules) {
    (void)rules;
    *limit = true;
}

static inline void purpose_extend(Purpose *purpose, const DutyArc *arc) {
    purpose->is_served |= arc->flies;
}

static inline bool purpose_is_feasible(const Purpose *purpose, const PurposeLimit *limit,
                                       const DutyArc *last, bool is_whole) {
    (void)limit, (void)last;
    return purpose->is_served || !is_whole;
}

static inline bool purpose_dominates(const Purpose *a, const Purpose *b, const PurposeLimit *limit,
                                     const Outlook *outlook) {
    (void)limit, (void)outlook;
    return a->is_served || !b->is_served;
}

#endif

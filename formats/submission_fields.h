/* The names and values of the settings that come beside a problem. */
#ifndef FORMATS_SUBMISSION_FIELDS_H
#define FORMATS_SUBMISSION_FIELDS_H

#include "formats/format.h"

/* The first ones are the options, in their order. */
enum {
    FIELD_NAME = OPTION_SEED + 1,
    FIELD_PRIORITY,
    FIELD_OPEN,
    FIELD_UNCOVERED_COST,
    FIELD_OVERCOVER_COST,
    FIELD_CHANGE_PENALTY,
    FIELD_MAX_CHANGES,
    FIELD_LOCKS,    /* a plan file */
    FIELD_LIMITS,   /* a file too */
    FIELD_RULES,    /* a file; from here to FIELD_NOW, only for a schedule */
    FIELD_AIRPORTS, /* a file */
    FIELD_BASES,
    FIELD_ZONE,
    FIELD_REGULATION,
    FIELD_PERIOD,
    FIELD_REMOVAL_PENALTY,
    FIELD_CHANGE_UNTIL,
    FIELD_NOW,
    FIELD_READ_OPTIONS,
    FIELD_COUNT = FIELD_READ_OPTIONS + READ_OPTION_COUNT
};

/* The `part` of a fault in a file other than the problem. */
#define PLAN_PART "initial_solution"
#define LOCKS_PART "locked_columns"
#define LIMITS_PART "limits"
#define RULES_PART "rules"
#define AIRPORTS_PART "airports"

static inline bool field_is_file(int field) {
    return field == FIELD_LOCKS || field == FIELD_LIMITS || field == FIELD_RULES ||
           field == FIELD_AIRPORTS;
}

static inline bool field_is_for_schedule(int field) {
    return field >= FIELD_RULES && field <= FIELD_NOW;
}

#define FIELD_NAMES                                                                                \
    OPTION_NAMES, "name", "priority", "open", "uncovered_cost", "overcover_cost",                  \
        "change_penalty", "max_changes", LOCKS_PART, LIMITS_PART, RULES_PART, AIRPORTS_PART,       \
        "bases", "zone", "regulation", "period", "removal_penalty", "change_until", "now",         \
        READ_OPTION_NAMES
extern const char *const field_names[]; /* then NULL */

/* Settings given beside the problem: query fields, form fields or flags. They win over those in a
 * JSON body. `data` is NULL for one that is not given. */
struct Fields {
    Slice values[FIELD_COUNT];
};

#endif

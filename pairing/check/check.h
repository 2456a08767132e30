/* Judges whole pairings. The folder shares no code with the generator, so that each of the two
 * finds the other's mistakes. */
#ifndef PAIRING_CHECK_CHECK_H
#define PAIRING_CHECK_CHECK_H

#include "pairing/check/measure.h"

typedef enum {
    BREACH_OF_NUMBER,  /* `value` is beyond `limit` */
    BREACH_OF_BAN,     /* it does what a rule forbids outright */
    BREACH_OF_AIRPORT, /* the leg does not leave from where the last one arrived */
    BREACH_OF_START,   /* at no base */
    BREACH_OF_END,     /* not at its base */
    BREACH_OF_PURPOSE, /* it flies nothing */
    BREACH_OF_CREW     /* its crew has finished */
} BreachKind;

typedef struct {
    BreachKind kind;
    uint32_t position; /* of the leg that follows the gap, or that begins the duty or the pairing */
    const char *rule;  /* of a number or a ban, as "max_duty" */
    const char *what;  /* before the leg's id, as "minutes in the duty that starts with" */
    const char *note;  /* after the leg's id; for a number, it leads up to the limit */
    double value, limit;
    bool is_too_soon; /* the leg would keep the rule if it left `limit - value` minutes later */
    bool is_airports; /* the rule is that of the airport where the leg leaves */
    Regulation regulation; /* whose rule it is, or REGULATION_NONE for the user's own */
} Breach;

typedef void BreachSink(void *context, const Breach *breach);

/* Returns how many times a rule is broken, and gives each to the sink unless that is NULL. The
 * crew's past is not judged: a gap, a duty or the pairing is, only if it ends with a later leg.
 * Such a duty must also have had its rest. */
uint32_t check_pairing(const Timetable *timetable, Pairing pairing, BreachSink *sink,
                       void *context);
/* False if there is none. */
bool first_breach(const Timetable *timetable, Pairing pairing, Breach *breach);
/* As check_pairing, for what is beyond help: the crew's duties that end at `since` or later, as
 * they stand, with their connections and the rests before them, and its totals if there is any such
 * duty. The pairing has a crew, and its later legs do not count. */
uint32_t check_past(const Timetable *timetable, Pairing pairing, double since, BreachSink *sink,
                    void *context);

#endif

/* Says in words which rule a pairing breaks. */
#ifndef JOB_SCHEDULE_BREACH_TEXT_H
#define JOB_SCHEDULE_BREACH_TEXT_H

#include "job/schedule/schedule.h"
#include "pairing/check/check.h"

typedef struct {
    char text[400];
} BreachText;

/* As "breaks max_duty by 15: ...". */
BreachText describe_pairing_breach(const Problem *problem, Legs legs, const Breach *breach);
/* Of the first rule that the legs break, or empty. */
BreachText describe_first_breach(const Problem *problem, Pairing pairing);

#endif

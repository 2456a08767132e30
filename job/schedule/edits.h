/* Applies a disruption to a parent that is a schedule. */
#ifndef JOB_SCHEDULE_EDITS_H
#define JOB_SCHEDULE_EDITS_H

#include "job/apply_edits.h"
#include "job/schedule/schedule.h"

/* Its flights are cancelled in the edit set. */
typedef struct {
    EditSet *edit_set;
    Moment now;
    Moment *times; /* the departure and the arrival of each of the parent's flights */
    Indices locks; /* by the parent's numbers; ascending */
} Disruption;

/* One that changes nothing. Whether or not it succeeds, disruption_free undoes it. */
bool disruption_init(Disruption *disruption, EditSet *edit_set, Fault *fault);
void disruption_free(Disruption *disruption);

/* Makes the child a schedule, with the parent's rules, airports and period. */
bool disruption_carry_settings(const Disruption *disruption, Problem *child, Fault *fault);

/* Then these, in this order. Their faults have no place: the reader adds it. */
bool disruption_set_now(Disruption *disruption, Moment now, Fault *fault);
bool disruption_retime(Disruption *disruption, uint32_t task, Moment departs, Moment arrives,
                       Fault *fault);
bool disruption_cancel(Disruption *disruption, uint32_t task, Fault *fault);
bool disruption_has_left(const Disruption *disruption, uint32_t task);
/* Whether the flight has not left yet, and would use the airport from `from` to before `until`. */
bool disruption_meets_closure(const Disruption *disruption, uint32_t task, uint32_t airport,
                              double from, double until);

/* Gives the child the parent's remaining flights. */
bool disruption_carry_flights(const Disruption *disruption, Problem *child, const Caps *caps,
                              Fault *fault);

#endif

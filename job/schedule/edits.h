/* Applies a disruption to a parent that is a schedule. */
#ifndef JOB_SCHEDULE_EDITS_H
#define JOB_SCHEDULE_EDITS_H

#include "job/apply_edits.h"
#include "job/schedule/clashes.h"

/* Its flights are cancelled in the edit set. */
typedef struct {
    EditSet *edit_set;
    Moment now;
    Moment *times;          /* the departure and the arrival of each of the parent's flights */
    uint32_t *destinations; /* likewise, in `airports` */
    Names airports; /* the parent's, with its numbers, and then those that the edits fly to */
    Indices locks;  /* by the parent's numbers; ascending */

    Names cancelled_before; /* by the parent or an ancestor */
    Indices closed_out;     /* the parent's flights that closures cancel */
    Names turned_away;      /* the added flights that closures cancel */
    ClashList moved_in, in_the_air;
} Disruption;

/* One that changes nothing. Whether or not it succeeds, disruption_free undoes it. */
bool disruption_init(Disruption *disruption, EditSet *edit_set, Fault *fault);
void disruption_free(Disruption *disruption);

/* Makes the child a schedule, with the parent's rules, airports, period and closures. */
bool disruption_carry_settings(const Disruption *disruption, Problem *child, Fault *fault);

/* One of the parent's flights, with its new times and destination. */
NamedFlight disruption_flight(const Disruption *disruption, uint32_t task, FlightRoom *room);
/* Whether it has other times or another destination than in the parent. */
bool disruption_moves(const Disruption *disruption, uint32_t task);
bool disruption_has_left(const Disruption *disruption, uint32_t task);

/* Then these, in this order. Their faults have no place: the reader adds it. */
bool disruption_set_now(Disruption *disruption, Moment now, Fault *fault);
/* Takes the times and the destination of `flight`. */
bool disruption_retime(Disruption *disruption, uint32_t task, const NamedFlight *flight,
                       Fault *fault);
bool disruption_note_airport(Disruption *disruption, Slice airport, Fault *fault);
bool disruption_cancel(Disruption *disruption, uint32_t task, Fault *fault);
/* Once the child's closures are final, gives it the parent's flights that remain. */
bool disruption_carry_flights(Disruption *disruption, Problem *child, const Caps *caps,
                              Fault *fault);
bool disruption_add_flight(Disruption *disruption, const NamedFlight *flight, Problem *child,
                           const Caps *caps, Fault *fault);
/* Gives the child the ids of the cancelled flights, and the job its warnings of closures. */
bool disruption_finish_flights(const Disruption *disruption, Job *job, Problem *child,
                               Fault *fault);

#endif

/* What the crews of a repair were told, and how far they can have followed it. */
#ifndef JOB_SCHEDULE_ORDERS_H
#define JOB_SCHEDULE_ORDERS_H

#include "job/schedule/carry.h"

/* Legs come with the numbers that CrewEdits.flown has. All zeros may be freed. */
typedef struct {
    const Problem *parent;
    Problem *child;
    const uint32_t *tasks; /* the child's number of each of the parent's flights, or NO_INDEX */
    const Names *removed;
    Timetable before; /* the parent's, with the child's flights after its own */
    bool *edited;     /* by the child's flight: it has other times or airports than it had */
    Fault *fault;

    /* Private. */
    Buffer flights, duties, facts;
    Indices legs;
} Lineage;

bool lineage_init(Lineage *lineage, const Disruption *disruption, const CrewEdits *edits,
                  Problem *child, Fault *fault);
void lineage_free(Lineage *lineage);

/* As it was before the edits, unless they add it. */
NamedFlight lineage_flight(const Lineage *lineage, Leg leg, FlightRoom *room);

/* Gives the pairing the child's legs, which last until the next call, and cuts it at a cancelled
 * flight. False without memory. */
bool carry_legs(Lineage *lineage, GivenPairing *pairing);

/* Each of these adds one crew to the child. This one has been told to fly the pairing, whose `crew`
 * is the parent's. */
bool carry_told_pairing(Lineage *lineage, GivenPairing pairing);
/* This one is the parent's, and has been told nothing new. */
bool carry_told_crew(Lineage *lineage, uint32_t crew, bool is_removed);
/* This one is the parent's too. It has reported, but the plan has no pairing for it. */
bool carry_sent_home(Lineage *lineage, uint32_t crew);

#endif

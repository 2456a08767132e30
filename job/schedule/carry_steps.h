/* What the steps of carry.c share. */
#ifndef JOB_SCHEDULE_CARRY_STEPS_H
#define JOB_SCHEDULE_CARRY_STEPS_H

#include "job/schedule/orders.h"

typedef struct {
    Lineage lineage;
    const Problem *parent;
    Problem *child;
    const CrewEdits *edits;
    const Indices *locks;
    bool keeps_baseline;
    PairingList plan; /* that is being flown, with the parent's crews */
    Buffer pairings;  /* the same */
    Fault *fault;
} Carry;

static inline GivenPairing parent_column(const Problem *parent, uint32_t column, NumberText *room) {
    return (GivenPairing){names_get(&parent->columns, column, room),
                          schedule_legs(parent->schedule, column),
                          .crew = parent->schedule->crew_of.items[column]};
}

/* ---- flown_plan.c ---- */

/* Fills `plan` and `pairings`. */
bool list_plan(Carry *carry);
/* NO_INDEX unless the parent has a column with its id and legs. */
uint32_t find_in_parent(const Problem *parent, const GivenPairing *pairing);

/* ---- baseline.c ---- */

/* These two come before the child has crews, and the others after it has columns. */
bool count_baseline_crews(const Carry *carry);
bool note_moved(const Carry *carry);
bool note_dropped(const Carry *carry);
bool note_baseline_totals(const Carry *carry);

#endif

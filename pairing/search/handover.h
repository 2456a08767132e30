/* Gives the sink the pairings that a pass has found. */
#ifndef PAIRING_SEARCH_HANDOVER_H
#define PAIRING_SEARCH_HANDOVER_H

#include "pairing/search/pass.h"

/* Scratch. All zeros is ready for use. */
typedef struct {
    Buffer candidates;
    Indices legs;
    Indices uses; /* by flight: how many of the pairings so far fly it */
} Handover;

/* The cheapest go first. If it `thins_out`, it passes over those that are much like earlier ones,
 * unless all are wanted. */
void hand_over(Handover *handover, Pass *pass, bool thins_out);
void handover_free(Handover *handover);

#endif

/* Looks for a witness for each of some flights: a legal pairing that flies it, and only rides on
 * the flights that are not sought. The work is bounded by counts, so the result is repeatable. */
#ifndef PAIRING_WITNESS_H
#define PAIRING_WITNESS_H

#include "pairing/generator.h"

/* Who may fly a witness. Fresh crews always may. */
typedef struct {
    const bool *crews; /* of those that are at hand */
    /* These may be NULL. They close bases, and their days as in PairingPrices. */
    const bool *closed_bases, *closed_days;
    int32_t first_day;
    uint32_t day_count;
} WitnessCrews;

typedef struct {
    const Timetable *timetable; /* its `now` is finite */
    bool *is_sought;            /* by flight; cleared once some legal pairing is known to fly it */
    double worth;               /* cheap witnesses are preferred among those that cost less */
    uint64_t work_left;         /* in pairs of flights that are near enough to share a duty */
    void (*take)(void *context, const FoundPairing *witness);
    void *context;
} WitnessSearch;

typedef enum {
    WITNESSES_UNSETTLED,
    /* Proven, if nothing was closed: no legal pairing of those crews flies a flight that is still
     * sought, whatever else it flies. */
    WITNESSES_EXHAUSTED,
    WITNESSES_OUT_OF_MEMORY
} WitnessResult;

WitnessResult find_witnesses(WitnessSearch *search, const WitnessCrews *crews);

#endif

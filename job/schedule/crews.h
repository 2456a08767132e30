/* A schedule's crews: one for each pairing that was told to one, even if it can no longer be flown.
 * A crew goes by the id of that pairing. Any other pairing takes one of them over, or is flown by a
 * fresh crew, which has no number. */
#ifndef JOB_SCHEDULE_CREWS_H
#define JOB_SCHEDULE_CREWS_H

#include "job/schedule/pairing_list.h"
#include "pairing/crew.h"

/* What goes with a crew's orders. */
typedef struct {
    uint32_t base; /* NO_INDEX for none */
    uint32_t most_flown;
    Slice lost; /* with GIVEN_CUT: the id of the first flight that it has lost */
} CrewTerms;

/* All zeros is empty. */
typedef struct {
    PairingList orders;
    Indices bases, most_flown, lost_of;
    Names lost;
    Indices baseline;     /* the column of the baseline that each has, or NO_INDEX */
    Buffer facts, duties; /* a Crew for each, and what those point to; see crews_settle */
} Crews;

static inline uint32_t crew_count(const Crews *crews) { return pairing_list_count(&crews->orders); }

/* NULL for NO_INDEX. */
static inline const Crew *crew_at(const Crews *crews, uint32_t crew) {
    return crew < BUFFER_COUNT(&crews->facts, Crew) ? BUFFER_ITEMS(&crews->facts, Crew) + crew
                                                    : NULL;
}

static inline uint32_t crew_number(const Crews *crews, const Crew *crew) {
    return crew ? (uint32_t)(crew - BUFFER_ITEMS(&crews->facts, Crew)) : NO_INDEX;
}

static inline bool crew_has_mark(const Crews *crews, uint32_t crew, uint32_t mark) {
    return crew < crew_count(crews) && crews->orders.marks.items[crew] & mark;
}

/* The orders have their duties. It spoils every Crew until crews_settle. The fault has no place. */
bool crews_add(Crews *crews, const GivenPairing *orders, CrewTerms terms, const Caps *caps,
               Fault *fault);
CrewTerms crew_terms(const Crews *crews, uint32_t crew, NumberText *room);
Orders orders_of(const Timetable *timetable, const GivenPairing *given, CrewTerms terms);
/* Works out the facts, once the flights, bases, rules and `now` are final. False without memory. */
bool crews_settle(Crews *crews, const Timetable *timetable);
void crews_free(Crews *crews);

/* Whether the pairing starts from the crew's base with the legs that it has flown. */
bool crew_has_flown(const Timetable *timetable, const Crew *crew, Legs legs);

/* Finds crews by the legs that they have flown. All zeros may be freed. */
typedef struct {
    Names pasts;
    Indices first, next; /* lists of crews: by past, and by crew */
} PastIndex;

bool past_index_init(PastIndex *index, const Timetable *timetable);
/* Crews that have only ridden can be alike, so it passes over those that are `taken`, for good.
 * NO_INDEX if none is left. */
uint32_t past_index_find(PastIndex *index, Legs flown, const bool *taken);
void past_index_free(PastIndex *index);

#endif

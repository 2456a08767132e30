/* Pairings by their legs. */
#ifndef JOB_SCHEDULE_PAIRING_LIST_H
#define JOB_SCHEDULE_PAIRING_LIST_H

#include "job/problem.h"
#include "pairing/timetable.h"

/* All zeros is empty. */
typedef struct {
    Indices legs, ends;
} LegLists;

/* `legs` must not be from the same lists. False without memory. */
static inline bool leg_lists_add(LegLists *lists, Legs legs) {
    if (!indices_reserve(&lists->legs, lists->legs.count + legs.count + 1)) return false;
    for (uint32_t k = 0; k < legs.count; k++) lists->legs.items[lists->legs.count++] = legs.at[k];
    return indices_add(&lists->ends, lists->legs.count);
}

/* Valid until the next is added. */
static inline Legs leg_lists_at(const LegLists *lists, uint32_t index) {
    uint32_t start = index ? lists->ends.items[index - 1] : 0;
    return (Legs){lists->legs.items + start, lists->ends.items[index] - start};
}

static inline void leg_lists_free(LegLists *lists) {
    indices_free(&lists->legs);
    indices_free(&lists->ends);
}

static inline bool legs_equal(Legs a, Legs b) {
    return a.count == b.count && (!a.count || !memcmp(a.at, b.at, a.count * sizeof *a.at));
}

/* For a Buffer of Pairing. */
static inline void pairings_add(Buffer *pairings, Pairing pairing) {
    buffer_add(pairings, &pairing, sizeof pairing);
}

/* Stored crews have these numbers. */
enum {
    GIVEN_INITIAL = 1,
    GIVEN_BASELINE = 2,
    GIVEN_LOCKED = 4,
    GIVEN_CUT = 8,         /* it has lost the legs after these, which may be none */
    GIVEN_UNDER_WAY = 16,  /* its crew may fly on, even if it is at its base with no leg left */
    GIVEN_REMOVED = 32,    /* its crew flies no more */
    GIVEN_NAMELESS = 64,   /* which pairing of the baseline its crew had is not known */
    GIVEN_SENT_HOME = 128, /* an earlier repair left its crew no pairing after it had reported */
    GIVEN_ODD_DUTIES = 256 /* it came with duties that do not fit its legs */
};

/* What a user or a parent job gives, before it is judged. */
typedef struct {
    Slice id;
    Legs legs;
    uint32_t marks;  /* a sum of the above */
    uint32_t crew;   /* or NO_INDEX */
    DutyList duties; /* as its crew was told them; with none, they follow from the legs */
} GivenPairing;

/* Only if they hold just its legs. */
static inline void given_set_duties(GivenPairing *given, DutyList duties) {
    if (duties.count && duties.at[duties.count - 1].end == given->legs.count)
        given->duties = duties;
    else
        given->marks |= GIVEN_ODD_DUTIES;
}

/* All zeros is empty. */
typedef struct {
    Names ids;
    LegLists legs;
    Indices marks, crews, duty_ends;
    Buffer duties;
} PairingList;

static inline uint32_t pairing_list_count(const PairingList *list) { return list->marks.count; }

/* The fault has no place. */
bool pairing_list_add(PairingList *list, const GivenPairing *pairing, const Caps *caps,
                      Fault *fault);
/* Valid until the next is added. */
GivenPairing pairing_list_at(const PairingList *list, uint32_t index, NumberText *room);
void pairing_list_free(PairingList *list);

static inline DutyList duties_in(const Buffer *duties) {
    return (DutyList){BUFFER_ITEMS(duties, DutyTimes), (uint32_t)BUFFER_COUNT(duties, DutyTimes)};
}

/* Replaces the buffer's content by the pairing's DutyTimes. False without memory. */
bool list_duties(const Timetable *timetable, Pairing pairing, Buffer *duties);

#endif

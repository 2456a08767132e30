/* What a base allows, as limits of the problem. Its credit is the limit with the base's id. Its
 * crews on each day are a limit too, which follows from its members; those limits come last. */
#ifndef JOB_SCHEDULE_BASES_H
#define JOB_SCHEDULE_BASES_H

#include "job/job.h"
#include "job/schedule/schedule.h"
#include "pairing/check/measure.h"

/* The generator's time and memory grow with flights times bases. */
enum { MOST_BASES = 100 };
enum { MOST_CREWS = 1000000 };

/* Of a base's crews in totals or in a baseline. A mistyped year would otherwise make a list of
 * centuries. */
enum { MOST_DATES = 3660 };

typedef struct {
    int32_t day; /* see clock_day */
    uint32_t crews;
} DayCrews;

/* A number that is absent is INFINITY. Each Buffer has DayCrews, by ascending day. */
typedef struct {
    double crews; /* on every day, unless `has_dates` */
    double extra_crew_cost, reserves;
    bool has_dates;
    bool is_repaired; /* whether `reserves` applies */
    Buffer dates;
    Buffer baseline; /* its crews as they were planned, before any edit delayed or dropped them */

    uint32_t credit_limit; /* NO_INDEX for none */
    Buffer limited;        /* the days that have a limit; those are numbered from `first_limit` */
    uint32_t first_limit;
} Base;

#define PLAIN_BASE ((Base){INFINITY, INFINITY, INFINITY, .credit_limit = NO_INDEX})

static inline Base *schedule_base(const Schedule *schedule, uint32_t base) {
    return BUFFER_ITEMS(&schedule->base_rules, Base) + base;
}

static inline uint32_t day_count(const Buffer *days) {
    return (uint32_t)BUFFER_COUNT(days, DayCrews);
}

static inline DayCrews *day_at(const Buffer *days, uint32_t position) {
    return BUFFER_ITEMS(days, DayCrews) + position;
}

void base_free(Base *base);
/* NO_INDEX if the airport is no base. */
uint32_t schedule_find_base(const Schedule *schedule, Slice airport);
/* Copies `members`, up to its `baseline`. The limit on its credit, if any, must be there already.
 * The fault has no place. */
bool schedule_add_base(Problem *problem, Slice airport, const Base *members, Fault *fault);
/* Takes away every base, and every limit. */
void schedule_clear_bases(Problem *problem);

/* Adds to each base's `baseline` the crews of `pairings`, each a Pairing of the schedule `flown`.
 * A base that has one already keeps it. False without memory. */
bool bases_count_baseline(Schedule *schedule, const Schedule *flown, const Buffer *pairings);
/* Takes a crew out of its `baseline` on those days. */
void base_lose_crew(Base *base, int32_t first_day, int32_t last_day);
/* Call it once, before the first column, when the flights, clocks, rules and crews are final. */
bool bases_add_day_limits(Job *job, Problem *problem, const Caps *caps, Fault *fault);
bool schedule_is_day_limit(const Schedule *schedule, uint32_t limit);

/* All zeros is empty. */
typedef struct {
    Indices limits;
    Buffer weights;
} UsesRoom;

/* What a pairing of that base uses, valid until the room's next use. False without memory. */
bool pairing_uses(const Schedule *schedule, uint32_t base, const PairingCost *price, UsesRoom *room,
                  isud_uses *uses);
/* The same for a crew's past alone. The crew has a base. */
bool past_uses(const Schedule *schedule, const Crew *crew, UsesRoom *room, isud_uses *uses);
void uses_room_free(UsesRoom *room);

/* As the member "bases" of a schedule. */
void bases_write(Buffer *out, const Problem *problem);

#endif

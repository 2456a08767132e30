/* The part of a problem that makes it a flight schedule. Its tasks are the flights, and its columns
 * the pairings that were given or that have been in a solution. Its limits are those of
 * bases.h. */
#ifndef JOB_SCHEDULE_SCHEDULE_H
#define JOB_SCHEDULE_SCHEDULE_H

#include "job/constraints.h"
#include "job/schedule/airports.h"
#include "job/schedule/closures.h"
#include "job/schedule/crews.h"
#include "pairing/check/measure.h"
#include "util/moment.h"

typedef struct {
    int32_t departs, arrives;
} FlightZones;

typedef struct {
    Moment from, until;
} Period;

struct Schedule {
    AirportList listed;
    Names aircraft; /* Flight.aircraft counts them from 1 */
    /* Flights that leave outside it need no crew. Without one, its ends are infinite. */
    Period period;
    /* None has ended by `now`, and no flight that has not left meets one. */
    Closures closures;
    Names cancelled_ids; /* of the flights that it and its ancestors have cancelled */

    Buffer written_clocks; /* the changes of the clocks of airports with no zone */
    Names airports;
    Buffer airport_rules;  /* an Airport for each; see schedule_settle */
    Buffer flights, zones; /* by task */
    Indices bases;         /* their airports */
    Buffer base_rules;     /* a Base for each */
    PairingRules rules;
    Moment now;          /* its minutes are -INFINITY if nothing has been flown */
    uint32_t generation; /* in the ids that this job gives; above those of its ancestors */
    Crews crews;
    /* A pairing of the baseline that leaves later stays as it is. Its minutes may be INFINITY. */
    Moment change_until;
    Indices moved; /* the flights that have other times or airports than the crews were told */

    /* By column. */
    LegLists legs;
    Indices crew_of;  /* NO_INDEX for a fresh crew */
    Buffer announced; /* a char: whether a solution's new_pairings has had it */

    /* What edits have taken from the baseline, as it was: the items of JSON lists. */
    Buffer dropped, cancelled, retimed;
    /* The baseline's totals as it was given, as the members of a JSON object. It may be empty if
     * the baseline's columns still add up to them. */
    Buffer baseline_totals;

    PairingList given; /* until schedule_start */
    uint32_t offered;  /* the first so many columns are the given plan's; it is not stored */
};

/* Makes the problem a schedule, with the default rules. */
bool problem_make_schedule(Problem *problem, Fault *fault);
void schedule_free(Schedule *schedule);
/* Valid until a flight, a base or a crew is added. */
Timetable schedule_timetable(const Schedule *schedule);

static inline bool schedule_has_period(const Schedule *schedule) {
    return isfinite(schedule->period.from.minutes);
}
/* Whether its times have offsets from UTC. Either all do, or none. */
bool schedule_has_offsets(const Schedule *schedule);

/* The faults of these functions have no place: the reader adds it. */

/* Works out the airports' clocks and rules, and which flights need no crew. Call it when the
 * flights, bases and settings are final, and before the first pairing is judged or priced. */
bool schedule_settle(Problem *problem, Fault *fault);
bool schedule_set_period(Schedule *schedule, Period period, Fault *fault);

/* What a flight may say for itself. A cost that is NAN is the schedule's. */
typedef struct {
    Slice aircraft; /* empty for none */
    bool deadhead_only;
    double deadhead_cost, uncovered_cost;
} FlightTerms;

#define PLAIN_TERMS ((FlightTerms){{"", 0}, false, NAN, NAN})

typedef struct {
    Slice id, from, to;
    Moment departs, arrives;
    FlightTerms terms;
} NamedFlight;

/* For the views of a NamedFlight. */
typedef struct {
    NumberText id, from, to, aircraft;
} FlightRoom;

NamedFlight schedule_flight(const Problem *problem, uint32_t task, FlightRoom *room);
/* Gives a time with no offset that of the airport's zone or, with an empty `airport`, of the
 * schedule's. Times with an offset and times without one cannot be compared, so it refuses a mix.
 */
bool schedule_place_time(Schedule *schedule, Slice airport, Moment *moment, Fault *fault);
/* The same, for both times of a flight. */
bool schedule_place_flight(Schedule *schedule, NamedFlight *flight, Fault *fault);
bool schedule_check_zone(const Schedule *schedule, Moment moment, Fault *fault);
bool schedule_check_times(const Schedule *schedule, const NamedFlight *flight, Fault *fault);
bool schedule_add_flight(Problem *problem, const NamedFlight *flight, const Caps *caps,
                         Fault *fault);
/* The same in two steps, for a flight whose id and uncovered cost come apart from it. */
bool schedule_add_times(Schedule *schedule, const NamedFlight *flight, Fault *fault);
bool schedule_set_terms(Schedule *schedule, uint32_t task, const FlightTerms *terms, Fault *fault);
/* Adds it if it is new. */
bool schedule_find_airport(Schedule *schedule, Slice name, uint32_t *airport, Fault *fault);

static inline Slice schedule_base_id(const Schedule *schedule, uint32_t base, NumberText *room) {
    return names_get(&schedule->airports, schedule->bases.items[base], room);
}

static inline Legs schedule_legs(const Schedule *schedule, uint32_t column) {
    return leg_lists_at(&schedule->legs, column);
}

static inline Pairing schedule_pairing(const Schedule *schedule, uint32_t column) {
    return (Pairing){schedule_legs(schedule, column),
                     crew_at(&schedule->crews, schedule->crew_of.items[column])};
}

/* A duty's report and release, written as the flights' times next to them are. Its legs begin at
 * `first`, and there is at least one in all. */
Period schedule_duty_times(const Schedule *schedule, Legs legs, uint32_t first, DutyTimes duty);

/* Whether it leaves its crew away from the base, unless that crew has been removed. */
bool pairing_is_stranded(const Schedule *schedule, Pairing pairing);
/* What that adds to its own `cost`. The sum with the change penalty stays within ISUD_MAX_COST. */
double stranding_cost(const Problem *problem, Pairing pairing, double cost);
/* Whether `change_until` keeps the column in the plan, if it is there. */
bool schedule_is_frozen(const Problem *problem, uint32_t column);
/* The id of the baseline's pairing whose crew flies the column. It has no data if there is none. */
Slice schedule_replaced(const Problem *problem, uint32_t column, NumberText *room);

/* Prices a pairing that starts at a base, and adds it as a column. With id.data NULL, it gets a new
 * id. */
bool schedule_add_pairing(Problem *problem, Slice id, Legs legs, uint32_t crew, Fault *fault);
/* The same, for one whose id comes apart from it. */
bool schedule_add_column(Problem *problem, Legs legs, uint32_t crew, Fault *fault);
void schedule_announce(Schedule *schedule, const Indices *columns);

#endif

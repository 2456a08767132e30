#include "job/schedule/start.h"

#include "job/coverage.h"
#include "job/schedule/bases.h"
#include "job/schedule/breach_text.h"
#include "job/schedule/json.h"
#include "job/schedule/muster.h"
#include "job/schedule/overruns.h"
#include "job/schedule/totals.h"

#include <inttypes.h>
#include <stdlib.h>

/* A job has few warnings, so the rest of the pairings share one. */
enum { MOST_NAMED_PAIRINGS = 3 };
/* Without an uncovered_cost, a flight is worth 50 hours' pay, or as much as these many rests and
 * deadheads. */
enum { UNCOVERED_MINUTES = 3000, UNCOVERED_DETOURS = 10 };

typedef struct {
    Job *job;
    Problem *problem;
    Schedule *schedule;
    Timetable timetable;
    Indices offered;  /* the columns of the initial solution as it was given */
    uint32_t *held;   /* by task: first by those, and then by the initial solution */
    uint32_t *stops;  /* by crew: the column with just its past, plus 1 */
    bool *is_busy;    /* by crew: it has a column in the initial solution */
    bool has_strayed; /* the given plan differed from the baseline where it can no longer */
    uint32_t illegal;
    const Caps *caps;
    Fault *fault;
} Start;

double usual_uncovered_cost(const PairingRules *rules) {
    double pay = UNCOVERED_MINUTES * (rules->minute_cost + rules->away_cost);
    double detours = UNCOVERED_DETOURS *
                     (rules->layover_cost + rules->deadhead_cost + rules->aircraft_change_cost);
    return fmin(fmax(fmax(pay, detours), 1), ISUD_MAX_COST / 2);
}

static bool settle_prices(Problem *problem, Fault *fault) {
    if (isnan(problem->uncovered_cost))
        problem->uncovered_cost = usual_uncovered_cost(&problem->schedule->rules);
    return problem->uncovered_cost >= 0 ||
           fail(fault, FAULT_INVALID_VALUE, "a schedule's uncovered_cost must not be negative");
}

/* A plan that an earlier job wrote may come back as the user's. */
static void pass_generation(Schedule *schedule, const Names *ids) {
    for (uint32_t i = 0; i < names_count(ids); i++) {
        NumberText room;
        Slice id = names_get(ids, i, &room);
        const char *dash = memchr(id.data, '-', id.size);
        uint64_t number;
        if (slice_starts(id, "G") && dash &&
            parse_whole((Slice){id.data + 1, (size_t)(dash - id.data - 1)}, &number) &&
            number >= schedule->generation && number < INT32_MAX)
            schedule->generation = (uint32_t)number + 1;
    }
}

/* ---- Columns ---- */

static bool add_column(Start *start, const GivenPairing *given) {
    Problem *problem = start->problem;
    uint32_t column = names_count(&problem->columns), marks = given->marks;
    const Crew *crew = crew_at(&start->schedule->crews, given->crew);
    if (crew && crew->flown.count == given->legs.count) start->stops[given->crew] = column + 1;
    return (((!(marks & GIVEN_BASELINE) || indices_add(&problem->baseline, column)) &&
             (!(marks & GIVEN_LOCKED) || indices_add(&problem->locked, column))) ||
            fail_no_memory(start->fault)) &&
           schedule_add_pairing(problem, given->id, given->legs, given->crew, start->fault) &&
           check_cap(isud_use_count(problem->model), start->caps->uses, "uses of limits",
                     start->fault) &&
           (!(marks & GIVEN_INITIAL) ||
            (coverage_admit(problem, start->held, &start->offered, column, start->fault) &&
             (indices_add(&start->offered, column) || fail_no_memory(start->fault))));
}

/* Edits are expected to break pairings, so only a submission's get a warning. */
static bool leave_out(Start *start, const GivenPairing *given, Pairing pairing) {
    Problem *problem = start->problem;
    uint32_t marks = given->marks;
    BreachText breach = {"holds a cancelled flight"};
    if (!(marks & GIVEN_CUT)) breach = describe_first_breach(problem, pairing);
    if (marks & GIVEN_LOCKED)
        return fail(start->fault, FAULT_LOCKED_COLUMN,
                    "pairing " QUOTED " is locked, but it %s; send locked_columns without it",
                    QUOTE(given->id), breach.text);
    if (marks & GIVEN_BASELINE &&
        !problem_add_dropped(problem, given->id, &widest_caps, start->fault))
        return false;
    start->has_strayed |= marks & GIVEN_INITIAL && !(marks & GIVEN_BASELINE);
    return start->job->parent.text[0] || !(marks & GIVEN_INITIAL) ||
           ++start->illegal > MOST_NAMED_PAIRINGS ||
           job_warn(
               start->job, start->fault, "pairing " QUOTED " is %s, since it %s", QUOTE(given->id),
               pairing_past(pairing) ? "cut back to what has been flown" : "left out", breach.text);
}

/* Whether the parent's plan has, under a new id, the very pairing that its crew has in a baseline
 * that is kept. That one was broken or another crew's then, and now comes back in its place. */
static bool repeats_baseline(const Start *start, const GivenPairing *given) {
    const PairingList *orders = &start->schedule->crews.orders;
    return start->job->parent.text[0] && given->marks == GIVEN_INITIAL && given->crew != NO_INDEX &&
           !crew_has_mark(&start->schedule->crews, given->crew, GIVEN_CUT | GIVEN_NAMELESS) &&
           legs_equal(leg_lists_at(&orders->legs, given->crew), given->legs);
}

/* The initial pairings come first. */
static bool take_given(Start *start, uint32_t initial) {
    const PairingList *list = &start->schedule->given;
    for (uint32_t i = 0; i < pairing_list_count(list); i++) {
        NumberText room;
        GivenPairing given = pairing_list_at(list, i, &room);
        Pairing pairing = {given.legs, crew_at(&start->schedule->crews, given.crew)};
        if ((given.marks & GIVEN_INITIAL) != initial) continue;
        if (repeats_baseline(start, &given)) {
            start->has_strayed = true;
            continue;
        }
        bool stays =
            !(given.marks & GIVEN_CUT) && !check_pairing(&start->timetable, pairing, NULL, NULL);
        if (!(stays ? add_column(start, &given) : leave_out(start, &given, pairing))) return false;
    }
    return true;
}

/* A pairing of the baseline and the one that replaces it need have no flight in common. */
static bool check_locked_crews(Start *start) {
    const Problem *problem = start->problem;
    const uint32_t *crew_of = start->schedule->crew_of.items, *locked = problem->locked.items;
    for (uint32_t i = 0; i < problem->locked.count; i++) {
        uint32_t crew = crew_of[locked[i]];
        if (crew == NO_INDEX) continue;
        if (!start->is_busy[crew]) {
            start->is_busy[crew] = true;
            continue;
        }
        while (crew_of[*locked] != crew) locked++;
        NumberText rooms[2];
        Slice first = names_get(&problem->columns, *locked, &rooms[0]);
        Slice second = names_get(&problem->columns, problem->locked.items[i], &rooms[1]);
        return fail(start->fault, FAULT_OVERLAPPING_COLUMNS,
                    "pairings " QUOTED " and " QUOTED " are both locked, but they have the same "
                    "crew; send locked_columns with only one of them",
                    QUOTE(first), QUOTE(second));
    }
    return true;
}

/* ---- The initial solution ---- */

static bool take_if_free(Start *start, uint32_t column) {
    Problem *problem = start->problem;
    uint32_t crew = start->schedule->crew_of.items[column];
    if ((crew != NO_INDEX && start->is_busy[crew]) ||
        coverage_full_task(problem, start->held, column) != NO_INDEX)
        return true;
    if (crew != NO_INDEX) start->is_busy[crew] = true;
    coverage_add(problem->model, start->held, column);
    return indices_add(&problem->initial, column) || fail_no_memory(start->fault);
}

static bool stop_crew(Start *start, uint32_t crew) {
    Problem *problem = start->problem;
    GivenPairing past = {.legs = start->timetable.crews[crew].flown, .crew = crew};
    if (!start->stops[crew] && !add_column(start, &past)) return false;
    uint32_t column = start->stops[crew] - 1;
    return coverage_admit(problem, start->held, &problem->initial, column, start->fault) &&
           (indices_add(&problem->initial, column) || fail_no_memory(start->fault));
}

/* What must stay comes first, and then the given plan. Where that has had to yield, the baseline
 * fills in. Any other crew that has left stops where it is. */
static bool choose_initial(Start *start, const Indices *plan) {
    Problem *problem = start->problem;
    const Indices *baseline = &problem->baseline;
    memset(start->held, 0, start->timetable.flight_count * sizeof *start->held);
    memset(start->is_busy, 0, start->timetable.crew_count);
    problem->initial.count = 0;
    bool ok = true;
    for (uint32_t i = 0; ok && i < baseline->count; i++)
        if (schedule_is_frozen(problem, baseline->items[i]))
            ok = take_if_free(start, baseline->items[i]);
    for (uint32_t i = 0; ok && i < plan->count; i++) {
        uint32_t before = problem->initial.count;
        if (schedule_is_frozen(problem, plan->items[i])) continue;
        ok = take_if_free(start, plan->items[i]);
        start->has_strayed |= problem->initial.count == before;
    }
    for (uint32_t i = 0; ok && start->has_strayed && i < baseline->count; i++)
        ok = take_if_free(start, baseline->items[i]);
    for (uint32_t crew = 0; ok && crew < start->timetable.crew_count; crew++)
        if (start->timetable.crews[crew].flown.count && !start->is_busy[crew])
            ok = stop_crew(start, crew);
    indices_sort(&problem->initial);
    return ok;
}

static uint32_t count_changes(const Problem *problem) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < problem->initial.count; i++)
        count += !indices_hold(&problem->baseline, problem->initial.items[i]);
    return count;
}

/* ---- A submission's baseline ---- */

/* A submission has only the ids of the pairings that its baseline has lost. */
static bool list_dropped(Problem *problem, Fault *fault) {
    Buffer *items = &problem->schedule->dropped;
    for (uint32_t i = 0; i < names_count(&problem->dropped); i++)
        dropped_write_bare(items, problem, i);
    return !items->failed || fail_no_memory(fault);
}

/* A submission's baseline counts as it was given, with the pairings that cannot stay. */
static void list_given_baseline(const Schedule *schedule, Buffer *pairings) {
    const PairingList *given = &schedule->given;
    for (uint32_t i = 0; i < pairing_list_count(given); i++)
        if (given->marks.items[i] & GIVEN_BASELINE)
            pairings_add(pairings, (Pairing){leg_lists_at(&given->legs, i),
                                             crew_at(&schedule->crews, given->crews.items[i])});
}

static bool count_given_baseline(Schedule *schedule) {
    Buffer pairings = {0};
    list_given_baseline(schedule, &pairings);
    bool ok = bases_count_baseline(schedule, schedule, &pairings);
    buffer_free(&pairings);
    return ok;
}

/* The legs of the dropped pairings are about to be lost. Any that came as bare ids leave the totals
 * unknown. */
static bool note_given_totals(Problem *problem, Fault *fault) {
    Buffer *totals = &problem->schedule->baseline_totals;
    if (totals->size || !names_count(&problem->dropped)) return true;
    Buffer pairings = {0};
    list_given_baseline(problem->schedule, &pairings);
    if (pairings.failed || BUFFER_COUNT(&pairings, Pairing) ==
                               problem->baseline.count + names_count(&problem->dropped))
        totals_write_members(totals, problem, &pairings, 0);
    buffer_free(&pairings);
    return !totals->failed || fail_no_memory(fault);
}

/* ---- The whole ---- */

static bool limit_crews(Job *job, Problem *problem, const Caps *caps, Fault *fault) {
    Schedule *schedule = problem->schedule;
    bool has_parent = job->parent.text[0];
    if (!has_parent && !count_given_baseline(schedule)) return fail_no_memory(fault);
    for (uint32_t base = 0; base < schedule->bases.count; base++)
        schedule_base(schedule, base)->is_repaired |= has_parent || isfinite(schedule->now.minutes);
    return bases_add_day_limits(job, problem, caps, fault);
}

/* Duties that cannot be read may have held reports which have come. */
static bool warn_of_duties(const Start *start) {
    const PairingList *list = &start->schedule->given;
    for (uint32_t i = 0; isfinite(start->timetable.now) && i < pairing_list_count(list); i++) {
        NumberText room;
        GivenPairing given = pairing_list_at(list, i, &room);
        if (given.marks & GIVEN_ODD_DUTIES)
            return job_warn(start->job, start->fault,
                            "the duties of pairing " QUOTED " do not fit its legs or the "
                            "schedule's times, so its reports and releases follow from its legs",
                            QUOTE(given.id));
    }
    return true;
}

static bool make_columns(Start *start) {
    Problem *problem = start->problem;
    size_t crews = start->timetable.crew_count + (size_t)1;
    start->held = coverage_of(problem->model, &(Indices){0});
    start->stops = calloc(crews, sizeof *start->stops);
    start->is_busy = calloc(crews, sizeof *start->is_busy);
    pass_generation(start->schedule, &start->schedule->given.ids);
    pass_generation(start->schedule, &problem->dropped);
    pass_generation(start->schedule, &start->schedule->crews.orders.ids);
    bool ok = ((start->held && start->stops && start->is_busy) || fail_no_memory(start->fault)) &&
              take_given(start, GIVEN_INITIAL) && take_given(start, 0) &&
              check_locked_crews(start) && choose_initial(start, &start->offered) &&
              (count_changes(problem) <= problem->max_changes ||
               choose_initial(start, &problem->baseline)) &&
              warn_of_duties(start);
    start->schedule->offered = start->offered.count;
    free(start->held);
    free(start->stops);
    free(start->is_busy);
    indices_free(&start->offered);
    return ok && (start->illegal <= MOST_NAMED_PAIRINGS ||
                  job_warn(start->job, start->fault,
                           "%" PRIu32 " more pairings of the initial solution break a rule; "
                           "'isud check' names them all",
                           start->illegal - MOST_NAMED_PAIRINGS));
}

bool schedule_start(Job *job, Problem *problem, const Caps *caps, Fault *fault) {
    Schedule *schedule = problem->schedule;
    PairingList *given = &schedule->given;
    bool has_parent = job->parent.text[0];
    for (uint32_t i = 0; !problem->has_baseline && i < pairing_list_count(given); i++)
        if (given->marks.items[i] & GIVEN_INITIAL) given->marks.items[i] |= GIVEN_BASELINE;
    problem->has_baseline = true;
    if (!schedule_settle(problem, fault) || !settle_prices(problem, fault) ||
        (!has_parent && !muster_new_crews(schedule, caps, fault)) ||
        !(muster_pairings(schedule) || fail_no_memory(fault)) ||
        !limit_crews(job, problem, caps, fault) || !problem_finish(problem, fault))
        return false;
    Start start = {job, problem, schedule, schedule_timetable(schedule), .caps = caps, fault};
    bool ok = make_columns(&start) &&
              (has_parent || (list_dropped(problem, fault) && note_given_totals(problem, fault) &&
                              warn_of_overruns(job, problem, NULL, -INFINITY, fault)));
    pairing_list_free(given);
    return ok;
}

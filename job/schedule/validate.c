#include "job/schedule/validate.h"

#include "job/schedule/bases.h"
#include "pairing/check/reach.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_NAMED_FLIGHTS = 10, MOST_NAMED_AIRPORTS = 3 };

static bool warn_of_obstacles(Job *job, const Problem *problem, Fault *fault) {
    Timetable timetable = schedule_timetable(problem->schedule);
    Obstacle *obstacles = find_obstacles(&timetable);
    if (!obstacles) return fail_no_memory(fault);
    Buffer list = {0};
    uint32_t count = 0;
    for (uint32_t task = 0; task < names_count(&problem->tasks); task++) {
        if (obstacles[task] == OBSTACLE_NONE || obstacles[task] == OBSTACLE_PAST ||
            own_task_rule(problem, task).is_optional || ++count > MOST_NAMED_FLIGHTS)
            continue;
        char item[200];
        NumberText room;
        Slice id = names_get(&problem->tasks, task, &room);
        snprintf(item, sizeof item, "%s" QUOTED ", since %s", count > 1 ? "; " : "", QUOTE(id),
                 obstacle_text(obstacles[task]));
        buffer_add_text(&list, item);
    }
    bool ok = !count ||
              job_warn(job, fault, "no legal pairing can hold %" PRIu32 " of the flights: %s%s",
                       count, buffer_slice(&list).data,
                       count > MOST_NAMED_FLIGHTS ? "; the plan gives the others' reasons" : "");
    buffer_free(&list);
    free(obstacles);
    return ok;
}

static bool warn_of_period(Job *job, const Problem *problem, Fault *fault) {
    for (uint32_t task = 0; task < names_count(&problem->tasks); task++)
        if (!own_task_rule(problem, task).is_optional) return true;
    return job_warn(
        job, fault,
        "no flight needs a crew, since each is deadhead_only or leaves outside the period");
}

static int compare_rotations(const void *left, const void *right) {
    const Flight *a = left, *b = right;
    if (a->aircraft != b->aircraft) return a->aircraft < b->aircraft ? -1 : 1;
    return (a->departs > b->departs) - (a->departs < b->departs);
}

/* Types in place of tails would hide changes of aircraft. Real tails overlap too, but seldom. */
static bool warn_of_aircraft(Job *job, const Schedule *schedule, Fault *fault) {
    if (!names_count(&schedule->aircraft)) return true;
    Buffer copy = {0};
    buffer_add_slice(&copy, buffer_slice(&schedule->flights));
    if (copy.failed) return fail_no_memory(fault);
    Flight *flights = BUFFER_ITEMS(&copy, Flight);
    uint32_t count = (uint32_t)BUFFER_COUNT(&copy, Flight), overlaps = 0, example = NO_AIRCRAFT;
    qsort(flights, count, sizeof *flights, compare_rotations);
    for (const Flight *next = flights + 1; next < flights + count; next++) {
        if (changes_aircraft(next - 1, next) || next->departs >= next[-1].arrives) continue;
        overlaps++;
        example = next->aircraft;
    }
    buffer_free(&copy);
    if (overlaps <= count / 10) return true;
    NumberText room;
    Slice name = names_get(&schedule->aircraft, example - 1, &room);
    return job_warn(
        job, fault,
        "%" PRIu32 " of the flights leave while their aircraft, such as " QUOTED
        ", is still in the air; aircraft must name a tail or a rotation, and not a type",
        overlaps, QUOTE(name));
}

/* Lists those of `ids` that `others` lacks. */
static void list_missing(Buffer *out, const Names *ids, const Names *others) {
    uint32_t count = 0;
    char item[100];
    for (uint32_t i = 0; i < names_count(ids); i++) {
        NumberText room;
        Slice id = names_get(ids, i, &room);
        if (names_find(others, id) != NO_INDEX || ++count > MOST_NAMED_AIRPORTS) continue;
        snprintf(item, sizeof item, "%s" QUOTED, count > 1 ? ", " : "", QUOTE(id));
        buffer_add_text(out, item);
    }
    if (count <= MOST_NAMED_AIRPORTS) return;
    snprintf(item, sizeof item, " and %" PRIu32 " more", count - MOST_NAMED_AIRPORTS);
    buffer_add_text(out, item);
}

bool schedule_warn_of_unlisted(Job *job, const Schedule *schedule, Fault *fault) {
    Buffer unused = {0}, unlisted = {0};
    list_missing(&unused, &schedule->listed.ids, &schedule->airports);
    list_missing(&unlisted, &schedule->airports, &schedule->listed.ids);
    bool ok = !unused.size || !unlisted.size ||
              job_warn(job, fault,
                       "airports lists %s, which no flight uses, and has no entry for %s; if an id "
                       "is mistyped, its zone and its rules do not apply",
                       buffer_slice(&unused).data, buffer_slice(&unlisted).data);
    buffer_free(&unused);
    buffer_free(&unlisted);
    return ok;
}

/* A date that is left out has no limit, so a wrong month or year would lift them all. */
static bool warn_of_dates(Job *job, const Schedule *schedule, Fault *fault) {
    for (uint32_t number = 0; number < schedule->bases.count; number++) {
        const Base *base = schedule_base(schedule, number);
        if (!base->dates.size || base->limited.size) continue;
        NumberText room;
        Slice id = schedule_base_id(schedule, number, &room);
        return job_warn(job, fault,
                        "the crews of base " QUOTED
                        " limit nothing, since no pairing can be away on any of their dates",
                        QUOTE(id));
    }
    return true;
}

/* The solver is offered each crew's past as a column. */
static bool check_stops(const Problem *problem, Fault *fault) {
    Timetable timetable = schedule_timetable(problem->schedule);
    for (uint32_t k = 0; k < timetable.crew_count; k++) {
        const Crew *crew = &timetable.crews[k];
        NumberText room;
        if (crew_is_at_hand(crew) && crew->flown.count &&
            !check_penalised_cost(problem,
                                  names_get(&problem->schedule->crews.orders.ids, k, &room),
                                  past_cost(&timetable, crew).cost, fault))
            return false;
    }
    return true;
}

bool schedule_validate(Job *job, const Problem *problem, Fault *fault) {
    if (strcmp(job->options.method, isud_method_name(0)) != 0)
        return fail(fault, FAULT_UNSUPPORTED,
                    "method %s generates no pairings; use the method %s for a schedule",
                    job->options.method, isud_method_name(0));
    if (job->open)
        return fail(fault, FAULT_UNSUPPORTED,
                    "a schedule cannot be open, since its job generates the pairings itself");
    if (!isnan(problem->overcover_cost))
        return fail(fault, FAULT_UNSUPPORTED,
                    "a schedule takes no overcover_cost; the rule deadhead_cost prices a deadhead");
    for (uint32_t limit = 0; limit < limit_count(problem); limit++) {
        const isud_limit *bounds = limit_at(problem, limit);
        if ((isfinite(bounds->min) && bounds->min < 0) || bounds->max < 0)
            return fail(fault, FAULT_UNSUPPORTED,
                        "a base's credit takes a min and a max of 0 or more");
    }
    const Schedule *schedule = problem->schedule;
    if (!check_stops(problem, fault)) return false;
    return (job->parent.text[0] ||
            (schedule_warn_of_unlisted(job, schedule, fault) &&
             (isfinite(schedule->now.minutes) || warn_of_dates(job, schedule, fault)))) &&
           warn_of_period(job, problem, fault) && warn_of_aircraft(job, schedule, fault) &&
           warn_of_obstacles(job, problem, fault);
}

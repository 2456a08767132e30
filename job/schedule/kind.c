#include "job/schedule/kind.h"

#include "job/schedule/bases.h"
#include "job/schedule/fit.h"
#include "job/schedule/json.h"
#include "job/schedule/source.h"
#include "job/schedule/start.h"
#include "job/schedule/validate.h"

static void free_schedule(Problem *problem) { schedule_free(problem->schedule); }

static uint32_t count_crews(const Problem *problem) {
    return crew_count(&problem->schedule->crews);
}

static uint32_t crew_of(const Problem *problem, uint32_t column) {
    return problem->schedule->crew_of.items[column];
}

/* One that has flown nothing may be sent home, and is then in no plan. */
static CrewNeed crew_need(const Problem *problem, uint32_t number) {
    const Crew *crew = crew_at(&problem->schedule->crews, number);
    return crew->flown.count ? CREW_NEEDED : crew_is_at_hand(crew) ? CREW_OPTIONAL : CREW_UNCOUNTED;
}

static void add_idle_uses(const Problem *problem, uint32_t number, Uses *uses) {
    const Crew *crew = crew_at(&problem->schedule->crews, number);
    if (!crew_has_only_reported(crew)) return;
    UsesRoom room = {0};
    isud_uses own = {0};
    uses->pairs.failed |= !past_uses(problem->schedule, crew, &room, &own);
    for (uint32_t k = 0; k < own.count; k++)
        if (own.weights[k] > 0) uses_add(uses, own.limits[k], own.weights[k]);
    uses_room_free(&room);
}

static bool is_fixed(const Problem *problem, uint32_t column) {
    const Crew *crew = schedule_pairing(problem->schedule, column).crew;
    return (crew && crew->state == CREW_FINISHED) || schedule_is_frozen(problem, column);
}

static bool has_left(const Problem *problem, uint32_t task) {
    const Schedule *schedule = problem->schedule;
    return BUFFER_ITEMS(&schedule->flights, Flight)[task].departs < schedule->now.minutes;
}

static void announce(Problem *problem, const Indices *columns) {
    schedule_announce(problem->schedule, columns);
}

/* The store notes which pairings a solution announces, but for a start that came with the job. */
static bool open_source(Problem *problem, bool resumed, ColumnSource *source) {
    Solution start = {0};
    bool ok = !resumed || solution_start(&start, problem);
    if (ok && solution_is_feasible(&start)) announce(problem, &start.columns);
    solution_free(&start);
    *source = schedule_source_new(problem);
    return ok && source->context;
}

static void describe_solution(Buffer *out, const Problem *problem, const Indices *columns) {
    schedule_write_new_pairings(out, problem, columns);
    schedule_write_stranded(out, problem, columns);
}

const ProblemOps schedule_ops = {
    .free = free_schedule,
    .make_start = schedule_start,
    .fit_start = schedule_fit_start,
    .validate = schedule_validate,
    .crew_count = count_crews,
    .crew_of = crew_of,
    .crew_need = crew_need,
    .add_idle_uses = add_idle_uses,
    .is_fixed = is_fixed,
    .is_settled = has_left,
    .open_source = open_source,
    .close_source = schedule_source_free,
    .announce = announce,
    .describe_solution = describe_solution,
};

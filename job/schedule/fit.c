#include "job/schedule/fit.h"

#include "job/coverage.h"
#include "job/kind.h"
#include "job/schedule/bases.h"
#include "job/solution.h"

#include <inttypes.h>
#include <stdlib.h>

/* A sweep takes every pairing whose price is within this factor of the best, so that there are few
 * sweeps however many pairings must go. */
#define NEARLY_BEST 1.05

static bool cut_back(Problem *problem, uint32_t *column, Fault *fault) {
    uint32_t crew = problem->schedule->crew_of.items[*column];
    *column = names_count(&problem->columns);
    return schedule_add_pairing(problem, (Slice){0},
                                crew_at(&problem->schedule->crews, crew)->flown, crew, fault);
}

static bool fit_locks(Problem *problem, Fault *fault) {
    const Schedule *schedule = problem->schedule;
    Indices *initial = &problem->initial;
    uint32_t *held = coverage_of(problem->model, &problem->locked);
    bool *is_locked = calloc(crew_count(&schedule->crews) + (size_t)1, sizeof *is_locked);
    bool ok = (held && is_locked) || fail_no_memory(fault);
    for (uint32_t i = 0; ok && i < problem->locked.count; i++)
        if (schedule->crew_of.items[problem->locked.items[i]] != NO_INDEX)
            is_locked[schedule->crew_of.items[problem->locked.items[i]]] = true;
    for (uint32_t i = 0; ok && i < initial->count; i++) {
        uint32_t *column = &initial->items[i];
        if (pairing_past(schedule_pairing(schedule, *column)) &&
            !is_locked[schedule->crew_of.items[*column]] &&
            coverage_full_task(problem, held, *column) != NO_INDEX)
            ok = cut_back(problem, column, fault);
    }
    indices_sort(initial);
    free(held);
    free(is_locked);
    return ok;
}

/* A pairing that may be taken out or cut back. */
typedef struct {
    uint32_t position;   /* in the initial solution */
    uint32_t first, end; /* among the savings */
    double loss;         /* in the objective, apart from the limits' prices */
    bool has_begun;
    bool is_spared; /* unless nothing else helps */
    bool is_taken;
} Cut;

typedef struct {
    uint32_t limit;
    double weight; /* above 0 */
} Saving;

typedef struct {
    Problem *problem;
    Timetable timetable;
    double *last_cut; /* NULL if change_until is to be kept */
    double *sums;     /* by limit, without the cuts that are taken */
    Buffer cuts, savings;
    Indices taken; /* in that order */
    UsesRoom room;
} Fit;

static Cut *cut_at(const Fit *fit, uint32_t number) {
    return BUFFER_ITEMS(&fit->cuts, Cut) + number;
}

static Saving saving_at(const Fit *fit, uint32_t number) {
    return BUFFER_ITEMS(&fit->savings, Saving)[number];
}

static bool add_cut(Fit *fit, uint32_t position) {
    const Problem *problem = fit->problem;
    const Timetable *timetable = &fit->timetable;
    uint32_t column = problem->initial.items[position];
    Pairing pairing = schedule_pairing(problem->schedule, column);
    Legs legs = pairing.legs, flown = {legs.at, pairing_past(pairing)};
    if (flown.count == legs.count) return true;
    Cut cut = {position, (uint32_t)BUFFER_COUNT(&fit->savings, Saving),
               .loss = -problem_charged_cost(problem, column), .has_begun = flown.count > 0};
    cut.is_spared = cut.has_begun || (!fit->last_cut && schedule_is_frozen(problem, column));
    isud_uses uses = isud_column_uses(problem->model, column), kept = {0};
    if (pairing.crew && !past_uses(problem->schedule, pairing.crew, &fit->room, &kept))
        return false;
    if (cut.has_begun) {
        double cost = past_cost(timetable, pairing.crew).cost;
        cut.loss += cost + problem->change_penalty +
                    stranding_cost(problem, (Pairing){flown, pairing.crew}, cost);
    }
    for (uint32_t k = flown.count; k < legs.count; k++)
        if (!leg_is_deadhead(legs.at[k]))
            cut.loss += task_rule(problem, leg_flight(legs.at[k])).uncovered_cost;
    /* One that only change_until has brought back goes before any that the given plan kept, so
     * that a job's /problem leaves out the same ones as the job. */
    if (cut.is_spared && !cut.has_begun && column >= problem->schedule->offered)
        cut.loss = -INFINITY;
    /* The limits of its past are the first of its own. */
    for (uint32_t k = 0; k < uses.count; k++) {
        Saving saving = {uses.limits[k], uses.weights[k] - (k < kept.count ? kept.weights[k] : 0)};
        if (saving.weight > 0) buffer_add(&fit->savings, &saving, sizeof saving);
    }
    cut.end = (uint32_t)BUFFER_COUNT(&fit->savings, Saving);
    buffer_add(&fit->cuts, &cut, sizeof cut);
    return !fit->cuts.failed && !fit->savings.failed;
}

/* What the cut loses for each unit of excess that it removes; INFINITY if it removes none. A day
 * counts as much as a day's credit. Unless `is_forced`, the same for a cut that is spared or would
 * break a hard min. */
static double price_of(const Fit *fit, const Cut *cut, bool is_forced) {
    enum { CREDIT_OF_A_DAY = 300 };
    double loss = cut->loss, help = 0;
    if (cut->is_taken || (cut->is_spared && !is_forced)) return INFINITY;
    for (uint32_t k = cut->first; k < cut->end; k++) {
        Saving saving = saving_at(fit, k);
        const isud_limit *bounds = limit_at(fit->problem, saving.limit);
        double sum = fit->sums[saving.limit];
        double before = isud_limit_cost(bounds, sum);
        double after = isud_limit_cost(bounds, sum - saving.weight);
        if (isinf(after) && sum - saving.weight < bounds->min && !is_forced) return INFINITY;
        loss += (isinf(after) ? 0 : after) - (isinf(before) ? 0 : before);
        if (exceeds_hard_max(bounds, sum))
            help +=
                fmin(saving.weight, sum - bounds->max) *
                (schedule_is_day_limit(fit->problem->schedule, saving.limit) ? CREDIT_OF_A_DAY : 1);
    }
    return help > 0 ? fmax(loss, 0) / help : INFINITY;
}

static void set_taken(Fit *fit, Cut *cut, bool is_taken) {
    cut->is_taken = is_taken;
    for (uint32_t k = cut->first; k < cut->end; k++)
        fit->sums[saving_at(fit, k).limit] += (is_taken ? -1 : 1) * saving_at(fit, k).weight;
}

static bool take_cuts(Fit *fit, bool is_forced) {
    uint32_t count = (uint32_t)BUFFER_COUNT(&fit->cuts, Cut);
    for (;;) {
        double best = INFINITY;
        for (uint32_t k = 0; k < count; k++)
            best = fmin(best, price_of(fit, cut_at(fit, k), is_forced));
        if (isinf(best)) return true;
        for (uint32_t k = 0; k < count; k++) {
            if (price_of(fit, cut_at(fit, k), is_forced) > NEARLY_BEST * best) continue;
            if (!indices_add(&fit->taken, k)) return false;
            set_taken(fit, cut_at(fit, k), true);
        }
    }
}

/* Later cuts may have made an earlier one needless. */
static void undo_needless_cuts(Fit *fit) {
    for (uint32_t i = fit->taken.count; i--;) {
        Cut *cut = cut_at(fit, fit->taken.items[i]);
        bool fits = true;
        for (uint32_t k = cut->first; fits && k < cut->end; k++) {
            Saving saving = saving_at(fit, k);
            fits = !exceeds_hard_max(limit_at(fit->problem, saving.limit),
                                     fit->sums[saving.limit] + saving.weight);
        }
        if (fits) set_taken(fit, cut, false);
    }
}

static uint32_t first_excess(const Fit *fit) {
    for (uint32_t limit = 0; limit < limit_count(fit->problem); limit++)
        if (exceeds_hard_max(limit_at(fit->problem, limit), fit->sums[limit])) return limit;
    return NO_INDEX;
}

static bool choose_cuts(Fit *fit, const Solution *start) {
    const Problem *problem = fit->problem;
    for (uint32_t i = 0; i < problem->initial.count; i++) {
        uint32_t column = problem->initial.items[i];
        if (indices_hold(&start->columns, column) && !indices_hold(&problem->locked, column) &&
            !add_cut(fit, i))
            return false;
    }
    if (!take_cuts(fit, false) || !take_cuts(fit, true)) return false;
    undo_needless_cuts(fit);
    return true;
}

static bool make_cuts(const Fit *fit, uint32_t *count, Fault *fault) {
    Indices *initial = &fit->problem->initial;
    for (uint32_t i = 0; i < fit->taken.count; i++) {
        const Cut *cut = cut_at(fit, fit->taken.items[i]);
        if (!cut->is_taken) continue;
        ++*count;
        Legs legs = schedule_legs(fit->problem->schedule, initial->items[cut->position]);
        if (fit->last_cut)
            *fit->last_cut =
                fmax(*fit->last_cut, flight_at(&fit->timetable, legs, legs.count - 1)->departs);
        if (!cut->has_begun)
            initial->items[cut->position] = NO_INDEX;
        else if (!cut_back(fit->problem, &initial->items[cut->position], fault))
            return false;
    }
    indices_sort(initial);
    while (initial->count && initial->items[initial->count - 1] == NO_INDEX) initial->count--;
    return true;
}

/* Edits are expected to break limits, so only a submission gets a warning. */
static bool remove_excess(Fit *fit, Job *job, const Solution *start, Fault *fault) {
    uint32_t limit = first_excess(fit), count = 0;
    if (limit == NO_INDEX) return true;
    char breach[256];
    describe_breach(fit->problem, limit, fit->sums[limit], breach, sizeof breach);
    if (!choose_cuts(fit, start)) return fail_no_memory(fault);
    /* What has been flown and what is locked may leave no plan at all. The cuts then show by how
     * much the limit is too tight. */
    return make_cuts(fit, &count, fault) &&
           (job->parent.text[0] || first_excess(fit) != NO_INDEX ||
            job_warn(job, fault,
                     "in the initial solution, %s; to keep the hard limits, the job starts without "
                     "%" PRIu32 " of its pairings",
                     breach, count));
}

bool schedule_fit_freely(Job *job, Problem *problem, double *last_cut, Fault *fault) {
    Solution start = {0};
    bool ok =
        fit_locks(problem, fault) && (solution_start(&start, problem) || fail_no_memory(fault));
    Fit fit = {problem, schedule_timetable(problem->schedule), last_cut,
               .sums = BUFFER_ITEMS(&start.sums, double)};
    ok = ok && remove_excess(&fit, job, &start, fault);
    buffer_free(&fit.cuts);
    buffer_free(&fit.savings);
    indices_free(&fit.taken);
    uses_room_free(&fit.room);
    solution_free(&start);
    return ok;
}

bool schedule_fit_start(Job *job, Problem *problem, Fault *fault) {
    return schedule_fit_freely(job, problem, NULL, fault);
}

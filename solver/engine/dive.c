/* A dive: the LP of a group is drawn to a whole solution by a rising pull on its large values.
 * As a rule nothing is fixed on the way, so a column that turns out to be a mistake can leave
 * again. An open window asks the pricer all along. */
#include "solver/base/simd.h"
#include "solver/engine/window.h"
#include "solver/tuning.h"

#include <math.h>
#include <string.h>

typedef struct {
    Worker *worker;
    Window window;
    bool slow;
    double floor;    /* about the least that the LP can cost; costs count from there */
    double level;    /* the pull on a task that has been split all along */
    double *pull;    /* by the core's task, like the next */
    double *squares; /* of the values of its columns, summed: 1 if one column holds it alone */
    double gained_before;
    double best_change;  /* what the window's `best` would have added to the plan of the start */
    uint64_t rounded_at; /* work */
} Dive;

typedef struct {
    double cost;  /* of the values, in reduced costs */
    double split; /* about how many tasks are split between columns */
    double unmet; /* with weights: the most by which a row misses its demand */
} DiveProgress;

/* Also fills `squares`. */
static DiveProgress measure_progress(Dive *dive) {
    const Multipliers *m = &dive->window.master;
    DiveProgress progress = {.cost = -dive->floor};
    memset(dive->squares, 0, m->matrix->tasks * sizeof *dive->squares);
    bool weighted = m->matrix->weight;
    if (weighted) progress.cost += multipliers_slack_cost(m);
    for (uint32_t row = 0; weighted && row < m->matrix->tasks; row++) {
        dive->squares[row] = 1; /* whatever the values add up to */
        progress.unmet =
            larger(progress.unmet, fabs(m->duals[row] - m->multiplier[row]) / m->penalty);
    }
    for (uint32_t k = 0; k < m->working.columns; k++) {
        double value = m->value[k], square = value * (value - weighted);
        if (value == 0) continue;
        List tasks = column_tasks(&m->working, k);
        for (uint32_t i = 0; i < tasks.count; i++) dive->squares[tasks.at[i]] += square;
        progress.cost += value * m->working.cost[k];
        progress.split += value * (1 - value) * tasks.count;
        m->meter->work += 10 + tasks.count;
    }
    return progress;
}

/* A window that is loaded anew has a new master. */
static void apply_pull(Dive *dive) {
    Multipliers *m = &dive->window.master;
    multipliers_set_penalty(
        m, larger(dive->window.least_penalty, dive->level / tuning.dive_pull_per_penalty));
    m->pull = dive->pull;
    if (!dive->slow) return;
    m->column_step = tuning.dive_slow_column_step;
    m->multiplier_step = tuning.dive_slow_multiplier_step;
}

/* In a slow dive the pull stays as it is where the values are whole already, so that they can still
 * give way. A fast one has no time for that. */
static void raise_pull(Dive *dive, double growth) {
    dive->level *= growth;
    for (uint32_t task = 0; task < dive->window.core.matrix.tasks; task++)
        dive->pull[task] *=
            dive->slow && dive->squares[task] >= tuning.dive_whole_task ? 1 : growth;
    apply_pull(dive);
}

/* Fills the window's `rounded` from the values above `least`, and counts those columns. */
static uint32_t round_values(Dive *dive, double least, bool *whole) {
    Worker *worker = dive->worker;
    const Multipliers *m = &dive->window.master;
    uint32_t candidates = 0;
    for (uint32_t k = 0; k < m->working.columns; k++)
        if (m->value[k] > least)
            worker->ranked[candidates++] =
                (Ranked){-m->value[k], dive->window.core.origin[multipliers_column(m, k)]};
    worker->meter.work += m->working.columns;
    return round_candidates(&dive->window, worker->ranked, candidates, whole);
}

/* Gives the plan whatever part of the rounded values improves it. True if they leave nothing open.
 */
static bool offer_rounded(Dive *dive) {
    Worker *worker = dive->worker;
    Window *window = &dive->window;
    bool whole;
    uint32_t count = round_values(dive, tuning.dive_least_rounded, &whole);
    double change = dive->gained_before - worker->partition.gained;
    change += window_merge(window, (List){window->rounded, count});
    if (change < dive->best_change || !window->best_count) {
        memcpy(window->best, window->rounded, count * sizeof *window->best);
        window->best_count = count;
        dive->best_change = change;
    }
    dive->rounded_at = worker->meter.work;
    return whole;
}

/* A dive that asks can be most of the run so far, and the plan should not have to wait for it. */
static bool rounding_is_due(const Dive *dive) {
    double work = (double)dive->worker->meter.work;
    return dive->window.is_open && work - (double)dive->rounded_at > tuning.rounding_share * work;
}

static bool next_round(Dive *dive, unsigned number) {
    Window *window = &dive->window;
    if (!window->is_open) return master_round(window);
    unsigned period = dive->worker->engine->pricer->is_slow ? tuning.rounds_per_slow_question
                                                            : tuning.rounds_per_question;
    if (number % period == 0 && number && !master_ask(window)) return false;
    if (!window_take_up(window)) return false;
    apply_pull(dive);
    return master_round(window);
}

static double least_pull(const Dive *dive, const DiveSettings *settings) {
    return dive->window.share * (!settings->asks      ? tuning.dive_first_pull
                                 : settings->is_hasty ? tuning.hasty_first_pull
                                                      : tuning.open_first_pull);
}

static bool is_time_to_fix(const Dive *dive, const DiveSettings *settings, double first_split,
                           double split) {
    double haste = settings->is_hasty ? tuning.fix_haste : 1;
    return settings->fixes && split > 1 &&
           (split <= haste * tuning.fix_below * first_split ||
            haste * dive->level > tuning.fix_pull * dive->window.size);
}

typedef enum { PULL_IS_OVER, PULL_WAS_FUTILE, PULL_MAY_FIX } PullResult;

/* The plan costs `room` in the core. The pull rises fast while the values cost far less than that,
 * and the dive gives up when they cost far more. It was futile if the LP left little to gain. */
static PullResult pull_to_whole(Dive *dive, DiveSettings *settings, double room) {
    DiveProgress first = measure_progress(dive);
    double first_pull = larger(settings->first_pull, least_pull(dive, settings));
    double lowest = first.cost; /* about the LP's optimum, which the first rounds may not reach */
    double halved_at = INFINITY, rise = 0;
    dive->level = first_pull;
    for (uint32_t task = 0; task < dive->window.core.matrix.tasks; task++)
        dive->pull[task] = first_pull;
    dive->slow = settings->growth < tuning.dive_slow_below;
    for (unsigned round = 0; dive->level < tuning.dive_pull_range * first_pull; round++) {
        double stake = room + smaller(dive->best_change, 0) - lowest;
        if (round >= tuning.dive_memory && !dive->window.fixed_count &&
            rise > tuning.dive_give_up * larger(stake, tuning.dive_least_stake * room))
            break;
        bool hurry = rise < tuning.dive_hurry * stake;
        raise_pull(dive, larger(settings->growth, hurry ? tuning.dive_hurried_growth : 1));
        if (!next_round(dive, round)) return PULL_IS_OVER;
        DiveProgress now = measure_progress(dive);
        lowest = smaller(lowest, larger(now.cost, 0));
        rise += (now.cost - lowest - rise) / tuning.dive_memory;
        if (now.split <= first.split / 2) halved_at = smaller(halved_at, dive->level);
        if (is_time_to_fix(dive, settings, first.split, now.split)) return PULL_MAY_FIX;
        if ((now.split <= tuning.dive_round_below * first.split + 1 || rounding_is_due(dive)) &&
            offer_rounded(dive) && now.split < 0.5 && now.unmet < tuning.dive_unmet)
            break;
    }
    if (!dive->window.best_count) offer_rounded(dive);
    if (!dive->window.is_open)
        settings->first_pull =
            sqrt(first_pull * smaller(halved_at, dive->level) / tuning.dive_pull_lead);
    return room - lowest > tuning.dive_least_stake * room ? PULL_IS_OVER : PULL_WAS_FUTILE;
}

/* The duals of a closed window are good already, so its rounds only find the values. */
static bool relax_closed(Dive *dive) {
    const Matrix *matrix = &dive->window.core.matrix;
    for (uint32_t k = 0; matrix->weight && k < matrix->columns; k++)
        dive->floor += smaller(matrix->cost[k], 0);
    for (unsigned k = 0; k < tuning.dive_lp_rounds; k++)
        if (!master_round(&dive->window)) return false;
    return true;
}

/* A pricer that gives only so many columns at a time needs more questions for the same LP. */
static double answer_weight(const Window *window) {
    if (window->worker->engine->pricer->is_generator) return 1;
    double yield = window->fresh / (tuning.full_answer_per_task * (window->tasks.count + 1));
    return larger(tuning.least_answer_weight, smaller(1, yield));
}

static bool relax_open(Dive *dive, const DiveSettings *settings) {
    Window *window = &dive->window;
    Engine *engine = dive->worker->engine;
    window->most_effort = engine->pricer->is_generator ? settings->effort : 0;
    unsigned questions = window->fixed_count ? tuning.questions_after_fixing : settings->questions;
    for (double asked = 0; asked < questions && !window->has_settled;) {
        if (!master_relax(window, tuning.window_settled_share)) return false;
        asked += answer_weight(window);
        if (rounding_is_due(dive)) offer_rounded(dive);
    }
    if (!master_round(window)) return false;
    if (!window->fixed_count) window_end_relaxing(window);
    if (window->tasks.count == dive->worker->pool->matrix->tasks && !engine->pricer->bounds_sought)
        publish_guide(engine, window->duals);
    dive->floor = measure_progress(dive).cost;
    return true;
}

/* A generator can cover whatever the whole columns leave, somehow. So the dive does not pull so
 * hard that the duals lose their sense, but starts anew on the rest. False if there is none. */
static bool fix_whole(Dive *dive) {
    Window *window = &dive->window;
    bool is_over;
    uint32_t first = window->fixed_count, count = round_values(dive, tuning.fix_value, &is_over);
    if (count == first && !is_over) {
        count = round_values(dive, tuning.dive_least_rounded, &is_over);
        is_over |= count == first;
        count = first + 1 + (uint32_t)(tuning.fix_share * (count - first));
    }
    if (is_over) {
        offer_rounded(dive);
        return false;
    }
    multipliers_set_penalty(&window->master, tuning.penalty_after_fixing * window->least_penalty);
    return window_fix(window, (List){window->rounded + first, count - first});
}

static bool run_dive(Dive *dive, DiveSettings *settings) {
    Worker *worker = dive->worker;
    Window *window = &dive->window;
    uint64_t began = dive->rounded_at = worker->meter.work;
    dive->pull = TAKE_RAW(&window->arena, double, window->core.matrix.tasks);
    dive->squares = TAKE_RAW(&window->arena, double, window->core.matrix.tasks);
    if (!meter_allocated(&worker->meter, &window->arena)) return true;
    double room;
    PullResult result;
    do {
        if (!(window->is_open ? relax_open(dive, settings) : relax_closed(dive))) return true;
        room = window->plan_cost - window->core.offset - dive->floor;
        result = pull_to_whole(dive, settings, room);
    } while (result == PULL_MAY_FIX && fix_whole(dive));
    if (!window->is_loaded) return true;
    double work = (double)worker->meter.work;
    bool restart = settings->may_restart && !worker->partition.on_trial && dive->best_change > 0 &&
                   dive->best_change < tuning.restart_most_loss * room &&
                   work - worker->last_gain_at > tuning.restart_stall * work;
    double trial =
        restart ? tuning.restart_trial * work : tuning.dive_trial * (work - (double)began);
    if (window->best_count)
        window_merge_on_trial(window, (List){window->best, window->best_count}, restart,
                              (uint64_t)trial);
    return result == PULL_WAS_FUTILE ||
           dive->best_change < -partition_needed_change(&worker->partition) / 2;
}

bool dive(Worker *worker, DiveSettings *settings) {
    Dive dive = {worker, .gained_before = worker->partition.gained, .best_change = INFINITY};
    bool matched = !window_init(&dive.window, worker, settings->asks) || run_dive(&dive, settings);
    window_free(&dive.window);
    if (settings->asks) worker->engine->pricer->has_dived = true;
    return matched;
}

/* A dive: the LP of a group is drawn to a whole solution by a rising pull on its large values.
 * Nothing is fixed on the way, so a column that turns out to be a mistake can leave again. */
#include "solver/engine/engine.h"
#include "solver/tuning.h"

#include <math.h>
#include <string.h>

typedef struct {
    Worker *worker;
    Core core;
    Multipliers multipliers;
    bool slow;
    double least_penalty;
    double floor;    /* under rules: about the least that the LP can cost; costs count from there */
    double level;    /* the pull on a task that has been split all along */
    double *pull;    /* by the core's task, like the next */
    double *squares; /* of the values of its columns, summed: 1 if one column holds it alone */
    uint32_t *rounded, *best, best_count; /* the pool's columns */
    double gained_before;
    double best_change; /* what `best` would have added to the plan that the dive began with */
} Dive;

/* The median size of a reduced cost for each task, which sets the scale of the penalty and pull. */
static double typical_share(const Dive *dive) {
    const Matrix *matrix = &dive->core.matrix;
    Ranked *ranked = dive->worker->ranked;
    Meter *meter = &dive->worker->meter;
    double negligible = cost_step_negligible(&meter->run->cost_step);
    size_t count = 0;
    for (uint32_t column = 0; column < matrix->columns; column++) {
        double share = fabs(matrix->cost[column]) / larger(column_tasks(matrix, column).count, 1);
        if (share > negligible && !is_slack(matrix, column))
            ranked[count++] = (Ranked){share, column};
    }
    meter->work += 8 * (uint64_t)matrix->columns;
    return count ? rank_key(ranked, count, count / 2) : meter->run->cost_step.least_cost;
}

typedef struct {
    double cost;  /* of the values, in reduced costs */
    double split; /* about how many tasks are split between columns */
    double unmet; /* with weights: the most by which a row misses its demand */
} DiveProgress;

/* Also fills `squares`. */
static DiveProgress measure_progress(Dive *dive) {
    const Multipliers *m = &dive->multipliers;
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

/* In a slow dive the pull stays as it is where the values are whole already, so that they can still
 * give way. A fast one has no time for that. */
static void raise_pull(Dive *dive, double growth) {
    dive->level *= growth;
    for (uint32_t task = 0; task < dive->core.matrix.tasks; task++)
        dive->pull[task] *=
            dive->slow && dive->squares[task] >= tuning.dive_whole_task ? 1 : growth;
    multipliers_set_penalty(&dive->multipliers, larger(dive->least_penalty,
                                                       dive->level / tuning.dive_pull_per_penalty));
}

/* Gives the plan whatever part of the rounded values improves it. True if they leave nothing open.
 */
static bool round_values(Dive *dive) {
    Worker *worker = dive->worker;
    const Multipliers *m = &dive->multipliers;
    uint32_t candidates = 0;
    for (uint32_t k = 0; k < m->working.columns; k++)
        if (m->value[k] > tuning.dive_least_rounded)
            worker->ranked[candidates++] =
                (Ranked){-m->value[k], dive->core.origin[multipliers_column(m, k)]};
    worker->meter.work += m->working.columns;
    bool whole;
    uint32_t count = round_candidates(worker, worker->ranked, candidates, dive->rounded, &whole);
    double change = dive->gained_before - worker->partition.gained;
    change += partition_merge(&worker->partition, (List){dive->rounded, count}, SOURCE_DIVE);
    if (change < dive->best_change) {
        memcpy(dive->best, dive->rounded, count * sizeof *dive->best);
        dive->best_count = count;
        dive->best_change = change;
    }
    return whole;
}

static bool run_round(Multipliers *m) {
    size_t wanted =
        tuning.dive_working_per_task * (size_t)m->matrix->tasks + tuning.dive_working_spare;
    if (multipliers_price(m, m->duals) == -INFINITY || !multipliers_choose(m, wanted)) return false;
    for (unsigned k = 0; k < tuning.dive_sweeps; k++)
        if (!multipliers_sweep(m)) return false;
    return true;
}

static void start_pulling(Dive *dive, double pull, double growth) {
    Multipliers *m = &dive->multipliers;
    dive->level = pull;
    for (uint32_t task = 0; task < m->matrix->tasks; task++) dive->pull[task] = pull;
    m->pull = dive->pull;
    dive->slow = growth < tuning.dive_slow_below;
    if (!dive->slow) return;
    m->column_step = tuning.dive_slow_column_step;
    m->multiplier_step = tuning.dive_slow_multiplier_step;
}

/* The plan costs `room` in the core. The pull rises fast while the values cost far less than that,
 * and the dive gives up when they cost far more. False if the LP left little to gain. */
static bool pull_to_whole(Dive *dive, DiveSettings *settings, double room, double least_pull) {
    DiveProgress first = measure_progress(dive);
    double first_pull = larger(settings->first_pull, least_pull), halved_at = INFINITY, rise = 0;
    double lowest = first.cost; /* about the LP's optimum, which the first rounds may not reach */
    start_pulling(dive, first_pull, settings->growth);
    for (unsigned round = 0; dive->level < tuning.dive_pull_range * first_pull; round++) {
        double stake = room + smaller(dive->best_change, 0) - lowest;
        if (round >= tuning.dive_memory &&
            rise > tuning.dive_give_up * larger(stake, tuning.dive_least_stake * room))
            break;
        bool hurry = rise < tuning.dive_hurry * stake;
        raise_pull(dive, larger(settings->growth, hurry ? tuning.dive_hurried_growth : 1));
        if (!run_round(&dive->multipliers)) break;
        DiveProgress now = measure_progress(dive);
        lowest = smaller(lowest, larger(now.cost, 0));
        rise += (now.cost - lowest - rise) / tuning.dive_memory;
        if (now.split <= first.split / 2) halved_at = smaller(halved_at, dive->level);
        if (now.split <= tuning.dive_round_below * first.split + 1 && round_values(dive) &&
            now.split < 0.5 && now.unmet < tuning.dive_unmet)
            break;
    }
    if (isinf(dive->best_change)) round_values(dive);
    settings->first_pull =
        sqrt(first_pull * smaller(halved_at, dive->level) / tuning.dive_pull_lead);
    return room - lowest > tuning.dive_least_stake * room;
}

static bool search_core(Dive *dive, DiveSettings *settings) {
    Worker *worker = dive->worker;
    uint64_t began = worker->meter.work;
    double share = typical_share(dive), room = group_reduced_cost(worker);
    if (worker->pool->rules) {
        const Matrix *matrix = &dive->core.matrix;
        for (uint32_t k = 0; k < matrix->columns; k++) dive->floor += smaller(matrix->cost[k], 0);
        room = worker->partition.selection->objective - dive->core.offset - dive->floor;
    }
    dive->least_penalty = tuning.dive_penalty * share;
    bool going = multipliers_init(&dive->multipliers, &dive->core.matrix, NULL, dive->least_penalty,
                                  random_bits(&worker->random), &worker->meter);
    for (unsigned k = 0; going && k < tuning.dive_lp_rounds; k++)
        going = run_round(&dive->multipliers);
    if (!going) return true;
    bool promising = pull_to_whole(dive, settings, room, tuning.dive_first_pull * share);
    double work = (double)worker->meter.work;
    bool restart = settings->may_restart && !worker->partition.on_trial && dive->best_change > 0 &&
                   dive->best_change < tuning.restart_most_loss * room &&
                   work - worker->last_gain_at > tuning.restart_stall * work;
    double trial =
        restart ? tuning.restart_trial * work : tuning.dive_trial * (work - (double)began);
    partition_merge_on_trial(&worker->partition, (List){dive->best, dive->best_count}, restart,
                             (uint64_t)trial, SOURCE_DIVE);
    return !promising || dive->best_change < -partition_needed_change(&worker->partition) / 2;
}

bool dive(Worker *worker, DiveSettings *settings) {
    uint32_t count = gather_inside(worker, 0, SIZE_MAX);
    if (!count) return true;
    Arena arena = {0};
    Dive dive = {worker, .gained_before = worker->partition.gained, .best_change = INFINITY};
    bool going = group_core(worker, count, &dive.core);
    dive.pull = TAKE_RAW(&arena, double, dive.core.matrix.tasks);
    dive.squares = TAKE_RAW(&arena, double, dive.core.matrix.tasks);
    dive.rounded = TAKE_RAW(&arena, uint32_t, dive.core.matrix.columns);
    dive.best = TAKE_RAW(&arena, uint32_t, dive.core.matrix.columns);
    bool matched = going && meter_allocated(&worker->meter, &arena) && search_core(&dive, settings);
    multipliers_free(&dive.multipliers);
    core_free(&dive.core);
    arena_free(&arena);
    return matched;
}

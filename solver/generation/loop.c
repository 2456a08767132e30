/* The order of work in column generation. */
#include "solver/base/simd.h"
#include "solver/generation/generation.h"
#include "solver/methods.h"
#include "solver/tuning.h"

#include <string.h>

/* Duals that are far too high, as of tasks that only a costly column holds, would take the master
 * many steps to bring down. */
static void guess_duals(Generation *g) {
    Master *master = &g->master;
    uint32_t lowered, total = 0;
    do {
        uint32_t known = master->known;
        ask_pricer(g, master->duals, 0, false);
        total += lowered = master_guess_duals(master, known, MASTER_WILD_DUAL);
    } while (lowered > FEW_COLUMNS_PER_TASK * master->open_tasks && generation_goes_on(g));
    /* Without a plan that covers them, the first columns fit so badly that the duals would soar. */
    if (total > master->open_tasks / 2) master->ceiling = MASTER_CEILING * master_dual_size(master);
    note_root_duals(g);
}

typedef struct {
    unsigned number;
    unsigned idle;  /* cycles in a row that found no column, on a pool that is solved */
    double window;  /* tasks */
    double effort;  /* of `auto`, as a share of the dives' work */
    double settled; /* see solve_master */
    bool gets_proofs;
} Cycle;

/* The first cycle dives on everything, fast and then slowly, and the others on windows. */
static void run_dives(Generation *g, const Cycle *cycle) {
    uint32_t tasks = g->run->matrix->tasks, window = (uint32_t)cycle->window;
    if (cycle->number == 0) dive_with_pricer(g, NULL, tasks, PULL_FAST_GROWTH);
    if (cycle->number == 0 && tasks > window) dive_with_pricer(g, NULL, tasks, PULL_GROWTH);
    for (uint32_t done = 0; cycle->number && done < tasks && generation_goes_on(g); done += window)
        dive_with_pricer(g, g->root_duals, window, PULL_GROWTH);
}

static void run_cycle(Generation *g, Cycle *cycle) {
    Master *master = &g->master;
    double before = best_objective(g), tasks = g->run->matrix->tasks;
    uint64_t began = master->meter.work;
    uint32_t known = master->known;
    run_dives(g, cycle);
    bool stalled = improve_plan(g, &(Improvement){.work = work_since(g, began, cycle->effort)});
    cycle->settled = larger(cycle->settled / 2, LP_LEAST_SETTLED_SHARE);
    solve_master(g, cycle->settled);
    if (cycle->number == 0)
        stalled |= tasks < WINDOW_STALL_GROWTH * cycle->window;
    else
        stalled |= !(before - best_objective(g) > STALLED_SHARE * (before - master->value));
    if (cycle->gets_proofs && (stalled || cycle->number % 2))
        cycle->gets_proofs = seek_bound(g, BOUND_MARGIN / (1 + cycle->number));
    cycle->number++;
    if (!stalled) return;
    ask_within_gap(g);
    cycle->window = smaller(cycle->window * WINDOW_STALL_GROWTH, larger(tasks, 1));
    cycle->effort *= 2;
    cycle->idle = master->known == known && g->solved_columns == known ? cycle->idle + 1 : 0;
    if (cycle->idle > (cycle->gets_proofs ? MOST_IDLE_CYCLES : 0)) await_columns(g);
}

static void run_open(Generation *g) {
    note_root_duals(g);
    guess_duals(g);
    if (g->master.open_tasks > 2 * DAMAGE_WINDOW_TASKS && find_damage(g, g->asked_duals))
        dive_with_pricer(g, g->asked_duals, (uint32_t)DAMAGE_WINDOW_TASKS, PULL_FAST_GROWTH);
    Cycle cycle = {0, 0, WINDOW_TASKS, CYCLE_IMPROVEMENT_SHARE, LP_SETTLED_SHARE, true};
    solve_master(g, cycle.settled);
    while (generation_goes_on(g)) run_cycle(g, &cycle);
}

/* From here on it is an ordinary run. */
static void solve_closed(Run *run, Arena *arena) {
    if (run->solutions) {
        uint32_t *start = TAKE_RAW(arena, uint32_t, run->best.count);
        if (!start) {
            run_fail(run, ISUD_NO_MEMORY);
            return;
        }
        run->initial =
            (List){memcpy(start, run->plan, run->best.count * sizeof *start), run->best.count};
    }
    run_measure_costs(run);
    if (!run_stopping(run)) auto_method.solve(run);
}

void generate_columns(Run *run, Pricer *pricer) {
    Generation g = {run, pricer, .excerpt_per_task = EXCERPT_PER_TASK, .solved_columns = NONE};
    g.root_duals = TAKE(&g.arena, double, problem_rows(run->problem));
    g.asked_duals = TAKE(&g.arena, double, problem_rows(run->problem));
    if (master_init(&g.master, run, run->initial) && meter_allocated(&g.master.meter, &g.arena))
        run_open(&g);
    master_free(&g.master);
    if (g.is_closed) solve_closed(run, &g.arena);
    arena_free(&g.arena);
}

/* A window: a group's tasks as a subproblem of its own, renumbered, with a master that solves its
 * LP by the method of multipliers. The rest of the plan is taken as fixed.
 *
 * An open window also asks the pricer, and takes up every column that fits in it, whichever thread
 * has asked for it. It outlives the pool's layouts: it is unloaded to its duals and values, and
 * loaded again at its next round. */
#ifndef SOLVER_ENGINE_WINDOW_H
#define SOLVER_ENGINE_WINDOW_H

#include "solver/engine/engine.h"

/* The questions over which an LP must have settled. */
enum { LP_MEMORY = 3 };

typedef struct Window {
    Worker *worker;
    bool is_open;
    List tasks;
    double *settled; /* under rules, by row: the sums outside it */
    uint32_t *loose; /* under rules: the plan's columns that it may replace */
    uint32_t loose_count;
    double plan_cost; /* on the same terms as the core's offset */
    double share;     /* a typical reduced cost for each task: the scale of the pull */
    double least_penalty;

    /* While it is loaded. */
    bool is_loaded;
    Core core;
    Multipliers master;
    uint32_t *rounded, *best, best_count; /* the pool's columns: see dive.c */

    /* The rest is for an open one. */
    uint32_t *fixed, fixed_count; /* columns that a dive has settled on; `tasks` lacks theirs */
    bool *closed;                 /* by task */
    double *base;                 /* by row: the duals by which the core's costs are reduced */
    double *duals;                /* by row: the mean over the last round's sweeps */
    double fixed_cost;            /* of the plan outside it */
    double value;                 /* about the LP's, with the fixed columns */
    double size;                  /* of a typical dual */
    double box;        /* how far the duals may be from `base`; it widens with every question */
    uint32_t far_rows; /* whose duals have far to go */
    unsigned effort, most_effort;
    unsigned quiet_rounds, quiet_period; /* between two questions */
    uint32_t fresh;                      /* columns, in the last answer */
    bool has_settled;

    /* Private. */
    uint32_t *all_tasks, all_count; /* those that are still open come first */
    double recent[LP_MEMORY];       /* values */
    unsigned steps;
    uint32_t *core_row;                         /* by row, or NONE */
    double *mean, *last_multiplier, *last_move; /* by the core's row */
    double *relaxed; /* by row: the multipliers at which its LP was solved */
    uint32_t seen;   /* the pool's columns */
    size_t most_columns, most_entries;
    uint32_t *used, used_count; /* while it is unloaded: the pool's columns with a value */
    double *values, *multipliers, penalty;
    Arena arena;
} Window;

/* Those that return a bool return false if the work on the window is to end. */

/* ---- window.c ---- */

/* On the worker's group. Free it either way. */
bool window_init(Window *window, Worker *worker, bool is_open);
void window_free(Window *window);
/* Gives the plan what is cheaper in `columns`: see partition_merge. */
double window_merge(Window *window, List columns);
/* The same, on trial. */
void window_merge_on_trial(Window *window, List columns, bool restart, uint64_t work);
/* Takes up the latest plan, and under rules lets those of its columns leave that it may replace. */
void window_loosen(Window *window);
/* For an open one whose LP is solved: notes its duals, and takes its scale from them. */
void window_end_relaxing(Window *window);
/* For an open one: takes the columns' tasks out of it. They must be able to stand together. */
bool window_fix(Window *window, List columns);

/* ---- loading.c ---- */

/* On the core. `duals` may be NULL. */
bool window_start_master(Window *window, const double *duals, double penalty);
void window_free_master(Window *window);
/* The others are for an open one. */
bool window_load(Window *window);
void window_unload(Window *window);
/* Loads it if need be, and takes up the pool's new columns. */
bool window_take_up(Window *window);

/* ---- master.c ---- */

/* Prices the columns, and sweeps the cheapest. */
bool master_round(Window *window);
/* For an open window: asks for columns under its duals, unless the last answers were too poor. */
bool master_ask(Window *window);
/* A few rounds and a question. The LP has settled once that changes its value by less than `share`.
 */
bool master_relax(Window *window, double share);

/* ---- rounding.c ---- */

/* Turns candidates, the pool's columns ranked by their values negated, into columns that may stand
 * together. Writes them to `rounded` after the fixed ones, and counts all. `whole` says whether
 * they leave nothing open. */
uint32_t round_candidates(Window *window, Ranked *candidates, uint32_t count, bool *whole);

#endif

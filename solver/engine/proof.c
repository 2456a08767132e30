#include "solver/engine/proof.h"

#include "solver/base/simd.h"
#include "solver/exact/cliques.h"
#include "solver/exact/presolve.h"
#include "solver/exact/residual.h"
#include "solver/model/pricing.h"
#include "solver/tuning.h"

#include <string.h>

void proof_free(Proof *proof) {
    blocks_free(&proof->blocks);
    tree_free(&proof->tree);
    core_free(&proof->core);
}

void prover_free(Prover *prover) { bnb_free(&prover->bnb); }

static void conclude(const Prover *prover) { incumbent_raise_bound(prover->meter->run, INFINITY); }

static void start_bnb(Prover *prover) {
    prover->started = bnb_init(&prover->bnb, &prover->proof->tree, prover->number, prover->prepares,
                               prover->meter);
    prover->bnb.probes = tuning.proof_probes;
}

/* Presolves the core, and plants a tree on it unless it falls into blocks. */
static void start_tree(Prover *prover) {
    Proof *proof = prover->proof;
    Run *run = prover->meter->run;
    Core *core = &proof->core;
    PresolveResult result = presolve(core, prover->meter);
    if (result == PRESOLVE_STOPPED) return;
    if (result == PRESOLVE_DONE && !core->matrix.tasks)
        offer_solution(&prover->cutoff, core, (List){0});
    if (result == PRESOLVE_INFEASIBLE || !core->matrix.tasks) {
        conclude(prover);
        return;
    }
    uint32_t eliminated = proof->pool->matrix->columns - core->fixed_count;
    for (uint32_t column = 0; column < core->matrix.columns; column++)
        eliminated -= core->origin[column] < proof->pool->matrix->columns;
    statistics_raise(&run->statistics, COUNT_COLUMNS_ELIMINATED, eliminated);
    if (!blocks_find(&proof->blocks, core, prover->meter) || proof->blocks.count) return;
    if (tree_init(&proof->tree, core, tuning.proof_tree_bytes / node_size(&core->matrix),
                  run->threads, prover->meter))
        start_bnb(prover);
}

static bool make_root(Prover *prover, const Prices *prices, List columns) {
    const Pool *pool = prover->proof->pool;
    Core *core = &prover->proof->core;
    if (!pool->rules)
        return core_from_pool(core, pool, (List){pool->identity, pool->matrix->tasks}, columns,
                              prices->duals, prices->reduced, prover->meter);
    Arena scratch = {0};
    Residual all = {.columns = columns,
                    .duals = TAKE_RAW(&scratch, double, pool->rules->rows.tasks)};
    bool going = meter_allocated(prover->meter, &scratch);
    if (going) memcpy(all.duals, prices->duals, pool->rules->rows.tasks * sizeof *all.duals);
    going = going && core_from_residual(core, pool, &all, prover->meter);
    arena_free(&scratch);
    return going;
}

static void begin(Prover *prover, const Prices *prices, uint32_t *columns) {
    const Pool *pool = prover->proof->pool;
    double limit = reduced_cost_limit(prices->bound, prover->meter->run->target);
    uint32_t count = 0;
    for (uint32_t column = 0; column < pool->matrix->columns; column++)
        if (prices->reduced[column] <= limit) columns[count++] = column;
    if (make_root(prover, prices, (List){columns, count})) start_tree(prover);
}

/* Starts over on what the root's duals leave of `from`, which may have more tasks than the root. */
static void restart_root(Prover *prover, const Core *from) {
    Proof *proof = prover->proof;
    Meter *meter = prover->meter;
    const Relaxation *root = &prover->bnb.relaxation;
    Arena scratch = {0};
    Core next = {0};
    double *duals = TAKE(&scratch, double, from->matrix.tasks);
    bool going = meter_allocated(meter, &scratch);
    if (going) memcpy(duals, root->duals, root->matrix->tasks * sizeof *duals);
    going = going && core_reprice(&next, from, duals, meter->run->target, meter) > -INFINITY;
    arena_free(&scratch);
    bnb_free(&prover->bnb);
    prover->started = false;
    proof_free(proof);
    proof->core = next;
    if (going) start_tree(prover);
}

static bool cut(Prover *prover) {
    Proof *proof = prover->proof;
    const Matrix *matrix = core_tasks(&proof->core);
    if (proof->cut_rounds == tuning.cut_rounds || !matrix->tasks ||
        matrix->columns / matrix->tasks > tuning.cut_most_columns_per_task)
        return false;
    proof->cut_rounds++;
    Core stronger;
    uint32_t most = (proof->pool->matrix->tasks + tuning.tasks_per_cut - 1) / tuning.tasks_per_cut;
    bool found = add_clique_cuts(&stronger, &proof->core, &prover->bnb.relaxation, most) > 0;
    if (found) restart_root(prover, &stronger);
    core_free(&stronger);
    return found;
}

static void solve_root(Prover *prover, uint64_t work_limit) {
    Proof *proof = prover->proof;
    BranchAndBound *bnb = &prover->bnb;
    RelaxationStatus status = bnb_relax(bnb, &prover->cutoff, work_limit);
    double limit = cutoff_in_core(&prover->cutoff, &proof->core);
    if (status == RELAXATION_PAUSED || bnb->bound > limit) return;
    proof->root_bound = core_bound(&proof->core, bnb->bound);
    incumbent_raise_bound(prover->meter->run, proof->root_bound);
    if (relaxation_eliminate(&bnb->relaxation, limit) <
        tuning.root_restart_share * proof->core.matrix.columns)
        restart_root(prover, &proof->core);
    else if (status != RELAXATION_SOLVED || !cut(prover))
        proof->branching = true;
}

static void solve_blocks(Prover *prover, uint64_t work_limit) {
    BlocksResult result = blocks_solve(&prover->proof->blocks, work_limit);
    if (result == BLOCKS_INFEASIBLE) conclude(prover);
    if (result != BLOCKS_FIXED) return;
    blocks_free(&prover->proof->blocks);
    start_tree(prover);
}

bool prover_is_ready(Prover *prover) {
    Proof *proof = prover->proof;
    const Run *run = prover->meter->run;
    if (run->is_open && run->pool_is_solved) return false;
    if (!proof->branching) return prover->prepares || !proof->claimed;
    return prover->bnb.busy || prover->bnb.stack || tree_bound(&proof->tree, false) < INFINITY;
}

void prover_advance(Prover *prover, const Prices *prices, uint32_t *scratch, uint64_t work) {
    Proof *proof = prover->proof;
    uint64_t work_limit = prover->meter->work + work;
    if (proof->branching) {
        if (!prover->started) start_bnb(prover);
        if (prover->started) bnb_search(&prover->bnb, &prover->cutoff, work_limit);
    } else if (prover->prepares) {
        (proof->blocks.count ? solve_blocks : solve_root)(prover, work_limit);
    } else if (!atomic_exchange(&proof->claimed, true)) {
        prover->prepares = true;
        begin(prover, prices, scratch);
    }
    if (prover->started)
        incumbent_raise_bound(prover->meter->run,
                              core_bound(&proof->core, tree_bound(&proof->tree, true)));
}

void prover_pause(Prover *prover) {
    Proof *proof = prover->proof;
    if (proof->branching && prover->started) {
        bnb_release(&prover->bnb);
    } else if (prover->prepares) {
        bnb_free(&prover->bnb);
        proof_free(proof);
        prover->prepares = prover->started = false;
        proof->claimed = false;
    }
}

double proof_progress(const Proof *proof, const Run *run) {
    if (!proof->branching || !run->solutions) return 0;
    return smaller(1,
                   larger(0, (run->bound - proof->root_bound) / (run->target - proof->root_bound)));
}

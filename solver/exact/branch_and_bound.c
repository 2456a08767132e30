#include "solver/exact/branch_and_bound.h"

#include "solver/base/bitset.h"
#include "solver/base/simd.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A plunge may go this share of the way from the best open node to the cutoff. */
static const double PLUNGE_SHARE = 0.3;

static size_t alive_words(const Explorer *e) { return bitset_words(e->relaxation.matrix->columns); }

size_t node_size(const Matrix *matrix) {
    return sizeof(Node) + bitset_words(matrix->columns) * sizeof(uint64_t) +
           simplex_basis_size(matrix);
}

bool explorer_init(Explorer *e, Tree *tree, unsigned number, bool on_root, Meter *meter) {
    *e = (Explorer){.tree = tree, .number = number, .meter = meter, .bound = -INFINITY};
    e->busy = on_root;
    if (e->busy) tree_hold(tree, number, e->bound);
    double negligible = grain_negligible(&meter->run->grain);
    return relaxation_init(&e->relaxation, &tree->core->matrix, negligible, meter) &&
           splitter_init(&e->splitter, &e->relaxation, tree);
}

static Node *pop_own(Explorer *e) {
    Node *node = e->stack;
    if (node) e->stack = node->below;
    return node;
}

void explorer_free(Explorer *e) {
    while (e->stack) free(pop_own(e));
    splitter_free(&e->splitter);
    relaxation_free(&e->relaxation);
    *e = (Explorer){0};
}

static void remove_columns(uint64_t *alive, List columns) {
    for (uint32_t k = 0; k < columns.count; k++) bit_clear(alive, columns.at[k]);
}

/* Sets the node in hand aside, less some columns. */
static void set_aside(Explorer *e, List removed) {
    Node *node = malloc(node_size(e->relaxation.matrix));
    if (!node) {
        meter_had_memory(e->meter, false);
        return;
    }
    *node = (Node){.bound = e->bound, .depth = e->depth, .below = e->stack};
    memcpy(node->state, e->relaxation.alive, alive_words(e) * sizeof(uint64_t));
    remove_columns(node->state, removed);
    simplex_store_basis(&e->relaxation.simplex, node->state + alive_words(e));
    e->meter->work += node_size(e->relaxation.matrix) / 4;
    if (e->stack || !tree_put(e->tree, node, false)) e->stack = node;
}

void explorer_release(Explorer *e) {
    if (e->busy) set_aside(e, (List){0});
    e->busy = false;
    for (Node *node = pop_own(e); node; node = pop_own(e))
        if (!meter_had_memory(e->meter, tree_put(e->tree, node, true))) free(node);
    tree_hold(e->tree, e->number, INFINITY);
}

static bool take_node(Explorer *e, double cutoff) {
    while (e->stack && e->stack->bound > cutoff) free(pop_own(e));
    Node *node = e->stack ? pop_own(e) : tree_take(e->tree, e->number, cutoff);
    if (!node) return false;
    memcpy(e->relaxation.alive, node->state, alive_words(e) * sizeof(uint64_t));
    simplex_restore_basis(&e->relaxation.simplex, node->state + alive_words(e));
    e->bound = node->bound;
    e->depth = node->depth;
    e->busy = true;
    free(node);
    return true;
}

RelaxationStatus explorer_relax(Explorer *e, Goal *goal, uint64_t work_limit) {
    Relaxation *relaxation = &e->relaxation;
    uint64_t pivots = relaxation->simplex.pivots;
    RelaxationStatus status =
        relaxation_solve(relaxation, goal_cutoff(goal, e->tree->core), work_limit);
    pivots = relaxation->simplex.pivots - pivots;
    statistics_add(&e->meter->run->statistics, COUNT_LP_PIVOTS, pivots);
    e->node_pivots += pivots;
    e->bound = status == RELAXATION_CUT_OFF ? INFINITY : larger(e->bound, relaxation->bound);
    if (!e->stack) tree_hold(e->tree, e->number, e->bound);
    if (status == RELAXATION_SOLVED)
        goal_offer(goal, e->tree->core, (List){relaxation->support, relaxation->support_size});
    /* So many pivots mean that it is cycling. */
    if (status == RELAXATION_PAUSED && e->node_pivots > 10000 + 200ULL * relaxation->matrix->tasks)
        status = RELAXATION_STUCK;
    return status;
}

/* Whether the node in hand is so much worse than the best open one that the plunge should end. */
static bool has_strayed(Explorer *e, double cutoff) {
    double best = tree_bound(e->tree, false);
    return !e->stack && e->bound > best + PLUNGE_SHARE * (cutoff - best);
}

/* Joining tasks leads to a plan sooner, so that side goes first unless it is clearly dearer. */
static void descend(Explorer *e, const Split *split) {
    Side first = split->gain[TOGETHER] <= 1.5 * split->gain[APART] ? TOGETHER : APART;
    e->depth++;
    set_aside(e, split_removals(&e->splitter, split, first == APART ? TOGETHER : APART));
    remove_columns(e->relaxation.alive, split_removals(&e->splitter, split, first));
}

/* Closes the node in hand or goes down to a child. */
static void branch(Explorer *e, Goal *goal, bool solved) {
    Relaxation *relaxation = &e->relaxation;
    uint32_t living = relaxation_eliminate(relaxation, goal_cutoff(goal, e->tree->core));
    Split split;
    if ((solved &&
         choose_split(&e->splitter, goal_cutoff(goal, e->tree->core), e->probes, &split)) ||
        choose_any_split(&e->splitter, &split)) {
        descend(e, &split);
        return;
    }
    goal_offer(goal, e->tree->core, (List){relaxation->living, living});
    e->busy = false;
}

bool explore(Explorer *e, Goal *goal, uint64_t work_limit) {
    const Core *core = e->tree->core;
    while (e->meter->work < work_limit && meter_tick(e->meter, 1000)) {
        if (!e->busy && !take_node(e, goal_cutoff(goal, core))) return true;
        unsigned found = goal->found;
        RelaxationStatus status = explorer_relax(e, goal, work_limit);
        if (status == RELAXATION_PAUSED) continue;
        double cutoff = goal_cutoff(goal, core);
        e->node_pivots = 0;
        if (e->bound > cutoff) {
            e->busy = false;
        } else if (goal->found != found) {
            continue; /* solved again, more finely, the node may close */
        } else if (status == RELAXATION_SOLVED && has_strayed(e, cutoff)) {
            explorer_release(e);
            continue;
        } else {
            branch(e, goal, status == RELAXATION_SOLVED);
        }
        statistics_add(&e->meter->run->statistics, COUNT_NODES, 1);
    }
    return false;
}

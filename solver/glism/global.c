#include "solver/glism/global.h"

#include "solver/base/simd.h"
#include "solver/glism/local.h"

#include <math.h>

/* For the tableaus of all threads together. */
static const double MOST_ENTRIES = 32e6;

bool searcher_init(Searcher *s, const Matrix *matrix, Meter *meter) {
    *s = (Searcher){.meter = meter};
    s->most_rows = (uint32_t)smaller(MOST_ROWS, sqrt(MOST_ENTRIES / meter->run->threads));
    subproblem_reserve(&s->subproblem, matrix->tasks, matrix->columns, &s->arena);
    integral_init(&s->tableau, matrix->tasks, &s->arena);
    s->tasks = TAKE_RAW(&s->arena, uint32_t, matrix->tasks);
    s->plan = TAKE_RAW(&s->arena, uint32_t, meter->run->matrix->tasks);
    s->ranked = TAKE_RAW(&s->arena, Ranked, matrix->columns);
    return meter_allocated(meter, &s->arena);
}

void searcher_free(Searcher *s) {
    integral_free(&s->tableau);
    arena_free(&s->arena);
}

void searcher_report(Searcher *s) {
    for (unsigned measure = 0; measure < MEASURES; measure++) {
        statistics_add_own(&s->meter->run->statistics, measure, (double)s->counted[measure]);
        s->counted[measure] = 0;
    }
}

/* Offers the columns that are set to one, with those at one in the tableau's first `rows`. */
static void offer(Searcher *s, const Branch *branch, uint32_t rows) {
    const Core *core = branch->table->core;
    List ones = branch_ones(branch);
    uint32_t count = 0;
    for (uint32_t k = 0; k < core->fixed_count; k++) s->plan[count++] = core->fixed[k];
    for (uint32_t k = 0; k < ones.count; k++) s->plan[count++] = core->origin[ones.at[k]];
    for (uint32_t row = 0; row < rows; row++)
        if (s->tableau.value[row]) s->plan[count++] = core->origin[s->tableau.basic[row]];
    incumbent_offer(s->meter->run, (List){s->plan, count}, ones.count ? SOURCE_TREE : SOURCE_PIVOT);
}

static int64_t budget_at_tip(const Searcher *s, const Branch *branch) {
    return table_cutoff(branch->table, s->meter->run) - branch_tip(branch)->spent;
}

/* False if the tip's subproblem needs no tableau. */
static bool set_up(Searcher *s, Branch *branch) {
    GlismSubproblem *subproblem = &s->subproblem;
    PathNode *node = branch_tip(branch);
    uint32_t open = 0, tasks = branch->table->matrix->tasks;
    for (uint32_t task = 0; task < tasks; task++) {
        s->tasks[open] = task;
        open += !branch->covered[task];
    }
    s->meter->work += 50 + 4 * (uint64_t)tasks;
    subproblem->table = branch->table;
    subproblem->columns = branch->columns;
    subproblem->count = node->count;
    subproblem->tasks = (List){s->tasks, open};
    subproblem->budget = budget_at_tip(s, branch);
    if (subproblem->budget < 0) return false;
    if (!open) offer(s, branch, 0);
    if (!open || !subproblem_tighten(subproblem, s->meter)) return false;
    node->count = subproblem->count;
    return true;
}

/* Runs the local method. True if its objective is past the budget, so that by theorem 1 each better
 * plan has a column with a negative indicator. */
static bool solve_locally(Searcher *s, const Branch *branch) {
    const GlismSubproblem *subproblem = &s->subproblem;
    IntegralTableau *tableau = &s->tableau;
    if (subproblem->tasks.count > s->most_rows || !integral_reset(tableau, subproblem, s->meter))
        return false;
    s->counted[MEASURE_PIVOTS] += local_optimum(tableau, subproblem, s->meter);
    s->counted[MEASURE_LOCAL_OPTIMA]++;
    /* Within the budget, no artificial variable is at one. */
    if (tableau->objective <= subproblem->budget) offer(s, branch, subproblem->tasks.count);
    return tableau->objective > budget_at_tip(s, branch);
}

/* The key's whole part is the fewest choices among the column's tasks; ties go to the cheapest. */
static Ranked rank_flag(const GlismSubproblem *subproblem, uint32_t place) {
    uint32_t column = subproblem->columns[place], fewest = UINT32_MAX;
    List tasks = column_tasks(subproblem->table->matrix, column);
    for (uint32_t i = 0; i < tasks.count; i++)
        if (subproblem->choices[tasks.at[i]] < fewest) fewest = subproblem->choices[tasks.at[i]];
    double dearness = (double)subproblem->excess[place] / (double)(2 * subproblem->room + 1);
    return (Ranked){fewest + dearness, column};
}

static uint32_t rank_negative_indicators(Searcher *s) {
    const GlismSubproblem *subproblem = &s->subproblem;
    uint32_t count = 0;
    for (uint32_t k = 0; k < subproblem->count; k++)
        if (integral_indicator(&s->tableau, subproblem->columns[k]) < 0)
            s->ranked[count++] = rank_flag(subproblem, k);
    s->counted[MEASURE_FLAGS] += count;
    return count;
}

static uint32_t scarcest_task(const GlismSubproblem *subproblem) {
    uint32_t task = subproblem->tasks.at[0];
    for (uint32_t k = 1; k < subproblem->tasks.count; k++)
        if (subproblem->choices[subproblem->tasks.at[k]] < subproblem->choices[task])
            task = subproblem->tasks.at[k];
    return task;
}

static uint32_t rank_columns_of(Searcher *s, uint32_t task) {
    const GlismSubproblem *subproblem = &s->subproblem;
    uint32_t count = 0;
    for (uint32_t k = 0; k < subproblem->count; k++)
        if (list_holds(column_tasks(subproblem->table->matrix, subproblem->columns[k]), task))
            s->ranked[count++] = rank_flag(subproblem, k);
    return count;
}

/* Ranks columns of which every better plan has one, and counts them. Those of a task serve where
 * there is no choice, or no tableau to go by. */
static uint32_t find_flags(Searcher *s, const Branch *branch) {
    uint32_t task = scarcest_task(&s->subproblem);
    bool forced = s->subproblem.choices[task] == 1;
    if (!forced && solve_locally(s, branch)) return rank_negative_indicators(s);
    s->counted[forced ? MEASURE_FORCED : MEASURE_TASK_SPLITS]++;
    return rank_columns_of(s, task);
}

/* Moves the flags of the scarcest tasks to the front, and counts them. */
static size_t keep_scarcest(Ranked *ranked, uint32_t count) {
    double least = INFINITY;
    size_t kept = 0;
    for (uint32_t k = 0; k < count; k++) least = smaller(least, ranked[k].key);
    for (uint32_t k = 0; k < count; k++)
        if (ranked[k].key < floor(least) + 1) ranked[kept++] = ranked[k];
    return kept;
}

/* A node lists only its scarcest tasks' flags, in at most half of the room that is left. Crossing
 * those out often settles the rest at once; if not, the rest is solved again. */
static void list_flags(Searcher *s, Branch *branch, uint32_t count) {
    PathNode *node = branch_tip(branch);
    node->next = node->end = branch->depth > 1 ? node[-1].end : 0;
    uint32_t room = node->end < branch->flag_room ? (branch->flag_room - node->end + 1) / 2 : 1;
    size_t listed = rank_select(s->ranked, keep_scarcest(s->ranked, count), room);
    rank_sort(s->ranked, listed);
    for (size_t k = 0; k < listed; k++) branch->flags[node->end++] = s->ranked[k].index;
    node->unsolved = listed < count;
    s->meter->work += 20 * (uint64_t)s->subproblem.count + 50 * listed;
}

/* Figure 7. */
void global_step(Searcher *s, Branch *branch) {
    PathNode *node = branch_tip(branch);
    if (node->next < node->end) {
        branch_descend(branch, table_cutoff(branch->table, s->meter->run), s->meter);
        s->counted[MEASURE_SUBPROBLEMS]++;
    } else if (node->unsolved && set_up(s, branch)) {
        list_flags(s, branch, find_flags(s, branch));
    } else {
        branch_ascend(branch);
    }
}

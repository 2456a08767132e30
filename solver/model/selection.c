#include "solver/model/selection.h"

#include "solver/base/union_find.h"

#include <string.h>

/* Passes over the parts in search of a better set of them. */
enum { MOST_PASSES = 4 };

/* A column that enters or leaves. */
typedef struct Change {
    uint32_t column, next; /* the next of its part, or NONE */
    double sign;
} Change;

typedef struct Part {
    uint32_t first; /* change */
    double cost;    /* with the charges on its tasks */
    double reduced; /* and with its uses at the limits' duals */
    int breaks;     /* how many more tasks it leaves broken */
    bool overfills; /* it puts more columns on a task than may be there */
    bool taken, best;
} Part;

static void measure(Selection *s) {
    const Rules *rules = s->pool->rules;
    sort_indices(s->columns, s->count);
    PlanValue value =
        plan_measure(s->meter->run->problem, (List){s->columns, s->count}, s->measured);
    s->objective = value.objective;
    s->broken = value.broken;
    for (uint32_t row = 0; row < rules->rows.tasks; row++) {
        s->trial[row] = s->sums[row] = (double)s->measured[row];
        if (s->broken && row_is_broken(rules, row, s->sums[row]))
            s->objective += row_charge(rules, row, s->sums[row]);
    }
    s->meter->work += 60 * (uint64_t)s->count + 12 * (uint64_t)rules->rows.tasks;
}

bool selection_init(Selection *s, const Pool *pool, List columns, Arena *arena, Meter *meter) {
    size_t count = pool->first_artificial, rows = pool->rules->rows.tasks;
    *s = (Selection){pool, meter, TAKE_RAW(arena, uint32_t, 2 * count), .count = columns.count};
    s->chosen = TAKE(arena, bool, count);
    s->loose = TAKE(arena, bool, count);
    s->wanted = TAKE(arena, bool, count);
    s->sums = TAKE_RAW(arena, double, rows);
    s->trial = TAKE_RAW(arena, double, rows);
    s->measured = TAKE_RAW(arena, long double, rows);
    s->parent = TAKE_RAW(arena, uint32_t, rows);
    s->part_of = TAKE_RAW(arena, uint32_t, rows);
    s->changes = TAKE_RAW(arena, Change, count);
    s->parts = TAKE_RAW(arena, Part, count);
    s->ranked = TAKE_RAW(arena, Ranked, count);
    if (!meter_allocated(meter, arena)) return false;
    for (uint32_t k = 0; k < columns.count; k++) s->chosen[s->columns[k] = columns.at[k]] = true;
    measure(s);
    return true;
}

void selection_loosen_all(Selection *s, bool loose) {
    list_mark((List){s->columns, s->count}, s->loose, loose);
}

double selection_without_loose(const Selection *s, double *sums) {
    const Matrix *rows = &s->pool->rules->rows;
    long double cost = 0;
    memcpy(sums, s->sums, rows->tasks * sizeof *sums);
    for (uint32_t k = 0; k < s->count; k++) {
        if (s->loose[s->columns[k]])
            column_add(rows, s->columns[k], -1, sums);
        else
            cost += rows->cost[s->columns[k]];
    }
    return (double)cost;
}

/* ---- The difference ---- */

static List change_tasks(const Selection *s, uint32_t k) {
    return column_tasks(s->pool->matrix, s->changes[k].column);
}

/* `wanted` marks the columns that are settled: they stay, or are among the changes. */
static void add_change(Selection *s, uint32_t column) {
    double sign = s->chosen[column] ? -1 : 1;
    s->wanted[column] = true;
    s->changes[s->change_count++] = (Change){column, NONE, sign};
    List tasks = column_tasks(s->pool->matrix, column);
    for (uint32_t i = 0; i < tasks.count; i++) {
        s->trial[tasks.at[i]] += sign;
        s->parent[tasks.at[i]] = tasks.at[i];
        s->part_of[tasks.at[i]] = NONE;
    }
    s->meter->work += 60 + 20 * (uint64_t)tasks.count;
}

static void displace_holders(Selection *s, const uint32_t *cluster_of, const uint32_t *column_of) {
    for (uint32_t k = 0, entering = s->change_count; k < entering; k++) {
        List tasks = change_tasks(s, k);
        for (uint32_t i = 0; i < tasks.count; i++) {
            uint32_t holder = column_of[cluster_of[tasks.at[i]]];
            if (!is_artificial(s->pool, holder) && !s->wanted[holder]) add_change(s, holder);
        }
    }
}

/* A task that is left short gets a column of its own, if there is one and it pays. */
static void fill_gaps(Selection *s) {
    const Pool *pool = s->pool;
    for (uint32_t k = 0, count = s->change_count; k < count; k++) {
        List tasks = change_tasks(s, k);
        for (uint32_t i = 0; s->changes[k].sign < 0 && i < tasks.count; i++) {
            uint32_t task = tasks.at[i], alone = pool->alone[task];
            double sum = s->trial[task];
            if (sum >= pool->rules->bounds[task].min || is_artificial(pool, alone)) continue;
            double gain =
                row_charge(pool->rules, task, sum) - row_charge(pool->rules, task, sum + 1);
            if (!s->wanted[alone] && !s->chosen[alone] && pool->matrix->cost[alone] < gain)
                add_change(s, alone);
        }
    }
}

static void list_changes(Selection *s, List columns, const uint32_t *cluster_of,
                         const uint32_t *column_of) {
    s->change_count = 0;
    for (uint32_t k = 0; k < columns.count; k++) {
        uint32_t column = columns.at[k];
        if (is_artificial(s->pool, column) || s->wanted[column]) continue;
        if (!s->chosen[column]) add_change(s, column);
        s->wanted[column] = true;
    }
    if (pool_is_exact(s->pool)) displace_holders(s, cluster_of, column_of);
    for (uint32_t k = 0; k < s->count; k++)
        if (s->loose[s->columns[k]] && !s->wanted[s->columns[k]]) add_change(s, s->columns[k]);
    fill_gaps(s);
    for (uint32_t k = 0; k < columns.count; k++)
        if (!is_artificial(s->pool, columns.at[k])) s->wanted[columns.at[k]] = false;
    for (uint32_t k = 0; k < s->change_count; k++) s->wanted[s->changes[k].column] = false;
    s->meter->work += 100 + s->count;
}

/* Also puts the task's trial sum back, so that it is charged once. */
static void charge_task(Selection *s, Part *part, uint32_t task) {
    const Rules *rules = s->pool->rules;
    double before = s->sums[task], after = s->trial[task];
    if (after == before) return;
    part->cost += row_charge(rules, task, after) - row_charge(rules, task, before);
    part->breaks += row_is_broken(rules, task, after) - row_is_broken(rules, task, before);
    part->overfills |= task_is_full(rules, task, after - 1);
    s->trial[task] = before;
}

static void join_part(Selection *s, uint32_t k) {
    Change *change = &s->changes[k];
    List tasks = change_tasks(s, k);
    uint32_t own = NONE,
             *number = tasks.count ? &s->part_of[find_root(s->parent, tasks.at[0])] : &own;
    if (*number == NONE) s->parts[ *number = s->part_count++] = (Part){.first = NONE};
    Part *part = &s->parts[*number];
    change->next = part->first;
    part->first = k;
    part->cost += change->sign * s->pool->matrix->cost[change->column];
    for (uint32_t i = 0; i < tasks.count; i++) charge_task(s, part, tasks.at[i]);
    isud_uses uses = isud_column_uses(s->meter->run->problem, change->column);
    for (uint32_t i = 0; s->duals && i < uses.count; i++)
        part->reduced -=
            change->sign * uses.weights[i] * s->duals[s->pool->rules->tasks + uses.limits[i]];
}

static void find_parts(Selection *s) {
    for (uint32_t k = 0; k < s->change_count; k++) {
        List tasks = change_tasks(s, k);
        for (uint32_t i = 1; i < tasks.count; i++)
            s->parent[find_root(s->parent, tasks.at[i])] = find_root(s->parent, tasks.at[0]);
    }
    s->part_count = 0;
    for (uint32_t k = 0; k < s->change_count; k++) join_part(s, k);
    for (uint32_t p = 0; p < s->part_count; p++) s->parts[p].reduced += s->parts[p].cost;
}

/* ---- Choosing parts ---- */

/* Takes the part, or puts it back. Returns what that adds to the cost. */
static double flip(Selection *s, Part *part) {
    const Rules *rules = s->pool->rules;
    double sign = part->taken ? -1 : 1, change = sign * part->cost;
    part->taken = !part->taken;
    for (uint32_t k = part->first; rules->rows.tasks > rules->tasks && k != NONE;
         k = s->changes[k].next) {
        change += rules_add_column(rules, s->changes[k].column, sign * s->changes[k].sign,
                                   rules->tasks, NONE, s->trial);
        s->meter->work += 30;
    }
    return change;
}

static void put_all_back(Selection *s) {
    const Rules *rules = s->pool->rules;
    for (uint32_t p = 0; p < s->part_count; p++) s->parts[p].taken = false;
    for (uint32_t row = rules->tasks; row < rules->rows.tasks; row++) s->trial[row] = s->sums[row];
}

/* What the taken parts add. It is summed afresh, since large charges come and go on the way. */
static double taken_change(const Selection *s, int *broken) {
    const Rules *rules = s->pool->rules;
    long double change = 0;
    *broken = (int)s->broken;
    for (uint32_t p = 0; p < s->part_count; p++) {
        if (!s->parts[p].taken) continue;
        change += s->parts[p].cost;
        *broken += s->parts[p].breaks;
    }
    for (uint32_t row = rules->tasks; row < rules->rows.tasks; row++) {
        change += row_charge(rules, row, s->trial[row]) - row_charge(rules, row, s->sums[row]);
        *broken +=
            row_is_broken(rules, row, s->trial[row]) - row_is_broken(rules, row, s->sums[row]);
    }
    return (double)change;
}

typedef struct {
    double most;
    bool end_complete;
    double score; /* what the parts marked `best` add, less `most` for each */
} Choice;

static bool may_take(const Part *part, const Choice *choice) {
    return !part->overfills && !(choice->end_complete && part->breaks > 0);
}

static void keep_if_best(Selection *s, Choice *choice) {
    int broken;
    double score = taken_change(s, &broken);
    for (uint32_t p = 0; p < s->part_count; p++) score -= s->parts[p].taken ? choice->most : 0;
    if (score > choice->score || (choice->end_complete && broken)) return;
    for (uint32_t p = 0; p < s->part_count; p++) s->parts[p].best = s->parts[p].taken;
    choice->score = score;
}

/* Starts from the parts whose reduced cost is at most `below`, and flips single ones while that
 * pays, the most doubtful first. */
static void search_from(Selection *s, Choice *choice, double below) {
    put_all_back(s);
    for (uint32_t p = 0; p < s->part_count; p++)
        if (s->parts[p].reduced <= below && may_take(&s->parts[p], choice)) flip(s, &s->parts[p]);
    keep_if_best(s, choice);
    bool flipped = !isinf(choice->most);
    for (unsigned pass = 0; flipped && pass < MOST_PASSES; pass++) {
        flipped = false;
        for (uint32_t k = 0; k < s->part_count; k++) {
            Part *part = &s->parts[s->ranked[k].index];
            if (!may_take(part, choice) ||
                (choice->end_complete && part->taken && part->breaks < 0))
                continue;
            double change = flip(s, part);
            bool pays = part->taken ? change <= choice->most : change < -choice->most;
            if (!pays) flip(s, part);
            flipped |= pays;
        }
    }
    keep_if_best(s, choice);
}

static bool take_best(Selection *s) {
    uint32_t count = s->count, kept = 0;
    bool any = false;
    for (uint32_t p = 0; p < s->part_count; p++)
        for (uint32_t k = s->parts[p].first; s->parts[p].best && k != NONE;
             k = s->changes[k].next) {
            uint32_t column = s->changes[k].column;
            s->chosen[column] = s->loose[column] = s->changes[k].sign > 0;
            if (s->chosen[column]) s->columns[count++] = column;
            any = true;
        }
    if (!any) return false;
    for (uint32_t k = 0; k < count; k++)
        if (s->chosen[s->columns[k]]) s->columns[kept++] = s->columns[k];
    s->count = kept;
    measure(s);
    return true;
}

PartChanges selection_take_parts(Selection *s, List columns, const uint32_t *cluster_of,
                                 const uint32_t *column_of, double most, bool end_complete) {
    list_changes(s, columns, cluster_of, column_of);
    find_parts(s);
    for (uint32_t p = 0; p < s->part_count; p++) {
        s->ranked[p] = (Ranked){fabs(s->parts[p].reduced), p};
        flip(s, &s->parts[p]);
    }
    int broken;
    PartChanges changes = {.all = taken_change(s, &broken)};
    rank_sort(s->ranked, s->part_count);
    Choice choice = {most, end_complete, end_complete && s->broken ? INFINITY : 0};
    search_from(s, &choice, INFINITY);
    if (s->part_count > 1 && !isinf(most) && s->pool->rules->rows.tasks > s->pool->rules->tasks) {
        search_from(s, &choice, most);
        search_from(s, &choice, -INFINITY);
    }
    put_all_back(s);
    double before = s->objective;
    changes.changed = take_best(s);
    changes.taken = s->objective - before;
    return changes;
}

#include "solver/model/problem.h"

#include "solver/base/arena.h"
#include "solver/base/sort.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Columns, and an artificial column for each task, are numbered together in 32 bits. */
#define MAX_COUNT (1U << 30)

isud_problem *isud_problem_new(void) {
    isud_problem *problem = calloc(1, sizeof *problem);
    if (!problem) return NULL;
    problem->matrix.start = calloc(1, sizeof *problem->matrix.start);
    if (!problem->matrix.start) {
        free(problem);
        return NULL;
    }
    return problem;
}

static void matrix_free(Matrix *matrix) {
    free(matrix->start);
    free(matrix->entry);
    free(matrix->cost);
    free(matrix->weight);
}

void isud_problem_free(isud_problem *problem) {
    if (!problem) return;
    matrix_free(&problem->matrix);
    matrix_free(&problem->uses);
    matrix_free(&problem->notes);
    free(problem->task_rules.at);
    free(problem->limits.at);
    free(problem);
}

/* For the column that comes after `columns` others, and the entries up to its end. */
static bool make_room(Matrix *matrix, Capacities *room, uint32_t columns, size_t entries,
                      bool weighted) {
    size_t *start = array_reserve(matrix->start, &room->start, columns + 2ULL, sizeof *start);
    if (start) matrix->start = start;
    uint32_t *entry = array_reserve(matrix->entry, &room->entry, entries, sizeof *entry);
    if (entry) matrix->entry = entry;
    double **numbers = weighted ? &matrix->weight : &matrix->cost;
    double *moved =
        array_reserve(*numbers, &room->numbers, weighted ? entries : columns + 1ULL, sizeof *moved);
    if (moved) *numbers = moved;
    return start && entry && moved;
}

/* For the uses and the notes, which end at the last column that has any. Gives column `columns` - 1
 * that many entries from `at` on. */
static void open_last(Matrix *matrix, uint32_t columns, size_t at, uint32_t count) {
    while (matrix->columns < columns) matrix->start[matrix->columns++] = at;
    matrix->start[columns] = at + count;
}

static size_t entries_before(const Matrix *matrix, uint32_t column) {
    return matrix->columns ? matrix->start[column < matrix->columns ? column : matrix->columns] : 0;
}

static bool strictly_ascending(const uint32_t *tasks, uint32_t count) {
    bool ascending = true;
    for (uint32_t k = 1; k < count; k++) ascending &= tasks[k - 1] < tasks[k];
    return ascending;
}

static isud_error append_column(isud_problem *problem, double cost, const uint32_t *tasks,
                                uint32_t count, uint32_t use_count) {
    Matrix *matrix = &problem->matrix;
    if (!(fabs(cost) <= ISUD_MAX_COST)) return ISUD_BAD_COST;
    if (matrix->columns == MAX_COUNT) return ISUD_BAD_ARGUMENT;
    size_t at = matrix_nonzeros(matrix);
    if (!make_room(matrix, &problem->matrix_capacities, matrix->columns, at + count, false) ||
        (use_count && !make_room(&problem->uses, &problem->use_capacities, matrix->columns,
                                 isud_use_count(problem) + use_count, true)))
        return ISUD_NO_MEMORY;
    if (count) {
        uint32_t *stored = memcpy(matrix->entry + at, tasks, count * sizeof *tasks);
        if (!strictly_ascending(tasks, count)) {
            sort_indices(stored, count);
            if (!strictly_ascending(stored, count)) return ISUD_REPEATED_TASK;
        }
        uint32_t last = stored[count - 1];
        if (last >= MAX_COUNT) return ISUD_BAD_ARGUMENT;
        if (last >= matrix->tasks) matrix->tasks = last + 1;
    }
    matrix->cost[matrix->columns++] = cost;
    matrix->start[matrix->columns] = at + count;
    return ISUD_OK;
}

isud_error isud_add_column(isud_problem *problem, double cost, const uint32_t *tasks,
                           uint32_t count) {
    if (count == 0 && fabs(cost) <= ISUD_MAX_COST) return ISUD_EMPTY_COLUMN;
    return append_column(problem, cost, tasks, count, 0);
}

isud_error isud_add_column_with_uses(isud_problem *problem, double cost, const uint32_t *tasks,
                                     uint32_t count, const isud_uses *uses) {
    for (uint32_t i = 0; i < uses->count; i++)
        if (!(fabs(uses->weights[i]) <= ISUD_MAX_COST) || uses->limits[i] >= MAX_COUNT)
            return ISUD_BAD_ARGUMENT;
    if (!strictly_ascending(uses->limits, uses->count)) return ISUD_BAD_ARGUMENT;
    isud_error error = append_column(problem, cost, tasks, count, uses->count);
    if (error) return error;
    problem->has_rules |= !count || uses->count;
    if (!uses->count) return ISUD_OK;
    Matrix *matrix = &problem->uses;
    size_t at = isud_use_count(problem);
    open_last(matrix, problem->matrix.columns, at, uses->count);
    memcpy(matrix->entry + at, uses->limits, uses->count * sizeof *uses->limits);
    memcpy(matrix->weight + at, uses->weights, uses->count * sizeof *uses->weights);
    uint32_t last = uses->limits[uses->count - 1];
    if (last >= matrix->tasks) matrix->tasks = last + 1;
    return ISUD_OK;
}

static const isud_limit exactly_once = {1, 1, INFINITY, INFINITY};
static const isud_limit unbounded = {-INFINITY, INFINITY, INFINITY, INFINITY};

static isud_error set_rule(isud_problem *problem, LimitList *list, uint32_t index, isud_limit rule,
                           isud_limit usual) {
    if (index >= MAX_COUNT) return ISUD_BAD_ARGUMENT;
    isud_limit *at = array_reserve(list->at, &list->capacity, (size_t)index + 1, sizeof *at);
    if (!at) return ISUD_NO_MEMORY;
    list->at = at;
    while (list->count <= index) list->at[list->count++] = usual;
    list->at[index] = rule;
    problem->has_rules = true;
    return ISUD_OK;
}

static bool is_price(double price) { return fabs(price) <= ISUD_MAX_COST || price == INFINITY; }

isud_error isud_set_task_rule(isud_problem *problem, uint32_t task, uint32_t demand,
                              double uncovered_cost, double overcover_cost) {
    if (!is_price(uncovered_cost) || !is_price(overcover_cost) || overcover_cost < 0 ||
        uncovered_cost + overcover_cost < 0)
        return ISUD_BAD_COST;
    bool usual = demand == 1 && isinf(uncovered_cost) && isinf(overcover_cost);
    isud_limit rule = {demand, demand, uncovered_cost, overcover_cost};
    isud_error error = task >= MAX_COUNT ? ISUD_BAD_ARGUMENT : ISUD_OK;
    if (!error && (!usual || task < problem->task_rules.count))
        error = set_rule(problem, &problem->task_rules, task, rule, exactly_once);
    return error ? error : isud_require_tasks(problem, task + 1);
}

isud_error isud_set_limit(isud_problem *problem, uint32_t limit, const isud_limit *bounds) {
    if (!is_price(bounds->under_cost) || !is_price(bounds->over_cost) || bounds->under_cost < 0 ||
        bounds->over_cost < 0)
        return ISUD_BAD_COST;
    if (!is_price(-bounds->min) || !is_price(bounds->max) || bounds->min > bounds->max)
        return ISUD_BAD_ARGUMENT;
    isud_error error = set_rule(problem, &problem->limits, limit, *bounds, unbounded);
    if (!error && limit >= problem->uses.tasks) problem->uses.tasks = limit + 1;
    return error;
}

static bool copy_rules(LimitList *list, const LimitList *from) {
    if (!from->count) return true;
    list->at = array_reserve(NULL, &list->capacity, from->count, sizeof *list->at);
    if (list->at) memcpy(list->at, from->at, (list->count = from->count) * sizeof *list->at);
    return list->at;
}

isud_problem *problem_copy_rules(const isud_problem *from) {
    isud_problem *problem = isud_problem_new();
    if (!problem || !copy_rules(&problem->task_rules, &from->task_rules) ||
        !copy_rules(&problem->limits, &from->limits)) {
        isud_problem_free(problem);
        return NULL;
    }
    problem->matrix.tasks = from->matrix.tasks;
    problem->uses.tasks = from->uses.tasks;
    problem->has_rules = from->has_rules;
    return problem;
}

isud_error problem_copy_column(isud_problem *problem, const isud_problem *from, uint32_t column) {
    List tasks = column_tasks(&from->matrix, column);
    isud_uses uses = isud_column_uses(from, column);
    isud_error error =
        isud_add_column_with_uses(problem, from->matrix.cost[column], tasks.at, tasks.count, &uses);
    return error ? error : problem_add_note(problem, column_note(from, column));
}

isud_error problem_add_note(isud_problem *problem, List note) {
    if (!note.count) return ISUD_OK;
    uint32_t columns = problem->matrix.columns;
    size_t at = entries_before(&problem->notes, columns - 1);
    if (!make_room(&problem->notes, &problem->note_capacities, columns, at + note.count, false))
        return ISUD_NO_MEMORY;
    open_last(&problem->notes, columns, at, note.count);
    memcpy(problem->notes.entry + at, note.at, note.count * sizeof *note.at);
    return ISUD_OK;
}

ColumnSizes problem_sizes(const isud_problem *problem) {
    return (ColumnSizes){problem->matrix.columns, matrix_nonzeros(&problem->matrix),
                         isud_use_count(problem),
                         entries_before(&problem->notes, problem->matrix.columns)};
}

/* It then claims to have all the columns to come, so that a reader need not look at a count which
 * is changing. */
static bool reserve_extras(Matrix *matrix, Capacities *room, uint32_t columns, size_t most_columns,
                           size_t entries, bool weighted) {
    size_t at = entries_before(matrix, columns);
    if (!entries) return true;
    if (!make_room(matrix, room, (uint32_t)most_columns, entries, weighted)) return false;
    open_last(matrix, columns, at, 0);
    matrix->columns = (uint32_t)most_columns;
    return true;
}

bool problem_reserve(isud_problem *problem, ColumnSizes most) {
    uint32_t columns = problem->matrix.columns;
    return most.columns <= MAX_COUNT &&
           make_room(&problem->matrix, &problem->matrix_capacities, (uint32_t)most.columns,
                     most.tasks, false) &&
           reserve_extras(&problem->uses, &problem->use_capacities, columns, most.columns,
                          most.uses, true) &&
           reserve_extras(&problem->notes, &problem->note_capacities, columns, most.columns,
                          most.notes, false);
}

static void append_entries(Matrix *matrix, uint32_t column, List entries, const double *weights) {
    size_t at = matrix->start[column];
    matrix->start[column + 1] = at + entries.count;
    if (!entries.count) return;
    memcpy(matrix->entry + at, entries.at, entries.count * sizeof *entries.at);
    if (weights) memcpy(matrix->weight + at, weights, entries.count * sizeof *weights);
}

bool problem_append(isud_problem *problem, const isud_problem *from, uint32_t column,
                    const ColumnSizes *most) {
    List tasks = column_tasks(&from->matrix, column), note = column_note(from, column);
    isud_uses uses = isud_column_uses(from, column);
    ColumnSizes now = problem_sizes(problem);
    if (now.columns == most->columns || now.tasks + tasks.count > most->tasks ||
        now.uses + uses.count > most->uses || now.notes + note.count > most->notes)
        return false;
    uint32_t last = problem->matrix.columns++;
    problem->matrix.cost[last] = from->matrix.cost[column];
    append_entries(&problem->matrix, last, tasks, NULL);
    if (most->uses)
        append_entries(&problem->uses, last, (List){uses.limits, uses.count}, uses.weights);
    if (most->notes) append_entries(&problem->notes, last, note, NULL);
    return true;
}

isud_limit row_rule(const isud_problem *problem, uint32_t row) {
    if (row < problem->matrix.tasks)
        return row < problem->task_rules.count ? problem->task_rules.at[row] : exactly_once;
    row -= problem->matrix.tasks;
    return row < problem->limits.count ? problem->limits.at[row] : unbounded;
}

isud_error isud_require_tasks(isud_problem *problem, uint32_t count) {
    if (count > MAX_COUNT) return ISUD_BAD_ARGUMENT;
    if (count > problem->matrix.tasks) problem->matrix.tasks = count;
    return ISUD_OK;
}

uint32_t isud_task_count(const isud_problem *problem) { return problem->matrix.tasks; }
uint32_t isud_column_count(const isud_problem *problem) { return problem->matrix.columns; }
size_t isud_nonzero_count(const isud_problem *problem) { return matrix_nonzeros(&problem->matrix); }

double isud_column_cost(const isud_problem *problem, uint32_t column) {
    return problem->matrix.cost[column];
}

const uint32_t *isud_column_tasks(const isud_problem *problem, uint32_t column, uint32_t *count) {
    List tasks = column_tasks(&problem->matrix, column);
    *count = tasks.count;
    return tasks.at;
}

isud_uses isud_column_uses(const isud_problem *problem, uint32_t column) {
    if (column >= problem->uses.columns) return (isud_uses){0};
    List limits = column_tasks(&problem->uses, column);
    return (isud_uses){limits.count, limits.at, problem->uses.weight + problem->uses.start[column]};
}

size_t isud_use_count(const isud_problem *problem) {
    return entries_before(&problem->uses, problem->matrix.columns);
}

bool isud_is_partitioning(const isud_problem *problem) { return !problem->has_rules; }

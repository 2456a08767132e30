/* Columns with their costs, stored end to end. As a rule all entries are ones, and each row is a
 * task that wants a sum of 1. A weighted matrix is an LP `Ax = demand` that has any rows as its
 * "tasks". */
#ifndef SOLVER_MODEL_MATRIX_H
#define SOLVER_MODEL_MATRIX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NONE UINT32_MAX
/* The room of a slack that has no bound. */
#define NO_UPPER_BOUND 1e30

typedef struct {
    uint32_t tasks, columns;
    size_t *start;   /* columns + 1 offsets into entry */
    uint32_t *entry; /* each column's tasks, ascending */
    double *cost;

    /* NULL or 0 unless it is weighted. */
    double *weight;  /* by entry */
    double *demand;  /* by row */
    double *room;    /* by column: 0 if it is binary, or else the most that this slack may be */
    uint32_t limits; /* the first rows, whose weights may be other than 1 */
} Matrix;

typedef struct {
    const uint32_t *at;
    uint32_t count;
} List;

static inline List column_tasks(const Matrix *matrix, uint32_t column) {
    size_t start = matrix->start[column];
    return (List){matrix->entry + start, (uint32_t)(matrix->start[column + 1] - start)};
}

/* For a loop that has reached place k in a scattered list of columns. */
static inline void prefetch_column(const Matrix *matrix, List columns, uint32_t k) {
    if (k + 16 < columns.count) __builtin_prefetch(&matrix->start[columns.at[k + 16]]);
    if (k + 8 < columns.count) __builtin_prefetch(matrix->entry + matrix->start[columns.at[k + 8]]);
}

static inline size_t matrix_nonzeros(const Matrix *matrix) {
    return matrix->start[matrix->columns];
}

static inline double sum_over(List tasks, const double *values) {
    double even = 0, odd = 0;
    uint32_t k = 0;
    for (; k + 1 < tasks.count; k += 2) {
        even += values[tasks.at[k]];
        odd += values[tasks.at[k + 1]];
    }
    return even + odd + (k < tasks.count ? values[tasks.at[k]] : 0);
}

/* NULL for ones. */
static inline const double *column_weights(const Matrix *matrix, uint32_t column) {
    return matrix->weight ? matrix->weight + matrix->start[column] : NULL;
}

static inline bool is_slack(const Matrix *matrix, uint32_t column) {
    return matrix->room && matrix->room[column] > 0;
}

static inline double column_upper(const Matrix *matrix, uint32_t column) {
    return is_slack(matrix, column) ? matrix->room[column] : 1;
}

static inline double column_dot(const Matrix *matrix, uint32_t column, const double *values) {
    List rows = column_tasks(matrix, column);
    if (!matrix->weight) return sum_over(rows, values);
    const double *weight = column_weights(matrix, column);
    double sum = 0;
    for (uint32_t i = 0; i < rows.count; i++) sum += weight[i] * values[rows.at[i]];
    return sum;
}

static inline void column_add(const Matrix *matrix, uint32_t column, double factor,
                              double *values) {
    List rows = column_tasks(matrix, column);
    const double *weight = column_weights(matrix, column);
    for (uint32_t i = 0; i < rows.count; i++)
        values[rows.at[i]] += weight ? factor * weight[i] : factor;
}

static inline bool list_holds(List ascending, uint32_t item) {
    const uint32_t *at = ascending.at;
    if (!ascending.count) return false;
    for (uint32_t left = ascending.count; left > 1; left -= left / 2)
        at += at[left / 2] <= item ? left / 2 : 0;
    return *at == item;
}

static inline void list_mark(List list, bool *marked, bool value) {
    for (uint32_t i = 0; i < list.count; i++) marked[list.at[i]] = value;
}

/* The place of the first item that is marked, or the list's length. */
static inline uint32_t list_first_marked(List list, const bool *marked) {
    uint32_t i = 0;
    while (i < list.count && !marked[list.at[i]]) i++;
    return i;
}

static inline bool list_avoids(List list, const bool *marked) {
    return list_first_marked(list, marked) == list.count;
}

/* Whether two ascending lists have an item in common. */
bool lists_meet(List a, List b);

#endif

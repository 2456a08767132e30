/* Columns of ones with their costs, stored end to end. */
#ifndef SOLVER_MODEL_MATRIX_H
#define SOLVER_MODEL_MATRIX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define NONE UINT32_MAX

typedef struct {
    uint32_t tasks, columns;
    size_t *start;   /* columns + 1 offsets into entry */
    uint32_t *entry; /* each column's tasks, ascending */
    double *cost;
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

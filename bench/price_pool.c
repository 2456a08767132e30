/* The pricing of generation.py's client, which loads it as a shared library. */
#include <stdint.h>
#include <stdlib.h>

/* So that a round's columns are spread over the tasks, and not all around the dearest few. */
enum { MOST_ON_A_TASK = 10 };

typedef struct {
    double reduced;
    int32_t column;
} Candidate;

static int compare_candidates(const void *left, const void *right) {
    const Candidate *a = left, *b = right;
    if (a->reduced != b->reduced) return a->reduced < b->reduced ? -1 : 1;
    return a->column - b->column;
}

/* Chooses columns that are not yet `sent` and whose reduced cost is under `below`, and marks them.
 * With `most` 0 it takes all of them. Returns how many, or -1 without memory. A closed task must
 * have the dual -INFINITY. */
int32_t price_pool(int32_t task_count, int32_t column_count, const double *costs,
                   const int32_t *starts, const int32_t *tasks, const double *duals, double below,
                   int32_t most, char *sent, int32_t *chosen) {
    Candidate *candidates = calloc((size_t)column_count + 1, sizeof *candidates);
    int32_t *held = calloc((size_t)task_count + 1, sizeof *held);
    int32_t found = 0, count = candidates && held ? 0 : -1;
    for (int32_t j = 0; count == 0 && j < column_count; j++) {
        double reduced = costs[j];
        for (int32_t k = starts[j]; k < starts[j + 1]; k++) reduced -= duals[tasks[k]];
        if (reduced < below && !sent[j]) candidates[found++] = (Candidate){reduced, j};
    }
    if (found) qsort(candidates, (size_t)found, sizeof *candidates, compare_candidates);
    for (int32_t i = 0; i < found && (!most || count < most); i++) {
        int32_t j = candidates[i].column, k = starts[j];
        while (k < starts[j + 1] && held[tasks[k]] < MOST_ON_A_TASK) k++;
        if (most && found > most && k < starts[j + 1]) continue;
        for (k = starts[j]; k < starts[j + 1]; k++) held[tasks[k]]++;
        sent[j] = 1;
        chosen[count++] = j;
    }
    free(candidates);
    free(held);
    return count;
}

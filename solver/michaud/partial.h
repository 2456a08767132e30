/* A partial solution: the tasks that its columns leave open, and the columns that are still free,
 * which is to say neither at one nor at zero. Columns go by their place in the equivalent problem.
 * Every change can be taken back, and memory is linear in the nonzeros. */
#ifndef SOLVER_MICHAUD_PARTIAL_H
#define SOLVER_MICHAUD_PARTIAL_H

#include "solver/michaud/equivalent.h"

/* Some of the 64 places in one word of a bitset. */
typedef struct {
    uint64_t bits;
    uint32_t word;
} Chunk;

/* To restore a copy of this is to backtrack. */
typedef struct {
    uint32_t open;    /* tasks */
    uint32_t end;     /* the columns from this place on are at zero */
    uint32_t changes; /* on the trail */
} Extent;

typedef struct {
    Extent now;
    uint64_t *free; /* a bitset of places; it means nothing past the word that holds `end` */

    /* Private. */
    const Matrix *matrix;
    const Ranked *columns;
    Chunk *chunks, *trail;
    size_t *first;           /* by task: where its chunks start; they end with a word of NONE */
    uint32_t *tasks, *place; /* the open tasks come first; `place` is the inverse */
    double *failures; /* by task: 1 more than the times that it was left with no free column */
    Meter *meter;
    Arena arena;
} Partial;

/* All admitted columns start free. False when the run is stopping; free it either way. */
bool partial_init(Partial *partial, const Matrix *matrix, const Equivalent *equivalent,
                  Meter *meter);
void partial_free(Partial *partial);

/* Sets the columns from `end` on to zero. */
void partial_truncate(Partial *partial, uint32_t end);
/* Sets a column to one and, by the infeasibility rule, all that meet it to zero. */
void partial_take(Partial *partial, uint32_t place);
void partial_restore(Partial *partial, Extent earlier);

/* The first free column from `place` on, or NONE. */
uint32_t partial_next_free(const Partial *partial, uint32_t place);
/* The paper's block S of the open task with the fewest free columns for its failures, as chunks
 * that also hold columns at zero. NULL if some open task has no free column. */
const Chunk *partial_choose_block(Partial *partial);

#endif

/* Allocations that live and die together, so that their owner checks once and frees once. */
#ifndef SOLVER_BASE_ARENA_H
#define SOLVER_BASE_ARENA_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    struct ArenaBlock *last;
    bool failed; /* some request returned NULL */
} Arena;

/* Zeroed, and aligned for the widest vector instructions. A count of 0 is fine. */
void *arena_take(Arena *arena, size_t count, size_t size);
/* The same, left uninitialised. */
void *arena_take_raw(Arena *arena, size_t count, size_t size);
void arena_free(Arena *arena);

#define TAKE(arena, type, count) ((type *)arena_take((arena), (count), sizeof(type)))
#define TAKE_RAW(arena, type, count) ((type *)arena_take_raw((arena), (count), sizeof(type)))

/* Moves a malloc'ed array to one of at least `needed` items, growing geometrically. Returns NULL,
 * with `items` and `capacity` as they were, when memory runs out. */
void *array_reserve(void *items, size_t *capacity, size_t needed, size_t size);

#endif

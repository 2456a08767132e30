#include "solver/base/arena.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { ALIGNMENT = 64, HUGE_BLOCK = 3 << 20 };

struct ArenaBlock {
    struct ArenaBlock *previous;
};

/* A large array otherwise spends longer on its page faults than on being filled. The advice covers
 * the pages at both ends too: a mapping that it split could no longer be moved by realloc. */
static void prefer_huge_pages(void *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
    if (!block || bytes < HUGE_BLOCK) return;
    size_t offset = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    (void)madvise((char *)block - offset, offset + bytes, MADV_HUGEPAGE);
#endif
}

static void *take(Arena *arena, size_t count, size_t size, bool zeroed) {
    struct ArenaBlock *block = NULL;
    if (count <= SIZE_MAX / 2 / size) {
        size_t bytes = count * size + sizeof *block + ALIGNMENT;
        block = zeroed ? calloc(1, bytes) : malloc(bytes);
        prefer_huge_pages(block, bytes);
    }
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    block->previous = arena->last;
    arena->last = block;
    char *data = (char *)(block + 1);
    return data + (-(uintptr_t)data & (ALIGNMENT - 1));
}

void *arena_take(Arena *arena, size_t count, size_t size) { return take(arena, count, size, true); }

void *arena_take_raw(Arena *arena, size_t count, size_t size) {
    return take(arena, count, size, false);
}

void arena_free(Arena *arena) {
    /* The arena may itself lie in one of its blocks. */
    struct ArenaBlock *block = arena->last;
    *arena = (Arena){0};
    while (block) {
        struct ArenaBlock *previous = block->previous;
        free(block);
        block = previous;
    }
}

void *array_reserve(void *items, size_t *capacity, size_t needed, size_t size) {
    if (items && needed <= *capacity) return items;
    if (needed > SIZE_MAX / 4 / size) return NULL;
    size_t larger = needed + needed / 2 + 16;
    void *moved = realloc(items, larger * size);
    prefer_huge_pages(moved, larger * size);
    if (moved) *capacity = larger;
    return moved;
}

#include "solver/mam/candidates.h"

#include <stdlib.h>
#include <string.h>

static size_t size_of(uint32_t columns) { return sizeof(Candidate) + columns * sizeof(uint32_t); }

Candidate *candidate_new(Candidates *list, const MamSubproblem *sub, Candidate *parent,
                         List columns, bool fixes) {
    Candidate *candidate = malloc(size_of(columns.count));
    if (!meter_had_memory(sub->meter, candidate) || !candidate) return NULL;
    *candidate = (Candidate){.parent = parent,
                             .bound = sub->state.bound,
                             .number = list->made++,
                             .holders = 1,
                             .fixes = fixes,
                             .count = columns.count};
    if (columns.count) memcpy(candidate->columns, columns.at, columns.count * sizeof *columns.at);
    if (parent) parent->holders++;
    if (list->bytes < list->budget)
        candidate->state = subproblem_save(sub, &candidate->state_bytes);
    list->bytes += size_of(columns.count) + candidate->state_bytes;
    return candidate;
}

void candidate_drop_state(Candidates *list, Candidate *candidate) {
    free(candidate->state);
    list->bytes -= candidate->state_bytes;
    candidate->state = NULL;
    candidate->state_bytes = 0;
}

void candidate_release(Candidates *list, Candidate *candidate) {
    while (candidate && --candidate->holders == 0) {
        Candidate *parent = candidate->parent;
        candidate_drop_state(list, candidate);
        list->bytes -= size_of(candidate->count);
        free(candidate);
        candidate = parent;
    }
}

/* Among equal bounds the newest goes first, as it is likely to be nearest to a plan. */
static bool precedes(const Candidate *a, const Candidate *b) {
    return a->bound != b->bound ? a->bound < b->bound : a->number > b->number;
}

bool candidates_store(Candidates *list, Candidate *candidate) {
    if (list->stack || list->bytes >= list->budget / 2) {
        candidate->below = list->stack;
        list->stack = candidate;
        return true;
    }
    Candidate **heap =
        array_reserve(list->heap, &list->capacity, list->count + 1, sizeof(Candidate *));
    if (!heap) {
        candidate_release(list, candidate);
        return false;
    }
    list->heap = heap;
    size_t at = list->count++;
    for (; at && precedes(candidate, heap[(at - 1) / 2]); at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = candidate;
    return true;
}

Candidate *candidates_take(Candidates *list) {
    Candidate *first = list->stack, **heap = list->heap;
    if (first) list->stack = first->below;
    if (first || !list->count) return first;
    first = heap[0];
    Candidate *last = heap[--list->count];
    size_t at = 0;
    for (size_t child = 1; child < list->count; at = child, child = 2 * at + 1) {
        if (child + 1 < list->count && precedes(heap[child + 1], heap[child])) child++;
        if (!precedes(heap[child], last)) break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return first;
}

Units candidates_least_bound(const Candidates *list) {
    return list->count ? list->heap[0]->bound : REMOVED;
}

void candidates_free(Candidates *list) {
    while (list->stack) candidate_release(list, candidates_take(list));
    while (list->count) candidate_release(list, list->heap[--list->count]);
    free(list->heap);
    *list = (Candidates){.budget = list->budget};
}

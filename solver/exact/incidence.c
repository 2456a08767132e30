#include "solver/exact/incidence.h"

bool incidence_build(Incidence *incidence, const Matrix *matrix, Arena *arena, Meter *meter) {
    size_t words = incidence->words = incidence_words(matrix);
    incidence->bits = TAKE(arena, uint64_t, words * matrix->tasks);
    if (!meter_allocated(meter, arena)) return false;
    for (uint32_t column = 0; column < matrix->columns; column++) {
        List tasks = column_tasks(matrix, column);
        for (uint32_t i = 0; i < tasks.count; i++)
            bit_set(incidence->bits + tasks.at[i] * words, column);
    }
    return meter_tick(meter, words * matrix->tasks / 2 + 2 * matrix_nonzeros(matrix));
}

static inline bool any_bit(const uint64_t *words) {
    return ((words[0] | words[1]) | (words[2] | words[3]) | (words[4] | words[5]) |
            (words[6] | words[7])) != 0;
}

/* One vector, from word `at` on, of the columns that hold one of the tasks. */
static inline void gather_meeting(const Incidence *incidence, List tasks, size_t at,
                                  Words *meeting) {
    *meeting = (Words){0};
    for (uint32_t i = 0; i < tasks.count; i++)
        *meeting |= CONST_WORDS(incidence_of(incidence, tasks.at[i]) + at);
}

VECTORIZED void incidence_avoiding(const Incidence *incidence, List tasks, const uint64_t *from,
                                   uint64_t *to) {
    for (size_t at = 0; at < incidence->words; at += LANES) {
        Words meeting;
        gather_meeting(incidence, tasks, at, &meeting);
        WORDS(to + at) = CONST_WORDS(from + at) & ~meeting;
    }
}

VECTORIZED bool incidence_keep_meeting(const Incidence *incidence, List tasks, uint64_t *set,
                                       Meter *meter) {
    Words left = {0};
    for (size_t at = 0; at < incidence->words; at += LANES) {
        if (!any_bit(set + at)) continue;
        Words meeting;
        gather_meeting(incidence, tasks, at, &meeting);
        left |= WORDS(set + at) &= meeting;
        meter->work += 3 + tasks.count;
    }
    meter->work += 5 + incidence->words / LANES;
    return any_bit((const uint64_t *)&left);
}

VECTORIZED uint32_t incidence_first_avoiding(const Incidence *incidence, List tasks,
                                             const uint64_t *set, Meter *meter) {
    for (size_t at = 0; at < incidence->words; at += LANES) {
        meter->work++;
        if (!any_bit(set + at)) continue;
        Words meeting;
        gather_meeting(incidence, tasks, at, &meeting);
        Words avoiding = CONST_WORDS(set + at) & ~meeting;
        meter->work += 5 + tasks.count;
        for (size_t lane = 0; lane < LANES; lane++)
            if (avoiding[lane]) return first_member(at + lane, avoiding[lane]);
    }
    return NONE;
}

#include "job/kind.h"

#include "job/schedule/kind.h"

#include <stdlib.h>

const ProblemOps *problem_ops(const Problem *problem) {
    static const ProblemOps pool_ops;
    static const ProblemOps *const kinds[PROBLEM_KINDS] = {
        [PROBLEM_POOL] = &pool_ops, [PROBLEM_SCHEDULE] = &schedule_ops};
    return kinds[problem->kind];
}

bool problem_generates_columns(const Problem *problem) {
    return problem_ops(problem)->open_source != NULL;
}

uint32_t problem_crew_count(const Problem *problem) {
    const ProblemOps *ops = problem_ops(problem);
    return ops->crew_count ? ops->crew_count(problem) : 0;
}

uint32_t problem_crew_of(const Problem *problem, uint32_t column) {
    const ProblemOps *ops = problem_ops(problem);
    return ops->crew_of ? ops->crew_of(problem, column) : NO_INDEX;
}

CrewNeed problem_crew_need(const Problem *problem, uint32_t crew) {
    const ProblemOps *ops = problem_ops(problem);
    return ops->crew_need ? ops->crew_need(problem, crew) : CREW_NEEDED;
}

bool *problem_crews_of(const Problem *problem, const Indices *columns) {
    bool *has_column = calloc((size_t)problem_crew_count(problem) + 1, sizeof *has_column);
    for (uint32_t i = 0; has_column && i < columns->count; i++) {
        uint32_t crew = problem_crew_of(problem, columns->items[i]);
        if (crew != NO_INDEX) has_column[crew] = true;
    }
    return has_column;
}

bool problem_idle_uses(const Problem *problem, uint32_t crew, Uses *room, isud_uses *uses) {
    const ProblemOps *ops = problem_ops(problem);
    uses_clear(room);
    if (ops->add_idle_uses) ops->add_idle_uses(problem, crew, room);
    return uses_sort(room, uses);
}

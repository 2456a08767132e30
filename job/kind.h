/* What a kind of problem adds to the general steps of a job. */
#ifndef JOB_KIND_H
#define JOB_KIND_H

#include "job/run/run.h"

/* How many of a crew's columns a plan has: any number, one at most, or exactly one. */
typedef enum { CREW_UNCOUNTED, CREW_OPTIONAL, CREW_NEEDED } CrewNeed;

/* A kind leaves NULL where it has nothing to add. A pool of columns adds nothing at all. */
typedef struct {
    void (*free)(Problem *problem);

    /* A submission goes through these in order, and its file of locks is read after the first. */
    bool (*make_start)(Job *job, Problem *problem, const Caps *caps, Fault *fault);
    bool (*fit_start)(Job *job, Problem *problem, Fault *fault);
    bool (*validate)(Job *job, const Problem *problem, Fault *fault);

    uint32_t (*crew_count)(const Problem *problem);
    uint32_t (*crew_of)(const Problem *problem, uint32_t column);
    CrewNeed (*crew_need)(const Problem *problem, uint32_t crew);
    /* Adds what the crew uses of the limits in a plan that has none of its columns. One that
     * is not counted must use nothing, or have no column. */
    void (*add_idle_uses)(const Problem *problem, uint32_t crew, Uses *uses);

    /* Whether a column of solution_start is in every plan, though it is not locked. */
    bool (*is_fixed)(const Problem *problem, uint32_t column);
    /* Whether every plan covers the task as the start does. A column that holds such a task must
     * belong to a crew that is counted, unless it is fixed. */
    bool (*is_settled)(const Problem *problem, uint32_t task);

    /* For a kind that generates its own columns. `open_source` is false without memory, and
     * `close_source` is called even then. `announce` notes that a solution has been reported. */
    bool (*open_source)(Problem *problem, bool resumed, ColumnSource *source);
    void (*close_source)(void *context);
    void (*announce)(Problem *problem, const Indices *columns);

    /* Adds members to a solution's JSON. */
    void (*describe_solution)(Buffer *out, const Problem *problem, const Indices *columns);
} ProblemOps;

const ProblemOps *problem_ops(const Problem *problem);

/* If it does, the problem has only the columns that were given or have been in a solution. */
bool problem_generates_columns(const Problem *problem);

/* A crew is a set of columns of which every solution has as many as the crew's need says. */
uint32_t problem_crew_count(const Problem *problem);
/* NO_INDEX for a column of no crew. */
uint32_t problem_crew_of(const Problem *problem, uint32_t column);
CrewNeed problem_crew_need(const Problem *problem, uint32_t crew);
/* By crew, whether it has one of the columns. The caller frees the result; NULL without memory. */
bool *problem_crews_of(const Problem *problem, const Indices *columns);
/* Valid until the next use of `room`. False without memory. */
bool problem_idle_uses(const Problem *problem, uint32_t crew, Uses *room, isud_uses *uses);

#endif

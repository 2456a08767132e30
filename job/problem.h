/* The solver's model with the user's ids, and the checks that every reader shares. */
#ifndef JOB_PROBLEM_H
#define JOB_PROBLEM_H

#include "job/task_order.h"
#include "job/uses.h"
#include "util/fault.h"
#include "util/indices.h"
#include "util/names.h"

enum { LONGEST_ID = 1024 };

typedef struct {
    uint64_t bytes; /* of one input, after unzipping */
    uint64_t tasks;
    uint64_t columns;
    uint64_t nonzeros;
    uint64_t limits;
    uint64_t uses; /* of limits, over all columns */
} Caps;

/* What the indices can hold: the caps of a local run, and the most that an operator may set. */
extern const Caps widest_caps;

/* What a kind does in its own way is in the tables of job/kind.h and formats/kind.h. */
typedef enum { PROBLEM_POOL, PROBLEM_SCHEDULE, PROBLEM_KINDS } ProblemKind;

typedef struct Schedule Schedule;

typedef struct {
    isud_problem *model; /* the columns with their uses, but no rules */
    Names tasks;
    Names columns;
    TaskOrders orders;
    double constant; /* added to every plan's cost; an MPS file may have one */
    bool has_initial;
    Indices initial; /* ascending */
    /* Changes count from the initial solution, unless there is this other plan. */
    bool has_baseline;
    Indices baseline; /* ascending */
    Names dropped;    /* the columns of whichever it is that edits took away */
    /* Of a reoptimized problem: the columns that it and its ancestors have had. Else 0. */
    uint32_t positions;

    Indices locked; /* ascending, with no overlap */
    double change_penalty;
    double
        removal_penalty; /* for each column of the baseline that a plan lacks; only a schedule's */
    bool has_penalty;    /* whether this job or an ancestor was given either, even as 0 */
    double max_changes;  /* the most columns of a plan that are not in the baseline, or INFINITY */

    /* See constraints.h. */
    double uncovered_cost, overcover_cost; /* NAN for none */
    Buffer task_rules;                     /* the first tasks' own */
    bool has_limits;                       /* though perhaps none: a column's uses count */
    Names limit_ids;
    Buffer limits;

    ProblemKind kind;
    Schedule *schedule; /* of a PROBLEM_SCHEDULE, and only for that kind's own files */
} Problem;

typedef struct {
    double cost;
    Indices tasks; /* ascending */
    Slice order;   /* see task_order.h */
    isud_uses uses;
} StoredColumn;

/* Takes a problem's columns one by one, in order. */
typedef bool ColumnSink(void *context, const StoredColumn *column, Fault *fault);
/* The same, for those that are added to an open job. */
typedef bool NamedColumnSink(void *context, Slice id, const StoredColumn *column, Fault *fault);

/* Whether or not it succeeds, problem_free undoes it. */
bool problem_init(Problem *problem, Fault *fault);
void problem_free(Problem *problem);

/* The plan that changes are counted from, and whether there is one. */
const Indices *problem_baseline(const Problem *problem);
bool problem_counts_changes(const Problem *problem);
/* What a column adds to an objective: its cost with the change penalty, or less the removal penalty
 * that it saves. */
double problem_charged_cost(const Problem *problem, uint32_t column);
/* What every objective has beside its columns and prices. */
static inline double problem_offset(const Problem *problem) {
    return problem->constant + problem->removal_penalty * problem_baseline(problem)->count;
}

/* A column's tasks in the order in which they were given. */
typedef struct {
    uint32_t count;
    const uint32_t *ascending;
    Slice order;
} GivenTasks;

GivenTasks problem_given_tasks(const Problem *problem, uint32_t column);

static inline uint32_t given_task(const GivenTasks *tasks, uint32_t position) {
    return tasks->ascending[task_order_place(tasks->order, tasks->count, position)];
}

/* Opens the next object of a JSON list, with the members that a submission gives the column. */
void problem_open_column(Buffer *out, const Problem *problem, uint32_t column);

/* The faults of these functions have no place: the reader adds it. */

bool fail_in_solver(isud_error error, Fault *fault);
/* Says of a fault in a plan, which keeps its place, that the plan is the locked columns. */
bool fail_in_locks(Fault *fault);
bool check_cap(uint64_t count, uint64_t limit, const char *what, Fault *fault);
/* Of a column that pays the change penalty. */
bool check_penalised_cost(const Problem *problem, Slice id, double cost, Fault *fault);
/* `kind` is a word such as "task". */
bool add_id(Names *names, Slice id, const char *kind, Fault *fault);
bool problem_add_task(Problem *problem, Slice id, const Caps *caps, Fault *fault);
bool problem_add_dropped(Problem *problem, Slice id, const Caps *caps, Fault *fault);
/* With id.data NULL, the column is named by its position. May reorder `tasks`, which may be empty
 * only if `uses` is not NULL. */
bool problem_add_column(Problem *problem, Slice id, double cost, Indices *tasks, Uses *uses,
                        const Caps *caps, Fault *fault);
/* Adds a column whose id comes apart from it. */
ColumnSink problem_add_stored_column;
/* The id must be new. It is not hashed: see names_index. */
NamedColumnSink problem_add_named_column;
/* After the last task and column. */
bool problem_finish(Problem *problem, Fault *fault);

#endif

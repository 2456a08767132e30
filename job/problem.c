#include "job/problem.h"

#include "job/kind.h"
#include "util/json_writer.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

const Caps widest_caps = {.bytes = UINT64_C(1) << 36,
                          .tasks = 10000000,
                          .columns = 1000000000,
                          .nonzeros = 2000000000,
                          .limits = 10000000,
                          .uses = 2000000000};

bool problem_init(Problem *problem, Fault *fault) {
    *problem = (Problem){.model = isud_problem_new(),
                         .max_changes = INFINITY,
                         .uncovered_cost = NAN,
                         .overcover_cost = NAN};
    return problem->model || fail_no_memory(fault);
}

void problem_free(Problem *problem) {
    if (problem->model) isud_problem_free(problem->model);
    names_free(&problem->tasks);
    names_free(&problem->columns);
    task_orders_free(&problem->orders);
    indices_free(&problem->initial);
    indices_free(&problem->baseline);
    names_free(&problem->dropped);
    indices_free(&problem->locked);
    buffer_free(&problem->task_rules);
    names_free(&problem->limit_ids);
    buffer_free(&problem->limits);
    if (problem_ops(problem)->free) problem_ops(problem)->free(problem);
    *problem = (Problem){0};
}

const Indices *problem_baseline(const Problem *problem) {
    return problem->has_baseline ? &problem->baseline : &problem->initial;
}

bool problem_counts_changes(const Problem *problem) {
    return problem->has_baseline ? problem->baseline.count || names_count(&problem->dropped)
                                 : problem->has_initial;
}

double problem_charged_cost(const Problem *problem, uint32_t column) {
    double cost = isud_column_cost(problem->model, column);
    return indices_hold(problem_baseline(problem), column) ? cost - problem->removal_penalty
                                                           : cost + problem->change_penalty;
}

GivenTasks problem_given_tasks(const Problem *problem, uint32_t column) {
    GivenTasks tasks = {.order = task_order_of(&problem->orders, column)};
    tasks.ascending = isud_column_tasks(problem->model, column, &tasks.count);
    return tasks;
}

void problem_open_column(Buffer *out, const Problem *problem, uint32_t column) {
    GivenTasks tasks = problem_given_tasks(problem, column);
    names_open_object(out, &problem->columns, column);
    write_number_member(out, "cost", isud_column_cost(problem->model, column));
    write_json_member(out, "tasks", slice_of("["));
    for (uint32_t i = 0; i < tasks.count; i++)
        names_write_item(out, &problem->tasks, given_task(&tasks, i));
    buffer_add_char(out, ']');
    isud_uses uses = isud_column_uses(problem->model, column);
    if (!uses.count && tasks.count) return;
    write_json_member(out, "uses", slice_of("{"));
    for (uint32_t i = 0; i < uses.count; i++)
        names_write_number(out, &problem->limit_ids, uses.limits[i], uses.weights[i]);
    buffer_add_char(out, '}');
}

bool check_cap(uint64_t count, uint64_t limit, const char *what, Fault *fault) {
    return count <= limit ||
           fail(fault, FAULT_TOO_LARGE, "the input has more than the limit of %" PRIu64 " %s",
                limit, what);
}

bool check_penalised_cost(const Problem *problem, Slice id, double cost, Fault *fault) {
    return cost + problem->change_penalty <= ISUD_MAX_COST ||
           fail(fault, FAULT_INVALID_VALUE,
                "change_penalty takes the cost of column " QUOTED " past 1e12", QUOTE(id));
}

bool add_id(Names *names, Slice id, const char *kind, Fault *fault) {
    if (id.size == 0 || id.size > LONGEST_ID)
        return fail(fault, FAULT_INVALID_VALUE, "a %s's id must be 1 to %d bytes long", kind,
                    LONGEST_ID);
    uint32_t other = names_find(names, id);
    if (other != NO_INDEX)
        return fail(fault, FAULT_DUPLICATE_ID,
                    "%ss number %" PRIu32 " and %" PRIu32 " both have the id " QUOTED, kind,
                    other + 1, names_count(names) + 1, QUOTE(id));
    return names_add(names, id) || fail_no_memory(fault);
}

bool problem_add_task(Problem *problem, Slice id, const Caps *caps, Fault *fault) {
    return check_cap(names_count(&problem->tasks) + 1, caps->tasks, "tasks", fault) &&
           add_id(&problem->tasks, id, "task", fault);
}

bool problem_add_dropped(Problem *problem, Slice id, const Caps *caps, Fault *fault) {
    return check_cap(names_count(&problem->dropped) + 1, caps->columns, "columns", fault) &&
           add_id(&problem->dropped, id, "dropped column", fault);
}

static bool fail_repeated_task(const Problem *problem, Slice column, Indices *tasks, Fault *fault) {
    indices_sort(tasks);
    uint32_t i = 1;
    while (i + 1 < tasks->count && tasks->items[i] != tasks->items[i - 1]) i++;
    NumberText room;
    Slice task = names_get(&problem->tasks, tasks->items[i], &room);
    return fail(fault, FAULT_REPEATED_TASK, "column " QUOTED " has task " QUOTED " twice",
                QUOTE(column), QUOTE(task));
}

bool fail_in_solver(isud_error error, Fault *fault) {
    if (error == ISUD_NO_MEMORY) return fail_no_memory(fault);
    return fail(fault, FAULT_INTERNAL, "the solver failed: %s", isud_error_text(error));
}

bool fail_in_locks(Fault *fault) {
    Fault cause = *fault;
    snprintf(fault->detail, sizeof fault->detail, "locked_columns: %.490s", cause.detail);
    return false;
}

static bool fail_last_column(const Problem *problem, isud_error error, Indices *tasks,
                             Fault *fault) {
    NumberText room;
    Slice id = names_get(&problem->columns, names_count(&problem->columns) - 1, &room);
    switch (error) {
    case ISUD_BAD_COST:
        return fail(fault, FAULT_INVALID_VALUE,
                    "the cost of column " QUOTED " must be between -1e12 and 1e12", QUOTE(id));
    case ISUD_EMPTY_COLUMN:
        return fail(fault, FAULT_EMPTY_COLUMN, "column " QUOTED " has no tasks", QUOTE(id));
    case ISUD_REPEATED_TASK:
        return fail_repeated_task(problem, id, tasks, fault);
    default:
        return fail_in_solver(error, fault);
    }
}

static bool check_uses(const Problem *problem, Uses *uses, isud_uses *sorted, const Caps *caps,
                       Fault *fault) {
    if (!uses_sort(uses, sorted)) return fail_no_memory(fault);
    for (uint32_t i = 0; i < sorted->count; i++) {
        bool twice = i && sorted->limits[i] == sorted->limits[i - 1];
        if (!twice && fabs(sorted->weights[i]) <= ISUD_MAX_COST) continue;
        NumberText room;
        Slice id = names_get(&problem->limit_ids, sorted->limits[i], &room);
        return twice ? fail(fault, FAULT_DUPLICATE_MEMBER, "the column uses limit " QUOTED " twice",
                            QUOTE(id))
                     : fail(fault, FAULT_INVALID_VALUE,
                            "a use of limit " QUOTED " must be between -1e12 and 1e12", QUOTE(id));
    }
    return check_cap(isud_use_count(problem->model) + sorted->count, caps->uses, "uses of limits",
                     fault);
}

bool problem_add_column(Problem *problem, Slice id, double cost, Indices *tasks, Uses *uses,
                        const Caps *caps, Fault *fault) {
    Names *columns = &problem->columns;
    uint32_t position = names_count(columns) + 1;
    if (!check_cap(position, caps->columns, "columns", fault) ||
        !check_cap(isud_nonzero_count(problem->model) + tasks->count, caps->nonzeros, "nonzeros",
                   fault))
        return false;
    isud_uses sorted = {0};
    if (uses && !check_uses(problem, uses, &sorted, caps, fault)) return false;
    problem->has_limits |= uses && !tasks->count;
    NumberText room;
    if (!id.data && !columns->stored)
        columns->numbered++;
    else if (!add_id(columns, id.data ? id : format_whole(position, &room), "column", fault))
        return false;
    isud_error error =
        uses ? isud_add_column_with_uses(problem->model, cost, tasks->items, tasks->count, &sorted)
             : isud_add_column(problem->model, cost, tasks->items, tasks->count);
    if (error) return fail_last_column(problem, error, tasks, fault);
    const uint32_t *ascending = isud_column_tasks(problem->model, position - 1, &tasks->count);
    return task_order_note(&problem->orders, position - 1, tasks->items, ascending, tasks->count) ||
           fail_no_memory(fault);
}

bool problem_add_stored_column(void *context, const StoredColumn *column, Fault *fault) {
    Problem *problem = context;
    uint32_t number = isud_column_count(problem->model);
    isud_error error = isud_add_column_with_uses(problem->model, column->cost, column->tasks.items,
                                                 column->tasks.count, &column->uses);
    return error
               ? fail_in_solver(error, fault)
               : task_order_copy(&problem->orders, number, column->order) || fail_no_memory(fault);
}

bool problem_add_named_column(void *context, Slice id, const StoredColumn *column, Fault *fault) {
    Problem *problem = context;
    return (names_append(&problem->columns, id) || fail_no_memory(fault)) &&
           problem_add_stored_column(problem, column, fault);
}

bool problem_finish(Problem *problem, Fault *fault) {
    uint32_t count = names_count(&problem->tasks);
    if (count == 0 && !names_count(&problem->limit_ids) && !names_count(&problem->columns))
        return fail(fault, FAULT_INVALID_VALUE, "the problem has no tasks");
    isud_error error = isud_require_tasks(problem->model, count);
    return error == ISUD_OK || fail_in_solver(error, fault);
}

#include "formats/json_export.h"

#include "util/json_writer.h"

#include <math.h>

static void write_price(Buffer *out, const char *key, double price) {
    if (!isnan(price)) write_number_member(out, key, price);
}

static void write_tasks(Buffer *out, const Problem *problem) {
    write_json_member(out, "tasks", slice_of("["));
    for (uint32_t task = 0; task < names_count(&problem->tasks); task++) {
        if (isnan(problem_own_cost(problem, task))) {
            names_write_item(out, &problem->tasks, task);
            continue;
        }
        names_open_object(out, &problem->tasks, task);
        write_price(out, "uncovered_cost", problem_own_cost(problem, task));
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}

static void write_problem(Buffer *out, const Problem *problem) {
    write_json_member(out, "problem", slice_of("{"));
    write_price(out, "uncovered_cost", problem->uncovered_cost);
    if (problem->constant != 0) write_number_member(out, "constant", problem->constant);
    write_tasks(out, problem);
    write_json_member(out, "columns", slice_of("["));
    for (uint32_t column = 0; column < names_count(&problem->columns); column++) {
        problem_open_column(out, problem, column);
        buffer_add_char(out, '}');
    }
    buffer_add_text(out, "]}");
}

static void write_plan(Buffer *out, const char *key, const Problem *problem, const Indices *plan) {
    write_key(out, key);
    names_write(out, &problem->columns, plan->items, plan->count);
}

static void write_baseline(Buffer *out, const Problem *problem) {
    write_json_member(out, "baseline", slice_of("{"));
    write_plan(out, "columns", problem, problem_baseline(problem));
    write_json_member(out, "dropped", slice_of("["));
    for (uint32_t i = 0; i < names_count(&problem->dropped); i++)
        names_write_item(out, &problem->dropped, i);
    buffer_add_text(out, "]}");
}

void json_export(Buffer *out, const Job *job, const Problem *problem) {
    buffer_add_char(out, '{');
    if (job->name) write_text_member(out, "name", job->name);
    write_number_member(out, "priority", job->priority);
    write_key(out, "options");
    options_write(out, &job->options);
    write_problem(out, problem);
    if (problem->has_initial) write_plan(out, "initial_solution", problem, &problem->initial);
    if (problem->has_baseline || names_count(&problem->dropped)) write_baseline(out, problem);
    if (problem->locked.count) write_plan(out, "locked_columns", problem, &problem->locked);
    if (problem->change_penalty != 0)
        write_number_member(out, "change_penalty", problem->change_penalty);
    buffer_add_char(out, '}');
}

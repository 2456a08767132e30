#include "formats/json/export.h"

#include "formats/kind.h"
#include "job/solution.h"
#include "util/json_writer.h"

static void write_plan(Buffer *out, const char *key, const Problem *problem, const Indices *plan) {
    write_json_member(out, key, slice_of("["));
    for (uint32_t i = 0; i < plan->count; i++)
        format_ops(problem)->export_column(out, problem, plan, plan->items[i]);
    buffer_add_char(out, ']');
}

static void write_baseline(Buffer *out, const Problem *problem) {
    write_json_member(out, "baseline", slice_of("{"));
    write_plan(out, "columns", problem, problem_baseline(problem));
    write_json_member(out, "dropped", slice_of("["));
    for (uint32_t i = 0; i < names_count(&problem->dropped); i++)
        names_write_item(out, &problem->dropped, i);
    buffer_add_char(out, ']');
    const FormatOps *ops = format_ops(problem);
    if (ops->export_baseline_totals) ops->export_baseline_totals(out, problem);
    buffer_add_char(out, '}');
}

/* Edits may have left the initial solution with overlaps, which a submission must not have. */
static void write_start(Buffer *out, const Problem *problem) {
    Solution start = {0};
    out->failed |= !solution_start(&start, problem);
    bool whole = true;
    for (uint32_t i = 0; format_ops(problem)->start_may_overlap && i < problem->initial.count; i++)
        whole &= indices_hold(&start.columns, problem->initial.items[i]);
    if (problem->has_initial)
        write_plan(out, "initial_solution", problem, whole ? &problem->initial : &start.columns);
    if (!whole || problem->has_baseline || names_count(&problem->dropped))
        write_baseline(out, problem);
    solution_free(&start);
}

void json_export(Buffer *out, const Job *job, const Problem *problem) {
    buffer_add_char(out, '{');
    if (job->name) write_text_member(out, "name", job->name);
    write_number_member(out, "priority", job->priority);
    write_key(out, "options");
    options_write(out, &job->options);
    format_ops(problem)->export_problem(out, problem);
    write_start(out, problem);
    if (problem->locked.count) write_plan(out, "locked_columns", problem, &problem->locked);
    if (problem->change_penalty != 0 || problem->has_penalty)
        write_number_member(out, "change_penalty", problem->change_penalty);
    write_finite_member(out, "max_changes", problem->max_changes);
    buffer_add_char(out, '}');
}

#include "formats/plan/json.h"

#include "formats/kind.h"
#include "util/json_writer.h"

static void open_column(Buffer *out, const Problem *problem, uint32_t column) {
    problem_open_column(out, problem, column);
    const FormatOps *ops = format_ops(problem);
    if (ops->describe_column) ops->describe_column(out, problem, column);
}

static void write_chosen(Buffer *out, const Problem *problem, const Indices *columns) {
    write_json_member(out, "columns", slice_of("["));
    for (uint32_t i = 0; i < columns->count; i++) {
        uint32_t column = columns->items[i];
        open_column(out, problem, column);
        write_truth_member(out, "added",
                           problem_counts_changes(problem) &&
                               !indices_hold(problem_baseline(problem), column));
        write_truth_member(out, "locked", indices_hold(&problem->locked, column));
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}

static void write_removed(Buffer *out, const Problem *problem, const Indices *columns) {
    write_json_member(out, "removed", slice_of("["));
    format_ops(problem)->write_dropped(out, problem);
    const Indices *baseline = problem_baseline(problem);
    for (uint32_t i = 0; i < baseline->count; i++) {
        if (indices_hold(columns, baseline->items[i])) continue;
        open_column(out, problem, baseline->items[i]);
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}

static void write_priced(Buffer *out, const Problem *problem, const Solution *solution,
                         bool uncovered) {
    write_json_member(out, uncovered ? "uncovered" : "overcovered", slice_of("["));
    format_ops(problem)->write_tasks(out, problem, solution, uncovered);
    buffer_add_char(out, ']');
}

void plan_json_write(Buffer *out, const Problem *problem, const Solution *solution, int64_t seq) {
    buffer_add_char(out, '{');
    write_number_member(out, "seq", (double)seq);
    write_number_member(out, "objective", solution->objective);
    write_number_member(out, "cost", solution->cost);
    write_number_member(out, "uncovered_cost", problem->uncovered_cost);
    write_number_member(out, "change_penalty", problem->change_penalty);
    write_number_member(out, "max_changes", problem->max_changes);
    write_chosen(out, problem, &solution->columns);
    write_removed(out, problem, &solution->columns);
    write_priced(out, problem, solution, true);
    write_priced(out, problem, solution, false);
    write_number_member(out, "overcover_cost", problem->overcover_cost);
    solution_write_sums(out, problem, solution);
    write_key(out, "limit_rules");
    limits_write(out, problem);
    const FormatOps *ops = format_ops(problem);
    if (ops->describe_plan) ops->describe_plan(out, problem, &solution->columns);
    buffer_add_char(out, '}');
}

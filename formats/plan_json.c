#include "formats/plan_json.h"

#include "util/json_writer.h"

static void write_chosen(Buffer *out, const Problem *problem, const Indices *columns) {
    write_json_member(out, "columns", slice_of("["));
    for (uint32_t i = 0; i < columns->count; i++) {
        uint32_t column = columns->items[i];
        problem_open_column(out, problem, column);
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
    for (uint32_t i = 0; i < names_count(&problem->dropped); i++) {
        names_open_object(out, &problem->dropped, i);
        buffer_add_text(out, ",\"cost\":null,\"tasks\":null}");
    }
    const Indices *baseline = problem_baseline(problem);
    for (uint32_t i = 0; i < baseline->count; i++) {
        if (indices_hold(columns, baseline->items[i])) continue;
        problem_open_column(out, problem, baseline->items[i]);
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}

static void write_priced(Buffer *out, const Problem *problem, const Indices *tasks,
                         bool uncovered) {
    write_json_member(out, uncovered ? "uncovered" : "overcovered", slice_of("["));
    for (uint32_t i = 0; i < tasks->count; i++) {
        TaskRule rule = task_rule(problem, tasks->items[i]);
        names_open_object(out, &problem->tasks, tasks->items[i]);
        write_number_member(out, uncovered ? "uncovered_cost" : "overcover_cost",
                            uncovered ? rule.uncovered_cost : rule.overcover_cost);
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}

void plan_json_write(Buffer *out, const Problem *problem, const Solution *solution, int64_t seq) {
    buffer_add_char(out, '{');
    write_number_member(out, "seq", (double)seq);
    write_number_member(out, "objective", solution->objective);
    write_number_member(out, "cost", solution->cost);
    write_number_member(out, "uncovered_cost", problem->uncovered_cost);
    write_number_member(out, "change_penalty", problem->change_penalty);
    write_chosen(out, problem, &solution->columns);
    write_removed(out, problem, &solution->columns);
    write_priced(out, problem, &solution->uncovered, true);
    write_priced(out, problem, &solution->overcovered, false);
    write_number_member(out, "overcover_cost", problem->overcover_cost);
    solution_write_sums(out, problem, solution);
    write_key(out, "limit_rules");
    limits_write(out, problem);
    buffer_add_char(out, '}');
}

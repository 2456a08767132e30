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

static void write_uncovered(Buffer *out, const Problem *problem, const Indices *tasks) {
    write_json_member(out, "uncovered", slice_of("["));
    for (uint32_t i = 0; i < tasks->count; i++) {
        names_open_object(out, &problem->tasks, tasks->items[i]);
        write_number_member(out, "uncovered_cost",
                            problem_uncovered_cost(problem, tasks->items[i]));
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
    write_uncovered(out, problem, &solution->uncovered);
    buffer_add_char(out, '}');
}

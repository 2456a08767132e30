#include "formats/plan_json.h"

#include "util/json_writer.h"

static void open_item(Buffer *out, const Names *names, uint32_t index) {
    NumberText room;
    write_separator(out);
    buffer_add_text(out, "{\"id\":");
    write_string(out, names_get(names, index, &room));
}

static void write_truth(Buffer *out, const char *key, bool truth) {
    write_json_member(out, key, slice_of(truth ? "true" : "false"));
}

static void open_column(Buffer *out, const Problem *problem, uint32_t column) {
    uint32_t count;
    const uint32_t *tasks = isud_column_tasks(problem->model, column, &count);
    open_item(out, &problem->columns, column);
    write_number_member(out, "cost", isud_column_cost(problem->model, column));
    write_key(out, "tasks");
    names_write(out, &problem->tasks, tasks, count);
}

static void write_chosen(Buffer *out, const Problem *problem, const Indices *columns) {
    write_json_member(out, "columns", slice_of("["));
    for (uint32_t i = 0; i < columns->count; i++) {
        uint32_t column = columns->items[i];
        open_column(out, problem, column);
        write_truth(out, "added", problem->has_initial && !indices_hold(&problem->initial, column));
        write_truth(out, "locked", indices_hold(&problem->locked, column));
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}

static void write_removed(Buffer *out, const Problem *problem, const Indices *columns) {
    write_json_member(out, "removed", slice_of("["));
    for (uint32_t i = 0; i < names_count(&problem->dropped); i++) {
        open_item(out, &problem->dropped, i);
        buffer_add_text(out, ",\"cost\":null,\"tasks\":null}");
    }
    for (uint32_t i = 0; i < problem->initial.count; i++) {
        if (indices_hold(columns, problem->initial.items[i])) continue;
        open_column(out, problem, problem->initial.items[i]);
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}

static void write_uncovered(Buffer *out, const Problem *problem, const Indices *tasks) {
    write_json_member(out, "uncovered", slice_of("["));
    for (uint32_t i = 0; i < tasks->count; i++) {
        open_item(out, &problem->tasks, tasks->items[i]);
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

#include "formats/pool/views.h"

#include "job/solution.h"
#include "util/json_writer.h"

static void write_tasks(Buffer *out, const Problem *problem) {
    write_json_member(out, "tasks", slice_of("["));
    for (uint32_t task = 0; task < names_count(&problem->tasks); task++) {
        TaskRule rule = own_task_rule(problem, task);
        if (task_rule_is_usual(rule)) {
            names_write_item(out, &problem->tasks, task);
            continue;
        }
        names_open_object(out, &problem->tasks, task);
        if (rule.demand != 1) write_number_member(out, "demand", rule.demand);
        write_finite_member(out, "uncovered_cost", rule.uncovered_cost);
        write_finite_member(out, "overcover_cost", rule.overcover_cost);
        buffer_add_char(out, '}');
    }
    buffer_add_char(out, ']');
}

void pool_export(Buffer *out, const Problem *problem) {
    write_json_member(out, "problem", slice_of("{"));
    write_finite_member(out, "uncovered_cost", problem->uncovered_cost);
    write_finite_member(out, "overcover_cost", problem->overcover_cost);
    if (problem->constant != 0) write_number_member(out, "constant", problem->constant);
    write_tasks(out, problem);
    if (problem->has_limits) {
        write_key(out, "limits");
        limits_write(out, problem);
    }
    write_json_member(out, "columns", slice_of("["));
    for (uint32_t column = 0; column < names_count(&problem->columns); column++) {
        problem_open_column(out, problem, column);
        buffer_add_char(out, '}');
    }
    buffer_add_text(out, "]}");
}

void pool_export_column(Buffer *out, const Problem *problem, const Indices *plan, uint32_t column) {
    (void)plan;
    names_write_item(out, &problem->columns, column);
}

void pool_write_dropped(Buffer *out, const Problem *problem) {
    for (uint32_t i = 0; i < names_count(&problem->dropped); i++) {
        names_open_object(out, &problem->dropped, i);
        buffer_add_text(out, ",\"cost\":null,\"tasks\":null}");
    }
}

void pool_write_tasks(Buffer *out, const Problem *problem, const Solution *solution,
                      bool uncovered) {
    const Indices *tasks = uncovered ? &solution->uncovered : &solution->overcovered;
    for (uint32_t i = 0; i < tasks->count; i++) {
        solution_open_task(out, problem, tasks->items[i], uncovered);
        buffer_add_char(out, '}');
    }
}

#include "formats/linear/mps_export.h"

#include "job/constraints.h"
#include "util/json_writer.h"

/* The longest name that all the usual readers take. */
enum { LONGEST_MPS_NAME = 99 };

/* The ids of one kind, or if any will not do as a name, a prefix and their positions. The file's
 * own names start with an underscore. */
typedef struct {
    const Names *ids;
    const char *prefix; /* NULL if the ids will do */
} MpsNames;

static bool will_do(Slice id) {
    for (size_t i = 0; i < id.size; i++)
        if (id.data[i] <= ' ' || id.data[i] > '~') return false;
    return id.size <= LONGEST_MPS_NAME && !strchr("_*$'+-", id.data[0]);
}

static void write_name(Buffer *out, const MpsNames *names, uint32_t index) {
    NumberText room;
    buffer_add_char(out, ' ');
    if (names->prefix) buffer_add_text(out, names->prefix);
    buffer_add_slice(out, names->prefix ? format_whole(index + 1ULL, &room)
                                        : names_get(names->ids, index, &room));
}

/* Comments say which id a position stands for, as far as a line has room. */
static MpsNames choose_names(Buffer *out, const Names *ids, const char *prefix,
                             const Names *taken) {
    NumberText room;
    MpsNames names = {ids, NULL};
    for (uint32_t i = 0; taken && i < names_count(ids); i++)
        if (names_find(taken, names_get(ids, i, &room)) != NO_INDEX) names.prefix = prefix;
    for (uint32_t i = ids->numbered; i < names_count(ids); i++)
        if (!will_do(names_get(ids, i, &room))) names.prefix = prefix;
    for (uint32_t i = 0; names.prefix && i < names_count(ids); i++) {
        Slice id = names_get(ids, i, &room);
        if (id.size > LONGEST_MPS_NAME) id.size = LONGEST_MPS_NAME;
        buffer_add_char(out, '*');
        write_name(out, &names, i);
        buffer_add_text(out, " is ");
        write_string(out, id);
        buffer_add_char(out, '\n');
    }
    return names;
}

static void end_line(Buffer *out, double value) {
    buffer_add_char(out, ' ');
    write_number(out, value);
    buffer_add_char(out, '\n');
}

typedef struct {
    Buffer *out;
    const Problem *problem;
    MpsNames tasks, columns, limits;
} MpsWriter;

static void write_column(const MpsWriter *writer, uint32_t column) {
    const Problem *problem = writer->problem;
    Buffer *out = writer->out;
    GivenTasks tasks = problem_given_tasks(problem, column);
    write_name(out, &writer->columns, column);
    buffer_add_text(out, " _cost");
    end_line(out, problem_charged_cost(problem, column));
    for (uint32_t i = 0; i < tasks.count; i++) {
        write_name(out, &writer->columns, column);
        write_name(out, &writer->tasks, given_task(&tasks, i));
        end_line(out, 1);
    }
    isud_uses uses = isud_column_uses(problem->model, column);
    for (uint32_t i = 0; i < uses.count; i++) {
        write_name(out, &writer->columns, column);
        write_name(out, &writer->limits, uses.limits[i]);
        end_line(out, uses.weights[i]);
    }
    if (isinf(problem->max_changes) || indices_hold(problem_baseline(problem), column)) return;
    write_name(out, &writer->columns, column);
    buffer_add_text(out, " _changes 1\n");
}

/* The tasks, and then the limits. */
static isud_limit row_bounds(const Problem *problem, uint32_t row) {
    uint32_t tasks = names_count(&problem->tasks);
    if (row >= tasks) return *limit_at(problem, row - tasks);
    TaskRule rule = task_rule(problem, row);
    return (isud_limit){rule.demand, rule.demand, rule.uncovered_cost, rule.overcover_cost};
}

static void write_row(const MpsWriter *writer, const char *before, uint32_t row) {
    uint32_t tasks = names_count(&writer->problem->tasks);
    buffer_add_text(writer->out, before);
    write_name(writer->out, row < tasks ? &writer->tasks : &writer->limits,
               row < tasks ? row : row - tasks);
}

/* A continuous column in that row alone. */
static void write_price(const MpsWriter *writer, uint32_t row, double bound, double price,
                        double sign) {
    NumberText room;
    if (!isfinite(bound) || !isfinite(price)) return;
    buffer_add_text(writer->out, sign > 0 ? " _under" : " _over");
    buffer_add_slice(writer->out, format_whole(row + 1ULL, &room));
    buffer_add_text(writer->out, " _cost ");
    write_number(writer->out, price);
    write_row(writer, "", row);
    end_line(writer->out, sign);
}

static void write_columns(const MpsWriter *writer, uint32_t rows) {
    const Problem *problem = writer->problem;
    buffer_add_text(writer->out, "COLUMNS\n _marker 'MARKER' 'INTORG'\n");
    for (uint32_t column = 0; column < names_count(&problem->columns); column++)
        write_column(writer, column);
    buffer_add_text(writer->out, " _marker 'MARKER' 'INTEND'\n");
    for (uint32_t row = 0; row < rows; row++) {
        isud_limit bounds = row_bounds(problem, row);
        write_price(writer, row, bounds.min, bounds.under_cost, 1);
        write_price(writer, row, bounds.max, bounds.over_cost, -1);
    }
    /* Solvers disagree on the sign of a constant on the right-hand side. */
    if (problem->constant == 0) return;
    buffer_add_text(writer->out, " _constant _cost");
    end_line(writer->out, problem->constant);
}

static void write_sides(const MpsWriter *writer, uint32_t rows) {
    buffer_add_text(writer->out, "RHS\n");
    for (uint32_t row = 0; row < rows; row++) {
        isud_limit bounds = row_bounds(writer->problem, row);
        write_row(writer, " _rhs", row);
        end_line(writer->out, isinf(bounds.max) ? bounds.min : bounds.max);
    }
    if (isfinite(writer->problem->max_changes)) {
        buffer_add_text(writer->out, " _rhs _changes");
        end_line(writer->out, writer->problem->max_changes);
    }
    for (uint32_t row = 0, ranges = 0; row < rows; row++) {
        isud_limit bounds = row_bounds(writer->problem, row);
        if (isinf(bounds.max - bounds.min) || bounds.max == bounds.min) continue;
        write_row(writer, ranges++ ? " _range" : "RANGES\n _range", row);
        end_line(writer->out, bounds.max - bounds.min);
    }
}

void mps_export(Buffer *out, const Problem *problem) {
    uint32_t rows = names_count(&problem->tasks) + limit_count(problem);
    MpsWriter writer = {out, problem, .tasks = choose_names(out, &problem->tasks, "_t", NULL)};
    writer.limits = choose_names(out, &problem->limit_ids, "_l", &problem->tasks);
    writer.columns = choose_names(out, &problem->columns, "_c", NULL);
    buffer_add_text(out, "NAME isud FREE\nROWS\n N _cost\n");
    for (uint32_t row = 0; row < rows; row++) {
        isud_limit bounds = row_bounds(problem, row);
        write_row(&writer, bounds.min == bounds.max ? " E" : isinf(bounds.max) ? " G" : " L", row);
        buffer_add_char(out, '\n');
    }
    if (isfinite(problem->max_changes)) buffer_add_text(out, " L _changes\n");
    write_columns(&writer, rows);
    write_sides(&writer, rows);
    buffer_add_text(out, "BOUNDS\n");
    for (uint32_t column = 0; column < names_count(&problem->columns); column++) {
        buffer_add_text(out, indices_hold(&problem->locked, column) ? " FX _bound" : " UP _bound");
        write_name(out, &writer.columns, column);
        end_line(out, 1);
    }
    if (problem->constant != 0) buffer_add_text(out, " FX _bound _constant 1\n");
    buffer_add_text(out, "ENDATA\n");
}

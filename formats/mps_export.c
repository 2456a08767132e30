#include "formats/mps_export.h"

#include "util/json_writer.h"
#include "util/text.h"

#include <math.h>

/* The longest name that all the usual readers take. */
enum { LONGEST_MPS_NAME = 99 };

/* The ids of one kind, or if any will not do as a name, a letter and their positions. The file's
 * own names start with an underscore. */
typedef struct {
    const Names *ids;
    char letter; /* NUL if the ids will do */
} MpsNames;

static bool will_do(Slice id) {
    for (size_t i = 0; i < id.size; i++)
        if (id.data[i] <= ' ' || id.data[i] > '~') return false;
    return id.size <= LONGEST_MPS_NAME && !strchr("_*$'+-", id.data[0]);
}

static void write_name(Buffer *out, const MpsNames *names, uint32_t index) {
    NumberText room;
    buffer_add_char(out, ' ');
    if (names->letter) buffer_add_char(out, names->letter);
    buffer_add_slice(out, names->letter ? format_whole(index + 1ULL, &room)
                                        : names_get(names->ids, index, &room));
}

/* Comments say which id a position stands for, as far as a line has room. */
static MpsNames choose_names(Buffer *out, const Names *ids, char letter) {
    NumberText room;
    MpsNames names = {ids, '\0'};
    for (uint32_t i = ids->numbered; i < names_count(ids); i++)
        if (!will_do(names_get(ids, i, &room))) names.letter = letter;
    for (uint32_t i = 0; names.letter && i < names_count(ids); i++) {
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
    MpsNames tasks, columns;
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
}

/* A continuous column in the task's row alone. */
static void write_price(const MpsWriter *writer, uint32_t task, double price) {
    NumberText room;
    if (isnan(price)) return;
    buffer_add_text(writer->out, " _uncovered");
    buffer_add_slice(writer->out, format_whole(task + 1ULL, &room));
    buffer_add_text(writer->out, " _cost ");
    write_number(writer->out, price);
    write_name(writer->out, &writer->tasks, task);
    end_line(writer->out, 1);
}

void mps_export(Buffer *out, const Problem *problem) {
    uint32_t tasks = names_count(&problem->tasks), columns = names_count(&problem->columns);
    MpsWriter writer = {out, problem, choose_names(out, &problem->tasks, 'T'), {0}};
    writer.columns = choose_names(out, &problem->columns, 'C');
    buffer_add_text(out, "NAME isud FREE\nROWS\n N _cost\n");
    for (uint32_t task = 0; task < tasks; task++) {
        buffer_add_text(out, " E");
        write_name(out, &writer.tasks, task);
        buffer_add_char(out, '\n');
    }
    buffer_add_text(out, "COLUMNS\n _marker 'MARKER' 'INTORG'\n");
    for (uint32_t column = 0; column < columns; column++) write_column(&writer, column);
    buffer_add_text(out, " _marker 'MARKER' 'INTEND'\n");
    for (uint32_t task = 0; task < tasks; task++)
        write_price(&writer, task, problem_uncovered_cost(problem, task));
    /* Solvers disagree on the sign of a constant on the right-hand side. */
    if (problem->constant != 0) {
        buffer_add_text(out, " _constant _cost");
        end_line(out, problem->constant);
    }
    buffer_add_text(out, "RHS\n");
    for (uint32_t task = 0; task < tasks; task++) {
        buffer_add_text(out, " _rhs");
        write_name(out, &writer.tasks, task);
        end_line(out, 1);
    }
    buffer_add_text(out, "BOUNDS\n");
    for (uint32_t column = 0; column < columns; column++) {
        buffer_add_text(out, indices_hold(&problem->locked, column) ? " FX _bound" : " UP _bound");
        write_name(out, &writer.columns, column);
        end_line(out, 1);
    }
    if (problem->constant != 0) buffer_add_text(out, " FX _bound _constant 1\n");
    buffer_add_text(out, "ENDATA\n");
}

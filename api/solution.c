#include "api/solution.h"

#include "api/writer.h"

typedef struct {
    const uint32_t *items; /* ascending */
    uint32_t count;
} ColumnSet;

static void write_difference(Buffer *out, const char *key, const Names *names, ColumnSet set,
                             ColumnSet without) {
    write_json_member(out, key, slice_of("["));
    for (uint32_t i = 0, k = 0; i < set.count; i++) {
        while (k < without.count && without.items[k] < set.items[i]) k++;
        if (k < without.count && without.items[k] == set.items[i]) continue;
        Spelling room;
        write_separator(out);
        write_string(out, names_get(names, set.items[i], &room));
    }
    buffer_add_char(out, ']');
}

void solution_write(Buffer *out, const Problem *problem, const isud_solution *solution, int64_t seq,
                    double elapsed) {
    buffer_add_char(out, '{');
    write_number_member(out, "seq", (double)seq);
    write_number_member(out, "objective", solution->objective);
    write_number_member(out, "cost", solution->objective);
    write_key(out, "columns");
    names_write(out, &problem->columns, solution->columns, solution->count);
    write_json_member(out, "uncovered", slice_of("[]"));
    write_json_member(out, "changes", slice_of(problem->has_initial ? "{" : "null"));
    if (problem->has_initial) {
        ColumnSet now = {solution->columns, solution->count};
        ColumnSet before = {problem->initial.items, problem->initial.count};
        write_difference(out, "added", &problem->columns, now, before);
        write_difference(out, "removed", &problem->columns, before, now);
        buffer_add_char(out, '}');
    }
    write_text_member(out, "source", solution->source);
    write_number_member(out, "elapsed", elapsed);
    buffer_add_char(out, '}');
}

static bool starts_with(const char *name, Slice prefix) {
    return strncmp(name, prefix.data, prefix.size) == 0;
}

/* The index of the first statistic in a group that has one. */
static size_t first_in_group(const isud_solver *solver, Slice group) {
    const char *name;
    double value;
    size_t i = 0;
    while (isud_statistic(solver, i, &name, &value) && !starts_with(name, group)) i++;
    return i;
}

/* `group` is empty or ends with a dot. Its statistics need not be neighbours. */
static void write_group(Buffer *out, const isud_solver *solver, Slice group) {
    const char *name;
    double value;
    buffer_add_char(out, '{');
    for (size_t i = 0; isud_statistic(solver, i, &name, &value); i++) {
        if (!starts_with(name, group)) continue;
        const char *key = name + group.size, *dot = strchr(key, '.');
        if (!dot) {
            write_number_member(out, key, value);
            continue;
        }
        Slice inner = {name, (size_t)(dot + 1 - name)};
        if (first_in_group(solver, inner) != i) continue;
        write_separator(out);
        write_string(out, (Slice){key, (size_t)(dot - key)});
        buffer_add_char(out, ':');
        write_group(out, solver, inner);
    }
    buffer_add_char(out, '}');
}

void statistics_write(Buffer *out, const isud_solver *solver) {
    write_group(out, solver, slice_of(""));
}

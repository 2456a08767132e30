#include "api/read/plan.h"

#include "api/read/text.h"
#include "api/writer.h"

#include <stdlib.h>

/* Overlaps are caught as the ids come, so that the fault has a place and a plan never grows past
 * the number of tasks. */
typedef struct {
    const Problem *problem;
    Indices *plan;
    bool *covered;
    Fault *fault;
} Planner;

static bool planner_init(Planner *planner, const Problem *problem, Indices *plan, Fault *fault) {
    *planner = (Planner){problem, plan, calloc(names_count(&problem->tasks), sizeof(bool)), fault};
    return planner->covered || fail_no_memory(fault);
}

static bool planner_add(Planner *planner, Slice id) {
    const Problem *problem = planner->problem;
    uint32_t column = names_find(&problem->columns, id), count;
    if (column == NO_INDEX && !is_text(id))
        return fail(planner->fault, FAULT_BAD_ENCODING, "the plan is not UTF-8; save it as UTF-8");
    if (column == NO_INDEX)
        return fail(planner->fault, FAULT_UNKNOWN_COLUMN,
                    "the plan has column " QUOTED ", which is not in the problem%s", QUOTE(id),
                    slice_is(id, "0") && problem->columns.numbered ? ": columns are numbered from 1"
                                                                   : "");
    if (!indices_add(planner->plan, column)) return fail_no_memory(planner->fault);
    const uint32_t *tasks = isud_column_tasks(problem->model, column, &count);
    isud_plan_report report;
    for (uint32_t i = 0; i < count; i++) {
        if (planner->covered[tasks[i]])
            return problem_check_plan(problem, planner->plan, &report, planner->fault);
        planner->covered[tasks[i]] = true;
    }
    return true;
}

static void planner_finish(Planner *planner) {
    indices_sort(planner->plan);
    free(planner->covered);
}

bool plan_read_list(Cursor *cursor, const Problem *problem, Indices *plan) {
    Planner planner;
    bool ok = planner_init(&planner, problem, plan, cursor->fault) &&
              cursor_enter(cursor, '[', "a list of column ids");
    while (ok && cursor_next_element(cursor)) {
        Slice id;
        ok = cursor_id(cursor, &id) && (planner_add(&planner, id) || cursor_locate(cursor));
    }
    planner_finish(&planner);
    return cursor_ok(cursor);
}

static bool read_solution(Cursor *cursor, const Problem *problem, Indices *plan) {
    static const char *const names[] = {"columns", NULL};
    bool found = false, ok = cursor_enter(cursor, '{', "a solution");
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;) {
        found |= member == 0;
        ok = member == 0 ? plan_read_list(cursor, problem, plan) : cursor_skip(cursor);
    }
    return cursor_ok(cursor) &&
           (found || cursor_fail(cursor, FAULT_MISSING_MEMBER, "a solution needs \"columns\""));
}

static bool read_json(Slice text, const Problem *problem, Indices *plan, Fault *fault) {
    Cursor cursor = cursor_open(text, fault);
    bool ok = cursor_peek(&cursor) == '[' ? plan_read_list(&cursor, problem, plan)
                                          : read_solution(&cursor, problem, plan);
    ok = ok && cursor_finish(&cursor);
    cursor_close(&cursor);
    return ok;
}

static bool is_separator(char c) { return is_blank(c) || c == ','; }

static bool read_words(Slice text, const Problem *problem, Indices *plan, Fault *fault) {
    Planner planner;
    bool ok = planner_init(&planner, problem, plan, fault);
    for (size_t i = 0; ok && i < text.size; i++) {
        Slice word = {text.data + i, 0};
        for (; i < text.size && !is_separator(text.data[i]); i++) word.size++;
        ok = !word.size || planner_add(&planner, word);
        if (!ok) fault->line = text_line(text, word.data);
    }
    planner_finish(&planner);
    return ok;
}

bool plan_read_encoded(Slice bytes, Encoding encoding, const Limits *limits, const Problem *problem,
                       Indices *plan, Fault *fault) {
    Source source = {0};
    bool ok = source_open(&source, bytes, limits->bytes, fault) &&
              source_settle(&source, encoding, fault);
    if (ok && (text_first(source.text) == '[' || text_first(source.text) == '{'))
        ok = read_json(source.text, problem, plan, fault);
    else if (ok)
        ok = read_words(source.text, problem, plan, fault);
    buffer_free(&source.storage);
    return ok;
}

bool plan_read(Slice bytes, const Limits *limits, const Problem *problem, Indices *plan,
               Fault *fault) {
    return plan_read_encoded(bytes, ENCODING_AUTO, limits, problem, plan, fault);
}

static bool reads_back_bare(Slice id) {
    for (size_t i = 0; i < id.size; i++)
        if (is_separator(id.data[i]) || (unsigned char)id.data[i] < ' ') return false;
    /* 0xEF starts a byte-order mark. */
    return id.data[0] != '[' && id.data[0] != '{' && (unsigned char)id.data[0] != 0xEF;
}

void plan_write(Buffer *out, const Problem *problem, const uint32_t *columns, uint32_t count) {
    Spelling room;
    for (uint32_t i = 0; i < count; i++) {
        if (reads_back_bare(names_get(&problem->columns, columns[i], &room))) continue;
        names_write(out, &problem->columns, columns, count);
        buffer_add_char(out, '\n');
        return;
    }
    for (uint32_t i = 0; i < count; i++) {
        buffer_add_slice(out, names_get(&problem->columns, columns[i], &room));
        buffer_add_char(out, '\n');
    }
}

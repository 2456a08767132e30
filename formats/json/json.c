#include "formats/json/json.h"

#include "formats/json/limits.h"
#include "formats/kind.h"
#include "formats/schedule/json.h"

static bool read_task_count(JsonReader *reader) {
    Slice spelling;
    uint64_t count;
    if (!cursor_number(&reader->cursor, "a list of tasks or their number", &spelling)) return false;
    if (!parse_whole(spelling, &count))
        return cursor_fail(&reader->cursor, FAULT_INVALID_VALUE,
                           QUOTED " cannot be the number of tasks", QUOTE(spelling));
    if (!located(reader, check_cap(count, reader->caps->tasks, "tasks", reader->fault)))
        return false;
    reader->problem->tasks.numbered = (uint32_t)count;
    return true;
}

static bool read_tasks(JsonReader *reader) {
    reader->tasks_declared = true;
    return cursor_peek(&reader->cursor) == '[' ? member_tasks(reader) : read_task_count(reader);
}

static const char *const problem_members[] = {
    "tasks", "columns", "uncovered_cost", "constant", "overcover_cost", "limits", NULL};

static bool read_problem(JsonReader *reader) {
    enum { TASKS, COLUMNS, PRICE, CONSTANT, OVERCOVER, LIMITS };
    JsonCursor *cursor = &reader->cursor;
    Deferred columns = {0};
    reader->problem_start = cursor->place;
    bool has_columns = false, ok = cursor_enter(cursor, '{', "a problem");
    for (int member; ok && (member = cursor_next_member(cursor, problem_members)) != MEMBER_END;) {
        if (member == TASKS)
            ok = cursor_null(cursor) || read_tasks(reader);
        else if (member == COLUMNS)
            ok = has_columns =
                reader->tasks_declared ? member_columns(reader) : member_defer(reader, &columns);
        else if (member == PRICE)
            ok = cursor_null(cursor) || member_price(reader, problem_members[PRICE], true,
                                                     &reader->problem->uncovered_cost);
        else if (member == OVERCOVER)
            ok = cursor_null(cursor) || member_price(reader, problem_members[OVERCOVER], false,
                                                     &reader->problem->overcover_cost);
        else if (member == LIMITS && reader->problem->has_limits) /* a column has looked ahead */
            ok = cursor_skip(cursor);
        else if (member == LIMITS)
            ok = cursor_null(cursor) || limits_read(reader, NULL);
        else if (member == CONSTANT)
            ok = cursor_null(cursor) ||
                 member_price(reader, problem_members[CONSTANT], true, &reader->problem->constant);
        else
            ok = member_refuse(reader, problem_members);
    }
    return member_require(reader, has_columns, "a problem", "columns") &&
           member_resume(reader, &columns, member_columns) &&
           located(reader, problem_finish(reader->problem, reader->fault));
}

static bool read_initial(JsonReader *reader) {
    reader->problem->has_initial = true;
    return format_ops(reader->problem)->read_plan_member(reader, PLAN_INITIAL);
}

static bool read_locks(JsonReader *reader) {
    return format_ops(reader->problem)->read_plan_member(reader, PLAN_LOCKED);
}

static bool read_dropped(JsonReader *reader) {
    JsonCursor *cursor = &reader->cursor;
    bool ok = cursor_enter(cursor, '[', "a list of column ids");
    for (Slice id; ok && cursor_next_element(cursor) && cursor_id(cursor, &id);)
        ok = located(reader, problem_add_dropped(reader->problem, id, reader->caps, reader->fault));
    return cursor_ok(cursor);
}

static bool read_baseline(JsonReader *reader) {
    enum { COLUMNS, DROPPED, TOTALS };
    JsonCursor *cursor = &reader->cursor;
    Problem *problem = reader->problem;
    const FormatOps *ops = format_ops(problem);
    const char *const names[] = {"columns", "dropped", ops->read_baseline_totals ? "totals" : NULL,
                                 NULL};
    bool ok = cursor_enter(cursor, '{', "an object with the baseline's \"columns\"");
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;) {
        if (member == COLUMNS)
            ok = problem->has_baseline = ops->read_plan_member(reader, PLAN_BASELINE);
        else if (member == DROPPED)
            ok = cursor_null(cursor) || read_dropped(reader);
        else if (member == TOTALS && ops->read_baseline_totals)
            ok = cursor_null(cursor) || ops->read_baseline_totals(reader);
        else
            ok = member_refuse(reader, names);
    }
    return member_require(reader, problem->has_baseline, "a baseline", "columns");
}

static bool read_penalty(JsonReader *reader) {
    reader->problem->has_penalty = true;
    return member_price(reader, "change_penalty", false, &reader->problem->change_penalty);
}

static bool read_submission(JsonReader *reader) {
    enum {
        PROBLEM,
        NAME,
        INITIAL,
        LOCKS,
        PENALTY,
        OPTIONS,
        PRIORITY,
        BASELINE,
        OPEN,
        SCHEDULE,
        MAX_CHANGES
    };
    static const char *const names[] = {"problem",        "name",           "initial_solution",
                                        "locked_columns", "change_penalty", "options",
                                        "priority",       "baseline",       "open",
                                        "schedule",       "max_changes",    NULL};
    JsonCursor *cursor = &reader->cursor;
    Deferred initial = {0}, locks = {0}, baseline = {0};
    bool has_problem = false, ok = cursor_enter(cursor, '{', "an object with a \"problem\"");
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;) {
        if ((member == PROBLEM || member == SCHEDULE) && has_problem)
            ok = cursor_fail(cursor, FAULT_INVALID_VALUE,
                             "a submission has a \"problem\" or a \"schedule\", but not both");
        else if (member == PROBLEM)
            ok = has_problem = read_problem(reader);
        else if (member == SCHEDULE)
            ok = has_problem = member_schedule(reader);
        else if (member == NAME)
            ok = cursor_null(cursor) || member_name(reader);
        else if (member == PRIORITY)
            ok = cursor_null(cursor) || member_priority(reader);
        else if (member == OPEN)
            ok = cursor_null(cursor) || cursor_truth(cursor, &reader->job->open);
        else if (member == INITIAL)
            ok = cursor_null(cursor) || member_defer(reader, &initial);
        else if (member == LOCKS)
            ok = cursor_null(cursor) || member_defer(reader, &locks);
        else if (member == BASELINE)
            ok = cursor_null(cursor) || member_defer(reader, &baseline);
        else if (member == PENALTY)
            ok = cursor_null(cursor) || read_penalty(reader);
        else if (member == MAX_CHANGES)
            ok = member_max_changes(reader);
        else if (member == OPTIONS)
            ok = cursor_null(cursor) || member_options(reader);
        else
            ok = member_refuse(reader, names);
    }
    return member_require(reader, has_problem, "a submission", "problem") &&
           member_resume(reader, &initial, read_initial) &&
           member_resume(reader, &baseline, read_baseline) &&
           member_resume(reader, &locks, read_locks);
}

/* The two forms share no member, so the first one tells them apart. */
static bool is_bare_problem(Slice text) {
    Fault ignored = {0};
    JsonCursor cursor = cursor_open(text, &ignored);
    bool bare = cursor_peek(&cursor) == '{' && cursor_enter(&cursor, '{', "") &&
                cursor_next_member(&cursor, problem_members) >= 0;
    cursor_close(&cursor);
    return bare;
}

bool json_read(Slice text, const Reading *reading) {
    JsonReader reader = {.cursor = cursor_open(text, reading->fault),
                         .caps = reading->caps,
                         .problem = reading->problem,
                         .reading = reading,
                         .job = reading->job,
                         .fault = reading->fault};
    bool ok = is_bare_problem(text) ? read_problem(&reader) : read_submission(&reader);
    ok = ok && cursor_finish(&reader.cursor);
    reader_close(&reader);
    return ok;
}

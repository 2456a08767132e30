#include "api/read/json.h"

#include "api/read/plan.h"

typedef struct {
    Cursor cursor;
    const Limits *limits;
    Problem *problem;
    Job *job;
    Fault *fault;
    bool tasks_declared;
    bool warned;
    Buffer id;     /* of the task or column being read */
    Indices tasks; /* of the column being read */
} Reader;

/* Members come in any order, but some need others: such a one is skipped, and read afterwards. */
typedef struct {
    bool waiting;
    Place place;
} Deferred;

static bool defer(Reader *reader, Deferred *member) {
    *member = (Deferred){true, reader->cursor.place};
    return cursor_skip(&reader->cursor);
}

static bool read_deferred(Reader *reader, const Deferred *member, bool (*read)(Reader *)) {
    if (!member->waiting) return true;
    Place here = reader->cursor.place;
    reader->cursor.place = member->place;
    bool ok = read(reader);
    reader->cursor.place = here;
    return ok;
}

/* Gives its place to the fault of a function that knows nothing of JSON. */
static bool located(Reader *reader, bool ok) { return ok || cursor_locate(&reader->cursor); }

static bool refuse_member(Reader *reader, const char *const *names) {
    Slice key = buffer_slice(&reader->cursor.unknown_key);
    return located(reader, fail_unknown_name(reader->fault, "member", key, names));
}

static bool ignore_member(Reader *reader, const char *const *names) {
    Slice key = buffer_slice(&reader->cursor.unknown_key);
    if (is_unsupported_name(key)) return refuse_member(reader, names);
    if (!reader->warned &&
        !job_warn(reader->job, reader->fault,
                  "unknown members of columns and tasks are ignored; the first is " QUOTED,
                  QUOTE(key)))
        return false;
    reader->warned = true;
    return cursor_skip(&reader->cursor);
}

static bool require(Reader *reader, bool present, const char *owner, const char *member) {
    return cursor_ok(&reader->cursor) &&
           (present ||
            cursor_fail(&reader->cursor, FAULT_MISSING_MEMBER, "%s needs \"%s\"", owner, member));
}

/* Keeps a copy, as the cursor's lasts only until the next string. */
static bool keep_id(Reader *reader, Slice *kept) {
    Slice id;
    if (!cursor_id(&reader->cursor, &id)) return false;
    buffer_clear(&reader->id);
    buffer_add_slice(&reader->id, id);
    *kept = buffer_slice(&reader->id);
    return !reader->id.failed || fail_no_memory(reader->fault);
}

static bool read_task_object(Reader *reader, Slice *id) {
    static const char *const names[] = {"id", NULL};
    Cursor *cursor = &reader->cursor;
    bool ok = cursor_enter(cursor, '{', "a task");
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;)
        ok = member == 0 ? keep_id(reader, id) : ignore_member(reader, names);
    return require(reader, id->data, "a task", "id");
}

static bool read_task_count(Reader *reader) {
    Slice spelling;
    uint64_t count;
    if (!cursor_number(&reader->cursor, "a list of tasks or their number", &spelling)) return false;
    if (!parse_whole(spelling, &count))
        return cursor_fail(&reader->cursor, FAULT_INVALID_VALUE,
                           QUOTED " cannot be the number of tasks", QUOTE(spelling));
    if (!located(reader, check_limit(count, reader->limits->tasks, "tasks", reader->fault)))
        return false;
    reader->problem->tasks.numbered = (uint32_t)count;
    return true;
}

static bool read_tasks(Reader *reader) {
    Cursor *cursor = &reader->cursor;
    reader->tasks_declared = true;
    if (cursor_peek(cursor) != '[') return read_task_count(reader);
    bool ok = cursor_enter(cursor, '[', "a list of tasks");
    while (ok && cursor_next_element(cursor)) {
        Slice id = {0};
        ok = cursor_peek(cursor) == '{' ? read_task_object(reader, &id) : cursor_id(cursor, &id);
        ok = ok &&
             located(reader, problem_add_task(reader->problem, id, reader->limits, reader->fault));
    }
    return cursor_ok(cursor);
}

static bool add_column_task(Reader *reader, Slice id) {
    const Names *known = &reader->problem->tasks;
    uint32_t task = names_find(known, id);
    if (task == NO_INDEX) {
        if (reader->tasks_declared)
            return fail(reader->fault, FAULT_UNKNOWN_TASK,
                        "task " QUOTED " is not among the problem's tasks%s", QUOTE(id),
                        slice_is(id, "0") && known->numbered ? ", which are numbered from 1" : "");
        task = names_count(known);
        if (!problem_add_task(reader->problem, id, reader->limits, reader->fault)) return false;
    }
    /* A list longer than the problem's has a repeat already, which is enough to refuse it. */
    if (reader->tasks.count > names_count(known)) return true;
    return indices_add(&reader->tasks, task) || fail_no_memory(reader->fault);
}

static bool read_column_tasks(Reader *reader) {
    Cursor *cursor = &reader->cursor;
    reader->tasks.count = 0;
    bool ok = cursor_enter(cursor, '[', "a list of task ids");
    while (ok && cursor_next_element(cursor)) {
        Slice id;
        ok = cursor_id(cursor, &id) && located(reader, add_column_task(reader, id));
    }
    return cursor_ok(cursor);
}

static bool read_cost(Reader *reader, double *cost) {
    Slice spelling;
    return cursor_number(&reader->cursor, "a cost as a number", &spelling) &&
           (parse_decimal(spelling, cost) ||
            cursor_fail(&reader->cursor, FAULT_INVALID_VALUE, "the cost has too many digits"));
}

static bool read_column(Reader *reader) {
    enum { COST, TASKS, ID };
    static const char *const names[] = {"cost", "tasks", "id", NULL};
    Cursor *cursor = &reader->cursor;
    Slice id = {0};
    double cost = 0;
    bool has_cost = false, has_tasks = false, ok = cursor_enter(cursor, '{', "a column");
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;) {
        if (member == COST)
            ok = has_cost = read_cost(reader, &cost);
        else if (member == TASKS)
            ok = has_tasks = read_column_tasks(reader);
        else if (member == ID)
            ok = cursor_null(cursor) || keep_id(reader, &id);
        else
            ok = ignore_member(reader, names);
    }
    return require(reader, has_cost, "a column", "cost") &&
           require(reader, has_tasks, "a column", "tasks") &&
           located(reader, problem_add_column(reader->problem, id, cost, &reader->tasks,
                                              reader->limits, reader->fault));
}

static bool read_columns(Reader *reader) {
    bool ok = cursor_enter(&reader->cursor, '[', "a list of columns");
    while (ok && cursor_next_element(&reader->cursor)) ok = read_column(reader);
    return cursor_ok(&reader->cursor);
}

static const char *const problem_members[] = {"tasks", "columns", NULL};

static bool read_problem(Reader *reader) {
    enum { TASKS, COLUMNS };
    Cursor *cursor = &reader->cursor;
    Deferred columns = {0};
    bool has_columns = false, ok = cursor_enter(cursor, '{', "a problem");
    for (int member; ok && (member = cursor_next_member(cursor, problem_members)) != MEMBER_END;) {
        if (member == TASKS)
            ok = cursor_null(cursor) || read_tasks(reader);
        else if (member == COLUMNS)
            ok = has_columns =
                reader->tasks_declared ? read_columns(reader) : defer(reader, &columns);
        else
            ok = refuse_member(reader, problem_members);
    }
    return require(reader, has_columns, "a problem", "columns") &&
           read_deferred(reader, &columns, read_columns) &&
           located(reader, problem_finish(reader->problem, reader->fault));
}

static bool read_option(Reader *reader, Option option) {
    Slice value;
    bool ok = option == OPTION_METHOD ? cursor_string(&reader->cursor, "a method's name", &value)
                                      : cursor_number(&reader->cursor, "a number", &value);
    return ok && located(reader, options_set(&reader->job->options, option, value, reader->fault));
}

static bool read_options(Reader *reader) {
    Cursor *cursor = &reader->cursor;
    bool ok = cursor_enter(cursor, '{', "an object of options");
    for (int member; ok && (member = cursor_next_member(cursor, option_names)) != MEMBER_END;)
        ok = member == MEMBER_UNKNOWN ? refuse_member(reader, option_names)
                                      : cursor_null(cursor) || read_option(reader, (Option)member);
    return cursor_ok(cursor);
}

static bool read_name(Reader *reader) {
    Slice name;
    return cursor_string(&reader->cursor, "a name as a string", &name) &&
           located(reader, job_set_name(reader->job, name, reader->fault));
}

static bool read_initial(Reader *reader) {
    reader->problem->has_initial = true;
    return plan_read_list(&reader->cursor, reader->problem, &reader->problem->initial);
}

static bool read_submission(Reader *reader) {
    enum { PROBLEM, NAME, INITIAL, OPTIONS };
    static const char *const names[] = {"problem", "name", "initial_solution", "options", NULL};
    Cursor *cursor = &reader->cursor;
    Deferred initial = {0};
    bool has_problem = false, ok = cursor_enter(cursor, '{', "an object with a \"problem\"");
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;) {
        if (member == PROBLEM)
            ok = has_problem = read_problem(reader);
        else if (member == NAME)
            ok = cursor_null(cursor) || read_name(reader);
        else if (member == INITIAL)
            ok = cursor_null(cursor) || defer(reader, &initial);
        else if (member == OPTIONS)
            ok = cursor_null(cursor) || read_options(reader);
        else
            ok = refuse_member(reader, names);
    }
    return require(reader, has_problem, "a submission", "problem") &&
           read_deferred(reader, &initial, read_initial);
}

/* The two forms share no member, so the first one tells them apart. */
static bool is_bare_problem(Slice text) {
    Fault ignored = {0};
    Cursor cursor = cursor_open(text, &ignored);
    bool bare = cursor_peek(&cursor) == '{' && cursor_enter(&cursor, '{', "") &&
                cursor_next_member(&cursor, problem_members) >= 0;
    cursor_close(&cursor);
    return bare;
}

bool json_read(Slice text, const Limits *limits, Problem *problem, Job *job, Fault *fault) {
    Reader reader = {.cursor = cursor_open(text, fault),
                     .limits = limits,
                     .problem = problem,
                     .job = job,
                     .fault = fault};
    bool ok = is_bare_problem(text) ? read_problem(&reader) : read_submission(&reader);
    ok = ok && cursor_finish(&reader.cursor);
    cursor_close(&reader.cursor);
    buffer_free(&reader.id);
    indices_free(&reader.tasks);
    return ok;
}

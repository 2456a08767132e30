#include "tests/suites.h"

/* The inputs here have ' for ", to be readable. */
static Loaded load_json(Slice text) {
    Buffer json = {0};
    buffer_add_slice(&json, text);
    for (size_t i = 0; i < json.size; i++)
        if (json.data[i] == '\'') json.data[i] = '"';
    Loaded loaded = load(buffer_slice(&json), NULL);
    buffer_free(&json);
    return loaded;
}

static const struct {
    const char *input, *problem;
    uint64_t tasks;
} readings[] = {
    {"{'columns':[{'cost':1,'tasks':['b','a']},{'tasks':['a'],'cost':-0.25}]}", "1=1:b,a 2=-0.25:a",
     2},
    {"{'columns':[{'cost':1,'tasks':['b','a']}],'tasks':['a',{'id':'b'},'c']}", "1=1:a,b", 3},
    {"{'problem':{'tasks':3,'columns':[{'id':7,'cost':0,'tasks':[3,'1']}]}}", "7=0:1,3", 3},
    {"{'columns':[{'id':'007','cost':1,'tasks':['007',7]},{'id':7,'cost':1,'tasks':[7]}]}",
     "007=1:007,7 7=1:7", 2},
    {"{'columns':[{'id':'x','cost':1,'tasks':[1]},{'id':null,'cost':1E2,'tasks':[1]}]}",
     "x=1:1 2=100:1", 1},
    {"{'columns':[{'\\u0069d':'\\u00e9\\'','cost':1,'tasks':['\\ud83d\\ude00','\xC3\xA9']}]}",
     "\xC3\xA9\"=1:\xF0\x9F\x98\x80,\xC3\xA9", 2},
    {"\xEF\xBB\xBF{\r\n\t'tasks' : 2 ,\r\n'columns' : [ ]\r\n}\r\n", "", 2},
};

START_TEST(problems_are_read) {
    Loaded loaded = load_json(slice_of(readings[_i].input));
    ck_assert_msg(loaded.ok, "%s", loaded.fault.detail);
    ck_assert_str_eq(describe(&loaded.problem), readings[_i].problem);
    ck_assert_uint_eq(loaded.job.tasks, readings[_i].tasks);
    ck_assert_uint_eq(loaded.job.warning_count, 0);
    unload(&loaded);
}
END_TEST

static const char whole[] =
    "{'initial_solution':['B'],'options':{'seed':9,'gap':0.1,'method':'isud','threads':2,"
    "'time_limit':1.5},'problem':{'columns':[{'id':'A','cost':1,'tasks':['a'],'base':{'x':[true,"
    "false,null,-1.5e-3]}},{'id':'B','crew':'\\n','cost':2,'tasks':['b']}]},'name':'week 51'}";

START_TEST(members_come_in_any_order) {
    Loaded loaded = load_json(slice_of(whole));
    const Job *job = &loaded.job;
    ck_assert_msg(loaded.ok, "%s", loaded.fault.detail);
    ck_assert_str_eq(job->name, "week 51");
    ck_assert_str_eq(job->options.method, "isud");
    ck_assert(job->options.gap == 0.1 && job->options.time_limit == 1.5);
    ck_assert(job->options.seed == 9 && job->options.threads == 2);
    ck_assert(loaded.problem.initial.count == 1 && loaded.problem.initial.items[0] == 1);
    ck_assert_uint_eq(job->warning_count, 2);
    ck_assert(strstr(job->warnings[0], "ignored; the first is \"base\""));
    ck_assert(strstr(job->warnings[1], "1 of 2 tasks uncovered, first \"a\""));
    unload(&loaded);
}
END_TEST

START_TEST(every_prefix_is_malformed) {
    for (size_t size = 1; size < strlen(whole); size++) {
        Loaded loaded = load_json((Slice){whole, size});
        ck_assert_msg(!loaded.ok && loaded.fault.code == FAULT_MALFORMED_JSON, "%zu bytes: %s",
                      size, loaded.fault.detail);
        unload(&loaded);
    }
}
END_TEST

START_TEST(every_damaged_byte_is_read_or_explained) {
    static const char damage[] = "\0\xFF\\{}[],:'-0e";
    char text[sizeof whole];
    for (size_t at = 0; at < strlen(whole); at++) {
        for (size_t k = 0; k < sizeof damage - 1; k++) {
            memcpy(text, whole, sizeof whole);
            text[at] = damage[k];
            Loaded loaded = load_json((Slice){text, sizeof text - 1});
            ck_assert(loaded.ok ? !loaded.fault.code : loaded.fault.line == 1);
            unload(&loaded);
        }
    }
}
END_TEST

#define COLUMN(members) BYTES("{'problem':{'tasks':['a','b'],'columns':[\n{" members "}]}}")
#define BESIDE(members)                                                                            \
    BYTES("{'problem':{'columns':[{'cost':1,'tasks':[1]},{'cost':1,'tasks':[1,2]}]},\n" members "}")
#define AT "/problem/columns/0"
#define NEST "[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[["

static const Refusal refusals[] = {
    {BYTES("[1]"), FAULT_INVALID_VALUE, 1, "", "found a list"},
    {BYTES("{}"), FAULT_MISSING_MEMBER, 1, "", "\"problem\""},
    {BYTES("{'tasks':2}"), FAULT_MISSING_MEMBER, 1, "", "\"columns\""},
    {BYTES("{'columns':[]}"), FAULT_INVALID_VALUE, 1, "", "no tasks"},
    {BYTES("{'tasks':1,'columns':[]}\n{}"), FAULT_MALFORMED_JSON, 2, "", "the end of the JSON"},
    {BYTES("{'tasks':1000000000,'columns':[]}"), FAULT_TOO_LARGE, 1, "/tasks", "9999999 tasks"},
    {BYTES("{'limits':[],'columns':[]}"), FAULT_INVALID_VALUE, 1, "", "no tasks"},
    {BYTES("{'columns':[{'cost':1,'tasks':[1],'uses':{'a/b':1}}],\n'limits':[]}"),
     FAULT_UNKNOWN_LIMIT, 1, "/columns/0/uses/a~1b", "no limit"},
    {BYTES("{'columns':[{'cost':1,'tasks':[1],'uses':{}}],\n'limits':[{'id':1}]}"),
     FAULT_MISSING_MEMBER, 2, "/limits/0", "needs"},
    {BYTES("{'limits':[],'columns':[{'cost':1,'tasks':[],'uses':null}]}"), FAULT_EMPTY_COLUMN, 1,
     "/columns/0", "no tasks"},
    {BYTES("{'tasks':-1,'columns':[]}"), FAULT_INVALID_VALUE, 1, "/tasks", "\"-1\""},
    {BYTES("{'tasks':[1,'1'],'columns':[]}"), FAULT_DUPLICATE_ID, 1, "/tasks/1", "1 and 2"},
    {BYTES("{'tasks':[''],'columns':[]}"), FAULT_INVALID_VALUE, 1, "/tasks/0", "1 to 1024"},
    {BYTES("{'tasks':[{'id':1,'uncovered_cost':2e12}]}"), FAULT_INVALID_VALUE, 1,
     "/tasks/0/uncovered_cost", "to 1e12"},
    {BYTES("{'columns':[{'cost':1,'tasks':[0]}],\n'tasks':1}"), FAULT_UNKNOWN_TASK, 1,
     "/columns/0/tasks/0", "numbered from 1"},
    {COLUMN("'cost':1,'tasks':['a','c']"), FAULT_UNKNOWN_TASK, 2, AT "/tasks/1", "\"c\""},
    {COLUMN("'cost':1,'tasks':['b','a','b','a','b'],'id':'P'"), FAULT_REPEATED_TASK, 2, AT,
     "column \"P\" has task \"b\" twice"},
    {COLUMN("'cost':1,'tasks':[]"), FAULT_EMPTY_COLUMN, 2, AT, "\"1\" has no tasks"},
    {COLUMN("'id':2,'cost':1,'tasks':['a']},{'cost':1,'tasks':['b']"), FAULT_DUPLICATE_ID, 2,
     "/problem/columns/1", "the id \"2\""},
    {COLUMN("'tasks':['a']"), FAULT_MISSING_MEMBER, 2, AT, "\"cost\""},
    {COLUMN("'cost':1,'cost':2"), FAULT_DUPLICATE_MEMBER, 2, AT "/cost", "twice"},
    {COLUMN("'cost':'12'"), FAULT_INVALID_VALUE, 2, AT "/cost", "found \"12\""},
    {COLUMN("'cost':1e999,'tasks':['a']"), FAULT_INVALID_VALUE, 2, AT, "1e12"},
    {COLUMN("'cost':NaN"), FAULT_MALFORMED_JSON, 2, AT "/cost", "NaN"},
    {COLUMN("'cost':01"), FAULT_MALFORMED_JSON, 2, AT "/cost", "01"},
    {COLUMN("'cost':1,"), FAULT_MALFORMED_JSON, 2, AT "/cost", "a member's name"},
    {COLUMN("'tasks':['a',]"), FAULT_MALFORMED_JSON, 2, AT "/tasks/1", "a value"},
    {COLUMN("'id':1.5"), FAULT_INVALID_VALUE, 2, AT "/id", "found 1.5"},
    {COLUMN("'id':'a\\u0000'"), FAULT_INVALID_VALUE, 2, AT "/id", "\\u0000"},
    {COLUMN("'id':'a\0'"), FAULT_MALFORMED_JSON, 2, AT "/id", "U+0000"},
    {COLUMN("'id':\0"), FAULT_MALFORMED_JSON, 2, AT "/id", "NUL"},
    {COLUMN("'id':'\\ud800'"), FAULT_MALFORMED_JSON, 2, AT "/id", "invalid Unicode"},
    {COLUMN("'note':" NEST NEST), FAULT_MALFORMED_JSON, 2, AT "/note", "nested"},
    {BESIDE("'a/b~':1"), FAULT_UNKNOWN_MEMBER, 2, "/a~1b~0", "known here: problem"},
    {BESIDE("'options':{'timelimit':1}"), FAULT_UNKNOWN_MEMBER, 2, "/options/timelimit",
     "time_limit"},
    {BESIDE("'options':{'method':'simplex'}"), FAULT_INVALID_VALUE, 2, "/options/method", "auto"},
    {BESIDE("'options':{'threads':0}"), FAULT_INVALID_VALUE, 2, "/options/threads", "1 to 256"},
    {BESIDE("'options':{'gap':-1}"), FAULT_INVALID_VALUE, 2, "/options/gap", "from 0"},
    {BESIDE("'locked_columns':[3]"), FAULT_UNKNOWN_COLUMN, 2, "/locked_columns/0",
     "locked_columns"},
    {BESIDE("'initial_solution':[3]"), FAULT_UNKNOWN_COLUMN, 2, "/initial_solution/0", "\"3\""},
    {BESIDE("'initial_solution':[1,2]"), FAULT_OVERLAPPING_COLUMNS, 2, "/initial_solution/1",
     "\"1\" and \"2\" both cover task \"1\""},
};

START_TEST(bad_bodies_are_refused) { assert_refused(load_json(refusals[_i].input), &refusals[_i]); }
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, problems_are_read, 0, COUNT_OF(readings));
    tcase_add_test(tests, members_come_in_any_order);
    tcase_add_test(tests, every_prefix_is_malformed);
    tcase_add_test(tests, every_damaged_byte_is_read_or_explained);
    tcase_add_loop_test(tests, bad_bodies_are_refused, 0, COUNT_OF(refusals));
}

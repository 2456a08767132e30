#include "tests/suites.h"

#define USUAL "007=1250.5:a,b 7=1800:c"

static const char *const spellings[][2] = {
    {"id,cost,tasks\n007,1250.5,a b\n7,1800,c\n", USUAL},
    {"Legs ; COST;Pairing;base\r\"a;b\" ; 1.250,5 ;007;YUL\r\r;;;\rc;1.800;\" 7 \";", USUAL},
    {"2026 roster\n\n\tDuty ID\tCost (EUR)\ttrips\n0\t007\t1 250,5\ta, b\n1\t7\t1800\tc", USUAL},
    {"[draft]\n* \"all\" bases\nid|cost|tasks\n007|1250.5|a -> b\n7|1800|c", USUAL},
    {"sep=:\r\ncolumn:cost:flights\r\n007:1250.5:a|b\r\n7:1800:c\r\n", USUAL},
    {"id,cost,tasks,legs\n007,\"1,250.50\",\"['a', 'b']\",2\n7,\"1,800\",\"[\"\"c\"\"]\",1", USUAL},
    {"id,cost,tasks\n007,1250.5,\"a\nb\"\nid,cost,tasks\n7,1800,c", USUAL},
    {"id,cost,task\n007,1250.5,a\n007,1250.50,b\n7,1800,c", USUAL},
    {"leg\tduty\tcost\na\t007\t\nc\t7\t1800\nb\t007\t1250,5\nd\t7\t\n",
     "007=1250.5:a,b 7=1800:c,d"},
    {"id,cost,tasks\nP,5,\u00E0\u00A0b\u00E0\nTotal,5,", "P=5:\u00E0,b\u00E0"},
    {"id,cost,task\nP,5,\nP,,AC 1\nP,,AC 2", "P=5:AC 1,AC 2"},
    {"id,cost,tasks\nP,5,AC 1\n\"Q \"\"2\"\"\",6,AC 1; AC 2", "P=5:AC 1 Q \"2\"=6:AC 1,AC 2"},
    {"id;cost;tasks\nP;1,250;a\nQ;0,5;b", "P=1.25:a Q=0.5:b"},
    {"id,cost,tasks\nP,\"1,250\",a\nQ,1.250,b", "P=1250:a Q=1.25:b"},
    {"id,cost,tasks\nP,1.250,a\nQ,\"2,5\",b", "P=1250:a Q=2.5:b"},
};

START_TEST(spellings_are_read) {
    Loaded loaded = load(slice_of(spellings[_i][0]), NULL);
    ck_assert_msg(loaded.ok, "%s", loaded.fault.detail);
    ck_assert_str_eq(describe(&loaded.problem), spellings[_i][1]);
    ck_assert_uint_eq(loaded.job.warning_count, 0);
    unload(&loaded);
}
END_TEST

static const char *const doubts[][2] = {
    {"id,cost,tasks\nP,1,a/b\nQ,1,b/c", "\"a/b\" is read as one id"},
    {"id,cost,tasks\nP,1,a|b\nQ,1,b c", "\"b c\" is read as one id"}};

START_TEST(lists_that_were_not_split_get_a_warning) {
    Loaded loaded = load(slice_of(doubts[_i][0]), NULL);
    ck_assert(loaded.ok && loaded.job.warning_count == 1);
    ck_assert_ptr_nonnull(strstr(loaded.job.warnings[0], doubts[_i][1]));
    unload(&loaded);
}
END_TEST

#define LISTS(lines) BYTES("id;cost;tasks\n" lines)
#define LINES(lines) BYTES("id;cost;task\n" lines)

static const Refusal refusals[] = {
    {BYTES("title\nid,price,tasks\nP,1,a"), FAULT_MALFORMED_CSV, 2, "", "lacks cost"},
    {BYTES("duty,cost,legs,trips\n"), FAULT_MALFORMED_CSV, 1, "", "\"legs\" and \"trips\""},
    {BYTES("id,duty,cost,trip\n1,D,5,a"), FAULT_MALFORMED_CSV, 1, "", "\"id\" and \"duty\""},
    {BYTES("id,cost,tasks,\nP,1,250,a"), FAULT_MALFORMED_CSV, 2, "", "goes on with \"a\""},
    {BYTES("PK\3\4xl"), FAULT_UNKNOWN_FORMAT, 0, "", "save the sheet as CSV"},
    {LISTS(""), FAULT_INVALID_VALUE, 1, "", "no tasks"},
    {LISTS("P;1;a\nQ;2"), FAULT_MALFORMED_CSV, 3, "", "cut off"},
    {LISTS("P;1;\"a b"), FAULT_MALFORMED_CSV, 2, "", "never closed"},
    {LISTS("P;1;\"a\" b"), FAULT_MALFORMED_CSV, 2, "", "closing quote"},
    {LISTS("P;1;a\0b"), FAULT_BAD_ENCODING, 2, "", "NUL"},
    {LISTS("P;1;a\nQ;1,250;b"), FAULT_INVALID_VALUE, 3, "", "\"1,250\" is ambiguous"},
    {LISTS("P;1.250;a"), FAULT_INVALID_VALUE, 2, "", "decimal=point or decimal=comma"},
    {LISTS("P;1.5;a\nQ;2,5;b"), FAULT_INVALID_VALUE, 3, "", "as \"1.5\" in the same file"},
    {LISTS("P;n/a;a"), FAULT_INVALID_VALUE, 2, "", "\"n/a\" is not a number"},
    {LISTS("P;;a"), FAULT_INVALID_VALUE, 2, "", "\"P\" has no cost"},
    {LISTS(";1;a"), FAULT_INVALID_VALUE, 2, "", "no id"},
    {LISTS("P;1;"), FAULT_EMPTY_COLUMN, 2, "", "\"P\""},
    {LISTS("P;1;a a"), FAULT_REPEATED_TASK, 2, "", "\"a\" twice"},
    {LISTS("P;1;a\nP;1;b"), FAULT_DUPLICATE_ID, 3, "", "singular"},
    {LISTS("P;1;a,b\nQ;1;b a\nR;1;a"), FAULT_INVALID_VALUE, 3, "", "one task or several"},
    {LINES("P;1;a\nQ;1;b\nR;1;a b"), FAULT_INVALID_VALUE, 4, "", "one task or several"},
    {LINES("P;1;a\nQ;1;a\nP;2;b"), FAULT_INVALID_VALUE, 4, "", "costs 2 here and 1"},
    {LINES("P;1;a\nQ;;a\nQ;;b"), FAULT_INVALID_VALUE, 3, "", "\"Q\" has no cost"},
    {LINES("P;1;a\nP;1;"), FAULT_INVALID_VALUE, 3, "", "no task on this line"},
    {LINES("P;1;a\nP;1;a"), FAULT_REPEATED_TASK, 2, "", "\"a\" twice"},
};

START_TEST(bad_files_are_refused) { assert_refused(load(refusals[_i].input, NULL), &refusals[_i]); }
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, spellings_are_read, 0, COUNT_OF(spellings));
    tcase_add_loop_test(tests, lists_that_were_not_split_get_a_warning, 0, COUNT_OF(doubts));
    tcase_add_loop_test(tests, bad_files_are_refused, 0, COUNT_OF(refusals));
}

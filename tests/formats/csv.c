#include "tests/suites.h"

#define USUAL "007=1250.5:a,b 7=1800:c"

static const char *const spellings[][2] = {
    {"id,cost,tasks\n007,1250.5,a b\n7,1800,c\n", USUAL},
    {"Legs ; COST;Pairing;\r\"a;b\" ; 1.250,5 ;007;\r\r;;;\rc;1.800;\" 7 \";", USUAL},
    {"2026 roster\n\n\tDuty ID\tCost (EUR)\ttrips\n0\t007\t1 250,5\ta, b\n1\t7\t1800\tc", USUAL},
    {"[draft]\n* \"all\" bases\nid|cost|tasks\n007|1250.5|a -> b\n7|1800|c", USUAL},
    {"sep=:\r\ncolumn:cost:flights\r\n007:1250.5:a|b\r\n7:1800:c\r\n", USUAL},
    {"id,cost,tasks\n007,\"1,250.50\",\"['a', 'b']\"\n7,\"1,800\",\"[\"\"c\"\"]\"", USUAL},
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
    {"id;cost;tasks\nP;1;('a',\u00A0'b')\nQ;2;('c',)", "P=1:a,b Q=2:c"},
    {"id;cost;tasks\nP;1;{a,b}\nQ;2;{c}", "P=1:a,b Q=2:c"},
    {"id;cost;tasks\nP;1;c(\"a\",\"b\")\nQ;2;c", "P=1:a,b Q=2:c"},
    {"id;cost;tasks\nP;1;frozenset({'a', 'b'})\nQ;2;{'c'}", "P=1:a,b Q=2:c"},
    {"id;cost;tasks\nP;1;['a' 'b']\nQ;2;['c']", "P=1:a,b Q=2:c"},
    {"id;cost;tasks\nP;1;[np.str_('a'), np.str_('b')]\nQ;2;[np.str_('c')]", "P=1:a,b Q=2:c"},
    {"id;cost;tasks\nP;1;ARRAY['a','b']\nQ;2;ARRAY['c']", "P=1:a,b Q=2:c"},
    {"id;cost;tasks\nP;1;(a b)\nQ;2;(c)", "P=1:a,b Q=2:c"},
    {"id;cost;tasks\nP;1;a>b\nQ;2;c", "P=1:a,b Q=2:c"},
    {"id;cost;tasks\nP;1;a->b\nQ;2;c", "P=1:a,b Q=2:c"},
    {"id;cost;tasks\nP;1;a\u2192b\nQ;2;c", "P=1:a,b Q=2:c"},
    {"id;cost;tasks\nP;1;a => b\nQ;2;c", "P=1:a,b Q=2:c"},
    {"id;cost;tasks\nP;1;a - b\nQ;2;c", "P=1:a,b Q=2:c"},
    {"id;cost;tasks\nP;1;AC 1->AC 2\nQ;2;AC 3", "P=1:AC 1,AC 2 Q=2:AC 3"},
    {"id;cost;tasks\nP;1;a->b b->a\nQ;2;a->c", "P=1:a->b,b->a Q=2:a->c"},
    {"id;cost;tasks\nP;1;(a) (b)\nQ;2;(a)", "P=1:(a),(b) Q=2:(a)"},
    {"id;cost;tasks\nP;1;[(1, 2), (2, 3)]\nQ;2;[(1, 2)]", "P=1:(1, 2),(2, 3) Q=2:(1, 2)"},
    {"id;cost;tasks\nP;1;['a, 1', 'b']\nQ;2;['c d']", "P=1:a, 1,b Q=2:c d"},
    {"id;cost;tasks\nP;1;a -> b\nQ;2;c d", "P=1:a,b Q=2:c,d"},
    {"Duty Period #,total_cost,Flight Numbers\nP,1,a b\nQ,2,c", "P=1:a,b Q=2:c"},
    {"Pairing No.,pairingCost [EUR],leg list\nP,1,a b\nQ,2,c", "P=1:a,b Q=2:c"},
    {"rotation,Cost EUR,flight legs\nP,1,a b\nQ,2,c", "P=1:a,b Q=2:c"},
    {"id,cost,Leg 1,Leg 2\nP,1,a,b\nQ,2,c,NA", "P=1:a,b Q=2:c"},
    {"id,cost,Flight,Flight.1\nP,1,a,b\nQ,2,c,NA", "P=1:a,b Q=2:c"},
    {"id,cost,trip,trip\nP,1,a,b\nQ,2,c,NA", "P=1:a,b Q=2:c"},
    {"id,cost,leg1,leg2\nP,1,7,8.0\nQ,2,8,", "P=1:7,8 Q=2:8"},
};

START_TEST(spellings_are_read) {
    Loaded loaded = load(slice_of(spellings[_i][0]), NULL);
    ck_assert_msg(loaded.ok, "%s", loaded.fault.detail);
    ck_assert_str_eq(describe(&loaded.problem), spellings[_i][1]);
    ck_assert_uint_eq(loaded.job.warning_count, 0);
    unload(&loaded);
}
END_TEST

static const char *const doubts[][3] = {
    {"id,cost,tasks\nP,1,a/b\nQ,1,b/c", "P=1:a/b Q=1:b/c", "\"a/b\" is read as one id"},
    {"id,cost,tasks\nP,1,a|b\nQ,1,b c", "P=1:a,b Q=1:b c", "\"b c\" is read as one id"},
    {"id,cost,tasks\nP,1,a b\nQ,1,a-b", "P=1:a,b Q=1:a-b", "line 3: \"a-b\" is read as one id"},
    {"id,cost,tasks\nP,1,a b\nQ,1,b c\nR,1,a; c", "P=1:a,b Q=1:b,c R=1:a,c", "line 4 has \";\""},
    {"id,cost,tasks\nP,1,a|b\nQ,1,b|c\nR,1,a;d", "P=1:a,b Q=1:b,c R=1:a,d", "line 4 has \";\""},
    {"id,cost,tasks\nP,1,A 1\nQ,1,A 2\nR,1,A 1;A 2", "P=1:A 1 Q=1:A 2 R=1:A 1,A 2",
     "spaces are read as part"},
    {"id;cost;tasks\nP;1;'a', 'b'\nQ;1;a", "P=1:'a','b' Q=1:a", "without quotes"},
    {"id;cost;tasks\nP;1;101,103\nQ;1;101.103", "P=1:101,103 Q=1:101.103", "read as one id"},
    {"id,cost,tasks\nP,1,001 002\nQ,1,1", "P=1:001,002 Q=1:1", "\"001\" and the same number"},
    {"id,cost,tasks\nP,1,101102\nQ,1,102103", "P=1:101102 Q=1:102103",
     "took a list for one number"},
    {"id,cost,tasks,base\nP,1,a b,YUL\nQ,2,c,YUL", "P=1:a,b Q=2:c",
     "the id is read from \"id\"; the cost from \"cost\"; the tasks from \"tasks\"; ignored: "
     "\"base\""},
    {"id,cost,legs,what\nP,1,2.0,a b\nQ,2,1.0,c", "P=1:a,b Q=2:c",
     "from \"what\"; ignored: \"legs\""},
    {"id,cost,Legs,Leg 1,Leg 2\nP,1,2,a,b\nQ,2,1,c,", "P=1:a,b Q=2:c", "ignored: \"Legs\""},
    {"id,cost,legs,a,b,c\nP,1,2,1,1,0\nQ,2,1,0,0,1", "P=1:a,b Q=2:c", "ignored: \"legs\""},
    {"duty,cost,Leg,Flight No\nP,1,1,a\nQ,2,1,c\nP,1,2,b", "P=1:a,b Q=2:c",
     "from \"Flight No\"; ignored: \"Leg\""},
    {"duty,cost,flight,leg\nP,1,a,0\nP,1,b,1\nQ,2,c,0", "P=1:a,b Q=2:c", "ignored: \"leg\""},
    {"duty,cost,leg,date\nP,1,a,1 May\nP,1,b,1 May\nQ,2,c,2 May", "P=1:a,b Q=2:c",
     "task_header=flight,date"},
    {"duty,cost,leg,value\nP,1,a,1\nP,1,b,1\nP,1,c,0\nQ,2,a,0\nQ,2,c,1", "P=1:a,b Q=2:c",
     "skipped for a 0 under \"value\""},
    {"duty,cost,leg,value\nP,1,a,0\nP,1,b,0\nQ,2,c,1", "P=1:a,b Q=2:c", "ignored: \"value\""},
    {"pairing,price,route\nP,1,a b\nQ,2,c", "P=1:a,b Q=2:c", "the tasks from \"route\""},
    {"route,cost,stops\nP,1,a b\nQ,2,c", "P=1:a,b Q=2:c", "the id is read from \"route\""},
    {"trip,cost,flights\nP,1,a b\nQ,2,c", "P=1:a,b Q=2:c", "the id is read from \"trip\""},
    {"\"\",cost,legs\nP,1,a b\nQ,2,c", "P=1:a,b Q=2:c", "the id is read from \"\""},
    {"cost,tasks\n1,a b\n2,c", "1=1:a,b 2=2:c", "numbered from 1"},
    {"name,a,b,c,base,cost\nP,x,x,,YUL,1\nQ,,,X,YYZ,2\nTotal,1,1,1,,3", "P=1:a,b Q=2:c",
     "the headers \"a\", \"b\", \"c\"; ignored: \"base\""},
    {"id,cost,leg1,leg2\nP,1,1.0,0.0\nQ,2,1.0,1.0", "P=1:leg1 Q=2:leg1,leg2",
     "the tasks are the headers"},
};

START_TEST(doubts_get_a_warning) {
    Loaded loaded = load(slice_of(doubts[_i][0]), NULL);
    ck_assert_msg(loaded.ok, "%s", loaded.fault.detail);
    ck_assert_str_eq(describe(&loaded.problem), doubts[_i][1]);
    ck_assert_uint_eq(loaded.job.warning_count, 1);
    ck_assert_msg(strstr(loaded.job.warnings[0], doubts[_i][2]), "%s", loaded.job.warnings[0]);
    unload(&loaded);
}
END_TEST

#define LISTS(lines) BYTES("id;cost;tasks\n" lines)
#define LINES(lines) BYTES("id;cost;task\n" lines)

static const Refusal refusals[] = {
    {BYTES("title\nid,Kosten,tasks\nP,1,a"), FAULT_MALFORMED_CSV, 2, "", "lacks cost"},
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
    {BYTES("id,cost,tasks\nP,1,a b\nQ,1,b c\nR,1,a c; check"), FAULT_INVALID_VALUE, 4, "",
     "its \"check\""},
    {BYTES("id,cost,tasks\nP,1,a->b\nQ,1,b->c\nR,1,a->c; check"), FAULT_INVALID_VALUE, 4, "",
     "its \"check\""},
    {BYTES("id,cost,tasks\nP,1,101102\nQ,1,101"), FAULT_INVALID_VALUE, 2, "",
     "took for one number"},
    {BYTES("id,cost,tasks\nP,1,\"1,2\"\nQ,1,\"2,101\"\nR,1,\"1,102\"\nS,1,101102"),
     FAULT_INVALID_VALUE, 5, "", "took for one number"},
    {BYTES("id,cost,tasks\nP,1,1.01102E+17"), FAULT_INVALID_VALUE, 2, "", "rounded"},
    {BYTES("id,cost,legs,via\nP,1,2,YUL-YYZ-YUL\nQ,1,3,YUL-YYZ-YOW-YUL"), FAULT_MALFORMED_CSV, 1,
     "", "seems to count"},
    {BYTES("id,cost,leg,from\nP,1,1,YUL\nP,1,2,YYZ\nQ,1,1,YUL"), FAULT_MALFORMED_CSV, 1, "",
     "lacks tasks"},
    {BYTES("id,cost,leg,nr\nP,1,2,a\nP,1,1,b\nQ,1,1,a"), FAULT_MALFORMED_CSV, 1, "",
     "number the lines"},
    {BYTES("No.,cost,flight\n1,5,a\n2,5,b"), FAULT_MALFORMED_CSV, 1, "", "lacks id"},
    {BYTES("id,leg cost,leg\nP,5,a\nP,5,b"), FAULT_MALFORMED_CSV, 1, "", "lacks cost"},
    {BYTES("id,cost,a,b\nP,1,1,0\nQ,1,0,1\nR,1,2,1"), FAULT_INVALID_VALUE, 4, "",
     "under \"a\", \"2\""},
    {BYTES("4 1 1 1 0.1E+01\n9 1 3 0 0\n1"), FAULT_UNKNOWN_FORMAT, 1, "", "Hoffman"},
};

START_TEST(bad_files_are_refused) { assert_refused(load(refusals[_i].input, NULL), &refusals[_i]); }
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, spellings_are_read, 0, COUNT_OF(spellings));
    tcase_add_loop_test(tests, doubts_get_a_warning, 0, COUNT_OF(doubts));
    tcase_add_loop_test(tests, bad_files_are_refused, 0, COUNT_OF(refusals));
}

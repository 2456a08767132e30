#include "tests/suites.h"

/* Lines 1 to 7, 8 and 9, and 10 to 12. */
#define COLUMNS "NAME\nROWS\n N c\n E a\nCOLUMNS\n x c 5 a 1\n y a 1\n"
#define RHS COLUMNS "RHS\n R a 1\n"
#define BOUNDS RHS "BOUNDS\n BV B x\n BV B y\n"
#define END "ENDATA\n"

static const struct {
    const char *text, *problem;
    double constant;
    unsigned warnings;
} spellings[] = {
    {BOUNDS END "* done", "x=5:a y=0:a", 0, 0},
    {"OBJSENSE MIN\r" RHS "RANGES\r R a 0\rbounds\r li x 0\r UI y 1e30\r UP x 1\r PL x\rendata",
     "x=5:a y=0:a", 0, 0},
    {"ROWS\nN c\nE a\nE b\nCOLUMNS\nM 'MARKER' 'INTORG'\nRHS\tc\t1.250\ta\t1\nRHS b 0 $ "
     "none\nRHS\na 1 b 1\n" END,
     "RHS=1.25:a", 0, 0},
    {"OBJNAME\n d\nROWS\n N c\n N d\n E a\nCOLUMNS\n x c 5 a 1\n x d 2,5\nRHS\n R a 1 c "
     "9\nBOUNDS\n BV x 1\n" END,
     "x=2.5:a", 0, 0},
    {"ROWS\n N c\n N d\n E a\nCOLUMNS\n x c 5 a 1\n x d 7\nRHS\n R a 1\nBOUNDS\n BV x\n" END,
     "x=5:a", 0, 1},
    {RHS " R c -100\nBOUNDS\n BV x\n BV y\n" END, "x=5:a y=0:a", 100, 1},
    {"* Format:     Free MPS\n" RHS " R c -100\nBOUNDS\n BV x\n BV y\n" END, "x=5:a y=0:a", -100,
     1},
    {"NAME          week 51\nROWS\n N  my cost\n E  \u00E9t\u00E9 1\nCOLUMNS\n"
     "    MARK 1    'MARKER'                 'INTORG'\n"
     "    P 1       my cost            1.5   \u00E9t\u00E9 1                1\n"
     "    P 2       my cost              2\n"
     "              \u00E9t\u00E9 1                1\n"
     "RHS\n              \u00E9t\u00E9 1                1\nBOUNDS\n UP B 1       P 2               "
     "   1\n" END,
     "P 1=1.5:\u00E9t\u00E9 1 P 2=2:\u00E9t\u00E9 1", 0, 0},
};

START_TEST(spellings_are_read) {
    Loaded loaded = load(slice_of(spellings[_i].text), NULL);
    ck_assert_msg(loaded.ok, "%s", loaded.fault.detail);
    ck_assert_str_eq(describe(&loaded.problem), spellings[_i].problem);
    ck_assert_double_eq(loaded.problem.constant, spellings[_i].constant);
    ck_assert_uint_eq(loaded.job.warning_count, spellings[_i].warnings);
    unload(&loaded);
}
END_TEST

static const Refusal refusals[] = {
    {BYTES(BOUNDS), FAULT_MALFORMED_MPS, 12, "", "cut off"},
    {BYTES(COLUMNS " z c"), FAULT_MALFORMED_MPS, 8, "", "cut off"},
    {BYTES(BOUNDS END "ROWS"), FAULT_MALFORMED_MPS, 14, "", "after ENDATA"},
    {BYTES(COLUMNS " z a\n" END), FAULT_MALFORMED_MPS, 8, "", "found \"z a\""},
    {BYTES(COLUMNS "ROWS\n" END), FAULT_MALFORMED_MPS, 8, "", "twice"},
    {BYTES("NAME\nCOLUMNS\n" END), FAULT_MALFORMED_MPS, 2, "", "ROWS must come"},
    {BYTES("OBJNAME z\n" BOUNDS END), FAULT_MALFORMED_MPS, 6, "", "\"z\""},
    {BYTES("*SENSE:Maximize\n" BOUNDS END), FAULT_UNSUPPORTED, 1, "", "maximisation"},
    {BYTES("OBJSENSE\n    MAX\n" BOUNDS END), FAULT_UNSUPPORTED, 2, "", "maximisation"},
    {BYTES("ROWS\n G a\n" END), FAULT_UNSUPPORTED, 2, "", "row \"a\" is an inequality"},
    {BYTES("ROWS\n N a\n E a\n" END), FAULT_DUPLICATE_ID, 3, "", "\"a\""},
    {BYTES(COLUMNS " z a 2\n" END), FAULT_UNSUPPORTED, 8, "", "\"z\" has the coefficient \"2\""},
    {BYTES(COLUMNS " z b 1\n" END), FAULT_UNKNOWN_TASK, 8, "", "row \"b\""},
    {BYTES(COLUMNS " z c 1\n" END), FAULT_EMPTY_COLUMN, 8, "", "\"z\""},
    {BYTES(COLUMNS " x a 1\n" END), FAULT_DUPLICATE_ID, 8, "", "together"},
    {BYTES(COLUMNS " y c 1 c 2\n" END), FAULT_INVALID_VALUE, 8, "", "two costs"},
    {BYTES(COLUMNS " y c 1,250\n" END), FAULT_INVALID_VALUE, 8, "", "ambiguous"},
    {BYTES(COLUMNS END), FAULT_UNSUPPORTED, 4, "", "row \"a\" has no right-hand side"},
    {BYTES(COLUMNS "RHS\n R a 2\n" END), FAULT_UNSUPPORTED, 9, "", "row \"a\""},
    {BYTES(RHS " S a 1\n" END), FAULT_UNSUPPORTED, 10, "", "second vector"},
    {BYTES(RHS " R c 1e999\n" END), FAULT_INVALID_VALUE, 10, "", "constant"},
    {BYTES(RHS "RANGES\n R a 1\n" END), FAULT_UNSUPPORTED, 11, "", "row \"a\" has the range"},
    {BYTES(RHS "BOUNDS\n BV B x\n UP B y 1\n" END), FAULT_UNSUPPORTED, 7, "",
     "\"y\" is continuous"},
    {BYTES(BOUNDS " UP B x 0\n" END), FAULT_UNSUPPORTED, 13, "", "\"x\" has the bound UP 0"},
    {BYTES(BOUNDS " LO B x 1\n" END), FAULT_UNSUPPORTED, 13, "", "LO 1"},
    {BYTES(BOUNDS " FX B x 1\n" END), FAULT_UNSUPPORTED, 13, "", "FX 1"},
    {BYTES(BOUNDS " FR B x\n" END), FAULT_UNSUPPORTED, 13, "", "FR"},
    {BYTES(BOUNDS " BV B z\n" END), FAULT_UNKNOWN_COLUMN, 13, "", "\"z\""},
    {BYTES(BOUNDS "QUADOBJ\n x y 1\n" END), FAULT_UNSUPPORTED, 13, "", "QUADOBJ"},
};

START_TEST(other_problems_are_refused) {
    assert_refused(load(refusals[_i].input, NULL), &refusals[_i]);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, spellings_are_read, 0, COUNT_OF(spellings));
    tcase_add_loop_test(tests, other_problems_are_refused, 0, COUNT_OF(refusals));
}

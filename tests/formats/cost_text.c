#include "tests/suites.h"

static const struct {
    const char *text;
    double value;
    DecimalMark settles;
} readings[] = {
    {"1250", 1250, MARK_UNKNOWN},       {"+1 250", 1250, MARK_UNKNOWN},
    {"1e3", 1000, MARK_UNKNOWN},        {"1250.5", 1250.5, MARK_POINT},
    {"1250,5", 1250.5, MARK_COMMA},     {"0,250", 0.25, MARK_COMMA},
    {"1250.500", 1250.5, MARK_POINT},   {".5", 0.5, MARK_POINT},
    {"700.", 700, MARK_POINT},          {"1,250.5", 1250.5, MARK_POINT},
    {"1.250,5", 1250.5, MARK_COMMA},    {"1,250,000", 1250000, MARK_POINT},
    {"1.250.000", 1250000, MARK_COMMA}, {"12,50,000", 1250000, MARK_POINT},
    {"1'250.5", 1250.5, MARK_POINT},    {"1\u202F250,5\u00A0\u20AC", 1250.5, MARK_COMMA},
    {"-$7.5", -7.5, MARK_POINT},        {"($7.50)", -7.5, MARK_POINT},
    {"\u22127", -7, MARK_UNKNOWN},      {"1,25E+03", 1250, MARK_COMMA},
};

START_TEST(costs_are_read) {
    CostStyle cost_style = {0};
    double value;
    ck_assert_int_eq(cost_text_read(&cost_style, slice_of(readings[_i].text), &value), COST_OK);
    ck_assert_double_eq(value, readings[_i].value);
    ck_assert_int_eq(cost_style.mark, readings[_i].settles);
}
END_TEST

static const char *const others[] = {"",       "-",    "$",    ".",      "--1",   "(-1)",
                                     "nan",    "0x10", "1 25", "1,2,3",  "1.2.3", "1,25.5",
                                     "1,250,", "12%",  "1e",   "1 2 250"};

START_TEST(other_words_are_no_numbers) {
    double value;
    ck_assert_int_eq(cost_text_read(&(CostStyle){0}, slice_of(others[_i]), &value), COST_NO_NUMBER);
}
END_TEST

START_TEST(one_value_settles_the_others) {
    CostStyle cost_style = {0};
    double value;
    ck_assert_int_eq(cost_text_read(&cost_style, slice_of("1.250"), &value), COST_AMBIGUOUS);
    ck_assert(!cost_text_infer_mark(&cost_style, slice_of("1,250")));
    ck_assert(cost_text_infer_mark(&cost_style, slice_of("2,5")));
    ck_assert_int_eq(cost_text_read(&cost_style, slice_of("$1.250"), &value), COST_OK);
    ck_assert_double_eq(value, 1250);
    ck_assert_int_eq(cost_text_read(&cost_style, slice_of("2.5"), &value), COST_OTHER_MARK);
    ck_assert_int_eq(cost_text_read(&cost_style, slice_of("\u00A32"), &value), COST_OTHER_CURRENCY);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, costs_are_read, 0, COUNT_OF(readings));
    tcase_add_loop_test(tests, other_words_are_no_numbers, 0, COUNT_OF(others));
    tcase_add_test(tests, one_value_settles_the_others);
}

#include "tests/suites.h"

static const Slice encodings[] = {
    BYTES("\u00E9 \u20AC\r\n"),
    BYTES("\uFEFF\u00E9 \u20AC"),
    BYTES("\xE9 \x80\x1A"),
    BYTES("\xFF\xFE\xE9\0 \0\xAC\x20"),
    BYTES("\xFE\xFF\0\xE9\0 \x20\xAC"),
    BYTES("\xE9\0 \0\xAC\x20\n\0"),
    BYTES("\0\xE9\0 \x20\xAC\0\n"),
    BYTES("\xFF\xFE\0\0\xE9\0\0\0 \0\0\0\xAC\x20\0\0"),
};

START_TEST(encodings_give_one_text) {
    SourceText source = {.text = slice_of("")};
    Fault fault = {0};
    ck_assert_msg(source_decode(&source, encodings[_i], 100, &fault), "%s", fault.detail);
    ck_assert(slice_is(source.text, "\u00E9 \u20AC"));
    buffer_free(&source.storage);
}
END_TEST

START_TEST(a_guessed_code_page_gets_a_warning) {
    Loaded loaded =
        load(slice_of("{\"columns\":[\n{\"id\":\"\xE9\",\"cost\":1,\"tasks\":[1]}]}"), "\u00E9");
    ck_assert_str_eq(describe(&loaded.problem), "\u00E9=1:1");
    ck_assert(loaded.ok && loaded.job.warning_count == 1);
    ck_assert_ptr_nonnull(strstr(loaded.job.warnings[0], "line 2 is not UTF-8"));
    unload(&loaded);
}
END_TEST

static const Refusal refusals[] = {
    {BYTES("id,cost,tasks\n\u00E9,1,a\n\xE9,1,b"), FAULT_BAD_ENCODING, 3, "", "other parts"},
    {BYTES("\uFEFFid,cost,tasks\n\xE9,1,b"), FAULT_BAD_ENCODING, 2, "", "0xE9"},
    {BYTES("id,cost,tasks\r\x81,1,b"), FAULT_BAD_ENCODING, 2, "", "encoding="},
    {BYTES("\xFF\xFE{\0\n\0}"), FAULT_BAD_ENCODING, 2, "", "cut off"},
    {BYTES("\xFF\xFE{\0\0\xDC}\0"), FAULT_BAD_ENCODING, 1, "", "not utf-16le"},
};

START_TEST(broken_text_is_refused) {
    assert_refused(load(refusals[_i].input, NULL), &refusals[_i]);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, encodings_give_one_text, 0, COUNT_OF(encodings));
    tcase_add_test(tests, a_guessed_code_page_gets_a_warning);
    tcase_add_loop_test(tests, broken_text_is_refused, 0, COUNT_OF(refusals));
}

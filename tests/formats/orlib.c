#include "tests/suites.h"

#include <stdio.h>
#include <zlib.h>

#define EXPECTED "1=10:1,2 2=-2.5:3 3=1500:1,3"

static const char *const spellings[] = {
    "3 3\n10 2 1 2\n-2.5 1 3\n1500 2 3 1\n",
    "3 3 10 2 1 2 -2.5 1 3 1500 2 3 1",
    "\uFEFF3 3\r\n10 2 1 2\r\n-2.5 1 3\r\n1.5e3 2 3 1\r\n\x1A",
    "\n\n 3\t3\r10\r2\r1\r2\r-2.50  1  3 \r+1500 2 003 00000000001\r\r",
    "3 3\n10,000 2 1 2\n-2,5 1 3\n1.500 2 3 1\n",
    "3 3\n10.000 2 1 2\n-2.500 1 3\n1,500 2 3 1\n",
};

START_TEST(spellings_give_one_problem) {
    Loaded loaded = load(slice_of(spellings[_i]), NULL);
    ck_assert_msg(loaded.ok, "%s", loaded.fault.detail);
    ck_assert_str_eq(describe(&loaded.problem), EXPECTED);
    ck_assert_uint_eq(loaded.job.nonzeros, 5);
    ck_assert_ptr_null(loaded.problem.columns.slots);
    unload(&loaded);
}
END_TEST

START_TEST(numbers_of_every_length_are_read) {
#define TASKS "7 19 305 4096 50001 678901 9999999"
    Loaded loaded = load(slice_of("9999999 2\n1 7 " TASKS "\n2 7 " TASKS "\n"), NULL);
    ck_assert(loaded.ok);
    ck_assert_str_eq(describe(&loaded.problem), "1=1:7,19,305,4096,50001,678901,9999999 "
                                                "2=2:7,19,305,4096,50001,678901,9999999");
    unload(&loaded);
}
END_TEST

/* The second column is the first that the fast scanner takes. */
#define SECOND(column) BYTES("30 3\n1 1 1\n" column "\n1 4 1 2 3 4\n")

static const Refusal refusals[] = {
    {BYTES(" \n"), FAULT_EMPTY_INPUT, 0, "", "empty"},
    {BYTES("hello"), FAULT_UNKNOWN_FORMAT, 1, "", "\"hello\""},
    {BYTES("\x1F\x8B\x08"), FAULT_MALFORMED_GZIP, 0, "", "cut off"},
    {BYTES("\x1F\x8Bnot really"), FAULT_MALFORMED_GZIP, 0, "", "damaged"},
    {BYTES("3"), FAULT_MALFORMED_ORLIB, 1, "", "the number of columns"},
    {BYTES("0 0"), FAULT_INVALID_VALUE, 1, "", "no tasks"},
    {BYTES("3 1000000000"), FAULT_TOO_LARGE, 1, "", "1000000 columns"},
    {BYTES("3 99999999999999999999999"), FAULT_MALFORMED_ORLIB, 1, "", "\"9999"},
    {BYTES("3 2\n1 1 1\n1 2 2\n"), FAULT_MALFORMED_ORLIB, 3, "", "cut off"},
    {BYTES("3 2\r\n1 1 1\r\n"), FAULT_MALFORMED_ORLIB, 2, "", "column 2 of the 2"},
    {BYTES("3 1\r1 1 1\r1 1 2\r"), FAULT_MALFORMED_ORLIB, 3, "", "after the 1 columns"},
    {SECOND("1 2 0 1"), FAULT_UNKNOWN_TASK, 3, "", "numbered from 0"},
    {SECOND("1 2 1 31"), FAULT_UNKNOWN_TASK, 3, "", "task 31"},
    {SECOND("1 2 1 4294967297"), FAULT_UNKNOWN_TASK, 3, "", "task 4294967297"},
    {SECOND("1 2 1 2:"), FAULT_MALFORMED_ORLIB, 3, "", "\"2:\""},
    {SECOND("1 2 1 2.0"), FAULT_MALFORMED_ORLIB, 3, "", "\"2.0\""},
    {SECOND("1 3 2\n5 2"), FAULT_REPEATED_TASK, 3, "", "task \"2\" twice"},
    {SECOND("1 0"), FAULT_EMPTY_COLUMN, 3, "", "column \"2\""},
    {SECOND("1 4000000000 1"), FAULT_MALFORMED_ORLIB, 3, "", "only 30"},
    {SECOND("nan 1 1"), FAULT_MALFORMED_ORLIB, 3, "", "a cost"},
    {SECOND("1,500 1 1"), FAULT_INVALID_VALUE, 3, "", "\"1,500\" is ambiguous"},
    {SECOND("2e12 1 1"), FAULT_INVALID_VALUE, 3, "", "1e12"},
};

START_TEST(bad_files_are_refused) { assert_refused(load(refusals[_i].input, NULL), &refusals[_i]); }
END_TEST

static void add_gzip_member(Buffer *out, const char *text) {
    unsigned char plain[64], packed[128];
    z_stream stream = {.next_in = plain, .next_out = packed, .avail_out = sizeof packed};
    stream.avail_in = (uInt)snprintf((char *)plain, sizeof plain, "%s", text);
    ck_assert_int_eq(deflateInit2(&stream, 6, Z_DEFLATED, 31, 8, Z_DEFAULT_STRATEGY), Z_OK);
    ck_assert_int_eq(deflate(&stream, Z_FINISH), Z_STREAM_END);
    buffer_add(out, packed, stream.total_out);
    deflateEnd(&stream);
}

START_TEST(gzip_members_are_joined) {
    Buffer file = {0};
    add_gzip_member(&file, "3 3\n10 2 1 2\n-2.");
    add_gzip_member(&file, "5 1 3\n1500 2 3 1\n");
    Loaded loaded = load(buffer_slice(&file), NULL);
    ck_assert(loaded.ok);
    ck_assert_str_eq(describe(&loaded.problem), EXPECTED);
    unload(&loaded);
    buffer_free(&file);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, spellings_give_one_problem, 0, COUNT_OF(spellings));
    tcase_add_test(tests, numbers_of_every_length_are_read);
    tcase_add_loop_test(tests, bad_files_are_refused, 0, COUNT_OF(refusals));
    tcase_add_test(tests, gzip_members_are_joined);
}

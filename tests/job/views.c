#include "tests/suites.h"

#include "job/solution.h"
#include "util/json_writer.h"

#include <math.h>
#include <stdio.h>

static Buffer out;

static const struct {
    double value;
    const char *spelling;
} numbers[] = {{56137, "56137"},   {1250.5, "1250.5"},
               {0.1, "0.1"},       {0.1 + 0.2, "0.30000000000000004"},
               {-0.0, "0"},        {-1e12, "-1000000000000"},
               {1e-7, "1e-07"},    {4e17, "4e+17"},
               {INFINITY, "null"}, {NAN, "null"}};

START_TEST(numbers_read_well) {
    buffer_clear(&out);
    write_number(&out, numbers[_i].value);
    ck_assert_str_eq(out.data, numbers[_i].spelling);
}
END_TEST

START_TEST(text_stays_text) {
    buffer_clear(&out);
    write_string(&out, slice_of("a\"\\\n\x1B\xC2\x9B\xC3\xA9\xC0\xAF\xE2\x82"));
#define BAD "\xEF\xBF\xBD"
    ck_assert_str_eq(out.data, "\"a\\\"\\\\\\u000a\\u001b\\u009b\xC3\xA9" BAD BAD BAD BAD "\"");
    buffer_clear(&out);
    write_printable(&out, slice_of("\"\x1B[2J\r"));
    ck_assert_str_eq(out.data, "\"\\u001b[2J\\u000d");
}
END_TEST

START_TEST(names_are_found_again) {
    Names names = {0};
    char id[16];
    NumberText room;
    for (int pass = 0; pass < 2; pass++) {
        for (uint32_t i = 0; i < 5000; i++) {
            snprintf(id, sizeof id, i == 100 ? "x%u" : "%u", i + 1);
            ck_assert_uint_eq(names_find(&names, slice_of(id)), pass ? i : NO_INDEX);
            ck_assert(pass || names_add(&names, slice_of(id)));
            ck_assert(slice_is(names_get(&names, i, &room), id));
        }
    }
    ck_assert_uint_eq(names.numbered, 100);
    ck_assert_uint_eq(names_find(&names, slice_of("101")), NO_INDEX);
    names_free(&names);
}
END_TEST

START_TEST(appended_names_are_found_with_and_without_an_index) {
    static const char *const ids[] = {"1", "3", "x", "2"};
    Names names = {0};
    for (uint32_t i = 0; i < COUNT_OF(ids); i++) {
        ck_assert(names_append(&names, slice_of(ids[i])));
        ck_assert(i != 2 || names_index(&names));
        for (uint32_t k = 0; k < COUNT_OF(ids); k++)
            ck_assert_uint_eq(names_find(&names, slice_of(ids[k])), k <= i ? k : NO_INDEX);
    }
    names_free(&names);
}
END_TEST

START_TEST(a_solution_lists_its_changes) {
    Loaded loaded = load(slice_of("3 4\n1 1 1\n1 1 2\n1.5 2 2 3\n1 1 3\n"), "4 2 1");
    Solution solution = {.columns = {(uint32_t[]){0, 2}, 2, 2}};
    ck_assert(solution_evaluate(&solution, &loaded.problem));
    buffer_clear(&out);
    solution_write(&out, &loaded.problem, &solution, 7, "cp", 0.042);
    ck_assert_str_eq(out.data,
                     "{\"seq\":7,\"objective\":2.5,\"cost\":2.5,\"columns\":[\"1\",\"3\"],"
                     "\"uncovered\":[],\"overcovered\":[],\"limits\":{},"
                     "\"changes\":{\"added\":[\"3\"],\"removed\":[\"2\","
                     "\"4\"]},\"source\":\"cp\",\"elapsed\":0.042}");
    unload(&loaded);
}
END_TEST

START_TEST(a_job_reads_back) {
    Loaded loaded = load(slice_of("2 1\n1 1 1\n"), "1");
    Job *job = &loaded.job, copy;
    ck_assert(job_id_new(&job->id, &loaded.fault));
    ck_assert(job_set_name(job, slice_of("\"%s\"\n"), &loaded.fault));
    job->status = JOB_RUNNING;
    job->objective = -0.1;
    job->bound = -0.3;
    job->solution_count = 3;
    job->priority = -7;
    job->open = true;
    job->options = (Options){isud_method_name(1), 0.5, 0.01, 7, (UINT64_C(1) << 53) - 1};
    job->started_at = timestamp_now();
    ck_assert_double_eq_tol(job_gap(job), 2, 1e-12);
    Buffer again = {0};
    buffer_clear(&out);
    job_write(&out, job);
    job_init(&copy);
    ck_assert(job_read(&copy, buffer_slice(&out), &loaded.fault));
    job_write(&again, &copy);
    ck_assert_str_eq(again.data, out.data);
    buffer_free(&again);
    job_free(&copy);
    unload(&loaded);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, numbers_read_well, 0, COUNT_OF(numbers));
    tcase_add_test(tests, text_stays_text);
    tcase_add_test(tests, names_are_found_again);
    tcase_add_test(tests, appended_names_are_found_with_and_without_an_index);
    tcase_add_test(tests, a_solution_lists_its_changes);
    tcase_add_test(tests, a_job_reads_back);
}

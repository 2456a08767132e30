#include "tests/suites.h"

#include "util/json_writer.h"

#include <stdio.h>
#include <stdlib.h>

Loaded load(Slice problem, const char *plan) {
    static const Caps caps = {.bytes = 1 << 26,
                              .tasks = 9999999,
                              .columns = 1000000,
                              .nonzeros = 5000000,
                              .limits = 1000,
                              .uses = 5000000};
    /* A copy with nothing after it lets AddressSanitizer see a read past the end. */
    char *exact = malloc(problem.size ? problem.size : 1);
    ck_assert_ptr_nonnull(exact);
    memcpy(exact, problem.data, problem.size);
    Submission submission = {.problem = {exact, problem.size}};
    if (plan) submission.plan = slice_of(plan);
    Loaded loaded = {0};
    job_init(&loaded.job);
    loaded.ok = problem_init(&loaded.problem, &loaded.fault) &&
                submission_read(&submission, &caps, &loaded.job, &loaded.problem, &loaded.fault);
    free(exact);
    return loaded;
}

void unload(Loaded *loaded) {
    job_free(&loaded->job);
    problem_free(&loaded->problem);
}

const char *describe(const Problem *problem) {
    static Buffer text;
    NumberText room;
    buffer_clear(&text);
    for (uint32_t column = 0; column < isud_column_count(problem->model); column++) {
        if (column) buffer_add_char(&text, ' ');
        buffer_add_slice(&text, names_get(&problem->columns, column, &room));
        buffer_add_char(&text, '=');
        write_number(&text, isud_column_cost(problem->model, column));
        uint32_t count;
        const uint32_t *tasks = isud_column_tasks(problem->model, column, &count);
        for (uint32_t i = 0; i < count; i++) {
            buffer_add_char(&text, i ? ',' : ':');
            buffer_add_slice(&text, names_get(&problem->tasks, tasks[i], &room));
        }
    }
    return buffer_slice(&text).data;
}

void assert_refused(Loaded loaded, const Refusal *expected) {
    const Fault *fault = &loaded.fault;
    ck_assert(!loaded.ok);
    ck_assert_msg(strstr(fault->detail, expected->cause), "the detail is: %s", fault->detail);
    ck_assert_str_eq(fault_name(fault->code), fault_name(expected->code));
    ck_assert_uint_eq(fault->line, expected->line);
    ck_assert_str_eq(fault->pointer, expected->pointer);
    unload(&loaded);
}

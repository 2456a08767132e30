#include "tests/suites.h"

#include "daemon/store/codec.h"
#include "daemon/store/pool_codec.h"
#include "daemon/store/schedule_codec.h"
#include "job/schedule/schedule.h"

#include <stdio.h>

static const char sample[] =
    "{\"problem\":{\"tasks\":200,\"columns\":[{\"cost\":1.5,\"tasks\":[2,200]},"
    "{\"id\":\"P\",\"cost\":-2,\"tasks\":[1]}]},\"initial_solution\":[\"P\"]}";

/* Stores hold these bytes, so they must decode for ever. */
static const Slice version_1[] = {
    BYTES("H\x01\xC8\x01\xC8\x01\x02\x01"),
    BYTES("N\x01P"),
    BYTES("C\0\0\0\0\0\0\xF8\x3F\x02\x01\xC6\x01\0\0\0\0\0\0\0\xC0\x01\0"),
    BYTES("I\x01\x01"),
    BYTES("Z"),
};

START_TEST(version_1_is_written_and_read) {
    Loaded loaded = load(slice_of(sample), NULL);
    Chunks chunks = {0};
    Problem problem;
    Decoder decoder = {.problem = &problem};
    ck_assert(problem_encode(&loaded.problem, &chunks, &loaded.fault));
    ck_assert_uint_eq(chunks.count, COUNT_OF(version_1));
    ck_assert(problem_init(&problem, &loaded.fault));
    for (size_t i = 0; i < COUNT_OF(version_1); i++) {
        ck_assert(slice_equal(buffer_slice(&chunks.items[i]), version_1[i]));
        ck_assert(!decoder.done && decode_chunk(&decoder, version_1[i], &loaded.fault));
    }
    ck_assert(decoder.done);
    ck_assert_str_eq(describe(&problem), "1=1.5:2,200 P=-2:1");
    ck_assert_uint_eq(isud_task_count(problem.model), 200);
    ck_assert(problem.has_initial && problem.initial.count == 1 && problem.initial.items[0] == 1);
    problem_free(&problem);
    chunks_free(&chunks);
    unload(&loaded);
}
END_TEST

static const Slice with_rules[] = {
    BYTES("H\x01\x02\x02\x01\x01"),
    BYTES("C\0\0\0\0\0\0\xF8\x3F\x01\0"),
    BYTES("R\0\0\0\0\0\0\0\xC0\0\0\0\0\0\0\xF8\x3F\0\0\0\0\0\0\x20\x40\x09\x01\0"),
    BYTES("U\x01\0\0\0\0\0\0\x14\x40"),
    BYTES("D\x01\x31\x01P"),
    BYTES("Z"),
};

START_TEST(rules_are_read_and_written) {
    Problem problem;
    Fault fault = {0};
    Chunks chunks = {0};
    Decoder decoder = {.problem = &problem};
    ck_assert(problem_init(&problem, &fault));
    for (size_t i = 0; i < COUNT_OF(with_rules); i++)
        ck_assert(decode_chunk(&decoder, with_rules[i], &fault));
    ck_assert(problem.constant == -2 && problem.change_penalty == 1.5 && problem.positions == 9);
    ck_assert(task_rule(&problem, 0).uncovered_cost == 8 &&
              task_rule(&problem, 1).uncovered_cost == 5);
    ck_assert(problem.locked.count == 1 && names_find(&problem.dropped, slice_of("P")) == 1);
    ck_assert(problem_encode(&problem, &chunks, &fault));
    ck_assert_uint_eq(chunks.count, COUNT_OF(with_rules));
    for (size_t i = 0; i < chunks.count; i++)
        ck_assert(slice_equal(buffer_slice(&chunks.items[i]), with_rules[i]));
    chunks_free(&chunks);
    problem_free(&problem);
}
END_TEST

static const Slice with_order_and_baseline[] = {
    BYTES("H\x01\x03\x03\x02\x02"),
    BYTES("O\0\0\0\0\0\0\xF8\x3F\x01\0\0\0\0\0\0\0\0\0\xC0\x03\0\x01\x01\x03\x02\0\x01"),
    BYTES("I\x01\0"),
    BYTES("B\x01\x01"),
    BYTES("Z"),
};

START_TEST(orders_and_a_baseline_are_read_and_written) {
    Problem problem;
    Fault fault = {0};
    Chunks chunks = {0};
    Decoder decoder = {.problem = &problem};
    ck_assert(problem_init(&problem, &fault));
    for (size_t i = 0; i < COUNT_OF(with_order_and_baseline); i++)
        ck_assert(decode_chunk(&decoder, with_order_and_baseline[i], &fault));
    GivenTasks tasks = problem_given_tasks(&problem, 1);
    ck_assert(given_task(&tasks, 0) == 2 && given_task(&tasks, 1) == 0);
    ck_assert(problem.initial.items[0] == 0 && problem_baseline(&problem)->items[0] == 1);
    ck_assert(problem_encode(&problem, &chunks, &fault));
    ck_assert_uint_eq(chunks.count, COUNT_OF(with_order_and_baseline));
    for (size_t i = 0; i < chunks.count; i++)
        ck_assert(slice_equal(buffer_slice(&chunks.items[i]), with_order_and_baseline[i]));
    chunks_free(&chunks);
    problem_free(&problem);
}
END_TEST

static const char covering_sample[] =
    "{\"tasks\":[1,{\"id\":2,\"demand\":3,\"overcover_cost\":5}],\"overcover_cost\":8,"
    "\"limits\":[{\"id\":\"a\",\"min\":-2},{\"id\":\"b\",\"max\":1.5,\"over_cost\":5}],"
    "\"columns\":[{\"cost\":1.5,\"tasks\":[2,1],\"uses\":{\"b\":8,\"a\":-2}},"
    "{\"cost\":-2,\"tasks\":[],\"uses\":{}}]}";

/* The costs that these two bytes end. */
#define COST(bytes) "\0\0\0\0\0\0" bytes
#define ABSENT COST("\xF0\x7F")

static const Slice with_covering[] = {
    BYTES("H\x01\x02\x02\x02\x02"),
    BYTES("L\001a" COST("\0\xC0") ABSENT ABSENT ABSENT "\001b" COST("\xF0\xFF") COST("\xF8\x3F")
              ABSENT COST("\x14\x40")),
    BYTES("W" COST("\xF8\x3F") "\x02\0\x01\x02\x01\0\x02\0\x01" COST("\0\xC0") COST("\x20\x40")
              COST("\0\xC0") "\0\0\0"),
    BYTES("P" COST("\x20\x40") "\x01"),
    BYTES("V\x01\x03" COST("\x14\x40")),
    BYTES("Z"),
};

static void assert_encodes_with_covering(const Problem *problem) {
    Chunks chunks = {0};
    ck_assert(problem_encode(problem, &chunks, &(Fault){0}));
    ck_assert_uint_eq(chunks.count, COUNT_OF(with_covering));
    for (size_t i = 0; i < chunks.count; i++)
        ck_assert_msg(slice_equal(buffer_slice(&chunks.items[i]), with_covering[i]), "%zu", i);
    chunks_free(&chunks);
}

START_TEST(covering_rules_and_limits_are_written_and_read) {
    Loaded loaded = load(slice_of(covering_sample), NULL);
    Problem problem;
    Decoder decoder = {.problem = &problem};
    ck_assert_msg(loaded.ok, "%s", loaded.fault.detail);
    assert_encodes_with_covering(&loaded.problem);
    ck_assert(problem_init(&problem, &loaded.fault));
    for (size_t i = 0; i < COUNT_OF(with_covering); i++)
        ck_assert(decode_chunk(&decoder, with_covering[i], &loaded.fault));
    ck_assert(task_rule(&problem, 0).overcover_cost == 8 && task_rule(&problem, 1).demand == 3);
    ck_assert(limit_at(&problem, 0)->min == -2 && limit_at(&problem, 1)->over_cost == 5);
    ck_assert(isud_column_uses(problem.model, 0).weights[1] == 8);
    assert_encodes_with_covering(&problem);
    problem_free(&problem);
    unload(&loaded);
}
END_TEST

static const Slice damaged[] = {
    BYTES("L\001a" ABSENT),
    BYTES("W" COST("\0\0") "\x01\0\0\x01\0" COST("\0\0")),
    BYTES("P" ABSENT),
    BYTES("V\xC8\x01\x01" COST("\0\0")),
    BYTES(""),
    BYTES("H\x02\x01\x01\x01\x01"),
    BYTES("?\x01"),
    BYTES("N\x05P"),
    BYTES("C\0\0\0"),
    BYTES("C\0\0\0\0\0\0\0\0\x01\xC8\x01"),
    BYTES("I\x01\x02"),
    BYTES("I\xFF\xFF\xFF\xFF\xFF\xFF"),
    BYTES("Z"),
    BYTES("O\0\0\0\0\0\0\0\0\x02\0\x01\x02\x02\0"),
};

START_TEST(damage_is_refused) {
    Problem problem;
    Fault fault = {0};
    Decoder decoder = {.problem = &problem};
    ck_assert(problem_init(&problem, &fault) && decode_chunk(&decoder, version_1[0], &fault));
    ck_assert(!decode_chunk(&decoder, damaged[_i], &fault));
    ck_assert(strstr(fault.detail, "damaged"));
    problem_free(&problem);
}
END_TEST

START_TEST(a_large_problem_is_cut_into_chunks) {
    Buffer json = {0}, expected = {0};
    buffer_add_text(&json, "{\"columns\":[");
    for (int i = 0; i < 120000; i++) {
        char column[128];
        snprintf(column, sizeof column,
                 "%s{\"id\":\"pairing-%d\",\"cost\":%d.1,\"tasks\":[\"a%d\",\"b%d\"]}",
                 i ? "," : "", i, i, i % 997, i % 1009);
        buffer_add_text(&json, column);
    }
    buffer_add_text(&json, "]}");
    Loaded loaded = load(buffer_slice(&json), NULL);
    Chunks chunks = {0};
    Problem problem;
    Decoder decoder = {.problem = &problem};
    ck_assert(loaded.ok && problem_encode(&loaded.problem, &chunks, &loaded.fault));
    ck_assert_uint_eq(chunks.count, strlen("HTNNOOZ"));
    ck_assert(problem_init(&problem, &loaded.fault));
    for (size_t i = 0; i < chunks.count; i++) {
        ck_assert_uint_lt(chunks.items[i].size, 1100000);
        ck_assert(decode_chunk(&decoder, buffer_slice(&chunks.items[i]), &loaded.fault));
    }
    buffer_add_text(&expected, describe(&loaded.problem));
    ck_assert(decoder.done && !problem.has_initial);
    ck_assert(strcmp(describe(&problem), expected.data) == 0);
    problem_free(&problem);
    chunks_free(&chunks);
    buffer_free(&expected);
    buffer_free(&json);
    unload(&loaded);
}
END_TEST

/* The columns of covering_sample, as a client's additions. */
static const Slice additions =
    BYTES("A\0011" COST("\xF8\x3F") "\x02\0\x01\x02\x01\0\x02\0\x01" COST("\0\xC0")
              COST("\x20\x40") "\0012" COST("\0\xC0") "\0\0\0");

START_TEST(additions_are_written_and_read) {
    Loaded loaded = load(slice_of(covering_sample), NULL);
    Problem grown;
    Chunks chunks = {0};
    Fault fault = {0};
    ck_assert(problem_init(&grown, &fault));
    ck_assert(
        decode_additions(&loaded.problem, additions, problem_add_named_column, &grown, &fault));
    ck_assert(additions_encode(&loaded.problem, &chunks, &fault));
    ck_assert(additions_encode(&grown, &chunks, &fault));
    ck_assert_uint_eq(chunks.count, 1);
    Slice records = {additions.data + 1, additions.size - 1};
    ck_assert_uint_eq(chunks.items[0].size, 1 + 2 * records.size);
    for (size_t i = 0; i < 2; i++)
        ck_assert_mem_eq(chunks.items[0].data + 1 + i * records.size, records.data, records.size);
    Slice cut = {additions.data, 12};
    ck_assert(!decode_additions(&loaded.problem, cut, problem_add_named_column, &grown, &fault));
    ck_assert_int_eq(fault.code, FAULT_INTERNAL);
    chunks_free(&chunks);
    problem_free(&grown);
    unload(&loaded);
}
END_TEST

#define AT_0 "\0\0\0\0\0\0\0\0"
#define AT_2 "\0\0\0\0\0\0\0\x40"
#define AT_512 "\0\0\0\0\0\0\x80\x40"
#define AT_1024 "\0\0\0\0\0\0\x90\x40"
#define UTC "\xA0\x0B"

/* It has only the first rule, as if the others were added later. */
static const Slice with_schedule[] = {
    BYTES("H\x01\x02\x02\x01\x01"),
    BYTES("I\x01\0"),
    BYTES("R" AT_0 AT_0 AT_1024 "\0\0"),
    BYTES("S\x01" AT_2 AT_2 UTC "\x07\0\x02{}\0"),
    BYTES("F\x01X\x01Y" AT_0 UTC AT_2 UTC "\x01Y\x01X" AT_512 UTC AT_1024 "\xDC\x0B"),
    BYTES("E\x01X"),
    BYTES("G\x01\x01\0"),
    BYTES("K\0\x01"),
    BYTES("Z"),
};

START_TEST(a_schedule_and_its_new_pairings_are_read) {
    static const Slice pairings = BYTES("\x01P\x01\x02\0\x03");
    Problem problem;
    Fault fault = {0};
    Buffer written = {0};
    Decoder decoder = {.problem = &problem};
    ck_assert(problem_init(&problem, &fault));
    for (size_t i = 0; i < COUNT_OF(with_schedule); i++)
        ck_assert_msg(decode_chunk(&decoder, with_schedule[i], &fault), "%s", fault.detail);
    ck_assert(decode_pairings(&problem, pairings, &fault));
    Schedule *schedule = problem.schedule;
    ck_assert(schedule->rules.min_connection == 2 && schedule->rules.own.min_rest == 600);
    ck_assert(schedule->now.minutes == 2 && schedule->generation == 7);
    ck_assert_str_eq(schedule->cancelled.data, "{}");
    ck_assert_int_eq(schedule_flight(&problem, 1, &(FlightRoom){0}).arrives.zone, 60);
    Pairing stopped = schedule_pairing(schedule, 0);
    ck_assert(crew_is_at_hand(stopped.crew) && pairing_is_stranded(schedule, stopped));
    ck_assert_str_eq(describe(&problem), "1=1984:1 P=1204:1");
    ck_assert(!schedule->announced.data[0] && schedule->announced.data[1]);
    schedule->announced.data[1] = false;
    pairings_encode(&problem, &(Indices){&(uint32_t){1}, 1, 1}, &written);
    ck_assert(slice_equal(buffer_slice(&written), pairings));
    buffer_free(&written);
    problem_free(&problem);
}
END_TEST

/* The chunks of with_schedule up to its bases, and up to its columns. */
enum { BEFORE_CREWS = 6, BEFORE_EARLY_CREWS = 7 };

#define CREW_P "J\x01P\0\x01\0\0"
#define BOTH_LEGS "\x02\0\x02"

static const Slice with_crews[] = {
    BYTES(CREW_P BOTH_LEGS "\x01" AT_0 AT_1024 "\x02"),
    BYTES("X" AT_512 UTC AT_2 "\x01\x01"),
    BYTES("G\x01\x01\0"),
    BYTES("Z"),
};

static void begin_schedule(Decoder *decoder, size_t chunks) {
    Fault fault = {0};
    ck_assert(problem_init(decoder->problem, &fault));
    for (size_t i = 0; i < chunks; i++) ck_assert(decode_chunk(decoder, with_schedule[i], &fault));
}

START_TEST(crews_are_read_and_written) {
    Problem problem;
    Fault fault = {0};
    Chunks chunks = {0};
    Decoder decoder = {.problem = &problem};
    begin_schedule(&decoder, BEFORE_CREWS);
    for (size_t i = 0; i < COUNT_OF(with_crews); i++)
        ck_assert_msg(decode_chunk(&decoder, with_crews[i], &fault), "%s", fault.detail);
    const Schedule *schedule = problem.schedule;
    const Crew *crew = schedule_pairing(schedule, 0).crew;
    ck_assert(crew->state == CREW_ON_DUTY && crew->flown.count == 1 &&
              crew->duties.at->report == 0);
    ck_assert(schedule->change_until.minutes == 512 && problem.removal_penalty == 2);
    ck_assert(indices_hold(&schedule->moved, 1));
    ck_assert(problem_encode(&problem, &chunks, &fault));
    const Buffer *last = chunks.items + chunks.count - COUNT_OF(with_crews);
    for (size_t i = 0; i < COUNT_OF(with_crews); i++)
        ck_assert_msg(slice_equal(buffer_slice(&last[i]), with_crews[i]), "%zu", i);
    chunks_free(&chunks);
    problem_free(&problem);
}
END_TEST

static void assert_damaged(size_t chunks_before, Slice chunk) {
    Problem problem;
    Fault fault = {0};
    Decoder decoder = {.problem = &problem};
    begin_schedule(&decoder, chunks_before);
    ck_assert(!decode_chunk(&decoder, chunk, &fault));
    ck_assert_msg(strstr(fault.detail, "damaged"), "%s", fault.detail);
    problem_free(&problem);
}

static const struct {
    size_t chunks_before;
    Slice chunk;
} damaged_crews[] = {
    {BEFORE_CREWS, BYTES("J\x01P\0\x02\0\0\0\0")},                     /* no such base */
    {BEFORE_CREWS, BYTES(CREW_P "\x01\x04\0")},                        /* no such flight */
    {BEFORE_CREWS, BYTES(CREW_P "\xFF\xFF\xFF\xFF\x0F\0")},            /* too many legs */
    {BEFORE_CREWS, BYTES(CREW_P BOTH_LEGS "\xFF\xFF\xFF\xFF\x0F")},    /* too many duties */
    {BEFORE_CREWS, BYTES(CREW_P BOTH_LEGS "\x01" AT_0 ABSENT "\x02")}, /* no release */
    {BEFORE_CREWS, BYTES(CREW_P BOTH_LEGS "\x02" AT_0 AT_2 "\x02" AT_512 AT_1024 "\x01")},
    {BEFORE_EARLY_CREWS, BYTES(CREW_P "\0\0")},             /* after the columns */
    {3, BYTES(CREW_P "\0\0")},                              /* no schedule */
    {BEFORE_CREWS, BYTES("X" AT_512 "\xFF\x7F" AT_2 "\0")}, /* no such zone */
    {BEFORE_CREWS, BYTES("X" AT_512 UTC AT_2 "\x01\x02")},  /* no such flight */
    {BEFORE_CREWS, BYTES("K\0\x01")},                       /* before the columns */
    {BEFORE_EARLY_CREWS, BYTES("K\x01\x01")},               /* no such column */
    {BEFORE_EARLY_CREWS, BYTES("K\0")},
    {BEFORE_EARLY_CREWS, BYTES("K\0\x01\0\x01")}, /* more crews than columns */
};

START_TEST(damaged_crews_are_refused) {
    assert_damaged(damaged_crews[_i].chunks_before, damaged_crews[_i].chunk);
}
END_TEST

START_TEST(a_crews_record_that_is_cut_short_is_refused) {
    for (size_t size = 2; size < with_crews[_i].size; size++)
        assert_damaged(BEFORE_CREWS, (Slice){with_crews[_i].data, size});
}
END_TEST

START_TEST(a_column_whose_crew_is_missing_is_refused) {
    assert_damaged(BEFORE_EARLY_CREWS, slice_of("Z"));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, version_1_is_written_and_read);
    tcase_add_test(tests, rules_are_read_and_written);
    tcase_add_test(tests, orders_and_a_baseline_are_read_and_written);
    tcase_add_test(tests, covering_rules_and_limits_are_written_and_read);
    tcase_add_test(tests, additions_are_written_and_read);
    tcase_add_test(tests, a_schedule_and_its_new_pairings_are_read);
    tcase_add_test(tests, crews_are_read_and_written);
    tcase_add_loop_test(tests, damaged_crews_are_refused, 0, COUNT_OF(damaged_crews));
    tcase_add_loop_test(tests, a_crews_record_that_is_cut_short_is_refused, 0, 2);
    tcase_add_test(tests, a_column_whose_crew_is_missing_is_refused);
    tcase_add_loop_test(tests, damage_is_refused, 0, COUNT_OF(damaged));
    tcase_add_test(tests, a_large_problem_is_cut_into_chunks);
}

#include "formats/orlib.h"

#include "util/text.h"

#include <endian.h>
#include <inttypes.h>

typedef struct {
    const char *at, *end;
    const char *word; /* where the latest word starts: the place of a fault */
    uint64_t task_count, column_count;
    uint64_t column; /* the one being read, from 1; 0 in the header */
    CostStyle cost_style;
    Fault *fault;
} Scanner;

static Slice next_word(Scanner *scanner) {
    const char *at = scanner->word = skip_blanks(scanner->at, scanner->end);
    while (at < scanner->end && !is_blank(*at)) at++;
    scanner->at = at;
    return (Slice){scanner->word, (size_t)(at - scanner->word)};
}

static bool fail_word(const Scanner *scanner, Slice word, const char *expected) {
    if (!scanner->column)
        return fail(
            scanner->fault, FAULT_MALFORMED_ORLIB,
            "an OR-Library file starts with the numbers of tasks and of columns; found " QUOTED
            " in place of %s",
            QUOTE(word), expected);
    if (!word.size)
        return fail(scanner->fault, FAULT_MALFORMED_ORLIB,
                    "the file is cut off: it ends at column %" PRIu64 " of the %" PRIu64
                    " that its header counts",
                    scanner->column, scanner->column_count);
    return fail(scanner->fault, FAULT_MALFORMED_ORLIB,
                "column %" PRIu64 " has " QUOTED " in place of %s", scanner->column, QUOTE(word),
                expected);
}

static bool read_count(Scanner *scanner, const char *expected, uint64_t *value) {
    Slice word = next_word(scanner);
    return parse_whole(word, value) || fail_word(scanner, word, expected);
}

static bool read_task(Scanner *scanner, Indices *tasks) {
    uint64_t task;
    if (!read_count(scanner, "a task number", &task)) return false;
    if (task == 0)
        return fail(scanner->fault, FAULT_UNKNOWN_TASK,
                    "column %" PRIu64 " has task 0: the file seems to be numbered from 0, but "
                    "OR-Library tasks are numbered from 1",
                    scanner->column);
    if (task > scanner->task_count)
        return fail(scanner->fault, FAULT_UNKNOWN_TASK,
                    "column %" PRIu64 " has task %" PRIu64 ", but the header counts only %" PRIu64
                    " tasks",
                    scanner->column, task, scanner->task_count);
    return indices_add(tasks, (uint32_t)task - 1) || fail_no_memory(scanner->fault);
}

/* Nearly all of a file goes through this loop. It takes valid tasks of up to 7 digits that follow
 * one blank, 8 bytes at a time with no branch on their length, and stops at anything else. */
static void scan_plain_tasks(Scanner *scanner, uint32_t wanted, Indices *tasks) {
    const char *at = scanner->at;
    uint32_t count = tasks->count, most = wanted < tasks->capacity ? wanted : tasks->capacity;
    while (count < most && scanner->end - at > 8) {
        uint64_t bytes;
        memcpy(&bytes, at + 1, sizeof bytes);
        uint64_t digits = le64toh(bytes) ^ 0x3030303030303030U;
        uint64_t others = (digits | (digits + 0x0606060606060606U)) & 0xF0F0F0F0F0F0F0F0U;
        if (!others) break;
        int length = __builtin_ctzll(others) / 8;
        if (!length || !is_blank(at[1 + length])) break;
        /* Right-align the digits, then join them in pairs, fours and eights. */
        digits <<= 64 - 8 * length;
        digits = (digits * 10 + (digits >> 8)) & 0x00FF00FF00FF00FFU;
        digits = (digits * 100 + (digits >> 16)) & 0x0000FFFF0000FFFFU;
        uint32_t index = (uint32_t)(digits * 10000 + (digits >> 32)) - 1;
        if (index >= scanner->task_count) break;
        tasks->items[count++] = index;
        at += 1 + length;
    }
    scanner->at = at;
    tasks->count = count;
}

/* Only costs have marks, so any word ahead may settle an ambiguous one. The search runs once. */
static bool read_cost(Scanner *scanner, Slice word, double *cost) {
    CostStyle *cost_style = &scanner->cost_style;
    if (cost_style->mark == MARK_POINT && parse_decimal(word, cost)) return true;
    CostStatus status = cost_text_read(cost_style, word, cost);
    if (status == COST_AMBIGUOUS) {
        Slice rest = {word.data, (size_t)(scanner->end - word.data)};
        if (text_holds(rest, ","))
            while (rest.size && !cost_text_infer_mark(cost_style, text_next_word(&rest))) continue;
        cost_text_assume_point(cost_style, word);
        status = cost_text_read(cost_style, word, cost);
    }
    if (status == COST_NO_NUMBER) return fail_word(scanner, word, "a cost");
    return status == COST_OK || cost_text_fail(cost_style, status, word, scanner->fault);
}

static bool read_column(Scanner *scanner, const Caps *caps, Problem *problem, Indices *tasks) {
    double cost;
    uint64_t count;
    Slice word = next_word(scanner);
    if (!read_cost(scanner, word, &cost)) return false;
    if (!read_count(scanner, "the number of its tasks", &count)) return false;
    if (count > scanner->task_count)
        return fail(scanner->fault, FAULT_MALFORMED_ORLIB,
                    "column %" PRIu64 " counts %" PRIu64
                    " tasks, but the problem has only %" PRIu64,
                    scanner->column, count, scanner->task_count);
    for (tasks->count = 0;;) {
        scan_plain_tasks(scanner, (uint32_t)count, tasks);
        if (tasks->count == count) break;
        if (!read_task(scanner, tasks)) return false;
    }
    scanner->word = word.data;
    return problem_add_column(problem, (Slice){0}, cost, tasks, NULL, caps, scanner->fault);
}

static bool read_file(Scanner *scanner, const Caps *caps, Problem *problem, Indices *tasks) {
    if (!read_count(scanner, "the number of tasks", &scanner->task_count) ||
        !read_count(scanner, "the number of columns", &scanner->column_count) ||
        !check_cap(scanner->task_count, caps->tasks, "tasks", scanner->fault) ||
        !check_cap(scanner->column_count, caps->columns, "columns", scanner->fault))
        return false;
    problem->tasks.numbered = (uint32_t)scanner->task_count;
    for (scanner->column = 1; scanner->column <= scanner->column_count; scanner->column++)
        if (!read_column(scanner, caps, problem, tasks)) return false;
    Slice surplus = next_word(scanner);
    if (surplus.size)
        return fail(scanner->fault, FAULT_MALFORMED_ORLIB,
                    "the file goes on with " QUOTED " after the %" PRIu64
                    " columns that its header counts",
                    QUOTE(surplus), scanner->column_count);
    return problem_finish(problem, scanner->fault);
}

/* Its first line has three more numbers, and the last has a point. */
static bool is_hoffman_padberg(Slice text) {
    Slice line, word, last = {0};
    int count = 0;
    text_next_line(&text, &line);
    for (; (word = text_next_word(&line)).size; count++) last = word;
    return count == 5 && text_holds(last, ".");
}

bool orlib_read(Slice text, DecimalMark decimal, const Caps *caps, Problem *problem, Fault *fault) {
    Scanner scanner = {
        .at = text.data, .end = text.data + text.size, .cost_style.mark = decimal, .fault = fault};
    Indices tasks = {0};
    bool ok = read_file(&scanner, caps, problem, &tasks);
    if (!ok) fault->line = text_line(text, scanner.word);
    if (!ok && is_hoffman_padberg(text)) {
        fault_set(
            fault, FAULT_UNKNOWN_FORMAT,
            "the file seems to be in Hoffman and Padberg's layout, which is not read; take the "
            "OR-Library's copy, or keep only the two counts and each column's cost, count and "
            "tasks");
        fault->line = 1;
    }
    indices_free(&tasks);
    return ok;
}

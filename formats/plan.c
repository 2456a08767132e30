#include "formats/plan.h"

#include "formats/csv_roles.h"
#include "formats/plan_csv.h"
#include "job/coverage.h"

#include <stdlib.h>

/* Overlaps are caught as the ids come, so that the fault has a place and a plan never grows past
 * the number of columns. */
typedef struct {
    const Problem *problem;
    Indices *plan;
    uint32_t *held; /* by task */
    bool *chosen;   /* by column */
    bool may_overlap;
    Fault *fault;
} PlanReader;

static bool plan_reader_init(PlanReader *reader, const Problem *problem, Indices *plan,
                             Fault *fault) {
    *reader = (PlanReader){problem, plan, coverage_of(problem->model, &(Indices){0}),
                           calloc((size_t)names_count(&problem->columns) + 1, sizeof(bool)),
                           .fault = fault};
    return (reader->held && reader->chosen) || fail_no_memory(fault);
}

static const char *why_unknown(const Problem *problem, Slice id) {
    if (slice_is(id, "0") && problem->columns.numbered) return ": columns are numbered from 1";
    /* 0xC3 to 0xC5 start the Latin letters with accents, and 0xCC the accents alone. */
    if (text_holds(id, "\xC3\xC4\xC5\xCC") &&
        text_holds(id, "\xCC") != text_holds(buffer_slice(&problem->columns.bytes), "\xCC"))
        return ": only one of the two writes accents apart from their letters (Unicode NFD)";
    return "";
}

static bool plan_reader_add(PlanReader *reader, Slice id) {
    const Problem *problem = reader->problem;
    uint32_t column = names_find(&problem->columns, id);
    if (column == NO_INDEX)
        return fail(reader->fault, FAULT_UNKNOWN_COLUMN,
                    "the plan has column " QUOTED ", which is not in the problem%s", QUOTE(id),
                    why_unknown(problem, id));
    if (reader->chosen[column])
        return fail(reader->fault, FAULT_OVERLAPPING_COLUMNS,
                    "the plan has column " QUOTED " twice", QUOTE(id));
    reader->chosen[column] = true;
    return (reader->may_overlap ||
            coverage_admit(problem, reader->held, reader->plan, column, reader->fault)) &&
           (indices_add(reader->plan, column) || fail_no_memory(reader->fault));
}

static void plan_reader_finish(PlanReader *reader) {
    indices_sort(reader->plan);
    free(reader->held);
    free(reader->chosen);
}

static bool read_list(JsonCursor *cursor, const Problem *problem, Indices *plan, bool may_overlap) {
    PlanReader reader;
    bool ok = plan_reader_init(&reader, problem, plan, cursor->fault) &&
              cursor_enter(cursor, '[', "a list of column ids");
    reader.may_overlap = may_overlap;
    while (ok && cursor_next_element(cursor)) {
        Slice id;
        ok = cursor_id(cursor, &id) && (plan_reader_add(&reader, id) || cursor_locate(cursor));
    }
    plan_reader_finish(&reader);
    return cursor_ok(cursor);
}

bool plan_read_list(JsonCursor *cursor, const Problem *problem, Indices *plan) {
    return read_list(cursor, problem, plan, false);
}

bool plan_read_baseline(JsonCursor *cursor, const Problem *problem, Indices *plan) {
    return read_list(cursor, problem, plan, true);
}

static bool read_solution(JsonCursor *cursor, const Problem *problem, Indices *plan) {
    static const char *const names[] = {"columns", NULL};
    bool found = false, ok = cursor_enter(cursor, '{', "a solution");
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;) {
        found |= member == 0;
        ok = member == 0 ? plan_read_list(cursor, problem, plan) : cursor_skip(cursor);
    }
    return cursor_ok(cursor) &&
           (found || cursor_fail(cursor, FAULT_MISSING_MEMBER, "a solution needs \"columns\""));
}

static bool read_json(Slice text, const Problem *problem, Indices *plan, Fault *fault) {
    JsonCursor cursor = cursor_open(text, fault);
    bool ok = cursor_peek(&cursor) == '[' ? plan_read_list(&cursor, problem, plan)
                                          : read_solution(&cursor, problem, plan);
    ok = ok && cursor_finish(&cursor);
    cursor_close(&cursor);
    return ok;
}

static bool is_separator(char c) { return is_blank(c) || c == ',' || c == ';'; }

static bool is_column(const Problem *problem, Slice id) {
    return names_find(&problem->columns, id) != NO_INDEX;
}

/* The id in a cell: without the guard that plan_csv_write gave it, and without padding. */
static Slice id_in(const Problem *problem, Slice cell) {
    for (int trimmed = 0; trimmed < 2; trimmed++, cell = text_trim(cell)) {
        Slice bare = slice_starts(cell, "'") ? (Slice){cell.data + 1, cell.size - 1} : (Slice){0};
        if (plan_csv_needs_guard(bare) && is_column(problem, bare)) return bare;
        if (is_column(problem, cell)) break;
    }
    return cell;
}

static bool read_line(PlanReader *reader, Slice line, Buffer *unquoted) {
    /* With an id on each line, ids may hold separators. */
    Slice whole = id_in(reader->problem, line);
    if (is_column(reader->problem, whole)) return plan_reader_add(reader, whole);
    while (line.size) {
        Slice word = {line.data, 0};
        if (line.data[0] == '"') {
            buffer_clear(unquoted);
            if (!table_unquote(&line, unquoted))
                return fail(reader->fault, FAULT_MALFORMED_CSV,
                            "a quote is not closed on its line");
            if (unquoted->failed) return fail_no_memory(reader->fault);
            word = buffer_slice(unquoted);
        } else {
            while (word.size < line.size && !is_separator(line.data[word.size])) word.size++;
            size_t taken = word.size ? word.size : 1;
            line = (Slice){line.data + taken, line.size - taken};
        }
        word = id_in(reader->problem, word);
        if (word.size && !plan_reader_add(reader, word)) return false;
    }
    return true;
}

static bool read_words(PlanReader *reader, Slice text) {
    Buffer unquoted = {0};
    bool ok = true;
    for (Slice rest = text, line; ok && text_next_line(&rest, &line);) {
        ok = read_line(reader, line, &unquoted);
        if (!ok) reader->fault->line = text_line(text, line.data);
    }
    buffer_free(&unquoted);
    return ok;
}

static bool read_table(PlanReader *reader, Slice text, CsvHeader *header) {
    const Problem *problem = reader->problem;
    if (!header_open(header, reader->fault)) return false;
    CsvRoles named = roles_of(header);
    CsvTable table = table_open(header, reader->fault);
    bool ok = true;
    if (named.roles[ROLE_ID].tied)
        ok = fail(reader->fault, FAULT_MALFORMED_CSV,
                  "the header's " QUOTED " and " QUOTED " both mean id; rename one",
                  QUOTE(named.roles[ROLE_ID].name), QUOTE(named.roles[ROLE_ID].rival));
    while (ok && table_next(&table)) {
        Slice id = id_in(problem, table_raw_cell(&table, named.roles[ROLE_ID].cell));
        uint32_t column = names_find(&problem->columns, id);
        /* A line without an id is an uncovered task or a total. With a line for each task, ids
         * repeat. */
        if (!id.size ||
            (column == NO_INDEX ? table_is_total(id) : named.one_task && reader->chosen[column]))
            continue;
        ok = plan_reader_add(reader, id);
    }
    if (reader->fault->code) reader->fault->line = text_line(text, table.row);
    table_close(&table);
    return !reader->fault->code;
}

static bool holds_only_columns(const Problem *problem, Slice line) {
    size_t count = 0;
    for (size_t i = 0; i < line.size; i++) {
        size_t start = i;
        while (i < line.size && !is_separator(line.data[i])) i++;
        if (i > start && !is_column(problem, (Slice){line.data + start, i - start})) return false;
        count += i > start;
    }
    return count > 0;
}

/* A column may be called "duty", and ids above a header must not be dropped as its title. */
static bool find_header(Slice text, const Problem *problem, CsvHeader *header) {
    if (!roles_find_header(text, 1 << ROLE_ID, header)) return false;
    Slice head = {text.data, (size_t)(header->line.data + header->line.size - text.data)}, line;
    while (text_next_line(&head, &line))
        if (holds_only_columns(problem, line)) return false;
    return true;
}

static bool read_text(Slice text, const Problem *problem, Indices *plan, Fault *fault) {
    CsvHeader header = {0};
    char first = text_first(text);
    if (first == '[' || first == '{') return read_json(text, problem, plan, fault);
    PlanReader reader;
    bool ok = plan_reader_init(&reader, problem, plan, fault) && text_check_nul(text, fault) &&
              (find_header(text, problem, &header) ? read_table(&reader, text, &header)
                                                   : read_words(&reader, text));
    plan_reader_finish(&reader);
    header_free(&header);
    return ok;
}

bool plan_read(Slice bytes, const Reading *reading, Indices *plan) {
    SourceText source = {0};
    bool ok = source_open(&source, bytes, reading->caps->bytes, reading->fault) &&
              source_to_utf8(&source, reading->options.encoding, reading->fault) &&
              read_text(source.text, reading->problem, plan, reading->fault);
    buffer_free(&source.storage);
    return ok;
}

static bool reads_back_bare(Slice id) {
    for (size_t i = 0; i < id.size; i++)
        if (is_separator(id.data[i]) || (unsigned char)id.data[i] < ' ') return false;
    if (text_holds(id, "\"'|") || text_trim(id).size < id.size) return false;
    /* 0xEF starts a byte-order mark. */
    return id.data[0] != '[' && id.data[0] != '{' && (unsigned char)id.data[0] != 0xEF;
}

void plan_write(Buffer *out, const Problem *problem, const uint32_t *columns, uint32_t count) {
    NumberText room;
    for (uint32_t i = 0; i < count; i++) {
        if (reads_back_bare(names_get(&problem->columns, columns[i], &room))) continue;
        names_write(out, &problem->columns, columns, count);
        buffer_add_char(out, '\n');
        return;
    }
    for (uint32_t i = 0; i < count; i++) {
        buffer_add_slice(out, names_get(&problem->columns, columns[i], &room));
        buffer_add_char(out, '\n');
    }
}

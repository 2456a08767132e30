#include "formats/plan/plan.h"

#include "formats/csv/cells.h"
#include "formats/csv/roles.h"
#include "formats/plan/solver_solution.h"
#include "formats/text/truth.h"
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
    const EditSet *edits; /* or NULL; what they took away may be named too */
    Names *dropped;       /* gets those */
    const Names *helpers; /* for a solver's file */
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

static bool fail_twice(PlanReader *reader, Slice id) {
    return fail(reader->fault, FAULT_OVERLAPPING_COLUMNS, "the plan has column " QUOTED " twice",
                QUOTE(id));
}

static bool is_gone(const EditSet *edits, Slice id) {
    uint32_t column = names_find(&edits->parent->columns, id);
    return column != NO_INDEX && edits->columns[column] == NO_INDEX;
}

static bool add_dropped(PlanReader *reader, Slice id) {
    if (names_find(reader->dropped, id) != NO_INDEX) return fail_twice(reader, id);
    return names_add(reader->dropped, id) || fail_no_memory(reader->fault);
}

static bool plan_reader_add(PlanReader *reader, Slice id) {
    const Problem *problem = reader->problem;
    if (reader->edits && is_gone(reader->edits, id)) return add_dropped(reader, id);
    uint32_t column = names_find(&problem->columns, id);
    if (column == NO_INDEX)
        return fail(reader->fault, FAULT_UNKNOWN_COLUMN,
                    "the plan has column " QUOTED ", which is not in the problem%s", QUOTE(id),
                    why_unknown(problem, id));
    if (reader->chosen[column]) return fail_twice(reader, id);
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

/* A column that the problem does not have is in the model that was solved, if the problem came from
 * that model or was exported as it. An export may also have named the columns by position. */
static Slice id_in_model(const PlanReader *reader, Slice name, NumberText *room) {
    const Names *columns = &reader->problem->columns;
    uint64_t position;
    if (names_find(columns, name) != NO_INDEX) return name;
    if (names_find(reader->helpers, name) != NO_INDEX || slice_starts(name, "_under") ||
        slice_starts(name, "_over") || slice_is(name, "_constant"))
        return (Slice){0};
    bool placed = slice_starts(name, "_c") &&
                  parse_whole((Slice){name.data + 2, name.size - 2}, &position) && position >= 1 &&
                  position <= names_count(columns);
    return placed ? names_get(columns, (uint32_t)position - 1, room) : name;
}

static bool add_value(void *context, Slice name, Slice value) {
    PlanReader *reader = context;
    NumberText room;
    Truth truth = truth_of(value);
    Slice id = id_in_model(reader, name, &room);
    if (truth == TRUTH_NO || !id.data) return true;
    if (truth == TRUTH_YES || names_find(&reader->problem->columns, id) == NO_INDEX)
        return plan_reader_add(reader, id);
    return fail(reader->fault, FAULT_INVALID_VALUE,
                "column " QUOTED " has the value " QUOTED
                ", but a plan takes a column once or not at all%s",
                QUOTE(id), QUOTE(value),
                truth == TRUTH_FRACTION ? "; this may be the solution of a relaxation" : "");
}

static bool read_ids(JsonCursor *cursor, PlanReader *reader) {
    bool ok = cursor_enter(cursor, '[', "a list of column ids");
    for (Slice id; ok && cursor_next_element(cursor);)
        ok = cursor_id(cursor, &id) && (plan_reader_add(reader, id) || cursor_locate(cursor));
    return cursor_ok(cursor);
}

static bool read_list(JsonCursor *cursor, const Problem *problem, Indices *plan, bool may_overlap) {
    PlanReader reader;
    bool ok = plan_reader_init(&reader, problem, plan, cursor->fault);
    reader.may_overlap = may_overlap;
    ok = ok && read_ids(cursor, &reader);
    plan_reader_finish(&reader);
    return ok;
}

bool plan_read_list(JsonCursor *cursor, const Problem *problem, Indices *plan) {
    return read_list(cursor, problem, plan, false);
}

bool plan_read_baseline(JsonCursor *cursor, const Problem *problem, Indices *plan) {
    return read_list(cursor, problem, plan, true);
}

bool plan_read_edited(JsonCursor *cursor, const EditSet *edits, Problem *child) {
    PlanReader reader;
    bool ok = plan_reader_init(&reader, child, &child->initial, cursor->fault);
    reader.edits = edits;
    reader.dropped = &child->dropped;
    ok = ok && read_ids(cursor, &reader);
    plan_reader_finish(&reader);
    return ok;
}

/* One of the "Vars" in Gurobi's JSON. */
static bool read_variable(JsonCursor *cursor, PlanReader *reader) {
    static const char *const names[] = {"VarName", "X", NULL};
    Buffer texts[2] = {0};
    bool ok = cursor_enter(cursor, '{', "a variable");
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;) {
        Slice text;
        if (member == MEMBER_UNKNOWN)
            ok = cursor_skip(cursor);
        else if ((ok = (cursor_peek(cursor) == '"' ? cursor_string : cursor_number)(
                      cursor, "a name or a number", &text)))
            buffer_add_slice(&texts[member], text);
    }
    if (texts[0].failed || texts[1].failed) fail_no_memory(cursor->fault);
    if (cursor_ok(cursor) && (!texts[0].size || !texts[1].size))
        cursor_fail(cursor, FAULT_MISSING_MEMBER, "a variable needs \"VarName\" and \"X\"");
    if (cursor_ok(cursor) && !add_value(reader, buffer_slice(&texts[0]), buffer_slice(&texts[1])))
        cursor_locate(cursor);
    buffer_free(&texts[0]);
    buffer_free(&texts[1]);
    return cursor_ok(cursor);
}

static bool read_variables(JsonCursor *cursor, PlanReader *reader) {
    bool ok = cursor_enter(cursor, '[', "a list of variables");
    while (ok && cursor_next_element(cursor)) ok = read_variable(cursor, reader);
    return cursor_ok(cursor);
}

static bool read_solution(JsonCursor *cursor, PlanReader *reader) {
    static const char *const names[] = {"columns", "Vars", NULL};
    bool found = false, ok = cursor_enter(cursor, '{', "a solution");
    for (int member; ok && (member = cursor_next_member(cursor, names)) != MEMBER_END;) {
        found |= member != MEMBER_UNKNOWN;
        ok = member == MEMBER_UNKNOWN ? cursor_skip(cursor)
                                      : (member ? read_variables : read_ids)(cursor, reader);
    }
    return cursor_ok(cursor) &&
           (found || cursor_fail(cursor, FAULT_MISSING_MEMBER, "a solution needs \"columns\""));
}

static bool read_json(PlanReader *reader, Slice text) {
    JsonCursor cursor = cursor_open(text, reader->fault);
    bool ok = (cursor_peek(&cursor) == '[' ? read_ids : read_solution)(&cursor, reader) &&
              cursor_finish(&cursor);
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
        if (csv_cell_needs_guard(bare) && is_column(problem, bare)) return bare;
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

typedef struct {
    uint32_t id, choice; /* NO_CELL if every line counts */
    bool ids_repeat;     /* it has a line for each task */
} PlanCells;

/* A "value" may be a cost. It is a choice if most columns have from 0 to 1 there. */
static bool holds_choices(const Problem *problem, const CsvHeader *header, PlanCells cells) {
    Fault ignored = {0};
    CsvTable table = table_open(header, &ignored);
    size_t choices = 0, others = 0;
    while (table_next(&table)) {
        Slice text = table_cell(&table, cells.choice);
        if (text.size && is_column(problem, id_in(problem, table_raw_cell(&table, cells.id))))
            ++*(truth_of(text) == TRUTH_OTHER ? &others : &choices);
    }
    table_close(&table);
    return choices > others;
}

static bool find_cells(const Reading *reading, const CsvHeader *header, PlanCells *cells) {
    NameMeaning *meanings = header_meanings(header);
    if (!meanings) return fail_no_memory(reading->fault);
    RoleChoice id = role_choose(header, meanings, ROLE_ID),
               choice = role_choose(header, meanings, ROLE_CHOICE);
    uint32_t tasks = role_choose(header, meanings, ROLE_TASKS).cell, given;
    const ReadOptions *options = &reading->options;
    if (options->id_header.size && header_cell(header, options->id_header, "", &given, &(Fault){0}))
        id = (RoleChoice){given, NO_CELL, false};
    /* pandas and R leave the name of their index out, and "route" has no other meaning here. */
    bool loose = id.cell == NO_CELL || meanings[id.cell].fit == FIT_LABEL;
    for (uint32_t cell = 0; id.cell == NO_CELL && cell < header->width; cell++)
        if (meanings[cell].may_be_id) id.cell = cell;
    *cells = (PlanCells){id.cell == NO_CELL ? 0 : id.cell, choice.cell,
                         tasks != NO_CELL && tasks != id.cell && !meanings[tasks].plural};
    cells->ids_repeat |= options->task_header.size > 0;
    if (choice.cell != NO_CELL &&
        (choice.cell == cells->id || (meanings[choice.cell].fit == FIT_LOOSE &&
                                      !holds_choices(reading->problem, header, *cells))))
        cells->choice = NO_CELL;
    free(meanings);
    if (id.tied && !loose) return fail_rivals(header, id, "id", "id_header=", reading->fault);
    return !choice.tied || cells->choice == NO_CELL ||
           fail_rivals(header, choice, "whether a column is chosen", "", reading->fault);
}

static bool read_table(PlanReader *reader, const Reading *reading, CsvHeader *header) {
    const Problem *problem = reader->problem;
    CsvTable table = table_open(header, reader->fault);
    PlanCells cells;
    bool ok = header_open(header, reader->fault) && find_cells(reading, header, &cells);
    while (ok && table_next(&table)) {
        Slice id = id_in(problem, table_raw_cell(&table, cells.id));
        uint32_t column = names_find(&problem->columns, id);
        /* A line without an id is an uncovered task or a total. */
        if (!id.size ||
            (column == NO_INDEX ? table_is_total(id) : cells.ids_repeat && reader->chosen[column]))
            continue;
        ok = cells.choice == NO_CELL ? plan_reader_add(reader, id)
                                     : add_value(reader, id, table_cell(&table, cells.choice));
    }
    if (reader->fault->code) reader->fault->line = text_line(header->text, table.row);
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
static bool find_header(Slice text, const Reading *reading, CsvHeader *header) {
    bool has_id = roles_find_header(text, 1 << ROLE_ID, &reading->options, header);
    if (!has_id && !roles_find_header(text, 1 << ROLE_CHOICE, &reading->options, header))
        return false;
    /* Without a name for the id, "P1,x" is a line of a plan and not its header. */
    const char *end = memchr(header->line.data, header->separator, header->line.size);
    if (!has_id && end &&
        is_column(reading->problem,
                  text_trim((Slice){header->line.data, (size_t)(end - header->line.data)})))
        return false;
    Slice head = {text.data, (size_t)(header->line.data + header->line.size - text.data)}, line;
    while (text_next_line(&head, &line))
        if (holds_only_columns(reading->problem, line) ||
            is_column(reading->problem, id_in(reading->problem, line)))
            return false;
    return true;
}

/* Whether each line is a name and a number, and the file cannot be ids alone. */
static bool holds_pairs(const Problem *problem, Slice text) {
    bool foreign = false, named = false;
    for (Slice line; text_next_line(&text, &line);) {
        if (is_column(problem, text_trim(line))) return false;
        Slice name = text_next_word(&line), value = text_next_word(&line);
        if (!name.size) continue;
        if (name.data[0] == '#' && !is_column(problem, name)) {
            foreign = true;
            continue;
        }
        if (!parse_decimal(value, &(double){0}) || text_next_word(&line).size) return false;
        foreign |= !is_column(problem, value);
        named |= is_column(problem, name);
    }
    return foreign && named;
}

static bool read_text(PlanReader *reader, Slice text, const Reading *reading) {
    char first = text_first(text);
    if (first == '[' || first == '{') return read_json(reader, text);
    if (!text_check_nul(text, reader->fault)) return false;
    Slice rest = text, line;
    bool bare = text_next_line(&rest, &line) && is_column(reader->problem, text_trim(line));
    SolverFile kind = bare ? SOLVER_NONE : solver_file_of(text);
    if (!kind && holds_pairs(reader->problem, text)) kind = SOLVER_PAIRS;
    if (kind) return solver_solution_read(text, kind, add_value, reader, reader->fault);
    CsvHeader header = {0};
    bool ok = find_header(text, reading, &header) ? read_table(reader, reading, &header)
                                                  : read_words(reader, text);
    header_free(&header);
    return ok;
}

bool plan_read(Slice bytes, const Reading *reading, Indices *plan) {
    SourceText source = {0};
    PlanReader reader;
    bool ok = plan_reader_init(&reader, reading->problem, plan, reading->fault);
    reader.helpers = &reading->helpers;
    ok = ok && source_open(&source, bytes, reading->caps->bytes, reading->fault) &&
         source_to_utf8(&source, reading->options.encoding, reading->fault) &&
         read_text(&reader, source.text, reading);
    plan_reader_finish(&reader);
    buffer_free(&source.storage);
    return ok;
}

static bool reads_back_bare(Slice id) {
    for (size_t i = 0; i < id.size; i++)
        if (is_separator(id.data[i]) || (unsigned char)id.data[i] < ' ') return false;
    if (text_holds(id, "\"'|") || text_trim(id).size < id.size) return false;
    /* 0xEF starts a byte-order mark, and BZh a bzip2 file. */
    return !slice_starts(id, "BZh") && id.data[0] != '[' && id.data[0] != '{' &&
           (unsigned char)id.data[0] != 0xEF;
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

#include "formats/plan/ids.h"

#include "formats/csv/cells.h"
#include "formats/csv/roles.h"
#include "formats/text/truth.h"
#include "util/json_writer.h"
#include "util/names.h"

#include <stdlib.h>

/* A schedule's CSV repeats its ids, and they alone would lose what its lines say. */
static bool add_cell(Names *ids, Slice cell, Fault *fault) {
    Slice id = text_trim(cell);
    if (slice_starts(id, "'") && csv_cell_needs_guard((Slice){id.data + 1, id.size - 1}))
        id = (Slice){id.data + 1, id.size - 1};
    if (!id.size) return true;
    if (names_find(ids, id) == NO_INDEX) return names_add(ids, id) || fail_no_memory(fault);
    return fail(fault, FAULT_OVERLAPPING_COLUMNS,
                "the plan has " QUOTED " twice; name each column once, and give a schedule's "
                "pairings as JSON",
                QUOTE(id));
}

static bool read_rows(const CsvHeader *header, uint32_t id, uint32_t choice, Names *ids,
                      Fault *fault) {
    CsvTable table = table_open(header, fault);
    while (!fault->code && table_next(&table)) {
        Slice cell = table_cell(&table, id), value = table_cell(&table, choice);
        Truth truth = choice == NO_CELL ? TRUTH_YES : truth_of(value);
        if (!cell.size || table_is_total(cell) || truth == TRUTH_NO) continue;
        if (truth == TRUTH_YES)
            add_cell(ids, cell, fault);
        else
            fault_set(fault, FAULT_INVALID_VALUE,
                      QUOTED " under " QUOTED " does not say whether column " QUOTED " is chosen",
                      QUOTE(value), QUOTE(header_name(header, choice)), QUOTE(cell));
    }
    if (fault->code) fault->line = text_line(header->text, table.row);
    table_close(&table);
    return !fault->code;
}

/* False too if the text has no header with several names. "pairing1,pairing2" is none. */
static bool read_table(Slice text, Names *ids, Fault *fault) {
    CsvHeader header = {0};
    NameMeaning *meanings = NULL;
    bool ok = roles_find_header(text, 1 << ROLE_ID, &(ReadOptions){0}, &header) &&
              header_open(&header, fault) && header.width > 1 &&
              ((meanings = header_meanings(&header)) || fail_no_memory(fault));
    if (ok) {
        RoleChoice id = role_choose(&header, meanings, ROLE_ID);
        ok = id.cell != NO_CELL && !meanings[id.cell].numbered &&
             (!id.tied || fail_rivals(&header, id, "id", "", fault)) &&
             read_rows(&header, id.cell, role_choose(&header, meanings, ROLE_CHOICE).cell, ids,
                       fault);
    }
    free(meanings);
    header_free(&header);
    return ok;
}

static bool is_numbers(Slice text) {
    for (size_t i = 0; i < text.size; i++)
        if (!is_digit(text.data[i]) && text.data[i] != ' ') return false;
    return true;
}

static bool is_heading(Slice line) {
    NameMeaning meaning = name_meaning(line);
    return meaning.role == ROLE_ID && meaning.fit >= FIT_USUAL && !meaning.numbered;
}

/* With ids on several lines, spaces separate only numbers. */
static bool read_line(Slice line, bool is_alone, Names *ids, Fault *fault) {
    if (text_first(line) == '{' || text_first(line) == '[')
        return fail(fault, FAULT_MALFORMED_JSON, "JSON starts here; remove the text before it");
    Buffer quoted = {0};
    const char *separators = is_alone || is_numbers(line) ? ",;\t " : ",;\t";
    bool ok = true;
    while (ok && (line = text_trim(line)).size) {
        if (line.data[0] == '"') {
            buffer_clear(&quoted);
            ok = (table_unquote(&line, &quoted) ||
                  fail(fault, FAULT_MALFORMED_CSV, "a quote is not closed on its line")) &&
                 (!quoted.failed || fail_no_memory(fault)) &&
                 add_cell(ids, buffer_slice(&quoted), fault);
        } else {
            ok = add_cell(ids, text_next_item(&line, separators), fault);
        }
    }
    buffer_free(&quoted);
    return ok;
}

static bool read_lines(Slice text, Names *ids, Fault *fault) {
    bool is_alone = !text_holds(text_trim(text), "\r\n");
    for (Slice rest = text, line; text_next_line(&rest, &line);) {
        if ((!names_count(ids) && is_heading(line)) || read_line(line, is_alone, ids, fault))
            continue;
        fault->line = text_line(text, line.data);
        return false;
    }
    return true;
}

bool plan_text_to_json(Slice text, Buffer *out, Fault *fault) {
    Names ids = {0};
    bool ok = text_check_nul(text, fault) &&
              (read_table(text, &ids, fault) || (!fault->code && read_lines(text, &ids, fault)));
    ok = ok &&
         (names_count(&ids) || fail(fault, FAULT_EMPTY_INPUT,
                                    "the plan names no column; write [] for a plan that has none"));
    buffer_add_char(out, '[');
    for (uint32_t i = 0; i < names_count(&ids); i++) names_write_item(out, &ids, i);
    buffer_add_char(out, ']');
    names_free(&ids);
    return ok && (!out->failed || fail_no_memory(fault));
}

#include "formats/csv_table.h"

#include "util/text.h"

enum { HEAD_BYTES = 1 << 16, HEAD_LINES = 100 };

typedef struct {
    Slice text;   /* without its quotes */
    bool escaped; /* it holds doubled quotes */
    bool last;    /* of its row */
} Cell;

static const char *closing_quote(const char *at, const char *end, bool *escaped) {
    while ((at = memchr(at, '"', (size_t)(end - at))) && end - at > 1 && at[1] == '"') {
        *escaped = true;
        at += 2;
    }
    return at;
}

static void unescape(Slice text, Buffer *out) {
    for (size_t i = 0; i < text.size; i += text.data[i] == '"' ? 2 : 1)
        buffer_add_char(out, text.data[i]);
}

bool table_unquote(Slice *rest, Buffer *out) {
    bool escaped;
    const char *start = rest->data + 1, *end = rest->data + rest->size;
    const char *quote = closing_quote(start, end, &escaped);
    if (!quote) return false;
    unescape((Slice){start, (size_t)(quote - start)}, out);
    *rest = (Slice){quote + 1, (size_t)(end - quote - 1)};
    return true;
}

/* Moves past a cell and its separator. Returns what is wrong with the cell, or NULL. */
static const char *scan_cell(const char **place, const char *end, char separator, Cell *cell) {
    const char *at = *place, *quote = NULL;
    *cell = (Cell){0};
    while (at < end && (*at == ' ' || *at == '\t') && *at != separator) at++;
    const char *start = at;
    if (at < end && *at == '"') {
        if (!(quote = closing_quote(start + 1, end, &cell->escaped)))
            return "a quote is never closed: the file is cut off, or the quote is stray";
        at = quote + 1;
    }
    while (at < end && *at != separator && !is_line_end(*at)) at++;
    if (quote && text_trim((Slice){quote + 1, (size_t)(at - quote - 1)}).size)
        return "a cell goes on after its closing quote; a quote inside a cell is written twice";
    cell->text = quote ? (Slice){start + 1, (size_t)(quote - start - 1)}
                       : text_trim((Slice){start, (size_t)(at - start)});
    cell->last = at == end || *at != separator;
    *place = at + !cell->last;
    return NULL;
}

/* In each list, the format's own names come first. The tasks' are singular and plural in turn. */
static const char *const role_names[ROLE_COUNT][9] = {
    [ROLE_ID] = {"id", "pairing", "duty", "column"},
    [ROLE_COST] = {"cost", "costs"},
    [ROLE_TASKS] = {"task", "tasks", "flight", "flights", "leg", "legs", "trip", "trips"}};
static const int own_names[ROLE_COUNT] = {1, 1, 2};

/* "Cost (EUR)" and "pairing_id" stand for "Cost" and "pairing", and "flight ids" for "flight" in
 * the plural. */
static Slice stem_of(Slice name, bool *plural) {
    const char *bracket = memchr(name.data, '(', name.size);
    if (bracket) {
        *plural = text_is((Slice){bracket, (size_t)(name.data + name.size - bracket)}, "(s)");
        name = text_trim((Slice){name.data, (size_t)(bracket - name.data)});
    }
    for (size_t size = 2; size <= 3 && name.size > size + 1; size++) {
        if (!text_is((Slice){name.data + name.size - size, size}, size == 2 ? "id" : "ids"))
            continue;
        *plural = size == 3;
        name.size -= size;
        name.size -= text_holds((Slice){name.data + name.size - 1, 1}, " _-");
        break;
    }
    return name;
}

static void assign_role(CsvHeader *header, int *fits, Slice name, size_t cell) {
    bool plural = false;
    Slice stem = stem_of(name, &plural);
    for (int role = 0; role < ROLE_COUNT; role++) {
        int index = text_index(stem, role_names[role]);
        if (index < 0) continue;
        int fit = stem.size < name.size ? 1 : index < own_names[role] ? 3 : 2;
        if (fit >= fits[role]) header->roles[role].tied = fit == fits[role];
        header->roles[role].rival = fit > fits[role] ? header->roles[role].name : name;
        if (fit <= fits[role]) continue;
        fits[role] = fit;
        header->roles[role].cell = cell;
        header->roles[role].name = name;
        if (role == ROLE_TASKS) header->one_task = !plural && index % 2 == 0;
    }
}

/* The number of wanted roles in the line at `start`. */
static int try_header(const char *start, const char *end, char separator, unsigned wanted,
                      CsvHeader *header) {
    int fits[ROLE_COUNT] = {0}, count = 0;
    const char *at = start;
    *header = (CsvHeader){.separator = separator};
    for (int role = 0; role < ROLE_COUNT; role++) header->roles[role].cell = NO_CELL;
    Cell cell = {0};
    for (size_t i = 0; !cell.last; i++) {
        if (scan_cell(&at, end, separator, &cell)) return 0;
        Slice name = text_trim(cell.text);
        if (name.size) header->width = i + 1;
        assign_role(header, fits, name, i);
    }
    header->line = (Slice){start, (size_t)(at - start)};
    header->body = at;
    for (int role = 0; role < ROLE_COUNT; role++) count += fits[role] && (wanted >> role & 1);
    return count;
}

/* Excel's first line "sep=;". NUL if the line is another. */
static char declared_separator(Slice line) {
    if (slice_starts(line, "\"")) line = (Slice){line.data + 1, line.size - 1};
    if (line.size < 5 || !text_is((Slice){line.data, 4}, "sep=")) return '\0';
    return (char)(line.data[4] == '"' || (unsigned char)line.data[4] >= 0x80 ? '\0' : line.data[4]);
}

int header_find(Slice text, unsigned wanted, CsvHeader *header) {
    Slice rest = {text.data, text.size < HEAD_BYTES ? text.size : HEAD_BYTES}, line;
    const char *end = rest.data + rest.size;
    char separators[] = ",;\t|";
    int most = 0;
    for (int i = 0;
         i < HEAD_LINES && most < __builtin_popcount(wanted) && text_next_line(&rest, &line); i++) {
        if (!i && declared_separator(line)) {
            separators[0] = declared_separator(line);
            separators[1] = '\0';
        }
        for (const char *separator = separators; *separator; separator++) {
            CsvHeader candidate;
            int count = try_header(line.data, end, *separator, wanted, &candidate);
            /* A header that runs into the end of the head may have more cells. */
            if (count <= most || (candidate.body == end && end != text.data + text.size)) continue;
            most = count;
            *header = candidate;
        }
    }
    return most;
}

CsvTable table_open(Slice text, const CsvHeader *header, Fault *fault) {
    return (CsvTable){.header = header,
                      .at = header->body,
                      .end = text.data + text.size,
                      .row = header->line.data,
                      .fault = fault};
}

void table_close(CsvTable *table) {
    for (int role = 0; role < ROLE_COUNT; role++) buffer_free(&table->unescaped[role]);
}

bool table_is_total(Slice cell) {
    static const char *const labels[] = {"total", "total:", "totals", "grand total", "sum", NULL};
    return text_index(cell, labels) >= 0;
}

static bool keep_cell(CsvTable *table, size_t position, const Cell *cell) {
    const CsvHeader *header = table->header;
    if (position >= header->width)
        return fail(table->fault, FAULT_MALFORMED_CSV,
                    "the line goes on with " QUOTED " after the %zu cells that the header names; "
                    "put quotes around a cost or a list of tasks that holds the separator",
                    QUOTE(cell->text), header->width);
    for (int role = 0; role < ROLE_COUNT; role++) {
        if (header->roles[role].cell != position) continue;
        table->cells[role] = cell->text;
        if (!cell->escaped) continue;
        buffer_clear(&table->unescaped[role]);
        unescape(cell->text, &table->unescaped[role]);
        if (table->unescaped[role].failed) return fail_no_memory(table->fault);
        table->cells[role] = buffer_slice(&table->unescaped[role]);
    }
    return true;
}

/* Some writers leave out the empty cells that end a row. If only the last row lacks cells, though,
 * the file was cut. That cannot be told with tabs, which are trimmed off the text's end. */
static bool check_width(CsvTable *table, size_t count) {
    const CsvHeader *header = table->header;
    table->rows++;
    if (count >= header->width || table->short_rows++ || table->at < table->end ||
        table->rows == 1 || header->separator == '\t')
        return true;
    return fail(
        table->fault, FAULT_MALFORMED_CSV,
        "the file is cut off, or ends with a note: its last line has %zu of the header's %zu cells",
        count, header->width);
}

bool table_next(CsvTable *table) {
    for (;;) {
        while (table->at < table->end && is_line_end(*table->at)) table->at++;
        if (table->at == table->end) return false;
        table->row = table->at;
        for (int role = 0; role < ROLE_COUNT; role++) table->cells[role] = (Slice){"", 0};
        bool filled = false;
        size_t count = 0;
        for (Cell cell = {0}; !cell.last; count++) {
            const char *flaw = scan_cell(&table->at, table->end, table->header->separator, &cell);
            if (flaw) return fail(table->fault, FAULT_MALFORMED_CSV, "%s", flaw);
            if (!text_trim(cell.text).size) continue;
            filled = true;
            if (!keep_cell(table, count, &cell)) return false;
        }
        if (filled) return check_width(table, count);
    }
}

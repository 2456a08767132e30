#include "formats/csv.h"

#include "formats/csv_roles.h"
#include "formats/csv_uses.h"
#include "job/rules.h"

#include <math.h>

enum { ALL_ROLES = (1 << ROLE_COUNT) - 1 };

/* If one of these is in any list of the file, spaces belong to the ids. */
#define FIRM_SEPARATORS ",;|\t\r\n"

/* With a line for each task, a column is whole only at the end of the file. */
typedef struct {
    double cost;     /* NAN until a line gives it */
    const char *row; /* its first */
    uint32_t latest; /* its latest entry */
} PartialColumn;

typedef struct {
    Slice text;
    CsvHeader header;
    CsvTable table;
    CsvRoles named;
    CsvNumbers numbers;
    CsvUses uses;
    bool separates[256];
    Indices tasks;    /* of one column */
    Buffer task_rows; /* for each task, the row that first names it */
    Names ids;
    Buffer partials; /* one for each of `ids` */
    Indices entries; /* a task for each line */
    Indices earlier; /* for each entry, the one before it in its column, or NO_INDEX */
    const Caps *caps;
    Problem *problem;
    Fault *fault;
} Csv;

int csv_likeness(Slice text) {
    CsvHeader header;
    return roles_find_header(text, ALL_ROLES, &header);
}

static bool read_header(Csv *csv) {
    static const char *const wanted[] = {"id (or pairing, duty, column)", "cost",
                                         "tasks or task (or flight, leg, trip)"};
    CsvHeader *header = &csv->header;
    if (!roles_find_header(csv->text, ALL_ROLES, header))
        return fail(csv->fault, FAULT_MALFORMED_CSV,
                    "a CSV problem needs a header that names id, cost, and tasks or task");
    csv->table = table_open(header, csv->fault);
    if (!header_open(header, csv->fault)) return false;
    csv->named = roles_of(header);
    for (int role = 0; role < ROLE_COUNT; role++) {
        Slice name = csv->named.roles[role].name, rival = csv->named.roles[role].rival;
        if (csv->named.roles[role].cell == NO_CELL)
            return fail(csv->fault, FAULT_MALFORMED_CSV, "the CSV header " QUOTED " lacks %s",
                        QUOTE(header->line), wanted[role]);
        /* Where the id groups the lines, the wrong one would make other columns. */
        if (csv->named.roles[role].tied || (rival.size && role == ROLE_ID && csv->named.one_task))
            return fail(csv->fault, FAULT_MALFORMED_CSV,
                        "the header's " QUOTED " and " QUOTED " both mean %s; rename one",
                        QUOTE(name), QUOTE(rival), wanted[role]);
    }
    return indices_add(&csv->numbers.cells, csv->named.roles[ROLE_COST].cell) ||
           fail_no_memory(csv->fault);
}

static bool read_cost(Csv *csv, Slice text, double *cost) {
    return csv_number(&csv->numbers, text, cost, csv->fault);
}

static bool add_column(Csv *csv, Slice id, double cost) {
    bool counts = csv->uses.uses.pairs.size || csv->uses.uses.pairs.failed;
    return problem_add_column(csv->problem, id, cost, &csv->tasks, counts ? &csv->uses.uses : NULL,
                              csv->caps, csv->fault);
}

static bool fail_lacking(const Csv *csv, Slice id, const char *what) {
    if (!id.size) return fail(csv->fault, FAULT_INVALID_VALUE, "the line has no id");
    return fail(csv->fault, FAULT_INVALID_VALUE, "column " QUOTED " has no %s", QUOTE(id), what);
}

static bool add_task(Csv *csv, Slice id, Indices *list) {
    uint32_t task = names_find(&csv->problem->tasks, id);
    if (task == NO_INDEX) {
        task = names_count(&csv->problem->tasks);
        if (!problem_add_task(csv->problem, id, csv->caps, csv->fault)) return false;
        buffer_add(&csv->task_rows, (const void *)&csv->table.row, sizeof csv->table.row);
    }
    return (!csv->task_rows.failed && indices_add(list, task)) || fail_no_memory(csv->fault);
}

static bool is_wrapped(Slice text, char first, char last) {
    return text.size >= 2 && text.data[0] == first && text.data[text.size - 1] == last;
}

static Slice unwrap(Slice text) { return text_trim((Slice){text.data + 1, text.size - 2}); }

static void choose_separators(Csv *csv) {
    Fault ignored = {0};
    bool firm = false;
    CsvTable ahead = table_open(&csv->header, &ignored);
    while (!firm && table_next(&ahead))
        firm = text_holds(table_cell(&ahead, csv->named.roles[ROLE_TASKS].cell), FIRM_SEPARATORS);
    table_close(&ahead);
    for (const char *c = firm ? FIRM_SEPARATORS : " "; *c; c++)
        csv->separates[(unsigned char)*c] = true;
    csv->separates[0xA0] = !firm;
}

/* Takes the next id off a list. Where spaces separate, so do no-break spaces, 0xC2 0xA0. The
 * text is UTF-8, so 0xA0 never comes first. */
static Slice next_in_list(const Csv *csv, Slice *list) {
    const unsigned char *bytes = (const unsigned char *)list->data;
    size_t size = 0;
    while (size < list->size &&
           (!csv->separates[bytes[size]] || (bytes[size] == 0xA0 && bytes[size - 1] != 0xC2)))
        size++;
    size += size < list->size;
    Slice id = {list->data, size - (bytes[size - 1] < 0x80 && csv->separates[bytes[size - 1]])};
    *list = (Slice){list->data + size, list->size - size};
    return text_trim(id);
}

static bool read_list(Csv *csv, Slice list) {
    static const char *const links[] = {"-", "->", ">", "/", "+", "\u2013", "\u2192", NULL};
    /* Python and JSON write a list as ['A', 'B']. */
    bool bracketed = is_wrapped(list, '[', ']') && !text_holds(unwrap(list), "[]");
    if (bracketed) list = unwrap(list);
    csv->tasks.count = 0;
    while (list.size) {
        Slice id = next_in_list(csv, &list);
        if (bracketed && (is_wrapped(id, '\'', '\'') || is_wrapped(id, '"', '"'))) id = unwrap(id);
        if (!id.size) continue;
        /* As in "A -> B". */
        bool link = csv->separates[' '] && csv->tasks.count && list.size &&
                    !is_digit(id.data[id.size - 1]) && id.size <= 3 && slice_index(id, links) >= 0;
        if (!link && !add_task(csv, id, &csv->tasks)) return false;
    }
    return true;
}

static bool read_column_line(Csv *csv, Slice id, Slice cost_text, Slice list) {
    double cost;
    if (!id.size || !cost_text.size) return fail_lacking(csv, id, "cost");
    if (!read_cost(csv, cost_text, &cost) || !read_list(csv, list) ||
        !csv_uses_of_line(&csv->uses, &csv->table))
        return false;
    if (add_column(csv, id, cost)) return true;
    if (csv->fault->code != FAULT_DUPLICATE_ID) return false;
    return fail(csv->fault, FAULT_DUPLICATE_ID,
                "column " QUOTED " is on an earlier line too; for a line per task, put the "
                "header's " QUOTED " in the singular",
                QUOTE(id), QUOTE(csv->named.roles[ROLE_TASKS].name));
}

static PartialColumn *partial_at(const Csv *csv, uint32_t column) {
    return (PartialColumn *)(void *)csv->partials.data + column;
}

static PartialColumn *find_partial(Csv *csv, Slice id) {
    uint32_t column = names_find(&csv->ids, id), count = names_count(&csv->ids);
    if (column != NO_INDEX) return partial_at(csv, column);
    if (!check_cap(count + 1, csv->caps->columns, "columns", csv->fault)) return NULL;
    buffer_add(&csv->partials, &(PartialColumn){NAN, csv->table.row, NO_INDEX},
               sizeof(PartialColumn));
    if (!csv->partials.failed && names_add(&csv->ids, id)) return partial_at(csv, count);
    fail_no_memory(csv->fault);
    return NULL;
}

static bool read_task_line(Csv *csv, Slice id, Slice cost_text, Slice task) {
    double cost = NAN;
    if (!id.size || (!task.size && !cost_text.size))
        return fail_lacking(csv, id, "task on this line");
    PartialColumn *partial = find_partial(csv, id);
    if (!partial ||
        !csv_uses_keep(&csv->uses, &csv->table, (uint32_t)(partial - partial_at(csv, 0))) ||
        (cost_text.size && !read_cost(csv, cost_text, &cost)))
        return false;
    if (isnan(partial->cost)) partial->cost = cost;
    NumberText rooms[2];
    if (!isnan(cost) && cost != partial->cost)
        return fail(csv->fault, FAULT_INVALID_VALUE,
                    "column " QUOTED " costs %s here and %s on an earlier line; give the whole "
                    "column's cost once, or the same on each line",
                    QUOTE(id), format_decimal(cost, &rooms[0]).data,
                    format_decimal(partial->cost, &rooms[1]).data);
    /* A line may give only the cost, but one that repeats it has lost its task. */
    if (!task.size)
        return partial->latest == NO_INDEX || fail_lacking(csv, id, "task on this line");
    if (!check_cap(csv->entries.count + 1, csv->caps->nonzeros, "nonzeros", csv->fault) ||
        !add_task(csv, task, &csv->entries))
        return false;
    if (!indices_add(&csv->earlier, partial->latest)) return fail_no_memory(csv->fault);
    partial->latest = csv->entries.count - 1;
    return true;
}

static bool add_partials(Csv *csv) {
    for (uint32_t column = 0; column < names_count(&csv->ids); column++) {
        const PartialColumn *partial = partial_at(csv, column);
        NumberText room;
        Slice id = names_get(&csv->ids, column, &room);
        csv->table.row = partial->row;
        if (isnan(partial->cost)) return fail_lacking(csv, id, "cost on any of its lines");
        csv->tasks.count = 0;
        for (uint32_t entry = partial->latest; entry != NO_INDEX; entry = csv->earlier.items[entry])
            if (!indices_add(&csv->tasks, csv->entries.items[entry]))
                return fail_no_memory(csv->fault);
        indices_reverse(&csv->tasks);
        if (!csv_uses_of_kept(&csv->uses, column) || !add_column(csv, id, partial->cost))
            return false;
    }
    return true;
}

/* Of the words in an id that has several, how many there are and how many are tasks. */
static void count_words(const Names *tasks, Slice id, size_t *words, size_t *known) {
    *words = *known = 0;
    if (!text_holds(id, " " FIRM_SEPARATORS)) return;
    for (size_t i = 0; i < id.size; i++) {
        size_t start = i;
        while (i < id.size && !strchr(" " FIRM_SEPARATORS, id.data[i])) i++;
        *words += i > start;
        *known += names_find(tasks, (Slice){id.data + start, i - start}) != NO_INDEX;
    }
}

/* A list that was taken for one id would make another problem. */
static bool check_splitting(Csv *csv, Job *job) {
    const Problem *problem = csv->problem;
    const char *fix =
        csv->named.one_task
            ? "for lists, put the header's name in the plural"
            : "separate tasks in one way on all lines: by spaces, commas, semicolons or bars";
    bool singles = isud_nonzero_count(problem->model) == isud_column_count(problem->model),
         warned = false;
    for (uint32_t task = 0; task < names_count(&problem->tasks); task++) {
        NumberText room;
        Slice id = names_get(&problem->tasks, task, &room);
        size_t words, known;
        count_words(&problem->tasks, id, &words, &known);
        if (known && known == words) {
            csv->table.row = ((const char **)(void *)csv->task_rows.data)[task];
            return fail(csv->fault, FAULT_INVALID_VALUE, QUOTED " may be one task or several; %s",
                        QUOTE(id), fix);
        }
        if (warned || !(known || (singles && (words || text_holds(id, "/+>:-"))))) continue;
        warned = true;
        if (!job_warn(job, csv->fault, QUOTED " is read as one id; if it is several, %s", QUOTE(id),
                      fix))
            return false;
    }
    return true;
}

static bool read_file(Csv *csv, Job *job) {
    if (!read_header(csv) || !csv_uses_open(&csv->uses)) return false;
    if (!csv->named.one_task) choose_separators(csv);
    while (table_next(&csv->table)) {
        Slice id = table_cell(&csv->table, csv->named.roles[ROLE_ID].cell);
        Slice cost = table_cell(&csv->table, csv->named.roles[ROLE_COST].cell);
        Slice tasks = table_cell(&csv->table, csv->named.roles[ROLE_TASKS].cell);
        if (!tasks.size && table_is_total(id)) continue;
        if (!(csv->named.one_task ? read_task_line : read_column_line)(csv, id, cost, tasks))
            return false;
    }
    return !csv->fault->code && add_partials(csv) && check_splitting(csv, job) &&
           csv_uses_finish(&csv->uses) && problem_finish(csv->problem, csv->fault);
}

bool csv_read(Slice text, Reading *reading) {
    Fault *fault = reading->fault;
    Csv csv = {.text = text,
               .table.row = text.data,
               .numbers = {&csv.header, .style.mark = reading->options.decimal},
               .uses = {reading, &csv.numbers},
               .caps = reading->caps,
               .problem = reading->problem,
               .fault = fault};
    bool ok = read_file(&csv, reading->job);
    if (!ok) fault->line = text_line(text, csv.table.row);
    table_close(&csv.table);
    header_free(&csv.header);
    indices_free(&csv.numbers.cells);
    csv_uses_close(&csv.uses);
    indices_free(&csv.tasks);
    buffer_free(&csv.task_rows);
    names_free(&csv.ids);
    buffer_free(&csv.partials);
    indices_free(&csv.entries);
    indices_free(&csv.earlier);
    return ok;
}

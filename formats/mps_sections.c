#include "formats/mps_sections.h"

#include "util/text.h"

#include <math.h>

/* What writers put for a bound that is not there. */
#define NO_BOUND 1e20

void card_split(Card *card, Slice line) {
    card->line = line;
    card->count = 0;
    while (card->count < MOST_FIELDS && (card->fields[card->count] = text_next_word(&line)).size)
        card->count++;
}

/* Splits a line at the fixed format's positions, so that names may hold spaces. Fields 0 to 5 are
 * the type, a name, and two pairs of a name and a number. False if it does not keep to them. */
static bool split_fixed(Slice line, Slice *fields) {
    static const size_t spans[MOST_FIELDS][2] = {{1, 3},   {4, 12},  {14, 22},
                                                 {24, 37}, {39, 47}, {49, 72}};
    const char *at = line.data, *end = at + line.size;
    size_t position = 0;
    for (int i = 0; i < MOST_FIELDS; i++) {
        for (; position < spans[i][0] && at < end; position++)
            if (*at++ != ' ') return false;
        const char *start = at;
        /* Positions count characters, which may be several bytes. */
        for (; position < spans[i][1] && at < end; position++) do
                at++;
            while (at < end && (*at & 0xC0) == 0x80);
        fields[i] = text_trim((Slice){start, (size_t)(at - start)});
    }
    return skip_blanks(at, end) == end;
}

static bool fail_card(const Deck *deck, const Card *card, const char *expected) {
    Slice line = text_trim(card->line);
    return fail(deck->fault, FAULT_MALFORMED_MPS, "expected %s, found " QUOTED, expected,
                QUOTE(line));
}

static bool add_debt(Deck *deck, Buffer *debts, const char *line, bool met) {
    buffer_add(debts, &(Debt){line, met}, sizeof(Debt));
    return !debts->failed || fail_no_memory(deck->fault);
}

bool deck_add_row(Deck *deck, const Card *card) {
    static const char *const types[] = {"N", "E", "L", "G", NULL};
    Slice fixed[MOST_FIELDS], name = card->fields[1];
    int type = text_index(card->fields[0], types);
    bool spaced =
        card->count > 2 && split_fixed(card->line, fixed) && fixed[0].size && !fixed[2].size;
    if (spaced) name = fixed[1];
    if (type < 0 || (card->count != 2 && !spaced) || !name.size)
        return fail_card(deck, card, "a row's type (N, E, L or G) and its name");
    if (type > 1)
        return fail(deck->fault, FAULT_UNSUPPORTED,
                    "row " QUOTED " is an inequality (%s); in set partitioning every row is = 1",
                    QUOTE(name), types[type]);
    if (names_find(&deck->free_rows, name) != NO_INDEX ||
        names_find(&deck->problem->tasks, name) != NO_INDEX)
        return fail(deck->fault, FAULT_DUPLICATE_ID, "two rows have the name " QUOTED, QUOTE(name));
    if (type == 1)
        return problem_add_task(deck->problem, name, deck->limits, deck->fault) &&
               add_debt(deck, &deck->row_debts, card->line.data, false);
    return check_limit(deck->free_rows.stored + 1, deck->limits->tasks, "free rows", deck->fault) &&
           (names_add(&deck->free_rows, name) || fail_no_memory(deck->fault));
}

typedef struct {
    Slice row, number;
    uint32_t task; /* NO_INDEX for a free row */
    bool objective;
    double value;
} Entry;

/* A card of COLUMNS, RHS or RANGES: a name, then one or two rows with a number each. */
typedef struct {
    Slice name;
    Entry entries[2];
    int count;
} Pairs;

static bool read_number(Deck *deck, Slice text, double *value) {
    Verdict verdict = amount_read(&deck->amounts, text, value);
    if (verdict == AMOUNT_AMBIGUOUS) {
        amount_assume_point(&deck->amounts, text);
        verdict = amount_read(&deck->amounts, text, value);
    }
    return verdict == AMOUNT_READ || amount_fail(&deck->amounts, verdict, text, deck->fault);
}

static bool read_pairs(Deck *deck, const Slice *fields, int count, Pairs *pairs) {
    pairs->count = count / 2;
    for (int i = 0; i < pairs->count; i++) {
        Entry *entry = &pairs->entries[i];
        *entry = (Entry){.row = fields[2 * i], .number = fields[2 * i + 1]};
        entry->task = names_find(&deck->problem->tasks, entry->row);
        if (entry->task == NO_INDEX) {
            uint32_t row = names_find(&deck->free_rows, entry->row);
            if (row == NO_INDEX)
                return fail(deck->fault, FAULT_UNKNOWN_TASK,
                            "row " QUOTED " is not in the ROWS section", QUOTE(entry->row));
            entry->objective = row == deck->objective;
        }
        if (!read_number(deck, entry->number, &entry->value)) return false;
    }
    return true;
}

/* The free reading comes first. It fails on a name with a space, which shifts the other fields. */
static bool split_pairs(Deck *deck, const Card *card, bool needs_name, Pairs *pairs) {
    int count = card->count;
    if (count > 3 && card->fields[3].data[0] == '$' &&
        names_find(&deck->problem->tasks, card->fields[3]) == NO_INDEX &&
        names_find(&deck->free_rows, card->fields[3]) == NO_INDEX)
        count = 3; /* a comment follows */
    int named = count % 2;
    bool fits = count >= 2 && count <= 5 && (named || !needs_name);
    pairs->name = named ? card->fields[0] : (Slice){"", 0};
    if (fits && read_pairs(deck, card->fields + named, count - named, pairs)) return true;
    Slice fixed[MOST_FIELDS];
    if (split_fixed(card->line, fixed) && !fixed[0].size && fixed[2].size && fixed[3].size &&
        !fixed[4].size == !fixed[5].size) {
        *deck->fault = (Fault){0};
        pairs->name = fixed[1];
        return read_pairs(deck, fixed + 2, fixed[4].size ? 4 : 2, pairs);
    }
    return !fits && fail_card(deck, card, "a name, then one or two rows with a number each");
}

bool deck_close_column(Deck *deck) {
    Slice name = deck->column.name;
    if (!name.size) return true;
    deck->column.name.size = 0;
    if (problem_add_column(deck->problem, name, deck->column.cost, &deck->column.tasks,
                           deck->limits, deck->fault))
        return add_debt(deck, &deck->column_debts, deck->column.line, deck->column.integer);
    deck->place = deck->column.line;
    if (deck->fault->code != FAULT_DUPLICATE_ID) return false;
    return fail(deck->fault, FAULT_DUPLICATE_ID,
                "column " QUOTED " came before; a column's lines must be together", QUOTE(name));
}

static bool add_entry(Deck *deck, const Entry *entry) {
    Slice name = deck->column.name;
    if (entry->objective) {
        if (deck->column.priced)
            return fail(deck->fault, FAULT_INVALID_VALUE, "column " QUOTED " has two costs",
                        QUOTE(name));
        deck->column.priced = true;
        deck->column.cost = entry->value;
    }
    if (entry->task == NO_INDEX || entry->value == 0) return true;
    if (entry->value != 1)
        return fail(deck->fault, FAULT_UNSUPPORTED,
                    "column " QUOTED " has the coefficient " QUOTED " in row " QUOTED
                    "; in set partitioning each is 1",
                    QUOTE(name), QUOTE(entry->number), QUOTE(entry->row));
    return indices_add(&deck->column.tasks, entry->task) || fail_no_memory(deck->fault);
}

bool deck_add_entries(Deck *deck, const Card *card) {
    if (card->count > 1 && text_is(card->fields[card->count - 2], "'MARKER'")) {
        Slice kind = card->fields[card->count - 1];
        deck->among_integers = text_is(kind, "'INTORG'");
        return deck->among_integers || text_is(kind, "'INTEND'") ||
               fail_card(deck, card, "the marker 'INTORG' or 'INTEND'");
    }
    Pairs pairs;
    if (!split_pairs(deck, card, true, &pairs)) return false;
    /* In the fixed format, a card without a name goes on with the column. */
    if (pairs.name.size && !slice_equal(pairs.name, deck->column.name)) {
        if (!deck_close_column(deck)) return false;
        deck->column.name = pairs.name;
        deck->column.line = card->line.data;
        deck->column.integer = deck->among_integers;
        deck->column.priced = false;
        deck->column.cost = 0;
        deck->column.tasks.count = 0;
    }
    if (!deck->column.name.size) return fail_card(deck, card, "a column's name");
    for (int i = 0; i < pairs.count; i++)
        if (!add_entry(deck, &pairs.entries[i])) return false;
    return true;
}

static bool check_set(Deck *deck, Slice name) {
    if (!deck->set.data) deck->set = name;
    return !name.size || slice_equal(name, deck->set) ||
           fail(deck->fault, FAULT_UNSUPPORTED,
                "the section has a second vector, " QUOTED ", after " QUOTED "; keep one",
                QUOTE(name), QUOTE(deck->set));
}

bool deck_add_sides(Deck *deck, const Card *card) {
    Pairs pairs;
    if (!split_pairs(deck, card, false, &pairs) || !check_set(deck, pairs.name)) return false;
    for (const Entry *entry = pairs.entries; entry < pairs.entries + pairs.count; entry++) {
        if (entry->objective) {
            if (deck->has_offset || !(fabs(entry->value) <= ISUD_MAX_COST))
                return fail(deck->fault, FAULT_INVALID_VALUE,
                            "row " QUOTED " may have one constant, between -1e12 and 1e12",
                            QUOTE(entry->row));
            deck->has_offset = true;
            deck->offset = entry->value;
        }
        if (entry->task == NO_INDEX) continue;
        if (entry->value != 1)
            return fail(deck->fault, FAULT_UNSUPPORTED,
                        "row " QUOTED " has the right-hand side " QUOTED
                        "; in set partitioning every row is = 1",
                        QUOTE(entry->row), QUOTE(entry->number));
        debt_at(&deck->row_debts, entry->task)->met = true;
    }
    return true;
}

bool deck_add_ranges(Deck *deck, const Card *card) {
    Pairs pairs;
    if (!split_pairs(deck, card, false, &pairs)) return false;
    for (const Entry *entry = pairs.entries; entry < pairs.entries + pairs.count; entry++)
        if (entry->task != NO_INDEX && entry->value != 0)
            return fail(deck->fault, FAULT_UNSUPPORTED,
                        "row " QUOTED " has the range " QUOTED
                        "; in set partitioning every row is = 1",
                        QUOTE(entry->row), QUOTE(entry->number));
    return true;
}

enum {
    BOUND_UP,
    BOUND_LO,
    BOUND_UI,
    BOUND_LI,
    BOUND_FX,
    BOUND_BV,
    BOUND_PL,
    BOUND_MI,
    BOUND_FR,
    BOUND_SC
};

typedef struct {
    Slice set, column, number;
} Bound;

/* The set's name may be left out, and so may the number of a type from BOUND_BV on. */
static bool split_bound(const Deck *deck, const Card *card, int type, Bound *bound) {
    const Names *columns = &deck->problem->columns;
    const Slice *fields = card->fields, none = {"", 0};
    Slice fixed[MOST_FIELDS];
    if (split_fixed(card->line, fixed) && fixed[0].size && !fixed[4].size && !fixed[5].size &&
        text_holds(fixed[2], " ") && names_find(columns, fixed[2]) != NO_INDEX)
        *bound = (Bound){fixed[1], fixed[2], fixed[3]};
    else if (card->count == 4)
        *bound = (Bound){fields[1], fields[2], fields[3]};
    else if (card->count == 3 && type >= BOUND_BV &&
             (names_find(columns, fields[2]) != NO_INDEX ||
              names_find(columns, fields[1]) == NO_INDEX))
        *bound = (Bound){fields[1], fields[2], none};
    else if (card->count == 3 || card->count == 2)
        *bound = (Bound){none, fields[1], card->count == 3 ? fields[2] : none};
    else
        return false;
    return bound->number.size || type >= BOUND_BV;
}

bool deck_add_bound(Deck *deck, const Card *card) {
    static const char *const types[] = {"UP", "LO", "UI", "LI", "FX", "BV",
                                        "PL", "MI", "FR", "SC", NULL};
    int type = text_index(card->fields[0], types);
    Bound bound;
    double value = 0;
    if (type < 0 || !split_bound(deck, card, type, &bound))
        return fail_card(deck, card, "a bound's type, a name, a column and a number");
    uint32_t column = names_find(&deck->problem->columns, bound.column);
    if (column == NO_INDEX)
        return fail(deck->fault, FAULT_UNKNOWN_COLUMN,
                    "column " QUOTED " is not in the COLUMNS section", QUOTE(bound.column));
    if (!check_set(deck, bound.set) ||
        (type < BOUND_BV && !read_number(deck, bound.number, &value)))
        return false;
    /* The rows keep a column without an upper bound at or below 1. */
    bool binary = type == BOUND_BV || type == BOUND_PL ||
                  ((type == BOUND_UP || type == BOUND_UI) && (value == 1 || value >= NO_BOUND)) ||
                  ((type == BOUND_LO || type == BOUND_LI) && value == 0);
    if (!binary)
        return fail(deck->fault, FAULT_UNSUPPORTED,
                    "column " QUOTED
                    " has the bound %s%s%.*s; in set partitioning every column is binary",
                    QUOTE(bound.column), types[type], type < BOUND_BV ? " " : "",
                    type < BOUND_BV ? (int)bound.number.size : 0, bound.number.data);
    if (type == BOUND_BV || type == BOUND_UI || type == BOUND_LI)
        debt_at(&deck->column_debts, column)->met = true;
    return true;
}

void deck_free(Deck *deck) {
    names_free(&deck->free_rows);
    buffer_free(&deck->row_debts);
    buffer_free(&deck->column_debts);
    indices_free(&deck->column.tasks);
}

#include "formats/cost_text.h"

#include "util/text.h"

#include <stdio.h>

enum { LONGEST_AMOUNT = 400 };

static const char *const mark_names[] = {"auto", "point", "comma", NULL};
static const char *const currencies[] = {"$", "\u20AC", "\u00A3", "\u00A5", NULL};
static const char *const minus_signs[] = {"-", "\u2212", NULL};
/* The thousands separators that are never a decimal mark: spaces and apostrophes. */
static const char *const gaps[] = {" ", "\u00A0", "\u202F", "\u2009", "'", "\u2019", NULL};

bool mark_named(Slice name, Mark *mark, Fault *fault) {
    int index = text_index(name, mark_names);
    if (index < 0)
        return fail(fault, FAULT_INVALID_VALUE, "decimal must be auto, point or comma, not " QUOTED,
                    QUOTE(name));
    *mark = (Mark)index;
    return true;
}

/* Both remove one of `list` from `text`, and return its position from 1, or 0. */
static int take_prefix(Slice *text, const char *const *list) {
    for (int i = 0; list[i]; i++) {
        if (!slice_starts(*text, list[i])) continue;
        *text = (Slice){text->data + strlen(list[i]), text->size - strlen(list[i])};
        return i + 1;
    }
    return 0;
}

static int take_suffix(Slice *text, const char *const *list) {
    for (int i = 0; list[i]; i++) {
        size_t size = strlen(list[i]);
        if (text->size < size || memcmp(text->data + text->size - size, list[i], size) != 0)
            continue;
        text->size -= size;
        return i + 1;
    }
    return 0;
}

typedef struct {
    Slice figures;
    bool negative;
    int currency;
} Parts;

static Parts take_apart(Slice text) {
    if (text.size && is_digit(text.data[0]) && is_digit(text.data[text.size - 1]))
        return (Parts){.figures = text};
    /* Accountants put a negative amount in brackets. */
    Parts parts = {.negative =
                       text.size > 2 && text.data[0] == '(' && text.data[text.size - 1] == ')'};
    if (parts.negative)
        text = (Slice){text.data + 1, text.size - 2};
    else
        parts.negative = take_prefix(&text, minus_signs);
    if (!(parts.currency = take_prefix(&text, currencies)))
        parts.currency = take_suffix(&text, currencies);
    text = text_trim(text);
    if (!parts.negative && slice_starts(text, "+"))
        text = (Slice){text.data + 1, text.size - 1};
    else if (!parts.negative)
        parts.negative = take_prefix(&text, minus_signs);
    parts.figures = text;
    return parts;
}

/* Groups are of three digits. In India, those before the last are of two. */
static bool parse_figures(Slice text, Mark mark, double *value) {
    const char point = mark == MARK_COMMA ? ',' : '.';
    const char *const other[] = {mark == MARK_COMMA ? "." : ",", NULL};
    char plain[LONGEST_AMOUNT];
    size_t size = 0, group = 0, groups = 0;
    if (!text.size || text.size > sizeof plain ||
        !(is_digit(text.data[0]) || text.data[0] == point))
        return false;
    while (text.size && text.data[0] != point) {
        if (is_digit(text.data[0])) {
            plain[size++] = *text.data++;
            text.size--;
            group++;
            continue;
        }
        if (!take_prefix(&text, other) && !take_prefix(&text, gaps)) break;
        if (!size || plain[0] == '0' || group > 3 || (groups && group < 2)) return false;
        groups++;
        group = 0;
    }
    if (groups && group != 3) return false;
    for (size_t i = 0; i < text.size; i++) {
        if (text.data[i] == other[0][0]) return false;
        plain[size++] = (char)(text.data[i] == point ? '.' : text.data[i]);
    }
    return parse_decimal((Slice){plain, size}, value);
}

static void settle(Amounts *amounts, Mark mark, Slice text) {
    amounts->mark = mark;
    snprintf(amounts->witness.text, sizeof amounts->witness.text, "%.*s", (int)text.size,
             text.data);
}

static Verdict read_figures(Amounts *amounts, Slice text, Slice figures, double *value) {
    if (amounts->mark && parse_figures(figures, amounts->mark, value)) return AMOUNT_READ;
    double with_point = 0, with_comma = 0;
    bool point = parse_figures(figures, MARK_POINT, &with_point);
    bool comma = parse_figures(figures, MARK_COMMA, &with_comma);
    if (!point && !comma) return AMOUNT_NO_NUMBER;
    if (amounts->mark) return AMOUNT_OTHER_MARK;
    if (point && comma && with_point != with_comma) return AMOUNT_AMBIGUOUS;
    if (point != comma) settle(amounts, point ? MARK_POINT : MARK_COMMA, text);
    *value = point ? with_point : with_comma;
    return AMOUNT_READ;
}

Verdict amount_read(Amounts *amounts, Slice text, double *value) {
    uint64_t whole;
    if (parse_whole(text, &whole)) {
        *value = (double)whole;
        return AMOUNT_READ;
    }
    if (text.size > LONGEST_AMOUNT) return AMOUNT_NO_NUMBER;
    Parts parts = take_apart(text);
    Verdict verdict = read_figures(amounts, text, parts.figures, value);
    if (verdict != AMOUNT_READ) return verdict;
    if (!amounts->currency) amounts->currency = parts.currency;
    if (parts.currency && parts.currency != amounts->currency) return AMOUNT_OTHER_CURRENCY;
    if (parts.negative) *value = 0 - *value; /* which makes no negative zero */
    return AMOUNT_READ;
}

bool amount_witness(Amounts *amounts, Slice text) {
    double value;
    if (!amounts->mark && text.size <= LONGEST_AMOUNT && text_holds(text, ".,"))
        read_figures(amounts, text, take_apart(text).figures, &value);
    return amounts->mark != MARK_UNKNOWN;
}

void amount_assume_point(Amounts *amounts, Slice text) {
    if (!amounts->mark && text_holds(text, ".")) settle(amounts, MARK_POINT, text);
}

bool amount_fail(const Amounts *amounts, Verdict verdict, Slice text, Fault *fault) {
    if (verdict == AMOUNT_AMBIGUOUS)
        return fail(fault, FAULT_INVALID_VALUE,
                    QUOTED " is ambiguous: its %s may mark decimals or thousands; name the file's "
                           "decimal mark with decimal=point or decimal=comma",
                    QUOTE(text), text_holds(text, ",") ? "comma" : "point");
    if (verdict == AMOUNT_OTHER_MARK && amounts->witness.text[0])
        return fail(fault, FAULT_INVALID_VALUE,
                    QUOTED
                    " is not a number with a decimal %s, as \"%s\" in the same file is; write "
                    "all in one way, or name the mark with decimal=",
                    QUOTE(text), mark_names[amounts->mark], amounts->witness.text);
    if (verdict == AMOUNT_OTHER_MARK)
        return fail(fault, FAULT_INVALID_VALUE, QUOTED " is not a number with decimal=%s",
                    QUOTE(text), mark_names[amounts->mark]);
    if (verdict == AMOUNT_OTHER_CURRENCY)
        return fail(fault, FAULT_INVALID_VALUE, QUOTED " is not in %s, as the costs before it are",
                    QUOTE(text), currencies[amounts->currency - 1]);
    return fail(fault, FAULT_INVALID_VALUE, QUOTED " is not a number", QUOTE(text));
}

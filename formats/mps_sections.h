/* The data lines of an MPS file, which the format calls cards, and what they add up to. Only mps.c
 * uses this. */
#ifndef FORMATS_MPS_SECTIONS_H
#define FORMATS_MPS_SECTIONS_H

#include "formats/cost_text.h"
#include "job/problem.h"

enum { MOST_FIELDS = 6 };

typedef struct {
    Slice line;
    Slice fields[MOST_FIELDS];
    int count; /* a line with more words counts as MOST_FIELDS, which no card has */
} Card;

/* Splits a line at its blanks. */
void card_split(Card *card, Slice line);

/* A row must get its right-hand side and a column its integrality by the end of the file. */
typedef struct {
    const char *line; /* that brought it in */
    bool met;
} Debt;

static inline Debt *debt_at(const Buffer *debts, uint32_t index) {
    return (Debt *)(void *)debts->data + index;
}

typedef struct {
    const char *place; /* of a fault */
    Amounts amounts;
    Names free_rows;    /* those of type N */
    uint32_t objective; /* its position among them: the first, unless the file names another */
    Buffer row_debts, column_debts;
    struct {
        Slice name; /* empty if none is open */
        const char *line;
        bool integer, priced;
        double cost;
        Indices tasks;
    } column;
    bool among_integers;
    Slice set; /* the name of the section's vector; `data` is NULL before its first card */
    bool has_offset;
    double offset; /* the objective's right-hand side */
    const Limits *limits;
    Problem *problem;
    Fault *fault;
} Deck;

/* One for each section. */
bool deck_add_row(Deck *deck, const Card *card);
bool deck_add_entries(Deck *deck, const Card *card);
bool deck_add_sides(Deck *deck, const Card *card);
bool deck_add_ranges(Deck *deck, const Card *card);
bool deck_add_bound(Deck *deck, const Card *card);

/* Adds the open column, if there is one, to the problem. */
bool deck_close_column(Deck *deck);
void deck_free(Deck *deck);

#endif

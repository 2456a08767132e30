/* Numbers as people and spreadsheets write them: "1250,5", "1,250.50", "1 250", "$700". A file has
 * one decimal mark, so a value that can be read in only one way settles all the others. */
#ifndef FORMATS_COST_TEXT_H
#define FORMATS_COST_TEXT_H

#include "util/fault.h"
#include "util/number.h"

typedef enum { MARK_UNKNOWN, MARK_POINT, MARK_COMMA } Mark;

bool mark_named(Slice name, Mark *mark, Fault *fault);

/* What one file has shown so far. All zeros, but for a `mark` that the user gave, is its start. */
typedef struct {
    Mark mark;
    Spelling witness; /* the value that settled `mark`; empty if the user did */
    int currency;     /* the sign that the values carry, from 1; 0 while none has had one */
} Amounts;

typedef enum {
    AMOUNT_READ,
    AMOUNT_NO_NUMBER,
    AMOUNT_AMBIGUOUS, /* as "1,250": the reader may look ahead for a witness, and try again */
    AMOUNT_OTHER_MARK,
    AMOUNT_OTHER_CURRENCY
} Verdict;

Verdict amount_read(Amounts *amounts, Slice text, double *value);
/* Settles the mark if `text` can be read in only one way. Says whether it is settled. */
bool amount_witness(Amounts *amounts, Slice text);
/* Settles the mark as a point, in a file whose form makes the one in `text` a decimal point. */
void amount_assume_point(Amounts *amounts, Slice text);
/* Sets the fault, without a place, for any verdict but AMOUNT_READ. Returns false. */
bool amount_fail(const Amounts *amounts, Verdict verdict, Slice text, Fault *fault);

#endif

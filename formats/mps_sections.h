/* The data lines of an MPS file, or records, and what they add up to. Only mps.c
 * uses this. */
#ifndef FORMATS_MPS_SECTIONS_H
#define FORMATS_MPS_SECTIONS_H

#include "formats/cost_text.h"
#include "job/problem.h"

enum { MOST_FIELDS = 6 };

typedef struct {
    Slice line;
    Slice fields[MOST_FIELDS];
    int count; /* a line with more words counts as MOST_FIELDS, which no record has */
} MpsRecord;

/* Splits a line at its blanks. */
void mps_split_record(MpsRecord *record, Slice line);

/* A row must get its right-hand side and a column its integrality by the end of the file. */
typedef struct {
    const char *line; /* that brought it in */
    bool met;
} Requirement;

static inline Requirement *requirement_at(const Buffer *requirements, uint32_t index) {
    return (Requirement *)(void *)requirements->data + index;
}

typedef struct {
    const char *place; /* of a fault */
    CostStyle cost_style;
    Names free_rows;    /* those of type N */
    uint32_t objective; /* its position among them: the first, unless the file names another */
    Buffer row_requirements, column_requirements;
    struct {
        Slice name; /* empty if none is open */
        const char *line;
        bool integer, priced;
        double cost;
        Indices tasks;
    } column;
    bool among_integers;
    Slice set; /* the name of the section's vector; `data` is NULL before its first record */
    bool has_offset;
    double offset; /* the objective's right-hand side */
    const Caps *caps;
    Problem *problem;
    Fault *fault;
} MpsModel;

/* One for each section. */
bool mps_add_row(MpsModel *model, const MpsRecord *record);
bool mps_add_entries(MpsModel *model, const MpsRecord *record);
bool mps_add_rhs(MpsModel *model, const MpsRecord *record);
bool mps_add_ranges(MpsModel *model, const MpsRecord *record);
bool mps_add_bound(MpsModel *model, const MpsRecord *record);

/* Adds the open column, if there is one, to the problem. */
bool mps_close_column(MpsModel *model);
void mps_free(MpsModel *model);

#endif

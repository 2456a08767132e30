/* What the names in a CSV header mean. */
#ifndef FORMATS_CSV_ROLES_H
#define FORMATS_CSV_ROLES_H

#include "formats/csv_table.h"

enum { ROLE_ID, ROLE_COST, ROLE_TASKS, ROLE_COUNT };

typedef struct {
    struct {
        uint32_t cell; /* or NO_CELL */
        Slice name;
        Slice rival; /* another name that would fit the role; empty if there is none */
        bool tied;   /* the rival fits as well */
    } roles[ROLE_COUNT];
    bool one_task; /* the tasks' name is in the singular */
} CsvRoles;

/* Finds the first line with the most roles, and returns how many it has. Only `wanted` ones count,
 * a bit for each. */
int roles_find_header(Slice text, unsigned wanted, CsvHeader *header);
CsvRoles roles_of(const CsvHeader *header);

#endif

/* What the Check programs of job/, formats/ and daemon/ share. */
#ifndef TESTS_SUITES_H
#define TESTS_SUITES_H

#include "formats/submission.h"
#include "tests/runner.h"

typedef struct {
    Job job;
    Problem problem;
    Fault fault;
    bool ok;
} Loaded;

/* Reads a submission under small limits. `plan` may be NULL. */
Loaded load(Slice problem, const char *plan);
void unload(Loaded *loaded);

/* "id=cost:task,task id=cost:task", valid until the next call. */
const char *describe(const Problem *problem);

/* A string literal, with any NULs in it. */
#define BYTES(literal)                                                                             \
    { literal, sizeof(literal) - 1 }

/* An input that must be refused, and how. */
typedef struct {
    Slice input;
    FaultCode code;
    size_t line;
    const char *pointer;
    const char *cause; /* a part of the detail */
} Refusal;

/* Also unloads. */
void assert_refused(Loaded loaded, const Refusal *expected);

#endif

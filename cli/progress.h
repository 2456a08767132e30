/* What `isud solve` prints: a table for people, or one JSON event a line. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include "api/run.h"

typedef struct {
    const Job *job;
    bool json;
    Buffer line;
} Printer;

/* Each is false without memory, and flushes what it prints. */
bool print_start(Printer *printer);
ProgressSink print_progress; /* its context is the printer */
bool print_end(Printer *printer);

#endif

/* Recognises a problem's format, and hands it to that reader. */
#ifndef FORMATS_FORMAT_H
#define FORMATS_FORMAT_H

#include "formats/reading.h"

typedef enum {
    READ_OPTION_FORMAT,
    READ_OPTION_ENCODING,
    READ_OPTION_DECIMAL,
    READ_OPTION_ID_HEADER,
    READ_OPTION_COST_HEADER,
    READ_OPTION_TASKS_HEADER,
    READ_OPTION_TASK_HEADER,
    READ_OPTION_TASK_SEPARATOR,
    READ_OPTION_COUNT
} ReadOption;
#define READ_OPTION_NAMES                                                                          \
    "format", "encoding", "decimal", "id_header", "cost_header", "tasks_header", "task_header",    \
        "task_separator"

const char *format_name(Format format);
/* The options then refer to `value`. */
bool read_options_set(ReadOptions *read_options, ReadOption field, Slice value, Fault *fault);
bool problem_read(Slice bytes, Reading *reading);

#endif

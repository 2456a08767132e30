/* Recognises a problem's format, and hands it to that reader. */
#ifndef API_READ_FORMAT_H
#define API_READ_FORMAT_H

#include "api/job.h"

typedef enum { FORMAT_JSON, FORMAT_ORLIB, FORMAT_MPS, FORMAT_CSV, FORMAT_UNKNOWN } Format;

/* What the user says about a file, where its content would leave a doubt. */
typedef struct {
    Format format;
} Reading;

#define READING_DEFAULT                                                                            \
    { .format = FORMAT_UNKNOWN }

typedef enum { READING_FORMAT, READING_FIELDS } ReadingField;
#define READING_NAMES "format"

bool reading_set(Reading *reading, ReadingField field, Slice value, Fault *fault);
bool problem_read(Slice bytes, const Reading *reading, const Limits *limits, Job *job,
                  Problem *problem, Fault *fault);

#endif

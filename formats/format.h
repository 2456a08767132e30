/* Recognises a problem's format, and hands it to that reader. */
#ifndef FORMATS_FORMAT_H
#define FORMATS_FORMAT_H

#include "formats/cost_text.h"
#include "formats/encoding.h"
#include "job/job.h"

typedef enum { FORMAT_JSON, FORMAT_ORLIB, FORMAT_MPS, FORMAT_CSV, FORMAT_UNKNOWN } Format;

/* What the user says about a file, where its content would leave a doubt. */
typedef struct {
    Format format;
    Encoding encoding; /* of the plan file too: see plan_read */
    Mark decimal;
} Reading;

#define READING_DEFAULT                                                                            \
    { .format = FORMAT_UNKNOWN }

typedef enum { READING_FORMAT, READING_ENCODING, READING_DECIMAL, READING_FIELDS } ReadingField;
#define READING_NAMES "format", "encoding", "decimal"

bool reading_set(Reading *reading, ReadingField field, Slice value, Fault *fault);
bool problem_read(Slice bytes, const Reading *reading, const Limits *limits, Job *job,
                  Problem *problem, Fault *fault);

#endif

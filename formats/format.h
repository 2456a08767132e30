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
    DecimalMark decimal;
} ReadOptions;

#define READ_OPTIONS_DEFAULT                                                                       \
    { .format = FORMAT_UNKNOWN }

typedef enum {
    READ_OPTION_FORMAT,
    READ_OPTION_ENCODING,
    READ_OPTION_DECIMAL,
    READ_OPTION_COUNT
} ReadOption;
#define READ_OPTION_NAMES "format", "encoding", "decimal"

bool read_options_set(ReadOptions *read_options, ReadOption field, Slice value, Fault *fault);
bool problem_read(Slice bytes, const ReadOptions *read_options, const Caps *caps, Job *job,
                  Problem *problem, Fault *fault);

#endif

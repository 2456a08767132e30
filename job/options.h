/* A job's options. JSON members, query fields and command-line flags all come through here. */
#ifndef JOB_OPTIONS_H
#define JOB_OPTIONS_H

#include "util/fault.h"

typedef struct {
    const char *method; /* one of isud_method_name's strings */
    double time_limit;
    double gap;
    unsigned threads;
    uint64_t seed;
} Options;

typedef enum { OPTION_METHOD, OPTION_TIME_LIMIT, OPTION_GAP, OPTION_THREADS, OPTION_SEED } Option;

#define OPTION_NAMES "method", "time_limit", "gap", "threads", "seed"
extern const char *const option_names[]; /* then NULL */

Options options_default(void);
bool options_set(Options *options, Option option, Slice value, Fault *fault);
void options_write(Buffer *out, const Options *options);
/* "auto, isud" */
void write_method_names(Buffer *out);

/* Reads the value of the setting `name`, or says what it must be. */
bool read_whole(const char *name, Slice value, uint64_t least, uint64_t most, uint64_t *number,
                Fault *fault);
/* The same for a cost or, without `any_sign`, a penalty. */
bool read_price(const char *name, Slice value, bool any_sign, double *price, Fault *fault);
bool read_max_changes(Slice value, double *most, Fault *fault);

/* Refuses `name`, which is none of `known`. `kind` is "member" or "field". Returns false. */
bool fail_unknown_name(Fault *fault, const char *kind, Slice name, const char *const *known);

#endif

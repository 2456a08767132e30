/* Why a request was refused or a job failed. */
#ifndef UTIL_FAULT_H
#define UTIL_FAULT_H

#include "util/buffer.h"

typedef enum {
    FAULT_NONE,
    FAULT_EMPTY_INPUT,
    FAULT_UNKNOWN_FORMAT,
    FAULT_BAD_ENCODING,
    FAULT_MALFORMED_GZIP,
    FAULT_MALFORMED_JSON,
    FAULT_MALFORMED_ORLIB,
    FAULT_MALFORMED_MPS,
    FAULT_MALFORMED_LP,
    FAULT_MALFORMED_CSV,
    FAULT_MALFORMED_FORM,
    FAULT_UNAUTHORIZED,
    FAULT_FOREIGN_HOST,
    FAULT_FOREIGN_ORIGIN,
    FAULT_NOT_FOUND,
    FAULT_NO_SOLUTION,
    FAULT_METHOD_NOT_ALLOWED,
    FAULT_IDEMPOTENCY_CONFLICT,
    FAULT_PARENT_UNSOLVED,
    FAULT_LP_INFEASIBLE,
    FAULT_POOL_CLOSED,
    FAULT_TOO_LARGE,
    FAULT_UNKNOWN_MEMBER,
    FAULT_DUPLICATE_MEMBER,
    FAULT_MISSING_MEMBER,
    FAULT_INVALID_VALUE,
    FAULT_UNSUPPORTED,
    FAULT_DUPLICATE_ID,
    FAULT_UNKNOWN_TASK,
    FAULT_UNKNOWN_LIMIT,
    FAULT_REPEATED_TASK,
    FAULT_EMPTY_COLUMN,
    FAULT_UNKNOWN_COLUMN,
    FAULT_OVERLAPPING_COLUMNS,
    FAULT_LOCKED_COLUMN,
    FAULT_QUEUE_FULL,
    FAULT_INTERNAL,
    FAULT_CRASHED,
    FAULT_BUSY,
    FAULT_NO_MEMORY,
    FAULT_STORE,
    FAULT_SHUTTING_DOWN
} FaultCode;

/* All zeros is no fault. */
typedef struct {
    FaultCode code;
    char detail[512];
    char pointer[160]; /* RFC 6901; empty if there is none */
    size_t line;       /* from 1; 0 if there is none */
    const char *part;  /* which input the place is in, if not the problem; a static string */
} Fault;

/* A user's word in a message: fail(fault, code, "no task " QUOTED, QUOTE(id)). */
#define QUOTED "\"%.*s%s\""
#define QUOTE(slice)                                                                               \
    (int)((slice).size > 64 ? 64 : (slice).size), (slice).data, (slice).size > 64 ? "..." : ""

/* Replaces the fault with one that has no place yet. */
void fault_set(Fault *fault, FaultCode code, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* For `return fail(...)`. A macro, so that compilers and analysers see that it is false. */
#define fail(...) (fault_set(__VA_ARGS__), false)

static inline bool fail_no_memory(Fault *fault) {
    return fail(fault, FAULT_NO_MEMORY, "there is not enough memory");
}

const char *fault_name(FaultCode code);
unsigned fault_status(FaultCode code);
/* As RFC 9457 problem details. */
void fault_write(Buffer *out, const Fault *fault);

#endif

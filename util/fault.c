#include "util/fault.h"

#include "util/json_writer.h"

#include <stdarg.h>
#include <stdio.h>

static const struct {
    unsigned status;
    const char *name;
    const char *title;
} kinds[] = {
    [FAULT_NONE] = {200, "none", "No fault"},
    [FAULT_EMPTY_INPUT] = {400, "empty_input", "Empty input"},
    [FAULT_UNKNOWN_FORMAT] = {400, "unknown_format", "Unknown format"},
    [FAULT_BAD_ENCODING] = {400, "bad_encoding", "Unreadable text encoding"},
    [FAULT_MALFORMED_GZIP] = {400, "malformed_gzip", "Malformed gzip data"},
    [FAULT_MALFORMED_JSON] = {400, "malformed_json", "Malformed JSON"},
    [FAULT_MALFORMED_ORLIB] = {400, "malformed_orlib", "Malformed OR-Library file"},
    [FAULT_MALFORMED_MPS] = {400, "malformed_mps", "Malformed MPS file"},
    [FAULT_MALFORMED_LP] = {400, "malformed_lp", "Malformed LP file"},
    [FAULT_MALFORMED_CSV] = {400, "malformed_csv", "Malformed CSV file"},
    [FAULT_MALFORMED_FORM] = {400, "malformed_form", "Malformed multipart form"},
    [FAULT_UNAUTHORIZED] = {401, "unauthorized", "No valid token"},
    [FAULT_FOREIGN_HOST] = {403, "foreign_host", "Foreign Host"},
    [FAULT_FOREIGN_ORIGIN] = {403, "foreign_origin", "Foreign Origin"},
    [FAULT_NOT_FOUND] = {404, "not_found", "Not found"},
    [FAULT_NO_SOLUTION] = {404, "no_solution", "No solution"},
    [FAULT_METHOD_NOT_ALLOWED] = {405, "method_not_allowed", "Method not allowed"},
    [FAULT_IDEMPOTENCY_CONFLICT] = {409, "idempotency_conflict", "Idempotency key reused"},
    [FAULT_PARENT_UNSOLVED] = {409, "parent_unsolved", "No solution to start from"},
    [FAULT_LP_INFEASIBLE] = {409, "lp_infeasible", "The LP has no solution"},
    [FAULT_POOL_CLOSED] = {410, "pool_closed", "No more columns are taken"},
    [FAULT_TOO_LARGE] = {413, "too_large", "Past a size limit"},
    [FAULT_UNKNOWN_MEMBER] = {422, "unknown_member", "Unknown member"},
    [FAULT_DUPLICATE_MEMBER] = {422, "duplicate_member", "Duplicate member"},
    [FAULT_MISSING_MEMBER] = {422, "missing_member", "Missing member"},
    [FAULT_INVALID_VALUE] = {422, "invalid_value", "Invalid value"},
    [FAULT_UNSUPPORTED] = {422, "unsupported", "Not supported"},
    [FAULT_DUPLICATE_ID] = {422, "duplicate_id", "Duplicate id"},
    [FAULT_UNKNOWN_TASK] = {422, "unknown_task", "Unknown task"},
    [FAULT_UNKNOWN_LIMIT] = {422, "unknown_limit", "Unknown limit"},
    [FAULT_REPEATED_TASK] = {422, "repeated_task", "Task twice in a column"},
    [FAULT_EMPTY_COLUMN] = {422, "empty_column", "Empty column"},
    [FAULT_UNKNOWN_COLUMN] = {422, "unknown_column", "Unknown column"},
    [FAULT_OVERLAPPING_COLUMNS] = {422, "overlapping_columns", "Overlapping columns"},
    [FAULT_LOCKED_COLUMN] = {422, "locked_column", "Locked column removed"},
    [FAULT_QUEUE_FULL] = {429, "queue_full", "Queue full"},
    [FAULT_INTERNAL] = {500, "internal_error", "Internal error"},
    [FAULT_CRASHED] = {500, "crashed", "Repeated crashes"},
    [FAULT_BUSY] = {503, "busy", "Too many large transfers at once"},
    [FAULT_NO_MEMORY] = {503, "out_of_memory", "Out of memory"},
    [FAULT_STORE] = {503, "store_unavailable", "Store unavailable"},
    [FAULT_SHUTTING_DOWN] = {503, "shutting_down", "Shutting down"},
};

void fault_set(Fault *fault, FaultCode code, const char *format, ...) {
    *fault = (Fault){.code = code};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault->detail, sizeof fault->detail, format, arguments);
    va_end(arguments);
}

const char *fault_name(FaultCode code) { return kinds[code].name; }

unsigned fault_status(FaultCode code) { return kinds[code].status; }

void fault_write(Buffer *out, const Fault *fault) {
    buffer_add_char(out, '{');
    write_text_member(out, "title", kinds[fault->code].title);
    write_number_member(out, "status", kinds[fault->code].status);
    write_text_member(out, "code", kinds[fault->code].name);
    write_text_member(out, "detail", fault->detail);
    if (fault->part) write_text_member(out, "part", fault->part);
    if (fault->pointer[0]) write_text_member(out, "pointer", fault->pointer);
    if (fault->line) write_number_member(out, "line", (double)fault->line);
    buffer_add_char(out, '}');
}

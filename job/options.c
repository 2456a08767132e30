#include "job/options.h"

#include "solver/isud.h"
#include "util/json_writer.h"
#include "util/number.h"

#include <inttypes.h>
#include <math.h>

#define LARGEST_NUMBER 1e9
/* Every JSON client can read it back exactly. */
#define LARGEST_SEED ((UINT64_C(1) << 53) - 1)

const char *const option_names[] = {OPTION_NAMES, NULL};

Options options_default(void) {
    return (Options){.method = isud_method_name(0), .time_limit = 60, .threads = 1};
}

void write_method_names(Buffer *out) {
    for (size_t i = 0; isud_method_name(i); i++) {
        if (i) buffer_add_text(out, ", ");
        buffer_add_text(out, isud_method_name(i));
    }
}

static bool set_method(Options *options, Slice value, Fault *fault) {
    for (size_t i = 0; isud_method_name(i); i++) {
        if (slice_is(value, isud_method_name(i))) {
            options->method = isud_method_name(i);
            return true;
        }
    }
    Buffer known = {0};
    write_method_names(&known);
    fault_set(fault, FAULT_INVALID_VALUE, "there is no method " QUOTED "; the methods are %s",
              QUOTE(value), buffer_slice(&known).data);
    buffer_free(&known);
    return false;
}

static bool read_number(Option option, Slice value, double *number, Fault *fault) {
    return (parse_decimal(value, number) && *number >= 0 && *number <= LARGEST_NUMBER) ||
           fail(fault, FAULT_INVALID_VALUE, "%s must be a number from 0 to 1e9, not " QUOTED,
                option_names[option], QUOTE(value));
}

bool read_whole(const char *name, Slice value, uint64_t least, uint64_t most, uint64_t *number,
                Fault *fault) {
    return (parse_whole(value, number) && *number >= least && *number <= most) ||
           fail(fault, FAULT_INVALID_VALUE,
                "%s must be a whole number from %" PRIu64 " to %" PRIu64 ", not " QUOTED, name,
                least, most, QUOTE(value));
}

bool read_price(const char *name, Slice value, bool any_sign, double *price, Fault *fault) {
    return (parse_decimal(value, price) && *price >= (any_sign ? -ISUD_MAX_COST : 0) &&
            *price <= ISUD_MAX_COST) ||
           fail(fault, FAULT_INVALID_VALUE, "%s must be a number from %s to 1e12, not " QUOTED,
                name, any_sign ? "-1e12" : "0", QUOTE(value));
}

bool read_max_changes(Slice value, double *most, Fault *fault) {
    return (parse_decimal(value, most) && *most >= 0 && *most <= LARGEST_NUMBER &&
            *most == floor(*most)) ||
           fail(fault, FAULT_INVALID_VALUE,
                "max_changes must be a whole number from 0 to 1e9, not " QUOTED, QUOTE(value));
}

bool options_set(Options *options, Option option, Slice value, Fault *fault) {
    uint64_t threads;
    switch (option) {
    case OPTION_METHOD:
        return set_method(options, value, fault);
    case OPTION_TIME_LIMIT:
        return read_number(option, value, &options->time_limit, fault);
    case OPTION_GAP:
        return read_number(option, value, &options->gap, fault);
    case OPTION_THREADS:
        if (!read_whole("threads", value, 1, ISUD_MAX_THREADS, &threads, fault)) return false;
        options->threads = (unsigned)threads;
        return true;
    default:
        return read_whole("seed", value, 0, LARGEST_SEED, &options->seed, fault);
    }
}

void options_write(Buffer *out, const Options *options) {
    buffer_add_char(out, '{');
    write_text_member(out, "method", options->method);
    write_number_member(out, "time_limit", options->time_limit);
    write_number_member(out, "gap", options->gap);
    write_number_member(out, "threads", options->threads);
    write_number_member(out, "seed", (double)options->seed);
    buffer_add_char(out, '}');
}

bool fail_unknown_name(Fault *fault, const char *kind, Slice name, const char *const *known) {
    Buffer list = {0};
    for (size_t i = 0; known[i]; i++) {
        if (i) buffer_add_text(&list, ", ");
        buffer_add_text(&list, known[i]);
    }
    fault_set(fault, FAULT_UNKNOWN_MEMBER, "unknown %s " QUOTED "; known here: %s", kind,
              QUOTE(name), list.size ? list.data : "none");
    buffer_free(&list);
    return false;
}

#include "api/read/format.h"

#include "api/read/json.h"
#include "api/read/orlib.h"
#include "api/read/text.h"

static const char *const format_names[] = {"json", "orlib", "mps", "csv", NULL};

static bool check_format(Format format, Fault *fault) {
    return format == FORMAT_JSON || format == FORMAT_ORLIB ||
           fail(fault, FAULT_UNSUPPORTED,
                "this version does not read the %s format; use json or orlib",
                format_names[format]);
}

static bool name_format(Slice name, Format *format, Fault *fault) {
    int index = slice_index(name, format_names);
    if (index < 0)
        return fail(fault, FAULT_INVALID_VALUE, "format must be json or orlib, not " QUOTED,
                    QUOTE(name));
    *format = (Format)index;
    return check_format(*format, fault);
}

static bool recognise(Slice text, Format *format, Fault *fault) {
    const char *end = text.data + text.size;
    Slice line = {skip_blanks(text.data, end), 0};
    while (line.size < 256 && line.data + line.size < end && line.data[line.size] != '\n' &&
           line.data[line.size] != '\r')
        line.size++;
    if (slice_starts(line, "{") || slice_starts(line, "["))
        *format = FORMAT_JSON;
    else if (is_digit(line.data[0]))
        *format = FORMAT_ORLIB;
    else if (slice_starts(line, "NAME") || slice_starts(line, "ROWS") || slice_starts(line, "*"))
        *format = FORMAT_MPS;
    else if (memchr(line.data, ',', line.size) && memmem(line.data, line.size, "cost", 4))
        *format = FORMAT_CSV;
    if (*format == FORMAT_UNKNOWN)
        fault_set(fault, FAULT_UNKNOWN_FORMAT,
                  "the problem is neither JSON nor an OR-Library file: it starts with " QUOTED,
                  QUOTE(line));
    else if (check_format(*format, fault))
        return true;
    fault->line = text_line(text, line.data);
    return false;
}

bool reading_set(Reading *reading, ReadingField field, Slice value, Fault *fault) {
    if (field == READING_ENCODING) return encoding_named(value, &reading->encoding, fault);
    if (field == READING_DECIMAL) return mark_named(value, &reading->decimal, fault);
    return name_format(value, &reading->format, fault);
}

static bool read_text(Slice text, Format format, const Limits *limits, Job *job, Problem *problem,
                      Fault *fault) {
    if (!text.size) return fail(fault, FAULT_EMPTY_INPUT, "the problem is empty");
    if (format == FORMAT_UNKNOWN && !recognise(text, &format, fault)) return false;
    return format == FORMAT_JSON ? json_read(text, limits, problem, job, fault)
                                 : orlib_read(text, limits, problem, fault);
}

bool problem_read(Slice bytes, const Reading *reading, const Limits *limits, Job *job,
                  Problem *problem, Fault *fault) {
    Buffer storage = {0};
    Slice text;
    bool ok = text_decode(bytes, limits->bytes, &storage, &text, fault) &&
              read_text(text, reading->format, limits, job, problem, fault);
    buffer_free(&storage);
    return ok;
}

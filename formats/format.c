#include "formats/format.h"

#include "formats/csv.h"
#include "formats/json.h"
#include "formats/mps.h"
#include "formats/orlib.h"

enum { GLANCE = 512 };

static bool name_format(Slice name, Format *format, Fault *fault) {
    static const char *const names[] = {"json", "orlib", "mps", "csv", NULL};
    int index = text_index(name, names);
    if (index < 0)
        return fail(fault, FAULT_INVALID_VALUE,
                    "format must be json, orlib, mps or csv, not " QUOTED, QUOTE(name));
    *format = (Format)(index + 1);
    return true;
}

bool read_options_set(ReadOptions *read_options, ReadOption field, Slice value, Fault *fault) {
    if (field == READ_OPTION_ENCODING) return encoding_named(value, &read_options->encoding, fault);
    if (field == READ_OPTION_DECIMAL)
        return decimal_mark_named(value, &read_options->decimal, fault);
    return name_format(value, &read_options->format, fault);
}

static bool has_words(Slice text) {
    for (size_t i = 0; i < text.size; i++)
        if (text.data[i] > '9' && (text.data[i] | ' ') != 'e') return true;
    return false;
}

/* A title above a CSV header may start like any other format, so a whole header decides. Only the
 * two formats that programs send are known without the search for one. */
static Format format_of(Slice text, Slice glance) {
    char first = text_first(glance);
    if (first == '{') return FORMAT_JSON;
    if (is_digit(first) && !has_words(glance)) return FORMAT_ORLIB;
    int likeness = csv_likeness(text);
    if (likeness == 3) return FORMAT_CSV;
    if (first == '[') return FORMAT_JSON;
    if (mps_recognise(text)) return FORMAT_MPS;
    if (likeness == 2) return FORMAT_CSV;
    if (is_digit(first)) return FORMAT_ORLIB;
    return likeness ? FORMAT_CSV : FORMAT_UNKNOWN;
}

static bool recognise(Slice text, Format *format, Fault *fault) {
    if (slice_starts(text, "PK\3\4") || slice_starts(text, "\xD0\xCF\x11\xE0"))
        return fail(fault, FAULT_UNKNOWN_FORMAT,
                    "the problem is a workbook or a zip archive; save the sheet as CSV, or unpack "
                    "the file");
    Slice glance = text_trim(text), line;
    if (glance.size > GLANCE) glance.size = GLANCE;
    if ((*format = format_of(text, glance)) != FORMAT_UNKNOWN) return true;
    text_next_line(&glance, &line);
    fault_set(fault, FAULT_UNKNOWN_FORMAT,
              "the problem is not JSON, OR-Library, MPS, or CSV with the header id,cost,tasks: it "
              "starts with " QUOTED,
              QUOTE(line));
    fault->line = text_line(text, line.data);
    return false;
}

static bool read_source(SourceText *source, Reading *reading) {
    Fault *fault = reading->fault;
    Format *format = &reading->format;
    *format = reading->options.format;
    if (!source->text.size) return fail(fault, FAULT_EMPTY_INPUT, "the problem is empty");
    if (*format == FORMAT_UNKNOWN && !recognise(source->text, format, fault)) return false;
    if (reading->has_limits_file && *format != FORMAT_CSV)
        return fail(fault, FAULT_UNSUPPORTED,
                    "a file of limits goes only with a CSV problem, whose headers it names; state "
                    "the limits in the problem itself");
    if (*format == FORMAT_ORLIB)
        return orlib_read(source->text, reading->options.decimal, reading->caps, reading->problem,
                          fault);
    if (!source_to_utf8(source, reading->options.encoding, fault)) return false;
    if (source->guessed_line &&
        !job_warn(reading->job, fault,
                  "line %zu is not UTF-8, so the problem is read as Windows-1252; encoding= "
                  "names another code page",
                  source->guessed_line))
        return false;
    if (*format == FORMAT_JSON)
        return json_read(source->text, reading->caps, reading->problem, reading->job, fault);
    return text_check_nul(source->text, fault) &&
           (*format == FORMAT_MPS ? mps_read : csv_read)(source->text, reading);
}

bool problem_read(Slice bytes, Reading *reading) {
    SourceText source = {0};
    bool ok = source_open(&source, bytes, reading->caps->bytes, reading->fault) &&
              read_source(&source, reading);
    buffer_free(&source.storage);
    return ok;
}

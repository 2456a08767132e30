#include "api/prometheus.h"

#include "util/json_writer.h"

#include <math.h>

static void add_all(Buffer *out, const char *const *texts) {
    for (; *texts; texts++) buffer_add_text(out, *texts);
}

void write_family(Buffer *out, const char *name, const char *help) {
    const char *suffix = strrchr(name, '_');
    const char *type = suffix && strcmp(suffix, "_total") == 0 ? " counter\n" : " gauge\n";
    add_all(out, (const char *[]){"# HELP ", name, " ", help, "\n# TYPE ", name, type, NULL});
}

void write_sample(Buffer *out, const char *name, const char *label, const char *text,
                  double value) {
    buffer_add_text(out, name);
    if (label) add_all(out, (const char *[]){"{", label, "=\"", text, "\"}", NULL});
    buffer_add_char(out, ' ');
    write_number(out, value);
    buffer_add_char(out, '\n');
}

void write_metric(Buffer *out, const char *name, const char *help, double value) {
    if (isnan(value)) return;
    write_family(out, name, help);
    write_sample(out, name, NULL, NULL, value);
}

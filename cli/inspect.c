#include "cli/cli.h"

#include "cli/client/view.h"
#include "cli/files.h"
#include "formats/inspect.h"
#include "util/json_writer.h"

#include <jansson.h>
#include <stdio.h>

enum { SHOWN_ITEMS = 12, LABEL_WIDTH = 16 };

static void print_help(void) {
    printf("Usage: isud inspect PROBLEM [FLAG]...\n"
           "Shows how a problem's file is understood, without solving it.\n"
           "Files may be gzipped; - is standard input.\n"
           "\n"
           "  --initial PLAN      read this plan too\n"
           "%s"
           "  --json              print it as JSON\n"
           "\n" PLAIN_EXITS "\n"
           "Example: isud inspect examples/pairings.csv\n",
           shared_flags_help);
}

/* Ids keep their quotes, which show where each one ends. */
static void add_value(Buffer *out, json_t *value) {
    const char *key;
    json_t *item;
    size_t count = 0;
    if (json_is_string(value)) write_string(out, slice_of(json_string_value(value)));
    if (json_is_number(value)) write_number(out, json_number_value(value));
    for (; count < json_array_size(value) && count < SHOWN_ITEMS; count++) {
        if (count) buffer_add_char(out, ' ');
        write_string(out, slice_of(json_string_value(json_array_get(value, count))));
    }
    if (count < json_array_size(value)) buffer_add_text(out, " ...");
    json_object_foreach(value, key, item) {
        if (count++) buffer_add_char(out, ' ');
        write_string(out, slice_of(key));
        buffer_add_char(out, '=');
        write_number(out, json_number_value(item));
    }
}

static void add_label(Buffer *out, const char *label) {
    if (out->size) buffer_add_char(out, '\n');
    buffer_add_text(out, label);
    for (size_t size = strlen(label); size < LABEL_WIDTH; size++) buffer_add_char(out, ' ');
}

static void add_word(Buffer *out, const char *label, const json_t *object, const char *key) {
    add_label(out, label);
    buffer_add_text(out, json_string_value(json_object_get(object, key)));
}

/* Nothing for a member that is null or 0. */
static void add_member(Buffer *out, const char *label, const json_t *object, const char *key) {
    json_t *value = json_object_get(object, key);
    if (!json_is_string(value) && json_number_value(value) == 0) return;
    add_label(out, label);
    add_value(out, value);
}

static void add_members(Buffer *out, const char *label, json_t *object) {
    const char *key, *separator = "";
    json_t *value;
    add_label(out, label);
    json_object_foreach(object, key, value) {
        buffer_add_text(out, separator);
        buffer_add_text(out, key);
        buffer_add_char(out, ' ');
        add_value(out, value);
        separator = ", ";
    }
}

static void add_objects(Buffer *out, const char *label, const json_t *list) {
    for (size_t i = 0; i < json_array_size(list) && i < SHOWN_ITEMS; i++)
        add_members(out, label, json_array_get(list, i));
    if (json_array_size(list) <= SHOWN_ITEMS) return;
    add_label(out, label);
    write_number(out, (double)(json_array_size(list) - SHOWN_ITEMS));
    buffer_add_text(out, " more");
}

static void describe(Buffer *out, const json_t *view) {
    const json_t *csv = json_object_get(view, "csv"), *warnings = json_object_get(view, "warnings");
    add_word(out, "format", view, "format");
    if (json_is_true(json_object_get(view, "gzipped"))) buffer_add_text(out, ", gzipped");
    add_word(out, "encoding", view, "encoding");
    if (json_is_object(csv)) add_word(out, "layout", csv, "layout");
    add_member(out, "separator", csv, "separator");
    add_member(out, "task separator", csv, "task_separator");
    add_member(out, "header line", csv, "header_line");
    add_objects(out, "header", json_object_get(csv, "headers"));
    add_members(out, "size", json_object_get(view, "size"));
    add_members(out, "tasks with", json_object_get(view, "tasks_with"));
    add_objects(out, "limit", json_object_get(view, "limits"));
    add_member(out, "constant", view, "constant");
    add_member(out, "initial columns", view, "initial_count");
    add_member(out, "locked columns", view, "locked_count");
    add_objects(out, "column", json_object_get(view, "columns"));
    for (size_t i = 0; i < json_array_size(warnings); i++) {
        add_label(out, "warning");
        write_printable(out, slice_of(json_string_value(json_array_get(warnings, i))));
    }
}

static bool print_text(Slice json) {
    json_t *view = json_loadb(json.data, json.size, JSON_DECODE_INT_AS_REAL, NULL);
    Buffer text = {0};
    if (view) describe(&text, view);
    bool ok = (view && !text.failed) || complain_of_memory();
    for (Slice rest = buffer_slice(&text), line; ok && text_next_line(&rest, &line);)
        ok = print_line(line);
    buffer_free(&text);
    json_decref(view);
    return ok;
}

static int inspect(const Arguments *arguments) {
    Inputs inputs;
    Buffer json = {0};
    Fault fault = {0};
    bool ok = open_inputs(arguments, &inputs) &&
              submission_inspect(&inputs.submission, &widest_caps, &json, &fault) &&
              (arguments->json ? print_line : print_text)(buffer_slice(&json));
    if (fault.code) complain_of_fault(path_of_fault(arguments, &fault), &fault);
    close_inputs(&inputs);
    buffer_free(&json);
    return ok ? 0 : EXIT_ERROR;
}

const Command inspect_command = {
    .name = "inspect",
    .flags = FLAGS_FILES | FLAGS_PRICES | FLAGS_JSON,
    .operands = {OPERAND_PROBLEM},
    .takes = "one problem file",
    .print_help = print_help,
    .run = inspect,
};

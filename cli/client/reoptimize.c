#include "cli/client/initial.h"
#include "cli/client/jobs.h"
#include "cli/files.h"
#include "formats/csv/roles.h"
#include "formats/schedule/rules_text.h"
#include "formats/text/encoding.h"

#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void print_help(void) {
    puts("Usage: isud reoptimize JOB [EDITS] [FLAG]...\n"
         "Makes a job that repairs the best plan of JOB after some edits, and prints its id.\n"
         "EDITS is a JSON file, or - for standard input. Flags add to its lists and replace its\n"
         "settings. Other settings stay as in JOB, except the name.\n"
         "With --watch or --output, a schedule's repair ends with what each crew must be told.\n"
         "\n"
         "  --remove-task ID    take this task away; may be repeated\n"
         "  --remove-column ID  take this column away; may be repeated\n"
         "  --remove-limit ID   take this limit away; may be repeated\n"
         "  --lock ID           keep this column in every plan; may be repeated; these replace\n"
         "                      the locks of JOB\n"
         "  --on-removed-task P\n"
         "                      drop_column (the default), or keep_column without that task\n"
         "  --initial PLAN      the plan that is really being flown: start from it, and count\n"
         "                      changes against it\n"
         "  --keep-baseline     count changes against the plan that JOB counts them against, such\n"
         "                      as the published one, and not against the best plan of JOB\n"
         "  --uncovered-cost C  let a task stay uncovered at this price\n"
         "  --overcover-cost C  let more columns hold a task, at this price for each extra one\n"
         "  --change-penalty C  the price of each column that is not in the plan of JOB\n"
         "  --max-changes N     the most columns of a plan that are not in the plan of JOB\n"
         "  --now TIME          of a flight schedule: what left before this has been flown\n"
         "  --bases A,B         replace its bases; a JSON list may give their crews and credit\n"
         "  --add-flight ID,FROM,TO,DEPARTS,ARRIVES[,AIRCRAFT]\n"
         "                      add a flight to a schedule; may be repeated\n"
         "  --retime ID,DEPARTS[,ARRIVES[,TO]]\n"
         "                      give a flight new times, or divert it; a value may be empty, as\n"
         "                      in XA1,,,YOW; may be repeated\n"
         "  --close-airport AIRPORT,FROM,UNTIL\n"
         "                      cancel its departures and arrivals in that time, in later repairs\n"
         "                      too; may be repeated\n"
         "  --reopen-airport AIRPORT\n"
         "                      lift the closures that it has in JOB; may be repeated\n"
         "  --remove-crew PAIRING\n"
         "                      its crew flies nothing from now on; may be repeated\n"
         "  --removal-penalty C the price of each intact pairing that leaves the plan\n"
         "  --change-until TIME|none\n"
         "                      keep the pairings that start after this, unless the edits break\n"
         "                      them; none lets all change\n"
         "  --rules FILE        change these rules of a schedule; the others stay\n"
         "  --regulation R      far117, easa or none\n"
         "  --airports FILE     a JSON list, in place of the airports of JOB");
    print_option_flags(false);
    print_new_job_help("isud reoptimize 6f68ee2fe0c1346a --remove-task 100 --uncovered-cost 20000");
}

static bool fail_to_merge(const char *member) {
    complain("cannot put the flags into \"%s\": check its type in the edits, and that the flags "
             "are UTF-8",
             member);
    return false;
}

/* The member `name`, which becomes `fresh` if it is absent or null. Takes `fresh` over. */
static json_t *container(json_t *edits, const char *name, json_t *fresh) {
    json_t *present = json_object_get(edits, name);
    if (!present || json_is_null(present))
        return json_object_set_new(edits, name, fresh) ? NULL : fresh;
    json_decref(fresh);
    return present;
}

static bool add_ids(json_t *edits, const char *name, const Buffer *ids) {
    for (size_t at = 0; at < ids->size; at += strlen(ids->data + at) + 1)
        if (json_array_append_new(container(edits, name, json_array()),
                                  json_string(ids->data + at)))
            return fail_to_merge(name);
    return true;
}

/* The object that has the flag's values under these names, without the empty ones after the first.
 * NULL if they are too many or too few, or not UTF-8. */
static json_t *parse_item(const char *flag, const char *const *names, size_t least) {
    json_t *item = json_object();
    Slice rest = slice_of(flag);
    bool failed = false;
    for (; rest.size && *names; names++) {
        Slice value = next_given_name(&rest);
        if (value.size || !json_object_size(item))
            failed |= json_object_set_new(item, *names, json_stringn(value.data, value.size)) != 0;
    }
    if (!failed && !rest.size && json_object_size(item) >= least) return item;
    json_decref(item);
    return NULL;
}

static bool add_items(json_t *edits, IdList list, const Buffer *flags) {
    static const struct {
        const char *member, *usage;
        size_t least;
        const char *names[7];
    } forms[ID_LISTS] = {
        [IDS_ADD_FLIGHTS] = {"add_flights",
                             "--add-flight takes ID,FROM,TO,DEPARTS,ARRIVES[,AIRCRAFT]",
                             5,
                             {"id", "from", "to", "departs", "arrives", "aircraft"}},
        [IDS_RETIME] = {"retime",
                        "--retime takes ID,DEPARTS[,ARRIVES[,TO]]",
                        2,
                        {"id", "departs", "arrives", "to"}},
        [IDS_CLOSE_AIRPORTS] = {"close_airports",
                                "--close-airport takes AIRPORT,FROM,UNTIL",
                                3,
                                {"airport", "from", "until"}}};
    const char *member = forms[list].member;
    for (size_t at = 0; at < flags->size; at += strlen(flags->data + at) + 1) {
        json_t *item = parse_item(flags->data + at, forms[list].names, forms[list].least);
        if (!item) {
            complain("%s, not " QUOTED, forms[list].usage, QUOTE(slice_of(flags->data + at)));
            return false;
        }
        bool failed = list == IDS_RETIME
                          ? json_object_set(container(edits, member, json_object()),
                                            json_string_value(json_object_get(item, "id")), item) ||
                                json_object_del(item, "id")
                          : json_array_append(container(edits, member, json_array()), item);
        json_decref(item);
        if (failed) return fail_to_merge(member);
    }
    return true;
}

/* NULL if the text is neither a JSON list nor names in UTF-8. */
static json_t *parse_bases(Slice text) {
    if (text_first(text) == '[')
        return json_loadb(text.data, text.size, JSON_REJECT_DUPLICATES, NULL);
    json_t *list = json_array();
    while (list && text.size) {
        Slice name = next_given_name(&text);
        if (!name.size || !json_array_append_new(list, json_stringn(name.data, name.size)))
            continue;
        json_decref(list);
        list = NULL;
    }
    return list;
}

static bool set_bases(json_t *edits, Slice text) {
    if (!json_object_set_new(edits, field_names[FIELD_BASES], parse_bases(text))) return true;
    complain("--bases takes airports with commas between them, or a JSON list, not " QUOTED,
             QUOTE(text));
    return false;
}

static bool set_field(json_t *edits, int field, Slice text) {
    double number;
    json_t *value;
    if (field == FIELD_BASES) return set_bases(edits, text);
    if (field == FIELD_OPEN)
        value = json_true();
    else if (field == FIELD_CHANGE_UNTIL && slice_is(text, "none"))
        value = json_null();
    else if (field == FIELD_NAME || field == FIELD_NOW || field == OPTION_METHOD ||
             !parse_decimal(text, &number))
        value = json_stringn(text.data, text.size);
    else
        value = number == floor(number) && fabs(number) < 0x1p63 ? json_integer((json_int_t)number)
                                                                 : json_real(number);
    const char *group = field == FIELD_REGULATION ? "rules" : NULL;
    if (field <= OPTION_SEED) group = "options";
    json_t *object = group ? container(edits, group, json_object()) : edits;
    return !json_object_set_new(object, field_names[field], value) ||
           fail_to_merge(group ? group : field_names[field]);
}

static bool add_flags(json_t *edits, const Arguments *arguments) {
    static const char *const lists[ID_LISTS] = {"remove_tasks",  "remove_columns",
                                                "remove_limits", "locked_columns",
                                                "remove_crews",  "reopen_airports"};
    for (int list = 0; list < ID_LISTS; list++)
        if (!(lists[list] ? add_ids(edits, lists[list], &arguments->ids[list])
                          : add_items(edits, (IdList)list, &arguments->ids[list])))
            return false;
    for (int field = 0; field < FIELD_COUNT; field++) {
        Slice value = arguments->fields.values[field];
        if (value.data && !set_field(edits, field, value)) return false;
    }
    if (arguments->keep_baseline && json_object_set_new(edits, "keep_baseline", json_true()))
        return complain_of_memory();
    return !arguments->on_removed_task ||
           !json_object_set_new(edits, "on_removed_task",
                                json_string(arguments->on_removed_task)) ||
           fail_to_merge("on_removed_task");
}

static bool has_flags(const Arguments *arguments) {
    bool any = arguments->initial || arguments->rules || arguments->airports ||
               arguments->on_removed_task || arguments->keep_baseline;
    for (int list = 0; list < ID_LISTS; list++) any |= arguments->ids[list].size > 0;
    for (int field = 0; field < FIELD_COUNT; field++)
        any |= arguments->fields.values[field].data != NULL;
    return any;
}

typedef enum { FILE_OF_EDITS, FILE_OF_RULES, FILE_OF_AIRPORTS } FileKind;

static json_t *parse_text(Slice text, FileKind kind, Fault *fault) {
    static const char *const wanted[] = {"the edits must be a JSON object",
                                         "the rules must be a JSON object",
                                         "the airports must be a JSON list"};
    Buffer rules = {0};
    json_error_t error;
    bool is_lines = kind == FILE_OF_RULES && text_first(text) != '{';
    if (is_lines && rules_text_to_json(text, &rules, fault)) text = buffer_slice(&rules);
    if (kind == FILE_OF_EDITS && !text.size) text = slice_of("{}");
    json_t *value =
        fault->code ? NULL : json_loadb(text.data, text.size, JSON_REJECT_DUPLICATES, &error);
    buffer_free(&rules);
    if (fault->code || (kind == FILE_OF_AIRPORTS ? json_is_array(value) : json_is_object(value)))
        return value;
    fault_set(fault, FAULT_MALFORMED_JSON, "%s", value ? wanted[kind] : error.text);
    if (!value && error.line > 0) fault->line = (size_t)error.line;
    json_decref(value);
    return NULL;
}

/* NULL after a complaint. */
static json_t *parse_file(const char *path, Slice bytes, FileKind kind) {
    SourceText source = {.text = slice_of("")};
    Fault fault = {0};
    json_t *value = NULL;
    if (!bytes.size || source_decode(&source, bytes, widest_caps.bytes, &fault)) {
        if (source.guessed_line && kind == FILE_OF_EDITS)
            complain(GUESSED_EDITS, source.guessed_line);
        value = parse_text(source.text, kind, &fault);
    }
    buffer_free(&source.storage);
    if (!value) complain_of_fault(path ? path : "the edits", &fault);
    return value;
}

/* Rules go over those of the edits, and airports replace them. */
static bool add_file(json_t *edits, const char *path, FileKind kind) {
    if (!path) return true;
    const char *member = kind == FILE_OF_RULES ? RULES_PART : AIRPORTS_PART;
    File file = {0};
    json_t *value = open_file(path, &file) ? parse_file(path, file.bytes, kind) : NULL;
    close_file(&file);
    if (!value) return false;
    bool failed = kind == FILE_OF_RULES
                      ? json_object_update(container(edits, member, json_object()), value)
                      : json_object_set(edits, member, value);
    json_decref(value);
    return !failed || fail_to_merge(member);
}

/* The caller frees the text. NULL after a complaint. */
static char *merge_edits(Client *client, Slice bytes) {
    const Arguments *arguments = client->arguments;
    json_t *edits = parse_file(arguments->edits, bytes, FILE_OF_EDITS);
    char *text = NULL;
    if (edits && add_initial(edits, client) && add_file(edits, arguments->rules, FILE_OF_RULES) &&
        add_file(edits, arguments->airports, FILE_OF_AIRPORTS) && add_flags(edits, arguments) &&
        !(text = json_dumps(edits, JSON_COMPACT)))
        complain_of_memory();
    json_decref(edits);
    return text;
}

static int reoptimize(Client *client) {
    const Arguments *arguments = client->arguments;
    ClientRequest request = job_request(arguments->job, "/reoptimize");
    File file = {0};
    char *merged = NULL;
    JobId id;
    /* A file alone is not parsed here: it may be large, and the daemon can then name its lines. */
    request.verbatim = !has_flags(arguments);
    bool ok = can_write(arguments->output) &&
              (!arguments->edits || open_file(arguments->edits, &file)) &&
              (request.verbatim || (merged = merge_edits(client, file.bytes)));
    request.json = merged ? slice_of(merged) : file.bytes;
    int status = ok ? create_job(client, request, &id) : EXIT_ERROR;
    free(merged);
    close_file(&file);
    return !status && wants_watching(arguments) ? watch_job(client, id.text) : status;
}

const Command reoptimize_command = {
    .name = "reoptimize",
    .flags =
        FLAGS_CLIENT | FLAGS_EDITS | FLAGS_PRICES | FLAGS_OPTIONS | FLAGS_OUTPUT | FLAGS_NEW_JOB,
    .operands = {OPERAND_JOB, OPERAND_EDITS},
    .takes = "a job's id, and at most one file of edits",
    .print_help = print_help,
    .run_client = reoptimize,
};

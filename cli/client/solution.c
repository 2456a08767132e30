#include "cli/client/jobs.h"
#include "cli/client/view.h"
#include "cli/files.h"
#include "cli/notices.h"
#include "cli/totals.h"
#include "formats/plan/plan.h"

#include <stdio.h>
#include <unistd.h>

static void print_help(void) {
    puts("Usage: isud solution JOB [FLAG]...\n"
         "Writes the best plan that a job has so far, in a form that reads back as a plan file.\n"
         "For a flight schedule it prints the plan's totals too, and for a repair what each crew\n"
         "must be told, unless --json is given. These go to standard error if the plan goes to\n"
         "standard output.\n"
         "\n"
         "  --output FILE       where to write it (default: standard output)\n"
         "  --format F          plan: the columns' ids; json: with costs and changes; csv: for a\n"
         "                      spreadsheet (default: by a name's .json or .csv, or else plan);\n"
         "                      notices: only what a repair's crews must be told, in words\n"
         "  --json              the same as --format json");
    print_client_help(SOLVING_EXITS, "isud solution 6f68ee2fe0c1346a --output best.csv");
}

/* Replaces a solution's JSON with its plan file. */
static bool convert_to_plan(const Client *client, Buffer *body) {
    json_t *solution = parse_json(buffer_slice(body));
    const json_t *ids = json_object_get(solution, "columns");
    Problem outline = {0};
    Indices columns = {0};
    bool sound = json_is_array(ids), ok = true;
    for (uint32_t i = 0; sound && ok && i < json_array_size(ids); i++) {
        const char *id = json_string_value(json_array_get(ids, i));
        sound = id && *id;
        if (sound) ok = names_append(&outline.columns, slice_of(id)) && indices_add(&columns, i);
    }
    buffer_clear(body);
    if (sound && ok) plan_write(body, &outline, columns.items, columns.count);
    if (!sound) complain_of_bad_answer(client);
    indices_free(&columns);
    names_free(&outline.columns);
    json_decref(solution);
    return sound && (ok || complain_of_memory());
}

/* Its ids alone would not read back. No string can hold this key, as its quotes would be escaped.
 */
static bool is_of_schedule(const Buffer *solution) {
    return strstr(buffer_slice(solution).data, ",\"new_pairings\":[");
}

/* A file keeps the ids as they are, but a terminal would obey their control characters. */
static bool write_output(const char *path, const Buffer *content) {
    if (strcmp(path, "-") != 0 || !isatty(STDOUT_FILENO) || content->failed)
        return save_file(path, content);
    bool ok = true;
    for (Slice rest = buffer_slice(content), line; ok && text_next_line(&rest, &line);)
        ok = print_line(line);
    return ok;
}

int download(Client *client, const char *route, const char *path) {
    ClientRequest request = job_request(client->arguments->job, route);
    Answer answer = {0};
    int status = client_call(client, &request, &answer);
    if (!status && !write_output(path, &answer.body)) status = EXIT_ERROR;
    buffer_free(&answer.body);
    return status;
}

static int fetch(Client *client, const char *job, const char *route, Answer *answer) {
    ClientRequest request = job_request(job, route);
    return client_call(client, &request, answer);
}

static bool print_notices(FILE *out, const json_t *plan) {
    Buffer text = {0};
    describe_notices(&text, plan);
    bool ok = !text.failed || complain_of_memory();
    if (ok && text.size) fprintf(out, "\n%s", text.data);
    buffer_free(&text);
    return ok;
}

int show_notices(Client *client, const char *job) {
    Answer plan = {0};
    int status = fetch(client, job, "/plan", &plan);
    json_t *tree = status ? NULL : parse_json(buffer_slice(&plan.body));
    if (!status && !print_notices(stdout, tree)) status = EXIT_ERROR;
    if (json_object_get(tree, "notices")) putchar('\n');
    json_decref(tree);
    buffer_free(&plan.body);
    return status;
}

static int save_notices(Client *client) {
    const Arguments *arguments = client->arguments;
    Answer plan = {0};
    Buffer text = {0};
    int status = fetch(client, arguments->job, "/plan", &plan);
    json_t *tree = status ? NULL : parse_json(buffer_slice(&plan.body));
    describe_notices(&text, tree);
    if (!status && !json_object_get(tree, "notices")) {
        complain("job %s has no notices: it takes a flight schedule with a baseline, and a now or "
                 "edits to its flights",
                 arguments->job);
        status = EXIT_ERROR;
    }
    if (!status && !save_file(arguments->output ? arguments->output : "-", &text))
        status = EXIT_ERROR;
    json_decref(tree);
    buffer_free(&text);
    buffer_free(&plan.body);
    return status;
}

/* The CSV is a request of its own, between those for `solution` and `plan`. */
static bool show_summary(FILE *out, const Buffer *plan, const Buffer *solution) {
    json_t *tree = parse_json(buffer_slice(plan));
    json_t *earlier = solution ? parse_json(buffer_slice(solution)) : NULL;
    fflush(stdout);
    bool ok = print_notices(out, tree);
    print_totals(out, tree);
    if (earlier && count_of(earlier, "seq") != count_of(tree, "seq"))
        complain("warning: the job has just improved, so the CSV may hold an earlier plan than "
                 "that of these totals");
    json_decref(earlier);
    json_decref(tree);
    return ok;
}

int save_solution(Client *client, const char *job, const char *format) {
    const char *path = client->arguments->output ? client->arguments->output : "-";
    if (!format)
        format = has_suffix(path, ".csv") ? "csv" : has_suffix(path, ".json") ? "json" : "plan";
    bool is_csv = strcmp(format, "csv") == 0;
    Answer solution = {0}, csv = {0}, plan = {0};
    int status = fetch(client, job, "/solution", &solution);
    bool has_legs = !status && is_of_schedule(&solution.body);
    bool has_totals = has_legs && !client->arguments->json;
    if (!status && is_csv) status = fetch(client, job, "/solution?format=csv", &csv);
    if (!status && (is_csv ? has_totals : has_legs)) status = fetch(client, job, "/plan", &plan);
    if (!status && !has_legs && strcmp(format, "plan") == 0 &&
        !convert_to_plan(client, &solution.body))
        status = EXIT_ERROR;
    if (!status && !write_output(path, &(is_csv ? &csv : has_legs ? &plan : &solution)->body))
        status = EXIT_ERROR;
    if (!status && has_totals &&
        !show_summary(strcmp(path, "-") == 0 ? stderr : stdout, &plan.body,
                      is_csv ? &solution.body : NULL))
        status = EXIT_ERROR;
    buffer_free(&solution.body);
    buffer_free(&csv.body);
    buffer_free(&plan.body);
    return status;
}

static int solution(Client *client) {
    static const char *const formats[] = {"plan", "json", "csv", "notices", NULL};
    const Arguments *arguments = client->arguments;
    const char *format = arguments->format;
    if (format && slice_index(slice_of(format), formats) < 0)
        return usage_error("solution", "--format must be plan, json, csv or notices");
    if (format && arguments->json && strcmp(format, "json") != 0)
        return usage_error("solution", "--json and --format %s do not go together", format);
    if (!can_write(arguments->output)) return EXIT_ERROR;
    if (format && strcmp(format, "notices") == 0) return save_notices(client);
    return save_solution(client, arguments->job, arguments->json ? "json" : format);
}

const Command solution_command = {
    .name = "solution",
    .flags = FLAGS_CLIENT | FLAGS_OUTPUT | FLAGS_OUTPUT_FORMAT,
    .operands = {OPERAND_JOB},
    .takes = "one job's id",
    .print_help = print_help,
    .run_client = solution,
};

#include "cli/progress.h"

#include "cli/cli.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static bool print_event(Printer *printer, EventKind kind, Slice body) {
    Buffer *line = &printer->line;
    buffer_clear(line);
    event_write(line, kind, body);
    buffer_add_char(line, '\n');
    if (line->failed) return false;
    fwrite(line->data, 1, line->size, stdout);
    fflush(stdout);
    return true;
}

static bool print_job(Printer *printer, EventKind kind) {
    Buffer view = {0};
    job_write(&view, printer->job);
    bool ok = !view.failed && print_event(printer, kind, buffer_slice(&view));
    buffer_free(&view);
    return ok;
}

const char *format_cell(const char *format, double value, NumberText *room) {
    if (!isfinite(value)) return "-";
    snprintf(room->text, sizeof room->text, format, value);
    return room->text;
}

const char *format_gap(const Job *job, NumberText *room) {
    double percent = 100 * job_gap(job);
    return percent > 999 ? ">999%" : format_cell("%.2f%%", percent, room);
}

static void print_warnings(Printer *printer) {
    while (printer->warned < printer->job->warning_count)
        complain("warning: %s", printer->job->warnings[printer->warned++]);
}

bool print_start(Printer *printer) {
    const Job *job = printer->job;
    if (printer->json) return print_job(printer, EVENT_STATUS);
    print_warnings(printer);
    printf("%" PRIu64 " tasks, %" PRIu64 " columns, %" PRIu64 " nonzeros; method %s\n", job->tasks,
           job->columns, job->nonzeros, job->options.method);
    printf("%9s %6s %15s %15s %9s  %s\n", "seconds", "plan", "objective", "bound", "gap",
           "found by");
    fflush(stdout);
    return true;
}

bool print_progress(void *context, const Progress *progress) {
    Printer *printer = context;
    const Job *job = printer->job;
    if (printer->json) return print_event(printer, progress->kind, progress->body);
    NumberText rooms[4];
    const char *source = progress->source;
    printf("%9.3f %6s %15s %15s %9s%s%s\n", job->spent,
           source ? format_whole((uint64_t)job->solution_count, &rooms[0]).data : "",
           format_cell("%.12g", job->objective, &rooms[1]),
           format_cell("%.9g", job->bound, &rooms[2]), format_gap(job, &rooms[3]),
           source ? "  " : "", source ? source : "");
    fflush(stdout);
    return true;
}

void print_extras(const Solution *solution) {
    NumberText room;
    if (solution->uncovered.count) printf(", %" PRIu32 " uncovered", solution->uncovered.count);
    if (solution->overcovered.count)
        printf(", %" PRIu32 " overcovered", solution->overcovered.count);
    if (solution->objective != solution->cost)
        printf(", objective %s", format_cell("%.15g", solution->objective, &room));
}

bool print_end(Printer *printer, const Solution *best) {
    const Job *job = printer->job;
    if (printer->json) return print_job(printer, EVENT_END);
    NumberText room;
    printf("%s after %.3f s: ", job->outcome ? job->outcome : status_names[job->status],
           job->spent);
    if (best)
        printf("cost %s", format_cell("%.15g", best->cost, &room));
    else
        printf("no solution");
    if (best) print_extras(best);
    if (job_gap(job) > 0) printf(", gap %s", format_gap(job, &room));
    /* As JSON, the ids have their control characters spelt out already. */
    if (job->uncoverable.size > strlen("[]"))
        printf("; too few columns cover %s", job->uncoverable.data);
    printf("\n");
    fflush(stdout);
    print_warnings(printer);
    return true;
}

#include "cli/client/events.h"
#include "cli/client/jobs.h"
#include "cli/client/terminal.h"
#include "cli/client/view.h"
#include "cli/files.h"
#include "cli/progress.h"
#include "util/clock.h"

#include <math.h>
#include <stdio.h>

typedef struct {
    Client *client;
    StreamHandler handler;
    Events events;
    JobView view; /* the last status, kept up to date by the events after it */
    Printer printer;
    Solution best; /* only its costs, and how many tasks it leaves uncovered or overcovered */
    Buffer end;    /* the last event */
    bool live, started, failed, is_schedule;
} Watcher;

static void print_help(void) {
    puts("Usage: isud watch JOB [FLAG]...\n"
         "Prints a job's plans from the first one until the job ends. It reconnects by itself and\n"
         "misses nothing. Ctrl-C leaves the job running. A schedule's repair ends with what each\n"
         "crew must be told.\n"
         "\n"
         "  --output PLAN       at the end, write the best plan as 'isud solution' does\n"
         "  --json              print each event as a line of JSON");
    print_client_help(
        "Exit status: 0 with a plan, 1 on an error or for a failed job, 2 on wrong usage,\n"
        "3 with no plan.\n",
        "isud watch 6f68ee2fe0c1346a --output best.plan");
}

static bool take_job(Watcher *watcher, Slice data) {
    Job *job = &watcher->view.job;
    double spent = job->spent;
    bool ok = view_read(&watcher->view, watcher->client, data);
    job->spent = spent;
    return ok;
}

static bool take_status(Watcher *watcher, Slice data) {
    const Job *job = &watcher->view.job;
    if (!take_job(watcher, data)) return false;
    if (!watcher->started) {
        watcher->started = true;
        printf("job %s%s", job->id.text, job->name ? "  " : "");
        if (!print_line(slice_of(job->name ? job->name : "")) || !print_start(&watcher->printer))
            return false;
    } else if (job->status == JOB_QUEUED) {
        puts("queued again, after a restart or for a job of higher priority");
        return true;
    }
    if (!watcher->live) puts(status_names[job->status]);
    return true;
}

static bool take_progress(Watcher *watcher, EventKind kind, const json_t *event) {
    Job *job = &watcher->view.job;
    Progress progress = {.kind = kind};
    job->spent = number_of(event, "elapsed");
    if (kind == EVENT_BOUND) {
        job->bound = number_of(event, "bound");
        if (watcher->live) return true;
    } else {
        job->solution_count = (int64_t)count_of(event, "seq");
        job->objective = watcher->best.objective = number_of(event, "objective");
        watcher->best.cost = number_of(event, "cost");
        watcher->best.uncovered.count =
            (uint32_t)json_array_size(json_object_get(event, "uncovered"));
        watcher->best.overcovered.count =
            (uint32_t)json_array_size(json_object_get(event, "overcovered"));
        watcher->is_schedule |= json_is_array(json_object_get(event, "new_pairings"));
        progress.source = word_of(event, "source") ? word_of(event, "source") : "?";
    }
    return print_progress(&watcher->printer, &progress);
}

static bool take_event(Watcher *watcher, Slice data) {
    json_t *event = parse_json(data);
    if (!event) return complain_of_bad_answer(watcher->client), false;
    int kind = slice_index(slice_of(text_of(event, "event")), event_names);
    bool ok = true;
    if (kind == EVENT_END)
        buffer_add_slice(&watcher->end, data);
    else if (watcher->client->arguments->json)
        ok = print_line(data);
    else if (kind == EVENT_STATUS)
        ok = take_status(watcher, data);
    else if (kind >= 0)
        ok = take_progress(watcher, (EventKind)kind, event);
    watcher->handler.done = kind == EVENT_END;
    json_decref(event);
    return ok && fflush(stdout) == 0 && !ferror(stdout);
}

static void on_tick(void *context) {
    const Watcher *watcher = context;
    if (!watcher->live || !watcher->started || watcher->handler.done) return;
    const JobView *view = &watcher->view;
    double seconds = read_clock(CLOCK_REALTIME) - time_of(view->tree, "started_at");
    show_progress_line(&view->job, fmax(seconds, view->job.spent));
}

static void on_bytes(void *context, Slice bytes) {
    Watcher *watcher = context;
    StreamHandler *handler = &watcher->handler;
    erase_progress_line();
    while (!watcher->failed && !handler->done && events_next(&watcher->events, &bytes)) {
        handler->last_id = watcher->events.id;
        watcher->failed = !take_event(watcher, buffer_slice(&watcher->events.data));
    }
    if (watcher->events.data.failed) watcher->failed = !complain_of_memory();
    handler->done |= watcher->failed;
    on_tick(watcher);
}

static void on_loss(void *context) {
    Watcher *watcher = context;
    erase_progress_line();
    events_free(&watcher->events);
}

/* After a 204 the job has ended, but no event will say how. */
static int fetch_end(Watcher *watcher, const char *job) {
    ClientRequest request = job_request(job, "");
    Answer answer = {0};
    int status = view_fetch(&watcher->view, watcher->client, &request, &answer);
    if (!status) event_write(&watcher->end, EVENT_END, buffer_slice(&answer.body));
    buffer_free(&answer.body);
    return status;
}

static int finish(Watcher *watcher) {
    const Arguments *arguments = watcher->client->arguments;
    const JobView *view = &watcher->view;
    Job *job = &watcher->view.job;
    if (watcher->end.failed) return complain_of_memory(), EXIT_ERROR;
    if (!take_job(watcher, buffer_slice(&watcher->end))) return EXIT_ERROR;
    /* The file is whole by the time a script sees the end. */
    bool ok = !arguments->output || !job->solution_count ||
              !save_solution(watcher->client, job->id.text, NULL);
    if (!arguments->output && watcher->is_schedule && job->parent.text[0])
        ok = !show_notices(watcher->client, job->id.text);
    job->spent =
        fmax(job->spent, time_of(view->tree, "ended_at") - time_of(view->tree, "started_at"));
    if (watcher->best.objective != job->objective)
        watcher->best = (Solution){.cost = job->objective, .objective = job->objective};
    ok &= arguments->json
              ? print_line(buffer_slice(&watcher->end))
              : print_end(&watcher->printer, job->solution_count ? &watcher->best : NULL);
    int job_status = view_exit_status(view);
    return ok ? job_status : EXIT_ERROR;
}

int watch_job(Client *client, const char *job) {
    Watcher watcher = {
        .client = client,
        .handler = {.context = &watcher, .take = on_bytes, .tick = on_tick, .lost = on_loss},
        .printer.job = &watcher.view.job,
        .live = !client->arguments->json && terminal_is_live()};
    ClientRequest request = job_request(job, "/events");
    request.handler = &watcher.handler;
    Answer answer = {0};
    print_hint_on_interrupt(job, client->arguments->server);
    int status = client_call(client, &request, &answer);
    if (status && client->answered &&
        (answer.status < 400 || answer.status >= 500 || answer.status == 429))
        complain("the job is not cancelled; 'isud watch %s' follows it again", job);
    if (!status && !watcher.handler.done) status = fetch_end(&watcher, job);
    if (!status) status = watcher.failed ? EXIT_ERROR : finish(&watcher);
    buffer_free(&answer.body);
    buffer_free(&watcher.end);
    events_free(&watcher.events);
    view_free(&watcher.view);
    return status;
}

static int watch(Client *client) {
    return can_write(client->arguments->output) ? watch_job(client, client->arguments->job)
                                                : EXIT_ERROR;
}

const Command watch_command = {
    .name = "watch",
    .flags = FLAGS_CLIENT | FLAGS_OUTPUT,
    .operands = {OPERAND_JOB},
    .takes = "one job's id",
    .print_help = print_help,
    .run_client = watch,
};

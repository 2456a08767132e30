#include "cli/client/terminal.h"

#include "cli/progress.h"
#include "util/json_writer.h"

#include <inttypes.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define ERASE "\r\033[K"

static volatile sig_atomic_t line_is_shown;
static char parting[1024];

bool terminal_is_live(void) {
    const char *kind = getenv("TERM");
    return isatty(STDOUT_FILENO) && !(kind && strcmp(kind, "dumb") == 0);
}

void show_progress_line(const Job *job, double seconds) {
    NumberText rooms[3];
    char state[48] = "queued", line[256];
    if (job->status == JOB_RUNNING) snprintf(state, sizeof state, "running %.0f s", floor(seconds));
    if (job->solution_count)
        snprintf(line, sizeof line, "%s: plan %" PRId64 ", objective %s, gap %s, bound %s", state,
                 job->solution_count, format_cell("%.12g", job->objective, &rooms[0]),
                 format_gap(job, &rooms[1]), format_cell("%.9g", job->bound, &rooms[2]));
    else
        snprintf(line, sizeof line, "%s: no plan yet, bound %s", state,
                 format_cell("%.9g", job->bound, &rooms[2]));
    /* A line that wraps cannot be erased. */
    struct winsize window = {0};
    int width =
        ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col ? window.ws_col : 80;
    line_is_shown = true;
    printf(ERASE "%.*s", width - 1, line);
    fflush(stdout);
}

void erase_progress_line(void) {
    if (!line_is_shown) return;
    fputs(ERASE, stdout);
    fflush(stdout);
    line_is_shown = false;
}

static bool say(int descriptor, const char *text) {
    return write(descriptor, text, strlen(text)) > 0;
}

/* Ending by the signal itself lets a shell stop the script around this command. */
static void on_interrupt(int number) {
    if (line_is_shown) say(STDOUT_FILENO, ERASE);
    say(STDERR_FILENO, parting);
    raise(number);
}

void print_hint_on_interrupt(const char *job, const char *server) {
    Buffer flag = {0};
    if (server) {
        buffer_add_text(&flag, " --server ");
        write_printable(&flag, slice_of(server));
    }
    const char *flags = buffer_slice(&flag).data;
    snprintf(parting, sizeof parting,
             "isud: no longer watching; the job goes on\n"
             "  to follow it:  isud watch %s%.400s\n"
             "  to stop it:    isud cancel %s%.400s\n",
             job, flags, job, flags);
    buffer_free(&flag);
    struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGINT, &action, NULL);
}

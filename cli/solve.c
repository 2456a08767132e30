#include "cli/cli.h"

#include "api/read/plan.h"
#include "api/sheet.h"
#include "cli/progress.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <strings.h>
#include <unistd.h>

static const char help[] =
    "Usage: isud solve PROBLEM [FLAG]...\n"
    "Finds cheaper and cheaper plans for a problem in JSON, OR-Library, MPS or CSV.\n"
    "Files may be gzipped; - is standard input. Ctrl-C ends the run with its best plan.\n"
    "\n"
    "  --initial PLAN      start from this plan; a partial one is completed\n"
    "%s"
    "  --method M          one of: %s (default: the first)\n"
    "  --time-limit S      seconds of solving (default 60)\n"
    "  --gap G             stop at this relative gap, such as 0.01 (default 0)\n"
    "  --threads N         threads to solve with (default 1)\n"
    "  --seed N            seed of the random choices (default 0)\n"
    "  --output PLAN       write the best plan to this file; for a spreadsheet if it ends in .csv\n"
    "  --json              print each event as a line of JSON\n"
    "\n"
    "Exit status: 0 with a solution, 1 on an error, 2 on wrong usage, 3 with no solution.\n"
    "\n"
    "Example: isud solve examples/week.txt --initial examples/week.plan --output best.plan\n";

static int print_help(void) {
    Buffer methods = {0};
    write_method_names(&methods);
    printf(help, shared_flags_help, buffer_slice(&methods).data);
    buffer_free(&methods);
    return 0;
}

static isud_solver *_Atomic interruptible;

static void on_signal(int number) {
    (void)number;
    isud_solver *solver = interruptible;
    if (solver) isud_stop(solver);
}

static void stop_on_signals(isud_solver *solver) {
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    interruptible = solver;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

/* Finds a bad path before the run and not after it, and leaves the file as it was. */
static bool can_write(const char *path) {
    if (!path || strcmp(path, "-") == 0) return true;
    bool existed = access(path, F_OK) == 0;
    if (existed && access(path, W_OK) == 0) return true;
    FILE *file = existed ? NULL : fopen(path, "wx");
    if (!file) {
        complain("%s: %s", path, strerror(errno));
        return false;
    }
    fclose(file);
    remove(path);
    return true;
}

static bool save_plan(const char *path, const Problem *problem, const Solution *best) {
    if (!path || !best) return true;
    Buffer plan = {0};
    const char *suffix = strrchr(path, '.');
    if (suffix && strcasecmp(suffix, ".csv") == 0)
        plan.failed = !sheet_write(&plan, problem, &best->columns, &best->uncovered);
    else
        plan_write(&plan, problem, best->columns.items, best->columns.count);
    bool named = strcmp(path, "-") != 0;
    FILE *file = plan.failed ? NULL : named ? fopen(path, "w") : stdout;
    bool ok = file && fwrite(buffer_slice(&plan).data, 1, plan.size, file) == plan.size;
    if (file && named && fclose(file) != 0) ok = false;
    if (!ok) complain("%s: %s", path, strerror(errno));
    buffer_free(&plan);
    return ok;
}

static int solve(const Arguments *arguments, Job *job, const Problem *problem) {
    Fault fault = {0};
    Printer printer = {.job = job, .json = arguments->json};
    Run *run = NULL;
    bool saved = false;
    if (job_id_new(&job->id, &fault)) run = run_new(job, problem, NULL, ISUD_MAX_THREADS, &fault);
    if (run) {
        stop_on_signals(run_solver(run));
        job->status = JOB_RUNNING;
        job->started_at = timestamp_now();
        if (print_start(&printer))
            run_solve(run, print_progress, &printer, &fault);
        else
            fail_no_memory(&fault);
        job_end(job, job->outcome ? JOB_FINISHED : JOB_CANCELLED, &fault);
        /* The file is whole by the time a script sees the end. */
        saved = save_plan(arguments->output, problem, run_best(run));
        if (!print_end(&printer, run_best(run))) fail_no_memory(&fault);
        interruptible = NULL;
    }
    if (fault.code) complain("%s", fault.detail);
    run_free(run);
    buffer_free(&printer.line);
    if (fault.code || !saved) return EXIT_ERROR;
    return job->solution_count ? 0 : EXIT_NO_SOLUTION;
}

int solve_command(int argc, char **argv) {
    Arguments arguments = {0};
    int status = parse_arguments(argc, argv, &arguments);
    if (status != GO_ON) return status == WANTS_HELP ? print_help() : status;
    if (!can_write(arguments.output)) return EXIT_ERROR;
    Job job;
    Problem problem;
    bool loaded = load_files(&arguments, &job, &problem);
    status = loaded ? solve(&arguments, &job, &problem) : EXIT_ERROR;
    problem_free(&problem);
    job_free(&job);
    return status;
}

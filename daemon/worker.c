#include "daemon/worker.h"

#include "api/run.h"
#include "daemon/log.h"
#include "daemon/recall.h"

#include <pthread.h>
#include <stdlib.h>

struct Worker {
    const Workshop *workshop;
    JobId id;
    pthread_t thread;
    _Atomic Halt halt;
    _Atomic int64_t stored;
    atomic_bool done;

    pthread_mutex_t lock; /* guards these two */
    isud_solver *solver;  /* NULL unless solving */
    unsigned threads;

    /* The thread's own until it is done. */
    Job job;
    Recalled loaded;
    int64_t last_event;
    bool ended;
};

static bool record(Worker *worker, EventKind kind, Slice body) {
    bool ok = journal_add(worker->workshop->journal, &worker->job, worker->last_event + 1, kind,
                          body, &worker->stored);
    worker->last_event += ok;
    return ok;
}

static bool record_status(Worker *worker) {
    const Job *job = &worker->job;
    const char *reason = job->error.code ? job->error.detail : job->outcome;
    log_line("job %s %s%s%s", job->id.text, status_names[job->status], reason ? ": " : "",
             reason ? reason : "");
    return record(worker, status_is_final(job->status) ? EVENT_END : EVENT_STATUS, slice_of(""));
}

static bool on_progress(void *context, const Progress *progress) {
    return record(context, progress->kind, progress->body);
}

static bool load_job(void *context, const StoredJob *stored, Fault *fault) {
    Worker *worker = context;
    worker->last_event = stored->last_event;
    worker->job.spent = stored->spent;
    return job_read(&worker->job, stored->view, fault);
}

static bool is_wanted(void *context) {
    const Worker *worker = context;
    return worker->halt == HALT_NONE;
}

/* With the lock held. */
static void steer_solver(Worker *worker) {
    if (!worker->solver) return;
    isud_limit_threads(worker->solver, worker->threads);
    if (worker->halt != HALT_NONE) isud_stop(worker->solver);
}

static void expose_solver(Worker *worker, isud_solver *solver) {
    pthread_mutex_lock(&worker->lock);
    worker->solver = solver;
    steer_solver(worker);
    pthread_mutex_unlock(&worker->lock);
}

static bool load(Worker *worker, Fault *fault) {
    Recalled *loaded = &worker->loaded;
    if (!loaded->problem.model)
        return recall_problem(worker->workshop->store, &worker->id, is_wanted, worker, loaded,
                              fault);
    /* The only solution that a new job can have is its start. */
    loaded->has_best = worker->job.solution_count > 0;
    return !loaded->has_best || solution_start(&loaded->best, &loaded->problem) ||
           fail_no_memory(fault);
}

static void solve(Worker *worker, Fault *fault) {
    const Recalled *loaded = &worker->loaded;
    Run *run = NULL;
    if (load(worker, fault))
        run = run_new(&worker->job, &loaded->problem, loaded->has_best ? &loaded->best : NULL,
                      worker->workshop->cores, fault);
    if (run) {
        expose_solver(worker, run_solver(run));
        run_solve(run, on_progress, worker, fault);
        expose_solver(worker, NULL);
    }
    run_free(run);
}

/* Returns whether the job's end has gone to the journal. */
static bool advance_job(Worker *worker) {
    Job *job = &worker->job;
    Fault fault = {0};
    store_unfinished(worker->workshop->store, &worker->id, load_job, worker, &fault);
    if (!worker->last_event) {
        if (fault.code) log_line("job %s cannot be loaded: %s", worker->id.text, fault.detail);
        return !fault.code;
    }
    job->id = worker->id;
    if (!fault.code && worker->halt == HALT_NONE) {
        job->status = JOB_RUNNING;
        if (!job->started_at.text[0]) job->started_at = timestamp_now();
        if (record_status(worker) || fail_no_memory(&fault)) solve(worker, &fault);
    }
    if (fault.code || job->outcome || worker->halt == HALT_CANCEL)
        job_end(job, job->outcome ? JOB_FINISHED : JOB_CANCELLED, &fault);
    else if (job->status == JOB_RUNNING)
        job->status = JOB_QUEUED;
    else
        return false;
    return record_status(worker) && status_is_final(job->status);
}

static void *work(void *context) {
    Worker *worker = context;
    const Workshop *workshop = worker->workshop;
    job_init(&worker->job);
    bool ended = advance_job(worker);
    job_free(&worker->job);
    recalled_free(&worker->loaded);
    journal_flush(workshop->journal);
    worker->ended = ended && worker->stored == worker->last_event;
    worker->done = true;
    workshop->on_done(workshop->context);
    return NULL;
}

Worker *worker_start(const Workshop *workshop, const JobId *job, Halt halt, Problem *problem) {
    Worker *worker = malloc(sizeof *worker);
    if (!worker) return NULL;
    *worker = (Worker){.workshop = workshop,
                       .id = *job,
                       .halt = halt,
                       .lock = PTHREAD_MUTEX_INITIALIZER,
                       .threads = 1};
    if (problem) {
        worker->loaded.problem = *problem;
        *problem = (Problem){0};
    }
    if (pthread_create(&worker->thread, NULL, work, worker) == 0) return worker;
    recalled_free(&worker->loaded);
    free(worker);
    return NULL;
}

void worker_halt(Worker *worker, Halt halt) {
    pthread_mutex_lock(&worker->lock);
    if (halt > worker->halt) worker->halt = halt;
    steer_solver(worker);
    pthread_mutex_unlock(&worker->lock);
}

void worker_limit_threads(Worker *worker, unsigned threads) {
    pthread_mutex_lock(&worker->lock);
    worker->threads = threads;
    steer_solver(worker);
    pthread_mutex_unlock(&worker->lock);
}

int64_t worker_last_event(const Worker *worker) { return worker->stored; }

bool worker_is_done(const Worker *worker) { return worker->done; }

bool worker_finish(Worker *worker) {
    pthread_join(worker->thread, NULL);
    bool ended = worker->ended;
    free(worker);
    return ended;
}

#include "daemon/worker_pool.h"

#include "daemon/cores.h"

#include <stdlib.h>

bool crew_init(Crew *crew, Workshop workshop) {
    *crew = (Crew){.workshop = workshop,
                   .lock = PTHREAD_MUTEX_INITIALIZER,
                   .shares = calloc(workshop.cores + 1, sizeof *crew->shares)};
    TAILQ_INIT(&crew->members);
    return crew->shares;
}

static bool has_core(const Member *member) { return member->started && member->solves; }

/* Returns whether its job has ended. */
static bool dismiss(Crew *crew, Member *member) {
    pthread_mutex_lock(&crew->lock);
    TAILQ_REMOVE(&crew->members, member, link);
    pthread_mutex_unlock(&crew->lock);
    crew->busy -= has_core(member);
    bool ended = worker_free(member->worker);
    free(member);
    return ended;
}

void crew_free(Crew *crew) {
    for (Member *member = TAILQ_FIRST(&crew->members), *next; member; member = next) {
        next = TAILQ_NEXT(member, link);
        dismiss(crew, member);
    }
    free(crew->shares);
}

bool crew_add(Crew *crew, const Claim *claim, Problem *problem, Halt halt) {
    Member *member = malloc(sizeof *member);
    Worker *worker = member ? worker_new(&crew->workshop, claim, problem) : NULL;
    if (!worker) {
        free(member);
        return false;
    }
    worker_halt(worker, halt);
    *member = (Member){.worker = worker,
                       .job = claim->job,
                       .fence = claim->fence,
                       .priority = claim->priority,
                       .solves = halt == HALT_NONE};
    pthread_mutex_lock(&crew->lock);
    TAILQ_INSERT_TAIL(&crew->members, member, link);
    pthread_mutex_unlock(&crew->lock);
    return true;
}

static void share_threads(Crew *crew) {
    const Member *member;
    size_t count = 0;
    TAILQ_FOREACH(member, &crew->members, link) {
        if (has_core(member)) crew->shares[count++] = worker_wanted_threads(member->worker);
    }
    share_cores(crew->shares, count, crew->workshop.cores);
    count = 0;
    TAILQ_FOREACH(member, &crew->members, link) {
        if (has_core(member)) worker_limit_threads(member->worker, crew->shares[count++]);
    }
}

void crew_start(Crew *crew) {
    Member *member;
    TAILQ_FOREACH(member, &crew->members, link) {
        if (member->started) continue;
        if (worker_halted(member->worker) != HALT_NONE) member->solves = false;
        if (member->solves && crew->busy >= crew->workshop.cores) continue;
        member->started = worker_start(member->worker);
        crew->busy += has_core(member);
    }
    share_threads(crew);
}

bool crew_reap(Crew *crew) {
    bool unfinished = false;
    for (Member *member = TAILQ_FIRST(&crew->members), *next; member; member = next) {
        next = TAILQ_NEXT(member, link);
        if (worker_is_done(member->worker) && !dismiss(crew, member)) unfinished = true;
    }
    return unfinished;
}

void crew_report(Crew *crew) {
    const Member *member;
    TAILQ_FOREACH(member, &crew->members, link) { worker_report(member->worker); }
}

bool crew_halt(Crew *crew, const JobId *job, int64_t fence, Halt halt) {
    const Member *member;
    bool found = false;
    pthread_mutex_lock(&crew->lock);
    TAILQ_FOREACH(member, &crew->members, link) {
        if ((job && strcmp(job->text, member->job.text) != 0) || (fence && fence != member->fence))
            continue;
        worker_halt(member->worker, halt);
        found = true;
    }
    pthread_mutex_unlock(&crew->lock);
    return found;
}

Roll crew_roll(const Crew *crew) {
    Roll roll = {0};
    const Member *member;
    TAILQ_FOREACH(member, &crew->members, link) {
        roll.members++;
        roll.at_work += member->started;
        Halt halt = worker_halted(member->worker);
        roll.recovering += halt == HALT_RECOVER;
        if (halt != HALT_NONE) continue;
        roll.solving++;
        roll.has_suspect |= worker_is_suspect(member->worker);
        if (!roll.least_urgent || member->priority <= roll.least_urgent->priority)
            roll.least_urgent = member;
    }
    return roll;
}

void crew_list_jobs(const Crew *crew, Buffer *out) {
    const Member *member;
    TAILQ_FOREACH(member, &crew->members, link) {
        buffer_add_text(out, member->job.text);
        buffer_add_char(out, ' ');
    }
}

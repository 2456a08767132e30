/* The workers of this daemon, and how its cores are shared among them. One thread adds, starts and
 * removes them; crew_halt and `busy` are for any. */
#ifndef DAEMON_WORKER_POOL_H
#define DAEMON_WORKER_POOL_H

#include "daemon/worker.h"

#include <pthread.h>
#include <sys/queue.h>

typedef struct Member {
    Worker *worker;
    JobId job;
    int64_t fence;
    int priority;
    bool solves; /* otherwise it only records a transition, and needs no core */
    bool started;
    TAILQ_ENTRY(Member) link;
} Member;

typedef struct {
    Workshop workshop;
    pthread_mutex_t lock;         /* held to change the list, and by other threads to read it */
    TAILQ_HEAD(, Member) members; /* in the order of their claims */
    atomic_uint busy;             /* started members that solve */
    unsigned *shares;             /* scratch, one for each core */
} Crew;

/* Whether or not it succeeds, crew_free undoes it. */
bool crew_init(Crew *crew, Workshop workshop);
/* No member may be at work. */
void crew_free(Crew *crew);

/* The member starts with crew_start. False without memory. */
bool crew_add(Crew *crew, const Claim *claim, Problem *problem, Halt halt);
/* Starts the members for which there is a core, and shares out the spare cores. */
void crew_start(Crew *crew);
/* Removes the members that are done. Returns whether any left its job unfinished. */
bool crew_reap(Crew *crew);
void crew_report(Crew *crew);

/* With `job` NULL, all of them; with `fence` 0, under any claim. Returns whether there was one. */
bool crew_halt(Crew *crew, const JobId *job, int64_t fence, Halt halt);

typedef struct {
    unsigned members, at_work;
    unsigned solving; /* or about to; halted ones are not counted */
    unsigned recovering;
    bool has_suspect;
    const Member *least_urgent; /* of those solving: the lowest priority, and of those the latest */
} Roll;

Roll crew_roll(const Crew *crew);
/* The members' jobs, with spaces between. */
void crew_list_jobs(const Crew *crew, Buffer *out);

#endif

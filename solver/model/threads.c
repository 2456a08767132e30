#include "solver/model/threads.h"

#include <time.h>

typedef struct {
    pthread_t thread;
    Run *run;
    void (*work)(void *context, unsigned number);
    void *context;
    unsigned number;
} Thread;

/* It polls, since the limit may be set from a signal handler. */
bool wait_for_turn(Run *run, unsigned number) {
    while (!run_stopping(run) && number >= run->thread_limit)
        nanosleep(&(struct timespec){.tv_nsec = 5000000}, NULL);
    return !run->stopping;
}

static void *thread_main(void *argument) {
    const Thread *thread = argument;
    if (wait_for_turn(thread->run, thread->number)) thread->work(thread->context, thread->number);
    return NULL;
}

/* A thread that cannot be started only makes the run slower. */
void run_threads(Run *run, void (*work)(void *context, unsigned number), void *context) {
    Thread threads[ISUD_MAX_THREADS];
    unsigned count = 0;
    for (; count + 1 < run->threads; count++) {
        threads[count] =
            (Thread){.run = run, .work = work, .context = context, .number = count + 1};
        if (pthread_create(&threads[count].thread, NULL, thread_main, &threads[count])) break;
    }
    work(context, 0);
    while (count) pthread_join(threads[--count].thread, NULL);
}

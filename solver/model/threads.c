#include "solver/model/threads.h"

#include <time.h>

typedef struct {
    pthread_t thread;
    Run *run;
    void (*work)(void *context, unsigned number);
    void *context;
    unsigned number;
} Helper;

/* It polls, since the limit may be set from a signal handler. */
bool wait_for_turn(Run *run, unsigned number) {
    while (!run_stopping(run) && number >= run->thread_limit)
        nanosleep(&(struct timespec){.tv_nsec = 5000000}, NULL);
    return !run->stopping;
}

static void *help(void *argument) {
    const Helper *helper = argument;
    if (wait_for_turn(helper->run, helper->number)) helper->work(helper->context, helper->number);
    return NULL;
}

/* A thread that cannot be started only makes the run slower. */
void run_threads(Run *run, void (*work)(void *context, unsigned number), void *context) {
    Helper helpers[ISUD_MAX_THREADS];
    unsigned count = 0;
    for (; count + 1 < run->threads; count++) {
        helpers[count] =
            (Helper){.run = run, .work = work, .context = context, .number = count + 1};
        if (pthread_create(&helpers[count].thread, NULL, help, &helpers[count])) break;
    }
    work(context, 0);
    while (count) pthread_join(helpers[--count].thread, NULL);
}

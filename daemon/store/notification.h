/* What the store tells the daemon after a commit. News is only a hint to look again. */
#ifndef DAEMON_STORE_NOTIFICATION_H
#define DAEMON_STORE_NOTIFICATION_H

#include "job/job.h"

typedef enum {
    NEWS_EVENT = 1,   /* the job has a new event */
    NEWS_END = 2,     /* it has ended, or is gone */
    NEWS_WAITING = 4, /* it can be claimed */
    NEWS_CANCEL = 8,  /* a client has cancelled it */
    NEWS_FAILING = 16 /* the store has begun to fail */
} News;

/* `news` is a sum of the above. With `job` NULL it may be about any job. */
typedef void NewsSink(void *context, unsigned news, const JobId *job);

#endif

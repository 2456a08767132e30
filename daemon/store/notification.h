/* What the store tells the daemon after a commit. It is only a hint to look again. */
#ifndef DAEMON_STORE_NOTIFICATION_H
#define DAEMON_STORE_NOTIFICATION_H

#include "job/job.h"

typedef enum {
    NOTIFY_EVENT = 1,    /* the job has a new event */
    NOTIFY_END = 2,      /* it has ended, or is gone */
    NOTIFY_WAITING = 4,  /* it can be claimed */
    NOTIFY_CANCEL = 8,   /* a client has cancelled it */
    NOTIFY_FAILING = 16, /* the store has begun to fail */
    NOTIFY_PRICES = 32,  /* the job has a new round, or its pool has closed */
    NOTIFY_COLUMNS = 64  /* a client has sent it columns, perhaps none */
} Notification;

/* `notifications` is a sum of the above. With `job` NULL it may be about any job. */
typedef void NotificationSink(void *context, unsigned notifications, const JobId *job);

#endif

#include "daemon/dispatcher.h"

#include "daemon/blocking_call.h"

#include <math.h>
#include <stdlib.h>

enum { BULK_BYTES = 1 << 18 };
/* A call that waits looks again this often, so that lost news only delays it. */
enum { LONGEST_SLEEP_MILLISECONDS = 15000 };

/* How many of the pool's threads a lane may have, and how many errands each takes at once. Handing
 * a poll to a thread costs more than answering it. */
static const struct {
    unsigned width, batch;
} lanes[] = {
    [LANE_POLL] = {2, 32}, [LANE_STREAM] = {1, 16}, [LANE_QUERY] = {2, 1}, [LANE_STOP] = {2, 1},
    [LANE_SMALL] = {2, 1}, [LANE_EDITS] = {2, 1},   [LANE_BULK] = {2, 1}};

/* A call under way. */
typedef struct Errand {
    Desk *desk;
    Call *call;
    ErrandStep step;
    Lane lane;
    uint64_t deadline; /* for waiting, on the loop's clock */
    bool patient;
    Channel *channel;
    Waiter waiter;
    uv_timer_t timer;
    uv_work_t work;           /* of the batch that it leads */
    struct Errand *companion; /* the next in its batch */
    STAILQ_ENTRY(Errand) link;
} Errand;

static bool fail_stopping(Fault *fault) {
    return fail(fault, FAULT_SHUTTING_DOWN, "the daemon is shutting down");
}

static void on_timer_closed(uv_handle_t *timer) { free(timer->data); }

static void finish(Errand *errand) {
    errand->desk->open_calls--;
    errand->call->done(errand->call->context);
    uv_close((uv_handle_t *)&errand->timer, on_timer_closed);
}

static Lane lane_of(const Errand *errand) {
    const Call *call = errand->call;
    if (errand->step == STEP_QUERY && call->query.kind == QUERY_EVENTS) return LANE_STREAM;
    if (errand->step == STEP_QUERY && call->query.kind == QUERY_JOB) return LANE_POLL;
    if (errand->step == STEP_QUERY || errand->step == STEP_METRICS) return LANE_QUERY;
    if (errand->step == STEP_DESCRIBE) return LANE_BULK;
    if (errand->step != STEP_SUBMIT) return LANE_STOP;
    Slice body = call->submission.problem;
    if (body.size >= BULK_BYTES) return LANE_BULK;
    return call->parent.text[0] || is_gzipped(body) ? LANE_EDITS : LANE_SMALL;
}

/* On a thread of the pool. */
static void do_work(uv_work_t *work) {
    for (Errand *errand = work->data; errand; errand = errand->companion) {
        errand->waiter.seen = errand->channel->count;
        errand->step = errand_do(errand->desk->office, errand->call, errand->step, errand->patient,
                                 errand->waiter.seen);
    }
}

static void advance(Errand *errand);
static void after_work(uv_work_t *work, int status);

/* NULL if the lane has no errand left to do. */
static Errand *take_batch(Desk *desk, Lane lane) {
    Errand *batch = NULL;
    for (unsigned size = 0; size < lanes[lane].batch && !STAILQ_EMPTY(&desk->backlog[lane]);) {
        Errand *errand = STAILQ_FIRST(&desk->backlog[lane]);
        STAILQ_REMOVE_HEAD(&desk->backlog[lane], link);
        if (desk->stopping) {
            fail_stopping(&errand->call->fault);
            finish(errand);
            continue;
        }
        errand->patient = uv_now(desk->loop) < errand->deadline;
        errand->companion = batch;
        batch = errand;
        size++;
    }
    return batch;
}

static void drain_backlog(Desk *desk, Lane lane) {
    for (Errand *batch;
         desk->in_pool[lane] < lanes[lane].width && (batch = take_batch(desk, lane));) {
        desk->in_pool[lane]++;
        uv_queue_work(desk->loop, &batch->work, do_work, after_work);
    }
}

static void after_work(uv_work_t *work, int status) {
    (void)status;
    Errand *errand = work->data;
    errand->desk->in_pool[errand->lane]--;
    drain_backlog(errand->desk, errand->lane);
    for (Errand *next; errand; errand = next) {
        next = errand->companion;
        advance(errand);
    }
}

static void stop_waiting(void *context) {
    Errand *errand = context;
    uv_timer_stop(&errand->timer);
    errand->step = STEP_QUERY;
    advance(errand);
}

static void on_timeout(uv_timer_t *timer) {
    Errand *errand = timer->data;
    waiter_leave(&errand->waiter);
    stop_waiting(errand);
}

static bool start_waiting(Errand *errand) {
    uint64_t now = uv_now(errand->desk->loop), sleep = errand->deadline - now;
    if (errand->desk->stopping || now >= errand->deadline ||
        !channel_wait(errand->channel, &errand->waiter))
        return false;
    uv_timer_start(&errand->timer, on_timeout,
                   sleep < LONGEST_SLEEP_MILLISECONDS ? sleep : LONGEST_SLEEP_MILLISECONDS, 0);
    return true;
}

static void advance(Errand *errand) {
    if (errand->step == STEP_DONE) {
        finish(errand);
        return;
    }
    if (errand->step == STEP_WAIT && start_waiting(errand)) return;
    if (errand->step == STEP_WAIT) errand->step = STEP_QUERY;
    errand->lane = lane_of(errand);
    STAILQ_INSERT_TAIL(&errand->desk->backlog[errand->lane], errand, link);
    drain_backlog(errand->desk, errand->lane);
}

static void start_call(void *context, Call *call) {
    Desk *desk = context;
    Errand *errand = malloc(sizeof *errand);
    if (!errand) {
        fail_no_memory(&call->fault);
        call->done(call->context);
        return;
    }
    News awaited = call->query.kind == QUERY_EVENTS ? NEWS_EVENT : NEWS_END;
    *errand = (Errand){.desk = desk,
                       .call = call,
                       .step = errand_first_step(call),
                       .deadline = uv_now(desk->loop) + (uint64_t)ceil(1000 * call->wait),
                       .channel = watch_channel(desk->watch, awaited, &call->query.job),
                       .waiter = {.seen = call->mark, .wake = stop_waiting, .context = errand}};
    uv_timer_init(desk->loop, &errand->timer);
    errand->timer.data = errand->work.data = errand;
    desk->open_calls++;
    advance(errand);
}

static bool is_ready(void *context, Fault *fault) {
    const Desk *desk = context;
    if (desk->stopping) return fail_stopping(fault);
    return !store_is_failing(desk->office->store) ||
           fail(fault, FAULT_STORE, "jobs cannot be stored; the daemon's log has the cause");
}

static void do_nothing(uv_work_t *work) { (void)work; }

void desk_start_pool(uv_loop_t *loop) {
    static uv_work_t first;
    Spelling room;
    unsigned threads = 1; /* for the janitor */
    for (Lane lane = 0; lane < LANE_COUNT; lane++) threads += lanes[lane].width;
    setenv("UV_THREADPOOL_SIZE", spell_whole(threads, &room).data, true);
    uv_queue_work(loop, &first, do_nothing, NULL);
}

Service desk_open(Desk *desk) {
    for (Lane lane = 0; lane < LANE_COUNT; lane++) STAILQ_INIT(&desk->backlog[lane]);
    return (Service){desk, start_call, is_ready};
}

void desk_stop(Desk *desk) {
    desk->stopping = true;
    watch_tell(desk->watch, NEWS_EVENT | NEWS_END, NULL);
}

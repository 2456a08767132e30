#include "daemon/desk.h"

#include "api/sheet.h"
#include "daemon/intake.h"
#include "daemon/recall.h"

#include <math.h>
#include <stdlib.h>

/* Submitting, erasing and loading a problem for a sheet can take seconds. They get only half of
 * libuv's four threads, so that queries never wait behind them. */
enum { MOST_HEAVY_CALLS = 2 };

/* A call under way. */
typedef struct Errand {
    Desk *desk;
    Call *call;
    Waiter waiter;
    uv_timer_t timer;
    uv_work_t work;
    Intake intake;
    Ticket *reserved;
    STAILQ_ENTRY(Errand) link;
} Errand;

static bool fail_stopping(Fault *fault) {
    return fail(fault, FAULT_SHUTTING_DOWN, "the daemon is shutting down");
}

static void on_timer_closed(uv_handle_t *timer) { free(timer->data); }

static void finish(Errand *errand) {
    Scheduler *scheduler = errand->desk->scheduler;
    if (errand->intake.created)
        scheduler_admit(scheduler, errand->reserved, errand->intake.threads,
                        errand->intake.last_event, &errand->intake.problem);
    else if (errand->reserved)
        scheduler_withdraw(scheduler, errand->reserved);
    errand->desk->open_calls--;
    errand->call->done(errand->call->context);
    uv_close((uv_handle_t *)&errand->timer, on_timer_closed);
}

static bool is_heavy(const Call *call) {
    return call->kind == CALL_SUBMIT || call->kind == CALL_ERASE || call->kind == CALL_SHEET;
}

static void make_sheet(Call *call, Store *store) {
    Recalled job = {0};
    Buffer sheet = {0};
    if (recall_if_solved(store, &call->query.job, &job, &call->fault) && job.has_best) {
        if (sheet_write(&sheet, &job.problem, &job.best.columns, &job.best.uncovered))
            call->on_row(call->context, &(Row){.body = buffer_slice(&sheet)});
        else
            fail_no_memory(&call->fault);
    }
    call->job_ended = job.ended;
    buffer_free(&sheet);
    recalled_free(&job);
}

/* On a thread of the pool. */
static void do_work(uv_work_t *work) {
    Errand *errand = work->data;
    Call *call = errand->call;
    Store *store = errand->desk->store;
    if (call->kind == CALL_SUBMIT)
        intake_run(&errand->intake, call, store, &errand->desk->config->limits);
    else if (call->kind == CALL_SHEET)
        make_sheet(call, store);
    else if (call->kind == CALL_ERASE)
        store_erase(store, &call->query.job, &call->fault);
    else
        store_query(store, &call->query, call->on_row, call->context, &call->job_ended,
                    &call->fault);
}

static void after_work(uv_work_t *work, int status);

static bool reserve_ticket(Errand *errand) {
    Desk *desk = errand->desk;
    Intake *intake = &errand->intake;
    intake->queue_full = scheduler_queued(desk->scheduler) >= desk->config->most_queued;
    if (intake->queue_full) return true;
    intake->core_free = scheduler_has_free_core(desk->scheduler);
    if (!job_id_new(&intake->id, &errand->call->fault)) return false;
    errand->reserved = scheduler_reserve(desk->scheduler, &intake->id);
    return errand->reserved || fail_no_memory(&errand->call->fault);
}

static bool prepare_work(Errand *errand) {
    Call *call = errand->call;
    if (errand->desk->stopping) return fail_stopping(&call->fault);
    if (call->kind == CALL_ERASE && scheduler_find(errand->desk->scheduler, &call->query.job))
        return fail(&call->fault, FAULT_STORE, "the job has not stopped yet; try again");
    return call->kind != CALL_SUBMIT || reserve_ticket(errand);
}

static void send_to_pool(Errand *errand) {
    if (!prepare_work(errand)) {
        finish(errand);
        return;
    }
    errand->desk->heavy_calls += is_heavy(errand->call);
    uv_queue_work(errand->desk->loop, &errand->work, do_work, after_work);
}

static void drain_backlog(Desk *desk) {
    while (desk->heavy_calls < MOST_HEAVY_CALLS && !STAILQ_EMPTY(&desk->heavy_backlog)) {
        Errand *errand = STAILQ_FIRST(&desk->heavy_backlog);
        STAILQ_REMOVE_HEAD(&desk->heavy_backlog, link);
        send_to_pool(errand);
    }
}

static void after_work(uv_work_t *work, int status) {
    (void)status;
    Errand *errand = work->data;
    Desk *desk = errand->desk;
    desk->heavy_calls -= is_heavy(errand->call);
    finish(errand);
    drain_backlog(desk);
}

static void stop_waiting(void *context) {
    Errand *errand = context;
    uv_timer_stop(&errand->timer);
    if (is_heavy(errand->call)) {
        STAILQ_INSERT_TAIL(&errand->desk->heavy_backlog, errand, link);
        drain_backlog(errand->desk);
    } else {
        send_to_pool(errand);
    }
}

static void on_timeout(uv_timer_t *timer) {
    Errand *errand = timer->data;
    waiter_leave(&errand->waiter);
    stop_waiting(errand);
}

static bool start_waiting(Errand *errand) {
    const Call *call = errand->call;
    Scheduler *scheduler = errand->desk->scheduler;
    Ticket *ticket = call->wait > 0 ? scheduler_find(scheduler, &call->query.job) : NULL;
    if (!ticket) return false;
    if (call->kind == CALL_CANCEL || call->kind == CALL_ERASE) scheduler_cancel(scheduler, ticket);
    errand->waiter =
        (Waiter){.after = call->query.kind == QUERY_EVENTS ? call->query.after : INT64_MAX,
                 .wake = stop_waiting,
                 .context = errand};
    if (!ticket_wait(ticket, &errand->waiter)) return false;
    uv_timer_start(&errand->timer, on_timeout, (uint64_t)ceil(1000 * call->wait), 0);
    return true;
}

static void start_call(void *context, Call *call) {
    Desk *desk = context;
    Errand *errand = desk->stopping ? NULL : malloc(sizeof *errand);
    if (!errand) {
        if (desk->stopping)
            fail_stopping(&call->fault);
        else
            fail_no_memory(&call->fault);
        call->done(call->context);
        return;
    }
    *errand = (Errand){.desk = desk, .call = call};
    uv_timer_init(desk->loop, &errand->timer);
    errand->timer.data = errand->work.data = errand;
    desk->open_calls++;
    if (!start_waiting(errand)) stop_waiting(errand);
}

static bool is_ready(void *context, Fault *fault) {
    const Desk *desk = context;
    if (desk->stopping) return fail_stopping(fault);
    return !scheduler_is_failing(desk->scheduler) ||
           fail(fault, FAULT_STORE, "events cannot be stored; the daemon's log has the cause");
}

Service desk_open(Desk *desk) {
    STAILQ_INIT(&desk->heavy_backlog);
    return (Service){desk, start_call, is_ready};
}

void desk_stop(Desk *desk) {
    desk->stopping = true;
    scheduler_stop(desk->scheduler);
}

#include "daemon/http_poll.h"

enum { LAST_ROUNDS = 16 };

static void on_again(uv_idle_t *again);
static void on_timeout(uv_timer_t *timeout);

/* An idle handle, as a timer of 0 ms that restarts itself would keep the loop from polling. */
static void wake(void *context) {
    Pump *pump = context;
    uv_idle_start(&pump->again, on_again);
}

static void run_server(Pump *pump) {
    uv_idle_stop(&pump->again);
    uv_timer_stop(&pump->timeout);
    int64_t milliseconds = server_run(pump->server);
    if (milliseconds == 0) wake(pump);
    if (milliseconds > 0) uv_timer_start(&pump->timeout, on_timeout, (uint64_t)milliseconds, 0);
}

static void on_again(uv_idle_t *again) { run_server(again->data); }

static void on_timeout(uv_timer_t *timeout) { run_server(timeout->data); }

static void on_readable(uv_poll_t *readable, int status, int events) {
    (void)status, (void)events;
    run_server(readable->data);
}

bool pump_start(Pump *pump, uv_loop_t *loop, ServerSettings settings, Fault *fault) {
    settings.wake = wake;
    settings.wake_context = pump;
    pump->server = server_start(&settings, fault);
    if (!pump->server) return false;
    int error = uv_poll_init(loop, &pump->readable, server_descriptor(pump->server));
    if (error) {
        server_stop(pump->server);
        return fail(fault, FAULT_INTERNAL, "cannot poll the HTTP server: %s", uv_strerror(error));
    }
    uv_timer_init(loop, &pump->timeout);
    uv_idle_init(loop, &pump->again);
    pump->readable.data = pump->timeout.data = pump->again.data = pump;
    uv_poll_start(&pump->readable, UV_READABLE, on_readable);
    return true;
}

void pump_stop(Pump *pump) {
    for (int round = 0; round < LAST_ROUNDS; round++) server_run(pump->server);
    uv_close((uv_handle_t *)&pump->readable, NULL);
    uv_close((uv_handle_t *)&pump->timeout, NULL);
    uv_close((uv_handle_t *)&pump->again, NULL);
    server_stop(pump->server);
}

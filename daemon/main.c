#include "daemon/desk.h"
#include "daemon/listener.h"
#include "daemon/log.h"
#include "daemon/pump.h"

#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>

enum { SPARE_DESCRIPTORS = 64, MOST_CONNECTIONS = 65536 };

static const int stop_signals[] = {SIGINT, SIGTERM};

typedef struct {
    Config config;
    uv_loop_t loop;
    uv_signal_t signals[COUNT_OF(stop_signals)];
    Listener listener;
    Desk desk;
    Pump pump;
} Daemon;

/* Each open stream holds a descriptor, and the usual soft limit is only 1,024. */
static unsigned claim_connections(void) {
    struct rlimit limit = {.rlim_cur = 1024};
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        struct rlimit raised = {limit.rlim_max, limit.rlim_max};
        if (setrlimit(RLIMIT_NOFILE, &raised) == 0) limit = raised;
    }
    if (limit.rlim_cur > MOST_CONNECTIONS) return MOST_CONNECTIONS - SPARE_DESCRIPTORS;
    unsigned count = (unsigned)limit.rlim_cur;
    return count > 2 * SPARE_DESCRIPTORS ? count - SPARE_DESCRIPTORS : count / 2;
}

static void on_signal(uv_signal_t *handle, int number) {
    (void)number;
    uv_stop(handle->loop);
}

static void watch_signals(Daemon *daemon) {
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* a file size limit is then a failed write, like a full disk */
    for (size_t i = 0; i < COUNT_OF(stop_signals); i++) {
        uv_signal_init(&daemon->loop, &daemon->signals[i]);
        uv_signal_start(&daemon->signals[i], on_signal, stop_signals[i]);
    }
}

static bool serve(Daemon *daemon, Fault *fault) {
    Desk *desk = &daemon->desk;
    ServerSettings settings = {.listener = daemon->listener.socket,
                               .most_connections = claim_connections(),
                               .most_bytes = daemon->config.limits.bytes,
                               .service = desk_open(desk)};
    watch_signals(daemon);
    bool started = pump_start(&daemon->pump, &daemon->loop, settings, fault);
    if (started) {
        log_line("keeping jobs in %s", daemon->config.state_dir);
        printf("isudd listening on %s\n", daemon->listener.url);
        fflush(stdout);
        uv_run(&daemon->loop, UV_RUN_DEFAULT);
        log_line("stopping");
    }
    desk_stop(desk);
    while (desk->open_calls || !scheduler_is_idle(desk->scheduler))
        uv_run(&daemon->loop, UV_RUN_ONCE);
    if (started) pump_stop(&daemon->pump);
    for (size_t i = 0; i < COUNT_OF(stop_signals); i++)
        uv_close((uv_handle_t *)&daemon->signals[i], NULL);
    return started;
}

static bool run_daemon(Daemon *daemon, Fault *fault) {
    const Config *config = &daemon->config;
    Desk *desk = &daemon->desk;
    if (!listener_open(&daemon->listener, config->listen, !config->no_auth, fault)) return false;
    int error = uv_loop_init(&daemon->loop);
    if (error) return fail(fault, FAULT_INTERNAL, "cannot start: %s", uv_strerror(error));
    *desk = (Desk){.loop = &daemon->loop, .config = config};
    desk->store = store_open(config->state_dir, fault);
    if (desk->store)
        desk->scheduler = scheduler_open(desk->loop, desk->store, (unsigned)config->workers, fault);
    bool ok = desk->scheduler && serve(daemon, fault);
    scheduler_close(desk->scheduler);
    /* A second signal may have left a request to stop, which ends one run early. */
    while (uv_run(&daemon->loop, UV_RUN_DEFAULT)) continue;
    uv_loop_close(&daemon->loop);
    store_close(desk->store);
    return ok;
}

int main(int argc, char **argv) {
    Daemon daemon;
    Fault fault = {0};
    int status = config_parse(&daemon.config, argc, argv);
    if (status != CONFIG_GO_ON) return status;
    if (run_daemon(&daemon, &fault)) return 0;
    log_line("%s", fault.detail);
    return 1;
}

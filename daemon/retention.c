#include "daemon/retention.h"

#include "daemon/log.h"

#include <inttypes.h>
#include <math.h>

/* On a thread of the pool. A failure is logged by the store, and tried again at the next round. */
static void erase_some(uv_work_t *work) {
    Janitor *janitor = work->data;
    const Office *office = janitor->office;
    Fault fault;
    if (!store_expire(office->store, office->config->retain, &janitor->erased, &fault))
        janitor->erased = 0;
}

static void on_timer(uv_timer_t *timer);

static void after_erasing(uv_work_t *work, int status) {
    (void)status;
    Janitor *janitor = work->data;
    janitor->working = false;
    janitor->office->tally->expired += (uint64_t)janitor->erased;
    janitor->unlogged += janitor->erased;
    bool stopped = uv_is_closing((uv_handle_t *)&janitor->timer);
    if (janitor->unlogged && (stopped || !janitor->erased)) {
        log_line(LOG_LEVEL_INFO, "ended jobs erased for their age: %" PRId64, janitor->unlogged);
        janitor->unlogged = 0;
    }
    /* Between batches, other writers get their turn. */
    double pause =
        janitor->erased ? 0.01 : fmax(0.5, fmin(60, janitor->office->config->retain / 10));
    if (!stopped) uv_timer_start(&janitor->timer, on_timer, (uint64_t)(1000 * pause), 0);
}

static void on_timer(uv_timer_t *timer) {
    Janitor *janitor = timer->data;
    janitor->working = true;
    uv_queue_work(timer->loop, &janitor->work, erase_some, after_erasing);
}

void janitor_start(Janitor *janitor, uv_loop_t *loop, const Office *office) {
    *janitor = (Janitor){.office = office};
    uv_timer_init(loop, &janitor->timer);
    janitor->timer.data = janitor->work.data = janitor;
    if (office->config->retain > 0) uv_timer_start(&janitor->timer, on_timer, 0, 0);
}

void janitor_stop(Janitor *janitor) { uv_close((uv_handle_t *)&janitor->timer, NULL); }

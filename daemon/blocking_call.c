#include "daemon/blocking_call.h"

#include "daemon/job_load.h"
#include "daemon/job_submit.h"
#include "daemon/log.h"
#include "formats/plan_csv.h"
#include "formats/plan_json.h"

ErrandStep errand_first_step(const Call *call) {
    static const ErrandStep first[] = {
        [CALL_QUERY] = STEP_QUERY,     [CALL_SUBMIT] = STEP_SUBMIT,   [CALL_SHEET] = STEP_DESCRIBE,
        [CALL_ROSTER] = STEP_DESCRIBE, [CALL_METRICS] = STEP_METRICS, [CALL_CANCEL] = STEP_CANCEL,
        [CALL_ERASE] = STEP_CANCEL};
    return call->mark ? STEP_WAIT : first[call->kind];
}

static void give_text(Call *call, Buffer *text) {
    if (text->failed)
        fail_no_memory(&call->fault);
    else
        call->on_row(call->context, &(Row){.body = buffer_slice(text)});
    buffer_free(text);
}

static void describe_plan(Call *call, Store *store) {
    Recalled job = {0};
    Buffer text = {0};
    if (recall_if_solved(store, &call->query.job, &job, &call->fault) && job.has_best) {
        if (call->kind == CALL_ROSTER)
            roster_write(&text, &job.problem, &job.best, job.seq);
        else if (!sheet_write(&text, &job.problem, &job.best.columns, &job.best.uncovered))
            text.failed = true;
        give_text(call, &text);
    }
    call->job_ended = job.ended;
    recalled_free(&job);
}

static void make_metrics(Call *call, const Office *office) {
    Buffer text = {0};
    metrics_write(&text, office->tally, office->store, (unsigned)office->config->workers,
                  scheduler_busy(office->scheduler));
    give_text(call, &text);
}

/* A job that runs here stops even if the store fails, and its end is stored once it can be. */
static bool cancel(Call *call, const Office *office) {
    bool held = scheduler_cancel(office->scheduler, &call->query.job);
    if (store_cancel(office->store, &call->query.job, &call->fault)) return true;
    if (held) call->fault = (Fault){0};
    return held;
}

typedef struct {
    Call *call;
    bool patient;
    int64_t rows;
    bool cut_short;
} Look;

static bool is_too_early(const Look *look) {
    const Call *call = look->call;
    return look->patient && !call->job_ended && (call->query.kind != QUERY_EVENTS || !look->rows);
}

static bool pass_row(void *context, const Row *row) {
    Look *look = context;
    const Call *call = look->call;
    look->rows++;
    look->cut_short = is_too_early(look) || !call->on_row || !call->on_row(call->context, row);
    return !look->cut_short;
}

static ErrandStep query(Call *call, Store *store, bool patient, uint64_t mark) {
    Look look = {.call = call, .patient = patient};
    if (!store_query(store, &call->query, pass_row, &look, &call->job_ended, &call->fault))
        return STEP_DONE;
    if (is_too_early(&look)) return STEP_WAIT;
    if (call->kind == CALL_CANCEL && !call->job_ended && store_is_failing(store))
        fault_set(&call->fault, FAULT_STORE,
                  "the cancellation cannot be stored yet, and a restart could undo it; try again");
    bool caught_up = !look.cut_short && look.rows < call->query.limit && !call->job_ended;
    call->mark = call->query.kind == QUERY_EVENTS && caught_up ? mark : 0;
    return call->kind == CALL_ERASE ? STEP_ERASE : STEP_DONE;
}

ErrandStep errand_do(const Office *office, Call *call, ErrandStep step, bool patient,
                     uint64_t mark) {
    if (step == STEP_QUERY) return query(call, office->store, patient, mark);
    if (step == STEP_CANCEL) return cancel(call, office) ? STEP_QUERY : STEP_DONE;
    if (step == STEP_SUBMIT) intake_run(call, office);
    if (step == STEP_DESCRIBE) describe_plan(call, office->store);
    if (step == STEP_METRICS) make_metrics(call, office);
    if (step == STEP_ERASE && store_erase(office->store, &call->query.job, &call->fault))
        log_line(LOG_LEVEL_INFO, "job %s erased", call->query.job.text);
    return STEP_DONE;
}

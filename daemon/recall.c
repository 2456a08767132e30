#include "daemon/recall.h"

#include "api/read/plan.h"

static bool copy_body(void *context, const Row *row) {
    buffer_add_slice(context, row->body);
    return false;
}

static bool fetch(Store *store, QueryKind kind, const JobId *job, Buffer *body, bool *ended,
                  Fault *fault) {
    return store_query(store, &(Query){.kind = kind, .job = *job}, copy_body, body, ended, fault) &&
           (!body->failed || fail_no_memory(fault));
}

static bool load_chunks(Store *store, const JobId *job, StillWanted *wanted, void *context,
                        Problem *problem, Fault *fault) {
    Decoder decoder = {.problem = problem};
    Buffer chunk = {0}, view = {0};
    bool ended, ok = problem_init(problem, fault);
    /* A missing chunk is damage only if the job has not been erased meanwhile. */
    for (int64_t index = 0; ok && !decoder.done; index++)
        ok = (!wanted || wanted(context)) && store_chunk(store, job, index, &chunk, fault) &&
             (chunk.size || fetch(store, QUERY_JOB, job, &view, &ended, fault)) &&
             decode_chunk(&decoder, buffer_slice(&chunk), fault);
    buffer_free(&chunk);
    buffer_free(&view);
    return ok;
}

static bool read_best(Slice body, Recalled *recalled, Fault *fault) {
    Problem *problem = &recalled->problem;
    recalled->has_best = true;
    return ((names_index(&problem->tasks) && names_index(&problem->columns)) ||
            fail_no_memory(fault)) &&
           plan_read(body, &widest_limits, problem, &recalled->best.columns, fault) &&
           (solution_evaluate(&recalled->best, problem) || fail_no_memory(fault));
}

bool recall_problem(Store *store, const JobId *job, StillWanted *wanted, void *context,
                    Recalled *recalled, Fault *fault) {
    Buffer best = {0};
    bool ok = load_chunks(store, job, wanted, context, &recalled->problem, fault) &&
              fetch(store, QUERY_BEST, job, &best, &recalled->ended, fault) &&
              (!best.size || read_best(buffer_slice(&best), recalled, fault));
    buffer_free(&best);
    return ok;
}

bool recall_if_solved(Store *store, const JobId *job, Recalled *recalled, Fault *fault) {
    Buffer best = {0};
    bool ok = fetch(store, QUERY_BEST, job, &best, &recalled->ended, fault) &&
              (!best.size || recall_problem(store, job, NULL, NULL, recalled, fault));
    buffer_free(&best);
    return ok;
}

void recalled_free(Recalled *recalled) {
    problem_free(&recalled->problem);
    solution_free(&recalled->best);
}

bool recall_options(Store *store, const JobId *job, Options *options, Fault *fault) {
    Buffer view = {0};
    Job stored;
    bool ended;
    job_init(&stored);
    bool ok = fetch(store, QUERY_JOB, job, &view, &ended, fault) &&
              job_read(&stored, buffer_slice(&view), fault);
    *options = stored.options;
    job_free(&stored);
    buffer_free(&view);
    return ok;
}

/* When to try again. Every request is safe to repeat: those that make a job have a key. */
#include "cli/client/transfer.h"

#include "util/clock.h"

#include <math.h>
#include <stdio.h>
#include <strings.h>
#include <time.h>

enum { RETRY_FOR = 60, RETRY_FOR_STREAM = 600, MOST_HANG_UPS = 3 };
static const double FIRST_PAUSE = 0.05, LONGEST_PAUSE = 2;

/* A run of failed attempts. All zeros is none. */
typedef struct {
    double deadline, pause;
    int hang_ups;
} Outage;

ClientRequest job_request(const char *job, const char *rest) {
    ClientRequest request = {0};
    snprintf(request.path, sizeof request.path, "/v1/jobs/%s%s", job, rest);
    return request;
}

static bool is_busy(long status) { return status == 429 || (status >= 502 && status <= 504); }

static bool may_pass(CURLcode code) {
    static const CURLcode passing[] = {
        CURLE_COULDNT_RESOLVE_HOST, CURLE_COULDNT_CONNECT, CURLE_OPERATION_TIMEDOUT,
        CURLE_SSL_CONNECT_ERROR,    CURLE_SEND_ERROR,      CURLE_RECV_ERROR,
        CURLE_GOT_NOTHING,          CURLE_PARTIAL_FILE,    CURLE_HTTP2,
        CURLE_HTTP2_STREAM};
    for (size_t i = 0; i < COUNT_OF(passing); i++)
        if (code == passing[i]) return true;
    return false;
}

/* An address where nothing ever answered is more likely wrong than down for a moment. A port that
 * serves TLS hangs up on plain HTTP every time. */
static bool is_worth_retrying(const Client *client, const TransferResult *attempt,
                              const Answer *answer, Outage *outage) {
    if (!attempt->code)
        return attempt->streamed || answer->status == 200 || is_busy(answer->status);
    if (!client->answered && attempt->sent && ++outage->hang_ups == MOST_HANG_UPS) return false;
    return client->reached && may_pass(attempt->code);
}

/* False if the next attempt would come too late. */
static bool await_retry(const Client *client, const ClientRequest *request,
                        const TransferResult *attempt, const Answer *answer, Outage *outage) {
    double usual = request->handler ? RETRY_FOR_STREAM : RETRY_FOR, now = clock_now();
    double patience = isnan(client->retry_for) ? usual : client->retry_for;
    bool first = outage->pause == 0;
    if (first) outage->deadline = now + patience;
    outage->pause = first ? FIRST_PAUSE : fmin(2 * outage->pause, LONGEST_PAUSE);
    double pause = fmax(outage->pause, attempt->retry_after);
    if (now + pause > outage->deadline) return false;
    if (first) {
        char why[600] = "the connection was lost";
        if (is_busy(answer->status))
            describe_refusal(answer, why, sizeof why);
        else if (attempt->code == CURLE_OPERATION_TIMEDOUT)
            snprintf(why, sizeof why, "%s", attempt->error);
        complain("%s: %s; trying again for up to %g s", client->url.data, why, patience);
    }
    nanosleep(&(struct timespec){(time_t)pause, (long)(1e9 * fmod(pause, 1))}, NULL);
    return true;
}

static const char *advice_for(const Client *client, CURLcode code) {
    bool secure = strncasecmp(client->url.data, "https", 5) == 0;
    if (code == CURLE_PEER_FAILED_VERIFICATION)
        return "use a host name that is in the daemon's certificate, and give a private "
               "authority's certificate as --cacert FILE or ISUD_CACERT";
    if (code == CURLE_SSL_CACERT_BADFILE)
        return "--cacert or ISUD_CACERT must name a PEM file of certificates";
    if (code == CURLE_COULDNT_RESOLVE_PROXY)
        return "check the variables http_proxy, https_proxy and no_proxy";
    if (client->answered) return "check that the daemon is running, and try again";
    if (code == CURLE_SSL_CONNECT_ERROR) return "if the daemon has no TLS, use http://";
    if (!secure && (code == CURLE_GOT_NOTHING || code == CURLE_RECV_ERROR ||
                    code == CURLE_SEND_ERROR || code == CURLE_UNSUPPORTED_PROTOCOL))
        return "if the daemon has TLS, use https://";
    return "start a daemon with 'isudd', or name a running one with --server URL or ISUD_SERVER";
}

static int explain_failure(const Client *client, const TransferResult *attempt) {
    if (attempt->code == CURLE_OUT_OF_MEMORY) return complain_of_memory(), EXIT_ERROR;
    complain("no answer from %s: %s", client->url.data,
             attempt->code ? attempt->error : "the stream closed");
    complain("%s", advice_for(client, attempt->code));
    return EXIT_ERROR;
}

int client_call(Client *client, const ClientRequest *request, Answer *answer) {
    StreamHandler *handler = request->handler;
    Outage outage = {0};
    TransferResult attempt;
    bool in_doubt = false, sent_before = false;
    do {
        attempt = transfer(client, request, answer);
        if (handler && handler->done) return 0;
        if (handler) handler->lost(handler->context);
        client->reached |= attempt.sent;
        client->answered |= answer->status >= 200;
        /* A refusal stands even if the server hung up on the rest of the upload. */
        if (answer->status >= 300) attempt.code = CURLE_OK;
        /* An earlier attempt may have erased the job, even one that got a 503 during its commit. */
        if (request->method == HTTP_DELETE && sent_before && says_no_job(answer))
            answer->status = 204;
        sent_before |= attempt.sent;
        in_doubt |=
            attempt.sent && (attempt.code || answer->status == 502 || answer->status == 504);
        if (attempt.streamed) outage = (Outage){0};
        if (!attempt.code && answer->status / 100 == 2) {
            if (!handler || answer->status == 204) return 0;
            if (answer->body.size) return complain_of_bad_answer(client);
        }
    } while (is_worth_retrying(client, &attempt, answer, &outage) &&
             await_retry(client, request, &attempt, answer, &outage));
    int status = answer->status >= 300 ? explain_refusal(client, request, answer)
                                       : explain_failure(client, &attempt);
    if (request->key && in_doubt && (attempt.code || is_busy(answer->status)))
        complain("the job may have been made; to get no second one, repeat this with "
                 "--idempotency-key %s",
                 request->key);
    return status;
}

#include "daemon/config.h"

#include "api/options.h"
#include "daemon/log.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <uv.h>

enum { EXIT_USAGE = 2, MOST_WORKERS = 4096, MOST_QUEUED = 10000000 };

static const char help[] =
    "Usage: isudd [FLAG]...\n"
    "Serves the isud set partitioning solver over HTTP.\n"
    "\n"
    "  --listen HOST:PORT  default 127.0.0.1:8780; port 0 picks a free one\n"
    "  --state-dir DIR     where jobs are kept; default $STATE_DIRECTORY, else\n"
    "                      $XDG_STATE_HOME/isud, else ~/.local/state/isud\n"
    "  --workers N         solver threads, over all jobs; default: one for each CPU\n"
    "  --no-auth           allow an address other than loopback, open to all who reach it\n"
    "  --max-body BYTES    of a request, and of a file after unzipping; default 1073741824\n"
    "  --max-tasks N       default 100000\n"
    "  --max-columns N     default 5000000\n"
    "  --max-nonzeros N    default 200000000\n"
    "  --max-queued N      jobs waiting for a worker; default 10000\n"
    "  --help, --version\n";

static bool set_state_dir(Config *config, const char *base, const char *rest, Fault *fault) {
    int size = snprintf(config->state_dir, sizeof config->state_dir, "%s%s", base, rest);
    return (size > 0 && (size_t)size < sizeof config->state_dir) ||
           fail(fault, FAULT_INVALID_VALUE, "the state folder's path is empty or too long");
}

static bool choose_state_dir(Config *config, Fault *fault) {
    static const char *const choices[][2] = {
        {"STATE_DIRECTORY", ""}, {"XDG_STATE_HOME", "/isud"}, {"HOME", "/.local/state/isud"}};
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        const char *base = getenv(choices[i][0]);
        if (base && *base) return set_state_dir(config, base, choices[i][1], fault);
    }
    return fail(fault, FAULT_INVALID_VALUE, "HOME is not set, so --state-dir is needed");
}

static bool read_count(const char *flag, uint64_t most, uint64_t *count, Fault *fault) {
    return read_whole(flag, slice_of(optarg), 1, most, count, fault);
}

static bool apply_flag(Config *config, int flag, const char *word, Fault *fault) {
    Limits *limits = &config->limits;
    switch (flag) {
    case 'l':
        config->listen = optarg;
        return true;
    case 'a':
        config->no_auth = true;
        return true;
    case 's':
        return set_state_dir(config, optarg, "", fault);
    case 'w':
        return read_count("--workers", MOST_WORKERS, &config->workers, fault);
    case 'q':
        return read_count("--max-queued", MOST_QUEUED, &config->most_queued, fault);
    case 'b':
        return read_count("--max-body", widest_limits.bytes, &limits->bytes, fault);
    case 't':
        return read_count("--max-tasks", widest_limits.tasks, &limits->tasks, fault);
    case 'c':
        return read_count("--max-columns", widest_limits.columns, &limits->columns, fault);
    case 'n':
        return read_count("--max-nonzeros", widest_limits.nonzeros, &limits->nonzeros, fault);
    case ':':
        return fail(fault, FAULT_INVALID_VALUE, "%s needs a value", word);
    default:
        return fail(fault, FAULT_INVALID_VALUE, "unknown flag %s", word);
    }
}

int config_parse(Config *config, int argc, char **argv) {
    static const struct option flags[] = {{"listen", required_argument, NULL, 'l'},
                                          {"state-dir", required_argument, NULL, 's'},
                                          {"workers", required_argument, NULL, 'w'},
                                          {"no-auth", no_argument, NULL, 'a'},
                                          {"max-body", required_argument, NULL, 'b'},
                                          {"max-tasks", required_argument, NULL, 't'},
                                          {"max-columns", required_argument, NULL, 'c'},
                                          {"max-nonzeros", required_argument, NULL, 'n'},
                                          {"max-queued", required_argument, NULL, 'q'},
                                          {"help", no_argument, NULL, 'h'},
                                          {"version", no_argument, NULL, 'v'},
                                          {0}};
    *config = (Config){
        .listen = "127.0.0.1:8780",
        .workers = uv_available_parallelism(),
        .most_queued = 10000,
        .limits = {.bytes = 1 << 30, .tasks = 100000, .columns = 5000000, .nonzeros = 200000000}};
    Fault fault = {0};
    bool ok = true;
    for (int flag; ok && (flag = getopt_long(argc, argv, ":h", flags, NULL)) != -1;) {
        if (flag == 'h' || flag == 'v') {
            fputs(flag == 'h' ? help : "isudd " PACKAGE_VERSION "\n", stdout);
            return 0;
        }
        ok = apply_flag(config, flag, argv[optind - 1], &fault);
    }
    if (ok && optind < argc)
        ok = fail(&fault, FAULT_INVALID_VALUE, "unexpected argument %s", argv[optind]);
    if (ok && (config->state_dir[0] || choose_state_dir(config, &fault))) return CONFIG_GO_ON;
    log_line("%s; try 'isudd --help'", fault.detail);
    return EXIT_USAGE;
}

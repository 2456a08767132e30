/* The daemon's settings, from its command line. */
#ifndef DAEMON_CONFIG_H
#define DAEMON_CONFIG_H

#include "api/problem.h"

#include <limits.h>

typedef struct {
    const char *listen;
    char state_dir[PATH_MAX];
    uint64_t workers;
    uint64_t most_queued;
    Limits limits;
    bool no_auth;
} Config;

enum { CONFIG_GO_ON = -1 };

/* CONFIG_GO_ON, or the exit status once it has printed the help, the version or a complaint. */
int config_parse(Config *config, int argc, char **argv);

#endif

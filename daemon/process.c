#include "daemon/process.h"

#include "util/clock.h"

#include <dirent.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>
#include <uv.h>

enum { SPARE_DESCRIPTORS = 64, MOST_CONNECTIONS = 65536 };
/* A thread's stack counts against the limit in full, though little of it is ever touched. */
enum { STACK_BYTES = 8 << 20, OWN_THREADS = 20, THREADS_A_WORKER = 2 };

/* Each open stream holds a descriptor, and the usual soft limit is only 1,024. */
unsigned process_claim_connections(void) {
    struct rlimit limit = {.rlim_cur = 1024};
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        struct rlimit raised = {limit.rlim_max, limit.rlim_max};
        if (setrlimit(RLIMIT_NOFILE, &raised) == 0) limit = raised;
    }
    if (limit.rlim_cur > MOST_CONNECTIONS) return MOST_CONNECTIONS - SPARE_DESCRIPTORS;
    unsigned count = (unsigned)limit.rlim_cur;
    return count > 2 * SPARE_DESCRIPTORS ? count - SPARE_DESCRIPTORS : count / 2;
}

/* The fields of /proc/self/statm. */
typedef enum { MEMORY_RESIDENT = 1, MEMORY_DATA = 5 } MemoryKind;

static double memory_bytes(MemoryKind kind) {
    char line[256], *at = line;
    double pages = NAN;
    FILE *file = fopen("/proc/self/statm", "re");
    if (!file) return NAN;
    if (fgets(line, sizeof line, file))
        for (unsigned field = 0; field <= kind; field++) pages = strtod(at, &at);
    fclose(file);
    return pages * (double)sysconf(_SC_PAGESIZE);
}

uint64_t process_usual_memory(void) {
    uint64_t total = uv_get_total_memory(), allowed = uv_get_constrained_memory();
    return (allowed && allowed < total ? allowed : total) / 10 * 9;
}

void process_limit_memory(uint64_t bytes, unsigned workers) {
    double mapped = memory_bytes(MEMORY_DATA);
    struct rlimit limit;
    if (!bytes || isnan(mapped) || getrlimit(RLIMIT_DATA, &limit) != 0) return;
    uint64_t stacks = (OWN_THREADS + (uint64_t)THREADS_A_WORKER * workers) * STACK_BYTES;
    rlim_t wanted = (rlim_t)mapped + stacks + bytes;
    if (wanted < limit.rlim_cur) limit.rlim_cur = wanted;
    setrlimit(RLIMIT_DATA, &limit);
}

static double count_descriptors(void) {
    DIR *folder = opendir("/proc/self/fd");
    if (!folder) return NAN;
    double count = -1; /* the folder's own */
    for (const struct dirent *entry; (entry = readdir(folder));) count += entry->d_name[0] != '.';
    closedir(folder);
    return count;
}

Usage process_usage(void) {
    return (Usage){read_clock(CLOCK_PROCESS_CPUTIME_ID), memory_bytes(MEMORY_RESIDENT),
                   count_descriptors()};
}

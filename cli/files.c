#include "cli/cli.h"

#include "api/read/plan.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_STEP = 1 << 16 };

/* A regular file is mapped, which saves a copy; anything else is read. */
typedef struct {
    Slice bytes;
    void *mapping;
    Buffer copy;
} File;

static const char *display_name(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static bool map_file(int descriptor, File *file) {
    struct stat about;
    if (fstat(descriptor, &about) != 0 || !S_ISREG(about.st_mode) || about.st_size == 0)
        return false;
    size_t size = (size_t)about.st_size;
    void *mapping = mmap(NULL, size, PROT_READ, MAP_PRIVATE | MAP_POPULATE, descriptor, 0);
    if (mapping == MAP_FAILED) return false;
    *file = (File){.bytes = {mapping, size}, .mapping = mapping};
    return true;
}

static bool copy_file(int descriptor, File *file) {
    char block[READ_STEP];
    ssize_t size;
    while (!file->copy.failed && (size = read(descriptor, block, sizeof block)) != 0) {
        if (size < 0 && errno != EINTR) return false;
        if (size > 0) buffer_add(&file->copy, block, (size_t)size);
    }
    file->bytes = buffer_slice(&file->copy);
    errno = ENOMEM;
    return !file->copy.failed;
}

static bool open_file(const char *path, File *file) {
    bool named = strcmp(path, "-") != 0;
    int descriptor = named ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    bool ok =
        descriptor >= 0 && ((named && map_file(descriptor, file)) || copy_file(descriptor, file));
    if (!ok) complain("%s: %s", display_name(path), strerror(errno));
    if (named && descriptor >= 0) close(descriptor);
    return ok;
}

static void close_file(File *file) {
    if (file->mapping) munmap(file->mapping, file->bytes.size);
    buffer_free(&file->copy);
}

static void complain_of_fault(const char *path, const Fault *fault) {
    char line[32] = "";
    if (fault->line) snprintf(line, sizeof line, ", line %zu", fault->line);
    complain("%s%s%s%s: %s", display_name(path), line, fault->pointer[0] ? ", at " : "",
             fault->pointer, fault->detail);
}

static const char *path_of_fault(const Arguments *arguments, const Fault *fault) {
    const char *path = NULL;
    if (fault->part)
        path = strcmp(fault->part, LOCKS_PART) == 0 ? arguments->locked : arguments->initial;
    return path ? path : arguments->problem;
}

bool load_files(const Arguments *arguments, Job *job, Problem *problem) {
    File problem_file = {0}, plan_file = {0}, locks_file = {0};
    Fault fault = {0};
    job_init(job);
    bool ok = problem_init(problem, &fault) && open_file(arguments->problem, &problem_file) &&
              (!arguments->initial || open_file(arguments->initial, &plan_file)) &&
              (!arguments->locked || open_file(arguments->locked, &locks_file));
    Submission submission = {problem_file.bytes, plan_file.bytes, arguments->fields};
    submission.fields.values[FIELD_LOCKS] = locks_file.bytes;
    ok = ok && submission_read(&submission, &widest_limits, job, problem, &fault);
    if (fault.code) complain_of_fault(path_of_fault(arguments, &fault), &fault);
    close_file(&problem_file);
    close_file(&plan_file);
    close_file(&locks_file);
    return ok;
}

bool load_plan(const Arguments *arguments, const Problem *problem, Indices *plan) {
    File file = {0};
    Fault fault = {0};
    Reading reading = READING_DEFAULT;
    Slice encoding = arguments->fields.values[FIELD_READING + READING_ENCODING];
    bool ok =
        open_file(arguments->plan, &file) &&
        (!encoding.data || reading_set(&reading, READING_ENCODING, encoding, &fault)) &&
        plan_read_encoded(file.bytes, reading.encoding, &widest_limits, problem, plan, &fault);
    if (fault.code) complain_of_fault(arguments->plan, &fault);
    close_file(&file);
    return ok;
}

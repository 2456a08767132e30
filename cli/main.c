#include "cli/cli.h"

#include "api/writer.h"

#include <malloc.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static const char help[] =
    "Usage: isud COMMAND [ARGUMENT]...\n"
    "Solves set partitioning problems, such as crew pairing.\n"
    "\n"
    "  solve PROBLEM       find cheaper and cheaper plans, with no daemon\n"
    "  check PROBLEM PLAN  print a plan's cost, or why it is no solution\n"
    "\n"
    "'isud COMMAND --help' tells more; 'isud --version' prints the version.\n";

void complain(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_message("isud: ", format, arguments);
    va_end(arguments);
}

int usage_error(const char *command, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_message("isud: ", format, arguments);
    va_end(arguments);
    fprintf(stderr, "Try 'isud %s%s--help'.\n", command, *command ? " " : "");
    return EXIT_USAGE;
}

static int dispatch(int argc, char **argv) {
    if (argc < 2) return usage_error("", "a command is needed");
    Slice command = slice_of(argv[1]);
    if (slice_is(command, "solve")) return solve_command(argc - 1, argv + 1);
    if (slice_is(command, "check")) return check_command(argc - 1, argv + 1);
    if (slice_is(command, "--help") || slice_is(command, "-h"))
        fputs(help, stdout);
    else if (slice_is(command, "--version"))
        puts("isud " PACKAGE_VERSION);
    else
        return usage_error("", "there is no command " QUOTED, QUOTE(command));
    return 0;
}

/* A small problem is solved in milliseconds, of which page faults would take a quarter. This keeps
 * a stretch of the heap on huge pages. */
static void prepare_heap(void) {
#if defined(M_TRIM_THRESHOLD) && defined(MADV_HUGEPAGE)
    enum { STRETCH = 24 << 20 };
    mallopt(M_MMAP_THRESHOLD, STRETCH + (1 << 20));
    mallopt(M_TRIM_THRESHOLD, 2 * STRETCH);
    char *stretch = malloc(STRETCH);
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    if (stretch) (void)madvise(stretch - (uintptr_t)stretch % page, STRETCH, MADV_HUGEPAGE);
    free(stretch);
#endif
}

int main(int argc, char **argv) {
    prepare_heap();
    int status = dispatch(argc, argv);
    if (fflush(stdout) == 0 && !ferror(stdout)) return status;
    complain("cannot write to standard output");
    return EXIT_ERROR;
}

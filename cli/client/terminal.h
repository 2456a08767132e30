/* The progress line at the foot of a terminal, and Ctrl-C. */
#ifndef CLI_CLIENT_TERMINAL_H
#define CLI_CLIENT_TERMINAL_H

#include "job/job.h"

bool terminal_is_live(void);
void show_progress_line(const Job *job, double seconds);
/* Must come before any other output. */
void erase_progress_line(void);

/* From now on Ctrl-C says how to get back to the job, before it ends the program. */
void print_hint_on_interrupt(const char *job, const char *server);

#endif

#ifndef DAEMON_LOG_H
#define DAEMON_LOG_H

/* One line on standard error, with its control characters spelt out. Safe from any thread. */
void log_line(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif

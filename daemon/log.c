#include "daemon/log.h"

#include "api/writer.h"

void log_line(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_message("isudd", format, arguments);
    va_end(arguments);
}

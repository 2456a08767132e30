/* The files of the web page, which are built into the daemon. */
#ifndef API_PAGE_H
#define API_PAGE_H

#include "util/buffer.h"

typedef struct {
    const char *name;
    const unsigned char *bytes;
    size_t size;
} Asset;

/* Made by api/page/embed.sh. The last has no name. */
extern const Asset assets[];

#endif

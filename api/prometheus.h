/* Writes Prometheus's text format. A name that ends in _total is a counter, and any other a gauge.
 * No text here is a user's, so nothing is escaped. */
#ifndef API_PROMETHEUS_H
#define API_PROMETHEUS_H

#include "util/buffer.h"

void write_family(Buffer *out, const char *name, const char *help);
/* `label` may be NULL. */
void write_sample(Buffer *out, const char *name, const char *label, const char *text, double value);
/* A family of one sample; nothing if the value is NAN. */
void write_metric(Buffer *out, const char *name, const char *help, double value);

#endif

/* Closures of airports in JSON, as a schedule and its edits give them. */
#ifndef FORMATS_SCHEDULE_CLOSURES_JSON_H
#define FORMATS_SCHEDULE_CLOSURES_JSON_H

#include "formats/json/reader.h"

/* Reads an airport's id. In edits, it must be one that the schedule lists, that has a closure, or
 * that is among `flown`. A submission passes NULL, and may name any. */
bool member_closed_airport(JsonReader *reader, const Names *flown, Slice *airport);
/* Adds the list at the cursor to the schedule's closures, except those that end by `now`. */
bool member_closures(JsonReader *reader, const Names *flown, double now);

/* Checks a submission's closures, once its flights and its `now` are final. */
bool closures_check_submitted(const Reading *reading);

#endif

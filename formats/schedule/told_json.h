/* A schedule's member "told": the orders of the crews, where its pairings do not imply them. */
#ifndef FORMATS_SCHEDULE_TOLD_JSON_H
#define FORMATS_SCHEDULE_TOLD_JSON_H

#include "formats/json/reader.h"

bool member_told(JsonReader *reader);
/* Nothing if there are none. */
void told_write(Buffer *out, const Problem *problem);

#endif

/* A pairing's duties in JSON, as a plan shows them. They say what its crew was told. */
#ifndef FORMATS_SCHEDULE_DUTIES_JSON_H
#define FORMATS_SCHEDULE_DUTIES_JSON_H

#include "formats/json/reader.h"
#include "job/schedule/schedule.h"

/* Reads them as DutyTimes. Users' own pairings may have a member of this name too, so any value is
 * taken, and `duties` is left empty unless each has a report, a release and its number of legs, all
 * in order. */
bool member_duties(JsonReader *reader, Buffer *duties);

#endif

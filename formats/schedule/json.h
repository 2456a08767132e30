/* The JSON members of flight schedules. Each function reads the value at the cursor. */
#ifndef FORMATS_SCHEDULE_JSON_H
#define FORMATS_SCHEDULE_JSON_H

#include "formats/json/members.h"
#include "job/schedule/schedule.h"

/* Makes the reader's problem a schedule. The others need one. */
bool member_schedule(JsonReader *reader);
/* Takes a flight whose times have their offsets. Its fault needs no place. */
typedef bool FlightSink(JsonReader *reader, const NamedFlight *flight, void *context);
bool member_flights(JsonReader *reader, FlightSink *sink, void *context);
bool member_moment(JsonReader *reader, Moment *moment);
/* One that is at no airport, and so on the schedule's own clock unless it has an offset. */
bool member_schedule_time(JsonReader *reader, Moment *moment);
bool member_change_until(JsonReader *reader);
bool member_removal_penalty(JsonReader *reader);

#endif

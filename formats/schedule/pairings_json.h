/* Reads pairings in JSON, at the cursor, into the `given` of the reader's schedule. */
#ifndef FORMATS_SCHEDULE_PAIRINGS_JSON_H
#define FORMATS_SCHEDULE_PAIRINGS_JSON_H

#include "formats/json/members.h"
#include "job/schedule/schedule.h"

/* A list, whose pairings get these marks. Unless they are GIVEN_INITIAL, an id alone stands for a
 * pairing that came before. */
bool pairings_json_read(JsonReader *reader, uint32_t marks);
/* An initial solution: such a list, a plan as the API gives it, or a submission that has one. */
bool pairings_json_read_file(JsonReader *reader);

/* The fault has no place. */
bool find_flight(const Problem *problem, Slice id, uint32_t *flight, Fault *fault);
/* Adds those of the list at the cursor. */
bool member_legs(JsonReader *reader, Indices *legs);

#endif

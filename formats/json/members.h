/* The JSON members that submissions and edits have in common. Each function reads the value at
 * the cursor into the reader's problem or job. */
#ifndef FORMATS_JSON_MEMBERS_H
#define FORMATS_JSON_MEMBERS_H

#include "formats/json/reader.h"

bool member_name(JsonReader *reader);
bool member_priority(JsonReader *reader);
/* Null lifts it. */
bool member_max_changes(JsonReader *reader);
bool member_options(JsonReader *reader);
bool member_tasks(JsonReader *reader);
bool member_columns(JsonReader *reader);
bool member_find_limit(JsonReader *reader, Slice id, uint32_t *limit);
bool member_locks(JsonReader *reader);

#endif

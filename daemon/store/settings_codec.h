/* The records of a schedule that have small letters: its rules, zones, airports, period and
 * closures, what its flights say for themselves, and the ids of the cancelled ones. codec.h defines
 * them. */
#ifndef DAEMON_STORE_SETTINGS_CODEC_H
#define DAEMON_STORE_SETTINGS_CODEC_H

#include "daemon/store/chunks.h"

void settings_put_records(Encoder *encoder, const Problem *problem);
/* One record, after the schedule's flights. */
bool settings_take_record(ChunkReader *source, char letter, Problem *problem);
/* The list of rules that starts the record S. */
bool settings_take_numbered_rules(ChunkReader *source, Schedule *schedule);

#endif

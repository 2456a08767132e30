/* The records of a schedule's crews, and of what a repair may change. codec.h defines them. */
#ifndef DAEMON_STORE_CREWS_CODEC_H
#define DAEMON_STORE_CREWS_CODEC_H

#include "daemon/store/chunks.h"
#include "job/schedule/schedule.h"

void put_legs(Buffer *chunk, Legs legs);
bool take_legs(ChunkReader *source, const Schedule *schedule, Indices *legs);

void crews_put_records(Encoder *encoder, const Problem *problem);
/* A whole chunk with the letter J, X or K. */
bool crews_take_records(ChunkReader *source, char letter, Decoder *decoder);

#endif

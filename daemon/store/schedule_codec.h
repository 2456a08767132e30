/* The stored records of a flight schedule: S, F, E, Y, G and Q in codec.h, and a solution's new
 * pairings. */
#ifndef DAEMON_STORE_SCHEDULE_CODEC_H
#define DAEMON_STORE_SCHEDULE_CODEC_H

#include "daemon/store/chunks.h"

void schedule_put_records(Encoder *encoder, const Problem *problem);
/* Takes the rest of the chunk. An S makes the problem a schedule. */
bool schedule_take_records(ChunkReader *source, char letter, Decoder *decoder);
bool schedule_is_whole(const Decoder *decoder);

/* Those of the columns that the schedule has not announced. */
void pairings_encode(const Problem *problem, const Indices *columns, Buffer *out);
/* Announces them, and adds those that the problem lacks. */
bool decode_pairings(Problem *problem, Slice records, Fault *fault);

#endif

// clang-format off
/* A problem as the store holds it. Every later release must read what this one writes.
 *
 * A problem is a sequence of chunks of about 1 MiB. A chunk is a letter and then whole records of
 * that kind. A number is an unsigned LEB128; a cost is an IEEE 754 double, little-endian; a set is
 * its size, its first index, and the step to each next one. A string, such as an id, is its length
 * in bytes, and those bytes. A time is its minutes as a cost, and then 1440 plus its zone, which is
 * an offset in minutes, or 10000 for none, or 10001 for Z.
 *
 *   H  one record: version (1); tasks, and how many of the first are just numbered; the same two
 *      for columns
 *   T  the id of each task that is not just numbered
 *   N  the same for columns
 *   L  each limit: its id, and its min, max, under_cost and over_cost as costs (infinite for none)
 *   C  each column: its cost, and its set of tasks
 *   O  in place of C, if any column's tasks were given out of order: the same, and then its order
 *      as a string (job/task_order.h)
 *   W  in place of both, if the problem has limits: as O, and then the set of the limits that it
 *      uses, and each of those weights as a cost
 *   I  the set of the initial solution's columns, if one was given
 *   B  the set of the baseline's columns, if that is another plan
 *   R  one record, unless all is as by default: the constant, the change penalty and the uncovered
 *      cost (NaN for none), as costs; Problem.positions; the set of locked columns
 *   M  one record: max_changes as a cost (infinite for none), and 1 or 0 for Problem.has_penalty;
 *      without it there is no max_changes, and a penalty was given if it is not 0
 *   U  each task with an uncovered cost of its own: its index, and that cost
 *   P  one record, unless both are as by default: the overcover cost (NaN for none), and 1 if the
 *      problem has a list of limits, or else 0
 *   V  each task with a demand or an overcover cost of its own: its index, its demand, and
 *      that cost (NaN for none)
 *   D  the id of each dropped column of the baseline
 *   S  one record, for a flight schedule: a number of rules, and each as a cost, in the order that
 *      settings_codec.c lists (0 since there is the letter r); `now` as a time;
 *      Schedule.generation; its lists dropped, cancelled and retimed, each as a string with the
 *      items of a JSON list
 *   F  each flight: the ids of the airports that it leaves and reaches, and its two times
 *   r  each rule that is not null: its name, and its JSON value as a string; a rule that is
 *      missing has its default
 *   z  each zone: its name; its longitude and the first and last minute that it covers, as costs;
 *      how many offsets it has then, and each as the time from which it holds
 *   a  each listed airport: its id; its zone's index plus 1, or else 0; its min_connection,
 *      aircraft_change, layover_cost, min_rest and longitude as costs (NaN for none); and 1 if it
 *      has layovers or else 0
 *   p  one record, if there is either: the index of the schedule's zone plus 1, or else 0; and the
 *      period's two times (infinite for none)
 *   f  each flight with any of these: its index; its aircraft's id, or an empty string; 1 if it is
 *      deadhead_only or else 0; and its deadhead_cost (NaN for none)
 *   c  each closure: its airport's id, and its two times
 *   x  the id of each flight that the job or an ancestor has cancelled, unless it was added again;
 *      without this letter, those in the list cancelled of S count
 *   E  each base: its airport's id
 *   Y  each base that limits its crews or has some in the baseline: its index; its crews,
 *      extra_crew_cost and reserves as costs (infinite for none); 1 or 0 for each of Base.has_dates
 *      and is_repaired; its lists dates, baseline and limited, each as its size and then each day
 *      (since 1970, modulo 2^32) with its crews; and the index of the first limited day's limit
 *   J  each crew: its id; its marks (job/schedule/pairing_list.h); its base's index and its
 *      most_flown, each plus 1 modulo 2^32; the id of the flight that it has lost, or an empty
 *      string; its legs as in G; and how many duties it was told, each as its report and release in
 *      minutes, as costs, and the number of legs up to its end
 *   X  one record, if there is any of them: change_until as a time (infinite for none), the removal
 *      penalty as a cost, and the set Schedule.moved
 *   G  in place of C, each column of a schedule: its crew plus 1, or else 0; how many legs it has;
 *      and each leg, as twice its flight's index, plus 1 for a deadhead
 *   K  in place of J up to SQLite 3 and PostgreSQL 2, each crew that has left: its column,
 *      and 1 if it is under way or else 0
 *   Q  one record, unless Schedule.baseline_totals is empty: that text, as a string
 *   Z  no record: the end
 *
 * They come in that order. To store more, add a letter: a reader refuses one that it does not
 * know, so an older release never solves part of a problem.
 *
 * The columns that clients add to an open job are a sequence of their own, of this kind of chunk:
 *
 *   A  each column: its id, and then as W
 *
 * A schedule's solution is stored with its new pairings. These records have no letter before them:
 * each is a column's id, and then as G. */
// clang-format on
#ifndef DAEMON_STORE_CODEC_H
#define DAEMON_STORE_CODEC_H

#include "daemon/store/chunks.h"

bool problem_encode(const Problem *problem, Chunks *chunks, Fault *fault);

/* Takes the chunks in order, until decoder->done. It hashes no id: see names_index. */
bool decode_chunk(Decoder *decoder, Slice chunk, Fault *fault);

static inline bool chunk_has_columns(Slice chunk) {
    return chunk.size && chunk.data[0] && strchr("COW", chunk.data[0]);
}
/* Whether all the ids that the header counts have come. */
bool decoder_check_ids(const Decoder *decoder, Fault *fault);

#endif

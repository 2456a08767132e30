/* What each crew must be told: how its pairing in a plan differs, from `now` on, from its orders.
 */
#ifndef FORMATS_SCHEDULE_NOTICES_H
#define FORMATS_SCHEDULE_NOTICES_H

#include "job/schedule/schedule.h"

#include <jansson.h>

typedef enum { NEWS_REPORT, NEWS_LEG, NEWS_RELEASE, NEWS_LOST } NewsKind;

/* A flight as a crew was told it. Only the id may be known of one that is cancelled. */
typedef struct {
    uint32_t task;      /* NO_INDEX if it is cancelled */
    const json_t *item; /* as it was before the edits, or NULL if they left it alone */
} ToldFlight;

/* A time that is absent is NAN. */
typedef struct {
    NewsKind kind;
    uint32_t position; /* of the leg among the pairing's, or the duty's number */

    /* Of a report or a release. A report that is called off has no `at`. */
    uint32_t airport;
    Moment at, was, rests_until;

    /* Of a leg. */
    ToldFlight flight;
    bool deadhead;
    const char *change; /* as "retimed" */
} News;

typedef struct {
    const char *change; /* as "stood down" */
    uint32_t column;    /* NO_INDEX if the crew has no pairing left */
    uint32_t replaced;  /* the baseline's column, or a number after the columns for a dropped one */
    uint32_t base;      /* an airport, or NO_INDEX if it is unknown */
    Moment by;          /* when the first difference shows */
    uint32_t first, end; /* of its news, in which the lost legs come last */
    bool is_removed;
} Notice;

/* JSON objects by their ids. */
typedef struct {
    Names ids;
    json_t *items;
} ItemIndex;

/* All zeros may be freed. */
typedef struct {
    Buffer list; /* of Notice, the most urgent first */
    Buffer news;
    ItemIndex former; /* private: the flights that the edits changed, as they were */
} Notices;

/* Whether crews have been told a baseline that something has happened to since. */
bool schedule_has_notices(const Problem *problem);
/* There are none unless the above holds. False without memory. */
bool notices_find(Notices *notices, const Problem *problem, const Indices *columns);
void notices_free(Notices *notices);

static inline const News *news_at(const Notices *notices, uint32_t index) {
    return BUFFER_ITEMS(&notices->news, News) + index;
}

/* It has no data for a fresh crew. */
Slice notice_crew(const Problem *problem, const Notice *notice, NumberText *room);
/* As the crew knew it. What is unknown is empty or NAN. */
NamedFlight told_flight(const Problem *problem, ToldFlight flight, FlightRoom *room);

#endif

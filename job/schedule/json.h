/* A schedule's flights and pairings as JSON. */
#ifndef JOB_SCHEDULE_JSON_H
#define JOB_SCHEDULE_JSON_H

#include "job/schedule/schedule.h"

/* The members that follow a flight's id: its airports, its times and any aircraft. */
void flight_write_members(Buffer *out, const Problem *problem, uint32_t task);
/* As the next item of a list. */
void flight_write_item(Buffer *out, const Problem *problem, uint32_t task);
void named_flight_write_item(Buffer *out, const NamedFlight *flight);
/* The members "now", "bases" and "rules", and any "zone", "airports", "closures" and "period". */
void schedule_write_settings(Buffer *out, const Problem *problem);

/* The member "legs", as a submission has it. */
void pairing_write_legs(Buffer *out, const Problem *problem, Legs legs);
/* Opens the next object of a list, with the members that a crew is told of a duty. */
void duty_open_object(Buffer *out, Period times, uint32_t legs);
/* As the next item of a list: one of Problem.dropped, of which only the id is known. */
void dropped_write_bare(Buffer *out, const Problem *problem, uint32_t number);
/* A column's base, its legs with their times, and its duties. */
void pairing_write_members(Buffer *out, const Problem *problem, uint32_t column);
/* The members that a plan adds to a column: those, and "replaces". */
void pairing_describe(Buffer *out, const Problem *problem, uint32_t column);

/* A solution's members. The first has the columns that are not announced yet. */
void schedule_write_new_pairings(Buffer *out, const Problem *problem, const Indices *columns);
void schedule_write_stranded(Buffer *out, const Problem *problem, const Indices *columns);

#endif

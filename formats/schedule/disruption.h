/* The members of edits that disrupt a schedule's flights. */
#ifndef FORMATS_SCHEDULE_DISRUPTION_H
#define FORMATS_SCHEDULE_DISRUPTION_H

#include "formats/edits/reader.h"
#include "job/schedule/edits.h"

/* Reads the value at the cursor, and adds what it changes to the record's open list. */
typedef bool DisruptionReader(JsonReader *reader, Disruption *disruption, EditsRecord *record);

DisruptionReader read_retimings, read_cancellations, read_reopenings, read_added_flights,
    read_pairing_locks;

/* Before retimings and cancellations, finds the flights that the parent knows to be cancelled. */
bool recall_cancellations(JsonReader *reader, Disruption *disruption);
/* Before reopenings and closures, which may name an airport that only an added flight uses. */
bool note_added_airports(EditsReader *editor, Disruption *disruption);
bool read_closures(EditsReader *editor, const Disruption *disruption);
/* After the added flights, records those that closures have cancelled. */
void record_closed_flights(EditsReader *editor, const Disruption *disruption);

#endif

/* The members of edits that concern a schedule's crews and pairings. */
#ifndef FORMATS_SCHEDULE_CREW_EDITS_H
#define FORMATS_SCHEDULE_CREW_EDITS_H

#include "formats/edits/reader.h"
#include "job/schedule/edits.h"

/* The last step of the edits: reads them, and gives the child its crews and its first plan. */
bool edit_crews(EditsReader *editor, const Disruption *disruption, const Parent *parent);

#endif

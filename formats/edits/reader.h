/* The members of edits, and the steps of reading them that every kind of problem shares. */
#ifndef FORMATS_EDITS_READER_H
#define FORMATS_EDITS_READER_H

#include "formats/edits/record.h"
#include "formats/json/members.h"
#include "job/apply_edits.h"

/* Those before LATER_EDITS depend on others, and are read in this order once all have come. */
enum {
    EDIT_REMOVE_TASKS,
    EDIT_REMOVE_COLUMNS,
    EDIT_SET_COSTS,
    EDIT_REMOVE_LIMITS,
    EDIT_SET_LIMITS,
    EDIT_ADD_LIMITS,
    EDIT_ADD_TASKS,
    EDIT_ADD_COLUMNS,
    EDIT_LOCKS,
    EDIT_INITIAL,
    EDIT_NOW, /* from here on, only for a schedule */
    EDIT_RETIME,
    EDIT_CLOSE_AIRPORTS,
    EDIT_REOPEN_AIRPORTS,
    EDIT_ADD_FLIGHTS,
    EDIT_REMOVE_CREWS,
    EDIT_CHANGE_UNTIL, /* which is put off even if it is null */
    EDIT_REMOVAL_PENALTY,
    EDIT_BASES,
    EDIT_RULES,
    EDIT_AIRPORTS,
    LATER_EDITS
};
enum {
    EDIT_ON_REMOVED_TASK = LATER_EDITS,
    EDIT_NAME,
    EDIT_PENALTY,
    EDIT_MAX_CHANGES,
    EDIT_UNCOVERED,
    EDIT_OVERCOVER,
    EDIT_OPTIONS,
    EDIT_PRIORITY,
    EDIT_KEEP_BASELINE,
    EDIT_OPEN
};
extern const char *const edit_names[]; /* then NULL */

typedef struct {
    JsonReader reader; /* first, so that a pointer to it is a pointer to this */
    EditSet edit_set;
    Deferred later[LATER_EDITS];
    EditsRecord record;
    bool changes_more; /* whether the edits change something that the record does not count */
} EditsReader;

static inline EditSet *edit_set_of(JsonReader *reader) {
    return &((EditsReader *)reader)->edit_set;
}
static inline EditsRecord *record_of(JsonReader *reader) {
    return &((EditsReader *)reader)->record;
}

typedef enum { ID_OF_TASK, ID_OF_COLUMN, ID_OF_LIMIT } IdSpace;

bool edits_find_in_parent(JsonReader *reader, IdSpace space, Slice id, uint32_t *index);
/* Puts NO_INDEX in `numbers` for each id in the list at the cursor. */
bool edits_read_removals(JsonReader *reader, IdSpace space, uint32_t *numbers);
/* Records the ids that `read` adds to `names`. */
bool edits_add_items(JsonReader *reader, const Names *names, bool (*read)(JsonReader *));
/* Reads a member that was put off, if it was given, into a list of the record. */
bool edits_make(EditsReader *editor, int member, bool (*read)(JsonReader *));
/* Gives the child the parent's limits, as remove_limits and set_limits leave them. */
bool edits_carry_limits(EditsReader *editor);
bool edits_check_some_task(const Problem *problem, Fault *fault);

#endif

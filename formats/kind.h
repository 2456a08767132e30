/* How each kind of problem is read, edited and written, where the kinds differ. */
#ifndef FORMATS_KIND_H
#define FORMATS_KIND_H

#include "formats/edits/reader.h"
#include "formats/submission_fields.h"
#include "job/solution.h"

typedef enum { PLAN_INITIAL, PLAN_BASELINE, PLAN_LOCKED } PlanRole;

typedef struct {
    /* Takes or refuses the fields that are not for every kind. */
    bool (*read_fields)(const Fields *fields, const Reading *reading);
    /* The list at the cursor of a JSON submission. */
    bool (*read_plan_member)(JsonReader *reader, PlanRole role);
    /* A plan file, in place of any initial solution that the problem has. */
    bool (*read_initial_file)(Slice bytes, const Reading *reading);
    /* A plan file for `isud check`. A kind may keep it in the problem until it has been judged. */
    bool (*read_plan_file)(Slice bytes, const Reading *reading, Indices *plan);

    /* Refuses a member of edits that is for another kind. */
    bool (*takes_edit)(JsonReader *reader, int member);
    /* Makes the reader's problem from the parent and the members that were put off. */
    bool (*edit)(EditsReader *editor, const Parent *parent);

    /* For an export: the member that holds the problem, and the next item of one of its plans. */
    void (*export_problem)(Buffer *out, const Problem *problem);
    void (*export_column)(Buffer *out, const Problem *problem, const Indices *plan,
                          uint32_t column);
    bool start_may_overlap; /* whether edits can leave overlaps in the initial solution */

    /* For a plan: its CSV, and in its JSON the items for the columns that edits took away and for
     * the tasks that are uncovered, or else overcovered. */
    void (*write_csv)(Buffer *out, const Problem *problem, const Solution *solution);
    void (*write_dropped)(Buffer *out, const Problem *problem);
    void (*write_tasks)(Buffer *out, const Problem *problem, const Solution *solution,
                        bool uncovered);

    /* Both may be NULL. They are for the member "totals" of a submission's baseline. */
    bool (*read_baseline_totals)(JsonReader *reader);
    void (*export_baseline_totals)(Buffer *out, const Problem *problem);

    /* These may be NULL. They add JSON members to a plan's column, a plan and an inspection. */
    void (*describe_column)(Buffer *out, const Problem *problem, uint32_t column);
    void (*describe_plan)(Buffer *out, const Problem *problem, const Indices *columns);
    void (*inspect)(Buffer *out, const Problem *problem);
} FormatOps;

const FormatOps *format_ops(const Problem *problem);

#endif

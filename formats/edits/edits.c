#include "formats/edits/edits.h"

#include "formats/edits/reader.h"
#include "formats/kind.h"
#include "formats/text/encoding.h"
#include "job/validate.h"
#include "util/json_writer.h"

static bool read_policy(JsonReader *reader) {
    Slice word;
    if (!cursor_string(&reader->cursor, "\"drop_column\" or \"keep_column\"", &word)) return false;
    edit_set_of(reader)->keep_columns = slice_is(word, "keep_column");
    write_key(&record_of(reader)->members, edit_names[EDIT_ON_REMOVED_TASK]);
    write_string(&record_of(reader)->members, word);
    return slice_is(word, "keep_column") || slice_is(word, "drop_column") ||
           cursor_fail(&reader->cursor, FAULT_INVALID_VALUE,
                       "on_removed_task must be drop_column or keep_column, not " QUOTED,
                       QUOTE(word));
}

static bool read_price_edit(JsonReader *reader, int member, double *price) {
    /* No number could say that every task must be covered exactly again. */
    if (member != EDIT_PENALTY && cursor_null(&reader->cursor))
        *price = NAN;
    else if (!member_price(reader, edit_names[member], member == EDIT_UNCOVERED, price))
        return false;
    write_number_member(&record_of(reader)->members, edit_names[member], *price);
    return true;
}

static bool read_max_changes_edit(JsonReader *reader) {
    if (!member_max_changes(reader)) return false;
    write_number_member(&record_of(reader)->members, edit_names[EDIT_MAX_CHANGES],
                        reader->problem->max_changes);
    return true;
}

static bool read_member(EditsReader *editor, int member) {
    JsonReader *reader = &editor->reader;
    if (member == MEMBER_UNKNOWN) return member_refuse(reader, edit_names);
    if (member == EDIT_UNCOVERED)
        return read_price_edit(reader, member, &reader->problem->uncovered_cost);
    if (member == EDIT_OVERCOVER)
        return read_price_edit(reader, member, &reader->problem->overcover_cost);
    if (member == EDIT_MAX_CHANGES) return read_max_changes_edit(reader);
    if (member != EDIT_CHANGE_UNTIL && cursor_null(&reader->cursor)) return true;
    if (!format_ops(reader->parent)->takes_edit(reader, member)) return false;
    switch (member) {
    case EDIT_ON_REMOVED_TASK:
        return read_policy(reader);
    case EDIT_NAME:
        return member_name(reader);
    case EDIT_PRIORITY:
        return member_priority(reader);
    case EDIT_OPEN:
        return cursor_truth(&reader->cursor, &reader->job->open);
    case EDIT_PENALTY:
        reader->problem->has_penalty = true;
        return read_price_edit(reader, member, &reader->problem->change_penalty);
    case EDIT_OPTIONS:
        return member_options(reader);
    case EDIT_KEEP_BASELINE:
        if (!cursor_truth(&reader->cursor, &editor->edit_set.keep_baseline)) return false;
        write_truth_member(&editor->record.members, edit_names[member],
                           editor->edit_set.keep_baseline);
        return true;
    default:
        return member_defer(reader, &editor->later[member]);
    }
}

static bool read_members(EditsReader *editor) {
    JsonCursor *cursor = &editor->reader.cursor;
    if (!cursor->text.size) return true;
    bool ok = cursor_enter(cursor, '{', "an object of edits");
    for (int member; ok && (member = cursor_next_member(cursor, edit_names)) != MEMBER_END;)
        ok = read_member(editor, member);
    return cursor_ok(cursor) && cursor_finish(cursor);
}

/* The new job's start is the edits' own plan, or else the parent's. */
static bool check_start(EditsReader *editor, const Parent *parent) {
    JsonReader *reader = &editor->reader;
    const Deferred *initial = &editor->later[EDIT_INITIAL];
    if (!initial->waiting)
        return !parent->awaits_plan ||
               fail(reader->fault, FAULT_PARENT_UNSOLVED,
                    "job %s has no solution yet, so there is no plan to repair",
                    reader->job->parent.text);
    if (!editor->edit_set.keep_baseline) return true;
    reader->cursor.place = initial->place;
    return cursor_fail(
        &reader->cursor, FAULT_INVALID_VALUE,
        "initial_solution becomes the baseline, so it cannot come with keep_baseline");
}

static bool same_price(double a, double b) { return a == b || (isnan(a) && isnan(b)); }

/* If the problem is still the parent's, so are the name and the bound. */
static bool continue_parent(const EditsReader *editor, const Job *parent, Job *job, Fault *fault) {
    const Problem *before = editor->reader.parent, *after = editor->reader.problem;
    if (!editor->edit_set.keep_baseline || editor->record.total || editor->changes_more ||
        before->locked.count != after->locked.count ||
        before->change_penalty != after->change_penalty ||
        before->removal_penalty != after->removal_penalty ||
        before->max_changes != after->max_changes ||
        !same_price(before->uncovered_cost, after->uncovered_cost) ||
        !same_price(before->overcover_cost, after->overcover_cost))
        return true;
    if (!job->open) job->bound = parent->bound;
    return job->name || !parent->name || job_set_name(job, slice_of(parent->name), fault);
}

bool edits_read(Slice bytes, const Parent *parent, const Caps *caps, Job *job, Problem *problem,
                Fault *fault) {
    job->options = parent->job->options;
    job->priority = parent->job->priority;
    SourceText source = {.text = slice_of("")};
    bool ok = source_decode(&source, bytes, caps->bytes, fault) &&
              (!source.guessed_line || job_warn(job, fault, GUESSED_EDITS, source.guessed_line));
    EditsReader editor = {.reader = {.cursor = cursor_open(source.text, fault),
                                     .caps = caps,
                                     .problem = problem,
                                     .parent = parent->outline,
                                     .job = job,
                                     .fault = fault,
                                     .tasks_declared = true}};
    problem->change_penalty = parent->outline->change_penalty;
    problem->has_penalty = parent->outline->has_penalty;
    problem->max_changes = parent->outline->max_changes;
    problem->overcover_cost = parent->outline->overcover_cost;
    problem->uncovered_cost = parent->outline->uncovered_cost;
    ok = ok && edit_set_init(&editor.edit_set, parent->outline, fault) && read_members(&editor) &&
         check_start(&editor, parent) && format_ops(parent->outline)->edit(&editor, parent) &&
         continue_parent(&editor, parent->job, job, fault) &&
         (record_write(&editor.record, &job->edits) || fail_no_memory(fault)) &&
         validate_job(job, problem, caps, fault);
    record_free(&editor.record);
    edit_set_free(&editor.edit_set);
    reader_close(&editor.reader);
    buffer_free(&source.storage);
    return ok;
}

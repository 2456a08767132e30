/* How columns enter an open pool, and how they leave it. */
#include "solver/base/random.h"
#include "solver/base/simd.h"
#include "solver/base/sort.h"
#include "solver/engine/pricer.h"
#include "solver/tuning.h"

#include <stdlib.h>
#include <string.h>

/* ---- Entering ---- */

/* Where the table has the column with that note, or 0 in its place. */
static uint32_t *find_twin(const Pricer *pricer, List note) {
    uint64_t hash = note.count;
    for (uint32_t i = 0; i < note.count; i++) hash = (hash + note.at[i]) * 0x9e3779b97f4a7c15ULL;
    for (uint32_t at = (uint32_t)hash_mix(hash);; at++) {
        uint32_t *slot = &pricer->twins[at & pricer->mask];
        if (!*slot) return slot;
        List other = column_note(pricer->pool, *slot - 1);
        if (other.at && other.count == note.count &&
            !memcmp(other.at, note.at, note.count * sizeof *note.at))
            return slot;
    }
}

/* A layout takes it that leaving a task open costs more than any column, and knows which columns
 * have no task. */
static bool suits_layout(const isud_problem *offered, uint32_t column, const Pool *pool) {
    if (!pool) return true;
    double stake = pool->rules ? column_stake(offered, column) : fabs(offered->matrix.cost[column]);
    return 2 * stake <= pool->artificial_cost &&
           (column_tasks(&offered->matrix, column).count || !pool_is_exact(pool));
}

void take_offers(Pricer *pricer, Seat *seat, Pool *pool, Run *run) {
    const isud_problem *offered = seat->offered;
    pthread_mutex_lock(&run->lock);
    uint32_t next = pricer->known;
    for (; seat->taken < seat->offers; seat->taken++) {
        List note = column_note(offered, seat->taken);
        uint32_t *twin = note.count ? find_twin(pricer, note) : NULL;
        if (twin && *twin) continue;
        if (!suits_layout(offered, seat->taken, pool) ||
            !problem_append(pricer->pool, offered, seat->taken, &pricer->room))
            break;
        if (pool && pool->rules) rules_join_column(pool->rules, pricer->pool, next);
        next++;
        seat->fresh++;
        if (twin) *twin = next;
    }
    pricer->known = next;
    pthread_mutex_unlock(&run->lock);
}

/* A long loop looks for a stop after so many columns. */
static bool goes_on(Run *run, uint32_t column) { return column % 4096 || !run_stopping(run); }

static bool list_notes(Pricer *pricer, Run *run) {
    size_t size = 1;
    while (size < 2 * pricer->room.columns) size *= 2;
    free(pricer->twins);
    pricer->mask = (uint32_t)(size - 1);
    if (!(pricer->twins = calloc(size, sizeof *pricer->twins))) return false;
    for (uint32_t column = 0; column < pricer->pool->matrix.columns && goes_on(run, column);
         column++)
        if (column_note(pricer->pool, column).count)
            *find_twin(pricer, column_note(pricer->pool, column)) = column + 1;
    return true;
}

/* For as many entries in each further column as the columns so far have, and some more. */
static size_t with_spare(size_t entries, size_t columns, size_t spare) {
    return entries + spare * (entries / (columns + 1) + tuning.spare_entries);
}

bool make_room_for_offers(Pricer *pricer, Run *run) {
    const isud_problem *pool = pricer->pool;
    ColumnSizes sizes = problem_sizes(pool);
    for (unsigned k = 0; k < pricer->seat_count; k++) {
        if (pricer->seats[k].taken == pricer->seats[k].offers) continue;
        ColumnSizes offers = problem_sizes(pricer->seats[k].offered);
        sizes = (ColumnSizes){sizes.columns + offers.columns, sizes.tasks + offers.tasks,
                              sizes.uses + offers.uses, sizes.notes + offers.notes};
    }
    size_t spare = (size_t)larger(tuning.pool_growth * (double)sizes.columns,
                                  tuning.spare_columns_per_task * (pool->matrix.tasks + 10.0) + 1);
    pricer->room =
        (ColumnSizes){sizes.columns + spare, with_spare(sizes.tasks, sizes.columns, spare),
                      pool->uses.tasks ? with_spare(sizes.uses, sizes.columns, spare) : 0,
                      pricer->is_generator ? with_spare(sizes.notes, sizes.columns, spare) : 0};
    if (!problem_reserve(pricer->pool, pricer->room) ||
        !run_make_room(run, (uint32_t)pricer->room.columns) ||
        (pricer->is_generator && !list_notes(pricer, run)))
        return false;
    pricer->known = pool->matrix.columns;
    for (unsigned k = 0; k < pricer->seat_count; k++)
        take_offers(pricer, &pricer->seats[k], NULL, run);
    return true;
}

/* A generator's may be dropped at any time anyway. */
bool take_last_offers(Pricer *pricer, Run *run) {
    return pricer->is_generator || !pricer->seat_count ||
           pricer->seats->taken == pricer->seats->offers || make_room_for_offers(pricer, run);
}

/* ---- Leaving ---- */

static size_t columns_to_keep(const Pricer *pricer) {
    return pricer->lasting + tuning.kept_per_task * (size_t)pricer->pool->matrix.tasks +
           tuning.kept_spare;
}

bool pool_is_crowded(const Pricer *pricer) {
    return pricer->is_generator && !pricer->is_closed && !pricer->pins &&
           (double)pricer->pool->matrix.columns > tuning.crowding * (double)columns_to_keep(pricer);
}

static void mark_cheapest(const Pricer *pricer, Run *run, const double *duals, Ranked *ranked,
                          uint32_t *number) {
    const Matrix *matrix = &pricer->pool->matrix;
    for (uint32_t column = 0; column < matrix->columns; column++) {
        if (!goes_on(run, column)) return;
        ranked[column] =
            (Ranked){column < pricer->lasting ? -INFINITY
                                              : problem_reduced_cost(pricer->pool, column, duals),
                     column};
    }
    size_t count = rank_select(ranked, matrix->columns, columns_to_keep(pricer));
    for (size_t k = 0; k < count; k++) number[ranked[k].index] = 0;
}

bool drop_columns(Pricer *pricer, Run *run, const double *duals, uint32_t *number) {
    uint32_t columns = pricer->pool->matrix.columns;
    Ranked *ranked = malloc(columns * sizeof *ranked);
    isud_problem *kept = problem_copy_rules(pricer->pool);
    bool ok = ranked && kept;
    if (ok) mark_cheapest(pricer, run, duals, ranked, number);
    free(ranked);
    for (uint32_t column = 0; ok && column < columns && goes_on(run, column); column++) {
        if (number[column] == NONE) continue;
        number[column] = kept->matrix.columns;
        ok = !problem_copy_column(kept, pricer->pool, column);
    }
    if (!ok) run_fail(run, ISUD_NO_MEMORY);
    ok = ok && !run_stopping(run);
    if (ok) {
        statistics_add_own(&run->statistics, MEASURE_DROPPED, columns - kept->matrix.columns);
        isud_problem former = *pricer->pool;
        *pricer->pool = *kept;
        *kept = former;
    }
    isud_problem_free(kept);
    return ok;
}

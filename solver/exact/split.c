#include "solver/exact/split.h"

#include "solver/base/bitset.h"
#include "solver/base/random.h"
#include "solver/base/vector.h"

#include <math.h>

/* A probe takes a few pivots. After RELIABLE of them, a pair's history stands in for more. The
 * search for a better split gives up after PATIENCE in a row that were not. */
enum { PROBE_PIVOTS = 20, RELIABLE = 2, PATIENCE = 8 };

bool splitter_init(Splitter *s, Relaxation *relaxation, const TaskIndex *index) {
    *s = (Splitter){.relaxation = relaxation, .index = index};
    pairs_init(&s->pairs, relaxation->matrix, &s->arena);
    s->removed = TAKE_RAW(&s->arena, uint32_t, relaxation->matrix->columns);
    s->history = TAKE(&s->arena, SplitRecord, s->pairs.table_size);
    s->ranked = TAKE_RAW(&s->arena, Ranked, s->pairs.capacity);
    return meter_allocated(relaxation->meter, &s->arena);
}

void splitter_free(Splitter *s) { arena_free(&s->arena); }

static List column_removals(Splitter *s, uint32_t column, Side side) {
    Relaxation *r = s->relaxation;
    uint32_t count = 0;
    if (side == APART) s->removed[count++] = column;
    List tasks = column_tasks(r->matrix, column);
    /* Clearing `alive` for the moment lists each column once. */
    for (uint32_t i = 0; side == TOGETHER && i < tasks.count; i++) {
        List others = task_columns(s->index, tasks.at[i]);
        for (uint32_t k = 0; k < others.count; k++) {
            if (others.at[k] == column || !bit_test(r->alive, others.at[k])) continue;
            bit_clear(r->alive, others.at[k]);
            s->removed[count++] = others.at[k];
        }
        r->meter->work += 4 * (uint64_t)others.count;
    }
    for (uint32_t k = 0; k < count; k++) bit_set(r->alive, s->removed[k]);
    return (List){s->removed, count};
}

List split_removals(Splitter *s, const Split *split, Side side) {
    if (split->second == NONE) return column_removals(s, split->first, side);
    List a = task_columns(s->index, split->first), b = task_columns(s->index, split->second);
    uint32_t count = 0;
    for (uint32_t i = 0, k = 0; i < a.count || k < b.count;) {
        uint32_t left = i < a.count ? a.at[i] : NONE, right = k < b.count ? b.at[k] : NONE;
        uint32_t column = s->removed[count] = left < right ? left : right;
        count += ((left == right) == (side == APART)) & bit_test(s->relaxation->alive, column);
        i += left <= right;
        k += right <= left;
    }
    s->relaxation->meter->work += 3 * ((uint64_t)a.count + b.count);
    return (List){s->removed, count};
}

bool choose_any_split(Splitter *s, Split *split) {
    const Relaxation *r = s->relaxation;
    double lowest = INFINITY;
    for (uint32_t task = 0; task < r->matrix->tasks; task++) {
        List columns = task_columns(s->index, task);
        uint32_t living = 0, best = NONE;
        for (uint32_t k = 0; k < columns.count; k++) {
            if (!bit_test(r->alive, columns.at[k])) continue;
            if (!living++ || r->reduced[columns.at[k]] < r->reduced[best]) best = columns.at[k];
        }
        if (living < 2 || r->reduced[best] >= lowest) continue;
        lowest = r->reduced[best];
        *split = (Split){.first = best, .second = NONE, .share = 1};
    }
    r->meter->work += 2 * matrix_nonzeros(r->matrix);
    return lowest < INFINITY;
}

static double removed_share(const Split *split, Side side) {
    return side == APART ? split->share : 1 - split->share;
}

/* The product favours splits that raise both sides. */
static double score(const Splitter *s, const Split *split) {
    double least =
        (s->mean_gain[APART] + s->mean_gain[TOGETHER]) / 100 + 1e-6 * s->relaxation->simplex.scale;
    return (split->gain[APART] + least) * (split->gain[TOGETHER] + least);
}

static uint64_t pair_key(const Split *split) {
    return hash_key((uint64_t)split->first << 32 | split->second);
}

/* The history is a cache: the place may hold another pair's record. */
static SplitRecord *record_place(const Splitter *s, const Split *split) {
    return &s->history[pair_key(split) & (s->pairs.table_size - 1)];
}

static uint32_t times_probed(const Splitter *s, const Split *split) {
    const SplitRecord *record = record_place(s, split);
    return record->key == pair_key(split) ? record->probes : 0;
}

static Split estimate(const Splitter *s, Pair pair) {
    Split split = {pair.first, pair.second, pair.share, {0}};
    bool known = times_probed(s, &split);
    /* Columns of one task are few and tend to matter, so each is probed early. */
    double urge = !known && pair.second == NONE ? 10 : 1;
    for (Side side = APART; side <= TOGETHER; side++) {
        double unit = known ? record_place(s, &split)->gain[side]
                            : s->mean_gain[side] + 1e-3 * s->relaxation->simplex.scale;
        split.gain[side] = removed_share(&split, side) * unit * urge;
    }
    return split;
}

static void probe(Splitter *s, Split *split, double cutoff) {
    SplitRecord *record = record_place(s, split);
    if (!times_probed(s, split)) *record = (SplitRecord){.key = pair_key(split)};
    record->probes++;
    s->mean_count = smaller(s->mean_count + 1, 1000);
    for (Side side = APART; side <= TOGETHER; side++) {
        List removals = split_removals(s, split, side);
        double gain = simplex_probe(&s->relaxation->simplex, removals, cutoff, PROBE_PIVOTS);
        split->gain[side] = larger(gain, 0);
        double unit = smaller(split->gain[side] / larger(removed_share(split, side), 0.05), 1e30);
        record->gain[side] += (float)((unit - record->gain[side]) / record->probes);
        s->mean_gain[side] += (unit - s->mean_gain[side]) / s->mean_count;
    }
}

bool choose_split(Splitter *s, double cutoff, uint32_t probes, Split *split) {
    Relaxation *r = s->relaxation;
    pairs_list(&s->pairs, (List){r->support, r->support_size}, r->value, r->meter);
    if (!s->pairs.count) return false;
    for (uint32_t k = 0; k < s->pairs.count; k++) {
        Split candidate = estimate(s, s->pairs.at[k]);
        s->ranked[k] = (Ranked){-score(s, &candidate), k};
    }
    size_t count = rank_select(s->ranked, s->pairs.count, probes ? probes : 1);
    rank_sort(s->ranked, count);
    *split = estimate(s, s->pairs.at[s->ranked[0].index]);
    bool prepared = false;
    double best = -1;
    for (size_t k = 0, since = 0; count > 1 && k < count && since < PATIENCE; k++, since++) {
        Split candidate = estimate(s, s->pairs.at[s->ranked[k].index]);
        if (times_probed(s, &candidate) < RELIABLE) {
            prepared = prepared || simplex_prepare_probes(&r->simplex, PROBE_PIVOTS);
            if (!prepared || !meter_tick(r->meter, 1)) break;
            probe(s, &candidate, cutoff);
        }
        if (score(s, &candidate) > best) {
            best = score(s, &candidate);
            *split = candidate;
            since = 0;
        }
    }
    return true;
}

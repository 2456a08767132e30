#include "solver/exact/branching.h"

#include "solver/base/bitset.h"
#include "solver/base/random.h"
#include "solver/base/simd.h"

#include <string.h>

/* A probe takes a few pivots. After RELIABLE of them, a pair's history stands in for more. The
 * search for a better split gives up after PATIENCE in a row that were not. */
enum { PROBE_PIVOTS = 20, RELIABLE = 2, PATIENCE = 8 };

bool splitter_init(Splitter *s, Relaxation *relaxation, Tree *tree) {
    *s = (Splitter){.relaxation = relaxation, .tree = tree};
    pairs_init(&s->pairs, relaxation->matrix, &s->arena);
    s->removed = TAKE_RAW(&s->arena, uint32_t, relaxation->matrix->columns);
    s->holders = TAKE_RAW(&s->arena, double, relaxation->matrix->tasks);
    s->ranked = TAKE_RAW(&s->arena, Ranked, s->pairs.capacity);
    return meter_allocated(relaxation->meter, &s->arena);
}

void splitter_free(Splitter *s) { arena_free(&s->arena); }

static bool removes(const Matrix *matrix, const Split *split, Side side, uint32_t column) {
    List tasks = column_tasks(matrix, column);
    if (split->second != NONE) {
        int held = list_holds(tasks, split->first) + list_holds(tasks, split->second);
        return held == (side == APART ? 2 : 1);
    }
    if (column == split->first) return side == APART;
    return side == TOGETHER && lists_meet(tasks, column_tasks(matrix, split->first));
}

/* Appends to the first `count` removals those among `columns`. */
static uint32_t add_removals(Splitter *s, const Split *split, Side side, List columns,
                             uint32_t count) {
    const Relaxation *r = s->relaxation;
    for (uint32_t k = 0; k < columns.count; k++)
        if (bit_test(r->alive, columns.at[k]) && removes(r->matrix, split, side, columns.at[k]))
            s->removed[count++] = columns.at[k];
    r->meter->work += 10 * (uint64_t)columns.count;
    return count;
}

List split_removals(Splitter *s, const Split *split, Side side) {
    const Relaxation *r = s->relaxation;
    const TaskIndex *index = &s->tree->index;
    List tasks =
        split->second == NONE ? column_tasks(r->matrix, split->first) : (List){&split->first, 1};
    if (!index->start || tasks.count > 1)
        return (List){s->removed,
                      add_removals(s, split, side, (List){r->living, r->living_count}, 0)};
    uint32_t count = add_removals(s, split, side, task_columns(index, tasks.at[0]), 0);
    if (split->second != NONE && side == TOGETHER)
        count = add_removals(s, split, side, task_columns(index, split->second), count);
    return (List){s->removed, count};
}

bool choose_any_split(Splitter *s, Split *split) {
    const Relaxation *r = s->relaxation;
    memset(s->holders, 0, r->matrix->tasks * sizeof *s->holders);
    for (uint32_t k = 0; k < r->living_count; k++) {
        List tasks = column_tasks(r->matrix, r->living[k]);
        for (uint32_t i = 0; i < tasks.count; i++) s->holders[tasks.at[i]]++;
        r->meter->work += 10 + 2 * (uint64_t)tasks.count;
    }
    *split = (Split){.first = NONE, .second = NONE, .share = 1};
    for (uint32_t k = 0; k < r->living_count; k++) {
        uint32_t column = r->living[k];
        List tasks = column_tasks(r->matrix, column);
        if (sum_over(tasks, s->holders) > tasks.count &&
            (split->first == NONE || r->reduced[column] < r->reduced[split->first]))
            split->first = column;
    }
    return split->first != NONE;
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
    return &s->tree->history[pair_key(split) & (s->tree->history_size - 1)];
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
    uint32_t earlier = times_probed(s, split);
    s->mean_count = smaller(s->mean_count + 1, 1000);
    for (Side side = APART; side <= TOGETHER; side++) {
        List removals = split_removals(s, split, side);
        double gain = simplex_probe(&s->relaxation->simplex, removals, cutoff, PROBE_PIVOTS);
        split->gain[side] = larger(gain, 0);
        double unit = smaller(split->gain[side] / larger(removed_share(split, side), 0.05), 1e30);
        record->gain[side] = (float)((unit + (double)record->gain[side] * earlier) / (earlier + 1));
        s->mean_gain[side] += (unit - s->mean_gain[side]) / s->mean_count;
    }
    record->probes = earlier + 1;
    record->key = pair_key(split);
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

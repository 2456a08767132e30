/* The tuned numbers of method `auto`, and of the duals and exact searches that it shares with the
 * other methods. They change how fast a run is, and never what it proves. Work is in the Meter's
 * units of about a nanosecond. Numerical tolerances stand beside the code that needs them. */
#ifndef SOLVER_TUNING_H
#define SOLVER_TUNING_H

/* ---- The method of multipliers ---- */

/* A column's step, as a share of the exact one. Overshooting a little converges sooner. */
static const double COLUMN_STEP = 1.2;
/* The multipliers' step after each sweep. With a full one they tend to swing. */
static const double MULTIPLIER_STEP = 0.9;
/* Columns of one length that are swept in a row, so that the processor can predict the loops. */
static const double SWEEP_RUN = 16;
/* Pricing is shared among the threads from this many columns on. Less is over before help comes. */
static const double SHARED_PRICING_COLUMNS = 50000;

/* A limit's typical weight in an LP, beside a task's 1. */
static const double LIMIT_WEIGHT = 1;

/* ---- Lagrangian duals ---- */

/* The working set, beside the columns in use: enough that few others price in during a round. */
static const double DUALS_WORKING_PER_TASK = 8;
static const double DUALS_WORKING_SPARE = 500;
/* Sweeps in a round, which then take about as long as its pricing. */
static const double DUALS_SWEEPS = 16;
/* The penalty is steered so that a round gains this share of what it loses by being inexact. */
static const double DUALS_GAIN_PER_LOSS = 0.035;
/* That steering ends in a standstill short of the LP's bound. So after this many rounds that add
 * under DUALS_STANDSTILL_SHARE of the climb, the penalty jumps to a multiple of the last useful. */
static const double DUALS_STANDSTILL_SHARE = 2e-4;
static const double DUALS_PATIENCE = 5;
static const double DUALS_JUMP = 100;
/* The duals have settled once a round adds this share of their climb, within these rounds. */
static const double DUALS_SETTLED_SHARE = 0.01;
static const double DUALS_FEWEST_ROUNDS = 3;
static const double DUALS_MOST_ROUNDS = 25;

/* ---- Sharing a thread's work ---- */

/* The duals' weight, as a multiple of all the moves'. Every move needs them. Once they have
 * settled, they get it again while they have lately closed DUALS_PAYING_SHARE of the gap. */
static const double DUALS_WEIGHT = 0.7;
static const double SETTLED_DUALS_WEIGHT = 0.05;
static const double DUALS_PAYING_SHARE = 0.02;
/* What the move with the best recent gain for its work adds to its weight. It gets all of that
 * while the moves have lately closed FULL_FAVOUR_SHARE of the gap. */
static const double FAVOUR = 8;
static const double FULL_FAVOUR_SHARE = 0.01;
/* Recent gains fade by a factor of e over this share of all the work so far. */
static const double GAIN_MEMORY = 0.125;
/* The proof's weight, as a multiple of all the moves': the least, so that it always ends; more at
 * first, since most proofs are short, of which half is left after PROOF_PATIENCE; and more again as
 * the tree closes its gap. It yields by PROOF_YIELD times the share of the gap that moves close. */
static const double PROOF_LEAST_WEIGHT = 0.08;
static const double PROOF_FIRST_WEIGHT = 2;
static const double PROOF_PATIENCE = 1e8;
static const double PROOF_PROGRESS_WEIGHT = 30;
static const double PROOF_YIELD = 10;
/* A tree's bound rises about evenly with each doubling of its work. Its progress no longer counts
 * if at that pace it needs more doublings than this. */
static const double PROOF_MOST_DOUBLINGS = 8;
/* The root is one thread's work, and the others wait for it to join in. */
static const double PROOF_ROOT_URGENCY = 4;
/* A proof's turn lengthens with the run, since an LP that is interrupted loses some ground. */
static const double PROOF_SHORTEST_TURN = 5e6;
static const double PROOF_TURN_SHARE = 1.0 / 16;
static const double PROOF_LONGEST_TURN = 1e9;

/* ---- The moves ---- */

/* Shares of the work while no move is paying. Dives find most of the late gains. */
static const double ZOOM_WEIGHT = 1;
static const double COSTLIEST_WEIGHT = 1.8;
static const double CP_WEIGHT = 0.2;
static const double DIVE_WEIGHT = 3.5;
static const double WHOLE_DIVE_WEIGHT = 15;
/* The whole dive has its full weight on plans of up to this many columns. Where tasks may have
 * several columns, local moves gain less, so it keeps that weight for longer. */
static const double SHORT_PLAN = 80;
static const double SHORT_COVER = 200;
/* Weights for a first try. Keeping the start's sound columns is tried first, since a start that is
 * nearly right is mended fastest that way. With no start only a whole dive is worth much. */
static const double COSTLY_BONUS = 150;
static const double WHOLE_DIVE_BONUS = 50;
static const double NO_START_BONUS = 400;
/* In a pool of this size the duals take long to settle. If there is a plan, the bonuses wait for
 * that, so that the quick moves have their chance first. */
static const double SLOW_DUALS_NONZEROS = 1.2e6;
/* What a try leaves of such a bonus. */
static const double BONUS_KEPT = 0.1;
static const double BONUS_KEPT_WITH_NO_PLAN = 0.5;
/* The work of one try. Steps of about 15 times cover groups from a few clusters to dozens. They
 * grow with the root of a pool's size from BUDGET_NONZEROS on. */
static const double ZOOM_SMALL_BUDGET = 1e5;
static const double ZOOM_MEDIUM_BUDGET = 1.5e6;
static const double ZOOM_LARGE_BUDGET = 2e7;
static const double COSTLIEST_SMALL_BUDGET = 2e5;
static const double COSTLIEST_LARGE_BUDGET = 5e6;
static const double CP_BUDGET = 1e7;
static const double BUDGET_NONZEROS = 1e6;
/* How fast a move's size changes at first, and at least. */
static const double ZOOM_SIZE_STEP = 0.5;
static const double DIVE_SIZE_STEP = 0.2;
static const double LEAST_SIZE_STEP = 0.05;
/* Steps down after a try that did not cope. An unfinished zoom is wasted, while a dive that ends
 * worse in sum often has parts that gain. */
static const double ZOOM_SHRINKING = 1.5;
static const double DIVE_SHRINKING = 0.4;

/* ---- Groups ---- */

/* How often a seed is drawn in proportion to its reduced cost, and not evenly. A few columns often
 * hold most of the gap, but the others must have their chance. */
static const double SEED_BY_COST_CHANCE = 0.8;
/* Growing looks at this many columns of a task, and follows none that reaches into more clusters
 * than a small zoom could hold. */
static const double GROW_DRAWS = 100;
enum { GROW_MOST_CLUSTERS = 4 };
/* In spreading, each task casts this many votes, each with the cheapest of some random columns. */
static const double SPREAD_VOTES = 2;
static const double SPREAD_DRAWS = 8;
/* Widening takes a pass over the pool, which only a budget of this much for each column is worth.
 * It is left out now and then, and its scores are lowered at random, so that groups differ. */
static const double WIDEN_BUDGET_PER_COLUMN = 5;
static const double WIDEN_CHANCE = 0.8;
static const double WIDEN_NOISE = 0.4;
/* The most of a zoom's group that is left to widening. A costly column can often go only together
 * with some that look sound. */
static const double ZOOM_NEIGHBOURS_ROOM = 0.3;
static const double ZOOM_COSTLIEST_ROOM = 0.5;
/* The share of the plan's typical reduced cost from which a column stands out, for a zoom and for a
 * dive. Later dives move the line by up to COSTLY_SPREAD times, and add that share of neighbours.
 */
static const double COSTLIEST_SHARE = 0.2;
static const double COSTLY_SHARE = 0.1;
static const double COSTLY_SPREAD = 4;
static const double COSTLY_NEIGHBOURS = 0.5;
/* A dive on more than this share of the tasks is left to the whole dive. */
static const double COSTLY_MOST = 0.85;
/* The tasks of the fastest dive at first. Sizes are drawn within a factor of the learnt one, since
 * some faults need more room than most. */
static const double DIVE_FIRST_TASKS = 300;
static const double DIVE_SIZE_SPREAD = 1.8;

/* ---- Zooms and the complementary problem ---- */

/* A zoom takes only as many columns as its budget can look at. */
static const double ZOOM_FEWEST_COLUMNS = 1000;
static const double ZOOM_WORK_PER_COLUMN = 100;
/* Enumeration gets about what an LP would cost. */
enum { ENUMERATION_WORK = 20000, ENUMERATION_WORK_PER_NONZERO = 60 };
/* A zoom's duals stop after these rounds, or once a round gains this share of what is at stake. If
 * they leave less than ZOOM_PRESOLVE_AGAIN of the columns, presolve has more to find. */
static const double ZOOM_MOST_ROUNDS = 12;
static const double ZOOM_SETTLED_SHARE = 0.1;
static const double ZOOM_PRESOLVE_AGAIN = 0.8;
/* A zoom's tree is small, so it probes few branchings and needs little memory. */
enum { ZOOM_PROBES = 6, ZOOM_TREE_BYTES = 16 << 20 };
/* Higher phases give directions that are hardly ever disjoint. */
static const double CP_LAST_PHASE = 12;
/* Of the cheapest candidates, the CP takes the cheapest within its phase: few enough for Clp. */
enum { CP_CANDIDATES_PER_TASK = 20, CP_COLUMNS_PER_TASK = 4 };
/* After so many fractional directions, the next ones mostly repeat them. */
enum { CP_MOST_FRACTIONAL = 4 };

/* ---- Dives ---- */

/* A dive's duals move fast, so its working set is small and often renewed. */
static const double DIVE_WORKING_PER_TASK = 3;
static const double DIVE_WORKING_SPARE = 50;
static const double DIVE_SWEEPS = 10;
/* Rounds without a pull. The duals are good already, so these only find the values. */
static const double DIVE_LP_ROUNDS = 4;
/* The least penalty and pull, as multiples of the typical reduced cost for each task. A penalty far
 * above the pull keeps the tasks covered while the cheap choices are made. */
static const double DIVE_PENALTY = 3.5;
static const double DIVE_FIRST_PULL = 0.02;
/* Later the penalty follows the pull. Much less pull never makes the values whole, and much more
 * keeps them from settling. */
static const double DIVE_PULL_PER_PENALTY = 0.55;
/* A dive starts this far below the pull at which the last one had half as many split tasks. */
static const double DIVE_PULL_LEAD = 4;
/* Past this many times its first pull, costs no longer steer a dive. */
static const double DIVE_PULL_RANGE = 10000;
/* The pull's growth in a round. Slower dives find better plans where whole ones are rare. */
static const double DIVE_FAST_GROWTH = 1.3;
static const double COSTLY_GROWTH = 1.15;
static const double FIRST_WHOLE_DIVE_GROWTH = 1.1;
static const double DIVE_GROWTH = 1.07;
static const double DIVE_SLOW_GROWTH = 1.02;
static const double DIVE_SLOWEST_GROWTH = 1.005;
/* A dive that grows by less than this has the time for short steps, which overshoot less. */
static const double DIVE_SLOW_BELOW = 1.04;
static const double DIVE_SLOW_COLUMN_STEP = 0.9;
static const double DIVE_SLOW_MULTIPLIER_STEP = 0.25;
/* The stake is what the plan costs above the group's LP. Until the values' cost has risen by
 * DIVE_HURRY of it little is decided, so even a slow dive hurries. It gives up at DIVE_GIVE_UP
 * times the stake. The rise is a mean over about DIVE_MEMORY rounds, since it swings. */
static const double DIVE_HURRY = 0.1;
static const double DIVE_HURRIED_GROWTH = 1.06;
static const double DIVE_GIVE_UP = 2.5;
static const double DIVE_MEMORY = 4;
/* A group is too small if its stake is under this share of its reduced cost. */
static const double DIVE_LEAST_STAKE = 0.1;
/* If a dive gains but leaves tasks open, other moves get this multiple of its work to cover them.
 */
static const double DIVE_TRIAL = 3;
/* Once this share of the work so far has gained nothing, a whole dive's result is tried in the
 * plan's place, unless it adds more than RESTART_MOST_LOSS times the gap. The trial ends when
 * RESTART_TRIAL of the work has not improved it. */
static const double RESTART_STALL = 0.25;
static const double RESTART_MOST_LOSS = 2;
static const double RESTART_TRIAL = 0.02;
/* A slow dive counts a task as whole if the squares of its columns' values add up to this. */
static const double DIVE_WHOLE_TASK = 0.95;
/* Under rules, whole values end a dive only once they meet every row to within this. */
static const double DIVE_UNMET = 0.2;
/* Rounding is worth a try once this share of the split tasks is left. It ignores small values. */
static const double DIVE_ROUND_BELOW = 0.4;
static const double DIVE_LEAST_ROUNDED = 0.05;

/* ---- Column generation: the master. Penalties and pulls are in mean duals of a task. ---- */

/* A step prices the active columns so many times, and sweeps the cheapest after each. */
static const double MASTER_ROUNDS = 3;
static const double MASTER_SWEEPS = 10;
static const double MASTER_WORKING_PER_TASK = 3;
/* The columns that stay active. Each step also looks at some dormant ones. */
static const double MASTER_ACTIVE_PER_TASK = 8;
static const double MASTER_ACTIVE_SPARE = 1000;
static const double MASTER_DORMANT_PER_ACTIVE = 3;
/* The penalty follows this multiple of the negative reduced costs for each task. Under the least
 * penalty the values swing too much to dive from. */
static const double MASTER_PENALTY = 1;
static const double MASTER_FIRST_PENALTY = 0.1;
static const double MASTER_LEAST_PENALTY = 0.03;
static const double MASTER_LEAST_DIVE_PENALTY = 0.05;
/* It also rises while the cosine between two steps of the duals is above MASTER_DRIFT. */
static const double MASTER_DRIFT = 0.8;
static const double MASTER_DRIFT_GROWTH = 6;
/* A first dual of this many times a column's cost for each task is brought down at once. */
static const double MASTER_WILD_DUAL = 3;
/* With no start the duals begin under a ceiling. One that rises faster doubles the rounds. */
static const double MASTER_CEILING = 1.2;
static const double MASTER_CEILING_GROWTH = 1.08;
/* The LP has settled when LP_MEMORY rounds have changed it by this share each. Every cycle halves
 * the share, down to the least. A window needs less. */
enum { LP_MEMORY = 4, LP_MOST_ROUNDS = 200 };
static const double LP_SETTLED_SHARE = 5e-5;
static const double LP_LEAST_SETTLED_SHARE = 1e-5;
static const double WINDOW_SETTLED_SHARE = 3e-4;
/* For exact duals: the master's steps before the simplex, and the columns that this starts with. */
static const double EXACT_DUALS_STEPS = 30;
static const double EXACT_DUALS_FIRST_PER_ROW = 3;

/* ---- Column generation: rounds and dives ---- */

/* Seconds between calls of a pricer that is awaited, and before `auto` is set up meanwhile. */
static const double POLL_INTERVAL = 5e-4;
static const double ROUND_PATIENCE = 0.02;
static const double ROUND_PATIENCE_PER_COLUMN = 1e-6;
/* After a round with few columns, the master takes more and more steps before the next. */
static const double FEW_COLUMNS_PER_TASK = 0.02;
static const double MOST_QUIET_STEPS = 4;
/* The pull's range, and the least penalty beside it. A fast dive ends about 1% above a slow one. */
static const double PULL_FIRST = 0.003;
static const double PULL_LAST = 30;
static const double PULL_PENALTY = 0.05;
static const double PULL_GROWTH = 1.07;
static const double PULL_FAST_GROWTH = 1.35;
enum { PULL_STEPS_PER_ROUND = 3 };
/* Of what the pull leaves open, this share is fixed in each round. */
static const double FIX_SHARE = 0.1;
/* A window's tasks, which grow after a cycle that has closed under STALLED_SHARE of the gap. */
static const double WINDOW_TASKS = 700;
static const double WINDOW_STALL_GROWTH = 1.5;
static const double STALLED_SHARE = 0.03;
/* A window grows by this factor between votes, in which a column counts by its value plus this. */
static const double WINDOW_GROWTH = 1.6;
static const double WINDOW_IDLE_VOTE = 0.05;
/* A plan is damaged if columns with a reduced cost above WINDOW_WILD_COST make up this share of its
 * cost. Its first dive then keeps to a window around them. */
static const double WINDOW_WILD_COST = 10;
static const double DAMAGE_LEAST_SHARE = 0.02;
static const double DAMAGE_WINDOW_TASKS = 1000;

/* ---- Column generation: `auto`, and proofs ---- */

/* The columns of an excerpt, and the work for each before new columns are worth a new one. */
static const double EXCERPT_PER_TASK = 30;
static const double EXCERPT_SPARE = 5000;
static const double EXCERPT_LEAST_WORK_PER_COLUMN = 5000;
/* Its work, as a share of the master's before it, and at least. */
static const double LP_IMPROVEMENT_SHARE = 0.3;
static const double DIVE_IMPROVEMENT_SHARE = 0.5;
static const double CYCLE_IMPROVEMENT_SHARE = 0.5;
static const double LEAST_IMPROVEMENT = 5e7;
/* A proof is slow, so its duals are lowered by a margin that makes it likely to succeed. Later
 * cycles take less. After more than a few new columns, the master first takes some steps. */
static const double BOUND_MARGIN = 2e-3;
static const double BOUND_FEW_COLUMNS = 0.02;
static const double BOUND_STEPS = 6;
enum { BOUND_MOST_ROUNDS = 40 };
/* The columns within the gap may multiply the pool by this before the plan is improved again. A
 * pricer that gives proofs is asked for them in so many idle cycles, since it may try harder. */
static const double GAP_MOST_GROWTH = 2;
enum { MOST_IDLE_CYCLES = 6 };

/* ---- The proof ---- */

/* Presolve repeats while a round removes this share of the nonzeros. */
static const double PRESOLVE_LEAST_SHARE = 1.0 / 16;
/* The search for blocking columns gets this work for each task and nonzero. Most are found early.
 */
enum { BLOCKING_WORK_PER_TASK = 20000, BLOCKING_WORK_PER_NONZERO = 100 };
/* The most memory for a bit for each task and column. Past it, such steps take longer than they
 * save, so they are skipped and counted in `skipped_for_size`. */
enum { INCIDENCE_BYTES = 32 << 20 };
/* The LP's first working set: as a rule it holds the optimal basis, given good duals. */
enum { LP_WORKING_PER_TASK = 4, LP_WORKING_SPARE = 200 };
/* The root starts over if its duals leave less than this share of the columns. */
static const double ROOT_RESTART_SHARE = 0.7;
/* Rounds of clique cuts, and the tasks for each cut of a round. More slow the LP by more than they
 * save, and so does any where columns outnumber tasks by more than CUT_MOST_COLUMNS_PER_TASK. */
enum { CUT_ROUNDS = 2, TASKS_PER_CUT = 12, CUT_MOST_COLUMNS_PER_TASK = 50 };
/* A cut must be violated by this much to raise the bound. Its search is quadratic in the
 * fractional columns, so it takes only so many. */
static const double CUT_LEAST_VIOLATION = 0.05;
enum { CUT_MOST_FRACTIONAL = 4096 };
/* For a search to the end: the branchings to try at a node, and the room for open nodes. */
enum { PROOF_PROBES = 20, PROOF_TREE_BYTES = 48 << 20 };
/* A probe takes a few pivots. After RELIABLE_PROBES of them, a pair's history stands in for more.
 * The search for a better branching gives up after PROBE_PATIENCE in a row that were not. */
enum { PROBE_PIVOTS = 20, RELIABLE_PROBES = 2, PROBE_PATIENCE = 8 };
/* The most pairs of tasks to choose a branching from. */
enum { PAIRS_PER_TASK = 16 };
/* Columns of one task are few and tend to matter, so each is probed early. */
static const double SINGLE_COLUMN_URGENCY = 10;
/* Joining tasks leads to a plan sooner, so that side goes first unless it raises the bound this
 * many times more. */
static const double TOGETHER_PREFERENCE = 1.5;
/* A plunge may go this share of the way from the best open node to the cutoff. */
static const double PLUNGE_SHARE = 0.3;
/* A core with more nonzeros gets no index by task: its LPs dwarf a pass over its columns. */
enum { TREE_MOST_INDEXED = 2000000 };

#endif

// A plan as the page shows it: its rows, with what each replaced, and a schedule's flights.
import { Clock, minutesOf, zoneOf } from "./clock.js";

/**
 * @param {Flight} flight
 * @returns {Leg}
 */
function legOf(flight) {
  return { ...flight, start: minutesOf(flight.departs), end: minutesOf(flight.arrives) };
}

/**
 * @param {Row["kind"]} kind
 * @param {Column} column
 * @returns {Row}
 */
function rowOf(kind, { id, cost, tasks, base = "", stranded = false, ...pairing }) {
  const legs = (pairing.legs ?? []).map(legOf);
  const ids = pairing.legs ? legs.map((leg) => leg.id) : tasks ?? [];
  const words = [id, ...ids, ...legs.flatMap(({ from, to }) => [from, to])];
  return {
    kind, id, cost, base, stranded, legs, tasks: ids, start: legs[0]?.start ?? 0,
    duties: (pairing.duties ?? []).map(
      ({ starts, ends, legs: size }) => ({ start: minutesOf(starts), end: minutesOf(ends), size })),
    words: `\n${words.join("\n")}\n`.toLowerCase(),
  };
}

/**
 * Gives each new row the removed one of its base that it is most like, and returns the others.
 * @param {Row[]} added
 * @param {Row[]} removed
 */
function matchChanges(added, removed) {
  const owners = new Map(removed.flatMap((row) => row.tasks.map((task) => [task, row])));
  // A crew that is under way keeps its first leg, so that counts for more than the others.
  const matches = added.flatMap((row) => [...new Set(row.tasks.map((task) => owners.get(task)))]
    .flatMap((old) => (old?.base === row.base ? [{
      row, old,
      likeness: row.tasks.filter((task) => old.tasks.includes(task)).length
        + (row.tasks[0] === old.tasks[0] ? row.tasks.length : 0),
    }] : [])));
  const left = new Set(removed);
  for (const { row, old } of matches.sort((a, b) => b.likeness - a.likeness)) {
    if (row.before || !left.delete(old)) continue;
    Object.assign(row, { kind: "altered", before: old, words: row.words + old.words });
  }
  return [...left];
}

/**
 * Whether a row holds the task, and if it is a flight, also flies it or also rides on it.
 * @param {Row | undefined} row
 * @param {{id: string, deadhead?: boolean}} task
 */
export function holds(row, { id, deadhead }) {
  const at = row?.tasks.indexOf(id) ?? -1;
  return at >= 0 && row?.legs[at]?.deadhead === deadhead;
}

/** @param {Leg[]} legs */
function commonestZone(legs) {
  const counts = new Map();
  for (const zone of legs.map(({ departs }) => zoneOf(departs))) {
    counts.set(zone, (counts.get(zone) ?? 0) + 1);
  }
  // Ties go by name, so that each plan of a job has the same zone.
  return [...counts].sort().sort((a, b) => b[1] - a[1])[0]?.[0] ?? "";
}

export class Model {
  /**
   * @param {Plan} plan
   * @param {Plan | null} former The plan that this one replaces, if that is known.
   */
  constructor(plan, former) {
    const { schedule } = plan;
    this.plan = plan;
    this.former = former;
    this.task = schedule ? "flight" : "task";
    this.column = schedule ? "pairing" : "column";
    this.hasBaseline = Boolean(former || plan.removed.length);
    this.chosen = plan.columns.map(
      (column) => rowOf(column.added && this.hasBaseline ? "new" : "kept", column));
    // Of a column that the edits dropped, only the former plan has more than the id.
    const known = new Map(former?.columns.map((column) => [column.id, column]));
    const removed = matchChanges(this.chosen.filter(({ kind }) => kind === "new"), plan.removed.map(
      (column) => rowOf("removed", column.tasks ? column : known.get(column.id) ?? column)));
    const uncovered = plan.uncovered.map((task) => ({
      ...rowOf("uncovered",
        { id: "", cost: task.uncovered_cost, tasks: [task.id], legs: schedule && [task] }),
      reason: task.reason,
    }));
    /** @type {Row[]} */
    this.rows = [...uncovered, ...[...this.chosen, ...removed].sort((a, b) => a.start - b.start)];
    this.flights = new Map([...uncovered, ...this.chosen].flatMap(
      ({ legs }) => legs.map((leg) => [leg.id, leg])));
    this.cancelled = (schedule?.cancelled ?? []).map(legOf);
    // A flight that was retimed twice is listed twice, and its first times are the published ones.
    this.retimed = new Map((schedule?.retimed ?? []).map(legOf).reverse().map(
      (leg) => [leg.id, leg]));
    this.now = schedule?.now ? minutesOf(schedule.now) : -Infinity;
    this.clock = new Clock(commonestZone([...this.flights.values()]));
  }
}

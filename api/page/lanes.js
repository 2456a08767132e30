// Arranges a schedule's rows into the timeline's lanes, which are all of one height.
import { count } from "./format.js";

/** @typedef {import("./model.js").Model} Model */

// Minutes between two flights that share a lane without being a pairing.
const CLEARANCE = 20;

/**
 * @param {Lane["kind"]} kind
 * @param {Leg[]} legs
 * @param {Row} [row]
 * @returns {Lane}
 */
function laneOf(kind, legs, row) {
  const label = kind === "before" ? `was ${row?.id}` : row?.id ?? "";
  // A duty may begin long before the first leg, or end long after the last.
  const spans = [...legs, ...row?.duties ?? []];
  return {
    kind, label, legs, row, start: Math.min(...spans.map(({ start }) => start)),
    end: Math.max(...spans.map(({ end }) => end)),
  };
}

/**
 * Puts each flight into the first lane that has room for it.
 * @param {Lane["kind"]} kind
 * @param {Leg[]} legs
 */
function pack(kind, legs) {
  /** @type {Leg[][]} */
  const lanes = [];
  for (const leg of [...legs].sort((a, b) => a.start - b.start)) {
    const free = lanes.find((lane) => lane[lane.length - 1].end + CLEARANCE <= leg.start);
    if (free) free.push(leg);
    else lanes.push([leg]);
  }
  return lanes.map((lane) => laneOf(kind, lane));
}

/** @param {Row} row */
function pairingLanes(row) {
  const lane = laneOf(row.kind, row.legs, row);
  if (!row.before) return [lane];
  // Before and after come into view together.
  const old = laneOf("before", row.before.legs, row.before);
  const span = { start: Math.min(lane.start, old.start), end: Math.max(lane.end, old.end) };
  return [{ ...lane, ...span }, { ...old, ...span }];
}

/**
 * The heading of an empty group is never in view.
 * @param {string} label
 * @param {Lane[]} lanes
 * @returns {Lane[]}
 */
function group(label, lanes) {
  const start = lanes.reduce((least, lane) => Math.min(least, lane.start), Infinity);
  const end = lanes.reduce((most, lane) => Math.max(most, lane.end), -Infinity);
  return [{ kind: "heading", label, legs: [], start, end }, ...lanes];
}

/**
 * @param {Model} model
 * @param {Row[]} rows Those that the filter lets through.
 */
export function lanesOf({ plan, cancelled }, rows) {
  const open = rows.filter(({ kind }) => kind === "uncovered").flatMap(({ legs }) => legs);
  return [
    ...group(`${count(open.length, "flight")} without a crew`, pack("uncovered", open)),
    ...(plan.schedule?.bases ?? []).flatMap(({ id }) => {
      const own = rows.filter(({ base }) => base === String(id));
      return group(`${id} · ${count(own.length, "pairing")}`, own.flatMap(pairingLanes));
    }),
    ...group(`${count(cancelled.length, "flight")} cancelled`, pack("cancelled", cancelled)),
  ];
}

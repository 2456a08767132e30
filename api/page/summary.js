// What a planner must know of a plan first, and the disruption that it answers.
import { byId, make, reconcile, setText } from "./dom.js";
import { amount, count, some } from "./format.js";
import { brokenLimits } from "./limits.js";

/** @typedef {import("./model.js").Model} Model */
/** @typedef {{key: string, title: string, value: string, note: string, tone: string}} Tile */

/**
 * @param {Model} model
 * @param {boolean} isRepair
 * @returns {Tile[]}
 */
function costTiles({ plan, former, column }, isRepair) {
  const penalties = plan.objective - plan.cost;
  const cost = {
    key: "cost", title: "Cost", value: amount(plan.objective), tone: "",
    note: Math.abs(penalties) > 1e-9 * Math.abs(plan.cost)
      ? `${amount(penalties)} of it is penalties` : `For ${count(plan.columns.length, column)}`,
  };
  if (!former) return [cost];
  // What the former plan paid for its own changes is no part of the cost of flying it.
  const before = former.objective - (former.totals?.costs.changes
    ?? former.change_penalty * former.columns.filter(({ added }) => added).length);
  const rise = plan.objective - before;
  return [cost, {
    key: "rise", title: isRepair ? "Against the former plan" : "Against the starting plan",
    value: `${["−", "", "+"][Math.sign(rise) + 1]}${amount(Math.abs(rise))}`,
    note: `It cost ${amount(before)}`, tone: rise > 0 ? "warn" : "",
  }];
}

/**
 * @param {Model} model
 * @returns {Tile[]}
 */
function countTiles({ plan, rows, hasBaseline }) {
  /** @type {(key: string, title: string, ids: string[], allWell: string) => Tile} */
  const trouble = (key, title, ids, allWell) => ({
    key, title, value: amount(ids.length), note: some(ids, 2) || allWell,
    tone: ids.length ? "bad" : "",
  });
  const [altered, added, removed] = ["altered", "new", "removed"].map(
    (kind) => rows.filter((row) => row.kind === kind).length);
  const extra = some(plan.overcovered.map(({ id }) => id), 2);
  return [
    trouble("uncovered", plan.schedule ? "Flights without a crew" : "Tasks uncovered",
      [...new Set(plan.uncovered.map(({ id }) => id))],
      extra ? `Overcovered: ${extra}` : "All are covered"),
    plan.stranded ? trouble("stranded", "Crews stranded", plan.stranded, "All get home") : [],
    plan.limit_rules.length
      ? trouble("broken", "Limits broken", brokenLimits(plan).map(({ id }) => id), "All hold") : [],
    hasBaseline ? {
      key: "changed", title: plan.schedule ? "Pairings changed" : "Columns changed", tone: "",
      value: amount(altered + added + removed),
      note: Object.entries({ altered, new: added, removed }).filter(([, size]) => size)
        .map(([kind, size]) => `${amount(size)}\u00a0${kind}`).join(", "),
    } : [],
  ].flat();
}

/**
 * @param {Job} job
 * @param {Model} model
 */
function showDisruption({ edits }, { plan, clock, cancelled, retimed, flights, task }) {
  const lost = plan.schedule ? cancelled.map((leg) => clock.describe(leg))
    : edits?.remove_tasks ?? [];
  const total = plan.schedule ? lost.length : edits?.counts.remove_tasks ?? 0;
  const moved = [...retimed.values()].flatMap((old) => {
    const leg = flights.get(old.id);
    if (!leg) return [];
    const isDiverted = leg.to !== old.to;
    const leaves = leg.start !== old.start && `leaves ${clock.moment(leg.start)}`;
    const lands = (isDiverted || !leaves) && `lands at ${leg.to} ${clock.moment(leg.end)}`;
    const text = `${clock.describe(old)}, now ${[leaves, lands].filter(Boolean).join(" and ")}`;
    return { isDiverted, text: `${isDiverted ? "Diverted" : "Retimed"}: ${text}` };
  });
  const diverted = moved.filter(({ isDiverted }) => isDiverted).length;
  const named = some(plan.schedule ? cancelled.map(({ id }) => id) : lost, 4, total);
  byId("disruption").hidden = !total && !moved.length;
  setText(byId("disruption-title"), [
    total && `${count(total, task)} cancelled: ${named}`,
    moved.length > diverted && `${count(moved.length - diverted, task)} retimed`,
    diverted && `${count(diverted, task)} diverted`,
  ].filter(Boolean).join(" · "));
  reconcile(byId("disrupted"), [...lost.map((text) => `Cancelled: ${text}`),
    ...moved.map(({ text }) => text)], String, (text) => make("li", {}, text));
}

/**
 * @param {Job} job
 * @param {Model} model
 */
export function showSummary(job, model) {
  reconcile(byId("tiles"), [...countTiles(model), ...costTiles(model, Boolean(job.parent))],
    ({ key }) => key,
    ({ key }) => make("div", { id: key }, make("dt", {}), make("dd", {}), make("dd", {})),
    (tile, { title, value, note, tone }) => {
      tile.className = tone;
      [title, value, note].forEach((text, i) => setText(tile.children[i], text));
    });
  showDisruption(job, model);
}

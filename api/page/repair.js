// The bar and the form that turn the draft into a new job.
import { ApiError, createJob, jobPath } from "./api.js";
import { byId, field, make, reconcile, setText, textFields } from "./dom.js";
import { count, some } from "./format.js";
import { attempt } from "./notice.js";

/** @typedef {import("./draft.js").Draft} Draft */

const MOST_CHIPS = 200;
// Without prices of its own, a repair leaves a task uncovered only to save ten of the most
// expensive columns, and changes a column only to save a tenth of an average one.
const UNCOVERED_FACTOR = 10;
const CHANGE_FACTOR = 0.1;

/** @param {number} price */
const rounded = (price) => Math.min(Number(price.toPrecision(1)), 1e12);

/** @param {Plan} plan */
function usualPenalty({ columns, change_penalty: own }) {
  const mean = columns.reduce((sum, { cost }) => sum + Math.abs(cost ?? 0) / columns.length, 0);
  return String(own || rounded(CHANGE_FACTOR * mean));
}

/**
 * @param {Job} job
 * @param {Draft["model"]} model
 */
function defaultFields(job, { plan, clock, now }) {
  const most = plan.columns.reduce((a, { cost }) => Math.max(a, Math.abs(cost ?? 0)), 1);
  return {
    now: plan.schedule?.now ? clock.field(now) : "",
    uncovered_cost: String(plan.uncovered_cost ?? rounded(UNCOVERED_FACTOR * most)),
    change_penalty: plan.schedule ? "" : usualPenalty(plan),
    time_limit: String(job.options.time_limit),
    priority: String(job.priority ?? 0),
  };
}

/**
 * @param {Draft} draft
 * @returns {{text: string, undo: () => void}[]}
 */
function picksOf(draft) {
  const { cancelled, locked, delays, closures, model: { clock, column } } = draft;
  return [
    ...[...closures].map((closure) => ({
      text: `Close ${closure.airport}, ${clock.moment(closure.from)} to `
        + `${clock.moment(closure.until)} (${count(draft.closedBy([closure]).length, "flight")})`,
      undo: () => closures.delete(closure),
    })),
    ...[...cancelled].map((id) => ({ text: `Cancel ${id}`, undo: () => cancelled.delete(id) })),
    ...[...delays].map(([id, delay]) => (
      { text: `Delay ${id} by ${delay} min`, undo: () => delays.delete(id) })),
    ...[...locked].map((id) => ({ text: `Lock ${column} ${id}`, undo: () => locked.delete(id) })),
  ];
}

/** @param {Draft} draft */
function showPicks(draft) {
  const { task, column } = draft.model;
  reconcile(byId("picks"), picksOf(draft).slice(0, MOST_CHIPS), ({ text }) => text,
    ({ text }) => make("button", { type: "button", "aria-label": `Undo: ${text}` }, `${text} ×`),
    (chip, { undo }) => {
      chip.onclick = () => {
        undo();
        draft.save();
      };
    });
  const broken = draft.brokenLocks();
  setText(byId("unlocked"), broken.length
    ? `The lock on ${some(broken, 10)} is lifted, because a ${task} in it is cancelled.` : "");
  const locks = draft.locked.size && `${count(draft.locked.size, column)} locked`;
  setText(byId("draft"), [draft.describe(), locks].filter(Boolean).join("; ")
    || `Has something changed? Pick a ${task}.`);
}

/**
 * The user never saw the request, so its pointers and members would mean nothing.
 * @param {unknown} error
 * @returns {never}
 */
function reword(error) {
  if (!(error instanceof ApiError)) throw error;
  const detail = error.refusal.detail.replace("send locked_columns without it", "undo its lock")
    .replace("retime it too", "delay it too").replace(/\b[a-z]+_(cost|penalty|limit)\b/g,
      (name) => `the ${name.replace("_", " ")}`);
  throw new ApiError(error.status, { title: "This repair cannot be made", detail });
}

/**
 * @param {Job} job
 * @param {Draft} draft
 * @param {AbortSignal} signal
 */
export function startRepair(job, draft, signal) {
  const form = byId("repair", HTMLFormElement);
  draft.addEventListener("change", () => showPicks(draft));
  byId("baseline").hidden = !job.parent;
  byId("open-repair").onclick = () => {
    field(form, "change_penalty").setAttribute("placeholder",
      draft.model.plan.schedule ? "automatic" : "0");
    const values = { ...defaultFields(job, draft.model), ...draft.fields };
    for (const [name, value] of Object.entries(values)) field(form, name).value = value;
    byId("repair-error").replaceChildren();
    byId("repair-dialog", HTMLDialogElement).showModal();
    byId("reoptimize").focus();
  };
  form.oninput = ({ target }) => {
    const { name, value } = /** @type {HTMLInputElement} */ (target);
    draft.fields[name] = value;
    draft.save();
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    const fields = textFields(form);
    const { plan } = draft.model;
    // The daemon has a default only for a repair with a now.
    if (plan.schedule && !fields.now) fields.change_penalty ||= usualPenalty(plan);
    const edits = JSON.stringify(draft.edits(fields));
    attempt(byId("reoptimize"), byId("repair-error"), "Sending…",
      () => createJob(`${jobPath(job.id)}/reoptimize`, edits, signal).catch(reword));
  };
}

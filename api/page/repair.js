// The form that turns the picked tasks and columns into a new job.
import { createJob, jobPath } from "./api.js";
import { byId, make, reconcile, textFields } from "./dom.js";
import { count, some } from "./format.js";
import { attempt } from "./notice.js";
import { PlanTable } from "./table.js";

const MOST_CHIPS = 200;

/** @type {Map<string, Draft>} By job, so that Back from a repair finds the edits as they were. */
const drafts = new Map();

/**
 * @param {Job} job
 * @param {Plan} plan
 * @returns {Draft}
 */
function newDraft(job, plan) {
  return {
    cancelled: new Set(),
    locked: new Set(plan.columns.filter(({ locked }) => locked).map(({ id }) => id)),
    fields: {
      uncovered_cost: String(plan.uncovered_cost ?? ""),
      change_penalty: String(plan.change_penalty),
      time_limit: String(job.options.time_limit),
      priority: String(job.priority ?? 0),
    },
  };
}

/** @param {Draft} draft */
function defaultName({ cancelled }) {
  if (!cancelled.size) return "Reoptimized plan";
  const listed = `Without ${cancelled.size > 1 ? "tasks" : "task"} ${some([...cancelled], 3)}`;
  return listed.length <= 80 ? listed : `Without ${count(cancelled.size, "task")}`;
}

/** @param {Draft} draft */
function editsOf(draft) {
  const { fields } = draft;
  return JSON.stringify({
    name: fields.name || defaultName(draft),
    remove_tasks: [...draft.cancelled],
    on_removed_task: fields.on_removed_task,
    locked_columns: [...draft.locked],
    uncovered_cost: fields.uncovered_cost ? Number(fields.uncovered_cost) : null,
    change_penalty: Number(fields.change_penalty),
    priority: Number(fields.priority),
    options: { time_limit: Number(fields.time_limit) },
  });
}

/**
 * Sets up the form, and returns the table that picks for it.
 * @param {Job} job
 * @param {Plan} plan
 * @param {AbortSignal} signal
 */
export function startRepair(job, plan, signal) {
  const draft = drafts.get(job.id) ?? newDraft(job, plan);
  drafts.set(job.id, draft);
  const form = byId("repair", HTMLFormElement);
  /** @param {string} name */
  const field = (name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));
  const table = new PlanTable(draft, toggle);

  /** @type {(slot: string, picks: Set<string>, undo: string) => void} */
  const list = (slot, picks, undo) => reconcile(byId(slot), [...picks].slice(-MOST_CHIPS), String,
    (id) => Object.assign(make("button", { type: "button", "aria-label": `${undo} ${id}` },
      `${id} ×`), { onclick: () => toggle(picks, id) }));

  function showPicks() {
    list("cancelled", draft.cancelled, "Keep task");
    list("locked", draft.locked, "Unlock column");
    field("name").placeholder = defaultName(draft);
  }

  /**
   * @param {Set<string>} picks
   * @param {string} id
   */
  function toggle(picks, id) {
    if (!picks.delete(id)) picks.add(id);
    showPicks();
    table.render();
  }

  for (const [name, value] of Object.entries(draft.fields)) field(name).value = value;
  showPicks();
  form.oninput = () => {
    draft.fields = textFields(form);
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    draft.fields = textFields(form);
    attempt(byId("reoptimize"), byId("repair-error"), "Sending…",
      () => createJob(`${jobPath(job.id)}/reoptimize`, editsOf(draft), signal));
  };
  return table;
}

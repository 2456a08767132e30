// Keeps the plan on screen up to date, and downloads it.
import { getPatiently, isMissing, jobPath, request } from "./api.js";
import { formerPlan } from "./baseline.js";
import { byId, make } from "./dom.js";
import { hasEnded } from "./format.js";
import { Model } from "./model.js";
import { attempt, showError } from "./notice.js";
import { PlanView } from "./plan_view.js";

// The daemon loads the whole problem for each plan. So a running job's is fetched at most this
// often, and with a rest of so many times as long as the last one took.
const LEAST_REST = 500;
const REST_FACTOR = 10;

/**
 * A plain link could not carry the token.
 * @param {string} id
 * @param {string} format
 * @param {boolean} isSchedule Its solution has only the pairings' ids, and its plan their legs.
 */
async function download(id, format, isSchedule) {
  const path = isSchedule && format === "json" ? "plan" : `solution?format=${format}`;
  const response = await request(`${jobPath(id)}/${path}`);
  const href = URL.createObjectURL(await response.blob());
  make("a", { href, download: `plan-${id}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/**
 * @param {string} id
 * @param {AbortSignal} signal
 * @returns {(job: Job) => Promise<void>} To call whenever the job may have changed.
 */
export function watchPlan(id, signal) {
  const slot = byId("plan-error");
  /** @type {PlanView | undefined} */
  let view;
  /** @type {Plan | null} */
  let former = null;
  let [seq, due, busy, failed] = [0, 0, false, false];
  for (const format of ["json", "csv"]) {
    byId(format).onclick = () => attempt(byId(format), byId("table-error"), "Fetching…",
      () => download(id, format, Boolean(view?.timeline)));
  }

  return async (job) => {
    const start = performance.now();
    if (busy || job.solution_count <= seq) return;
    if (start < due && (failed || !hasEnded(job))) return;
    busy = true;
    try {
      /** @type {Plan} */
      const plan = await getPatiently(`${jobPath(id)}/plan`, signal);
      if (!view) former = await formerPlan(job, plan, signal);
      const model = new Model(plan, former);
      view ??= new PlanView(job, model, signal);
      view.show(model);
      [seq, failed] = [plan.seq, false];
      slot.replaceChildren();
    } catch (error) {
      failed = true;
      // The job's view says when the job is gone.
      if (!isMissing(error)) showError(slot, error);
    }
    const now = performance.now();
    due = now + Math.max(LEAST_REST, Math.min(REST_FACTOR * (now - start), 60000));
    busy = false;
  };
}

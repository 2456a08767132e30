// Keeps the plan on screen up to date, and downloads it.
import { getPatiently, isMissing, jobPath, request } from "./api.js";
import { byId, make, setText } from "./dom.js";
import { amount, count, hasEnded } from "./format.js";
import { attempt, showError } from "./notice.js";
import { startRepair } from "./repair.js";

// The daemon loads the whole problem for each plan. So a running job's is fetched at most this
// often, and with a rest of so many times as long as the last one took.
const LEAST_REST = 2000;
const REST_FACTOR = 10;

/**
 * A plain link could not carry the token.
 * @param {string} id
 * @param {string} format
 */
async function download(id, format) {
  const response = await request(`${jobPath(id)}/solution?format=${format}`);
  const href = URL.createObjectURL(await response.blob());
  make("a", { href, download: `plan-${id}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** @param {Plan} plan */
function summary({ columns, removed, uncovered, overcovered, cost, objective }) {
  const added = columns.filter((column) => column.added).length;
  const extra = objective - cost;
  return [
    `${count(columns.length, "column")} costing ${amount(cost)}`,
    (added || removed.length) && `${amount(added)} new, ${amount(removed.length)} removed`,
    uncovered.length ? `${count(uncovered.length, "task")} uncovered` : "every task covered",
    overcovered.length && `${amount(overcovered.length)} overcovered`,
    Math.abs(extra) > 1e-9 * Math.abs(cost) && `${amount(extra)} in penalties`,
  ].filter(Boolean).join(" · ");
}

/**
 * @param {string} id
 * @param {AbortSignal} signal
 * @returns {(job: Job) => Promise<void>} To call whenever the job may have changed.
 */
export function watchPlan(id, signal) {
  const slot = byId("plan-error");
  /** @type {import("./table.js").PlanTable | undefined} */
  let table;
  let [seq, due, busy, failed] = [0, 0, false, false];
  for (const format of ["json", "csv"]) {
    byId(format).onclick = () => attempt(byId(format), byId("download-error"), "Fetching…",
      () => download(id, format));
  }

  return async (job) => {
    const start = performance.now();
    if (busy || job.solution_count <= seq) return;
    if (start < due && (failed || !hasEnded(job))) return;
    busy = true;
    try {
      /** @type {Plan} */
      const plan = await getPatiently(`${jobPath(id)}/plan`, signal);
      [seq, failed] = [plan.seq, false];
      table ??= startRepair(job, plan, signal);
      table.show(plan);
      setText(byId("plan-title"), `Plan ${seq}`);
      setText(byId("plan-summary"), summary(plan));
      byId("work").hidden = false;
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

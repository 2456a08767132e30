// Finds the plan that a job's changes are counted from: the one that was being flown.
import { getPatiently, isMissing, jobPath } from "./api.js";

const BATCH = 10;

/**
 * A parent that was still running has found other plans since, so the search goes backwards.
 * @param {Job} parent
 * @param {Plan} plan The child's.
 * @param {AbortSignal} signal
 */
async function seqHandedOn(parent, plan, signal) {
  const ids = new Set(
    [...plan.columns.filter(({ added }) => !added), ...plan.removed].map(({ id }) => id));
  for (let end = parent.solution_count; end > 0; end -= BATCH) {
    /** @type {{solutions: Solution[]}} */
    const { solutions } = await getPatiently(
      `${jobPath(parent.id)}/solutions?after=${Math.max(0, end - BATCH)}&limit=${BATCH}`, signal);
    const found = solutions.find(
      ({ columns }) => columns.length === ids.size && columns.every((id) => ids.has(id)));
    if (found) return found.seq;
  }
  return 0;
}

/**
 * @param {Job} job
 * @param {AbortSignal} signal
 */
async function seqSubmitted(job, signal) {
  /** @type {{solutions: Solution[]}} */
  const { solutions: [first] } = await getPatiently(`${jobPath(job.id)}/solutions?limit=1`, signal);
  return first?.columns.length && first.changes?.added.length === 0 ? first.seq : 0;
}

/**
 * @param {Job} job
 * @param {Plan} plan
 * @param {AbortSignal} signal
 * @returns {Promise<Plan | null>} Null if no job had it, or if its job has been deleted.
 */
export async function formerPlan(job, plan, signal) {
  /** @type {(owner: Job, seq: number) => Promise<Plan> | null} */
  const fetchPlan = ({ id }, seq) => (
    seq ? getPatiently(`${jobPath(id)}/plan?seq=${seq}`, signal) : null);
  try {
    if (job.edits?.initial_solution) return null;
    if (!job.parent) return await fetchPlan(job, await seqSubmitted(job, signal));
    /** @type {Job} */
    const parent = await getPatiently(jobPath(job.parent), signal);
    return await (job.edits?.keep_baseline || !parent.solution_count
      ? formerPlan(parent, plan, signal)
      : fetchPlan(parent, await seqHandedOn(parent, plan, signal)));
  } catch (error) {
    if (isMissing(error)) return null;
    throw error;
  }
}

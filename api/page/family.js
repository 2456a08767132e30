// Links from a job to its parent and its children.
import { getPatiently, isMissing, jobPath } from "./api.js";
import { byId, make, reconcile } from "./dom.js";
import { amount, hasEnded, title } from "./format.js";
import { jobHref, queue } from "./queue.js";

/**
 * @param {Job} job
 * @param {AbortSignal} signal
 */
export async function showFamily(job, signal) {
  const slot = byId("family");
  /** @type {Map<string, HTMLElement>} */
  const links = new Map();
  /** @type {(role: string, relative: Job) => HTMLElement} */
  const link = (role, relative) => make("span", { class: "quiet" }, `${role} `,
    make("a", { href: jobHref(relative) }, title(relative)),
    hasEnded(relative) && relative.objective !== null ? `, at ${amount(relative.objective)}` : "");
  /** @param {Job[]} jobs */
  function addChildren(jobs) {
    for (const other of jobs) {
      if (other.parent === job.id) links.set(other.id, link("Followed by", other));
    }
    reconcile(slot, [...links], ([id]) => id, ([, element]) => element);
  }

  if (job.parent) {
    links.set(job.parent, await getPatiently(jobPath(job.parent), signal).then(
      (parent) => link("Follows", parent),
      (error) => {
        if (!isMissing(error)) throw error;
        return make("span", { class: "quiet" }, "Follows a job that has been deleted");
      }));
  }
  addChildren([]);
  queue.addEventListener("change", () => addChildren(queue.jobs), { signal });
  /** @type {JobPage} */
  const children = await getPatiently(`v1/jobs?parent=${job.id}`, signal);
  addChildren(children.jobs);
}

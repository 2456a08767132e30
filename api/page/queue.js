// The list of jobs, kept fresh by polling.
import { isPassing, requestJson } from "./api.js";
import { reportConnection } from "./connection.js";
import { byId, make, reconcile, setText } from "./dom.js";
import { amount, state, title } from "./format.js";
import { showError } from "./notice.js";

const PERIOD = 1500;
const PAGE = 50;
const MOST = 1000;

/** Newest first. It fires "change" after each poll. */
export const queue = Object.assign(new EventTarget(), { jobs: /** @type {Job[]} */ ([]) });

let limit = PAGE;
let hasOlder = false;
let timer = 0;
let latestPoll = 0;
/** @type {Job | null} */
let open = null;

/** @param {Job} job */
export function jobHref(job) {
  return `#/jobs/${job.id}`;
}

/**
 * @param {Element} badge
 * @param {Job} job
 */
export function showState(badge, job) {
  const [label, tone] = state(job);
  badge.className = `badge ${tone}`;
  setText(badge, label);
}

function render() {
  const jobs = queue.jobs.map((job) => (job.id === open?.id ? open : job));
  reconcile(byId("jobs"), jobs, (job) => job.id,
    (job) => make("li", {}, make("a", { href: jobHref(job), title: title(job) },
      make("strong", {}, title(job)), make("span", {}), make("span", { class: "quiet" }))),
    (item, job) => {
      const link = item.children[0];
      link.setAttribute("aria-current", location.hash === jobHref(job) ? "page" : "false");
      showState(link.children[1], job);
      setText(link.children[2], job.objective === null ? "" : amount(job.objective));
    });
  const [running, queued] = ["running", "queued"].map(
    (status) => jobs.filter((job) => job.status === status).length);
  setText(byId("queue-summary"), jobs.length
    ? `${running} running, ${queued} queued${hasOlder ? " among these" : ""}` : "No jobs yet.");
  byId("older").hidden = !hasOlder || limit >= MOST;
}

/**
 * The open job's stream is ahead of the polls, and the two should not disagree on screen.
 * @param {Job | null} job
 */
export function showOpenJob(job) {
  open = job;
  if (queue.jobs.length) render();
}

async function fetchJobs() {
  /** @type {JobPage} */
  const page = await requestJson(`v1/jobs?limit=${limit}`);
  if (!page.next) return page;
  // Behind a long queue, the running jobs are not among the newest.
  /** @type {JobPage} */
  const running = await requestJson("v1/jobs?status=running");
  const listed = new Set(page.jobs.map((job) => job.id));
  return { ...page, jobs: [...page.jobs, ...running.jobs.filter((job) => !listed.has(job.id))] };
}

export async function refreshQueue() {
  const poll = ++latestPoll;
  clearTimeout(timer);
  try {
    const page = await fetchJobs();
    if (poll !== latestPoll) return;
    queue.jobs = page.jobs;
    hasOlder = page.next !== null;
    reportConnection(queue, true);
    byId("queue-error").replaceChildren();
    render();
    queue.dispatchEvent(new Event("change"));
  } catch (error) {
    if (poll !== latestPoll) return;
    reportConnection(queue, !isPassing(error));
    if (!isPassing(error)) showError(byId("queue-error"), error);
  }
  if (!document.hidden) timer = setTimeout(refreshQueue, PERIOD);
}

document.addEventListener("visibilitychange", refreshQueue);
byId("to-jobs").onclick = () => byId("queue-title").focus();
byId("older").onclick = () => {
  limit = Math.min(2 * limit, MOST);
  refreshQueue();
};

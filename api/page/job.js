// The view of one job.
import { getPatiently, isMissing, jobPath, requestJson } from "./api.js";
import { byId, mount, reconcile, setText } from "./dom.js";
import { showFamily } from "./family.js";
import { amount, count, duration, hasEnded, percent, some, title } from "./format.js";
import { attempt, notice, showError } from "./notice.js";
import { watchPlan } from "./plan.js";
import { Plot } from "./plot.js";
import { Progress } from "./progress.js";
import { queue, showOpenJob, showState } from "./queue.js";
import { follow } from "./stream.js";

// Events may come by the thousand, so the view is drawn on a clock.
const FRAME = 200;

/**
 * @param {Job} job
 * @returns {string[][]} The tone, heading and detail of each.
 */
function noticesOf(job) {
  const notices = [];
  if (job.error) {
    notices.push(["bad", "The job failed", `${job.error.detail} (${job.error.code})`]);
  } else if (job.limits_to_relax?.length) {
    notices.push(["bad", "No plan keeps every limit",
      `The closest plan breaks ${some(job.limits_to_relax, 50)}`]);
  } else if (job.outcome === "infeasible") {
    const tasks = job.uncoverable_tasks ?? [];
    notices.push(["bad", "No plan covers every task exactly once", tasks.length
      ? `No column can cover ${count(tasks.length, "task")}: ${some(tasks, 50)}`
      : "Each task has a column, but no set of columns fits together."]);
  } else if (job.status === "queued") {
    notices.push(["live", "Waiting for a worker", "Jobs start by priority, then in order."]);
  } else if (!job.solution_count) {
    notices.push(hasEnded(job)
      ? ["warn", "It stopped before it found a plan",
        "Give it more time, a starting plan, or a cost for an uncovered task."]
      : ["live", "Looking for a first plan", "It will appear here."]);
  }
  return [...notices, ...job.warnings.map((warning) => ["warn", "Warning", warning])];
}

/** @param {Job} job */
function showHeading(job) {
  document.title = `${title(job)} · isud`;
  setText(byId("name"), title(job));
  showState(byId("state"), job);
  if (hasEnded(job) && document.activeElement === byId("cancel")) byId("name").focus();
  byId("cancel").hidden = hasEnded(job);
  const created = new Date(job.created_at);
  setText(byId("facts"), [
    count(job.size.tasks, "task"), count(job.size.columns, "column"),
    `method ${job.options.method}`, job.priority && `priority ${job.priority}`,
    created.toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" }), job.id,
  ].filter(Boolean).join(" · "));
  reconcile(byId("notices"), noticesOf(job), String,
    ([tone, heading, detail]) => notice(tone, heading, detail));
}

/** @param {Progress} progress */
function showFigures(progress) {
  const { objective, bound, outcome, options } = progress.current();
  const [first, last] = [progress.plans.at(0), progress.plans.at(-1)];
  const gap = objective === null || bound === null
    ? null : Math.max(0, objective - bound) / Math.max(Math.abs(objective), 1e-9);
  const saving = first && objective !== null ? first.value - objective : null;
  const share = saving && first?.value ? `${percent(saving / Math.abs(first.value))} of` : "From";
  const spent = duration(progress.elapsed());
  const texts = {
    cost: amount(objective),
    "cost-note": last ? `Found by ${last.source} at ${duration(last.elapsed)}` : "No plan",
    bound: amount(bound),
    gap: gap !== null && gap > 9.99 ? ">999%" : percent(gap),
    "gap-note": outcome === "optimal"
      ? `Proven in ${spent}` : `After ${spent} of ${duration(options.time_limit)}`,
    saving: amount(saving),
    "saving-title": `Saving on the ${first?.source === "initial" ? "start" : "first plan"}`,
    "saving-note": first ? `${share} ${amount(first.value)}` : "",
  };
  for (const [id, text] of Object.entries(texts)) setText(byId(id), text);
  byId("saving").classList.toggle("gain", Boolean(saving));
  byId("results").hidden = !last && !progress.bounds.length;
}

/**
 * An ended job has no stream to tell of its deletion, but it drops out of the list.
 * @param {string} id
 * @param {AbortSignal} signal
 * @param {(error: unknown) => void} onGone
 */
function watchForDeletion(id, signal, onGone) {
  let wasListed = true;
  queue.addEventListener("change", () => {
    const listed = queue.jobs.some((job) => job.id === id);
    if (wasListed && !listed) getPatiently(jobPath(id), signal).catch(onGone);
    wasListed = listed;
  }, { signal });
}

/**
 * @param {Job} job
 * @param {AbortSignal} signal
 * @param {(error: unknown) => void} onError
 */
function watch(job, signal, onError) {
  const progress = new Progress(job);
  const plot = new Plot(progress, signal);
  const refreshPlan = watchPlan(job.id, signal);
  let stale = true;
  function render() {
    const current = progress.current();
    refreshPlan(current);
    if (!stale && current.status !== "running") return;
    stale = false;
    showHeading(current);
    showOpenJob(current);
    showFigures(progress);
    plot.draw();
  }
  const clock = setInterval(() => document.hidden || render(), FRAME);
  signal.addEventListener("abort", () => clearInterval(clock));
  render();

  byId("cancel").onclick = () => attempt(byId("cancel"), byId("job-error"), "Cancelling…",
    () => requestJson(`${jobPath(job.id)}/cancel`, { method: "POST" }));
  watchForDeletion(job.id, signal, onError);
  showFamily(job, signal).catch(onError);
  follow(job.id, signal, (event) => {
    progress.add(event);
    stale = true;
  }).then(() => signal.aborted || render(), onError);
}

/**
 * @param {string} id
 * @param {AbortSignal} leaving Aborted when the user leaves the view.
 */
export function showJob(id, leaving) {
  mount("job-view");
  const life = new AbortController();
  const { signal } = life;
  leaving.addEventListener("abort", () => life.abort());
  signal.addEventListener("abort", () => showOpenJob(null));
  /** @param {unknown} error */
  function onError(error) {
    if (signal.aborted) return;
    if (!isMissing(error)) {
      showError(byId("job-error"), error);
      return;
    }
    life.abort();
    mount("job-view");
    document.title = "isud";
    setText(byId("name"), "No such job");
    byId("name").focus();
    byId("job-error").append(notice("warn", "This job is not on the daemon",
      "It has been deleted, or the address is wrong."));
  }
  getPatiently(jobPath(id), signal).then((job) => watch(job, signal, onError)).catch(onError);
}

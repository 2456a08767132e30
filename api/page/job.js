// The view of one job.
import { getPatiently, isMissing, jobPath, requestJson } from "./api.js";
import { byId, make, mount, reconcile, setText } from "./dom.js";
import { showFamily } from "./family.js";
import { amount, count, duration, hasEnded, percent, title } from "./format.js";
import { showNextStep } from "./next_step.js";
import { attempt, notice, showError } from "./notice.js";
import { watchPlan } from "./plan.js";
import { Plot } from "./plot.js";
import { Progress } from "./progress.js";
import { queue, showOpenJob, showState } from "./queue.js";
import { follow } from "./stream.js";

// Events may come by the thousand, so the view is drawn on a clock.
const FRAME = 200;

/** @param {Job} job */
function showHeading(job) {
  document.title = `${title(job)} · isud`;
  setText(byId("name"), title(job));
  showState(byId("state"), job);
  if (hasEnded(job) && document.activeElement === byId("cancel")) byId("name").focus();
  byId("cancel").hidden = hasEnded(job);
  setText(byId("created"),
    new Date(job.created_at).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" }));
  byId("warnings").hidden = !job.warnings.length || job.outcome === "infeasible";
  // A repair's warnings are about its damaged start, which matters little once it has a plan.
  if (job.parent && job.solution_count && !byId("solver").contains(byId("warnings"))) {
    byId("facts").after(byId("warnings"));
  }
  setText(byId("warnings-title"), count(job.warnings.length, "warning"));
  reconcile(byId("warning-list"), job.warnings, String, (text) => make("li", {}, text));
}

/** @param {Progress} progress */
function showSolver(progress) {
  const job = progress.current();
  const { objective, bound, options, size } = job;
  const gap = objective === null || bound === null
    ? null : Math.max(0, objective - bound) / Math.max(Math.abs(objective), 1e-9);
  const spent = duration(progress.elapsed());
  setText(byId("solver-title"), [
    `Solver: ${count(job.solution_count, "plan")} in ${spent}`,
    !hasEnded(job) && `stops at ${duration(options.time_limit)}`,
    job.outcome === "optimal" ? "none can cost less"
      : gap !== null && gap < 1 && `at most ${percent(gap)} left to save`,
  ].filter(Boolean).join(" · "));
  setText(byId("facts"), [
    `Best cost ${amount(objective)}`, `lower bound ${amount(bound)}`, `gap ${percent(gap)}`,
    count(size.tasks, "task"), count(size.columns, "column"), `method ${options.method}`,
    job.priority && `priority ${job.priority}`, `job ${job.id}`,
  ].filter(Boolean).join(" · "));
  byId("solver").hidden = !progress.plans.length;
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
    showNextStep(current, signal);
    showSolver(progress);
    plot.draw();
  }
  const clock = setInterval(() => document.hidden || render(), FRAME);
  signal.addEventListener("abort", () => clearInterval(clock));
  render();

  byId("cancel").onclick = () => attempt(byId("cancel"), byId("job-error"), "Stopping…",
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
      "It has been deleted, or the address is wrong."),
    make("a", { class: "button", href: "#/" }, "Start a new job"));
  }
  getPatiently(jobPath(id), signal).then((job) => watch(job, signal, onError)).catch(onError);
}

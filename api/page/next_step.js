// Says why a job has no plan, and offers the way on.
import { createJob, jobPath } from "./api.js";
import { byId, make, reconcile } from "./dom.js";
import { count, duration, hasEnded, some, title } from "./format.js";
import { attempt, notice } from "./notice.js";

/**
 * @typedef {object} Step
 * @property {string} label
 * @property {string} question What the number in its field is.
 * @property {number} value
 * @property {(value: number) => object} edits
 */

// With no plan, the page knows no costs. This is meant to be above those of most problems.
const HIGH_PRICE = 1e6;
const MOST_NAMED = 20;

/**
 * @param {Job} job
 * @returns {{tone: string, heading: string, detail: string, step?: Step} | null}
 */
function infeasibility(job) {
  const [short, left, limits] = [job.uncoverable_tasks, job.tasks_to_uncover, job.limits_to_relax]
    .map((ids) => ids ?? []);
  const detail = [
    short.length && `Too few columns hold ${count(short.length, "task")}: `
      + `${some(short, MOST_NAMED)}.`,
    limits.length && `The closest plan breaks ${count(limits.length, "limit")}: `
      + `${some(limits, MOST_NAMED)}.`,
    left.length && `The closest plan leaves ${some(left, MOST_NAMED)} uncovered.`,
  ].filter(Boolean).join(" ") || "No set of columns fits together.";
  const step = {
    label: "Find the closest plan", value: HIGH_PRICE,
    question: limits.length ? "Cost of each unit past a limit" : "Cost of an uncovered task",
    edits: (/** @type {number} */ price) => ({
      set_limits: Object.fromEntries(
        limits.map((id) => [id, { over_cost: price, under_cost: price }])),
      uncovered_cost: left.length || !limits.length ? price : undefined,
    }),
  };
  const heading = limits.length ? "No plan keeps every limit" : "No plan covers every task";
  return { tone: "bad", heading, detail, step };
}

/**
 * @param {Job} job
 * @returns {ReturnType<typeof infeasibility>}
 */
function obstacle(job) {
  const step = {
    label: "Run it again", question: "Time limit, seconds",
    value: Math.max(60, 2 * job.options.time_limit),
    edits: (/** @type {number} */ seconds) => ({ options: { time_limit: seconds } }),
  };
  if (job.error) {
    const detail = `${job.error.detail} (${job.error.code})`;
    return { tone: "bad", heading: "The job failed", detail, step };
  }
  if (job.outcome === "infeasible") return infeasibility(job);
  if (job.status === "queued") {
    const detail = "Jobs start by priority, then in order.";
    return { tone: "live", heading: "Waiting for a worker", detail };
  }
  if (job.solution_count) return null;
  return hasEnded(job) ? {
    tone: "warn", heading: "It stopped before it found a plan", step,
    detail: `Its time limit was ${duration(job.options.time_limit)}.`,
  } : { tone: "live", heading: "Looking for a first plan", detail: "It will appear here." };
}

/**
 * @param {Job} job
 * @param {AbortSignal} signal
 */
export function showNextStep(job, signal) {
  /** @type {(button: HTMLElement, edits: object) => Promise<void>} */
  const goOn = (button, edits) => attempt(button, byId("job-error"), "Sending…", () => createJob(
    `${jobPath(job.id)}/reoptimize`,
    JSON.stringify({ name: title(job), keep_baseline: true, ...edits }), signal));
  const found = obstacle(job);
  byId("improve").hidden = Boolean(found) || !hasEnded(job) || job.outcome === "optimal";
  byId("improve").onclick = () => goOn(byId("improve"), {});
  reconcile(byId("obstacle"), found ? [found] : [], ({ heading }) => heading,
    ({ tone, heading, detail, step }) => {
      const box = notice(tone, heading, detail);
      if (!step) return box;
      const input = make("input",
        { type: "number", min: "0", step: "any", required: "", value: String(step.value) });
      const button = make("button", { class: "primary" }, step.label);
      const form = make("form", { class: "inline" },
        make("label", {}, step.question, input), button);
      form.onsubmit = (event) => {
        event.preventDefault();
        goOn(button, step.edits(Number(input.value)));
      };
      box.append(form);
      return box;
    });
}

// What a job's events add up to. Of a solution, only four values are kept.
import { daemonNow } from "./api.js";
import { hasEnded } from "./format.js";

export class Progress {
  /** @param {Job} job */
  constructor(job) {
    this.job = job;
    /** @type {Sample[]} */
    this.plans = [];
    /** @type {Sample[]} */
    this.bounds = [];
    /** @type {Map<string, {plans: number, gain: number}>} By source, in order of appearance. */
    this.steps = new Map();
    this.starts = 0;
    this.lastElapsed = 0;
    this.lastHeard = performance.now();
  }

  /** @param {JobEvent} event */
  add(event) {
    this.lastHeard = performance.now();
    if (event.event === "solution") {
      const { seq, source, elapsed, objective } = event;
      const step = this.steps.get(source) ?? { plans: 0, gain: 0 };
      step.plans++;
      step.gain += (this.plans.at(-1)?.value ?? objective) - objective;
      this.steps.set(source, step);
      this.plans.push({ seq, source, elapsed, value: objective });
    } else if (event.event === "bound") {
      this.bounds.push({ elapsed: event.elapsed, value: event.bound });
    } else if (event.event === "status" || event.event === "end") {
      if (event.status === "running") this.starts++;
      // The stream replays the past, which must not bring an ended job back to life.
      if (!hasEnded(this.job)) this.job = event;
    }
    if ("elapsed" in event) this.lastElapsed = Math.max(this.lastElapsed, event.elapsed);
  }

  /** The job, with what the events have told since it was last sent. */
  current() {
    const { job } = this;
    if (hasEnded(job)) return job;
    return {
      ...job,
      objective: this.plans.at(-1)?.value ?? job.objective,
      bound: this.bounds.at(-1)?.value ?? job.bound,
      solution_count: this.plans.length || job.solution_count,
    };
  }

  /** Seconds of solving. Between events it is an estimate. */
  elapsed() {
    const { status, outcome, options, started_at: started } = this.job;
    let estimate = outcome === "time_limit" ? options.time_limit : 0;
    if (status === "running") {
      // The time since the start counts only for a job that has never been interrupted.
      estimate = this.starts === 1 && started
        ? (daemonNow() - Date.parse(started)) / 1000
        : this.lastElapsed + (performance.now() - this.lastHeard) / 1000;
    }
    return Math.max(this.lastElapsed, Math.min(estimate, options.time_limit));
  }
}

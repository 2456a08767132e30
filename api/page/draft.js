// The edits being prepared for a job. They outlast a reload, and each change fires "change".
import { count, some } from "./format.js";
import { recall, remember } from "./storage.js";

/** @typedef {import("./model.js").Model} Model */

export class Draft extends EventTarget {
  /**
   * @param {Job} job
   * @param {Model} model
   */
  constructor(job, model) {
    super();
    this.key = `draft ${job.id}`;
    this.model = model;
    const saved = JSON.parse(recall(this.key) || "{}");
    /** @type {Set<string>} */
    this.cancelled = new Set(saved.cancelled);
    /** @type {Set<string>} */
    this.locked = new Set(
      saved.locked ?? model.plan.columns.filter(({ locked }) => locked).map(({ id }) => id));
    /** @type {Map<string, number>} In minutes, by flight. */
    this.delays = new Map(saved.delays);
    /** @type {Set<Closure>} */
    this.closures = new Set(saved.closures);
    /** @type {Record<string, string>} What the user has set in the form, by name. */
    this.fields = saved.fields ?? {};
  }

  save() {
    const { cancelled, locked, delays, closures, fields } = this;
    remember(this.key, JSON.stringify({ cancelled, locked, delays, closures, fields },
      (_, value) => (value instanceof Set || value instanceof Map ? [...value] : value)));
    this.dispatchEvent(new Event("change"));
  }

  /**
   * @param {Set<string>} picks
   * @param {string} id
   */
  toggle(picks, id) {
    if (!picks.delete(id)) picks.add(id);
    this.save();
  }

  now() {
    return this.fields.now ? this.model.clock.read(this.fields.now) : this.model.now;
  }

  /**
   * The flights that the daemon would cancel for these closures.
   * @param {Iterable<Closure>} closures
   */
  closedBy(closures) {
    const now = this.now();
    return [...closures].flatMap(({ airport, from, until }) => [...this.model.flights.values()]
      .filter((leg) => {
        const delay = this.delays.get(leg.id) ?? 0;
        /** @type {(at: string, time: number) => boolean} */
        const meets = (at, time) => at === airport && time + delay >= from && time + delay < until;
        return leg.start + delay >= now && (meets(leg.from, leg.start) || meets(leg.to, leg.end));
      }).map(({ id }) => id));
  }

  lostTasks() {
    return new Set([...this.cancelled, ...this.closedBy(this.closures)]);
  }

  /** The locks on columns that the repair would drop. They are not sent. */
  brokenLocks() {
    const lost = this.fields.on_removed_task === "keep_column" ? new Set() : this.lostTasks();
    return this.model.chosen.filter(({ id, tasks }) => this.locked.has(id)
      && tasks.some((task) => lost.has(task))).map(({ id }) => id);
  }

  /** Empty if nothing is disrupted. */
  describe() {
    /** @type {(ids: string[], noun: string, verb: string) => string} */
    const list = (ids, noun, verb) => {
      const named = some(ids, 3);
      return named && `${named.length > 40 ? count(ids.length, noun) : named} ${verb}`;
    };
    return [
      list([...this.closures].map(({ airport }) => airport), "airport", "closed"),
      list([...this.cancelled], this.model.task, "cancelled"),
      list([...this.delays.keys()], "flight", "delayed"),
    ].filter(Boolean).join("; ");
  }

  /** @param {Record<string, string>} fields The whole form's. */
  edits(fields) {
    const { plan, clock, flights } = this.model;
    const broken = this.brokenLocks();
    const disruption = plan.schedule ? {
      now: fields.now ? clock.iso(clock.read(fields.now)) : undefined,
      retime: Object.fromEntries([...this.delays].map(
        ([id, delay]) => [id, { departs: clock.iso((flights.get(id)?.start ?? 0) + delay) }])),
      close_airports: [...this.closures].map(({ airport, from, until }) => (
        { airport, from: clock.iso(from), until: clock.iso(until) })),
    } : { on_removed_task: fields.on_removed_task };
    return {
      ...disruption,
      name: fields.name || this.describe() || "Repair",
      remove_tasks: [...this.cancelled],
      locked_columns: [...this.locked].filter((id) => !broken.includes(id)),
      uncovered_cost: fields.uncovered_cost ? Number(fields.uncovered_cost) : null,
      change_penalty: plan.schedule && !fields.change_penalty
        ? undefined : Number(fields.change_penalty),
      keep_baseline: fields.baseline === "former",
      priority: Number(fields.priority),
      options: { time_limit: Number(fields.time_limit) },
    };
  }
}

// Shows one plan in all its forms, and keeps them in step with the filter and the draft.
import { jobPath, requestJson } from "./api.js";
import { openFlight } from "./disruption.js";
import { byId, setText } from "./dom.js";
import { Draft } from "./draft.js";
import { amount } from "./format.js";
import { showLimits } from "./limits.js";
import { attempt } from "./notice.js";
import { startRepair } from "./repair.js";
import { showSummary } from "./summary.js";
import { PlanTable } from "./table.js";
import { Timeline } from "./timeline.js";

/** @typedef {import("./model.js").Model} Model */

const HIGHEST_PRICES = 5;

/** @type {Record<string, (row: Row, draft: Draft) => boolean>} */
const FILTERS = {
  plan: ({ kind }) => kind !== "removed",
  changed: ({ kind }) => kind !== "kept",
  trouble: ({ kind, stranded }) => kind === "uncovered" || (stranded && kind !== "removed"),
  locked: ({ kind, id }, { locked }) => kind !== "removed" && locked.has(id),
};

/**
 * @param {Duals} duals
 * @param {Model} model
 */
function explain({ tasks, converged }, { task, plan }) {
  const highest = Object.entries(tasks).sort((a, b) => b[1] - a[1]).slice(0, HIGHEST_PRICES);
  return `A dual price says what covering a ${task} adds to the cost, if fractions are allowed. `
    + (plan.schedule ? "These count only the pairings that the job has stored. " : "")
    + (converged ? "" : "These are estimates. ")
    + `The highest are ${highest.map(([id, price]) => `${id} (${amount(price)})`).join(", ")}.`;
}

export class PlanView {
  /**
   * @param {Job} job
   * @param {Model} model
   * @param {AbortSignal} signal
   */
  constructor(job, model, signal) {
    const { schedule, removed } = model.plan;
    const draft = new Draft(job, model);
    this.job = job;
    this.draft = draft;
    /** @type {Duals | null} */
    this.duals = null;
    byId("job").className = schedule ? "schedule" : "pool";
    byId("work").hidden = false;
    byId("search", HTMLInputElement).placeholder = schedule
      ? "Flight, pairing, airport" : "Column or task";
    if (job.parent && removed.length) byId("show", HTMLSelectElement).value = "changed";
    /** @param {string} task */
    const pick = (task) => (schedule
      ? openFlight(draft, task, this.duals?.tasks[task]) : draft.toggle(draft.cancelled, task));
    this.table = new PlanTable(draft, pick);
    this.timeline = schedule && new Timeline(draft, pick, signal);
    startRepair(job, draft, signal);
    draft.addEventListener("change", () => this.render());
    byId("search").oninput = byId("show").onchange = () => {
      this.table.page = 0;
      this.render();
      this.timeline?.reveal();
    };
    byId("duals").onclick = () => attempt(byId("duals"), byId("table-error"), "Pricing…",
      async () => {
        const duals = await requestJson(`${jobPath(job.id)}/duals`, { signal });
        this.duals = duals;
        setText(byId("duals-note"), explain(duals, draft.model));
        this.show(draft.model);
      });
  }

  /** @param {Model} model */
  show(model) {
    this.draft.model = model;
    showSummary(this.job, model);
    showLimits(model.plan, this.duals);
    this.draft.dispatchEvent(new Event("change"));
  }

  render() {
    const query = byId("search", HTMLInputElement).value.trim().toLowerCase();
    const filter = FILTERS[byId("show", HTMLSelectElement).value];
    const rows = this.draft.model.rows.filter(
      (row) => row.words.includes(query) && filter(row, this.draft));
    this.table.show(rows, query, this.duals);
    this.timeline?.show(rows);
  }
}

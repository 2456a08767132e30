// The plan as a table to search and to pick from. Only one page of rows is in the document.
import { byId, enable, make, reconcile, setText } from "./dom.js";
import { amount } from "./format.js";

/**
 * @typedef {object} Row
 * @property {"kept" | "new" | "removed" | "uncovered"} kind
 * @property {string} id
 * @property {number | null} cost
 * @property {string[]} tasks
 * @property {string} words The ids in lower case, each between line breaks.
 */

const PAGE = 15;
const TONES = { new: "good", removed: "", uncovered: "bad" };

/** @param {Plan} plan */
function rowsOf(plan) {
  /** @type {(kind: Row["kind"], id: string, cost: number | null, tasks: string[]) => Row} */
  const row = (kind, id, cost, tasks) => (
    { kind, id, cost, tasks, words: `\n${id}\n${tasks.join("\n")}\n`.toLowerCase() });
  return [
    ...plan.uncovered.map((task) => row("uncovered", "", task.uncovered_cost, [task.id])),
    ...plan.columns.map(
      ({ added, id, cost, tasks }) => row(added ? "new" : "kept", id, cost, tasks)),
    ...plan.removed.map(({ id, cost, tasks }) => row("removed", id, cost, tasks ?? [])),
  ];
}

/**
 * A row is one stop for Tab, and the arrows move among its tasks.
 * @param {KeyboardEvent} event
 */
function moveAmongTasks(event) {
  if (!(event.target instanceof HTMLButtonElement) || event.altKey || event.metaKey) return;
  const { previousElementSibling, nextElementSibling } = event.target;
  const to = { ArrowLeft: previousElementSibling, ArrowRight: nextElementSibling }[event.key];
  if (!(to instanceof HTMLElement)) return;
  event.preventDefault();
  event.target.tabIndex = -1;
  to.tabIndex = 0;
  to.focus();
}

export class PlanTable {
  /**
   * @param {Draft} draft
   * @param {(picks: Set<string>, id: string) => void} toggle
   */
  constructor(draft, toggle) {
    this.draft = draft;
    this.toggle = toggle;
    /** @type {Row[]} */
    this.rows = [];
    this.page = 0;
    /** @param {number} page */
    const turn = (page) => {
      this.page = page;
      this.render();
    };
    byId("search").oninput = byId("show").onchange = () => turn(0);
    byId("previous").onclick = () => turn(this.page - 1);
    byId("next").onclick = () => turn(this.page + 1);
    byId("rows").onkeydown = moveAmongTasks;
  }

  /** @param {Plan} plan */
  show(plan) {
    this.rows = rowsOf(plan);
    this.render();
  }

  /** @param {string} query */
  select(query) {
    const show = byId("show", HTMLSelectElement).value;
    const rows = this.rows.filter(({ kind, id, words }) => {
      if (!words.includes(query)) return false;
      if (show === "changed") return kind !== "kept";
      if (show === "uncovered") return kind === "uncovered";
      return kind !== "removed" && (show === "plan" || this.draft.locked.has(id));
    });
    if (!query) return rows;
    // With numbers for ids, "10" is a part of many, so whole matches come first.
    /** @param {Row} row */
    const isWhole = (row) => row.words.includes(`\n${query}\n`);
    return [...rows.filter(isWhole), ...rows.filter((row) => !isWhole(row))];
  }

  render() {
    const query = byId("search", HTMLInputElement).value.trim().toLowerCase();
    const rows = this.select(query);
    const lastPage = Math.max(0, Math.ceil(rows.length / PAGE) - 1);
    this.page = Math.max(0, Math.min(this.page, lastPage));
    const first = this.page * PAGE;
    const shown = rows.slice(first, first + PAGE);
    reconcile(byId("rows"), shown, (row) => JSON.stringify([row.kind, row.id || row.tasks]),
      (row) => this.createRow(row), (element, row) => this.markRow(element, row, query));
    setText(byId("range"), rows.length
      ? `${amount(first + 1)}–${amount(first + shown.length)} of ${amount(rows.length)}`
      : "Nothing matches.");
    enable(byId("previous"), this.page > 0);
    enable(byId("next"), this.page < lastPage);
  }

  /** @param {Row} row */
  createRow({ kind, id, cost, tasks }) {
    const lock = make("input", { type: "checkbox", "aria-label": `Lock column ${id}` });
    lock.onchange = () => this.toggle(this.draft.locked, id);
    const chips = make("div", { class: "chips" });
    tasks.forEach((task, i) => {
      if (kind === "removed") {
        chips.append(make("span", {}, task));
        return;
      }
      const chip = make("button",
        { type: "button", tabindex: i ? "-1" : "0", "aria-label": `Cancel task ${task}` }, task);
      chip.onclick = () => this.toggle(this.draft.cancelled, task);
      chips.append(chip);
    });
    return make("tr", {},
      make("td", {}, kind === "kept" || kind === "new" ? lock : ""),
      make("td", {}, id,
        kind === "kept" ? "" : make("span", { class: `badge ${TONES[kind]}` }, kind)),
      make("td", { class: "number" }, amount(cost)),
      tasks.length ? make("td", {}, chips)
        : make("td", { class: "quiet" }, "Dropped by the edits"));
  }

  /**
   * @param {HTMLElement} element
   * @param {Row} row
   * @param {string} query
   */
  markRow(element, { kind, id, tasks }, query) {
    const lock = element.querySelector("input");
    if (lock) lock.checked = this.draft.locked.has(id);
    element.querySelectorAll(".chips > *").forEach((chip, i) => {
      chip.classList.toggle("match", query !== "" && tasks[i].toLowerCase().includes(query));
      if (kind !== "removed") {
        chip.setAttribute("aria-pressed", String(this.draft.cancelled.has(tasks[i])));
      }
    });
  }
}

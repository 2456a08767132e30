// The plan as a table to sort and to pick from. Only one page of rows is in the document.
import { byId, enable, make, reconcile, setText } from "./dom.js";
import { amount } from "./format.js";
import { holds } from "./model.js";

const PAGE = 15;
const TONES = { altered: "fresh", new: "fresh", removed: "", uncovered: "bad" };
const { compare } = new Intl.Collator("en", { numeric: true });

/** @type {Record<string, (a: Row, b: Row) => number>} */
const ORDERS = {
  id: (a, b) => compare(a.id, b.id),
  base: (a, b) => compare(a.base, b.base),
  start: (a, b) => a.start - b.start,
  cost: (a, b) => (a.cost ?? 0) - (b.cost ?? 0),
  tasks: (a, b) => a.tasks.length - b.tasks.length,
};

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
   * @param {import("./draft.js").Draft} draft
   * @param {(task: string) => void} pick
   */
  constructor(draft, pick) {
    this.draft = draft;
    this.pick = pick;
    /** @type {Row[]} */
    this.rows = [];
    this.query = "";
    /** @type {Duals | null} */
    this.duals = null;
    this.page = 0;
    this.order = { key: "", sign: 1 };
    byId("previous").onclick = () => this.turn(this.page - 1);
    byId("next").onclick = () => this.turn(this.page + 1);
    byId("rows").onkeydown = moveAmongTasks;
    const sorters = byId("sorters").querySelectorAll("button");
    for (const button of sorters) {
      button.onclick = () => {
        const sign = this.order.key === button.value ? -this.order.sign : 1;
        this.order = { key: button.value, sign };
        for (const other of sorters) other.parentElement?.removeAttribute("aria-sort");
        button.parentElement?.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
        this.turn(0);
      };
    }
  }

  /**
   * @param {Row[]} rows
   * @param {string} query
   * @param {Duals | null} duals
   */
  show(rows, query, duals) {
    Object.assign(this, { rows, query, duals });
    this.turn(this.page);
  }

  sorted() {
    const { rows, query, order: { key, sign } } = this;
    // With numbers for ids, "10" is a part of many, so whole matches come first.
    /** @param {Row} row */
    const isWhole = (row) => Number(query !== "" && row.words.includes(`\n${query}\n`));
    return [...rows].sort((a, b) => (key ? sign * ORDERS[key](a, b) : isWhole(b) - isWhole(a)));
  }

  /** @param {number} page */
  turn(page) {
    const rows = this.sorted();
    const lastPage = Math.max(0, Math.ceil(rows.length / PAGE) - 1);
    this.page = Math.max(0, Math.min(page, lastPage));
    const first = this.page * PAGE;
    const shown = rows.slice(first, first + PAGE);
    const lost = this.draft.lostTasks();
    reconcile(byId("rows"), shown,
      (row) => JSON.stringify([row.kind, row.id || row.tasks, row.before?.id]),
      (row) => this.createRow(row), (element, row) => this.markRow(element, row, lost));
    setText(byId("range"), rows.length
      ? `${amount(first + 1)}–${amount(first + shown.length)} of ${amount(rows.length)}`
      : "Nothing matches.");
    enable(byId("previous"), this.page > 0);
    enable(byId("next"), this.page < lastPage);
  }

  /**
   * @param {Row} row
   * @param {Row} [other] The row before or after the change. Tasks that it lacks stand out.
   */
  createChips({ kind, tasks, legs, reason }, other) {
    const { clock } = this.draft.model;
    const chips = tasks.map((task, i) => {
      const leg = legs.at(i);
      const text = [leg?.deadhead ? `DH ${task}` : task,
        leg ? make("small", {}, ` ${leg.from}–${leg.to}`) : ""];
      const style = { class: other && !holds(other, leg ?? { id: task }) ? "differs" : "" };
      if (kind === "removed") return make("span", style, ...text);
      const label = leg ? `${leg.deadhead ? "Deadhead on" : "Flight"} ${clock.describe(leg)}`
        : `Cancel task ${task}`;
      const chip = make("button",
        { ...style, type: "button", tabindex: i ? "-1" : "0", "aria-label": label, title: label },
        ...text, make("b", {}));
      chip.onclick = () => this.pick(task);
      return chip;
    });
    return [make("div", { class: "chips" }, ...chips),
      make("small", { class: "quiet" }, chips.length || kind !== "removed"
        ? reason ?? "" : "Dropped by the edits")];
  }

  /** @param {Row} row */
  createRow(row) {
    const { kind, id, cost, base, legs, before } = row;
    const { model: { clock, column }, locked } = this.draft;
    const lock = make("input", { type: "checkbox", "aria-label": `Lock ${column} ${id}` });
    lock.onchange = () => this.draft.toggle(locked, id);
    /** @param {string} text */
    const was = (text) => (before ? make("div", { class: "quiet" }, `was ${text}`) : "");
    return make("tr", {},
      make("td", {}, kind === "removed" || kind === "uncovered" ? "" : lock),
      make("td", {}, id, " ",
        kind === "kept" ? "" : make("span", { class: `badge ${TONES[kind]}` }, kind),
        row.stranded ? make("span", { class: "badge bad" }, "stranded") : "",
        was(before?.id ?? "")),
      make("td", { class: "for-schedule" }, base),
      make("td", { class: "for-schedule when" }, legs.length ? clock.moment(row.start) : ""),
      make("td", { class: "number" }, amount(cost), was(amount(before?.cost ?? null))),
      make("td", {}, ...this.createChips(row, before), before
        ? make("div", { class: "before" }, "was", ...this.createChips(before, row)) : ""));
  }

  /**
   * @param {HTMLElement} element
   * @param {Row} row
   * @param {Set<string>} lost
   */
  markRow(element, { id, tasks, legs }, lost) {
    const { draft, query, duals } = this;
    const lock = element.querySelector("input");
    if (lock) lock.checked = draft.locked.has(id);
    element.querySelectorAll(".chips button").forEach((chip, i) => {
      const price = duals ? amount(duals.tasks[tasks[i]]) : "";
      chip.classList.toggle("match", query !== "" && tasks[i].toLowerCase().includes(query));
      chip.classList.toggle("lost", lost.has(tasks[i]));
      if (!legs.length) chip.setAttribute("aria-pressed", String(lost.has(tasks[i])));
      chip.setAttribute("aria-description", price && `Dual price ${price}`);
      setText(/** @type {Element} */ (chip.lastElementChild), price && ` ${price}`);
    });
  }
}

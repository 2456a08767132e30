// The timeline's scrolling, zoom, pointer and keys. The browser scrolls an empty sheet of the full
// size, and a canvas that stays in view is painted to match.
import { DAY, HOUR } from "./clock.js";
import { openClosure } from "./disruption.js";
import { byId, setText } from "./dom.js";
import { amount } from "./format.js";
import { lanesOf } from "./lanes.js";
import { AXIS, LANE, Painter } from "./paint.js";

/** @typedef {{lane: Lane, leg: Leg}} Spot */

const LEAST_SPAN = 6 * HOUR;
const ZOOM_STEP = 1.5;
const NARROW = 600;
// A finger or a pointer may miss a thin flight by this many pixels.
const REACH = 8;

/** @type {(leg: Leg, time: number) => number} */
const distance = ({ start, end }, time) => Math.max(0, start - time, time - end);

/** @type {(lane: Lane, time: number) => Spot} */
const nearest = (lane, time) => (
  { lane, leg: lane.legs.reduce((a, b) => (distance(b, time) < distance(a, time) ? b : a)) });

export class Timeline {
  /**
   * @param {import("./draft.js").Draft} draft
   * @param {(flight: string) => void} pick
   * @param {AbortSignal} signal
   */
  constructor(draft, pick, signal) {
    this.draft = draft;
    this.pick = pick;
    this.port = byId("timeline");
    /** @type {Lane[]} */
    this.lanes = [];
    /** @type {Lane[]} Those with something in the days that are in view. */
    this.shown = [];
    /** @type {Spot | undefined} */
    this.cursor = undefined;
    this.lost = new Set();
    const legs = [...draft.model.flights.values(), ...draft.model.cancelled];
    this.first = draft.model.clock.midnight(legs.reduce((a, b) => Math.min(a, b.start), Infinity));
    this.whole = legs.reduce((a, b) => Math.max(a, b.end), this.first) + 6 * HOUR - this.first;
    this.span = Math.min(this.whole, this.port.clientWidth < NARROW ? DAY : 2 * DAY);
    this.start = this.first;
    // Pixels to a minute.
    this.scale = 1;
    this.width = 0;
    this.listen(signal);
    const disrupted = [...draft.model.cancelled, ...draft.model.retimed.values()];
    const opening = disrupted.reduce((a, b) => Math.min(a, b.start), Infinity);
    this.moveTo((disrupted.length ? opening : draft.model.now) - this.span / 4);
  }

  /** @param {AbortSignal} signal */
  listen(signal) {
    const { port, draft } = this;
    const observer = new ResizeObserver(() => this.moveTo(this.start));
    observer.observe(port);
    signal.addEventListener("abort", () => observer.disconnect());
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.draw(),
      { signal });
    port.onscroll = () => {
      // A wider window pushes the sheet back before the observer has resized it.
      if (port.clientWidth !== this.width) return;
      // The browser rounds the position that moveTo sets, which must not shift the times.
      const moved = port.scrollLeft - (this.start - this.first) * this.scale;
      if (Math.abs(moved) >= 1) this.start += moved / this.scale;
      this.draw();
    };
    port.onkeydown = (event) => this.onKey(event);
    port.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoom(this.span * ZOOM_STEP ** (event.deltaY / 100), this.timeAt(event.offsetX));
    }, { passive: false });
    const canvas = byId("lanes");
    canvas.onmousemove = (event) => {
      const spot = this.spotAt(event);
      canvas.classList.toggle("on-flight", Boolean(spot));
      canvas.title = spot ? this.describe(spot) : "";
    };
    canvas.onclick = (event) => {
      const spot = this.spotAt(event);
      if (!spot) return;
      this.point(spot);
      this.pick(spot.leg.id);
    };
    for (const button of byId("zoom").querySelectorAll("button")) {
      button.onclick = () => this.zoom(Number(button.value) * DAY, this.focusTime());
    }
    byId("close-airport").onclick = () => openClosure(draft,
      String(draft.model.plan.schedule?.bases[0].id), Math.round(this.focusTime()));
  }

  gutter() {
    return this.port.clientWidth < NARROW ? 84 : 104;
  }

  /** @param {number} x */
  timeAt(x) {
    return this.start + (x - this.gutter()) / this.scale;
  }

  /** The cursor's time if that is in view, or else the middle of the view. */
  focusTime() {
    const time = this.cursor?.leg.start ?? -Infinity;
    return time >= this.start && time <= this.start + this.span ? time : this.start + this.span / 2;
  }

  /** @param {MouseEvent} event */
  spotAt({ offsetX, offsetY }) {
    const lane = this.shown[Math.floor((offsetY - AXIS + this.port.scrollTop) / LANE)];
    if (offsetX < this.gutter() || offsetY < AXIS + LANE || !lane?.legs.length) return undefined;
    const spots = lane.legs.map((leg) => {
      const time = this.timeAt(offsetX) - (this.draft.delays.get(leg.id) ?? 0);
      return { lane, leg, away: distance(leg, time) * this.scale };
    });
    return spots.filter(({ away }) => away <= REACH).sort((a, b) => a.away - b.away)[0];
  }

  /** @param {Row[]} rows */
  show(rows) {
    const { draft, cursor } = this;
    this.lanes = lanesOf(draft.model, rows);
    this.lost = new Set([...draft.lostTasks(), ...draft.model.cancelled.map(({ id }) => id)]);
    // The cursor stays on its flight, in its own lane if that is still there.
    const spots = cursor ? this.lanes.flatMap((lane) => lane.legs.filter(
      ({ id }) => id === cursor.leg.id).map((leg) => ({ lane, leg }))) : [];
    this.cursor = spots.find(({ lane }) => lane.label === cursor?.lane.label) ?? spots[0];
    this.draw();
  }

  /** Goes back to the top, and to the first flight if none is in view. */
  reveal() {
    const legs = this.lanes.flatMap((lane) => (lane.kind === "cancelled" ? [] : lane.legs));
    if (legs.length && !legs.some((leg) => this.isInView(leg))) {
      this.moveTo(legs[0].start - this.span / 4);
    }
    this.port.scrollTop = 0;
  }

  /** @param {{start: number, end: number}} period */
  isInView({ start, end }) {
    return end >= this.start && start <= this.start + this.span;
  }

  /** @param {number} start */
  moveTo(start) {
    this.start = Math.max(this.first, Math.min(start, this.first + this.whole - this.span));
    this.width = this.port.clientWidth;
    this.scale = Math.max(1, this.width - this.gutter()) / this.span;
    byId("sheet").style.width = `${Math.floor(this.gutter() + this.whole * this.scale)}px`;
    this.port.scrollLeft = (this.start - this.first) * this.scale;
    this.draw();
  }

  /**
   * @param {number} span
   * @param {number} fixed The time that keeps its place.
   */
  zoom(span, fixed) {
    const share = (fixed - this.start) / this.span;
    this.span = Math.min(this.whole, Math.max(LEAST_SPAN, span));
    this.moveTo(fixed - share * this.span);
  }

  draw() {
    const { port, draft, lost, start } = this;
    const top = port.scrollTop;
    const anchor = top ? this.lanes.indexOf(this.shown[Math.floor(top / LANE)]) : -1;
    this.shown = this.lanes.filter((lane) => this.isInView(lane));
    byId("sheet").style.height = `${AXIS + this.shown.length * LANE}px`;
    // Lanes come and go with the days in view, and the one at the top should stay there.
    const above = this.lanes.slice(0, anchor).filter((lane) => this.isInView(lane)).length;
    if (anchor >= 0 && above !== Math.floor(top / LANE)) port.scrollTop = above * LANE + top % LANE;
    new Painter(byId("lanes", HTMLCanvasElement), {
      draft, lost, start, lanes: this.shown, cursor: this.cursor?.leg, scale: this.scale,
      top: port.scrollTop, gutter: this.gutter(), width: port.clientWidth,
      height: port.clientHeight,
    }).paint();
    const { clock } = draft.model;
    setText(byId("period"), `${clock.moment(start)} to ${clock.moment(start + this.span)}`);
  }

  /** @param {Spot} spot */
  describe({ lane: { kind, row }, leg }) {
    const isFormer = kind === "before" || kind === "removed";
    return [
      this.draft.model.clock.describe(leg), leg.deadhead && "deadhead",
      this.lost.has(leg.id) && "cancelled", kind === "uncovered" && "no crew",
      row && `${isFormer ? "former pairing" : "pairing"} ${row.id} of ${row.base}`,
      row && `cost ${amount(row.cost)}`, row?.stranded && "stranded",
    ].filter(Boolean).join(" · ");
  }

  /** @param {Spot} spot Gets the cursor, and is brought into view. */
  point(spot) {
    const { port } = this;
    this.cursor = spot;
    if (!this.isInView(spot.leg)) this.moveTo(spot.leg.start - this.span / 2);
    const y = this.shown.indexOf(spot.lane) * LANE;
    port.scrollTop = Math.min(y - LANE,
      Math.max(port.scrollTop, y + LANE + AXIS - port.clientHeight));
    setText(byId("cursor"), this.describe(spot));
    this.draw();
  }

  /**
   * @param {number} across Flights to the right.
   * @param {number} down Lanes.
   */
  step(across, down) {
    const lanes = this.shown.filter(({ legs }) => legs.length);
    const at = this.cursor ? lanes.indexOf(this.cursor.lane) : -1;
    if (this.cursor && at >= 0 && across) {
      const { lane, leg } = this.cursor;
      this.point({ lane, leg: lane.legs[lane.legs.indexOf(leg) + across] ?? leg });
    } else if (lanes.length) {
      const lane = lanes[at < 0 ? 0 : Math.max(0, Math.min(at + down, lanes.length - 1))];
      this.point(nearest(lane, at < 0 ? this.start : this.focusTime()));
    }
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const page = Math.floor(this.port.clientHeight / LANE) - 3;
    /** @type {(sign: number) => void} */
    const sideways = (sign) => (
      event.shiftKey ? this.moveTo(this.start + sign * this.span / 2) : this.step(sign, 0));
    /** @type {(power: number) => void} */
    const zoom = (power) => this.zoom(this.span * ZOOM_STEP ** power, this.focusTime());
    const open = () => this.cursor && this.pick(this.cursor.leg.id);
    const action = {
      ArrowLeft: () => sideways(-1), ArrowRight: () => sideways(1),
      ArrowUp: () => this.step(0, -1), ArrowDown: () => this.step(0, 1),
      PageUp: () => this.step(0, -page), PageDown: () => this.step(0, page),
      "+": () => zoom(-1), "=": () => zoom(-1), "-": () => zoom(1), Enter: open, " ": open,
    }[event.key];
    if (!action || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    action();
  }
}

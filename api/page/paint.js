// Paints the part of the timeline that is in view.
import { DAY, HOUR } from "./clock.js";
import { holds } from "./model.js";

export const LANE = 24;
export const AXIS = 38;
const FONT = "-apple-system, 'Segoe UI', Roboto, 'Liberation Sans', sans-serif";
const INKS = ["card", "ground", "ink", "quiet", "line", "edge", "accent", "on-accent", "tint",
  "bad", "bad-tint", "warn", "warn-tint", "new", "late"];

/**
 * @typedef {object} Scene
 * @property {import("./draft.js").Draft} draft
 * @property {Set<string>} lost The flights that are cancelled, or are about to be.
 * @property {Lane[]} lanes
 * @property {Leg | undefined} cursor
 * @property {number} start The time at the right edge of the labels.
 * @property {number} scale Pixels to a minute.
 * @property {number} top Pixels of lanes above the view.
 * @property {number} gutter The width of the labels.
 * @property {number} width
 * @property {number} height
 */

export class Painter {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Scene} scene
   */
  constructor(canvas, scene) {
    const style = getComputedStyle(canvas);
    this.inks = Object.fromEntries(INKS.map((ink) => [ink, style.getPropertyValue(`--${ink}`)]));
    this.scene = scene;
    this.end = scene.start + (scene.width - scene.gutter) / scene.scale;
    this.now = scene.draft.now();
    canvas.width = scene.width * devicePixelRatio;
    canvas.height = scene.height * devicePixelRatio;
    canvas.style.width = `${scene.width}px`;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.pen.textBaseline = "middle";
  }

  /** @param {number} time */
  x(time) {
    const { gutter, start, scale } = this.scene;
    return Math.round(gutter + (time - start) * scale);
  }

  /** @type {(ink: string, x: number, y: number, width: number, height: number) => void} */
  box(ink, x, y, width, height) {
    this.pen.fillStyle = this.inks[ink];
    this.pen.fillRect(x, y, width, height);
  }

  /** @type {(ink: string, text: string, x: number, y: number) => void} */
  text(ink, text, x, y) {
    this.pen.fillStyle = this.inks[ink];
    this.pen.fillText(text, x, y);
  }

  /**
   * Centres the first of the texts that fits into the part of a stretch that is in view.
   * @type {(ink: string, texts: string[], from: number, to: number, y: number) => void}
   */
  caption(ink, texts, from, to, y) {
    const [left, right] = [Math.max(from, this.scene.gutter), Math.min(to, this.scene.width)];
    for (const text of right - left > 12 ? texts : []) {
      const room = right - left - this.pen.measureText(text).width;
      if (room < 2) continue;
      this.text(ink, text, left + room / 2, y);
      return;
    }
  }

  /** @type {(lane: Lane, leg: Leg) => string[]} The inks of its edge, its inside and its text. */
  inksOf({ kind, row }, { id, deadhead, start }) {
    const { lost, draft } = this.scene;
    if (lost.has(id)) return ["bad", "bad-tint", "bad"];
    if (kind === "before" || kind === "removed") return ["edge", deadhead ? "card" : "line", "ink"];
    let ink = kind === "kept" || holds(row?.before, { id, deadhead }) ? "accent" : "new";
    if (start < this.now) ink = "quiet";
    if (draft.delays.has(id) || draft.model.retimed.has(id)) ink = "late";
    if (kind === "uncovered") ink = "bad";
    return deadhead ? [ink, "card", ink] : [ink, ink, "on-accent"];
  }

  /** @type {(lane: Lane, leg: Leg, y: number) => void} */
  leg(lane, leg, y) {
    const { draft, lost, cursor } = this.scene;
    const delay = draft.delays.get(leg.id) ?? 0;
    if (leg.end + delay < this.scene.start || leg.start + delay > this.end) return;
    const left = this.x(leg.start + delay);
    const width = Math.max(2, this.x(leg.end + delay) - left);
    const [edge, inside, ink] = this.inksOf(lane, leg);
    if (leg === cursor) this.box("ink", left - 3, y + 1, width + 6, LANE - 2);
    if (leg === cursor) this.box("card", left - 1, y + 3, width + 2, LANE - 6);
    this.box(edge, left, y + 4, width, LANE - 8);
    this.box(inside, left + 1, y + 5, width - 2, LANE - 10);
    const route = `${leg.from}–${leg.to}`;
    this.caption(ink, [`${leg.id} ${route}`, route, leg.to], left, left + width, y + LANE / 2 + 1);
    if (lost.has(leg.id)) this.box("bad", left, y + LANE / 2, width, 1);
  }

  /** @type {(lane: Lane, y: number) => void} */
  lane(lane, y) {
    const duties = lane.row?.duties ?? [];
    const middle = y + LANE / 2;
    const isFormer = lane.kind === "before" || lane.kind === "removed";
    let flown = 0;
    duties.forEach(({ start, end, size }, i) => {
      const right = this.x(end);
      if (!isFormer) this.box("tint", this.x(start), y + 2, right - this.x(start), LANE - 4);
      flown += size;
      // The first duty has no legs if the crew was released before it left.
      const airport = flown ? lane.legs[flown - 1].to : lane.legs[0].from;
      if (i + 1 < duties.length) {
        const next = this.x(duties[i + 1].start);
        this.box("edge", right, middle + 5, next - right, 1);
        this.caption("quiet", [`rest at ${airport}`, airport], right, next, middle - 1);
      } else if (lane.row?.stranded) {
        this.text("bad", `stranded at ${airport}`, right + 4, middle + 1);
      }
    });
    for (const leg of lane.legs) this.leg(lane, leg, y);
  }

  /** @type {(lane: Lane, y: number) => void} */
  label({ kind, label, row }, y) {
    const { gutter, width, draft } = this.scene;
    const isHeading = kind === "heading";
    this.box(isHeading ? "ground" : "card", 0, y, isHeading ? width : gutter, LANE);
    if (isHeading || (row && kind !== "before")) this.box("line", 0, y, width, 1);
    this.pen.font = `${isHeading ? "bold 12px" : "11px"} ${FONT}`;
    let ink = kind === "before" || kind === "removed" ? "quiet" : "ink";
    if (row?.stranded) ink = "bad";
    let text = `${row && draft.locked.has(row.id) ? "● " : ""}${label}`;
    if (kind === "new" || kind === "removed") text = `${kind === "new" ? "+" : "−"} ${text}`;
    while (!isHeading && this.pen.measureText(text).width > gutter - 10) {
      text = `${text.slice(0, -2)}…`;
    }
    this.text(ink, text, 8, y + LANE / 2 + 1);
  }

  /** The times of the days that are in view, or of every few if they are narrow. */
  days() {
    const { start, scale, draft: { model: { clock } } } = this.scene;
    const step = DAY * Math.ceil(44 / (DAY * scale));
    const first = clock.midnight(Math.floor(start / step) * step - DAY);
    return Array.from({ length: (this.end - first) / step + 1 }, (_, i) => first + i * step);
  }

  axis() {
    const { scale, width, gutter, draft: { model: { clock } } } = this.scene;
    const step = HOUR * ([1, 2, 3, 6, 12].find((size) => size * HOUR * scale >= 44) ?? Infinity);
    this.box("card", 0, 0, width, AXIS);
    for (const day of this.days()) {
      const [left, isWide] = [this.x(day), DAY * scale > 80];
      const date = clock.date(day).slice(isWide ? 0 : "Mon ".length);
      this.box("line", left, 0, 1, AXIS);
      this.pen.font = `bold ${isWide ? 12 : 11}px ${FONT}`;
      // A day's name stays in view for as long as the day does.
      const x = isWide ? Math.max(left, gutter) : left;
      if (x >= gutter && (!isWide || this.x(day + DAY) - x > 80)) this.text("ink", date, x + 4, 12);
      this.pen.font = `10px ${FONT}`;
      for (let time = day; step < DAY && time < day + DAY; time += step) {
        if (this.x(time) < gutter || Math.abs(this.x(time) - this.x(this.now)) < 36) continue;
        this.box("line", this.x(time), 22, 1, AXIS - 22);
        this.text("quiet", clock.time(time), this.x(time) + 4, 30);
      }
    }
    this.box("line", 0, AXIS - 1, width, 1);
  }

  /** @type {(ink: string, text: string, time: number) => void} */
  flag(ink, text, time) {
    this.box(ink, this.x(time), 22, this.pen.measureText(text).width + 8, AXIS - 22);
    this.text("on-accent", text, this.x(time) + 4, 30);
  }

  paint() {
    const { lanes, top, width, height, gutter, draft } = this.scene;
    const first = Math.floor(top / LANE);
    const shown = lanes.slice(first, first + Math.ceil(height / LANE));
    /** @param {number} i */
    const y = (i) => AXIS + (first + i) * LANE - top;
    this.box("card", 0, 0, width, height);
    for (const { from, until } of draft.closures) {
      this.box("warn-tint", this.x(from), 0, this.x(until) - this.x(from), height);
    }
    for (const day of this.days()) this.box("line", this.x(day), 0, 1, height);
    this.pen.font = `10px ${FONT}`;
    shown.forEach((lane, i) => this.lane(lane, y(i)));
    this.box("ink", this.x(this.now), 0, 1.5, height);
    this.box("card", 0, 0, gutter, height);
    this.box("line", gutter, 0, 1, height);
    shown.forEach((lane, i) => this.label(lane, y(i)));
    // The heading of the first group in view stays at the top.
    const heading = lanes.slice(0, first + 1).reverse().find(({ kind }) => kind === "heading");
    if (heading) this.label(heading, AXIS);
    this.axis();
    for (const { airport, from } of draft.closures) this.flag("warn", `${airport} closed`, from);
    this.flag("ink", "now", this.now);
    this.box("card", 0, 0, gutter, AXIS - 1);
    const { zone } = draft.model.clock;
    this.text("quiet", zone && `UTC${zone.replace("Z", "").replace("-", "−")}`, 8, 30);
  }
}

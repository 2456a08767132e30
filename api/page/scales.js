// The chart's axes. Most of a run's gain comes in its first moments, and what is left to gain is
// then tiny beside the starting cost, so both axes can be stretched.
import { duration } from "./format.js";

const TICKS = 6;
// The most that the cost axis is magnified near the best plan.
const MAGNIFICATION = 150;
const exact = new Intl.NumberFormat("en", { maximumSignificantDigits: 14 });

/**
 * The largest of 1, 2 and 5 times a power of ten that is at most `size`.
 * @param {number} size
 */
function roundStep(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([5, 2].find((factor) => factor * power <= size) ?? 1);
}

/**
 * @param {number} min
 * @param {number} max
 */
function evenTicks(min, max) {
  const step = roundStep((max - min) / 3);
  const first = Math.ceil(min / step);
  return Array.from({ length: Math.floor(max / step) - first + 1 }, (_, i) => (first + i) * step);
}

/**
 * @param {number} first The time of the first improvement. What is much earlier goes at the edge.
 * @param {number} last
 * @param {boolean} logarithmic
 * @returns {Scale}
 */
export function timeScale(first, last, logarithmic) {
  const end = Math.max(last, 1e-3);
  if (!logarithmic) {
    const ticks = evenTicks(0, end).map((value) => ({ value, label: duration(value) }));
    return { min: 0, max: end, place: (time) => time, ticks };
  }
  const max = Math.log10(end) + 0.04;
  const min = Math.max(max - 7, Math.min(Math.log10(first / 2), max - 1));
  const ticks = [];
  for (let power = Math.floor(min); power <= max; power++) {
    for (const factor of max - min < 2.5 ? [1, 2, 5] : [1]) {
      const value = power + Math.log10(factor);
      if (value >= min && value <= max) ticks.push({ value, label: duration(10 ** value) });
    }
  }
  return { min, max, place: (time) => Math.max(min, Math.log10(time)), ticks };
}

/**
 * Magnified, it is linear between the bound and the best cost, and logarithmic in the distance
 * from them. Unlike a plain logarithm, that holds for zero and negative costs.
 * @param {number[]} values The first and last cost, and the first and last bound.
 * @param {number} best
 * @param {number} bound
 * @param {boolean} magnified
 * @returns {Scale}
 */
export function costScale(values, best, bound, magnified) {
  let [low, high] = [Math.min(...values), Math.max(...values)];
  const flat = high - low <= 1e-9 * Math.max(Math.abs(high), 1e-3);
  if (flat) {
    const room = Math.abs(high) / 100 || 1;
    [low, high] = [low - room, high + room];
  }
  const centre = (best + bound) / 2;
  const unit = Math.max((best - bound) / 2, (high - low) / MAGNIFICATION);
  const bent = magnified && !flat;
  /** @param {number} value */
  const place = (value) => (bent ? Math.asinh((value - centre) / unit) : value);
  const margin = (place(high) - place(low)) / 15;
  const [min, max] = [place(low) - margin, place(high) + margin];
  const stride = (max - min) / TICKS;
  const marks = !bent ? evenTicks(min, max) : Array.from({ length: TICKS }, (_, i) => {
    const at = min + (i + 0.5) * stride;
    const step = roundStep(unit * Math.cosh(at) * stride * 0.6);
    return Math.round((centre + unit * Math.sinh(at)) / step) * step;
  });
  const ticks = marks.map((mark) => ({ value: place(mark), label: exact.format(mark || 0) }));
  return { min, max, place, ticks: ticks.filter(({ value }) => value >= min && value <= max) };
}

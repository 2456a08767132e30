// The chart of cost and bound, with its legend and its table.
import { byId, make, reconcile, setText } from "./dom.js";
import { amount, count, duration, percent } from "./format.js";
import { costScale, timeScale } from "./scales.js";

/** @typedef {import("./progress.js").Progress} Progress */
/** @typedef {{x: number, y: number, sample?: Sample}} Point */

// Of points nearer to each other than this share of both axes, one is drawn.
const GRAIN = 1 / 200;
const COLOURS = 8;
const LISTED = 100;

/** @type {Record<string, string>} */
const STEPS = {
  initial: "the starting plan",
  rp: "a pivot in the reduced problem",
  cp: "the complementary problem",
  direction: "the clusters of a fractional direction, solved exactly",
  zoom: "a group of clusters, solved exactly",
  dive: "drawing the LP to a whole plan",
  tree: "branching",
};

/**
 * @param {Sample[]} samples
 * @param {Scale} x
 * @param {Scale} y
 */
function trace(samples, x, y) {
  /** @type {Point[]} */
  const points = [];
  samples.forEach((sample, i) => {
    const point = { x: x.place(sample.elapsed), y: y.place(sample.value), sample };
    const last = points.at(-1);
    if (!last || i === samples.length - 1 || point.x - last.x > GRAIN * (x.max - x.min)
        || Math.abs(point.y - last.y) > GRAIN * (y.max - y.min)) points.push(point);
  });
  const last = points.at(-1);
  return last ? [...points, { x: x.max, y: last.y }] : [];
}

/** @param {{raw: Point}} item */
function describe({ raw: { sample } }) {
  if (!sample) return "";
  const what = sample.source ? `Plan ${sample.seq}, by ${sample.source}` : "Lower bound";
  return `${what}: ${amount(sample.value)} at ${duration(sample.elapsed)}`;
}

/**
 * The cost in small, which stays in view while the chart is folded away.
 * @param {Point[]} points
 * @param {Scale} x
 * @param {Scale} y
 */
function drawSparkline(points, x, y) {
  /** @type {(scale: Scale, at: number) => number} */
  const share = ({ min, max }, at) => (at - min) / (max - min);
  document.querySelector("#spark")?.setAttribute("points", points.flatMap((point, i) => (
    [points[i - 1] ?? point, point].map((level) => [share(x, point.x), 1 - share(y, level.y)])
  )).join(" "));
}

/** @param {string} name */
function colour(name) {
  return getComputedStyle(document.body).getPropertyValue(name).trim();
}

/**
 * @param {Scale} scale
 * @param {string} text
 */
function axis({ min, max, ticks }, text) {
  const color = colour("--quiet");
  return {
    type: "linear", min, max,
    title: { display: true, text, color },
    grid: { color: colour("--line"), drawBorder: false },
    afterBuildTicks: (/** @type {{ticks: object[]}} */ built) => {
      built.ticks = ticks.map(({ value }) => ({ value }));
    },
    ticks: {
      color, maxRotation: 0,
      callback: (/** @type {number} */ at) => ticks.find(({ value }) => value === at)?.label,
    },
  };
}

export class Plot {
  /**
   * @param {Progress} progress
   * @param {AbortSignal} signal
   */
  constructor(progress, signal) {
    this.progress = progress;
    this.chart = new Chart(byId("plot", HTMLCanvasElement), {
      type: "line",
      options: {
        animation: false, maintainAspectRatio: false, parsing: false,
        interaction: { mode: "nearest", intersect: false },
        plugins: {
          legend: { display: false },
          tooltip: {
            displayColors: false,
            filter: (/** @type {{raw: Point}} */ item) => item.raw.sample,
            callbacks: { title: () => "", label: describe },
          },
        },
      },
    });
    signal.addEventListener("abort", () => this.chart.destroy());
    const draw = () => this.draw();
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", draw, { signal });
    byId("magnify").onchange = byId("log-time").onchange = draw;
    for (const id of ["solver", "found"]) byId(id).addEventListener("toggle", draw, { signal });
  }

  draw() {
    const { plans, bounds, steps } = this.progress;
    const [best, bound] = [plans.at(-1), bounds.at(-1)];
    const [upper, lower] = [best ?? bound, bound ?? best];
    if (!upper || !lower) return;
    const [magnified, logarithmic] = ["magnify", "log-time"].map(
      (id) => byId(id, HTMLInputElement).checked);
    const found = plans.find(({ source }) => source !== "initial");
    const first = Math.min(found?.elapsed ?? Infinity, bounds.at(1)?.elapsed ?? Infinity);
    const x = timeScale(first, this.progress.elapsed(), logarithmic);
    const ends = [plans[0] ?? upper, upper, bounds[0] ?? lower, lower].map(({ value }) => value);
    const y = costScale(ends, upper.value, lower.value, magnified);
    const palette = new Map([...steps.keys()].map((step, i) => [step, `--step-${i % COLOURS}`]));
    const inks = new Map([...palette].map(([step, name]) => [step, colour(name)]));
    const [costs, floors] = [trace(plans, x, y), trace(bounds, x, y)];
    drawSparkline(costs, x, y);
    if (!byId("solver", HTMLDetailsElement).open) return;
    /** @type {(data: Point[], radius: number) => object} */
    const line = (data, radius) => ({
      data, stepped: "before", borderWidth: 2, clip: 8, pointBorderWidth: 0,
      pointRadius: data.map(({ sample }) => (sample ? radius : 0)),
    });
    this.chart.data.datasets = [{
      ...line(costs, costs.length > 120 ? 2.5 : 4), borderColor: colour("--accent"),
      pointBackgroundColor: costs.map(({ sample }) => inks.get(sample?.source ?? "")),
    }, {
      ...line(floors, 2), borderColor: colour("--good"), borderDash: [6, 4],
      pointBackgroundColor: colour("--good"),
    }];
    this.chart.options.scales = {
      x: axis(x, "Solving time"), y: axis(y, magnified ? "Cost (not linear)" : "Cost"),
    };
    this.chart.update();
    this.drawLegend(palette);
    if (byId("found", HTMLDetailsElement).open) this.listPlans();
  }

  /** @param {Map<string, string>} palette */
  drawLegend(palette) {
    const legend = byId("legend");
    const { plans, steps } = this.progress;
    const total = plans.length ? plans[0].value - plans[plans.length - 1].value : 0;
    if (!legend.children.length) {
      legend.append(make("li", {}, make("span", { class: "stroke" }), "Cost"),
        make("li", {}, make("span", { class: "stroke bound" }), "Lower bound"));
    }
    [...steps].forEach(([source, step], i) => {
      if (!legend.children[2 + i]) {
        const dot = make("span", { class: "dot" });
        dot.style.background = `var(${palette.get(source)})`;
        legend.append(make("li", { title: STEPS[source] ?? source }, dot, `${source} `,
          make("span", { class: "quiet" })));
      }
      const share = step.gain ? `, ${percent(step.gain / total)} of the fall` : "";
      setText(legend.children[2 + i].children[1], count(step.plans, "plan") + share);
    });
  }

  listPlans() {
    reconcile(byId("found-rows"), this.progress.plans.slice(-LISTED).reverse(),
      ({ seq }) => String(seq),
      ({ seq, source = "", elapsed, value }) => make("tr", {},
        make("td", {}, String(seq)),
        make("td", {}, `${source} `, make("span", { class: "quiet" }, STEPS[source] ?? "")),
        make("td", { class: "number" }, duration(elapsed)),
        make("td", { class: "number" }, amount(value))));
  }
}

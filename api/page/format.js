// Numbers, times and states in words.

const DASH = "–";
const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });
const small = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });
const rough = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

/** @param {number | null} value */
export function amount(value) {
  if (value === null) return DASH;
  return (Math.abs(value) < 10 ? small : whole).format(value || 0);
}

/** @param {number | null} share */
export function percent(share) {
  if (share === null) return DASH;
  if (share > 0 && share < 1e-5) return "< 0.001%";
  return share > 100 ? "> 10,000%" : `${rough.format(100 * share)}%`;
}

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds > 0 && seconds < 0.9995) return `${rough.format(1000 * seconds)} ms`;
  return `${rough.format(seconds)} s`;
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
  return `${whole.format(number)} ${noun}${number === 1 ? "" : "s"}`;
}

/**
 * @param {string[]} ids
 * @param {number} most
 * @param {number} total How many there are, if `ids` has only the first.
 */
export function some(ids, most, total = ids.length) {
  const rest = total - most;
  return ids.slice(0, most).join(", ") + (rest > 0 ? ` and ${whole.format(rest)} more` : "");
}

/** @param {Job} job */
export function title(job) {
  return job.name?.trim() || `Job ${job.id.slice(0, 8)}`;
}

/** @param {Job} job */
export function hasEnded(job) {
  return job.status !== "queued" && job.status !== "running";
}

// A finished job has no colour: even an optimal plan may leave flights without a crew.
const STATES = {
  queued: ["Queued", ""],
  running: ["Running", "live"],
  finished: ["Finished", ""],
  cancelled: ["Stopped", ""],
  failed: ["Failed", "bad"],
};

/**
 * @param {Job} job
 * @returns {string[]} The label, and the class that colours it.
 */
export function state({ status, solution_count: plans }) {
  return status === "finished" && !plans ? ["No plan", "bad"] : STATES[status];
}

// The view that makes a job from files, or from the example.
import { createJob, request } from "./api.js";
import { byId, mount, textFields } from "./dom.js";
import { attempt } from "./notice.js";

/** @param {HTMLFormElement} form */
function submission(form) {
  const body = new FormData();
  for (const [name, value] of Object.entries(textFields(form))) {
    if (value) body.set(name, name === "gap" ? String(Number(value) / 100) : value);
  }
  const problem = byId("problem", HTMLInputElement).files?.[0];
  const start = byId("start", HTMLInputElement).files?.[0];
  if (problem) body.set("problem", problem);
  if (start) body.set("initial_solution", start);
  // A JSON file may name its job, and a form field would win over that.
  if (problem && !body.has("name") && !/\.json(\.gz)?$/i.test(problem.name)) {
    body.set("name", problem.name);
  }
  return body;
}

async function example() {
  const body = new FormData();
  body.set("name", "Generated example week");
  body.set("time_limit", "10");
  // A repair inherits it, and so has a plan whichever flights are cancelled.
  body.set("uncovered_cost", "20000");
  body.set("problem", await (await request("page/week.txt")).blob());
  body.set("initial_solution", await (await request("page/week.plan")).blob());
  return body;
}

/**
 * @param {HTMLFormElement} form
 * @param {AbortSignal} signal
 */
function acceptDrops(form, signal) {
  const inputs = [byId("problem", HTMLInputElement), byId("start", HTMLInputElement)];
  /** @param {Event} event */
  const under = ({ target }) => inputs.find(
    (input) => target instanceof Node && input.parentElement?.contains(target));
  /** @param {HTMLInputElement} [over] */
  function mark(over) {
    for (const input of inputs) {
      input.parentElement?.classList.toggle("over", input === over);
      input.parentElement?.classList.toggle("filled", Boolean(input.files?.length));
    }
  }
  /** @type {(input: HTMLInputElement, file: File) => void} */
  const put = (input, file) => {
    const transfer = new DataTransfer();
    transfer.items.add(file);
    input.files = transfer.files;
  };

  form.onchange = () => mark();
  // The event comes before the fields are cleared.
  form.onreset = () => setTimeout(() => mark());
  addEventListener("dragleave", () => mark(), { signal });
  addEventListener("dragover", (event) => {
    event.preventDefault();
    mark(under(event));
  }, { signal });
  addEventListener("drop", (event) => {
    // Of two files, the plan is the smaller.
    const [first, second] = [...event.dataTransfer?.files ?? []].sort((a, b) => b.size - a.size);
    if (!first) return;
    event.preventDefault();
    if (second) put(inputs[1], second);
    put(second ? inputs[0] : under(event) ?? inputs[0], first);
    mark();
  }, { signal });
}

/** @param {AbortSignal} signal Aborted when the user leaves the view. */
export function showSubmit(signal) {
  mount("submit-view");
  document.title = "isud";
  const form = byId("submit", HTMLFormElement);
  acceptDrops(form, signal);
  form.onsubmit = (event) => {
    event.preventDefault();
    attempt(byId("solve"), byId("submit-error"), "Sending…",
      () => createJob("v1/jobs", submission(form), signal));
  };
  byId("example").onclick = () => attempt(byId("example"), byId("example-error"), "Sending…",
    async () => createJob("v1/jobs", await example(), signal));
}

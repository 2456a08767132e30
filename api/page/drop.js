// Puts dropped files into the form's fields.
import { field } from "./dom.js";

/**
 * Where one of several files goes. Rules and limits are known by their names.
 * @param {File} file
 * @param {File[]} files The largest first.
 */
function fieldFor(file, files) {
  /** @param {File} other */
  const named = (other) => /rules|limits/.exec(other.name.toLowerCase())?.[0];
  return named(file)
    ?? (file === files.find((other) => !named(other)) ? "problem" : "initial_solution");
}

/**
 * @param {HTMLFormElement} form
 * @param {AbortSignal} signal
 */
export function acceptDrops(form, signal) {
  const inputs = [...form.querySelectorAll("input")].filter(({ type }) => type === "file");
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

  form.addEventListener("change", () => mark());
  // The event comes before the fields are cleared.
  form.addEventListener("reset", () => setTimeout(() => mark()));
  addEventListener("dragleave", () => mark(), { signal });
  addEventListener("dragover", (event) => {
    event.preventDefault();
    mark(under(event));
  }, { signal });
  addEventListener("drop", (event) => {
    const files = [...event.dataTransfer?.files ?? []].sort((a, b) => b.size - a.size);
    for (const file of files) {
      event.preventDefault();
      const input = (files.length === 1 && under(event)) || field(form, fieldFor(file, files));
      const transfer = new DataTransfer();
      transfer.items.add(file);
      input.files = transfer.files;
      input.dispatchEvent(new Event("change", { bubbles: true }));
    }
  }, { signal });
}

// Shows warnings and errors beside what they are about.
import { ApiError } from "./api.js";
import { enable, make } from "./dom.js";

/**
 * @param {string} tone
 * @param {string} heading
 * @param {string} detail
 */
export function notice(tone, heading, detail) {
  return make("div", { class: `notice ${tone}` },
    make("strong", {}, heading), make("span", {}, detail));
}

/** @param {Refusal} refusal */
function place({ part, line, pointer }) {
  const file = part === "initial_solution" ? "starting plan" : part?.replaceAll("_", " ");
  const parts = [file && `in the ${file}`, line && `line ${line}`, pointer && `at ${pointer}`];
  return parts.filter(Boolean).join(", ");
}

/**
 * @param {HTMLElement} slot
 * @param {unknown} error
 */
export function showError(slot, error) {
  if (error instanceof DOMException && error.name === "AbortError") return;
  /** @type {Refusal} */
  const refusal = error instanceof ApiError
    ? error.refusal : { title: "Something went wrong", detail: String(error) };
  const box = notice("bad", refusal.title, refusal.detail);
  const where = place(refusal);
  if (where) box.append(make("small", {}, where));
  if (slot.textContent !== box.textContent) slot.replaceChildren(box);
}

/**
 * Runs a button's action, one at a time, and shows in `slot` why it failed.
 * @param {HTMLElement} button
 * @param {HTMLElement} slot
 * @param {string} busy The button's label meanwhile.
 * @param {() => Promise<void>} action
 */
export async function attempt(button, slot, busy, action) {
  if (button.getAttribute("aria-disabled") === "true") return;
  const label = button.textContent;
  enable(button, false);
  button.textContent = busy;
  slot.replaceChildren();
  try {
    await action();
  } catch (error) {
    showError(slot, error);
    slot.scrollIntoView({ block: "nearest" });
  } finally {
    enable(button, true);
    button.textContent = label;
  }
}

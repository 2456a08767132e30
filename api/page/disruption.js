// The dialogs that cancel or delay a flight and close an airport. They only change the draft.
import { HOUR } from "./clock.js";
import { byId, field, make, setText } from "./dom.js";
import { amount, count } from "./format.js";

/** @typedef {import("./draft.js").Draft} Draft */

const USUAL_CLOSURE = 4 * HOUR;

/**
 * @param {Draft} draft
 * @param {string} airport
 * @param {number} near A time in the closure's first hour.
 */
export function openClosure(draft, airport, near) {
  const { clock, flights } = draft.model;
  const form = byId("closure", HTMLFormElement);
  const airports = new Set([...flights.values()].flatMap(({ from, to }) => [from, to]));
  field(form, "airport").replaceChildren(...[...airports].sort().map(
    (value) => make("option", { value }, value)));
  const start = Math.max(near - (near + clock.offset) % HOUR, draft.now());
  field(form, "airport").value = airport;
  field(form, "from").value = clock.field(start);
  field(form, "until").value = clock.field(start + USUAL_CLOSURE);
  const closure = () => ({
    airport: field(form, "airport").value,
    from: clock.read(field(form, "from").value),
    until: clock.read(field(form, "until").value),
  });
  function showEffect() {
    const { from, until } = closure();
    field(form, "until").setCustomValidity(until > from ? "" : "It must end after it starts.");
    setText(byId("closure-effect"),
      `This cancels ${count(draft.closedBy([closure()]).length, "flight")}.`);
  }
  showEffect();
  form.oninput = showEffect;
  form.onsubmit = () => {
    draft.closures.add(closure());
    draft.save();
  };
  byId("closure-dialog", HTMLDialogElement).showModal();
}

/**
 * @param {Draft} draft
 * @param {string} id
 * @param {number} [price] The flight's dual price.
 */
export function openFlight(draft, id, price) {
  const { clock, flights, chosen, retimed } = draft.model;
  const leg = flights.get(id);
  if (!leg) return;
  const dialog = byId("flight-dialog", HTMLDialogElement);
  const form = byId("flight", HTMLFormElement);
  const crew = chosen.find(({ legs }) => legs.some((own) => own.id === id && !own.deadhead));
  const planned = retimed.get(id);
  const hasLeft = leg.start + (draft.delays.get(id) ?? 0) < draft.now();
  setText(byId("flight-title"), clock.describe(leg));
  setText(byId("flight-facts"), [
    crew ? `It is in pairing ${crew.id} of ${crew.base}.` : "It has no crew.",
    planned && planned.start !== leg.start && `It was to leave on ${clock.moment(planned.start)}.`,
    planned && planned.to !== leg.to && `It is diverted from ${planned.to}.`,
    hasLeft && "It has left, so it cannot be cancelled.",
    price !== undefined && `Its dual price is ${amount(price)}.`,
  ].filter(Boolean).join(" "));

  /** @type {(button: string, label: string | false, action: () => void) => void} */
  const offer = (button, label, action) => {
    Object.assign(byId(button), { hidden: !label, textContent: label }).onclick = () => {
      dialog.close();
      action();
    };
  };
  offer("cancel-flight", draft.cancelled.has(id) ? "Keep the flight"
    : !hasLeft && "Cancel the flight", () => draft.toggle(draft.cancelled, id));
  offer("close-origin", `Close ${leg.from}…`, () => openClosure(draft, leg.from, leg.start));
  offer("close-destination", `Close ${leg.to}…`, () => openClosure(draft, leg.to, leg.end));
  offer("lock-pairing", !!crew && `${draft.locked.has(crew.id) ? "Unlock" : "Lock"} the pairing`,
    () => draft.toggle(draft.locked, crew?.id ?? ""));
  offer("set-now", leg.start > draft.model.now && `Set now to ${clock.time(leg.start)}`, () => {
    draft.fields.now = clock.field(leg.start);
    draft.save();
  });
  field(form, "delay").value = String(draft.delays.get(id) ?? "");
  form.onsubmit = () => {
    const delay = Number(field(form, "delay").value);
    if (delay) draft.delays.set(id, delay);
    else draft.delays.delete(id);
    draft.save();
  };
  dialog.showModal();
}

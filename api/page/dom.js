// Builds and updates elements. Text only ever goes in as text, never as markup.

/**
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [kind]
 * @returns {T}
 */
export function byId(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof (kind ?? HTMLElement))) throw new Error(`#${id} is missing`);
  return /** @type {T} */ (element);
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 */
export function make(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** @param {string} template */
export function mount(template) {
  byId("view").replaceChildren(byId(template, HTMLTemplateElement).content.cloneNode(true));
  for (const dialog of document.querySelectorAll("dialog")) {
    dialog.querySelector(".dismiss")?.addEventListener("click", () => dialog.close());
  }
}

/**
 * Writing the same text again would drop a selection, and make a screen reader repeat it.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Makes `items` the children of `list`. A child whose key is still there is kept in place, with its
 * focus; if the focused one goes, the list takes the focus.
 * @template T
 * @param {HTMLElement} list
 * @param {T[]} items
 * @param {(item: T) => string} keyOf
 * @param {(item: T) => HTMLElement} create
 * @param {(element: HTMLElement, item: T) => void} [update]
 */
export function reconcile(list, items, keyOf, create, update) {
  const focused = list.contains(document.activeElement) ? document.activeElement : null;
  const wanted = new Map(items.map((item) => [keyOf(item), item]));
  const kept = new Map();
  for (const child of /** @type {HTMLElement[]} */ ([...list.children])) {
    if (wanted.has(child.dataset.key ?? "")) kept.set(child.dataset.key, child);
    else child.remove();
  }
  let next = list.firstElementChild;
  for (const [key, item] of wanted) {
    const element = kept.get(key) ?? create(item);
    element.dataset.key = key;
    update?.(element, item);
    if (element === next) next = element.nextElementSibling;
    else list.insertBefore(element, next);
  }
  if (focused instanceof HTMLElement && focused !== document.activeElement) {
    (focused.isConnected ? focused : list).focus({ preventScroll: true });
  }
}

/**
 * The `disabled` attribute would throw the focus off the button.
 * @param {HTMLElement} button
 * @param {boolean} enabled
 */
export function enable(button, enabled) {
  button.setAttribute("aria-disabled", String(!enabled));
}

/**
 * @param {HTMLFormElement} form
 * @param {string} name
 */
export function field(form, name) {
  return /** @type {HTMLInputElement} */ (form.elements.namedItem(name));
}

/**
 * The form's text fields, by name.
 * @param {HTMLFormElement} form
 */
export function textFields(form) {
  const entries = [...new FormData(form)].filter(([, value]) => typeof value === "string");
  return /** @type {Record<string, string>} */ (Object.fromEntries(entries));
}

// Keeps text for as long as the tab lives. If the browser forbids that, a reload loses it.

/**
 * Daemons behind one proxy share an origin, and so its storage.
 * @param {string} name
 */
function keyOf(name) {
  return `isud ${name} ${location.pathname}`;
}

/** @param {string} name */
export function recall(name) {
  try {
    return sessionStorage.getItem(keyOf(name)) ?? "";
  } catch {
    return "";
  }
}

/**
 * @param {string} name
 * @param {string} text
 */
export function remember(name, text) {
  try {
    sessionStorage.setItem(keyOf(name), text);
  } catch {
    // The page works on without it.
  }
}

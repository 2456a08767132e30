// Asks for the bearer token, and keeps it for as long as the tab lives.
import { byId, make } from "./dom.js";

// Daemons behind one proxy share an origin, and so its storage.
const KEY = `isud token ${location.pathname}`;

/** @param {(storage: Storage) => string | null | void} action */
function withStorage(action) {
  try {
    return action(sessionStorage) ?? "";
  } catch {
    // A browser that blocks storage asks again after each reload.
    return "";
  }
}

let token = withStorage((storage) => storage.getItem(KEY));
/** @type {Promise<void> | null} */
let asking = null;

byId("forget").hidden = !token;
byId("forget").onclick = () => {
  withStorage((storage) => storage.removeItem(KEY));
  location.reload();
};

export function currentToken() {
  return token;
}

async function ask() {
  const [login, app, input] = [byId("login"), byId("app"), byId("token", HTMLInputElement)];
  const focused = document.activeElement;
  byId("login-error").replaceChildren(
    token && make("p", { class: "notice bad" }, "The daemon does not accept that token."));
  login.hidden = false;
  app.hidden = true;
  input.focus();
  await new Promise((resolve) => {
    login.onsubmit = (event) => resolve(event.preventDefault());
  });
  token = input.value.trim();
  withStorage((storage) => storage.setItem(KEY, token));
  input.value = "";
  login.hidden = true;
  app.hidden = byId("forget").hidden = false;
  if (focused instanceof HTMLElement) focused.focus();
  asking = null;
}

/**
 * Resolves once there is a token to try in place of `refused`. Requests share one prompt.
 * @param {string} refused
 */
export async function replaceToken(refused) {
  if (refused === token) asking ??= ask();
  await asking;
}

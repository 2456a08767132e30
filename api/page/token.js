// Asks for the bearer token, and keeps it for as long as the tab lives.
import { byId, make } from "./dom.js";
import { recall, remember } from "./storage.js";

let token = recall("token");
/** @type {Promise<void> | null} */
let asking = null;

byId("forget").hidden = !token;
byId("forget").onclick = () => {
  remember("token", "");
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
  // A modal dialog would keep the focus from the prompt.
  for (const dialog of app.querySelectorAll("dialog")) dialog.close();
  input.focus();
  await new Promise((resolve) => {
    login.onsubmit = (event) => resolve(event.preventDefault());
  });
  token = input.value.trim();
  remember("token", token);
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

// Says that the daemon is out of reach, for as long as any part of the page finds it so.
import { byId, setText } from "./dom.js";

const lost = new Set();

/**
 * @param {unknown} who
 * @param {boolean} connected
 */
export function reportConnection(who, connected) {
  if (connected) lost.delete(who);
  else lost.add(who);
  setText(byId("connection"), lost.size ? "The daemon is not answering. Reconnecting…" : "");
}

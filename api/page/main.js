// Shows the view that the address names, so that links, reloading and Back all work.
import { showJob } from "./job.js";
import { refreshQueue, showOpenJob } from "./queue.js";
import { showSubmit } from "./submit.js";

let view = new AbortController();

function route() {
  view.abort();
  view = new AbortController();
  const id = /^#\/jobs\/([\w-]+)$/.exec(location.hash)?.[1];
  if (id) showJob(id, view.signal);
  else showSubmit(view.signal);
  showOpenJob(null);
  refreshQueue();
}

addEventListener("hashchange", () => {
  route();
  scrollTo(0, 0);
  /** @type {HTMLElement} */ (document.querySelector("main h1")).focus();
});
route();

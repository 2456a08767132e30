// The view that makes a job from files, or from the example.
import { ApiError, createJob, request, requestJson } from "./api.js";
import { byId, field, mount } from "./dom.js";
import { acceptDrops } from "./drop.js";
import { HeaderRoles } from "./headers.js";
import { attempt, notice, showError } from "./notice.js";
import { showPreview } from "./preview.js";

const TYPING_PAUSE = 500;

async function example() {
  const body = new FormData();
  body.set("name", "Generated example week");
  body.set("time_limit", "20");
  body.set("bases", "YUL,YYZ,YWG");
  body.set("problem", await (await request("page/flights.csv")).blob());
  body.set("rules", await (await request("page/rules.txt")).blob());
  return body;
}

class Upload {
  /** @param {AbortSignal} view */
  constructor(view) {
    this.form = byId("submit", HTMLFormElement);
    this.roles = new HeaderRoles();
    this.reading = new AbortController();
    // Until the user says what the file is, the daemon's reading of it decides.
    this.kindIsChosen = false;
    view.addEventListener("abort", () => this.reading.abort());
    this.form.onchange = ({ target }) => {
      const { name } = /** @type {HTMLInputElement} */ (target);
      if (name === "kind" || name === "problem") this.roles.chosen.clear();
      if (name === "kind") this.kindIsChosen = true;
      if (!byId("settings").contains(/** @type {Node} */ (target))) this.preview();
    };
    // If the preview came only on leaving the field, it would move Solve from under the pointer.
    let typing = 0;
    field(this.form, "bases").oninput = () => {
      clearTimeout(typing);
      typing = setTimeout(() => view.aborted || this.preview(), TYPING_PAUSE);
    };
    this.form.onreset = () => {
      this.kindIsChosen = false;
      this.reading.abort();
      byId("preview-box").hidden = true;
      this.form.className = "card schedule";
    };
  }

  kind() {
    return /** @type {Kind} */ (field(this.form, "kind").value);
  }

  async body() {
    const body = new FormData();
    const other = this.kind() === "pool" ? ".for-schedule" : ".for-pool";
    for (const [name, value] of new FormData(this.form)) {
      if (name === "kind" || field(this.form, name).closest(other)) continue;
      if (value instanceof File ? !value.name : !value) continue;
      body.set(name, name === "gap" ? String(Number(value) / 100) : value);
    }
    const problem = /** @type {File} */ (body.get("problem"));
    // A JSON file may name its job, and a form field would win over that.
    if (!body.has("name") && !/\.json(\.gz)?$/i.test(problem.name)) body.set("name", problem.name);
    await this.roles.apply(body, problem, this.kind());
    return body;
  }

  /** @returns {Promise<void>} */
  async preview() {
    this.reading.abort();
    this.reading = new AbortController();
    const { signal } = this.reading;
    const file = field(this.form, "problem").files?.[0];
    this.form.className = `card ${this.kind()}`;
    byId("preview-box").hidden = !file;
    byId("submit-error").replaceChildren();
    if (!file) return;
    /** @type {Inspection | null} */
    let inspection = null;
    /** @type {Kind} */
    let kind = this.kind();
    byId("preview").ariaBusy = "true";
    try {
      const body = await this.body();
      const read = await requestJson("v1/inspect", { method: "POST", body, signal });
      [inspection, kind] = [read, read.schedule ? "schedule" : "pool"];
      showPreview(read);
    } catch (error) {
      if (signal.aborted) return;
      if (error instanceof ApiError && error.refusal.code === "missing_member"
          && error.message.includes("bases")) {
        kind = "schedule";
        byId("preview").replaceChildren(notice("live", "This is a timetable",
          "Name its crew bases above, and its flights will be shown here."));
      } else {
        showError(byId("preview"), error);
      }
    }
    byId("preview").ariaBusy = "false";
    if (kind === this.kind() || this.kindIsChosen) {
      await this.roles.show(file, this.kind(), inspection, signal);
      return;
    }
    field(this.form, "kind").value = kind;
    this.roles.chosen.clear();
    await this.preview();
  }
}

/** @param {AbortSignal} signal Aborted when the user leaves the view. */
export function showSubmit(signal) {
  mount("submit-view");
  document.title = "isud";
  const upload = new Upload(signal);
  acceptDrops(upload.form, signal);
  upload.form.onsubmit = (event) => {
    event.preventDefault();
    attempt(byId("solve"), byId("submit-error"), "Sending…",
      async () => createJob("v1/jobs", await upload.body(), signal));
  };
  byId("example").onclick = () => attempt(byId("example"), byId("example-error"), "Sending…",
    async () => createJob("v1/jobs", await example(), signal));
}

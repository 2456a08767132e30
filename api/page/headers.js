// Lets the user say what each header of a CSV file means.
import { byId, make, reconcile, setText } from "./dom.js";

// For a pool, a role is the field that names the header. A timetable has no such fields, so its
// header line is rewritten with the usual names.
const ROLES = {
  pool: {
    id_header: "id", cost_header: "cost", tasks_header: "list of tasks", task_header: "one task",
  },
  schedule: {
    id: "flight's id", flight: "flight number", from: "from", to: "to", departs: "departs",
    arrives: "arrives", date: "date", unused: "ignored",
  },
};
const SHARED = ["tasks_header", "task_header", "unused"];
const GLANCE = 16384;
const MOST_HEADERS = 40;

/**
 * The cells of a file's first line, if it looks like a header in UTF-8.
 * @param {File} file
 */
async function firstLine(file) {
  const bytes = new Uint8Array(await file.slice(0, GLANCE).arrayBuffer());
  const size = bytes.findIndex((byte) => "\r\n".includes(String.fromCharCode(byte)));
  const line = new TextDecoder().decode(bytes.subarray(0, Math.max(0, size)));
  const [separator] = [...",;\t|"].sort((a, b) => line.split(b).length - line.split(a).length);
  const cells = line.split(new RegExp(`[${separator}](?=(?:[^"]*"[^"]*")*[^"]*$)`));
  const isHeader = cells.length > 1 && !/^\s*[[{]|[\0\ufffd]/.test(line);
  return { size, separator, cells: isHeader ? cells : [] };
}

export class HeaderRoles {
  constructor() {
    /** @type {Map<number, string>} The user's choices, by the header's position. */
    this.chosen = new Map();
    /** @type {string[]} */
    this.names = [];
  }

  /**
   * @param {FormData} body
   * @param {File} file
   * @param {Kind} kind
   */
  async apply(body, file, kind) {
    if (kind === "pool") {
      for (const [i, role] of this.chosen) {
        body.set(role, [body.get(role), this.names[i]].filter(Boolean).join(","));
      }
    } else if (this.chosen.size) {
      const { size, separator, cells } = await firstLine(file);
      const line = cells.map((cell, i) => this.chosen.get(i) ?? cell).join(separator);
      body.set("problem", new Blob([line, file.slice(size)]));
    }
  }

  /**
   * @param {File} file
   * @param {Kind} kind
   * @param {Inspection | null} inspection Null if the file was refused.
   * @param {AbortSignal} signal
   */
  async show(file, kind, inspection, signal) {
    const found = inspection?.csv?.headers;
    const { cells } = await firstLine(file).catch(() => ({ cells: [] }));
    if (signal.aborted) return;
    if (found) this.names = found.map(({ name }) => name);
    else if (inspection && inspection.format !== "csv") this.names = [];
    else if (!this.chosen.size) this.names = cells.map((cell) => cell.replace(/^ *"|" *$/g, ""));
    byId("headers-box").hidden = !this.names.length;
    reconcile(byId("headers"), [...this.names.slice(0, MOST_HEADERS).entries()],
      (header) => `${kind} ${header}`, ([i, name]) => {
        const select = make("select", {}, make("option", { value: "" }),
          ...Object.entries(ROLES[kind]).map(([value, text]) => make("option", { value }, text)));
        select.onchange = () => this.choose(i, select.value);
        return make("label", {}, name || "(no name)", select);
      }, (label, [i]) => {
        const select = /** @type {HTMLSelectElement} */ (label.lastElementChild);
        setText(select.options[0], found ? `read as ${found[i].role}` : "by its name");
        select.value = this.chosen.get(i) ?? "";
      });
  }

  /**
   * @param {number} position
   * @param {string} role
   */
  choose(position, role) {
    for (const [i, other] of this.chosen) {
      if (i === position || (other === role && !SHARED.includes(role))) this.chosen.delete(i);
    }
    if (role) this.chosen.set(position, role);
  }
}

// Requests to the daemon. Paths are relative, so that a proxy may add a prefix.
import { currentToken, replaceToken } from "./token.js";

export class ApiError extends Error {
  /**
   * @param {number} status 0 if there was no answer.
   * @param {Refusal} refusal
   */
  constructor(status, refusal) {
    super(refusal.detail);
    this.status = status;
    this.refusal = refusal;
  }
}

/**
 * Whether the same request may succeed later. A body that breaks off throws a TypeError, and a
 * proxy answers 502 or 504 for a daemon that is down.
 * @param {unknown} error
 */
export function isPassing(error) {
  return error instanceof ApiError
    ? [0, 502, 503, 504].includes(error.status) : error instanceof TypeError;
}

/** @param {unknown} error */
export function isMissing(error) {
  return error instanceof ApiError && error.status === 404;
}

let skew = 0;

/** The daemon's time in milliseconds, which this computer's may be far from. */
export function daemonNow() {
  return Date.now() + skew;
}

/** @param {Response} response */
function noteTime(response) {
  const ahead = Date.parse(response.headers.get("Date") ?? "") - Date.now();
  // The header has only whole seconds.
  skew = Math.abs(ahead) > 2000 ? ahead : 0;
}

/** @param {string} id */
export function jobPath(id) {
  return `v1/jobs/${encodeURIComponent(id)}`;
}

/**
 * @param {Response} response
 * @returns {Promise<Refusal>}
 */
async function refusalOf(response) {
  const body = await response.json().catch(() => null);
  return body?.detail ? body
    : { title: "Request refused", detail: `The server answered ${response.status}.` };
}

/**
 * Throws an ApiError unless it succeeds. Asks for a token whenever the daemon does.
 * @param {string} path
 * @param {RequestInit} [init]
 */
export async function request(path, init = {}) {
  for (;;) {
    const token = currentToken();
    const headers = new Headers(init.headers);
    if (token) headers.set("Authorization", `Bearer ${token}`);
    const response = await fetch(path, { ...init, headers }).catch(() => {
      init.signal?.throwIfAborted();
      const advice = init.body && path !== "v1/inspect"
        ? " Look in the list of jobs before you send this again, and choose again any file that"
          + " has changed." : "";
      throw new ApiError(0, { title: "No answer", detail: `The daemon did not answer.${advice}` });
    });
    noteTime(response);
    if (response.ok) return response;
    const refusal = await refusalOf(response);
    if (response.status !== 401) throw new ApiError(response.status, refusal);
    await replaceToken(token);
  }
}

/**
 * @param {string} path
 * @param {RequestInit} [init]
 */
export async function requestJson(path, init) {
  const body = await (await request(path, init)).json();
  init?.signal?.throwIfAborted();
  return body;
}

/**
 * Makes a job and goes to it, unless the user has left the view meanwhile.
 * @param {string} path
 * @param {BodyInit} body
 * @param {AbortSignal} view
 */
export async function createJob(path, body, view) {
  /** @type {Job} */
  const job = await requestJson(path, { method: "POST", body });
  if (!view.aborted) location.hash = `#/jobs/${job.id}`;
}

/** @param {number} milliseconds */
export function pause(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/**
 * A GET that outlasts a restart of the daemon.
 * @param {string} path
 * @param {AbortSignal} signal
 */
export async function getPatiently(path, signal) {
  for (;;) {
    try {
      return await requestJson(path, { signal });
    } catch (error) {
      if (!isPassing(error)) throw error;
    }
    await pause(2000);
  }
}

// Follows a job's events. EventSource cannot send a token, so this reads the stream from fetch.
import { isPassing, jobPath, pause, request } from "./api.js";
import { reportConnection } from "./connection.js";

const FIRST_DELAY = 250;
const LONGEST_DELAY = 4000;
// Three of the daemon's heartbeats.
const LONGEST_SILENCE = 45000;

/**
 * Yields the complete events of each piece of the body.
 * @param {ReadableStream<BufferSource>} body
 */
async function* batches(body) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let piece; !(piece = await reader.read()).done;) {
    const blocks = (rest + piece.value).split("\n\n");
    rest = blocks.pop() ?? "";
    yield blocks.flatMap((block) => {
      // Not ".", which stops at U+2028 in a name.
      const found = /^id: (\d+)\nevent: \w+\ndata: ([^\n]*)/.exec(block);
      return found ? [{ id: found[1], data: /** @type {JobEvent} */ (JSON.parse(found[2])) }] : [];
    });
  }
}

/**
 * Gives each event once, in order, across lost connections. Resolves after the last, and throws
 * if the job is gone.
 * @param {string} id
 * @param {AbortSignal} signal
 * @param {(event: JobEvent) => void} onEvent
 */
export async function follow(id, signal, onEvent) {
  let last = "0";
  let delay = FIRST_DELAY;
  let link = new AbortController();
  let watchdog = 0;
  const drop = () => link.abort();
  signal.addEventListener("abort", drop);
  // A browser opens six connections to a host, so tabs in the background give theirs up.
  document.addEventListener("visibilitychange", () => document.hidden && drop(), { signal });

  async function read() {
    const response = await request(`${jobPath(id)}/events`,
      { headers: { "Last-Event-ID": last }, signal: link.signal });
    reportConnection(signal, true);
    if (response.status === 204 || !response.body) return true;
    watchdog = setTimeout(drop, LONGEST_SILENCE);
    for await (const batch of batches(response.body)) {
      clearTimeout(watchdog);
      watchdog = setTimeout(drop, LONGEST_SILENCE);
      delay = FIRST_DELAY;
      for (const event of batch) {
        last = event.id;
        onEvent(event.data);
        if (event.data.event === "end") return true;
      }
    }
    return false;
  }

  try {
    while (!signal.aborted) {
      link = new AbortController();
      try {
        if (!document.hidden && await read()) return;
      } catch (error) {
        if (isPassing(error)) reportConnection(signal, false);
        else if (!link.signal.aborted) throw error;
        delay = Math.min(2 * delay, LONGEST_DELAY);
      } finally {
        clearTimeout(watchdog);
      }
      await pause(delay);
    }
  } finally {
    reportConnection(signal, true);
  }
}

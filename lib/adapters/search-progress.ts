import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import { counted, figure } from "../model/wording.ts";
import type { Context } from "../pipeline/ports.ts";

const STANDARD_ERROR = 2;
/** Milliseconds. A search that ends sooner says nothing. */
const QUIET = 2000;
const BETWEEN_LINES = 1000;

/** Shows a long search's count and bound. It writes directly, since the search gives its thread's streams no turn. */
export function searchWatcher(): Context["onProgress"] {
  let due = performance.now() + QUIET;
  return ({ masts, count, bound }) => {
    if (performance.now() < due) return;
    due = performance.now() + BETWEEN_LINES;
    const overProgressBar = isatty(STANDARD_ERROR) ? "\r\x1b[K" : "";
    const line = `Searching ${counted(masts, "mast")}: ${counted(count, "beam")} so far, with a bound of ${figure(bound)}`;
    try {
      writeSync(STANDARD_ERROR, `${overProgressBar}${line}\n`);
    } catch {
      // A reader that is slow or gone is no reason to end the search.
    }
  };
}

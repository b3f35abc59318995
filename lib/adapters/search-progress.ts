import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import { counted, figure } from "../model/wording.ts";
import type { Context } from "../pipeline/ports.ts";

const STANDARD_ERROR = 2;
/** Milliseconds. A search that ends sooner says nothing. */
const QUIET = 2000;
const BETWEEN_LINES = 1000;

const PHRASES = {
  beams: (value: number) => counted(value, "beam"),
  cost: (value: number) => `a cost of ${figure(value)}`,
  demand: (value: number) => `a demand of ${figure(value)} served`,
};

/** Shows how far a long search has come. It writes directly, since the search gives its thread's streams no turn. */
export function searchWatcher(): Context["onProgress"] {
  let [watched, due] = [-1, 0];
  return ({ region, masts, sought, value, bound }) => {
    if (region !== watched) [watched, due] = [region, performance.now() + QUIET];
    if (performance.now() < due) return;
    due = performance.now() + BETWEEN_LINES;
    const overProgressBar = isatty(STANDARD_ERROR) ? "\r\x1b[K" : "";
    const proven = bound > 0 && bound < Infinity ? `, with a bound of ${figure(bound)}` : "";
    const line = `Searching ${counted(masts, "mast")}: ${PHRASES[sought](value)} so far${proven}`;
    try {
      writeSync(STANDARD_ERROR, `${overProgressBar}${line}\n`);
    } catch {
      // A reader that is slow or gone is no reason to end the search.
    }
  };
}

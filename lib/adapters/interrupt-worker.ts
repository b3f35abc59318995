/**
 * The thread that waits for Ctrl-C. Node calls a signal's listeners only from the main thread's event loop, which a
 * search never yields to. But on any thread it breaks off a script that is run with `breakOnSigint`, and once no such
 * script is running, the signal ends the process again.
 */
import { writeSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { workerData } from "node:worker_threads";
import type { Flag } from "./interrupt.ts";

const STANDARD_ERROR = 2;
/** Milliseconds. npm passes on the signal that its child has had from the terminal too, and that is no second one. */
const ECHO = 50;

const flag: Flag = workerData;

function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

function untilInterrupted(action: () => void): void {
  try {
    runInNewContext("action()", { action }, { breakOnSigint: true });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
  }
}

// Nested, so that there is no moment between the signal and its echo at which nothing listens.
untilInterrupted(() => {
  untilInterrupted(() => sleep(Infinity));
  sleep(ECHO);
});
Atomics.store(flag, 0, 1);
writeSync(
  STANDARD_ERROR,
  "\nInterrupted: finishing with the best plan so far. Press Ctrl-C again to stop at once.\n",
);

/** Ctrl-C, as a flag that a search can read while it holds its thread. The first raises it, and the second ends the process. */
import { Worker } from "node:worker_threads";

// The worker sits beside this module both in the source and in the build.
const WORKER = new URL(
  `./interrupt-worker.${import.meta.url.endsWith(".ts") ? "ts" : "js"}`,
  import.meta.url,
);

/** Milliseconds. A search that ends sooner does not pay for a thread, and has little to lose. */
const UNWATCHED = 500;

/** By convention, 128 and the signal's number. */
export const INTERRUPTED_EXIT = 130;

/** One number, in memory that all threads share. */
export type Flag = Int32Array;

export const newFlag = (): Flag => new Int32Array(new SharedArrayBuffer(4));

export const isRaised = (flag: Flag): boolean => Atomics.load(flag, 0) !== 0;

/** Until the thread has started, or if it cannot, Ctrl-C ends the process as usual. */
export function raiseOnInterrupt(flag: Flag): void {
  new Worker(WORKER, { workerData: flag }).on("error", () => {}).unref();
}

/** For a search to ask again and again. It starts listening once it has been asked for a while. */
export function askingFor(flag: Flag): () => boolean {
  let due: number | undefined;
  return () => {
    due ??= performance.now() + UNWATCHED;
    if (performance.now() >= due) {
      due = Infinity;
      raiseOnInterrupt(flag);
    }
    return isRaised(flag);
  };
}

/** The queue and the functions of `batch`: worker threads that run the steps against a folder. */
import { Tinypool } from "tinypool";
import { messageOf } from "../model/errors.ts";
import type { Message } from "../pipeline/messages.ts";
import type { Delivery } from "./batch-worker.ts";
import { newFlag } from "./interrupt.ts";
import { writeFaultOf } from "./write-faults.ts";

// The worker sits beside this module both in the source and in the build.
const WORKER = new URL(`./batch-worker.${import.meta.url.endsWith(".ts") ? "ts" : "js"}`, import.meta.url);

export class ThreadPool {
  /** Once it is raised, every search ends with its best plan so far. */
  readonly interrupt = newFlag();
  readonly #pool: Tinypool;

  /** The threads start at once, so that they load while the caller reads its input. */
  constructor(threads: number, worker = WORKER) {
    this.#pool = new Tinypool({
      filename: worker.href,
      minThreads: Math.min(threads, 2),
      maxThreads: threads,
    });
  }

  /**
   * Runs a message and all that follow from it. A step that throws or kills its thread would do so again on
   * this machine, so it becomes a dead letter at once. But a fault of the disk is not its sites', and ends the whole.
   */
  async drain(
    folder: string,
    first: Message,
    onHandled: (message: Message, sent: Message[]) => void,
  ): Promise<void> {
    const seen = new Set<string>();
    const deliver = (message: Message, cause?: string): Promise<Message[]> =>
      this.#pool.run({ folder, message, interrupt: this.interrupt, cause } satisfies Delivery);
    const handle = async (message: Message): Promise<void> => {
      // Tasks that end together all ask for aggregation, and once is enough.
      const identity = JSON.stringify(message);
      if (seen.has(identity)) return;
      seen.add(identity);
      const sent = await deliver(message).catch((error) => {
        if (writeFaultOf(error)) throw error;
        return deliver(message, messageOf(error));
      });
      onHandled(message, sent);
      await Promise.all(sent.map(handle));
    };
    await handle(first);
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }
}

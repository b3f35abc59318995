/** The queue and the functions of `batch`: worker threads that run the steps against a folder. */
import { MessageChannel } from "node:worker_threads";
import { Tinypool } from "tinypool";
import { messageOf } from "../model/errors.ts";
import type { Message } from "../pipeline/messages.ts";
import type { Delivery } from "./batch-worker.ts";

// The worker sits beside this module both in the source and in the build.
const WORKER = new URL(`./batch-worker.${import.meta.url.endsWith(".ts") ? "ts" : "js"}`, import.meta.url);

export class ThreadPool {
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
   * this machine, so it becomes a dead letter at once.
   */
  async drain(
    folder: string,
    first: Message,
    onHandled: (message: Message, sent: Message[]) => void,
  ): Promise<void> {
    const seen = new Set<string>();
    const handle = async (message: Message): Promise<void> => {
      // Tasks that end together all ask for aggregation, and once is enough.
      const identity = JSON.stringify(message);
      if (seen.has(identity)) return;
      seen.add(identity);
      const sent = await this.#deliver({ folder, message }).catch((error) =>
        this.#deliver({ folder, message, cause: messageOf(error) }),
      );
      onHandled(message, sent);
      await Promise.all(sent.map(handle));
    };
    await handle(first);
  }

  async #deliver(delivery: Delivery): Promise<Message[]> {
    const { folder, message } = delivery;
    if (message.step !== "ingest" || this.#pool.options.maxThreads === 1) return this.#pool.run(delivery);
    const { port1, port2 } = new MessageChannel();
    const helping: Promise<unknown>[] = [];
    // A helper that fails only leaves its range to ingest.
    port1.on("message", (requests: Message[]) =>
      helping.push(
        Promise.allSettled(requests.map((request) => this.#pool.run({ folder, message: request }))),
      ),
    );
    try {
      return await this.#pool.run({ ...delivery, atOnce: port2 }, { transferList: [port2] });
    } finally {
      port1.close();
      await Promise.all(helping);
    }
  }

  close(): Promise<void> {
    return this.#pool.destroy();
  }
}

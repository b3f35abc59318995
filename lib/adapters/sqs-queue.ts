import { SendMessageBatchCommand, type SQSClient } from "@aws-sdk/client-sqs";
import pMap from "p-map";
import { MESSAGE_VERSION, type Message, type Stage, stageOf } from "../pipeline/messages.ts";
import type { Queue } from "../pipeline/ports.ts";
import { backOff, MAX_TRIES } from "./backoff.ts";

const BATCH_SIZE = 10;

/** Sends each message to the queue of its stage. */
export class SqsQueue implements Queue {
  readonly #client: SQSClient;
  readonly #urlOf: (stage: Stage) => string;

  constructor(client: SQSClient, urlOf: (stage: Stage) => string) {
    this.#client = client;
    this.#urlOf = urlOf;
  }

  async send(messages: Message[]): Promise<void> {
    const batches: Message[][] = [];
    for (const message of messages) {
      const last = batches.at(-1);
      if (last && last.length < BATCH_SIZE && stageOf(last[0]) === stageOf(message)) last.push(message);
      else batches.push([message]);
    }
    await pMap(batches, (batch) => this.#sendBatch(batch), { concurrency: 8 });
  }

  /** SQS answers 200 even when some entries failed. */
  async #sendBatch(batch: Message[]): Promise<void> {
    const QueueUrl = this.#urlOf(stageOf(batch[0]));
    let Entries = batch.map((message, index) => ({
      Id: String(index),
      MessageBody: JSON.stringify({ version: MESSAGE_VERSION, ...message }),
    }));
    for (let tries = 1; ; tries++) {
      const { Failed = [] } = await this.#client.send(new SendMessageBatchCommand({ QueueUrl, Entries }));
      if (Failed.length === 0) return;
      if (tries === MAX_TRIES || Failed.some((entry) => entry.SenderFault)) {
        throw new Error(`SQS refused ${Failed.length} of ${batch.length} messages: ${Failed[0].Code}`);
      }
      Entries = Entries.filter(({ Id }) => Failed.some((entry) => entry.Id === Id));
      await backOff(tries);
    }
  }
}

/** Stands in for Lambda's SQS event source: it feeds one function, in a process of its own, from its queue. */
import { type ChildProcess, fork } from "node:child_process";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import {
  ChangeMessageVisibilityCommand,
  DeleteMessageCommand,
  type Message,
  ReceiveMessageCommand,
  type SQSClient,
} from "@aws-sdk/client-sqs";
import type { SQSRecord } from "aws-lambda";
import type { Reply, Request } from "./runtime.ts";
import type { FunctionWiring } from "./wiring.ts";

export interface Invocation {
  name: string;
  bodies: string[];
  failed: boolean;
  seconds: number;
  /** Of the process, since it started. Absent when it died. */
  peakMemoryMb?: number;
}

export interface Observers {
  onInvocation?(invocation: Invocation): void;
  onLog?(name: string, line: string): void;
}

export class Poller {
  readonly #sqs: SQSClient;
  readonly #wiring: FunctionWiring;
  readonly #observers: Observers;
  #process?: ChildProcess;

  constructor(sqs: SQSClient, wiring: FunctionWiring, observers: Observers) {
    this.#sqs = sqs;
    this.#wiring = wiring;
    this.#observers = observers;
  }

  async run(abortSignal: AbortSignal): Promise<void> {
    abortSignal.addEventListener("abort", () => this.#process?.kill("SIGKILL"));
    const receive = new ReceiveMessageCommand({
      QueueUrl: this.#wiring.queueUrl,
      MaxNumberOfMessages: this.#wiring.batchSize,
      MessageSystemAttributeNames: ["All"],
      WaitTimeSeconds: 1,
    });
    try {
      while (!abortSignal.aborted) {
        const { Messages = [] } = await this.#sqs.send(receive, { abortSignal });
        if (Messages.length > 0 && !abortSignal.aborted) await this.#deliver(Messages);
      }
    } catch (error) {
      if (!abortSignal.aborted) throw error;
    }
  }

  async #deliver(messages: Message[]): Promise<void> {
    const { name, queueUrl: QueueUrl, reportsFailures } = this.#wiring;
    const start = performance.now();
    const records = messages.map(toRecord);
    const { response, peakMemoryMb } = await this.#invoke(records);
    const reported = reportsFailures ? (response?.batchItemFailures ?? []) : [];
    const failed = records.filter(
      (record) => !response || reported.some((f) => f.itemIdentifier === record.messageId),
    );
    this.#observers.onInvocation?.({
      name,
      bodies: records.map((record) => record.body),
      failed: failed.length > 0,
      seconds: (performance.now() - start) / 1000,
      peakMemoryMb,
    });
    for (const record of records) {
      const input = { QueueUrl, ReceiptHandle: record.receiptHandle };
      // Unlike AWS, this tries a failed message again at once: nobody here wants to wait for minutes.
      if (failed.includes(record))
        await this.#sqs.send(new ChangeMessageVisibilityCommand({ ...input, VisibilityTimeout: 0 }));
      else await this.#sqs.send(new DeleteMessageCommand(input));
    }
  }

  /** Like Lambda, it keeps the process warm, and kills it at the timeout. */
  #invoke(Records: SQSRecord[]): Promise<Partial<Reply>> {
    const child = this.#process ?? this.#start();
    const timeout = this.#wiring.timeoutSeconds * 1000;
    return new Promise((resolve) => {
      const timer = setTimeout(() => child.kill("SIGKILL"), timeout);
      const settle = (reply: Partial<Reply>): void => {
        clearTimeout(timer);
        child.off("message", settle).off("exit", died);
        resolve(reply);
      };
      const died = (): void => settle({});
      child.on("message", settle).on("exit", died);
      child.send({ event: { Records }, deadline: Date.now() + timeout } satisfies Request);
    });
  }

  #start(): ChildProcess {
    const { name, code, handler, memoryMb, environment } = this.#wiring;
    const child = fork(new URL("runtime.ts", import.meta.url), {
      cwd: code,
      silent: true,
      execArgv: [`--max-old-space-size=${Math.floor(0.9 * memoryMb)}`],
      env: {
        ...environment,
        _HANDLER: handler,
        AWS_LAMBDA_FUNCTION_NAME: name,
        AWS_LAMBDA_FUNCTION_MEMORY_SIZE: String(memoryMb),
      },
    });
    for (const input of [child.stdout, child.stderr] as Readable[]) {
      createInterface({ input }).on("line", (line) => this.#observers.onLog?.(name, line));
    }
    this.#process = child.on("exit", () => {
      this.#process = undefined;
    });
    return child;
  }
}

function toRecord({ MessageId, ReceiptHandle, Body, Attributes }: Message): SQSRecord {
  const record = { messageId: MessageId, receiptHandle: ReceiptHandle, body: Body, attributes: Attributes };
  return { ...record, eventSource: "aws:sqs", messageAttributes: {} } as SQSRecord;
}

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
import { peakMegabytesOf } from "./peak-memory.ts";
import type { Reply, Request } from "./runtime.ts";
import type { FunctionWiring } from "./wiring.ts";

const MEMORY_WATCH_MS = 20;

export interface Invocation {
  name: string;
  bodies: string[];
  failed: boolean;
  seconds: number;
  /** Absent when the process died. */
  cpuSeconds?: number;
  /** Of the process, since it started. Absent when it died of anything but its memory. */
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
    const { response, ...usage } = await this.#invoke(records);
    const reported = reportsFailures ? (response?.batchItemFailures ?? []) : [];
    const failed = records.filter(
      (record) => !response || reported.some((f) => f.itemIdentifier === record.messageId),
    );
    this.#observers.onInvocation?.({
      name,
      bodies: records.map((record) => record.body),
      failed: failed.length > 0,
      seconds: (performance.now() - start) / 1000,
      ...usage,
    });
    for (const record of records) {
      const input = { QueueUrl, ReceiptHandle: record.receiptHandle };
      // Unlike AWS, this tries a failed message again at once: nobody here wants to wait for minutes.
      if (failed.includes(record))
        await this.#sqs.send(new ChangeMessageVisibilityCommand({ ...input, VisibilityTimeout: 0 }));
      else await this.#sqs.send(new DeleteMessageCommand(input));
    }
  }

  /** Like Lambda, it keeps the process warm, and kills it at the timeout or when it holds more than its memory. */
  #invoke(Records: SQSRecord[]): Promise<Partial<Reply>> {
    const { name, memoryMb, timeoutSeconds } = this.#wiring;
    const child = this.#process ?? this.#start();
    return new Promise((resolve) => {
      let peakMemoryMb: number | undefined;
      const killIfOver = (megabytes = 0): boolean => {
        if (megabytes <= memoryMb) return false;
        if (child.killed) return true;
        peakMemoryMb = Math.ceil(megabytes);
        this.#observers.onLog?.(name, `Killed for holding ${peakMemoryMb} MB, with ${memoryMb} MB of memory`);
        child.kill("SIGKILL");
        return true;
      };
      const timer = setTimeout(() => child.kill("SIGKILL"), 1000 * timeoutSeconds);
      const watch = setInterval(() => killIfOver(peakMegabytesOf(child.pid as number)), MEMORY_WATCH_MS);
      const settle = (reply: Partial<Reply>): void => {
        clearTimeout(timer);
        clearInterval(watch);
        child.off("message", answered).off("exit", died);
        resolve(reply);
      };
      const answered = (reply: Reply): void => {
        if (!killIfOver(reply.peakMemoryMb)) settle(reply);
      };
      const died = (): void => settle({ peakMemoryMb });
      child.on("message", answered).on("exit", died);
      // A short invocation could otherwise do its work before the first look at a warm process.
      if (killIfOver(peakMegabytesOf(child.pid as number))) return;
      child.send({ event: { Records }, deadline: Date.now() + 1000 * timeoutSeconds } satisfies Request);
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

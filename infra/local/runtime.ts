/** The process that stands in for one Lambda execution environment. It loads a bundle and answers invocations. */
import { randomUUID } from "node:crypto";
import { pathToFileURL } from "node:url";
import type { SQSBatchResponse, SQSEvent } from "aws-lambda";
import { loopback } from "./loopback.ts";
import { peakMegabytes } from "./peak-memory.ts";

export interface Request {
  event: SQSEvent;
  deadline: number;
}

export interface Reply {
  /** Absent when the handler threw. */
  response?: SQSBatchResponse;
  peakMemoryMb: number;
  cpuSeconds: number;
}

loopback(process.env.AWS_ENDPOINT_URL);
const [file, exported] = (process.env._HANDLER ?? "").split(".");
const bundle = import(pathToFileURL(`${file}.mjs`).href);

process.on("disconnect", () => process.exit());
process.on("message", async ({ event, deadline }: Request) => {
  const context = {
    functionName: process.env.AWS_LAMBDA_FUNCTION_NAME,
    memoryLimitInMB: process.env.AWS_LAMBDA_FUNCTION_MEMORY_SIZE,
    awsRequestId: randomUUID(),
    getRemainingTimeInMillis: () => deadline - Date.now(),
  };
  const before = process.cpuUsage();
  const response = await (await bundle)[exported](event, context).catch(console.error);
  const { user, system } = process.cpuUsage(before);
  process.send?.({
    response,
    cpuSeconds: (user + system) / 1e6,
    peakMemoryMb: Math.round(peakMegabytes()),
  } satisfies Reply);
});

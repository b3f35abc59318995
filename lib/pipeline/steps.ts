/** The pipeline's one entry point. Every step can run twice, late, or at once with its twin. */
import { aggregate } from "./aggregate/aggregate.ts";
import { ingest } from "./ingest/ingest.ts";
import type { Message } from "./messages.ts";
import { listExports, twinWarnings } from "./nights/exports.ts";
import type { Context } from "./ports.ts";
import { announceIfEnded } from "./runs/announce.ts";
import { nightlyTickets, ticketsOf } from "./runs/tickets.ts";
import { solve } from "./solve/solve.ts";
import { endAsCancelled } from "./stored/progress.ts";

export async function runStep(context: Context, message: Message): Promise<void> {
  if (message.step === "solve") return solve(context, message);
  if (message.step === "read") return;
  if (message.step === "nightly") return startNight(context, message.time);
  if (message.step === "aggregate") {
    await aggregate(context, message);
    return announceIfEnded(context, message);
  }
  const [{ cancel, ...ticket }] = await ticketsOf(context.store, message);
  await (cancel ? endAsCancelled(context.store, ticket) : ingest(context, ticket));
  return announceIfEnded(context, ticket);
}

/** Each export gets an invocation of its own, with its own memory, time and tries. */
async function startNight({ store, queue, notify }: Context, time: string): Promise<void> {
  const exports = await listExports(store);
  const tickets = nightlyTickets(exports, time);
  await queue.send(tickets.map((ticket) => ({ step: "ingest", ...ticket })));
  notify?.({ event: "NightStarted", runs: tickets.length, twins: twinWarnings(exports).length });
}

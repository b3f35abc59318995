/** The pipeline's one entry point. Every step can run twice, late, or at once with its twin. */
import { aggregate } from "./aggregate.ts";
import { ingest } from "./ingest.ts";
import type { Message } from "./messages.ts";
import type { Context } from "./ports.ts";
import { solve } from "./solve.ts";
import { ticketsOf } from "./tickets.ts";

export async function runStep(context: Context, message: Message): Promise<void> {
  if (message.step === "solve") return solve(context, message);
  if (message.step === "aggregate") return aggregate(context, message);
  const tickets = await ticketsOf(context.store, message);
  if (message.step !== "nightly") return ingest(context, tickets[0]);
  // Each export gets an invocation of its own, with its own memory, time and tries.
  return context.queue.send(tickets.map((ticket) => ({ step: "ingest", ...ticket })));
}

/** What becomes of a message that failed on every try. Whatever the stage, its run still ends. */

import { keys } from "./keys.ts";
import type { Message, Ticket } from "./messages.ts";
import type { Context } from "./ports.ts";
import { announceIfEnded } from "./runs/announce.ts";
import { open, ticketsOf } from "./runs/tickets.ts";
import { endOf } from "./stored/manifest.ts";
import { aggregateIfSettled, dispatch, endAsCancelled, endAsFailed } from "./stored/progress.ts";
import { encodeRecord, mustReadRecord } from "./stored/records.ts";
import { readTaskList } from "./stored/tasks.ts";

/** `cause` completes a sentence such as "The task that held this site failed: …". */
export async function deadLetter(context: Context, message: Message, cause: string): Promise<void> {
  const { store } = context;
  if (message.step === "read") return;
  if (message.step === "solve") {
    const error = `The task that held this site failed: ${cause}`;
    await store.putIf(keys.failure(message, message.task), encodeRecord({ error }));
    return aggregateIfSettled(context, message);
  }
  if (message.step === "aggregate") {
    const ticket = await mustReadRecord<Ticket>(store, keys.ticket(message));
    await endAsFailed(store, ticket, "service", `The reports could not be written: ${cause}`);
    return announceIfEnded(context, ticket);
  }
  for (const { cancel, ...ticket } of await ticketsOf(store, message)) {
    await (cancel ? endAsCancelled(store, ticket) : carryOn(context, await open(store, ticket), cause));
    await announceIfEnded(context, ticket);
  }
}

async function carryOn(context: Context, ticket: Ticket, cause: string): Promise<void> {
  if (await endOf(context.store, ticket)) return;
  // With a task list the hard part is over, and a twin may have the run well under way.
  const taskList = await readTaskList(context.store, ticket.run);
  if (taskList) await dispatch(context, ticket, taskList);
  else await endAsFailed(context.store, ticket, "service", `The upload could not be taken in: ${cause}`);
}

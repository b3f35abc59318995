import type { Ticket } from "../messages.ts";
import type { Store } from "../ports.ts";
import { publish } from "../stored/manifest.ts";
import { countTasks } from "../stored/tasks.ts";

/** Ends the attempt, unless it has ended. Each step looks for an end before it starts, so what is queued is skipped. */
export async function endAsCancelled(store: Store, ticket: Ticket): Promise<void> {
  const tasks = await countTasks(store, ticket);
  await publish({ store }, ticket, [], {
    state: "failed",
    cause: "cancelled",
    error: "It was cancelled.",
    tasks,
  });
}

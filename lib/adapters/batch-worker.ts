/** What each thread of the pool runs: one step against a folder. It returns the messages that the step sent. */

import { deadLetter } from "../pipeline/dead-letter.ts";
import type { Message } from "../pipeline/messages.ts";
import type { Context } from "../pipeline/ports.ts";
import { runStep } from "../pipeline/steps.ts";
import { interruptWhen } from "../planning/deadlines.ts";
import { notedTerrain } from "./disk-terrain.ts";
import { FolderStore } from "./folder-store.ts";
import { type Flag, isRaised } from "./interrupt.ts";
import { searchWatcher } from "./search-progress.ts";

export interface Delivery {
  folder: string;
  message: Message;
  interrupt: Flag;
  /** Present on a dead letter: why its step failed. */
  cause?: string;
}

export default async function deliver({ folder, message, interrupt, cause }: Delivery): Promise<Message[]> {
  const sent: Message[] = [];
  const isInterrupted = (): boolean => isRaised(interrupt);
  interruptWhen(isInterrupted);
  const store = new FolderStore(folder, isInterrupted);
  const context: Context = {
    store,
    queue: { send: async (messages) => void sent.push(...messages) },
    terrain: notedTerrain(folder),
    onProgress: searchWatcher(),
  };
  const step = cause === undefined ? runStep(context, message) : deadLetter(context, message, cause);
  await step.finally(() => store.close());
  return sent;
}

/** What each thread of the pool runs: one step against a folder. It returns the messages that the step sent. */

import { deadLetter } from "../pipeline/dead-letter.ts";
import type { Message } from "../pipeline/messages.ts";
import type { Context } from "../pipeline/ports.ts";
import { runStep } from "../pipeline/steps.ts";
import { notedTerrain } from "./disk-terrain.ts";
import { FolderStore } from "./folder-store.ts";
import { searchWatcher } from "./search-progress.ts";

export interface Delivery {
  folder: string;
  message: Message;
  /** Present on a dead letter: why its step failed. */
  cause?: string;
}

export default async function deliver({ folder, message, cause }: Delivery): Promise<Message[]> {
  const sent: Message[] = [];
  const store = new FolderStore(folder);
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

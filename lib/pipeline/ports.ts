/** All that the pipeline knows of the world: a store of objects, a queue, a topic, and a clock running out. */
import type { SearchProgress } from "../planning/plan-region.ts";
import type { TerrainFile } from "../terrain/file.ts";
import type { Message } from "./messages.ts";
import type { Store } from "./store.ts";
import type { Failed, Manifest, Summary } from "./stored/manifest.ts";

export type { Body, ListedObject, Store, StoredObject } from "./store.ts";

/** Delivers each message at least once, in any order. A `send` that throws may have sent some. */
export interface Queue {
  send(messages: Message[]): Promise<void>;
}

/** That an attempt has ended, and how. */
export interface Announcement
  extends Pick<Manifest, "run" | "attempt" | "state" | "source" | "createdAt" | "endedAt" | "tasks">,
    Partial<Pick<Failed, "cause" | "error">> {
  /** The same in a sentence. */
  text: string;
  summary?: Summary;
  /** The rows of changes.csv, when the run has a previous plan. */
  changes?: number;
  /** The prefix of the reports. */
  reports?: string;
}

export interface Topic {
  publish(announcement: Announcement): Promise<void>;
}

export type EndEvent = "RunSucceeded" | "BadUpload" | "RunCancelled" | "RunFailed";

/** What a step tells the operator. Only counts and states: nothing here may come from a user's file. */
export type Notice =
  | { event: "RunPlanned"; run: string; tasks: number; sites: number; clients: number }
  // The site is known by its place in the input.
  | { event: "SiteSpread"; run: string; site: number; shards: number; tasks: number }
  | { event: "TaskSolved"; run: string; task: number; seconds: number }
  | { event: EndEvent; run: string; state: string }
  | { event: "NightStarted"; run?: undefined; runs: number; twins: number }
  | { event: "StepFailed"; run?: string };

export interface Context {
  store: Store;
  queue: Queue;
  /** Absent where nobody subscribes. */
  topic?: Topic;
  /** The run's elevation files, where they lie outside the store, as a batch's do. */
  terrain?: TerrainFile[];
  /** Of the function, for the estimate of cost. */
  memoryMb?: number;
  /** Tells the deployed code from any other, so that the night after a deployment is worked out afresh. */
  build?: string;
  /** The `Date.now()` by which solving must stop. The caller leaves time after it for writing. */
  deadline?: number;
  notify?(notice: Notice): void;
  /** Told often, while a network is searched. */
  onProgress?: (progress: SearchProgress) => void;
}

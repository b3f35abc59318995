/** All that the pipeline knows of the world: a store of objects, a queue, a topic, and a clock running out. */
import type { Bytes, Spool } from "../model/bytes.ts";
import type { SearchProgress } from "../planning/plan-region.ts";
import type { TerrainFile } from "../terrain/file.ts";
import type { Message } from "./messages.ts";
import type { Failed, Manifest, Summary } from "./stored/manifest.ts";

export interface StoredObject {
  bytes: Uint8Array;
  /** Opaque. Changes whenever the content does. */
  etag: string;
}

export interface ListedObject {
  key: string;
  etag: string;
  size: number;
  modified: Date;
}

export interface Body {
  /** Written end to end. */
  chunks: Bytes[];
  contentType?: string;
}

/** Writes are atomic, and a finished write is seen at once by every read and listing. */
export interface Store {
  /** `undefined` when there is no such object, or when it no longer has the given ETag. */
  get(key: string, etag?: string): Promise<StoredObject | undefined>;
  /** The same for `length` bytes from `start`, which lie within the object. */
  getRange(key: string, etag: string, start: number, length: number): Promise<Uint8Array | undefined>;
  /** An object that may be too large for memory. Its bytes can be read until the step ends. */
  open(key: string): Promise<Bytes | undefined>;
  /** Likewise keeps what is on its way to the store. */
  spool: Spool;
  /** The last writer wins. */
  put(key: string, body: Body): Promise<void>;
  /**
   * Writes only when the key holds that ETag or, given none, is free. `false` may be caused by this very
   * call's own first try, so it never means that someone else will take the next step.
   */
  putIf(key: string, body: Body, etag?: string): Promise<boolean>;
  /** The same for what another key holds, which saves reading it. `false` also where that cannot be done. */
  copyIf?(key: string, source: string, etag?: string): Promise<boolean>;
  /** Every object under a prefix, through all pages, in no particular order. */
  list(prefix: string): Promise<ListedObject[]>;
  /** The same by rising key, at most `size` at a time, from a store where a whole listing can be slow. */
  pages?(prefix: string, size: number): AsyncIterable<ListedObject[]>;
}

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

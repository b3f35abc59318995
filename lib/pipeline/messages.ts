/** Everything needed to start one attempt at a run. A run's first attempt is 1, and each `retry` adds one. */
export interface Ticket {
  run: string;
  attempt: number;
  /** When the file was uploaded, or the night was scheduled, in ISO 8601. */
  createdAt: string;
  /** Without an ETag, whatever the key holds when ingest reads it. */
  source: { key: string; size: number; etag?: string };
}

/** What a command asks for: that the ticket's attempt is started or, with `cancel`, ended. */
export interface Request extends Ticket {
  cancel?: true;
}

export interface Attempt {
  run: string;
  attempt: number;
}

/** A unit of parallel work. */
export interface Task {
  /**
   * By default it plans whole `sites`. It may search some `shards` of one site, `finish` one from its shards, make
   * `offers` for a part of the budget, or `render` drafts.
   */
  kind?: "sites" | "shards" | "finish" | "offers" | "render";
  /** The name of the stored share that it works on. */
  share: string;
  shards?: number[];
  /** Of the site to finish, in the share. */
  position?: number;
  /** The earlier tasks whose outputs it reads. */
  after?: number[];
  /** The name of a stored header with what aggregation worked out for its round. */
  given?: string;
  /** Its plans will be amended, so it does not render them. */
  isDraft?: true;
}

export interface IngestMessage extends Ticket {
  step: "ingest";
}

/** A ticket that a command left in the bucket, so that commands need no access to the queues. */
export interface RequestMessage {
  step: "request";
  run: string;
  key: string;
}

/** An earlier release may have left one on a queue. It offered a part of ingest's work, and no run waits for it. */
interface ReadMessage {
  step: "read";
  run: string;
}

export interface NightlyMessage {
  step: "nightly";
  /** The scheduled time, which is the same in every delivery. */
  time: string;
}

export interface SolveMessage extends Attempt, Task {
  step: "solve";
  task: number;
  taskCount: number;
}

export interface AggregateMessage extends Attempt {
  step: "aggregate";
  /** Tells one round's message from another's. */
  taskCount?: number;
}

export type Message =
  IngestMessage | RequestMessage | NightlyMessage | ReadMessage | SolveMessage | AggregateMessage;

export const MESSAGE_VERSION = 1;

/** The stages, each with a queue and a function of its own. */
export type Stage = "ingest" | "solve" | "aggregate";

export function stageOf({ step }: Message): Stage {
  return step === "solve" || step === "aggregate" ? step : "ingest";
}

/** The bucket's layout, shared by the steps, the commands and the stack's permissions. */
import { createHash } from "node:crypto";
import { type Bytes, blocksOf } from "../model/bytes.ts";
import type { Attempt } from "./messages.ts";

/** Only `inbox` and `requests` start work, and no function may write to either, so nothing can loop. */
export const PREFIX = {
  inbox: "inbox/",
  requests: "requests/",
  nightly: "nightly/",
  settings: "settings/",
  terrain: "terrain/",
  runs: "runs/",
  index: "index/",
  results: "results/",
  baselines: "baselines/",
  work: "work/",
} as const;

export const MANIFEST = "manifest.json";

/** Days until `work/` and `requests/` expire. */
export const SCRATCH_DAYS = 30;
/** Days that a message may wait in one stage's queue. */
export const QUEUE_DAYS = 4;
/** Longer than a message can wait in all three stages, and short enough that a last retry keeps its scratch. */
export const RETRY_DAYS = 14;

const pad = (index: number): string => String(index).padStart(4, "0");

export const keys = {
  settings: `${PREFIX.settings}beamplan.json`,
  submission: (run: string, name: string) => `${PREFIX.inbox}submitted/${run}/${name}`,
  request: ({ run, attempt }: Attempt) => `${PREFIX.requests}${run}/${pad(attempt)}.json`,
  cancellation: ({ run, attempt }: Attempt) => `${PREFIX.requests}${run}/${pad(attempt)}-cancel.json`,
  tickets: (run: string) => `${PREFIX.runs}${run}/`,
  ticket: ({ run, attempt }: Attempt) => `${keys.tickets(run)}${pad(attempt)}.json`,
  results: (run: string) => `${PREFIX.results}${run}/`,
  manifest: (run: string) => keys.results(run) + MANIFEST,
  baseline: (exportKey: string) => `${PREFIX.baselines}${slug(exportKey)}-${digest([exportKey], 16)}`,

  snapshot: (run: string) => `${PREFIX.work}${run}/snapshot`,
  previous: (run: string) => `${PREFIX.work}${run}/previous`,
  share: (run: string, name: string) => `${PREFIX.work}${run}/shares/${name}`,
  round: (run: string, round: number) => `${PREFIX.work}${run}/plan${round ? `-${round}` : ""}.json`,
  outcomes: (run: string) => `${PREFIX.work}${run}/outcomes/`,
  output: (run: string, task: number) => `${keys.outcomes(run)}${pad(task)}.part`,
  failure: ({ run, attempt }: Attempt, task: number) => `${keys.outcomes(run)}${pad(task)}.failed-${attempt}`,
  repeat: (run: string) => `${PREFIX.work}${run}/repeat`,
  asker: ({ run, attempt }: Attempt, taskCount: number) =>
    `${PREFIX.work}${run}/askers/${attempt}-${taskCount}.json`,
  announced: ({ run, attempt }: Attempt) => `${PREFIX.work}${run}/announced/${pad(attempt)}`,
  verdict: ({ run, attempt }: Attempt) => `${PREFIX.work}${run}/verdicts/${attempt}.json`,
};

export function digest(parts: (string | Bytes)[], length = 32): string {
  const hash = createHash("sha256");
  for (const part of parts) {
    hash.update(`${part.length}:`);
    if (typeof part === "string" || part instanceof Uint8Array) hash.update(part);
    else for (const block of blocksOf([part])) hash.update(block);
  }
  return hash.digest("hex").slice(0, length);
}

export function fileName(key: string): string {
  return key.slice(key.lastIndexOf("/") + 1);
}

/** The file's name without its ending, safe in a key, a path and a shell. */
function slug(key: string): string {
  const stem = fileName(key).replace(/(\.\w{1,7}){1,2}$/, "");
  const words = stem.normalize("NFC").match(/[\p{L}\p{M}\p{N}_]+/gu) ?? ["upload"];
  return [...words.join("-")].slice(0, 48).join("");
}

/** Such as `clients-20260102-030405-9f86d081`: the file's name, the time in UTC, and what makes it unique. */
export function runId(key: string, time: string, identity: string[]): string {
  const stamp = new Date(time).toISOString().replace(/[-:]/g, "").slice(0, 15).replace("T", "-");
  return `${slug(key)}-${stamp}-${digest([key, ...identity], 8)}`;
}

/** The run that a key made by `keys.submission` names. */
export function submittedRun(key: string): string | undefined {
  return /^inbox\/submitted\/([^/]+-\d{8}-\d{6}-[0-9a-f]{8})\/[^/]+$/.exec(key)?.[1];
}

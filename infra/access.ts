/** All that each function may do. */
import { PREFIX } from "../lib/pipeline/keys.ts";
import type { Stage } from "../lib/pipeline/messages.ts";

export interface Access {
  /** Patterns of keys. A write conditional on an ETag needs `read` too. */
  read: string[];
  write: string[];
  list: string[];
  send: Stage[];
}

const all = (prefix: string): string => `${prefix}*`;
const work = (pattern: string): string => `${PREFIX.work}*/${pattern}`;
const manifests = `${PREFIX.results}*/manifest.json`;
const { inbox, requests, nightly, settings, runs, results, baselines } = PREFIX;

export const ACCESS: Record<Stage | "dead-letter", Access> = {
  ingest: {
    read: [
      ...[inbox, requests, nightly, settings, runs, baselines].map(all),
      ...["snapshot", "previous", "plan*.json"].map(work),
      manifests,
    ],
    write: [all(runs), ...["snapshot", "shares/*", "plan.json"].map(work), manifests],
    // A role is told that a key is missing only where it may list.
    list: [inbox, nightly, settings, results, baselines, PREFIX.work].map(all),
    send: ["ingest", "solve", "aggregate"],
  },
  solve: {
    read: ["shares/*", "outcomes/*.part", "askers/*"].map(work),
    write: ["shares/*", "outcomes/*.part", "askers/*"].map(work),
    list: [work("outcomes/*")],
    send: ["aggregate"],
  },
  aggregate: {
    read: [runs, results, baselines, PREFIX.work].map(all),
    write: [all(results), all(baselines), ...["verdicts/*", "plan-*.json", "shares/*"].map(work)],
    list: [results, baselines, PREFIX.work].map(all),
    send: ["solve", "aggregate"],
  },
  "dead-letter": {
    read: [all(requests), all(runs), work("plan*.json"), work("askers/*"), manifests],
    write: [all(runs), work("outcomes/*.failed-*"), work("askers/*"), manifests],
    list: [nightly, results, PREFIX.work].map(all),
    send: ["solve", "aggregate"],
  },
};

/** What a task is given: a share of the sites, each with its job. */

import { regionAsPlanned } from "../../model/as-planned.ts";
import type { Bytes, Spool } from "../../model/bytes.ts";
import type { SiteResult } from "../../model/result.ts";
import type { Region } from "../../planning/assign/split.ts";
import type { RegionBounds } from "../../planning/network-result.ts";
import { type Member, type Planned, sitesOf } from "../../planning/pieces.ts";
import { arrivalsAfterMoves, type FormerLinks, holdingsOf } from "../../report/moves.ts";
import type { RunTotals } from "../../report/subject.ts";
import { digest, keys } from "../keys.ts";
import type { Store } from "../store.ts";
import { decodeFrame, frameChunks, mustOpen } from "./records.ts";
import { decodeSite } from "./site-codec.ts";

/** A site's previous plan. */
export interface Remembered {
  result: SiteResult;
  /** Of the clients, settings and solver that gave the result. Absent when those are unknown. */
  fingerprint?: string;
  /** No clock cut its search short. */
  settled?: true;
  /** Of its region, when it is the first site there. */
  bounds?: RegionBounds;
}

export interface Job {
  /** The site's place in the input. */
  index: number;
  previous?: Remembered;
  /** Its clients that the previous plan served from other sites. */
  arrivals?: FormerLinks[];
  /** Only in a nightly run. */
  fingerprint?: string;
  /** Its shards stay in this task, since the run has enough sites that are spread. */
  inTurn?: true;
  /** It is in one of the `regions`. Only the functions of an earlier release, during a deployment, go by this. */
  inRegion?: true;
}

/** A share's blobs are its sites, one for each job. */
export interface ShareHeader {
  totals: RunTotals;
  compared: boolean;
  jobs: Job[];
  /** Each has all its sites in this share. */
  regions?: Region[];
  /** On terrain: the name of the share that says which version of each file to read. */
  pins?: string;
}

export interface Entry extends Member {
  job: Job;
}

export interface Share extends Omit<ShareHeader, "jobs"> {
  entries: Entry[];
  /** Of the store that it came from, for what is made of it. */
  spool: Spool;
}

/** A share is named by its content, so twins that differ never overwrite each other. Returns the name. */
export async function writeShare<Header>(
  store: Store,
  run: string,
  header: Header,
  blobs: (Bytes | Bytes[])[] = [],
): Promise<string> {
  const chunks = frameChunks({ header, blobs }, store.spool);
  const name = digest(chunks);
  await store.put(keys.share(run, name), { chunks });
  return name;
}

export async function readShare(store: Store, run: string, name: string): Promise<Share> {
  const { header, blobs } = decodeFrame<ShareHeader>(await mustOpen(store, keys.share(run, name)));
  const entries = header.jobs.map((job, position) => {
    return { index: job.index, site: decodeSite(blobs[position]), previous: job.previous?.result, job };
  });
  return { ...header, entries, spool: store.spool };
}

export async function readHeader<Header>(store: Store, run: string, name: string): Promise<Header> {
  return decodeFrame<Header>(await mustOpen(store, keys.share(run, name))).header;
}

/** For entries whose clients have `moved` among them since they were at their `homes`. */
export function withArrivals<Moved extends Entry>(homes: Entry[], moved: Moved[]): Moved[] {
  const arrivals = arrivalsAfterMoves(
    holdingsOf(sitesOf(homes)),
    holdingsOf(sitesOf(moved)),
    homes.flatMap(({ previous }) => previous ?? []),
    homes.flatMap(({ job }) => job.arrivals ?? []),
  );
  return moved.map((entry, place) => ({ ...entry, job: { ...entry.job, arrivals: arrivals[place] } }));
}

/** The entries that have one of these stored results, which go by a site's index, each with the clients that it was given. */
export function asPlanned({ entries, regions }: Share, results: Map<number, SiteResult>): Planned<Entry>[] {
  let moved = entries;
  // Clients move only under `assign: best`, and only there does an id name one client.
  if (regions?.some(({ assign }) => assign === "best")) {
    const own = entries.flatMap(({ index }) => results.get(index) ?? []);
    const sites = regionAsPlanned(sitesOf(entries), own);
    moved = withArrivals(
      entries,
      entries.map((entry, place) => ({ ...entry, site: sites[place] })),
    );
  }
  return moved.flatMap((entry) => {
    const result = results.get(entry.index);
    return result ? { ...entry, result } : [];
  });
}

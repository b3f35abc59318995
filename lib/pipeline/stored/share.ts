/** What a task is given: a share of the sites, each with its job. */

import { regionAsPlanned } from "../../model/as-planned.ts";
import type { Bytes, Spool } from "../../model/bytes.ts";
import type { Site } from "../../model/instance.ts";
import type { SiteResult } from "../../model/result.ts";
import type { Region } from "../../planning/assign/split.ts";
import { arrivalsAfterMoves, type FormerLinks, holdingsOf } from "../../report/moves.ts";
import type { Terrain } from "../../terrain/terrain.ts";
import { digest, keys } from "../keys.ts";
import type { Remembered } from "../nights/baseline.ts";
import type { Store } from "../ports.ts";
import { decodeFrame, frameChunks, mustOpen } from "./records.ts";
import { decodeSite } from "./site-codec.ts";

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
  /** It is planned with the other sites of its region. */
  inRegion?: true;
}

/** A share's blobs are its sites, one for each job. */
export interface ShareHeader {
  totals: { sites: number; clients: number };
  compared: boolean;
  jobs: Job[];
  /** Each has all its sites in this share. */
  regions?: Region[];
  /** On terrain: the name of the share that says which version of each file to read. */
  pins?: string;
}

export interface Share extends ShareHeader {
  sites: Site[];
  /** Of the store that it came from, for what is made of it. */
  spool: Spool;
  /** Once `openShare` has opened it. */
  terrain?: Terrain;
  /** As the task that works on it says. */
  isDraft?: true;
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
  return { ...header, sites: blobs.map(decodeSite), spool: store.spool };
}

export async function readHeader<Header>(store: Store, run: string, name: string): Promise<Header> {
  return decodeFrame<Header>(await mustOpen(store, keys.share(run, name))).header;
}

/** A share whose clients have moved among its sites. */
export function assigned(share: Share, sites: Site[]): Share {
  const arrivals = arrivalsAfterMoves(
    holdingsOf(share.sites),
    holdingsOf(sites),
    share.jobs.flatMap(({ previous }) => previous?.result ?? []),
    share.jobs.flatMap((job) => job.arrivals ?? []),
  );
  return {
    ...share,
    sites,
    jobs: share.jobs.map((job, position) => ({ ...job, arrivals: arrivals[position] })),
  };
}

/** The share as these results found it. Clients move only under `assign: best`, and only there does an id name one client. */
export function asPlanned(share: Share, results: SiteResult[]): Share {
  const mayMove = share.regions?.some(({ assign }) => assign === "best");
  return mayMove ? assigned(share, regionAsPlanned(share.sites, results)) : share;
}

/** What a task writes: its sites, rendered, and what it leaves to later rounds. */
import { type Bytes, loaded } from "../../model/bytes.ts";
import type { SiteResult } from "../../model/result.ts";
import type { ShardCover } from "../../planning/group/shard.ts";
import type { RegionBounds } from "../../planning/network-result.ts";
import type { Planned, RegionOffers } from "../../planning/pieces.ts";
import {
  decodeSiteReports,
  draftOf,
  encodeSiteReports,
  renderSite,
  type SiteReport,
} from "../../report/reports.ts";
import { fromJson } from "./long-json.ts";
import { decodeFrame, frameChunks, toJson } from "./records.ts";
import { asPlanned, type Entry, type Remembered, type Share } from "./share.ts";

export interface RenderedSite {
  index: number;
  report: SiteReport;
  /** For the next night: a `Remembered` as JSON, less its result if that is the report's. Empty outside a night. */
  memory: Bytes;
}

/** A site that its task did not finish, because its search is left to shards. */
export interface PostponedSite {
  site: { id: string; index: number };
  /** In its share. */
  position: number;
  clients: number;
  /** The name of the share that holds its search. */
  search: string;
  shards: number;
  searchSeconds: number;
  finishSeconds: number;
}

/** Each kind of task gives some of these. */
export interface TaskOutput {
  sites?: RenderedSite[];
  postponed?: PostponedSite[];
  bounds?: RegionBounds[];
  regions?: RegionOffers[];
  covers?: { shard: number; cover: ShardCover }[];
  /** A clock may have cut one of its searches short. */
  hurried?: boolean;
}

export interface OutputHeader extends Omit<TaskOutput, "sites"> {
  seconds: number;
  /** Of the sites, which are in the blobs. */
  indices?: number[];
}

/** `search` is kept for the next night. */
export function render(
  { totals, compared, spool }: Share,
  { index, site, result, previous, job }: Planned<Entry>,
  { isDraft, ...search }: Pick<Remembered, "settled" | "bounds"> & { isDraft?: true } = {},
): RenderedSite {
  const { arrivals, fingerprint } = job;
  const context = { totals, compared, previous, arrivals, mayRepeat: fingerprint !== undefined, spool };
  const report = isDraft ? draftOf(site, result, spool) : renderSite(site, result, context);
  // The antennas stay as they were through a night that failed, so the last good plan is the one to keep.
  const kept = (report.summary.status === "failed" && job.previous) || { fingerprint, ...search };
  return { index, report, memory: fingerprint ? toJson(kept, spool) : new Uint8Array() };
}

/** By a site's index. */
export function resultsIn(sites: RenderedSite[]): Map<number, SiteResult> {
  return new Map(sites.map(({ index, report }) => [index, fromJson(report.fragments[0])]));
}

const [RESULT_FIRST, COMMA] = ['{"result":', ","].map((text) => new TextEncoder().encode(text));

/** A site's whole `Remembered`, as pieces of JSON. It always has its result first. */
export function rememberedOf({ memory, report }: RenderedSite): Bytes[] {
  const start = loaded(memory.subarray(0, RESULT_FIRST.length));
  if (RESULT_FIRST.every((byte, at) => byte === start[at])) return [memory];
  return [RESULT_FIRST, report.fragments[0], COMMA, memory.subarray(1)];
}

export function encodeOutput({ sites, ...rest }: TaskOutput, seconds: number): Bytes[] {
  return frameChunks<OutputHeader>({
    header: { seconds, ...rest, indices: sites?.map(({ index }) => index) },
    blobs: sites
      ? [encodeSiteReports(sites.map(({ report }) => report)), ...sites.map(({ memory }) => memory)]
      : [],
  });
}

/** An output that an earlier release wrote has other sheets than today's, so its plans are rendered again. */
export async function sitesIn(output: Bytes, ownShare: () => Promise<Share>): Promise<RenderedSite[]> {
  const { header, blobs } = decodeFrame<OutputHeader>(output);
  const { indices = [] } = header;
  const [encoded, ...memories] = blobs;
  const stored = decodeSiteReports(encoded);
  if ("reports" in stored)
    return indices.map((index, each) => ({ index, report: stored.reports[each], memory: memories[each] }));
  const share = await ownShare();
  const results = new Map(indices.map((index, each) => [index, fromJson<SiteResult>(stored.results[each])]));
  return asPlanned(share, results).map((plan) => ({
    ...render(share, plan),
    memory: memories[indices.indexOf(plan.index)],
  }));
}

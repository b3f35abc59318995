/** What a task writes: its sites, verified and rendered, and what it leaves to later rounds. */
import { verifySite } from "../../check/verify.ts";
import { type Bytes, loaded } from "../../model/bytes.ts";
import { describeUnexpected } from "../../model/errors.ts";
import type { Site } from "../../model/instance.ts";
import type { SiteResult } from "../../model/result.ts";
import type { RegionBounds } from "../../planning/network-result.ts";
import { failedSite } from "../../planning/site-result.ts";
import {
  decodeSiteReports,
  draftOf,
  encodeSiteReports,
  renderSite,
  type SiteReport,
} from "../../report/reports.ts";
import type { Remembered } from "../nights/baseline.ts";
import { fromJson } from "./long-json.ts";
import { decodeFrame, frameChunks, toJson } from "./records.ts";
import { asPlanned, type Share } from "./share.ts";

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

export interface TaskOutput {
  seconds: number;
  sites: RenderedSite[];
  postponed?: PostponedSite[];
  bounds?: RegionBounds[];
  /** A clock may have cut one of its searches short. */
  hurried?: boolean;
}

/** Verifies and renders the result for the site at a position in its share. `search` is kept for the next night. */
export function checkAndRender(
  share: Share,
  position: number,
  planned: SiteResult,
  search?: Pick<Remembered, "settled" | "bounds">,
): RenderedSite {
  const { index, previous, fingerprint } = share.jobs[position];
  const site = share.sites[position];
  const result = verified(site, planned);
  const report = share.isDraft ? draftOf(site, result, share.spool) : render(share, position, result);
  // The antennas stay as they were through a night that failed, so the last good plan is the one to keep.
  const kept = report.summary.status === "failed" && previous ? previous : { fingerprint, ...search };
  return { index, report, memory: fingerprint ? toJson(kept, share.spool) : new Uint8Array() };
}

export function resultIn({ report }: RenderedSite): SiteResult {
  return fromJson(report.fragments[0]);
}

const RESULT_FIRST = Buffer.from('{"result":');

/** A site's whole `Remembered`, as pieces of JSON. It always has its result first. */
export function rememberedOf({ memory, report }: RenderedSite): Bytes[] {
  if (RESULT_FIRST.equals(loaded(memory.subarray(0, RESULT_FIRST.length)))) return [memory];
  return [RESULT_FIRST, report.fragments[0], Buffer.from(","), memory.subarray(1)];
}

function verified(site: Site, planned: SiteResult): SiteResult {
  try {
    const [fault] = verifySite(site, planned);
    return fault ? failedSite(site, `The plan did not pass verification: ${fault}`) : planned;
  } catch (error) {
    return failedSite(site, describeUnexpected("Verifying", error));
  }
}

export interface OutputHeader extends Omit<TaskOutput, "sites"> {
  indices: number[];
}

export function encodeOutput({ sites, ...rest }: TaskOutput): Bytes[] {
  const reports = encodeSiteReports(sites.map((site) => site.report));
  return frameChunks<OutputHeader>({
    header: { ...rest, indices: sites.map((site) => site.index) },
    blobs: [reports, ...sites.map((site) => site.memory)],
  });
}

/** An output that an earlier release wrote has other sheets than today's, so its plans are rendered again. */
export async function decodeOutput(bytes: Bytes, ownShare: () => Promise<Share>): Promise<RenderedSite[]> {
  const { header, blobs } = decodeFrame<OutputHeader>(bytes);
  const [encoded, ...memories] = blobs;
  const stored = decodeSiteReports(encoded);
  const reports =
    "reports" in stored
      ? stored.reports
      : renderAll(await ownShare(), header.indices, stored.results.map(fromJson<SiteResult>));
  return reports.map((report, position) => ({
    index: header.indices[position],
    report,
    memory: memories[position],
  }));
}

function renderAll(share: Share, indices: number[], results: SiteResult[]): SiteReport[] {
  const positions = new Map(share.jobs.map(({ index }, position) => [index, position]));
  const planned = asPlanned(share, results);
  return results.map((result, each) => render(planned, positions.get(indices[each]) as number, result));
}

function render(
  { sites, jobs, totals, compared, spool }: Share,
  position: number,
  result: SiteResult,
): SiteReport {
  const { previous, arrivals, fingerprint } = jobs[position];
  const mayRepeat = fingerprint !== undefined;
  return renderSite(sites[position], result, {
    totals,
    compared,
    previous: previous?.result,
    arrivals,
    mayRepeat,
    spool,
  });
}

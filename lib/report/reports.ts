/** From plans to the output folder. */

import { type Bytes, encoded, inMemory, type Spool } from "../model/bytes.ts";
import { describeUnexpected } from "../model/errors.ts";
import { clientCount, clientIds, type Instance, type Site } from "../model/instance.ts";
import { failedResult, type Result, type SiteResult } from "../model/result.ts";
import { sum } from "../model/sum.ts";
import { changesOf, hasAny, NO_CHANGES } from "./changes.ts";
import { type Content, FILES, type FileFormat } from "./files.ts";
import { measureSite } from "./measurements.ts";
import { arrivalsOf, holdingsOf } from "./moves.ts";
import { siteParts } from "./result-json.ts";
import type { SiteReport } from "./site-report.ts";
import {
  inputFactsOf,
  type RunFacts,
  type RunSubject,
  type SiteContext,
  type SiteSubject,
} from "./subject.ts";
import { summarize } from "./summary.ts";

export { decodeSiteReports, encodeSiteReports, type SiteReport } from "./site-report.ts";

export interface OutputFile {
  name: string;
  contentType: string;
  /** The file is these, end to end. */
  chunks: Bytes[];
}

/** Every file that a run may write. One that it does not write is stale, if the folder has it. */
export const REPORT_NAMES: readonly string[] = FILES.map(({ name }) => name);

function kept(content: Content, spool: Spool = inMemory): Bytes {
  if (typeof content === "string") return spool(encoded([content]));
  return content instanceof Uint8Array || "readInto" in content ? content : spool(encoded(content));
}

/** All the work that grows with a site's clients or beams, so that it can run beside other sites'. */
export function renderSite(site: Site, result: SiteResult, context: SiteContext): SiteReport {
  try {
    return reportOf(site, result, context);
  } catch (thrown) {
    // A site that cannot be rendered is reported as failed, so that the others keep their reports.
    const error = describeUnexpected("Writing its reports", thrown);
    const bare: Site = { kind: "invalid", id: site.id, error, clientIds: clientIds(site).pick() };
    const failed = failedResult(site.id, bare.clientIds, error, result.shards);
    return reportOf(bare, failed, { ...context, previous: undefined });
  }
}

function reportOf(site: Site, result: SiteResult, context: SiteContext): SiteReport {
  const measurements = measureSite(site, result);
  const { compared, previous, arrivals, totals, spool } = context;
  const changes = compared ? changesOf(measurements.ids, result, previous, arrivals) : NO_CHANGES;
  const summary = summarize(site, result, compared ? changes : undefined);
  const subject: SiteSubject = { site, result, summary, measurements, changes, totals };
  const fragments = FILES.map(({ fragment }) => kept(fragment(subject), spool));
  if (!context.mayRepeat || !hasAny(changes)) return { summary, fragments };
  const quiet: SiteSubject = { ...subject, summary: { ...summary, changes: {} }, changes: NO_CHANGES };
  const unchanged = FILES.map(({ fragment, showsChanges }) =>
    kept(showsChanges ? fragment(quiet) : "", spool),
  );
  return { summary, fragments, unchanged };
}

/** A report with no fragment but its result, for a plan that is yet to be amended. */
export function draftOf(site: Site, result: SiteResult, spool?: Spool): SiteReport {
  return { summary: summarize(site, result), fragments: [kept(siteParts(result), spool)] };
}

/** The report of the same plan against itself, from one that was rendered with `mayRepeat`. */
export function withoutChanges({ summary, fragments, unchanged }: SiteReport): SiteReport {
  return {
    summary: { ...summary, changes: {} },
    fragments: fragments.map((own, file) => (unchanged && FILES[file].showsChanges ? unchanged[file] : own)),
  };
}

type Reports = RunFacts & { sites: SiteReport[] };

/** The output folder. The files share their bytes with the site reports. */
export function assembleReports(reports: Reports, spool?: Spool): OutputFile[] {
  return assemble(reports, spool, () => true) as OutputFile[];
}

/** The same for reports `withoutChanges`. A file that shows no changes is as it was, and so comes without its bytes. */
export function assembleUnchanged(reports: Reports, spool?: Spool): MaybeWritten[] {
  return assemble(reports, spool, ({ showsChanges }) => showsChanges);
}

type MaybeWritten = Omit<OutputFile, "chunks"> & Partial<OutputFile>;

function assemble(
  reports: Reports,
  spool: Spool | undefined,
  writes: (format: FileFormat) => true | undefined,
): MaybeWritten[] {
  const run: RunSubject = { ...reports, sites: reports.sites.map(({ summary }) => summary), files: [] };
  return FILES.flatMap((format, file) => {
    const { name, contentType, when, join } = format;
    if (when && !when(run)) return [];
    const fragments = reports.sites.map((site) => site.fragments[file]);
    const chunks = writes(format) && join(fragments, run).map((content) => kept(content, spool));
    run.files.push(name);
    return { name, contentType, chunks: chunks?.filter(({ length }) => length > 0) };
  });
}

/** The output folder of a run solved in one go. */
export function renderRun(
  instance: Instance,
  result: Result,
  { title, previous, relief }: Pick<RunFacts, "title" | "relief"> & { previous?: Result },
): OutputFile[] {
  const totals = { sites: instance.sites.length, clients: sum(instance.sites, clientCount) };
  const compared = previous !== undefined;
  const before = new Map(previous?.sites.map((site) => [site.id, site]));
  const arrivals = arrivalsOf(holdingsOf(instance.sites), previous?.sites ?? []);
  const sites = instance.sites.map((site, index) =>
    renderSite(site, result.sites[index], {
      totals,
      compared,
      previous: before.get(site.id),
      arrivals: arrivals[index],
    }),
  );
  for (const { id } of instance.sites) before.delete(id);
  const { network, channels } = result;
  const removed = [...before.values()];
  return assembleReports({
    ...inputFactsOf(instance),
    title,
    network,
    channels,
    relief,
    sites,
    compared,
    removed,
  });
}

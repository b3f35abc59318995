import { clientCount, type Instance, type Site } from "../model/instance.ts";
import { type Rejected, type Result, type SiteResult, siteWarnings } from "../model/result.ts";
import { changesOf, changesOfRemoved } from "./changes.ts";
import { GEOJSON_HEAD, GEOJSON_TAIL, KML_TAIL, kmlHead, mapSite } from "./maps/maps.ts";
import { measureSite } from "./measurements.ts";
import { pageHead, pageTail } from "./page/html.ts";
import { pageEntry, type RunTotals } from "./page/page-entry.ts";
import { formatSiteResult, RESULT_HEAD, resultTail } from "./result-json.ts";
import { BEAM_SHEET, CHANGE_SHEET, CLIENT_SHEET, clientLines, SUMMARY_SHEET } from "./sheets/columns.ts";
import type { Fragment, SiteReport } from "./site-report.ts";
import { summarize } from "./summary.ts";
import { utf8 } from "./text.ts";

export { decodeSiteReports, encodeSiteReports, type SiteReport } from "./site-report.ts";

export interface OutputFile {
  name: string;
  contentType: string;
  /** The file is these, end to end. */
  chunks: Uint8Array[];
}

export interface SiteContext {
  /** The size of the whole run, which sets this site's share of the page. */
  totals: RunTotals;
  /** Whether the run has a previous plan, though that may lack this site. */
  compared: boolean;
  previous?: SiteResult;
}

export interface Run {
  title: string;
  sites: SiteReport[];
  rejected: Rejected[];
  /** The input's only. Each site brings its own. */
  warnings: string[];
  compared: boolean;
  /** The sites that only the previous plan has. */
  removed?: SiteResult[];
}

const CONTENT_TYPES = {
  "result.json": "application/json",
  "summary.csv": "text/csv; charset=utf-8",
  "beams.csv": "text/csv; charset=utf-8",
  "clients.csv": "text/csv; charset=utf-8",
  "changes.csv": "text/csv; charset=utf-8",
  "beams.geojson": "application/geo+json",
  "beams.kml": "application/vnd.google-earth.kml+xml",
  "report.html": "text/html; charset=utf-8",
};

/** Every file that a run may write. One that it does not write is stale, if the folder has it. */
export const REPORT_NAMES: readonly string[] = Object.keys(CONTENT_TYPES);

/** All the work that grows with a site's clients or beams, so that it can run beside other sites'. */
export function renderSite(site: Site, result: SiteResult, context: SiteContext): SiteReport {
  const measurements = measureSite(site, result);
  const changes = context.compared ? changesOf(result, context.previous) : undefined;
  const summary = summarize(site, result, changes);
  const mast = site.kind === "antenna" ? site.position : undefined;
  const map = mast && mapSite(site.id, mast, measurements.beams, context.totals.sites);
  const fragments = {
    result: utf8(formatSiteResult(result)),
    summary: SUMMARY_SHEET.lines(site.id, [summary]),
    beams: BEAM_SHEET.lines(site.id, measurements.beams),
    clients: CLIENT_SHEET.lines(site.id, clientLines(measurements, result)),
    changes: CHANGE_SHEET.lines(site.id, changes ?? []),
    features: utf8(map?.features ?? ""),
    folder: utf8(map?.folder ?? ""),
    page: utf8(pageEntry({ site, result, summary, measurements, changes: changes ?? [] }, context.totals)),
  };
  return { summary, fragments };
}

/** The output folder. The files share their bytes with the site reports. */
export function assembleReports({
  title,
  sites,
  rejected,
  warnings,
  compared,
  removed = [],
}: Run): OutputFile[] {
  const summaries = sites.map(({ summary }) => summary);
  const files: OutputFile[] = [];
  const add = (name: keyof typeof CONTENT_TYPES, head: string, body: Uint8Array[], tail = ""): void => {
    const chunks = [utf8(head), ...body, utf8(tail)].filter((chunk) => chunk.length > 0);
    files.push({ name, contentType: CONTENT_TYPES[name], chunks });
  };
  const all = (fragment: Fragment): Uint8Array[] => sites.map(({ fragments }) => fragments[fragment]);

  const allWarnings = [...warnings, ...summaries.flatMap(siteWarnings)];
  add("result.json", RESULT_HEAD, withCommas(all("result")), resultTail(rejected, allWarnings));
  add("summary.csv", SUMMARY_SHEET.header, all("summary"));
  add("beams.csv", BEAM_SHEET.header, all("beams"));
  add("clients.csv", CLIENT_SHEET.header, all("clients"));
  if (compared) {
    const gone = removed.map((site) => CHANGE_SHEET.lines(site.id, changesOfRemoved(site)));
    add("changes.csv", CHANGE_SHEET.header, [...all("changes"), ...gone]);
  }
  if (summaries.some(({ lat }) => lat !== undefined)) {
    add("beams.geojson", GEOJSON_HEAD, withCommas(all("features")), GEOJSON_TAIL);
    add("beams.kml", kmlHead(title), all("folder"), KML_TAIL);
  }
  const beside = files.map(({ name }) => name);
  const head = pageHead({ title, sites: summaries, rejected, warnings, compared, removed, files: beside });
  add("report.html", head, withCommas(all("page")), pageTail());
  return files;
}

/** The output folder of a run solved in one go. */
export function renderRun(
  instance: Instance,
  result: Result,
  { title, previous }: { title: string; previous?: Result },
): OutputFile[] {
  const clients = instance.sites.reduce((sum, site) => sum + clientCount(site), 0);
  const totals = { sites: instance.sites.length, clients };
  const compared = previous !== undefined;
  const before = new Map(previous?.sites.map((site) => [site.id, site]));
  const sites = instance.sites.map((site, index) =>
    renderSite(site, result.sites[index], { totals, compared, previous: before.get(site.id) }),
  );
  for (const { id } of instance.sites) before.delete(id);
  const removed = [...before.values()];
  return assembleReports({
    title,
    sites,
    rejected: result.rejected,
    warnings: instance.warnings,
    compared,
    removed,
  });
}

const COMMA = utf8(",");

function withCommas(fragments: Uint8Array[]): Uint8Array[] {
  return fragments
    .filter((fragment) => fragment.length > 0)
    .flatMap((fragment, index) => (index ? [COMMA, fragment] : fragment));
}

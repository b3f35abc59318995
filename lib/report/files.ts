/** The output files. Each is made in two steps: a fragment for each site, in parallel, and then their joining. */

import type { Bytes, Parts } from "../model/bytes.ts";
import { siteWarnings } from "../model/result.ts";
import { allOf, changesOfRemoved } from "./changes.ts";
import { isForGoal } from "./goal-wording.ts";
import { beamFeatures, beamFolder, beamKmlHead } from "./maps/beams.ts";
import { clientFeatures, clientFolder, clientKmlHead } from "./maps/clients.ts";
import { GEOJSON_HEAD, GEOJSON_TAIL } from "./maps/geojson.ts";
import { KML_TAIL } from "./maps/kml.ts";
import { type Material, totalMaterials } from "./materials.ts";
import type { Measurements } from "./measurements.ts";
import { pageHead, pageTail } from "./page/html.ts";
import { pageEntry } from "./page/page-entry.ts";
import { SCRIPT_HASH } from "./page.generated.ts";
import { resultHead, resultTail, siteParts } from "./result-json.ts";
import {
  BEAM_SHEET,
  CHANGE_SHEET,
  CLIENT_SHEET,
  clientLines,
  MATERIAL_SHEET,
  SUMMARY_SHEET,
} from "./sheets/columns.ts";
import type { Sheet } from "./sheets/csv.ts";
import { rolloutLines } from "./sheets/rollout.ts";
import type { RunSubject, SiteSubject } from "./subject.ts";
import { utf8 } from "./text.ts";

/** A fragment as it is, or parts that are new. */
export type Content = Bytes | string | Parts;

export interface FileFormat {
  name: string;
  contentType: string;
  /** Changes whenever fragments written before can no longer be joined to those written after. */
  layout?: string;
  fragment(site: SiteSubject): string | Parts;
  /** Its fragments depend on the previous plan. */
  showsChanges?: true;
  /** Whether a run has this file. Default: always. */
  when?(run: RunSubject): boolean;
  /** The file is these, end to end. */
  join(fragments: Bytes[], run: RunSubject): Content[];
}

const CSV = "text/csv; charset=utf-8";

function csv<Row>(
  name: string,
  sheet: Sheet<Row, Measurements>,
  rows: (site: SiteSubject) => Iterable<Row>,
): FileFormat {
  return {
    name,
    contentType: CSV,
    layout: sheet.header,
    fragment: (subject) => sheet.lines(subject.site.id, rows(subject), subject.measurements),
    join: (fragments) => [sheet.header, ...fragments],
  };
}

const isMapped = ({ sites }: RunSubject): boolean => sites.some(({ lat }) => lat !== undefined);

function geojson(name: string, fragment: FileFormat["fragment"]): FileFormat {
  const join = (fragments: Bytes[]): Content[] => [GEOJSON_HEAD, ...withCommas(fragments), GEOJSON_TAIL];
  return { name, contentType: "application/geo+json", fragment, when: isMapped, join };
}

function kml(name: string, head: (title: string) => string, fragment: FileFormat["fragment"]): FileFormat {
  const join: FileFormat["join"] = (fragments, { title }) => [head(title), ...fragments, KML_TAIL];
  return { name, contentType: "application/vnd.google-earth.kml+xml", fragment, when: isMapped, join };
}

function scoped<Scope>(materials: Material[], scope: Scope): (Material & { scope: Scope })[] {
  return materials.map((material) => ({ ...material, scope }));
}

/** result.json comes first, as the others can be made again from it. The page names the others, so it comes last. */
export const FILES: readonly FileFormat[] = [
  {
    name: "result.json",
    contentType: "application/json",
    fragment: ({ result }) => siteParts(result),
    join: (fragments, { network, channels, rejected, warnings, sites }) => [
      resultHead({ network, channels }),
      ...withCommas(fragments),
      resultTail(rejected, [...warnings, ...sites.flatMap(siteWarnings)]),
    ],
  },
  csv("summary.csv", SUMMARY_SHEET, ({ summary }) => [summary]),
  csv("beams.csv", BEAM_SHEET, ({ measurements }) => measurements.beams),
  csv("clients.csv", CLIENT_SHEET, clientLines),
  {
    ...csv("changes.csv", CHANGE_SHEET, ({ changes }) => allOf(changes)),
    showsChanges: true,
    when: ({ compared }) => compared,
    join: (fragments, { removed = [] }) => [
      CHANGE_SHEET.header,
      ...fragments,
      ...removed.map((site) => CHANGE_SHEET.lines(site.id, changesOfRemoved(site))),
    ],
  },
  {
    ...csv("materials.csv", MATERIAL_SHEET, ({ summary }) => scoped(summary.materials, "site")),
    when: ({ sites }) => sites.some(({ rectangles }) => !rectangles),
    join: (fragments, { sites }) => [
      MATERIAL_SHEET.header,
      ...fragments,
      MATERIAL_SHEET.lines("", scoped(totalMaterials(sites.flatMap(({ materials }) => materials)), "all")),
    ],
  },
  {
    name: "rollout.csv",
    contentType: CSV,
    fragment: () => "",
    when: ({ network }) => isForGoal(network),
    join: (_, run) => [rolloutLines(run)],
  },
  geojson("beams.geojson", beamFeatures),
  kml("beams.kml", beamKmlHead, beamFolder),
  geojson("client-map.geojson", clientFeatures),
  kml("client-map.kml", clientKmlHead, clientFolder),
  {
    name: "report.html",
    contentType: "text/html; charset=utf-8",
    layout: SCRIPT_HASH,
    showsChanges: true,
    fragment: pageEntry,
    join: (fragments, run) => [pageHead(run), ...withCommas(fragments), pageTail()],
  },
];

const COMMA = utf8(",");

function withCommas(fragments: Bytes[]): Bytes[] {
  return fragments
    .filter((fragment) => fragment.length > 0)
    .flatMap((fragment, index) => (index ? [COMMA, fragment] : fragment));
}

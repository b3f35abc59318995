/** A result as the terminal shows it. */

import { costOf } from "../model/bill.ts";
import { isOmni } from "../model/pointing.ts";
import type { Beam, Rectangle, Result } from "../model/result.ts";
import { lengthIn, type Units } from "../model/units.ts";
import { counted, figure, price } from "../model/wording.ts";
import { describeCautions } from "../report/cautions.ts";
import { isSpare, type Use, withUses } from "../report/mast-use.ts";
import type { SiteSummary } from "../report/summary.ts";
import { totalsOf } from "../report/totals.ts";
import { countOf, UNREACHABLE } from "../report/unserved.ts";
import { buildingLines } from "./network-summary.ts";
import { answerLines } from "./solve-answer.ts";
import { type Column, table } from "./terminal.ts";

const MOST_ROWS = 60;

const optional = (value?: number): string | undefined => (value === undefined ? undefined : figure(value));
const priced = (amount?: number): string | undefined => (amount === undefined ? undefined : price(amount));

const SITE_COLUMNS: Column<SiteSummary & { use: Use }>[] = [
  { title: "Site", cell: ({ id }) => id, align: "left" },
  { title: "Beams", cell: ({ count, status }) => (status === "failed" ? "" : figure(count)) },
  { title: "New", cell: ({ newCount }) => optional(newCount) },
  { title: "Served", cell: (site) => figure(site.clients - site.unreachable) },
  { title: "Unreachable", cell: (site) => figure(countOf(UNREACHABLE, site)) },
  { title: "Cost", cell: ({ bill }) => priced(costOf(bill)) },
  {
    title: "Status",
    cell: ({ use, status, lowerBound }) =>
      use !== "in use" ? use : status === "feasible" ? `feasible, at least ${figure(lowerBound)}` : status,
    align: "left",
  },
];

/** In a network a site's own `optimal` says little, since it holds only for the clients that it was given. */
const MAST_COLUMNS: Column<SiteSummary & { use: Use }>[] = [
  ...SITE_COLUMNS.slice(0, -1),
  { title: "Note", cell: ({ use }) => (use === "in use" ? undefined : use), align: "left" },
];

const beamColumns = (units: Units): Column<Beam>[] => [
  { title: "Order", cell: ({ order }) => optional(order) },
  { title: "Beam", cell: ({ id }) => id, align: "left" },
  { title: "Azimuth", cell: (beam) => (isOmni(beam) ? "omni" : degrees(beam.azimuth)) },
  { title: "Width", cell: ({ width }) => degrees(width) },
  { title: "Range", cell: ({ range }) => lengthIn(units, range) },
  { title: "Tilt", cell: ({ tilt }) => (tilt === undefined ? undefined : `${tilt.toFixed(1)}°`) },
  { title: "Model", cell: ({ model }) => model, align: "left" },
  { title: "Cost", cell: ({ cost }) => priced(cost) },
  { title: "Channel", cell: ({ channel }) => optional(channel) },
  { title: "Clients", cell: ({ clients }) => figure(clients.length) },
  {
    title: "Load",
    cell: ({ load = 0, capacity }) => capacity?.toString() && `${figure(load)} of ${figure(capacity)}`,
  },
  { title: "In conflict", cell: ({ conflicts }) => optional(conflicts?.length) },
  {
    title: "Note",
    cell: ({ installed, idle }) => installed && (idle ? "installed, idle" : "installed"),
    align: "left",
  },
];

const RECTANGLE_COLUMNS: Column<Rectangle>[] = [
  { title: "Left", cell: ({ left }) => figure(left) },
  { title: "Right", cell: ({ right }) => figure(right) },
  { title: "Height", cell: ({ height }) => figure(height) },
  { title: "Points", cell: ({ points }) => figure(points.length) },
];

/** Two decimals, so that the points line up, or all of them where the beam needs more. */
function degrees(value: number): string {
  return `${Number(value.toFixed(2)) === value ? value.toFixed(2) : value}°`;
}

/** What is known of a run beside its result. */
interface View {
  hasChoiceOfMast: boolean;
  summaries: SiteSummary[];
  /** Whether it writes the reports, which list everything. */
  hasReports: boolean;
  units: Units;
}

/** The sites, then the beams if they fit on a page, then the answer in a sentence. */
export async function describeResult(result: Result, view: View): Promise<string> {
  const { sites, network } = result;
  const { summaries, hasReports } = view;
  const beams = sites.flatMap((site) => site.beams).sort((a, b) => (a.order ?? 0) - (b.order ?? 0));
  const rectangles = sites.length === 1 ? (sites[0].rectangles ?? []) : [];
  const detailed = sites.length === 1 || beams.length <= MOST_ROWS;
  const forAll = hasReports ? "the reports have all" : "add --json or --out DIR for all";
  const listed = withUses(summaries).filter(
    (site) => !network || !isSpare(site) || site.count + countOf(UNREACHABLE, site) > 0,
  );
  const totals = totalsOf(summaries);
  const sections = [
    sites.length > 1 ? await section(network ? MAST_COLUMNS : SITE_COLUMNS, listed, "site", forAll) : [],
    detailed ? await section(beamColumns(view.units), beams, "beam", forAll) : [],
    await section(RECTANGLE_COLUMNS, rectangles, "rectangle", forAll),
    describeCautions(totals).warnings,
    [
      ...answerLines(summaries, network, view.hasChoiceOfMast),
      ...buildingLines(totals, result.channels),
      ...(detailed || hasReports ? [] : ["Add --json or --out DIR to see each beam."]),
    ],
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

async function section<Row>(
  columns: Column<Row>[],
  rows: Row[],
  noun: string,
  forAll: string,
): Promise<string[]> {
  const lines = await table(columns, rows.slice(0, MOST_ROWS));
  if (rows.length <= MOST_ROWS) return lines;
  return [...lines, `… and ${counted(rows.length - MOST_ROWS, `more ${noun}`)}: ${forAll}.`];
}

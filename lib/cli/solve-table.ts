/** A result as the terminal shows it. */

import { billOf, costOf, rolloutOf } from "../model/bill.ts";
import type { Beam, Rectangle, Result, SiteResult } from "../model/result.ts";
import { describeSight, totalSight } from "../model/sight.ts";
import { sum } from "../model/sum.ts";
import { describeTooNarrow } from "../model/too-narrow.ts";
import { lengthIn, reasonIn, type Units } from "../model/units.ts";
import { counted, figure, nouns, price } from "../model/wording.ts";
import { freshTotal } from "../report/fresh.ts";
import { describeHeadStart, isForGoal } from "../report/goal-wording.ts";
import { buildingLines } from "./building-summary.ts";
import { goalLines, networkDetails, networkVerdict, ON_NEAREST_MASTS, TRY_BEST } from "./network-summary.ts";
import { type Column, firstFew, printable, table } from "./terminal.ts";

const MOST_ROWS = 60;
const MOST_NOTES = 5;

const optional = (value?: number): string | undefined => (value === undefined ? undefined : figure(value));
const served = ({ beams, rectangles = [] }: SiteResult): number =>
  sum(beams, ({ clients }) => clients.length) + sum(rectangles, ({ points }) => points.length);

const priced = (amount?: number): string | undefined => (amount === undefined ? undefined : price(amount));
const leftOut = ({ unreachable }: SiteResult): number =>
  sum(unreachable, ({ overBudget }) => (overBudget ? 1 : 0));

const SITE_COLUMNS: Column<SiteResult>[] = [
  { title: "Site", cell: ({ id }) => id, align: "left" },
  { title: "Beams", cell: ({ count, status }) => (status === "failed" ? "" : figure(count)) },
  { title: "New", cell: ({ newCount }) => optional(newCount) },
  { title: "Served", cell: (site) => figure(served(site)) },
  { title: "Unreachable", cell: (site) => figure(site.unreachable.length - leftOut(site)) },
  { title: "Cost", cell: (site) => priced(costOf(billOf(site))) },
  {
    title: "Status",
    cell: ({ status, lowerBound }) =>
      status === "feasible" ? `feasible, at least ${figure(lowerBound)}` : status,
    align: "left",
  },
];

const isUnused = ({ count, status }: SiteResult): boolean => count === 0 && status !== "failed";

/** In a network a site's own `optimal` says little, since it holds only for the clients that it was given. */
const MAST_COLUMNS: Column<SiteResult>[] = [
  ...SITE_COLUMNS.slice(0, -1),
  {
    title: "Note",
    cell: (site) =>
      isUnused(site) ? (leftOut(site) > 0 ? "not built" : "not needed") : site.error && "failed",
    align: "left",
  },
];

const beamColumns = (units: Units): Column<Beam>[] => [
  { title: "Order", cell: ({ order }) => optional(order) },
  { title: "Beam", cell: ({ id }) => id, align: "left" },
  { title: "Azimuth", cell: ({ azimuth }) => degrees(azimuth) },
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
  /** How many beams no real antenna could make. */
  tooNarrow: number;
  /** How many have too little margin for a compass. */
  tight: number;
  /** Whether it writes the reports, which list everything. */
  hasReports: boolean;
  units: Units;
}

/** The sites, then the beams if they fit on a page, then the answer in a sentence. */
export async function describeResult(result: Result, view: View): Promise<string> {
  const { sites, network } = result;
  const { tooNarrow, hasReports } = view;
  const beams = sites.flatMap((site) => site.beams).sort((a, b) => (a.order ?? 0) - (b.order ?? 0));
  const rectangles = sites.length === 1 ? (sites[0].rectangles ?? []) : [];
  const detailed = sites.length === 1 || beams.length <= MOST_ROWS;
  const forAll = hasReports ? "the reports have all" : "add --json or --out DIR for all";
  const listed = network
    ? sites.filter((site) => !isUnused(site) || site.unreachable.length > leftOut(site))
    : sites;
  const sight = totalSight(sites);
  const sections = [
    sites.length > 1 ? await section(network ? MAST_COLUMNS : SITE_COLUMNS, listed, "site", forAll) : [],
    detailed ? await section(beamColumns(view.units), beams, "beam", forAll) : [],
    await section(RECTANGLE_COLUMNS, rectangles, "rectangle", forAll),
    tooNarrow > 0 ? [describeTooNarrow(tooNarrow)] : [],
    [
      ...answer(result, view),
      ...(sight ? [describeSight(sight)] : []),
      ...buildingLines(view.tight, result.channels),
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

function answer({ sites, network }: Result, { hasChoiceOfMast }: View): string[] {
  const planned = sites.filter(({ status }) => status !== "failed");
  if (planned.length === 0) return ["No site has a plan."];
  const { beam, client } = nouns(planned.every(({ rectangles }) => rectangles));
  const count = sum(planned, (site) => site.count);
  const bound = sum(planned, (site) => site.lowerBound);
  const reached = sum(sites, served);
  const all = reached + sum(sites, ({ unreachable }) => unreachable.length);
  const installed = sum(planned, (site) => site.count - (site.newCount ?? site.count));
  const covered = `${counted(count, beam)} cover${count === 1 ? "s" : ""} ${reached < all ? `${figure(reached)} of ` : ""}${counted(all, client)}.`;
  const proviso = installed > 0 ? " while the installed ones stay" : "";
  const bare = network ? undefined : freshTotal(planned);
  const fresh = bare === undefined ? "" : ` A fresh design would need ${figure(bare)}.`;
  const upgrade =
    installed > 0 ? [`${figure(installed)} installed, ${figure(count - installed)} new.${fresh}`] : [];
  if (network) {
    const unused = sites.filter(isUnused).length;
    if (isForGoal(network)) {
      const [verdict, ...details] = goalLines(network, {
        sites: sites.length,
        unused,
        overBudget: sum(sites, leftOut),
        hasChoiceOfMast,
      });
      const headStart = describeHeadStart(
        rolloutOf(sites.flatMap((site) => billOf(site) ?? [])),
        network.demand ?? 0,
      );
      return [`${covered} ${verdict}`, ...upgrade, ...(headStart ? [headStart] : []), ...details];
    }
    const details = networkDetails(network, sites.length, unused);
    return [`${covered} ${networkVerdict(network, proviso)}`, ...upgrade, ...details];
  }
  const nearest = hasChoiceOfMast ? ` ${ON_NEAREST_MASTS}` : "";
  const verdict =
    bound === count
      ? `That is optimal${hasChoiceOfMast ? nearest + (proviso && `,${proviso}`) : `: no fewer will do${proviso}`}.`
      : `That is feasible, but not proven least: at least ${figure(bound)} are needed${nearest}, a gap of ${figure(count - bound)}.`;
  return [`${covered} ${verdict}`, ...upgrade, ...(hasChoiceOfMast ? [TRY_BEST] : [])];
}

/** What goes to standard error: skipped rows, unreachable clients, warnings and failed sites. */
export function describeProblems(
  { sites, rejected, warnings }: Pick<Result, "sites" | "rejected" | "warnings">,
  units: Units = "metric",
): string[] {
  const planned = sites.filter(({ status }) => status !== "failed");
  const unreachable = sum(planned, (site) => site.unreachable.length - leftOut(site));
  const examples = planned.flatMap(({ id: site, unreachable }) =>
    unreachable
      .filter(({ overBudget }) => !overBudget)
      .slice(0, MOST_NOTES)
      .map(({ id, reason }) => `${id} at ${site}: ${reasonIn(units, reason)}`),
  );
  const listed = (heading: string, total: number, items: string[]): string[] => [
    ...(total > 0 ? [`warning: ${heading}:`] : []),
    ...items.slice(0, MOST_NOTES).map((item) => `  ${item}`),
    ...(total > MOST_NOTES ? [`  … and ${figure(total - MOST_NOTES)} more, all in the result`] : []),
  ];
  const rows = rejected
    .slice(0, MOST_NOTES)
    .map(({ file, line, reason }) => `${file}, line ${line}: ${reason}`);
  const errors = sites.flatMap(({ id, error }) => (error ? [`error: Site ${id}: ${error}`] : []));
  return [
    ...firstFew(
      warnings.map((warning) => `warning: ${warning}`),
      2 * MOST_NOTES,
      (rest) => `… and ${counted(rest, "more warning")}`,
    ),
    ...listed(`skipped ${counted(rejected.length, "row")}`, rejected.length, rows),
    ...listed(`${counted(unreachable, "client")} unreachable`, unreachable, examples),
    ...firstFew(errors, 2 * MOST_NOTES, (rest) => `… and ${counted(rest, "more failed site")}`),
  ].map(printable);
}

import { isOmni } from "../../../model/pointing.ts";
import { capitalized, counted, figure, price } from "../../../model/wording.ts";
import type { Aim, Change } from "../../changes.ts";
import { magnetic } from "../../compass.ts";
import { countOf, type Unserved } from "../../unserved.ts";
import type { Dot, RectangleRow } from "../page-data.ts";
import { dishBearing, fromMast } from "./bearings.ts";
import { type Beam, type Details, namedDots } from "./details.ts";
import { type Child, html, note, tag } from "./dom.ts";
import { length, whyUnserved } from "./lengths.ts";
import { chosen, fold } from "./live.ts";
import { greatest, swatch, unservedIcon } from "./shapes.ts";
import { type Column, number, prose, Table } from "./table.ts";

export const NONE = "–";
export const BEAMS_TO_A_PAGE = 100;
const CLIENTS_TO_A_PAGE = 15;
const MOST_UNFOLDED = 5;

type Measure = "azimuth" | "tilt" | "width" | "range" | "marginDegrees" | "marginMetres";

export function aim({ azimuth, width, range, model, channel }: Aim): string {
  const parts = [
    isOmni({ width }) ? "omni" : `${figure(azimuth)}°, ${figure(width)}° wide`,
    length(range),
    model,
    channel && `channel ${channel}`,
  ];
  return parts.filter((part) => part !== undefined).join(", ");
}

/** Pads a column's values with zeros, to six decimals at most, so that their points line up. It never rounds. */
function aligned(beams: Beam[], key: Measure, unit: string): (value?: number) => string {
  const decimals = (value = 0): number => String(value).split(".")[1]?.length ?? 0;
  const minimumFractionDigits = Math.min(6, greatest(beams.map((beam) => decimals(beam[key]))));
  const { format } = new Intl.NumberFormat("en-US", { minimumFractionDigits, maximumFractionDigits: 20 });
  return (value) => (value === undefined ? NONE : `${format(value)}${unit}`);
}

export function beamColumns({ site, beams, changes, abridged, compass }: Details): (Column<Beam> | false)[] {
  const changed = new Map(changes.map(({ beam, change }) => [beam, change]));
  const has = (key: keyof Beam): boolean => beams.some((beam) => beam[key] !== undefined);
  const name = (beam: Beam): Child[] => [
    swatch(beam.group, beams.length),
    html("span", { class: "prefix" }, beam.id.slice(0, -beam.label.length)),
    html("b", {}, beam.label),
  ];
  const state = ({ id, installed, clients }: Beam): Child => {
    if (installed) return clients > 0 ? tag("installed") : tag("installed, idle", "warn");
    const change = changed.get(id);
    if (change) return tag(change, "warn");
    return site.changes && !abridged ? html("span", { class: "faint" }, "unchanged") : tag("new", "good");
  };
  const pin = (title: string, key: "left" | "right" | "farthest"): Column<Beam> | false => {
    const client = (beam: Beam): string => (key !== "farthest" && isOmni(beam) ? NONE : (beam[key] ?? NONE));
    return (
      !abridged && {
        title,
        group: "Pinned by",
        cell: (beam) => html("span", { class: "client" }, client(beam)),
      }
    );
  };
  const measure = (title: string, key: Measure, unit: string, group?: string): Column<Beam> => {
    const print = aligned(beams, key, unit);
    const cell = (beam: Beam): Child => {
      const value = beam[key];
      if (key === "azimuth") return html("b", {}, isOmni(beam) ? "omni" : print(value));
      return value !== undefined && unit === " m" && chosen.units !== "metric" ? length(value) : print(value);
    };
    return number(title, cell, group);
  };
  const byCompass = (beam: Beam): string =>
    compass && !isOmni(beam) ? `${magnetic(beam.azimuth, compass).toFixed(1)}°` : NONE;
  return [
    { title: "Beam", cell: name },
    (has("installed") || changes.some(({ now }) => now)) && { title: "State", cell: state },
    has("order") && number("Order", ({ order }) => String(order ?? NONE)),
    measure("True", "azimuth", "°", "Azimuth"),
    compass !== undefined && number("Magnetic", byCompass, "Azimuth"),
    has("tilt") && measure("Tilt", "tilt", "°"),
    has("channel") && number("Channel", ({ channel }) => html("b", {}, String(channel ?? NONE))),
    measure("Width", "width", "°"),
    measure("Range", "range", " m"),
    has("model") && { title: "Model", cell: ({ model }) => model ?? NONE },
    site.cost !== undefined && number("Cost", ({ installed, cost = 0 }) => (installed ? NONE : price(cost))),
    beams.some(({ conflicts }) => conflicts) && number("Conflicts", ({ conflicts = 0 }) => figure(conflicts)),
    has("load") && number("Clients", ({ clients }) => figure(clients)),
    number("Load", loadOf),
    measure("Angle", "marginDegrees", "°", "Margin"),
    measure("Range", "marginMetres", " m", "Margin"),
    pin("Left", "left"),
    pin("Right", "right"),
    pin("Farthest", "farthest"),
  ];
}

function loadOf({ clients, load = clients, capacity }: Beam): Child {
  if (capacity === undefined) return figure(load);
  const full = Math.min(100, (100 * load) / capacity || 0);
  return html("span", { class: "gauge", style: `--full:${full}%` }, `${figure(load)} / ${figure(capacity)}`);
}

export function rectangleColumns(count: number, period = 0): Column<RectangleRow>[] {
  const short = (value: number): string => figure(Number(value.toPrecision(6)));
  const width = ({ left, right }: RectangleRow): number => right - left + (right < left ? period : 0);
  return [
    { title: "Rectangle", cell: (row) => [swatch(row.number - 1, count), html("b", {}, String(row.number))] },
    number("Left", ({ left }) => figure(left)),
    number("Right", ({ right }) => figure(right)),
    number("Height", ({ height }) => figure(height)),
    number("Area", (row) => short(width(row) * row.height)),
    number("Points", ({ points }) => figure(points)),
  ];
}

export function changeList({ site, changes, abridged }: Details): Child {
  if (!site.changes || site.changes.failed) return undefined;
  if (abridged) return note("changes.csv lists each change.");
  if (changes.length === 0) return undefined;
  const columns: Column<Change>[] = [
    { title: "Beam", cell: ({ beam }) => beam },
    { title: "Change", cell: ({ change }) => tag(change, "warn") },
    { title: "Was", cell: ({ was, note }) => (was ? aim(was) : (note ?? NONE)) },
    { title: "Now", cell: ({ now }) => (now ? aim(now) : NONE) },
  ];
  const label = `Changes at ${site.id}`;
  const table = new Table({ label, pageSize: BEAMS_TO_A_PAGE, stacks: true, columns, rows: changes });
  return html("div", { class: "changes" }, html("h4", {}, "Since the previous plan"), table.element);
}

export function moveList(details: Details): Child {
  const { site, moves = [] } = details;
  if (moves.length === 0) return undefined;
  const all = site.changes?.moved ?? moves.length;
  const places = new Map(namedDots(site).map((dot) => [dot.id, dot]));
  const placed = (title: string, cell: (dot: Dot) => string | undefined): Column<Change> => ({
    title,
    cell: ({ client }) => (places.has(client) && cell(places.get(client) as Dot)) || NONE,
  });
  const columns: Column<Change>[] = [
    { title: "Client", cell: ({ client }) => client },
    {
      title: "Was on",
      cell: ({ from }) => (from?.beam.startsWith(from.site) ? from.beam : `${from?.beam} at ${from?.site}`),
    },
    { title: "Now on", cell: ({ beam }) => beam },
    placed("Its dish must face", (dot) => dishBearing(dot, details)),
    placed("Distance", ({ y }) => length(y)),
  ];
  const isWhole = all === moves.length && moves.every(({ client }) => places.has(client));
  return html(
    "div",
    { class: "changes" },
    html("h4", {}, `${counted(all, "client")} must turn to this mast`),
    new Table({
      label: `Moves to ${site.id}`,
      pageSize: CLIENTS_TO_A_PAGE,
      stacks: true,
      columns,
      rows: moves,
    }).element,
    !isWhole && note("changes.csv lists them all, and clients.csv gives the bearing that each must face."),
  );
}

/** The site's clients of one kind that is not served. A long list is folded. */
export function unservedList({ site, paper }: Details, kind: Unserved): Child {
  const count = countOf(kind, site);
  if (count === 0) return undefined;
  const newly = site.changes?.[kind.state];
  const title = `${counted(count, paper ? "point" : "client")} ${kind.words}${newly ? `, ${figure(newly)} newly` : ""}`;
  if (!site.named) return note(unservedIcon(kind), `${title}. clients.csv gives each, with the reason.`);
  const list = (): Child[] => {
    const listed = namedDots(site)
      .filter(({ group }) => group === kind.group)
      .sort((a, b) => Number(!a.newlyUnserved) - Number(!b.newlyUnserved) || a.y - b.y);
    const columns: (Column<Dot> | false)[] = [
      {
        title: paper ? "Point" : "Client",
        cell: (dot) => [dot.id, dot.newlyUnserved && tag("newly", kind.mark ? "warn" : "bad")],
      },
      paper
        ? { title: "Position", cell: ({ x, y }) => `${figure(x)}, ${figure(y)}` }
        : { title: "From the mast", cell: fromMast },
      listed.some(({ reason }) => reason !== kind.words) && prose("Reason", whyUnserved),
    ];
    const label = `${capitalized(kind.words)} at ${site.id}`;
    return [
      new Table({ label, pageSize: CLIENTS_TO_A_PAGE, stacks: true, columns, rows: listed }).element,
      listed.length < count && note("These are a sample. clients.csv has them all."),
    ];
  };
  return fold([unservedIcon(kind), title], list, count <= MOST_UNFOLDED);
}

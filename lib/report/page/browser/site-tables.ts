import { counted, figure, price } from "../../../model/wording.ts";
import type { Aim, Change } from "../../changes.ts";
import { magnetic } from "../../compass.ts";
import type { Dot, RectangleRow } from "../page-data.ts";
import type { Beam, Details } from "./details.ts";
import { type Child, html, note, tag } from "./dom.ts";
import { chosen, length, whyUnreachable } from "./lengths.ts";
import { cross, greatest, swatch } from "./shapes.ts";
import { type Column, Table } from "./table.ts";

const NONE = "–";
const MOST_UNFOLDED = 5;

type Measure = "azimuth" | "tilt" | "width" | "range" | "marginDegrees" | "marginMetres";

export function bearing({ x, y }: Dot): string {
  return y > 0 ? `${figure(x)}°, ${length(y)}` : "on the mast";
}

export function aim({ azimuth, width, range, model, channel }: Aim): string {
  const parts = [
    `${figure(azimuth)}°`,
    `${figure(width)}° wide`,
    length(range),
    model,
    channel && `channel ${channel}`,
  ];
  return parts.filter((part) => part !== undefined).join(", ");
}

/** Pads a column's values with zeros, to six decimals at most, so that their points line up. It never rounds. */
function aligned(values: (number | undefined)[], unit: string): (value?: number) => string {
  const decimals = (value = 0): number => String(value).split(".")[1]?.length ?? 0;
  const minimumFractionDigits = Math.min(6, greatest(values.map(decimals)));
  const { format } = new Intl.NumberFormat("en-US", { minimumFractionDigits, maximumFractionDigits: 20 });
  return (value) => (value === undefined ? NONE : `${format(value)}${unit}`);
}

function number<Row>(title: string, cell: Column<Row>["cell"], group?: string): Column<Row> {
  return { title, kind: "number", cell, group };
}

/** Columns over the indices of a site's beams. */
export function beamColumns({
  site,
  beams,
  changes,
  abridged,
  compass,
}: Details): (Column<number> | false)[] {
  const changed = new Map(changes.map(({ beam, change }) => [beam, change]));
  const name = (beam: Beam, group: number): Child[] => [
    swatch(group, beams.length),
    html("span", { class: "prefix" }, beam.id.slice(0, -beam.label.length)),
    html("b", {}, beam.label),
  ];
  const state = ({ id, installed, clients }: Beam): Child[] => {
    if (installed) return [clients > 0 ? tag("installed") : tag("installed, idle", "warn")];
    const change = changed.get(id);
    if (change) return [tag(change, "warn")];
    return [site.changes && !abridged ? html("span", { class: "faint" }, "unchanged") : tag("new", "good")];
  };
  const pin = (title: string, key: "left" | "right" | "farthest"): Column<number> | false =>
    !abridged && {
      title,
      group: "Pinned by",
      cell: (index) => html("span", { class: "client" }, beams[index][key] ?? NONE),
    };
  const measure = (title: string, key: Measure, unit: string, group?: string): Column<number> => {
    const print =
      unit === " m" && chosen.units !== "metric"
        ? (metres?: number): string => (metres === undefined ? NONE : length(metres))
        : aligned(
            beams.map((beam) => beam[key]),
            unit,
          );
    return number(
      title,
      (index) => html(key === "azimuth" ? "b" : "span", {}, print(beams[index][key])),
      group,
    );
  };
  const weighted = beams.some(({ load }) => load !== undefined);
  return [
    { title: "Beam", cell: (index) => name(beams[index], index) },
    (beams.some(({ installed }) => installed) || changes.some(({ now }) => now)) && {
      title: "State",
      cell: (index) => state(beams[index]),
    },
    beams.some(({ order }) => order) && number("Order", (index) => String(beams[index].order ?? NONE)),
    measure("True", "azimuth", "°", "Azimuth"),
    compass !== undefined &&
      number("Magnetic", (index) => `${magnetic(beams[index].azimuth, compass).toFixed(1)}°`, "Azimuth"),
    beams.some(({ tilt }) => tilt !== undefined) && measure("Tilt", "tilt", "°"),
    measure("Width", "width", "°"),
    measure("Range", "range", " m"),
    beams.some(({ model }) => model !== undefined) && {
      title: "Model",
      cell: (index) => beams[index].model ?? NONE,
    },
    site.cost !== undefined &&
      number("Cost", (index) => (beams[index].installed ? NONE : price(beams[index].cost ?? 0))),
    beams.some(({ channel }) => channel) &&
      number("Channel", (index) => html("b", {}, String(beams[index].channel ?? NONE))),
    beams.some(({ conflicts }) => conflicts) &&
      number("Conflicts", (index) => figure(beams[index].conflicts ?? 0)),
    weighted && number("Clients", (index) => figure(beams[index].clients)),
    number("Load", (index) => loadOf(beams[index])),
    measure("Angle", "marginDegrees", "°", "Margin"),
    measure("Range", "marginMetres", " m", "Margin"),
    pin("Left", "left"),
    pin("Right", "right"),
    pin("Farthest", "farthest"),
  ];
}

function loadOf({ clients, load = clients, capacity }: Beam): Child[] {
  if (capacity === undefined) return [figure(load)];
  const full = Math.min(100, (100 * load) / capacity || 0);
  return [
    html("span", { class: "gauge", style: `--full:${full}%` }, `${figure(load)} / ${figure(capacity)}`),
  ];
}

export function rectangleColumns(rectangles: RectangleRow[], period = 0): Column<number>[] {
  const short = (value: number): string => figure(Number(value.toPrecision(6)));
  const width = ({ left, right }: RectangleRow): number => right - left + (right < left ? period : 0);
  return [
    {
      title: "Rectangle",
      cell: (index) => [swatch(index, rectangles.length), html("b", {}, String(rectangles[index].number))],
    },
    number("Left", (index) => figure(rectangles[index].left)),
    number("Right", (index) => figure(rectangles[index].right)),
    number("Height", (index) => figure(rectangles[index].height)),
    number("Area", (index) => short(width(rectangles[index]) * rectangles[index].height)),
    number("Points", (index) => figure(rectangles[index].points)),
  ];
}

export function changeList({ site, changes, abridged }: Details, pageSize: number): Child {
  if (!site.changes || site.changes.failed) return undefined;
  if (abridged) return note("changes.csv lists each change.");
  if (changes.length === 0) return undefined;
  const columns: Column<Change>[] = [
    { title: "Beam", cell: ({ beam }) => beam },
    { title: "Change", cell: ({ change }) => tag(change, "warn") },
    { title: "Was", cell: ({ was, note }) => (was ? aim(was) : (note ?? NONE)) },
    { title: "Now", cell: ({ now }) => (now ? aim(now) : NONE) },
  ];
  const table = new Table({ label: `Changes at ${site.id}`, pageSize, columns }, changes);
  return html("div", { class: "changes" }, html("h4", {}, "Since the previous plan"), table.element);
}

export function moveList({ site, moves = [], dots }: Details, pageSize: number): Child {
  if (moves.length === 0) return undefined;
  const all = site.changes?.moved ?? moves.length;
  const places = new Map(dots.map((dot) => [dot.id, dot]));
  const columns: Column<Change>[] = [
    { title: "Client", cell: ({ client }) => client },
    {
      title: "Was on",
      cell: ({ from }) => (from?.beam.startsWith(from.site) ? from.beam : `${from?.beam} at ${from?.site}`),
    },
    { title: "Now on", cell: ({ beam }) => beam },
    {
      title: "From this mast",
      cell: ({ client }) => (places.has(client) ? bearing(places.get(client) as Dot) : NONE),
    },
  ];
  return html(
    "div",
    { class: "changes" },
    html("h4", {}, `${counted(all, "client")} must turn to this mast`),
    new Table({ label: `Moves to ${site.id}`, pageSize, columns }, moves).element,
    note(
      `${all > moves.length ? "changes.csv lists them all. " : ""}clients.csv gives the bearing that each must face.`,
    ),
  );
}

/** A long list is folded, and built when first opened. */
export function unreachableList({ site, dots, paper }: Details): Child {
  const count = site.unreachable - (site.overBudget ?? 0);
  if (count === 0) return undefined;
  const newly = site.changes?.unreachable;
  const title = `${counted(count, paper ? "point" : "client")} unreachable${newly ? `, ${figure(newly)} newly` : ""}`;
  const listed = dots
    .filter(({ group, id }) => group === -1 && id !== undefined)
    .sort((a, b) => Number(!a.newlyUnreachable) - Number(!b.newlyUnreachable) || a.y - b.y);
  if (listed.length === 0) return note(cross(), `${title}. clients.csv gives each, with the reason.`);

  const columns: Column<Dot>[] = [
    {
      title: paper ? "Point" : "Client",
      cell: (dot) => [dot.id, dot.newlyUnreachable && tag("newly", "bad")],
    },
    { title: "Position", cell: (dot) => (paper ? `${figure(dot.x)}, ${figure(dot.y)}` : bearing(dot)) },
    { title: "Reason", kind: "prose", cell: whyUnreachable },
  ];
  const fold = html("details", {}, html("summary", {}, cross(), title));
  const fill = (): void => {
    fold.append(new Table({ label: `Unreachable at ${site.id}`, pageSize: 15, columns }, listed).element);
    if (listed.length < count) fold.append(note("These are a sample. clients.csv has them all."));
  };
  fold.open = count <= MOST_UNFOLDED;
  if (fold.open) fill();
  else fold.addEventListener("toggle", fill, { once: true });
  return fold;
}

import type { Aim, Change } from "../changes.ts";
import type { Dot, RectangleRow } from "../page-data.ts";
import { counted, figure } from "../wording.ts";
import type { Beam, Details } from "./details.ts";
import { type Child, html, note, tag } from "./dom.ts";
import { swatch } from "./shapes.ts";
import { type Column, Table } from "./table.ts";

const NONE = "–";

export function degrees(value?: number): string {
  return value === undefined ? NONE : `${figure(value)}°`;
}

export function metres(value?: number): string {
  return value === undefined ? NONE : `${figure(value)} m`;
}

export function aim({ azimuth, width, range, model }: Aim): string {
  return `${degrees(azimuth)}, ${degrees(width)} wide, ${metres(range)}${model === undefined ? "" : `, ${model}`}`;
}

function number<Row>(title: string, cell: Column<Row>["cell"], group?: string): Column<Row> {
  return { title, kind: "number", cell, group };
}

/** Columns over the indices of a site's beams. */
export function beamColumns({ beams, changes, abridged }: Details): (Column<number> | false)[] {
  const changed = new Map(changes.map(({ beam, change }) => [beam, change]));
  const name = (beam: Beam, group: number): Child[] => [
    swatch(group),
    html("span", { class: "prefix" }, beam.id.slice(0, -beam.label.length)),
    html("b", {}, beam.label),
  ];
  const state = ({ id, installed, clients }: Beam): Child[] => {
    if (installed) return [clients > 0 ? tag("installed") : tag("installed, idle", "warn")];
    return [changed.has(id) ? tag(changed.get(id) as string, "warn") : anyInstalled && tag("new", "good")];
  };
  const pin = (title: string, key: "left" | "right" | "farthest"): Column<number> | false =>
    !abridged && {
      title,
      group: "Pinned by",
      cell: (index) => html("span", { class: "client" }, beams[index][key] ?? NONE),
    };
  const anyInstalled = beams.some(({ installed }) => installed);
  const weighted = beams.some(({ load }) => load !== undefined);
  return [
    { title: "Beam", cell: (index) => name(beams[index], index) },
    (anyInstalled || changes.some(({ now }) => now)) && {
      title: "State",
      cell: (index) => state(beams[index]),
    },
    number("Azimuth", (index) => html("b", {}, degrees(beams[index].azimuth))),
    number("Width", (index) => degrees(beams[index].width)),
    number("Range", (index) => metres(beams[index].range)),
    beams.some(({ model }) => model !== undefined) && {
      title: "Model",
      cell: (index) => beams[index].model ?? NONE,
    },
    weighted && number("Clients", (index) => figure(beams[index].clients)),
    number("Load", (index) => loadOf(beams[index])),
    number("Angle", (index) => degrees(beams[index].marginDegrees), "Margin"),
    number("Range", (index) => metres(beams[index].marginMetres), "Margin"),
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
    { title: "Rectangle", cell: (index) => [swatch(index), html("b", {}, String(rectangles[index].number))] },
    number("Left", (index) => short(rectangles[index].left)),
    number("Right", (index) => short(rectangles[index].right)),
    number("Height", (index) => short(rectangles[index].height)),
    number("Area", (index) => short(width(rectangles[index]) * rectangles[index].height)),
    number("Points", (index) => figure(rectangles[index].points)),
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
  const table = new Table({ label: `Changes at ${site.id}`, pageSize: 20, columns }, changes);
  return html("div", { class: "changes" }, html("h4", {}, "Since the previous plan"), table.element);
}

/** Folded, and built when first opened, since it may be long. */
export function unreachableList({ site, dots, paper }: Details): Child {
  if (site.unreachable === 0) return undefined;
  const newly = site.changes?.unreachable;
  const title = `${counted(site.unreachable, paper ? "point" : "client")} unreachable${newly ? `, ${figure(newly)} newly` : ""}`;
  const listed = dots
    .filter(({ group, id }) => group < 0 && id !== undefined)
    .sort((a, b) => Number(!a.newlyUnreachable) - Number(!b.newlyUnreachable) || a.y - b.y);
  if (listed.length === 0) return note(swatch(-1), `${title}. clients.csv gives each, with the reason.`);

  const columns: Column<Dot>[] = [
    {
      title: paper ? "Point" : "Client",
      cell: (dot) => [dot.id, dot.newlyUnreachable && tag("newly", "bad")],
    },
    number(paper ? "x" : "Azimuth", ({ x, y }) => (paper ? figure(x) : degrees(y > 0 ? x : undefined))),
    number(paper ? "y" : "Distance", ({ y }) => (paper ? figure(y) : metres(y))),
    { title: "Reason", kind: "prose", cell: ({ reason }) => reason },
  ];
  const fold = html("details", {}, html("summary", {}, swatch(-1), title));
  const fill = (): void => {
    fold.append(new Table({ label: `Unreachable at ${site.id}`, pageSize: 15, columns }, listed).element);
    if (listed.length < site.unreachable) fold.append(note("These are a sample. clients.csv has them all."));
  };
  fold.addEventListener("toggle", fill, { once: true });
  return fold;
}

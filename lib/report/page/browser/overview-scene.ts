/** One view of the overview: who is served from where. The fewer masts are in view, the more is drawn of each. */
import { sum } from "../../../model/sum.ts";
import { isSpare } from "../../mast-use.ts";
import type { PageSite } from "../page-data.ts";
import { thin } from "../thin.ts";
import { type Child, path, svg } from "./dom.ts";
import type { Cell, Ground, Mast } from "./ground.ts";
import { roundLength, roundLengths } from "./lengths.ts";
import { at, halfWidth, Labels, markers, type Point, text, unservedMarks, wedge } from "./shapes.ts";
import { gapOf, servedBy, UNPROVEN } from "./status.ts";

export const MOST_WITH_CLIENTS = 400;
const MOST_WITH_BEAMS = 12;
const MOST_NAMED = 50;
const MOST_WEDGES = 200;
const MOST_DOTS = 20_000;
/** More lines than this from one mast would run together. */
const MOST_SPOKES = 150;
const UNDER_BUTTONS = [20, 50, 80, 115].map((x): Point => [x, 22]);

export interface View {
  width: number;
  height: number;
  /** The place on the ground that is in the middle. */
  centre: Point;
  pixelsPerMetre: number;
}

export interface OverviewScene {
  elements: Child[];
  /** What can be pointed at: masts, and clients, which stand for the mast that serves them. */
  targets: { sites: PageSite[]; points: Point[] }[];
  layers: Map<PageSite, SVGElement>;
  caption: string;
}

export function overviewScene(
  ground: Ground,
  view: View,
  matches: Set<PageSite>,
  spots: Point[],
): OverviewScene {
  const { width, height, centre, pixelsPerMetre } = view;
  const screen = ([x, y]: Point): Point => [
    width / 2 + (x - centre[0]) * pixelsPerMetre,
    height / 2 + (y - centre[1]) * pixelsPerMetre,
  ];
  const within = (margin: number): Mast[] =>
    ground.masts.filter(({ place }) => {
      const [x, y] = screen(place);
      return Math.abs(x - width / 2) < width / 2 + margin && Math.abs(y - height / 2) < height / 2 + margin;
    });
  const masts = within(0);
  const hasClients = ({ site }: Mast): boolean => site.clients > 0 || site.count > 0;
  // A mast out of view may serve clients in it.
  const near = [Infinity, height, height / 5, 0].map((margin) => within(margin).filter(hasClients));
  const cells = (near.find(({ length }) => length <= MOST_WITH_CLIENTS) ?? []).map((mast) =>
    ground.cell(mast),
  );
  const serving = masts.filter(({ site }) => servedBy(site) > 0);
  const withBeams = serving.filter(({ site }) => matches.has(site)).length <= MOST_WITH_BEAMS;

  const dotCount = sum(cells, ({ served, unserved }) =>
    sum([served, ...unserved.values()], ({ length }) => length),
  );
  const share = (points: Point[]): Point[] =>
    thin(points, Math.ceil((points.length * MOST_DOTS) / Math.max(MOST_DOTS, dotCount))).map(screen);
  const dots = cells.map(({ served }) => share(served));
  const inView = new Set(masts.map(({ site }) => site));
  const layers = new Map(
    cells.map((cell, index) => {
      const { site } = cell;
      const kind = !matches.has(site) ? "aside" : withBeams && inView.has(site) ? "beamed" : undefined;
      const parts = coverage(cell, screen(cell.place), dots[index], pixelsPerMetre);
      return [site, svg("g", { "data-group": index, class: kind, style: `--beam:${cell.colour}` }, ...parts)];
    }),
  );
  const unserved = (group: number): Point[] => cells.flatMap((cell) => share(cell.unserved.get(group) ?? []));
  const points = masts.map(({ place }) => screen(place));
  const sampled = cells.some(({ site }, index) => dots[index].length < servedBy(site));
  const crowded = cells.length === 0 && masts.some(hasClients);
  return {
    elements: [
      reliefUnder(ground, screen),
      ...layers.values(),
      ...unservedMarks(unserved, 1.8),
      path("found", markers(spots.map(screen), 0, 8)),
      ...mastMarks(masts, points, crowded),
      ...names(masts, points, matches, width),
      ...furniture(view),
    ],
    targets: [
      { sites: masts.map(({ site }) => site), points },
      { sites: cells.flatMap(({ site }, index) => dots[index].map(() => site)), points: dots.flat() },
    ],
    layers,
    caption: crowded
      ? "Masts only. Zoom in, or search, to see their clients."
      : `${sampled ? "A sample of the clients, each" : "Each client is"} in the colour of the mast that serves it.`,
  };
}

function reliefUnder({ relief }: Ground, screen: (place: Point) => Point): SVGElement | undefined {
  if (!relief) return undefined;
  const [[x, y], [right, bottom]] = relief.corners.map(screen);
  for (const [name, value] of Object.entries({ x, y, width: right - x, height: bottom - y })) {
    relief.image.setAttribute(name, value.toFixed(1));
  }
  return relief.image;
}

function coverage({ beams }: Cell, mast: Point, dots: Point[], scale: number): SVGElement[] {
  const wedges = thin(beams, MOST_WEDGES).map(({ azimuth, width, range }) =>
    wedge(azimuth, width, range * scale, mast),
  );
  const lines = thin(dots, MOST_SPOKES).map((dot) => `M${at(mast)}L${at(dot)}`);
  return [
    path("cover", wedges),
    path("spokes", lines),
    path(
      "specks",
      dots.map((dot) => `M${at(dot)}h0`),
    ),
  ];
}

/** By their words in the key. A plan has only one of the first two. */
export const MAST_KINDS = {
  "not needed": { shape: 0, style: "mast unused" },
  "not built": { shape: 0, style: "mast unused" },
  idle: { shape: 3, style: "mast unused" },
  "in use": { shape: 0, style: "mast" },
  [UNPROVEN]: { shape: 2, style: "mast unproven" },
  failed: { shape: 1, style: "mast failed" },
};

export function kindOf(site: PageSite): string {
  return gapOf(site) > 0 ? UNPROVEN : site.use;
}

function mastMarks(masts: Mast[], points: Point[], crowded: boolean): SVGElement[] {
  const radius = masts.length > 2000 ? 1.3 : masts.length > 100 ? 2.2 : masts.length > 30 ? 3 : 4;
  return Object.entries(MAST_KINDS).map(([kind, { shape, style }]) => {
    const chosen = points.filter((_, index) => kindOf(masts[index].site) === kind);
    return path(crowded ? `${style} crowded` : style, markers(chosen, shape, kind === "failed" ? 4 : radius));
  });
}

/** Names, where they are few enough to leave the map readable. The busiest masts get the first pick of the room. */
function names(masts: Mast[], points: Point[], matches: Set<PageSite>, width: number): Child[] {
  const found = [...masts.keys()].filter((index) => matches.has(masts[index].site));
  const serving = found.filter((index) => !isSpare(masts[index].site));
  const named = [[...masts.keys()], found, serving].find(({ length }) => length <= MOST_NAMED) ?? [];
  named.sort((a, b) => servedBy(masts[b].site) - servedBy(masts[a].site));
  const labels = new Labels([...UNDER_BUTTONS, ...named.map((index) => points[index])]);
  return named.map((index) => {
    const { label } = masts[index];
    const [x, y] = points[index];
    const half = halfWidth(label);
    // The edge of the map must not cut a name.
    const middle = Math.max(half, Math.min(width - half, x));
    const beside = [x + half + 7, x - half - 7].filter((side) => side >= half && side <= width - half);
    return labels.place(label, "site-label", [
      [middle, y - 13],
      ...beside.map((side): Point => [side, y]),
      [middle, y + 14],
    ]);
  });
}

/** The scale bar and the north arrow. */
function furniture({ width, height, pixelsPerMetre }: View): SVGElement[] {
  const [bar] = roundLengths(Math.min(width / 3, 200) / pixelsPerMetre);
  const across = bar * pixelsPerMetre;
  return [
    path("base", `M16 ${height - 21}v5h${across}v-5M${width - 22} 52V32m-4 6 4-6 4 6`),
    text([16 + across / 2, height - 27], roundLength(bar), "ring-label"),
    text([width - 22, 20], "N", "compass"),
  ];
}

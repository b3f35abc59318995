import { wrap } from "../../../model/angles.ts";
import { counted, length } from "../../../model/wording.ts";
import type { PageSite } from "../page-data.ts";
import { thin } from "../thin.ts";
import { type Details, detailsOf } from "./details.ts";
import { html, note, svg } from "./dom.ts";
import {
  at,
  coloured,
  greatest,
  Labels,
  markers,
  nearest,
  type Point,
  pointerIn,
  polar,
  roundNumbers,
  text,
  wedge,
} from "./shapes.ts";
import { addressOf } from "./status.ts";

const WIDTH = 560;
const METRES_PER_DEGREE = 111_195;
const MOST_DETAILED = 40;
const MOST_WEDGES = 200;
const MOST_DOTS = 2500;

type Placed = PageSite & { lat: number; lon: number };

export function isPlaced(site: PageSite): site is Placed {
  return site.lat !== undefined;
}

/** The masts together, with their beams and clients when there are few. It has no base map, since it fetches nothing. */
export function overview(sites: Placed[], height: number): HTMLElement {
  const details = sites.length <= MOST_DETAILED ? sites.map(detailsOf) : [];
  const ranges = details.flatMap(({ beams }) => beams.map(({ range }) => range)).sort((a, b) => a - b);
  const { points, unitsPerMetre } = project(sites, ranges[Math.floor(0.9 * ranges.length)] ?? 0, height);
  const labels = new Labels(details.length > 0 ? points : []);
  const names = details.map(({ site }, index) => {
    const [x, y] = points[index];
    const aside = 3.4 * Math.min(site.id.length, 16) + 9;
    const spots: Point[] = [
      [x, y - 13],
      [x + aside, y],
      [x - aside, y],
      [x, y + 14],
      [x + aside, y - 13],
      [x - aside, y - 13],
      [x + aside, y + 13],
    ];
    return labels.place(site.id, "site-label", spots);
  });
  const masts = (status: PageSite["status"], shape: number, kind: string): SVGElement => {
    const chosen = points.filter((_, index) => sites[index].status === status);
    const radius = sites.length > 2000 ? 1.2 : sites.length > 200 ? 2.2 : 4;
    return svg("path", { class: kind, d: markers(chosen, shape, status === "failed" ? 4 : radius) });
  };
  const layers = details.map((site, index) => coverage(site, index, points[index], unitsPerMetre));
  const [bar] = roundNumbers(WIDTH / 4 / unitsPerMetre);
  const label = `Map of ${counted(sites.length, "site")}, north up`;
  const drawing = svg(
    "svg",
    {
      class: `plot overview ${details.length > 0 ? "" : "crowded"}`,
      viewBox: `0 0 ${WIDTH} ${height}`,
      role: "img",
      "aria-label": label,
    },
    ...layers,
    masts("optimal", 0, "mast"),
    masts("feasible", 2, "mast unproven"),
    masts("failed", -1, "lost"),
    ...names,
    svg("path", {
      class: "base",
      d: `M16 ${height - 21}v5h${bar * unitsPerMetre}v-5M${WIDTH - 22} 52V32m-4 6 4-6 4 6`,
    }),
    text([16 + (bar * unitsPerMetre) / 2, height - 27], length(bar), "ring-label"),
    text([WIDTH - 22, 20], "N", "compass"),
  );

  const readout = html("p", { class: "readout" });
  const under = (event: MouseEvent): number => nearest(points, pointerIn(drawing, event), 24);
  const light = (index: number): void => {
    const site: PageSite | undefined = sites[index];
    readout.textContent = site
      ? `${site.id}: ${site.error ?? `${counted(site.count, "beam")}, ${counted(site.clients, "client")}`}`
      : "";
    drawing.classList.toggle("pointed", site !== undefined);
    for (const [place, layer] of layers.entries()) layer.classList.toggle("lit", place === index);
  };
  drawing.addEventListener("pointermove", (event) => light(under(event)));
  drawing.addEventListener("pointerleave", () => light(-1));
  drawing.addEventListener("click", (event) => {
    const site = sites[under(event)];
    if (site) location.assign(addressOf(site));
  });
  const thinned = details.some(
    ({ site, beams, dots }) => beams.length > MOST_WEDGES || Math.min(dots.length, MOST_DOTS) < site.clients,
  );
  const caption =
    details.length === 0
      ? `Masts only. Search for ${MOST_DETAILED} sites or fewer to see their beams.`
      : `Masts, beams and ${thinned ? "a sample of " : ""}the clients served.`;
  const key = sites.some(({ status }) => status !== "optimal") && note("● proven · ▲ not proven · ✕ failed");
  return html("figure", {}, drawing, readout, html("figcaption", {}, note(caption), key));
}

function coverage({ beams, dots }: Details, index: number, mast: Point, unitsPerMetre: number): SVGElement {
  const wedges = thin(beams, MOST_WEDGES).map(({ azimuth, width, range }) =>
    wedge(azimuth, width, range * unitsPerMetre, mast),
  );
  const served = thin(dots, MOST_DOTS).filter(({ group }) => group >= 0);
  return svg(
    "g",
    { "data-group": index, style: coloured(index, Infinity) },
    svg("path", { class: "cover", d: wedges.join("") }),
    svg("path", {
      class: "specks",
      d: served.map(({ x, y }) => `M${at(polar(x, y * unitsPerMetre, mast))}h0`).join(""),
    }),
  );
}

/** Equirectangular about the sites' middle, with `margin` metres round them. It is cut where they leave the widest gap. */
function project(
  sites: Placed[],
  margin: number,
  height: number,
): { points: Point[]; unitsPerMetre: number } {
  const lons = sites.map(({ lon }) => wrap(lon)).sort((a, b) => a - b);
  const gaps = lons.map((lon, index) => lon - (lons[index - 1] ?? lons[lons.length - 1] - 360));
  const west = lons[gaps.indexOf(greatest(gaps))];
  const north = greatest(
    sites.map(({ lat }) => lat),
    -90,
  );
  const depth = greatest(sites.map(({ lat }) => north - lat));
  const squeeze = Math.cos(((north - depth / 2) * Math.PI) / 180);
  const ground = sites.map(({ lat, lon }) => [
    wrap(wrap(lon) - west) * squeeze * METRES_PER_DEGREE,
    (north - lat) * METRES_PER_DEGREE,
  ]);
  const [across, down] = [greatest(ground.map(([x]) => x)), depth * METRES_PER_DEGREE];
  const room = 2 * margin || 1000;
  const unitsPerMetre = Math.min((WIDTH - 70) / (across + room), (height - 40) / (down + room));
  const points = ground.map(
    ([x, y]): Point => [
      WIDTH / 2 + (x - across / 2) * unitsPerMetre,
      height / 2 + (y - down / 2) * unitsPerMetre,
    ],
  );
  return { points, unitsPerMetre };
}

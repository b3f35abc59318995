/** The sites on a flat ground, in metres east and south, for the overview. */

import { wrap } from "../../../model/angles.ts";
import { PALETTE } from "../../palette.ts";
import { UNSERVED } from "../../unserved.ts";
import type { PageSite, Relief } from "../page-data.ts";
import { shortNames } from "../short-names.ts";
import { type Details, detailsOf } from "./details.ts";
import { svg } from "./dom.ts";
import { extremes, greatest, type Point, polar } from "./shapes.ts";

const METRES_PER_DEGREE = 111_195;

export interface Mast {
  site: PageSite;
  label: string;
  place: Point;
}

/** A mast, unpacked for drawing. */
export interface Cell extends Mast {
  beams: Details["beams"];
  served: Point[];
  /** The others, by their group. */
  unserved: Map<number, Point[]>;
  colour: string;
}

export class Ground {
  readonly masts: Mast[];
  /** The shaded ground, with its corners. One element serves every view, so that its picture is decoded once. */
  readonly relief?: Pick<Relief, "lowest" | "highest"> & { image: SVGElement; corners: Point[] };
  readonly #cells = new Map<Mast, Cell>();

  /** Equirectangular about the sites' middle, and cut where they leave the widest gap. */
  constructor(all: PageSite[], relief?: Relief) {
    const sites = all.filter(
      (site): site is PageSite & { lat: number; lon: number } => site.lat !== undefined,
    );
    const lons = sites.map(({ lon }) => wrap(lon)).sort((a, b) => a - b);
    const gaps = lons.map((lon, index) => lon - (lons[index - 1] ?? lons[lons.length - 1] - 360));
    const west = lons[gaps.indexOf(greatest(gaps))];
    const [south, north] = extremes(sites.map(({ lat }) => lat));
    const squeeze = Math.cos((((north + south) / 2) * Math.PI) / 180);
    const place = (east: number, lat: number): Point => [
      east * squeeze * METRES_PER_DEGREE,
      (north - lat) * METRES_PER_DEGREE,
    ];
    const labels = shortNames(sites.map(({ id }) => id));
    this.masts = sites.map((site, index) => ({
      site,
      label: labels[index],
      place: place(wrap(wrap(site.lon) - west), site.lat),
    }));
    if (!relief) return;
    const left = wrap(relief.west - west + 180) - 180;
    const corners = [place(left, relief.north), place(left + relief.east - relief.west, relief.south)];
    const href = `data:image/png;base64,${relief.png}`;
    const image = svg("image", { class: "relief", preserveAspectRatio: "none", href });
    this.relief = { ...relief, corners, image };
  }

  cell(mast: Mast): Cell {
    const known = this.#cells.get(mast);
    if (known) return known;
    const { beams, dots } = detailsOf(mast.site);
    const places = (isWanted: (group: number) => boolean): Point[] =>
      dots.filter(({ group }) => isWanted(group)).map(({ x, y }) => polar(x, y, mast.place));
    const served = places((group) => group >= 0);
    const unserved = new Map(UNSERVED.map((kind) => [kind.group, places((group) => group === kind.group)]));
    const cell = { ...mast, beams, served, unserved, colour: this.#colourAt(mast.place) };
    this.#cells.set(mast, cell);
    return cell;
  }

  /** The colour that is used farthest away, so that neighbours differ. */
  #colourAt([x, y]: Point): string {
    const room = new Map(PALETTE.map((colour) => [colour, Infinity]));
    for (const { place, colour, served } of this.#cells.values()) {
      const distance = (place[0] - x) ** 2 + (place[1] - y) ** 2;
      if (served.length > 0 && distance < (room.get(colour) as number)) room.set(colour, distance);
    }
    return [...room].reduce((best, each) => (each[1] > best[1] ? each : best))[0];
  }
}

/** Beams as the cover search and the prices see them: where they point, and not yet whom they serve. */
import { sortedBy } from "../../order.ts";
import { turn } from "../../packing/problem.ts";
import type { Fixed, Part } from "../part.ts";

/** It covers the links up to `width` clockwise from `start` that tolerate that width and are in range, or else those of `kept`. */
export interface Window {
  mast: number;
  start: number;
  width: number;
  range: number;
  cost: number;
  kept: Fixed | undefined;
}

export function windowOn(kept: Fixed): Window {
  return { mast: kept.mast, start: 0, width: 0, range: kept.range, cost: kept.cost, kept };
}

export function covers({ links }: Part, { start, width, range, kept }: Window, link: number): boolean {
  if (kept) return kept.covers.has(link);
  return (
    links.tolerance[link] >= width &&
    links.distance[link] <= range &&
    !(turn(start, links.azimuth[link]) > width)
  );
}

export function wrapped(azimuth: number): number {
  const turned = azimuth < 0 ? azimuth + 360 : azimuth;
  return turned < 360 ? turned : turned - 360;
}

/** Some clients' links, in the order of the part's, so that a window's are found by bisection. */
export class Roster {
  /** The clients, in the order in which they were added. */
  readonly clients: number[] = [];
  readonly has: Uint8Array;
  /** How many links have been looked at. */
  work = 0;
  private readonly part: Part;
  /** Each mast's stretch of these columns starts where its links do, and stops at its place in `ends`. */
  private readonly link: Int32Array;
  private readonly client: Int32Array;
  private readonly azimuth: Float64Array;
  private readonly tolerance: Float64Array;
  private readonly ends: Int32Array;

  /** It starts with everyone or with nobody. */
  constructor(part: Part, isFull: boolean) {
    const { client, azimuth, tolerance } = part.links;
    this.part = part;
    this.has = new Uint8Array(part.clients.length).fill(isFull ? 1 : 0);
    this.link = new Int32Array(client.length);
    if (isFull) for (let link = 0; link < client.length; link++) this.link[link] = link;
    this.client = isFull ? client : new Int32Array(client.length);
    this.azimuth = isFull ? azimuth : new Float64Array(client.length);
    this.tolerance = isFull ? tolerance : new Float64Array(client.length);
    this.ends = Int32Array.from(part.masts, ({ first, end }) => (isFull ? end : first));
  }

  add(client: number): void {
    const { firstOf, byClient, links } = this.part;
    this.has[client] = 1;
    this.clients.push(client);
    for (let index = firstOf[client]; index < firstOf[client + 1]; index++) {
      const link = byClient[index];
      const place = this.placeOf(links.mast[link], links.azimuth[link]);
      const end = this.ends[links.mast[link]]++;
      this.link.copyWithin(place + 1, place, end)[place] = link;
      this.client.copyWithin(place + 1, place, end)[place] = client;
      this.azimuth.copyWithin(place + 1, place, end)[place] = links.azimuth[link];
      this.tolerance.copyWithin(place + 1, place, end)[place] = links.tolerance[link];
    }
  }

  linksAt(mast: number): Int32Array {
    return this.link.subarray(this.part.masts[mast].first, this.ends[mast]);
  }

  /** Those of its clients that the window covers. */
  within(window: Window): number[] {
    const { links } = this.part;
    if (!window.kept) return this.gather(window, this.client);
    this.work += window.kept.covers.size;
    return Array.from(window.kept.covers, (link) => links.client[link]).filter((client) => this.has[client]);
  }

  /** Their links, for a window that is not kept. */
  linksWithin(window: Window): number[] {
    return this.gather(window, this.link);
  }

  private gather({ mast, start, width, range }: Window, column: Int32Array): number[] {
    const { link, azimuth, tolerance } = this;
    const { distance } = this.part.links;
    const found: number[] = [];
    const { first } = this.part.masts[mast];
    const reachesAll = range === Infinity;
    let end = this.ends[mast];
    for (; end > first && Number.isNaN(azimuth[end - 1]); end--) {
      if (tolerance[end - 1] >= width) found.push(column[end - 1]);
    }
    const from = this.placeOf(mast, start);
    let place = from;
    for (; place < end && azimuth[place] - start <= width; place++) {
      if (tolerance[place] >= width && (reachesAll || distance[link[place]] <= range))
        found.push(column[place]);
    }
    this.work += place - from;
    for (place = first; place < from && azimuth[place] - start + 360 <= width; place++) {
      if (tolerance[place] >= width && (reachesAll || distance[link[place]] <= range))
        found.push(column[place]);
    }
    this.work += place - first;
    return found;
  }

  /** The first place that is not before this direction. */
  private placeOf(mast: number, direction: number): number {
    let low = this.part.masts[mast].first;
    let high = this.ends[mast];
    if (Number.isNaN(direction)) return high;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.azimuth[middle] < direction) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** The hardest few of these clients in each cell, so that those picked lie apart. */
export function hardestOf(
  part: Part,
  clients: number[],
  hardness: (client: number) => number,
  each: number,
): number[] {
  const taken = new Map<number, number>();
  return sortedBy(clients, (client) => -hardness(client)).filter((client) => {
    const count = taken.get(part.cells[client]) ?? 0;
    taken.set(part.cells[client], count + 1);
    return count < each;
  });
}

import { firstTurn } from "./angles.ts";
import { type Aim, type Mast, type Problem, serves, spreadOf } from "./problem.ts";

/** Degrees added to each side of a range of bearings, for their rounding. */
const ROUNDING = 1e-9;

/** The first link whose bearing is not under this one. At 360 that is the first on the mast. */
export function firstLinkFrom({ bearings }: Mast, bearing: number): number {
  let low = 0;
  let high = bearings.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (bearings[middle] < bearing) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The links within `spread` of a direction, and those on the mast, as the starts and ends of rising ranges. */
export function rangesNear(mast: Mast, direction: number, spread: number): number[] {
  const { length } = mast.bearings;
  if (!(spread + ROUNDING < 180)) return [0, length];
  const start = firstTurn(direction - spread - ROUNDING);
  const end = firstTurn(direction + spread + ROUNDING);
  const [from, to] = [firstLinkFrom(mast, start), firstLinkFrom(mast, end)];
  if (end < start) return [0, to, from, length];
  return Number.isNaN(mast.bearings[length - 1]) ? [from, to, firstLinkFrom(mast, 360), length] : [from, to];
}

/** The links of those ranges, for callers to whom a list costs little. */
export function linksNear(mast: Mast, direction: number, spread: number): number[] {
  const ranges = rangesNear(mast, direction, spread);
  const links: number[] = [];
  for (let range = 0; range < ranges.length; range += 2)
    for (let link = ranges[range]; link < ranges[range + 1]; link++) links.push(link);
  return links;
}

/** All the links that an aim serves. */
export function linksServed(mast: Mast, aim: Aim): number[] {
  const ranges = rangesNear(mast, aim.azimuth, spreadOf(mast, aim));
  const links: number[] = [];
  for (let range = 0; range < ranges.length; range += 2)
    for (let link = ranges[range]; link < ranges[range + 1]; link++)
      if (serves(mast, aim, link)) links.push(link);
  return links;
}

/** A set of clients with a bit for each of their links, so that those in a direction are found without the others. */
export class LinkSet {
  readonly has: Uint8Array;
  /** Steps taken, for the caller to count and reset. */
  work = 0;
  private readonly problem: Problem;
  private readonly bits: Int32Array;
  /** Each mast's first word. */
  private readonly starts: Int32Array;

  constructor(problem: Problem) {
    const { masts, worths } = problem;
    this.problem = problem;
    this.has = new Uint8Array(worths.length);
    this.starts = new Int32Array(masts.length + 1);
    for (const [mast, { clients }] of masts.entries())
      this.starts[mast + 1] = this.starts[mast] + (clients.length >> 5) + 1;
    this.bits = new Int32Array(this.starts[masts.length]);
  }

  set(client: number, isIn: boolean): void {
    if (this.has[client] === Number(isIn)) return;
    const { firstOf, linkMasts, linkNumbers } = this.problem;
    const { bits, starts } = this;
    this.has[client] ^= 1;
    for (let place = firstOf[client]; place < firstOf[client + 1]; place++) {
      const link = linkNumbers[place];
      bits[starts[linkMasts[place]] + (link >> 5)] ^= 1 << link;
    }
    this.work += firstOf[client + 1] - firstOf[client];
  }

  /** Writes its links in a range of a mast's into a list, from `size` on, and returns the list's new size. */
  collect(mast: number, from: number, to: number, into: number[] | Int32Array, size = 0): number {
    const { bits } = this;
    const start = this.starts[mast];
    let end = size;
    for (let word = from >> 5; word <= to >> 5; word++) {
      for (let rest = bits[start + word]; rest !== 0; rest &= rest - 1) {
        const link = 32 * word + 31 - Math.clz32(rest & -rest);
        if (link >= from && link < to) into[end++] = link;
      }
    }
    this.work += 2 + ((to - from) >> 5) + end - size;
    return end;
  }

  at(mast: number): number[] {
    const links: number[] = [];
    this.collect(mast, 0, this.problem.masts[mast].clients.length, links);
    return links;
  }

  servedBy(aim: Aim): number[] {
    const mast = this.problem.masts[aim.mast];
    const ranges = rangesNear(mast, aim.azimuth, spreadOf(mast, aim));
    const near: number[] = [];
    for (let range = 0; range < ranges.length; range += 2)
      this.collect(aim.mast, ranges[range], ranges[range + 1], near, near.length);
    this.work += 20 + 2 * near.length;
    return near.filter((link) => serves(mast, aim, link));
  }
}

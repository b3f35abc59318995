/** The limit on channels: beams of one mast that overlap, or come within the guard, never share one. It is circular-arc colouring. */
import { firstTurn } from "../core/angles.ts";
import type { Limits } from "../core/problem.ts";
import { WorkLimit } from "../core/work-limit.ts";
import { gapBetween, type Pointed, TOUCH } from "./widths.ts";

const WORK_FOR_ONE_MORE = 20_000;

/** `channel` is one that it must keep, or 0. */
export interface Tuned extends Pointed {
  channel: number;
}

export function areTooClose(a: Pointed, b: Pointed, guard: number): boolean {
  return gapBetween(a, b) < guard - 4 * TOUCH;
}

/** For each beam, those that may not share its channel. */
export function neighboursOf(beams: Pointed[], guard = 0): number[][] {
  const neighbours = beams.map((): number[] => []);
  for (const [index, beam] of beams.entries()) {
    for (let other = 0; other < index; other++) {
      if (!areTooClose(beam, beams[other], guard)) continue;
      neighbours[index].push(other);
      neighbours[other].push(index);
    }
  }
  return neighbours;
}

/** A channel for each beam. Nothing means that they are too few, unless the work has ended. */
export function channelsFor(
  beams: Tuned[],
  { channels, guard }: Pick<Limits, "channels" | "guard">,
  work: WorkLimit,
): number[] | undefined {
  const clockwise = beams.toSorted((a, b) => firstTurn(a.azimuth) - firstTurn(b.azimuth));
  work.spend(beams.length ** 2 / 2);
  const pinned = clockwise.map(({ channel }) => channel);
  const chosen = colour(
    { neighbours: neighboursOf(clockwise, guard), pinned, preferred: [] },
    channels,
    work,
  );
  return chosen && beams.map((beam) => chosen[clockwise.indexOf(beam)]);
}

/** Whether beams that have channels enough still do with one more. */
export function keepsChannels(others: Tuned[], beam: Tuned, limits: Limits): boolean {
  const { channels, guard } = limits;
  if (others.length < channels || others.filter((other) => areTooClose(beam, other, guard)).length < channels)
    return true;
  const work = new WorkLimit(WORK_FOR_ONE_MORE + others.length ** 2, () => false);
  return channelsFor([...others, beam], limits, work) !== undefined;
}

/** The beams of one mast, in clockwise order. Channels count from 1, and 0 stands for none. */
export interface Ring {
  /** For each beam, those that may not share its channel. */
  neighbours: number[][];
  /** Channels that are settled. They may clash with one another, and may be over the count. */
  pinned: number[];
  /** Channels to try first. Without one, a beam tries the next after the beam before. */
  preferred: number[];
}

/**
 * One of `count` channels for each beam. Nothing means that they are too few, unless the work has ended. It
 * backtracks round the ring, and remembers each dead end by the few beams that reach past it.
 */
export function colour(
  { neighbours, pinned, preferred }: Ring,
  count: number,
  work: WorkLimit,
): number[] | undefined {
  const channels = [...pinned];
  const open = [...pinned.keys()].filter((beam) => pinned[beam] === 0);
  const lastNeighbours = neighbours.map((others) =>
    others.reduce((last, other) => Math.max(last, other), -1),
  );
  const deadEnds = new Map<number, Set<string>>();
  const stateAt = (beam: number): string => {
    work.spend(beam);
    return channels.filter((_, other) => other < beam && lastNeighbours[other] >= beam).join();
  };
  const optionsOf = (beam: number): number[] => {
    if (deadEnds.get(beam)?.has(stateAt(beam))) return [];
    work.spend(count + neighbours[beam].length);
    const taken = new Set(neighbours[beam].map((other) => channels[other]));
    const first =
      preferred[beam] > 0 && preferred[beam] <= count ? preferred[beam] - 1 : (channels[beam - 1] ?? 0);
    const free = Array.from({ length: count }, (_, step) => ((first + step) % count) + 1).filter(
      (channel) => !taken.has(channel),
    );
    // Channels that no beam has yet are all alike, so one of them is enough to try.
    const unused = free.find((channel) => !channels.includes(channel));
    return free.filter((channel) => channel === unused || channels.includes(channel)).reverse();
  };

  const untried: number[][] = [];
  for (let depth = 0; depth < open.length; ) {
    const beam = open[depth];
    untried[depth] ??= optionsOf(beam);
    channels[beam] = untried[depth].pop() ?? 0;
    if (channels[beam] > 0) {
      depth++;
      continue;
    }
    if (depth === 0 || work.exhausted) return undefined;
    deadEnds.set(beam, (deadEnds.get(beam) ?? new Set<string>()).add(stateAt(beam)));
    untried.length = depth--;
  }
  return channels;
}

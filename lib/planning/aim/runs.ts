/**
 * Beams that stand edge to edge can only turn together. Spacing leaves such a run pressed against some client, at an
 * azimuth of many digits. This turns it to the middle of its play, and to an azimuth that a crew can read.
 */
import { separation } from "../../model/angles.ts";
import { mostCrowded, type Sector, TOUCH } from "../../solver/limits/widths.ts";
import { roundWithin } from "./rounding.ts";

/** Each try looks at every beam. */
const MOST_BEAMS = 200;
/** Of the turn to the middle, tried in order where other beams are in the way. */
const SHARES = [1, 0.5, 0.25, 0.1];

interface Placed extends Sector {
  arc: Sector;
}

/** Moves the seats. No direction gets more than `limit` of them. */
export function centreRuns(seats: Placed[], limit: number): void {
  if (seats.length > MOST_BEAMS) return;
  for (const run of runsOf(seats)) {
    const least = Math.max(...run.map(({ arc, end }) => arc.end - end));
    const most = Math.min(...run.map(({ arc, start }) => arc.start - start));
    if (most - least < TOUCH) continue;
    const others = seats.filter((seat) => !run.includes(seat));
    const { start } = run[0];
    for (const share of SHARES) {
      const turn = roundWithin(start + (share * (least + most)) / 2, start + least, start + most, 2) - start;
      const moved = run.map((seat) => turned(seat, turn));
      if (mostCrowded([...others, ...moved]).beams > limit) continue;
      for (const [index, seat] of run.entries()) Object.assign(seat, moved[index]);
      break;
    }
  }
}

/** Without the noise that adding up the widths has left. */
function turned({ start, end }: Sector, turn: number): Sector {
  const clean = Number((start + turn).toFixed(9));
  return { start: clean, end: clean + (end - start) };
}

/** Those of two beams or more. */
function runsOf(seats: Placed[]): Placed[][] {
  const touch = (a: Sector, b: Sector): boolean =>
    Math.min(separation(a.end, b.start), separation(b.end, a.start)) < TOUCH;
  const left = new Set(seats);
  const runs: Placed[][] = [];
  for (const first of left) {
    const run = [first];
    left.delete(first);
    for (const member of run)
      for (const seat of left) if (touch(member, seat) && left.delete(seat)) run.push(seat);
    if (run.length > 1) runs.push(run);
  }
  return runs;
}

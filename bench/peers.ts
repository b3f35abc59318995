/** The exact solver beside HiGHS and the paper's recurrence. All must find the same count. */
import { solveWithHighs } from "../lib/planning/highs.ts";
import { paper } from "../lib/solver/cover/paper.ts";
import { preparePoints, unrolled } from "../lib/solver/cover/points.ts";
import { FAMILIES, type Problem } from "./families.ts";
import { check, duration, figure, median, medianMs, section } from "./measure.ts";
import { describe, type ProblemName, problemOf, solveWhole } from "./problems.ts";
import { setCoverOf } from "./set-cover.ts";

const MOST_HIGHS_MS = 120_000;

export interface Peer {
  name: string;
  /** Absent when it ran out of time or memory before its proof. */
  count?: number;
  ms: number;
}

/** The median of three runs, or one run if that is slow. */
async function peerOf(name: string, count: () => Promise<Peer["count"]> | number): Promise<Peer> {
  const runs: Omit<Peer, "name">[] = [];
  do {
    const start = performance.now();
    runs.push({ count: await count(), ms: performance.now() - start });
  } while (runs.length < 3 && runs[0].ms < 10_000);
  return { name, count: runs[0].count, ms: median(runs.map(({ ms }) => ms)) };
}

/** Neither loading HiGHS nor building its model is timed. */
export async function byHighs({ x, w, period }: Problem): Promise<Peer> {
  const program = setCoverOf(unrolled(preparePoints(x, w, period)));
  await solveWithHighs({ costs: [1], constraints: [{ terms: [[0, 1]], least: 1, most: 1 }] }, {});
  return peerOf(`HiGHS, ${figure(program.costs.length)} columns`, async () => {
    const { chosen, bound } = await solveWithHighs(program, { deadline: Date.now() + MOST_HIGHS_MS });
    const count = chosen?.filter(Boolean).length;
    return count === Math.ceil(bound - 1e-4) ? count : undefined;
  });
}

export function byPaper(problem: Problem): Promise<Peer> {
  return peerOf("paper", () => solveWhole(problem, paper).count);
}

export async function benchPeers(): Promise<void> {
  const row = section("Peers", ["Clients", "Beams", "exact", "Peer", "Its time", "Ratio"]);
  const cases: [ProblemName, (problem: Problem) => Promise<Peer>][] = [
    [{ kind: "disk", size: 1000, width: 10 }, byHighs],
    [{ kind: "cities", size: 1000, width: 10 }, byHighs],
    ...[...FAMILIES, "cities" as const].map((kind): (typeof cases)[number] => [
      { kind, size: 1000, width: 2 },
      byHighs,
    ]),
    [{ kind: "line", size: 400 }, byPaper],
  ];
  for (const [name, solveByPeer] of cases) {
    const problem = problemOf(name);
    const { count } = solveWhole(problem);
    const ms = medianMs(() => solveWhole(problem));
    const peer = await solveByPeer(problem);
    check(
      (peer.count ?? count) === count,
      `${peer.name} needs ${peer.count} beams on ${describe(name)}, and exact ${count}`,
    );
    const ratio = peer.ms / ms;
    const unfinished = peer.count === undefined ? ", with no proof" : "";
    row(describe(name), count, duration(ms), peer.name, duration(peer.ms) + unfinished, `${figure(ratio)}×`);
  }
}

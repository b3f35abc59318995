import type { WorkLimit } from "../work-limit.ts";
import { firstTurn, mostCrowded, TOUCH } from "./sectors.ts";

/** A beam of a set width, and the range in which its anticlockwise edge may lie. */
export interface Play {
  width: number;
  earliest: number;
  latest: number;
}

/**
 * An edge for each beam, such that at most `limit` overlap. Nothing means that there are none, unless the work
 * has ended.
 *
 * All start as far anticlockwise as they go. Of any `limit + 1` over one direction, some two must be parted, so
 * it tries each way of pushing one clockwise past another. The right push overshoots no solution.
 */
export function seat(plays: Play[], limit: number, work: WorkLimit): number[] | undefined {
  if (plays.reduce((total, { width }) => total + width - 2 * TOUCH, 0) > 360 * limit) return undefined;
  const seen = new Set<string>();
  const waiting = [plays.map(({ earliest }) => earliest)];
  for (let edges = waiting.pop(); edges; edges = waiting.pop()) {
    work.spend(8 * plays.length);
    const { azimuth, beams } = mostCrowded(
      edges.map((start, beam) => ({ start, end: start + plays[beam].width })),
    );
    if (beams <= limit) return edges;
    if (work.exhausted) return undefined;
    for (const { beam, edge } of pushesAt(azimuth, plays, edges, limit)) {
      const pushed = edges.with(beam, edge);
      const key = pushed.join();
      work.spend(4 * plays.length);
      if (!seen.has(key)) waiting.push(pushed);
      seen.add(key);
    }
  }
  return undefined;
}

/** The longest first, so that the shortest is tried first. */
function pushesAt(
  azimuth: number,
  plays: Play[],
  edges: number[],
  limit: number,
): { beam: number; edge: number }[] {
  const over = plays
    .map(({ width, latest }, beam) => {
      const behind = firstTurn(azimuth - edges[beam]);
      return { beam, behind, ahead: width - behind, slack: width < 360 ? latest - edges[beam] : -Infinity };
    })
    .filter(({ beam, behind, ahead }) => plays[beam].width >= 360 || Math.min(behind, ahead) > TOUCH / 2)
    .sort((a, b) => (a.slack < b.slack ? -1 : Number(a.slack > b.slack)))
    .slice(0, limit + 1)
    .filter(({ slack }) => slack > -Infinity);
  return over
    .flatMap(({ beam, behind, slack }) =>
      over
        .filter((other) => other.beam !== beam && behind + other.ahead <= slack + TOUCH)
        .map(({ ahead }) => ({ beam, push: Math.min(behind + ahead, slack) })),
    )
    .sort((a, b) => b.push - a.push)
    .map(({ beam, push }) => ({ beam, edge: edges[beam] + push }));
}

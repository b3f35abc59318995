import type { Beam, Mast } from "../../solver/network/problem.ts";

/**
 * The clients that a plan does not serve, and that more money could: those whom a new beam reaches, and those on
 * whose installed antenna a new beam could make room.
 */
export function leftOut(masts: Mast[], beams: Beam[], size: number): number[] {
  const canBeBought = new Uint8Array(size);
  for (const { clients, tolerances } of masts)
    for (let link = 0; link < clients.length; link++)
      if (tolerances[link] > 0) canBeBought[clients[link]] = 1;
  const isLeftOut = canBeBought.slice();
  for (const { mast, links, fixed } of beams) {
    const { clients } = masts[mast];
    const standing = fixed === undefined ? undefined : masts[mast].fixed[fixed];
    if (!standing?.installed || !links.some((link) => canBeBought[clients[link]])) continue;
    for (const link of standing.covers) isLeftOut[clients[link]] = 1;
  }
  for (const { mast, links } of beams) for (const link of links) isLeftOut[masts[mast].clients[link]] = 0;
  return [...isLeftOut.keys()].filter((client) => isLeftOut[client]);
}

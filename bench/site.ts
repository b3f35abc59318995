/** A synthetic site, made with no reader. Its clients are c0, c1, … */
import type { PowerLaw } from "../lib/model/antenna.ts";
import type { Polar } from "../lib/model/geodesy.ts";
import { Ids } from "../lib/model/ids.ts";
import { type AntennaSite, Frame, type Rules } from "../lib/model/instance.ts";
import { linkedMast, linkedProblem } from "../lib/planning/links.ts";
import { reachOf } from "../lib/planning/reach.ts";
import type { Problem } from "../lib/solver/core/problem.ts";

export const LAW: PowerLaw = { width: 10, range: 10_000, exponent: 2, minWidth: 0, maxWidth: 360 };

export function siteWith(
  { azimuths, distances }: Polar,
  rules: Partial<Rules>,
  demands?: Float64Array,
): AntennaSite {
  const size = azimuths.length;
  return {
    kind: "antenna",
    id: "site",
    antenna: LAW,
    rules: { algorithm: "exact", ...rules },
    installed: [],
    clients: {
      ids: Ids.of(Array.from(azimuths, (_, client) => `c${client}`)),
      frames: new Uint8Array(size).fill(Frame.polar),
      coordinates: Float64Array.from(
        { length: 2 * size },
        (_, cell) => (cell % 2 ? distances : azimuths)[cell >> 1],
      ),
      demands,
    },
  };
}

/** The site as a network of one. */
export function problemAt(site: AntennaSite): Problem {
  const mast = linkedMast(reachOf(site), { index: 0, numberOf: (client) => client, previous: [] });
  return linkedProblem([mast], new Uint8Array(site.clients.ids.length)).problem;
}

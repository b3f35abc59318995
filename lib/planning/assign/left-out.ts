import { linksServed } from "../../solver/core/link-set.ts";
import { type AimedGroup, type Problem, toleranceOf } from "../../solver/core/problem.ts";
import { bindsBeams } from "../../solver/limits/limits.ts";

/** What keeps a client out. One that is served, or that no beam could serve, has `none`. */
export const Hindrance = { none: 0, budget: 1, limit: 2 } as const;

/**
 * A beam could serve a client whom a new one reaches, and one on whose installed antenna a new one could make room. It is
 * a limit that keeps it out if there is money for such a beam, and that beam's mast has a limit on its beams together.
 */
export function hindrancesIn({ masts, worths }: Problem, groups: AimedGroup[], budget: number): Uint8Array {
  const isOpen = new Uint8Array(masts.length);
  let spare = budget;
  for (const { mast, aim } of groups) {
    spare -= masts[mast].models[aim.model].cost + (isOpen[mast] ? 0 : masts[mast].cost);
    isOpen[mast] = 1;
  }
  const byNewBeam = new Uint8Array(worths.length);
  for (const [index, mast] of masts.entries()) {
    const money = spare - (isOpen[index] ? 0 : mast.cost);
    const isLimited = budget === Infinity || mast.limits.arcs < Infinity || bindsBeams(mast.limits);
    const affordable = {
      ...mast,
      offered: mast.offered.filter((model) => isLimited && mast.models[model].cost <= money),
    };
    for (const [link, client] of mast.clients.entries()) {
      if (toleranceOf(affordable, link) >= 0) byNewBeam[client] = Hindrance.limit;
      else if (toleranceOf(mast, link) >= 0) byNewBeam[client] ||= Hindrance.budget;
    }
  }
  const hindrances = byNewBeam.slice();
  for (const { mast, aim, clients } of groups) {
    const worst = aim.isInstalled
      ? clients.reduce((most, client) => Math.max(most, byNewBeam[client]), 0)
      : 0;
    for (const link of worst > 0 ? linksServed(masts[mast], aim) : [])
      hindrances[masts[mast].clients[link]] ||= worst;
  }
  for (const { clients } of groups) for (const client of clients) hindrances[client] = Hindrance.none;
  return hindrances;
}

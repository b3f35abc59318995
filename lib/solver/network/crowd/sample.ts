import type { Network } from "../problem.ts";
import { Random } from "../random.ts";

/**
 * A network of one mast in which about `size` clients keep their links, and no beam is of a previous plan. Every
 * number stays as it was. `byDemand` draws clients in proportion to their demands, and gives each the demand that it
 * stands for, so far as every model can still carry that.
 */
export function sampleOf(network: Network, size: number, byDemand: boolean): Network {
  const [mast] = network.masts;
  const { clients, tolerances, models } = mast;
  const isCovered = new Uint8Array(clients.length);
  const installed = mast.fixed.filter((beam) => beam.installed);
  for (const { covers } of installed) for (const link of covers) isCovered[link] = 1;
  const weightOf = (link: number): number => {
    if (tolerances[link] === 0 && !isCovered[link]) return 0;
    return byDemand ? network.demands[clients[link]] : 1;
  };
  const share = clients.reduce((sum, _, link) => sum + weightOf(link), 0) / size;
  const standsFor = byDemand ? Math.min(share, ...models.map(({ capacity }) => capacity)) : 0;

  const random = new Random();
  const isDrawn = new Uint8Array(clients.length).map((_, link) =>
    Number(random.uniform() * share < weightOf(link)),
  );
  const demands = new Float64Array(network.demands.length);
  for (let link = 0; link < clients.length; link++)
    if (isDrawn[link]) demands[clients[link]] = Math.max(network.demands[clients[link]], standsFor);
  const drawn = (links: number[]): number[] => links.filter((link) => isDrawn[link]);
  const sampled = {
    ...mast,
    tolerances: tolerances.map((tolerance, link) => (isDrawn[link] ? tolerance : 0)),
    fixed: installed.map((beam) => ({ ...beam, covers: drawn(beam.covers), served: [] })),
  };
  return { ...network, demands, masts: [sampled] };
}

/** Between the network's numbers for masts, links and clients, and those of its parts. */

import type { Prices } from "./bounds/proof.ts";
import { type Bin, emptyBin, Layout, modelOf } from "./layout/layout.ts";
import { linkFinder, type Part } from "./part.ts";
import type { Beam, MoneyProof, Network, Proof } from "./problem.ts";

type Priced = [client: number, price: number];

/** The start's beams all count as new or installed, so that the fresh search knows nothing of a previous plan. */
export function layoutsOf(parts: Part[], start: Beam[] = []): Layout[] {
  const startAt = new Map<number, Beam[]>();
  for (const beam of start) if (!startAt.get(beam.mast)?.push(beam)) startAt.set(beam.mast, [beam]);
  return parts.map((part) => {
    const layout = new Layout(part);
    for (const [mast, own] of part.masts.entries()) {
      const asOwn = linkFinder(part.links, own);
      for (const { links, arc, fixed } of startAt.get(own.source) ?? []) {
        const beam = fixed === undefined ? undefined : own.fixed[fixed];
        layout.fill(beam?.installed ? layout.binFor(beam) : emptyBin(mast), asOwn(links), arc?.[0] ?? 0);
      }
    }
    return layout;
  });
}

export function beamsOf({ part, bins }: Layout, withModels: boolean): Beam[] {
  const place = ({ fixed, arc }: Bin): number => (fixed ? fixed.source - 1e9 : (arc?.[0] ?? 360));
  return bins
    .sort((a, b) => place(a) - place(b))
    .map((bin) => {
      const { links, arc, fixed } = bin;
      const { source, models } = part.masts[bin.mast];
      return {
        mast: source,
        links: links.map((link) => part.links.source[link]).sort((a, b) => a - b),
        ...(arc && { arc }),
        ...(fixed ? { fixed: fixed.source } : withModels && { model: models.indexOf(modelOf(part, bin)) }),
      };
    });
}

/** There are prices for each layout's part. */
export function proofOf(layouts: Layout[], all: Prices[]): MoneyProof {
  const priced: Priced[] = [];
  const rentsAt = new Map<number, Priced[]>();
  for (const [index, { prices, rents }] of all.entries()) {
    const { clients, masts, links } = layouts[index].part;
    for (const [client, price] of prices.entries()) if (price > 0) priced.push([clients[client], price]);
    for (const [link, rent] of rents) {
      const mast = masts[links.mast[link]].source;
      const entry: Priced = [clients[links.client[link]], rent];
      if (!rentsAt.get(mast)?.push(entry)) rentsAt.set(mast, [entry]);
    }
  }
  const rents = Array.from(rentsAt, ([mast, own]) => ({ mast, ...columnsOf(own) }));
  return { ...columnsOf(priced), rents: rents.sort((a, b) => a.mast - b.mast) };
}

/** Under a budget, a client with no link is priced at its demand, which no beam collects. One that may be served elsewhere stays `unpriced`. */
export function withUnlinked(
  { demands, elsewhere }: Network,
  layouts: Layout[],
  proof: MoneyProof,
): { proof: MoneyProof; unpriced: number } {
  const isLinked = new Uint8Array(demands.length);
  for (const { part } of layouts) for (const client of part.clients) isLinked[client] = 1;
  const priced = proof.clients.map((client, place): Priced => [client, proof.prices[place]]);
  let unpriced = 0;
  for (const [client, demand] of demands.entries()) {
    if (isLinked[client] || demand === 0) continue;
    if (elsewhere?.[client]) unpriced += demand;
    else priced.push([client, demand]);
  }
  return { proof: { ...proof, ...columnsOf(priced) }, unpriced };
}

function columnsOf(priced: Priced[]): Proof {
  priced.sort((a, b) => a[0] - b[0]);
  return { clients: priced.map(([client]) => client), prices: priced.map(([, price]) => price) };
}

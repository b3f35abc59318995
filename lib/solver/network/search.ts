/** Chooses masts and beams together, and bounds the count from below. docs/network.md has the method. */
import { type Bin, emptyBin, Layout } from "./layout.ts";
import { linkFinder, type Part, partsOf } from "./part.ts";
import { PartSearch } from "./part-search.ts";
import { previousLayout, servesAllOf } from "./previous.ts";
import type { Beam, Network, NetworkOptions, NetworkPlan, Proof } from "./problem.ts";
import { favourSpare } from "./spare.ts";

export function searchNetwork(network: Network, options: NetworkOptions = {}): NetworkPlan {
  const { start = [], effort = 1, shouldStop = () => false, onProgress } = options;
  const startAt = network.masts.map((): Beam[] => []);
  for (const beam of start) startAt[beam.mast].push(beam);

  const searches: PartSearch[] = [];
  const total = (of: (search: PartSearch) => number): number =>
    searches.reduce((sum, search) => sum + of(search), 0);
  let told = "";
  const onChange = (): void => {
    if (!onProgress) return;
    const [count, bound] = [total(({ count }) => count), total(({ bound }) => bound)];
    if (told !== `${count} ${bound}`) onProgress(count, bound);
    told = `${count} ${bound}`;
  };
  for (const part of partsOf(network)) {
    searches.push(new PartSearch(layoutOf(part, startAt), { effort, shouldStop, onChange }));
  }
  onChange();
  // Stage by stage, so that a stop finds every part about as far along.
  for (const search of searches) search.planQuickly();
  for (const search of searches) search.prove();
  for (const search of searches) search.planThoroughly();

  const layouts = finalLayouts(searches);
  return {
    beams: layouts.flatMap(beamsOf).sort((a, b) => a.mast - b.mast),
    lowerBound: total(({ bound }) => bound),
    checkedBound: total(({ installed, proof }) => installed + proof.newBeams),
    proof: proofOf(searches),
    cost: total(({ count, installed }) => count - installed),
  };
}

/** The previous plan if it is as good as the fresh one, and else what can be kept of it. */
function finalLayouts(searches: PartSearch[]): Layout[] {
  const hasPast = ({ masts }: Part): boolean =>
    masts.some(({ fixed }) => fixed.some(({ served }) => served.length > 0));
  if (searches.some(({ part }) => hasPast(part))) {
    const previous = searches.map(({ part }) => previousLayout(part));
    const extra = searches.reduce((sum, { layout }, index) => sum + previous[index].count - layout.count, 0);
    if (extra <= 0 && searches.every(({ layout }, index) => servesAllOf(previous[index], layout)))
      return previous;
  }
  return searches.map((search) => {
    if (hasPast(search.part)) search.keepPrevious();
    const { layout } = search;
    const stayed = new Set(
      layout.bins.flatMap(
        (bin) =>
          bin.fixed?.served.filter((link) => layout.binOf[layout.part.links.client[link]] === bin) ?? [],
      ),
    );
    favourSpare(layout, stayed);
    return layout;
  });
}

/** The start's beams all count as new or installed, so that the fresh search knows nothing of a previous plan. */
function layoutOf(part: Part, startAt: Beam[][]): Layout {
  const layout = new Layout(part);
  for (const [mast, own] of part.masts.entries()) {
    const asOwn = linkFinder(part.links, own);
    for (const { links, arc, fixed } of startAt[own.source]) {
      const beam = fixed === undefined ? undefined : own.fixed[fixed];
      layout.fill(beam?.installed ? layout.binFor(beam) : emptyBin(mast), asOwn(links), arc?.[0] ?? 0);
    }
  }
  return layout;
}

function beamsOf({ part, bins }: Layout): Beam[] {
  const place = ({ fixed, arc }: Bin): number => (fixed ? fixed.source - 1e9 : (arc?.[0] ?? 360));
  return bins
    .sort((a, b) => place(a) - place(b))
    .map(({ mast, links, arc, fixed }) => ({
      mast: part.masts[mast].source,
      links: links.map((link) => part.links.source[link]).sort((a, b) => a - b),
      ...(arc && { arc }),
      ...(fixed && { fixed: fixed.source }),
    }));
}

function proofOf(searches: PartSearch[]): Proof {
  const priced: [client: number, price: number][] = [];
  for (const { part, proof } of searches) {
    proof.prices.forEach((price, client) => {
      if (price > 0) priced.push([part.clients[client], price]);
    });
  }
  priced.sort((a, b) => a[0] - b[0]);
  return { clients: priced.map(([client]) => client), prices: priced.map(([, price]) => price) };
}

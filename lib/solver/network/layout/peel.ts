/** Takes from a layout the beams that are least missed for their cost. */
import type { StopRule } from "../../cover/cover.ts";
import type { Bin, Layout } from "./layout.ts";

/** A beam, or all those of a mast that costs something, and the demand lost for the money saved when last looked at. */
interface Lot {
  bins: () => Bin[];
  loss: number;
}

/** It ends when the layout costs at most `most`, also if it is stopped. */
export function peel(layout: Layout, most: number, shouldStop: StopRule, onPeeled?: () => void): void {
  if (layout.cost <= most) return;
  layout.freezeCosts();
  const lots: Lot[] = [
    ...layout.bins.filter(({ cost }) => cost > 0).map((bin) => () => (bin.links.length > 0 ? [bin] : [])),
    ...layout.atMast.flatMap((bins, mast) => (layout.part.masts[mast].cost > 0 ? [() => [...bins]] : [])),
  ].map((bins) => ({ bins, loss: shouldStop() ? 0 : lossOf(layout, bins()) }));
  // A loss seldom falls as others go, so only the least has to be looked at again.
  while (layout.cost > most && !shouldStop()) {
    const least = lots.reduce((best, lot) => (lot.loss < best.loss ? lot : best));
    const known = least.loss;
    least.loss = lossOf(layout, least.bins());
    if (least.loss > known) continue;
    for (const client of least.bins().flatMap((bin) => layout.empty(bin))) layout.fit(client);
    least.loss = Infinity;
    onPeeled?.();
  }
  cutBack(layout, most, onPeeled);
}

/** The quick way, which takes the lightest for their cost and finds their clients no other beam. */
export function cutBack(layout: Layout, most: number, onPeeled?: () => void): void {
  const worthOf = ({ load, cost }: Bin): number => (cost > 0 ? load / cost : Number.MAX_VALUE);
  const bought = layout.bins.filter(({ fixed }) => !fixed?.installed);
  for (const bin of bought.sort((a, b) => worthOf(a) - worthOf(b))) {
    if (layout.cost <= most) return;
    layout.empty(bin);
    onPeeled?.();
  }
}

function lossOf(layout: Layout, bins: Bin[]): number {
  if (bins.length === 0) return Infinity;
  const { firstOf, byClient, links, demands, masts } = layout.part;
  const { mast } = bins[0];
  const hasOther = (client: number): boolean => {
    for (let index = firstOf[client]; index < firstOf[client + 1]; index++) {
      const link = byClient[index];
      if (
        layout.atMast[links.mast[link]].some((other) => layout.admits(other, link) && !bins.includes(other))
      )
        return true;
    }
    return false;
  };
  let saved = bins.length === layout.atMast[mast].length ? masts[mast].cost : 0;
  let lost = 0;
  for (const bin of bins) {
    saved += bin.cost;
    for (const link of bin.links) if (!hasOther(links.client[link])) lost += demands[links.client[link]];
  }
  return lost / saved;
}

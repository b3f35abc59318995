import { Blocks } from "./blocks.ts";
import { Cells } from "./cells.ts";
import { type Cover, ranToEnd, type SearchOptions, type SearchOutcome } from "./cover.ts";
import { CutOrder, placesOf } from "./cut-order.ts";
import { type Effort, Forecast } from "./forecast.ts";
import { type Points, unrolled } from "./points.ts";
import { sweep } from "./sweep.ts";
import { tallestFirst } from "./tallest-first.ts";

/** Steps for each point. */
const LONG_SEARCH = 16;
/** Ninety to a degree, so that whole cells fill the widths that antennas have. */
const CELLS = 32_400;
const LEAST_POINTS_TO_A_CELL = 4;
/** For each of the two searches by cells. */
const MOST_STOP_CHECKS = 256;

export interface ExactOptions extends SearchOptions {
  /** From a `handover` on the same points. The shards of one search must all have the same. */
  lists?: Int32Array;
  /** Asked after each cut of a circle. `true` ends the search with a `handover`. */
  handsOver?(effort: Effort): boolean;
}

export interface ExactOutcome extends SearchOutcome {
  /** The first cut builds most of the lists that the others need. With these, no shard builds them again. */
  handover?: Effort & { lists: Int32Array };
}

/** A least cover by the beam-count method (see `Blocks`). Every shard starts from the sweep's cover. */
export function exact(points: Points, options: ExactOptions = {}): ExactOutcome {
  const swept = sweep(points, options.maxOverlap);
  if (swept.cover.length === swept.lowerBound) return { cover: swept.cover, complete: true };
  const isDense = points.period !== undefined && points.size >= LEAST_POINTS_TO_A_CELL * CELLS;
  const cover = isDense && !options.lists && byCells(new Cells(points, CELLS), swept.cover, options);
  return cover ? { cover, complete: true } : search(points, swept.cover, options);
}

/** A least cover, if the cells soon prove one: `known`, or their own. */
export function byCells(
  cells: Cells,
  known: Cover,
  { maxOverlap, shouldStop }: SearchOptions,
): Cover | undefined {
  const briefly = (points: Points): SearchOutcome => {
    let checks = 0;
    return exact(points, {
      maxOverlap,
      shouldStop: () => ++checks > MOST_STOP_CHECKS || Boolean(shouldStop?.()),
    });
  };
  const least = cells.areNarrow ? briefly(cells.easier()) : undefined;
  if (!least?.complete) return undefined;
  if (least.cover.length === known.length) return known;
  const { cover } = briefly(cells.harder());
  return cover.length === least.cover.length ? cells.widened(cover) : undefined;
}

function search(given: Points, swept: Cover, options: ExactOptions): ExactOutcome {
  const { maxOverlap = Infinity, shard, lists, shouldStop = () => false } = options;
  const points = unrolled(given);
  const { size, period } = points;
  let best = swept;

  // The rounds of `tallestFirst` may show that the best is already least. They cost as much as most whole
  // searches, so they are counted only once this one has proved long.
  let rounds: number | undefined;
  const isLeast = (): boolean => best.length === rounds;
  const depth = maxOverlap >= best.length ? Infinity : maxOverlap;
  const blocks = new Blocks(points, (steps) => {
    if (steps >= LONG_SEARCH * size) rounds ??= tallestFirst(points).lowerBound;
    return isLeast() || shouldStop();
  });
  if (lists) blocks.adopt(lists);

  /** Takes the cover from `cut` if it is better, and says how many points one beam fewer leaves over. */
  const tryCut = (cut: number): number => {
    const last = cut + size - 1;
    const chain = blocks.chain(cut, last, Infinity, depth, best.length - 1);
    if (chain.reach(chain.beams) >= last) best = blocks.beamsOf(chain, last);
    return last - chain.reach(best.length - 1);
  };

  let handover: ExactOutcome["handover"];
  /** A cut that falls d points short rules out the d − 1 before it too: an earlier start never reaches further. */
  const tryCuts = (): void => {
    const cuts = new CutOrder(points);
    const expectedWork = (): Float64Array => cuts.expectedWork(swept.length, (cut) => blocks.has(cut, depth));
    const forecast = new Forecast(expectedWork);
    cuts.walk(shard ? placesOf(expectedWork(), shard) : [0, cuts.end], (cut, place) => {
      const short = tryCut(cut);
      if (!options.handsOver || place + short >= cuts.end) return short;
      const effort = forecast.after(place + short, blocks.work);
      if (!options.handsOver(effort)) return short;
      handover = { ...effort, lists: blocks.built() };
      return Infinity;
    });
  };

  const ended = ranToEnd(() => {
    if (period !== undefined) tryCuts();
    else if (!shard?.index) tryCut(0);
  });
  if (handover) return { cover: best, complete: false, handover };
  return { cover: best, complete: ended || isLeast() };
}

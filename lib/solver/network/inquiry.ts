/** What the market is asked, and what it answers. */
import type { Model } from "./problem.ts";
import type { Window } from "./windows/windows.ts";

/** Tolerances are taken in bands, where a sweep for each would look at too many links. */
export interface Banding {
  mostLinksSwept: number;
  bands: number;
  /** Whether a beam is as wide as the most tolerant of its band allows, or only as the least. */
  isGenerous: boolean;
}
/** No beam collects more than the haul. */
export const FOR_BOUNDS: Banding = { mostLinksSwept: 1 << 21, bands: 256, isGenerous: true };
/** Some beam collects the haul, but for its last client. */
export const FOR_COLUMNS: Banding = { mostLinksSwept: 1 << 19, bands: 32, isGenerous: false };
export const FOR_PLANS: Banding = { mostLinksSwept: 1 << 14, bands: 12, isGenerous: false };

export interface Inquiry {
  mast: number;
  /** Some of the mast's, in order. */
  links: ArrayLike<number>;
  priceOf: (link: number) => number;
  /** Above 0, and infinite for a model that is not wanted. */
  costOf: (model: Model) => number;
  banding: Banding;
}

export interface Haul {
  value: number;
  /** Its value for its cost. */
  ratio: number;
  links: number[];
  /** How much of the last client it takes. */
  lastShare: number;
  /** From its first priced client. */
  window: Window;
  /** The angle that its priced clients leave it to turn in. */
  room: number;
}

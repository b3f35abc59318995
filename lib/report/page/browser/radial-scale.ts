import { roundLengths } from "./lengths.ts";
import { greatest } from "./shapes.ts";

export const SCALE_NAMES = ["linear", "square-root", "logarithmic"] as const;
export type ScaleName = (typeof SCALE_NAMES)[number];

/** Maps metres to a fraction of the plot's radius. Whichever it is, a beam is still a sector. */
export interface RadialScale {
  name: ScaleName;
  /** The metres at the rim. */
  extent: number;
  fraction(metres: number): number;
  /** Where to draw range rings, in metres. */
  rings: number[];
}

/** With no name given, takes the plainest scale that keeps the nearest quarter of the clients clear of the mast. */
export function radialScale(ranges: number[], distances: number[], name?: ScaleName): RadialScale {
  const extent = greatest(ranges) || greatest(distances) || 1;
  const within = distances.filter((metres) => metres > 0 && metres <= extent).sort((a, b) => a - b);
  const near = within[Math.floor((within.length - 1) / 4)] ?? extent;
  // A knee this far in puts the near clients about a quarter of the way out, however far the farthest is.
  const knee = near / Math.max(3, Math.cbrt(extent / near));
  const fractions: Record<ScaleName, (metres: number) => number> = {
    linear: (metres) => metres / extent,
    "square-root": (metres) => Math.sqrt(metres / extent),
    logarithmic: (metres) => Math.log1p(metres / knee) / Math.log1p(extent / knee),
  };
  name ??= SCALE_NAMES.find((plain) => fractions[plain](near) >= 0.2) ?? "logarithmic";
  const fraction = fractions[name];
  const rings = name === "linear" ? evenRings(extent) : spreadRings(extent, fraction);
  return { name, extent, fraction, rings };
}

function evenRings(extent: number): number[] {
  const [step] = roundLengths(extent / 3);
  return Array.from({ length: Math.floor(extent / step) }, (_, ring) => step * (ring + 1));
}

function spreadRings(extent: number, fraction: (metres: number) => number): number[] {
  let outer = Infinity;
  return roundLengths(extent, 30).filter((metres) => {
    if (fraction(metres) < 0.14 || outer - fraction(metres) < 0.13) return false;
    outer = fraction(metres);
    return true;
  });
}

/** Rounding noise, as a share of a number's size. */
const NOISE = 1e-13;

/**
 * A number near `target` that is short to print and lies within `low..high`. It has `decimals` places unless
 * that would use up over a quarter of the margin on that side.
 */
export function roundWithin(target: number, low: number, high: number, decimals: number): number {
  const noise = NOISE * Math.max(Math.abs(target), 1);
  const least = target - Math.max(0, target - low) / 4 - noise;
  const most = target + Math.max(0, high - target) / 4 + noise;
  for (let scale = 10 ** decimals; scale <= 1e12; scale *= 10) {
    const nearest = Math.round(target * scale);
    for (const candidate of [nearest / scale, (nearest - 1) / scale, (nearest + 1) / scale]) {
      if (candidate >= least && candidate <= most && candidate > 0 === target > 0) return candidate + 0;
    }
  }
  return target;
}

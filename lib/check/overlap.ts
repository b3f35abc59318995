/** The verifier's own allowance at an edge: a little over the planner's, so that rounding is never a fault. */
export const VERIFY_SLACK = 1 + 5e-9;

/** The fault, if too many closed stretches share a position. One whose end is under its start wraps round. */
export function overlapFaults(stretches: [start: number, end: number][], maxOverlap = Infinity): string[] {
  if (stretches.length <= maxOverlap) return [];
  const starts = Float64Array.from(stretches, ([start]) => start).sort();
  const ends = Float64Array.from(stretches, ([, end]) => end).sort();
  const wrapping = stretches.filter(([start, end]) => end < start).length;
  let ended = 0;
  for (const [index, position] of starts.entries()) {
    while (ended < ends.length && ends[ended] < position) ended++;
    const over = wrapping + index + 1 - ended;
    if (over > maxOverlap)
      return [`at ${position} the overlap is ${over} deep, over the limit of ${maxOverlap}`];
  }
  return [];
}

/** Ground below the sea's level may be dry land, the sea bed, or a fault in the file. */

/** Metres. No dry land is lower: the Dead Sea's shore is at about −440. */
export const LOWEST_LAND = -450;
/** Metres. No sea bed falls further from one sample to the next. */
const STEEPEST_FALL = 450;

/**
 * Voids each patch of a block that is lower than any land and lies at the foot of a fall that no sea bed has. It is a
 * flood fill from those falls.
 */
export function voidFalseDepths(heights: Float32Array, stride: number): void {
  const neighboursOf = (at: number): number[] => {
    const column = at % stride;
    return [at - stride, at + stride, column > 0 ? at - 1 : at, column < stride - 1 ? at + 1 : at];
  };
  for (let cell = 0; cell < heights.length; cell++) {
    if (!(heights[cell] < LOWEST_LAND)) continue;
    const brink = Math.max(LOWEST_LAND, heights[cell] + STEEPEST_FALL);
    if (!neighboursOf(cell).some((other) => heights[other] > brink)) continue;
    for (const patch = [cell]; patch.length > 0; ) {
      const at = patch.pop() as number;
      if (!(heights[at] < LOWEST_LAND)) continue;
      heights[at] = Number.NaN;
      patch.push(...neighboursOf(at));
    }
  }
}

/** Metres. A mast whose foot is lower stands in a dry basin, and not on a shore whose cells are partly sea. */
export const LOWEST_SHORE = -10;

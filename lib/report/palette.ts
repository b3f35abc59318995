/** Beam colours, the same on the page and in Google Earth. None is red, which marks unreachable clients. */
export const PALETTE = ["#2a6fdb", "#d9820b", "#0f9d76", "#9457d6", "#1aa3c4", "#8c8a14", "#d1559f"];
export const UNREACHABLE_COLOUR = "#e02020";
export const LEFT_OUT_COLOUR = "#8a93a0";

/** Colours go round in turn, but the last beam, which meets the first across north, never shares its colour. */
export function paletteIndex(beam: number, count: number): number {
  const turn = beam % PALETTE.length;
  return turn === 0 && beam > 0 && beam === count - 1 ? 3 : turn;
}

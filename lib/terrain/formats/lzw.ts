/** TIFF's LZW. `geotiff`'s own decoder makes a list for every code, and takes minutes over a large grid. */

const [CLEAR, END, FIRST_FREE, CODES] = [256, 257, 258, 4096];
const [NARROWEST, WIDEST] = [9, 12];

/** At most `size` bytes. Each code stands for bytes that are in the output already, so the table holds only where. */
export function unpackLzw(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  const starts = new Int32Array(CODES);
  const lengths = new Int32Array(CODES);
  let end = 0;
  let free = FIRST_FREE;
  let width = NARROWEST;
  for (let bit = 0; end < size && bit + width <= 8 * packed.length; ) {
    const at = Math.floor(bit / 8);
    const threeBytes = (packed[at] << 16) | (packed[at + 1] << 8) | packed[at + 2];
    const code = (threeBytes >> (24 - width - (bit & 7))) & ((1 << width) - 1);
    bit += width;
    if (code === END) break;
    if (code === CLEAR) {
      free = FIRST_FREE;
      width = NARROWEST;
      continue;
    }
    if (code >= free) throw new Error("a tile or strip has a code that means nothing");
    const start = end;
    if (code < CLEAR) bytes[end++] = code;
    else for (let from = starts[code], left = lengths[code]; left > 0; left--) bytes[end++] = bytes[from++];
    // The next code is these bytes and the one that will follow them.
    if (free < CODES) {
      starts[free] = start;
      lengths[free++] = end - start + 1;
    }
    if (free === 1 << width && width < WIDEST) width++;
  }
  return bytes.subarray(0, end);
}

/** What is unpacked may be a gigabyte, and the garbage collector would free it too late to make room for its clients. */

/** Of a buffer that is inflated into, past its content. With it, one buffer is sure to be enough. */
export const SPARE_BYTES = 64;
const BYTE_ORDER_MARK = 3;

const inflated = new WeakSet<ArrayBufferLike>();

export function noteInflated(bytes: Uint8Array): Uint8Array {
  inflated.add(bytes.buffer);
  return bytes;
}

/** Frees a text that was inflated, unless it shares its buffer with others. It must not be read again. */
export function discard({ buffer, length }: Uint8Array): void {
  if (!inflated.has(buffer) || buffer.byteLength > length + SPARE_BYTES + BYTE_ORDER_MARK) return;
  // Node 20 has no `transfer`, and leaves it to the garbage collector.
  (buffer as { transfer?(length: number): unknown }).transfer?.(0);
}

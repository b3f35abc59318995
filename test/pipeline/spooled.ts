/** Bytes that can be reached only as those in a spool can. */
export function spooled(bytes) {
  return {
    length: bytes.length,
    subarray: (start, end) => spooled(bytes.subarray(start, end)),
    readInto: (target, at) => target.set(bytes, at),
  };
}

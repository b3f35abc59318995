// This package comes without types.

declare module "lerc" {
  export interface Block {
    /** By band. Their type is the file's. */
    pixels: Float32Array[];
    /** By cell: 0 where there is no sample. */
    mask?: Uint8Array | null;
  }
  const lerc: { decode(bytes: ArrayBufferLike, options: { returnPixelInterleavedDims: boolean }): Block };
  export default lerc;
}

/** The part of laz-perf that is used. */
export interface Codec {
  HEAPU8: Uint8Array;
  HEAPU32: Uint32Array;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  ChunkDecoder: new () => {
    /** Its address in the heap. */
    $$: { ptr: number };
    open(pointFormat: number, pointBytes: number, chunk: number): void;
    getPoint(record: number): void;
    delete(): void;
  };
}

export type CodecFactory = (settings: object) => Promise<Codec>;

/** It would otherwise print its failures as well as throw them. */
export const QUIET = { print(): void {}, printErr(): void {} };

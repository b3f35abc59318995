/** The store of objects that holds all of a run's state. */
import type { Bytes, Spool } from "../model/bytes.ts";

export interface StoredObject {
  bytes: Uint8Array;
  /** Opaque. Changes whenever the content does. */
  etag: string;
}

export interface ListedObject {
  key: string;
  etag: string;
  size: number;
  modified: Date;
}

export interface Body {
  /** Written end to end. */
  chunks: Bytes[];
  contentType?: string;
}

/** Writes are atomic, and a finished write is seen at once by every read and listing. */
export interface Store {
  /** `undefined` when there is no such object, or when it no longer has the given ETag. */
  get(key: string, etag?: string): Promise<StoredObject | undefined>;
  /** The same for `length` bytes from `start`, which lie within the object. */
  getRange(key: string, etag: string, start: number, length: number): Promise<Uint8Array | undefined>;
  /** An object that may be too large for memory. Its bytes can be read until the step ends. */
  open(key: string): Promise<Bytes | undefined>;
  /** Likewise keeps what is on its way to the store. */
  spool: Spool;
  /** The last writer wins. */
  put(key: string, body: Body): Promise<void>;
  /**
   * Writes only when the key holds that ETag or, given none, is free. `false` may be caused by this very
   * call's own first try, so it never means that someone else will take the next step.
   */
  putIf(key: string, body: Body, etag?: string): Promise<boolean>;
  /** The same for what another key holds, which saves reading it. `false` also where that cannot be done. */
  copyIf?(key: string, source: string, etag?: string): Promise<boolean>;
  /** Every object under a prefix, through all pages, in no particular order. */
  list(prefix: string): Promise<ListedObject[]>;
  /** The same by rising key, at most `size` at a time, from a store where a whole listing can be slow. */
  pages?(prefix: string, size: number): AsyncIterable<ListedObject[]>;
}

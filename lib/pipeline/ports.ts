/** All that the pipeline knows of the world: a store of objects and a queue of messages. */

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

export interface ReadOptions {
  /** Read only this content: an object that has since been overwritten counts as absent. */
  etag?: string;
}

export interface WriteOptions {
  contentType?: string;
}

/** Writes are atomic, and a finished write is seen at once by every read and listing. */
export interface Store {
  /** `undefined` when there is no such object. */
  get(key: string, options?: ReadOptions): Promise<StoredObject | undefined>;
  /** The last writer wins. A list of chunks is written end to end. */
  put(key: string, body: Uint8Array | Uint8Array[], options?: WriteOptions): Promise<void>;
  /**
   * Writes only when the key is free. `false` means that it is taken, perhaps by this very call's own
   * first attempt, so it never means that someone else will take the next step.
   */
  create(key: string, body: Uint8Array, options?: WriteOptions): Promise<boolean>;
  /** Every object under a prefix, through all pages, in code-unit order of key. */
  list(prefix: string): Promise<ListedObject[]>;
}

/** Delivers each message at least once, in any order. A `send` that throws may have sent some. */
export interface Queue<Message> {
  send(messages: Message[]): Promise<void>;
}

import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { sum } from "../model/sum.ts";
import type { Body, ListedObject, Store, StoredObject } from "../pipeline/ports.ts";

const LARGE = 1_000_000;

const statOf = (path: string): fs.Stats | undefined => fs.statSync(path, { throwIfNoEntry: false });
const etagOf = ({ ino, size, mtimeMs }: fs.Stats): string => `${ino}-${size}-${mtimeMs}`;

/** Joining the chunks first would copy every report once more, in the one step that no other core can share. */
function writeChunks(path: string, chunks: Uint8Array[]): void {
  const file = fs.openSync(path, "w");
  try {
    const written = fs.writevSync(file, chunks);
    // A full disk cuts the write short with no error. Writing the rest raises it.
    const size = sum(chunks, ({ length }) => length);
    if (written < size) fs.writeFileSync(file, Buffer.concat(chunks).subarray(written));
  } finally {
    fs.closeSync(file);
  }
}

/**
 * Keys as paths under a folder. A write is renamed into place, so a killed process leaves no half of a file.
 * `putIf` is atomic only within a thread, which is enough: a batch never runs two steps that write one key.
 */
export class FolderStore implements Store {
  readonly #root: string;

  constructor(root: string) {
    this.#root = root;
  }

  pathOf(key: string): string {
    return join(this.#root, "objects", key);
  }

  async get(key: string, wanted?: string): Promise<StoredObject | undefined> {
    const etag = this.#etag(key);
    if (!etag || (wanted && wanted !== etag)) return undefined;
    const path = this.pathOf(key);
    // Large objects are read by Node's own threads, so that a step that asks for several has every core copy them.
    return {
      bytes: fs.statSync(path).size < LARGE ? fs.readFileSync(path) : await fs.promises.readFile(path),
      etag,
    };
  }

  async getRange(key: string, etag: string, start: number, length: number): Promise<Uint8Array | undefined> {
    if (this.#etag(key) !== etag) return undefined;
    const file = fs.openSync(this.pathOf(key), "r");
    try {
      const bytes = new Uint8Array(length);
      return bytes.subarray(0, fs.readSync(file, bytes, 0, length, start));
    } finally {
      fs.closeSync(file);
    }
  }

  async put(key: string, { chunks }: Body): Promise<void> {
    const draft = join(this.#root, `${randomUUID()}.tmp`);
    fs.mkdirSync(dirname(this.pathOf(key)), { recursive: true });
    writeChunks(draft, chunks);
    fs.renameSync(draft, this.pathOf(key));
  }

  async putIf(key: string, body: Body, etag?: string): Promise<boolean> {
    if (this.#etag(key) !== etag) return false;
    await this.put(key, body);
    return true;
  }

  async list(prefix: string): Promise<ListedObject[]> {
    return this.#walk(prefix.slice(0, prefix.lastIndexOf("/") + 1), prefix);
  }

  #walk(folder: string, prefix: string): ListedObject[] {
    if (!statOf(this.pathOf(folder))) return [];
    return fs.readdirSync(this.pathOf(folder)).flatMap((name) => {
      const key = folder + name;
      const stats = key.startsWith(prefix) && statOf(this.pathOf(key));
      if (!stats) return [];
      if (stats.isDirectory()) return this.#walk(`${key}/`, prefix);
      return [{ key, etag: etagOf(stats), size: stats.size, modified: stats.mtime }];
    });
  }

  #etag(key: string): string | undefined {
    const stats = statOf(this.pathOf(key));
    return stats && etagOf(stats);
  }
}

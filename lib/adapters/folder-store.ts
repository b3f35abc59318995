import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { type Bytes, blocksOf, inMemory, lengthOf, loaded } from "../model/bytes.ts";
import type { Body, ListedObject, Store, StoredObject } from "../pipeline/ports.ts";
import { FileSpan } from "./disk-spool.ts";
import { makeFolder } from "./write-faults.ts";

/** Smaller objects are read and written in one go. */
const SMALL = 500_000;
/** So are the first that a step opens, up to this many bytes in all. */
const OPENED_IN_MEMORY = 4_000_000;

/** A file that lists keys, one to a line. */
const PROVISIONAL = "provisional";

const statOf = (path: string): fs.Stats | undefined => fs.statSync(path, { throwIfNoEntry: false });
const etagOf = ({ ino, size, mtimeMs }: fs.Stats): string => `${ino}-${size}-${mtimeMs}`;

/**
 * Keys as paths under a folder. A write is renamed into place, so a killed process leaves no half of a file.
 * `putIf` is atomic only within a thread, which is enough: a batch never runs two steps that write one key.
 */
export class FolderStore implements Store {
  readonly spool = inMemory;
  readonly #root: string;
  readonly #isProvisional: () => boolean;
  readonly #opened: number[] = [];
  #room = OPENED_IN_MEMORY;

  /** An object that is first written while `isProvisional` holds lasts only until the next `tidy`. */
  constructor(root: string, isProvisional = (): boolean => false) {
    this.#root = root;
    this.#isProvisional = isProvisional;
  }

  /** Leaves the store as if its last writers had been killed before any provisional write, and with no drafts. */
  tidy(): void {
    const list = join(this.#root, PROVISIONAL);
    const keys = statOf(list) ? fs.readFileSync(list, "utf8").split("\n").slice(0, -1) : [];
    for (const key of keys) fs.rmSync(this.pathOf(key), { force: true });
    fs.rmSync(list, { force: true });
    for (const name of statOf(this.#root) ? fs.readdirSync(this.#root) : [])
      if (name.endsWith(".tmp")) fs.rmSync(join(this.#root, name));
  }

  pathOf(key: string): string {
    return join(this.#root, "objects", key);
  }

  async get(key: string, wanted?: string): Promise<StoredObject | undefined> {
    const etag = this.#etag(key);
    if (!etag || (wanted && wanted !== etag)) return undefined;
    return { bytes: fs.readFileSync(this.pathOf(key)), etag };
  }

  async open(key: string): Promise<Bytes | undefined> {
    const path = this.pathOf(key);
    const size = statOf(path)?.size;
    if (size === undefined) return undefined;
    this.#room -= size;
    if (size < SMALL || this.#room >= 0) return fs.readFileSync(path);
    const file = fs.openSync(path, "r");
    this.#opened.push(file);
    return new FileSpan(file, 0, size);
  }

  /** Ends the reading of all that was opened. */
  close(): void {
    for (const file of this.#opened.splice(0)) fs.closeSync(file);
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

  async put(key: string, body: Body): Promise<void> {
    fs.renameSync(await this.#draft(key, body), this.pathOf(key));
  }

  async putIf(key: string, body: Body, etag?: string): Promise<boolean> {
    const draft = await this.#draft(key, body);
    const mayWrite = this.#etag(key) === etag;
    if (mayWrite) fs.renameSync(draft, this.pathOf(key));
    else fs.rmSync(draft);
    return mayWrite;
  }

  async #draft(key: string, { chunks }: Body): Promise<string> {
    const draft = join(this.#root, `${randomUUID()}.tmp`);
    makeFolder(dirname(this.pathOf(key)));
    if (lengthOf(chunks) < SMALL) fs.writeFileSync(draft, Buffer.concat(chunks.map(loaded)));
    // Node's own threads write, so a step that has several large files has every core copy them.
    else await fs.promises.writeFile(draft, blocksOf(chunks));
    if (this.#isProvisional() && !this.#etag(key))
      fs.appendFileSync(join(this.#root, PROVISIONAL), `${key}\n`);
    return draft;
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

/** Keeps a step's first bytes in memory, and the rest in a temporary file. Most steps never open the file. */
import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Bytes, inMemory, type Spool, type Spooled } from "../model/bytes.ts";

const MEMORY_BYTES = 200_000_000;

export class FileSpan implements Spooled {
  readonly length: number;
  readonly #file: number;
  readonly #start: number;

  constructor(file: number, start: number, length: number) {
    [this.#file, this.#start, this.length] = [file, start, length];
  }

  subarray(start: number, end = this.length): FileSpan {
    return new FileSpan(this.#file, this.#start + start, Math.min(end, this.length) - start);
  }

  readInto(target: Uint8Array, at: number): void {
    for (let done = 0; done < this.length; ) {
      const read = readSync(this.#file, target, at + done, this.length - done, this.#start + done);
      if (read === 0) throw new Error("A temporary file is shorter than what was written to it");
      done += read;
    }
  }
}

export class DiskSpool {
  #room: number;
  #file: number | undefined;
  #end = 0;

  constructor(memoryBytes = MEMORY_BYTES) {
    this.#room = memoryBytes;
  }

  readonly keep: Spool = (pieces) => {
    const start = this.#end;
    const waiting: Uint8Array[] = [];
    let length = 0;
    for (const piece of pieces) {
      length += piece.length;
      waiting.push(piece);
      if (length > this.#room)
        for (const each of waiting.splice(0)) this.#end += this.#write(each, this.#end);
    }
    if (length > this.#room) return new FileSpan(this.#open(), start, length);
    this.#room -= length;
    return inMemory(waiting);
  };

  /** The same for a download of a known length. Several may run at once. */
  async receive(length: number, pieces: AsyncIterable<Uint8Array>): Promise<Bytes> {
    const start = this.#end;
    const bytes = length <= this.#room ? new Uint8Array(length) : undefined;
    if (bytes) this.#room -= length;
    else this.#end += length;
    let received = 0;
    for await (const piece of pieces) {
      if (bytes) bytes.set(piece, received);
      else this.#write(piece, start + received);
      received += piece.length;
    }
    if (received < length) throw new Error(`The download ended after ${received} of its ${length} bytes`);
    return bytes ?? new FileSpan(this.#open(), start, length);
  }

  /** Nothing that it gave may be read after this. */
  close(): void {
    if (this.#file !== undefined) closeSync(this.#file);
  }

  #write(piece: Uint8Array, at: number): number {
    for (let done = 0; done < piece.length; )
      done += writeSync(this.#open(), piece, done, piece.length - done, at + done);
    return piece.length;
  }

  /** The file has no name once it is open, so a function that is killed leaves nothing for the next. */
  #open(): number {
    if (this.#file === undefined) {
      const path = join(tmpdir(), `beamplan-${randomUUID()}`);
      this.#file = openSync(path, "wx+", 0o600);
      unlinkSync(path);
    }
    return this.#file;
  }
}

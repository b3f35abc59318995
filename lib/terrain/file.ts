/** The port that elevation data comes through. */
import pMap from "p-map";
import type { Spool } from "../model/bytes.ts";
import { damaged } from "./faults.ts";

/** One version of a file: every read gives bytes of that version, or throws. */
export interface TerrainFile {
  /** Labels it in messages, and places an `.hgt` tile. It is never opened. */
  name: string;
  size: number;
  /** Changes whenever the content does. Absent for a file that came inside an upload. */
  version?: string;
  /** Where another thread or function finds it: on disk, or in the store. */
  path?: string;
  key?: string;
  /** The range is not empty, and lies within the file. */
  read(start: number, length: number): Promise<Uint8Array>;
  /** The same for many ranges, each into a buffer of its own. Only where a small read costs next to nothing. */
  readEach?(ranges: Range[]): Promise<Uint8Array[]>;
  /** Room on a disk for what has been decoded from it. */
  spool?: Spool;
}

export interface Range {
  start: number;
  length: number;
}

/** A request costs about as much as this many bytes more. */
export const REQUEST_BYTES = 1 << 16;
const LONGEST_READ = 1 << 23;
const READS_AT_ONCE = 16;

export function memoryFile(name: string, bytes: Uint8Array): TerrainFile {
  const at = (start: number, length: number): Uint8Array => bytes.subarray(start, start + length);
  return {
    name,
    size: bytes.length,
    read: async (start, length) => at(start, length),
    readEach: async (ranges) => ranges.map(({ start, length }) => new Uint8Array(at(start, length))),
  };
}

/** For a range that the file's own contents name, and that may therefore lie outside it. */
export async function readRange(file: TerrainFile, range: Range): Promise<Uint8Array> {
  checkWithin(file, range);
  return range.length > 0 ? file.read(range.start, range.length) : new Uint8Array();
}

/** The bytes of each range, in a buffer of its own. Where requests are dear, ranges that lie close together share one. */
export async function readRanges(file: TerrainFile, ranges: Range[]): Promise<Uint8Array[]> {
  for (const range of ranges) checkWithin(file, range);
  if (file.readEach) return file.readEach(ranges);
  const requests: (Range & { members: number[] })[] = [];
  for (const index of [...ranges.keys()].sort((a, b) => ranges[a].start - ranges[b].start)) {
    const { start, length } = ranges[index];
    const last = requests.at(-1);
    if (last && start <= last.start + last.length + REQUEST_BYTES && last.length < LONGEST_READ) {
      last.length = Math.max(last.length, start + length - last.start);
      last.members.push(index);
    } else requests.push({ start, length, members: [index] });
  }
  const parts = new Array<Uint8Array>(ranges.length);
  const fetch = async (request: (typeof requests)[number]): Promise<void> => {
    const bytes = await readRange(file, request);
    for (const index of request.members) {
      const offset = ranges[index].start - request.start;
      parts[index] = new Uint8Array(bytes.subarray(offset, offset + ranges[index].length));
    }
  };
  await pMap(requests, fetch, { concurrency: READS_AT_ONCE });
  return parts;
}

function checkWithin(file: TerrainFile, { start, length }: Range): void {
  if (!(start >= 0 && start + length <= file.size))
    throw damaged(file, `it has ${file.size} bytes, but refers to byte ${start + length}`);
}

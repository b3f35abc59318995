/** The port that elevation data comes through. */
import { InputError } from "../model/errors.ts";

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
}

export interface Range {
  start: number;
  length: number;
}

/** A request costs about as much as this many bytes more. */
const GAP_WORTH_READING = 1 << 16;
const LONGEST_READ = 1 << 23;
const READS_AT_ONCE = 16;

/** Whether a file that is found among terrain is meant as part of it. */
export function isElevationName(name: string): boolean {
  return /\.((tiff?|hgt)(\.gz)?|zip)$/i.test(name) && !/(^|\/)(\.[^/]*$|__MACOSX\/)/.test(name);
}

export function memoryFile(name: string, bytes: Uint8Array): TerrainFile {
  return { name, size: bytes.length, read: async (start, length) => bytes.subarray(start, start + length) };
}

export function damaged({ name }: Pick<TerrainFile, "name">, detail: string): InputError {
  return new InputError({
    file: name,
    problem: `the elevation file is damaged or cut short (${detail})`,
    remedy: "Download or export it again",
  });
}

export class TerrainChanged extends InputError {
  constructor({ name }: Pick<TerrainFile, "name">) {
    const problem =
      "the elevation file was replaced or deleted while it was in use, and a plan stands on one version of it";
    super({ file: name, problem, remedy: "Start a new run" });
  }
}

/** For a range that the file's own contents name, and that may therefore lie outside it. */
export async function readRange(file: TerrainFile, { start, length }: Range): Promise<Uint8Array> {
  if (start >= 0 && start + length <= file.size)
    return length > 0 ? file.read(start, length) : new Uint8Array();
  throw damaged(file, `it has ${file.size} bytes, but refers to byte ${start + length}`);
}

/** The bytes of each range. Ranges that lie close together share a request. */
export async function readRanges(file: TerrainFile, ranges: Range[]): Promise<Uint8Array[]> {
  const requests: (Range & { members: number[] })[] = [];
  for (const index of [...ranges.keys()].sort((a, b) => ranges[a].start - ranges[b].start)) {
    const { start, length } = ranges[index];
    const last = requests.at(-1);
    if (last && start <= last.start + last.length + GAP_WORTH_READING && last.length < LONGEST_READ) {
      last.length = Math.max(last.length, start + length - last.start);
      last.members.push(index);
    } else requests.push({ start, length, members: [index] });
  }
  const parts = new Array<Uint8Array>(ranges.length);
  const readInTurn = async (): Promise<void> => {
    for (let request = requests.pop(); request; request = requests.pop()) {
      const bytes = await readRange(file, request);
      for (const index of request.members) {
        const offset = ranges[index].start - request.start;
        // A copy, so that the gaps can be freed, and each part has a buffer to itself.
        parts[index] = new Uint8Array(bytes.subarray(offset, offset + ranges[index].length));
      }
    }
  };
  await Promise.all(Array.from({ length: Math.min(READS_AT_ONCE, requests.length) }, readInTurn));
  return parts;
}

export function pictureError({ name }: TerrainFile, holding: string): InputError {
  return new InputError({
    file: name,
    problem: `is a picture and not heights: it holds ${holding}`,
    remedy: "Give the elevation model (DEM) itself, and not a hillshade, map or photo",
  });
}

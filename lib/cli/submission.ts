/** What `batch` and `submit` hand to the pipeline. */
import { basename, resolve } from "node:path";
import { asBuffer } from "../input/formats/text.ts";
import { LIMITS } from "../input/limits.ts";
import { Log } from "../input/log.ts";
import { TerrainNotFound } from "../input/terrain/find.ts";
import type { InputFile, Upload } from "../input/upload.ts";
import { packUpload } from "../input/upload-zip.ts";
import { InputError } from "../model/errors.ts";
import type { Result } from "../model/result.ts";
import { sum } from "../model/sum.ts";
import { figure } from "../model/wording.ts";
import { PREFIX } from "../pipeline/keys.ts";
import type { TerrainFile } from "../terrain/file.ts";
import { loadResult } from "./load-result.ts";
import { loadUpload, type UploadFlags } from "./upload.ts";

export interface SubmissionFlags extends UploadFlags {
  previous?: string;
}

export interface Submission {
  /** The files and the flags, as one object. Its name has no slash. */
  file: InputFile;
  previous?: Result;
  /** The elevation files that were left on disk, for a run that can read them there. */
  terrain?: TerrainFile[];
}

export async function loadSubmission(
  paths: string[],
  flags: SubmissionFlags,
  runs: "here" | "elsewhere",
): Promise<Submission> {
  const previous = flags.previous === undefined ? undefined : await loadResult(flags.previous);
  const upload = await loadUpload(paths, flags);
  // Runs and nightly exports are known by this name, so it must tell one folder from another.
  const name = basename(resolve(paths[0]));
  // A folder's only file travels packed too, to keep its own name. Empty defaults see to that, and change nothing.
  if (upload.files[0].name !== name) upload.defaults = [{ name: "none.json", bytes: Buffer.from("{}") }];
  const terrain = await terrainOnDisk(upload, runs);
  const stays = runs === "here" && terrain?.every(({ path }) => path);
  const packed = packUpload(upload, terrain && !stays ? await loadWhole(terrain) : undefined);
  return {
    file: packed === upload.files[0] ? packed : { name: `${name}.zip`, bytes: packed.bytes },
    previous,
    terrain: stays ? terrain : undefined,
  };
}

/** The upload's terrain, unless the run will find it by itself: inside an archive, or in the bucket. */
async function terrainOnDisk(upload: Upload, runs: "here" | "elsewhere"): Promise<TerrainFile[] | undefined> {
  // Most uploads have none, and are not read a second time to learn that.
  const mayLeadToDisk = ({ name, bytes, elevation }: InputFile): boolean =>
    Boolean(elevation) || (!/\.(csv|zip)$/i.test(name) && asBuffer(bytes).includes('"terrain"'));
  const files = [...upload.files, ...(upload.settings ? [upload.settings] : [])];
  if (!upload.overrides?.terrain && !files.some(mayLeadToDisk)) return undefined;
  const { parseUpload } = await import("../input/read.ts");
  try {
    const { terrain } = await parseUpload(upload, new Log());
    return terrain?.files.some(({ path }) => path) ? terrain.files : undefined;
  } catch (error) {
    if (runs === "elsewhere" && error instanceof TerrainNotFound && error.path.startsWith(PREFIX.terrain))
      return undefined;
    throw error;
  }
}

async function loadWhole(terrain: TerrainFile[]): Promise<InputFile[]> {
  if (sum(terrain, ({ size }) => size) > LIMITS.bytes) {
    throw new InputError({
      file: terrain[0].name,
      problem: `the terrain is over the ${figure(LIMITS.bytes)} bytes that an upload may hold`,
      remedy: `Copy it under ${PREFIX.terrain} in the bucket, where it may be of any size, and leave it out here`,
    });
  }
  const files: InputFile[] = [];
  for (const { name, size, read } of terrain) files.push({ name, bytes: await read(0, size) });
  return files;
}

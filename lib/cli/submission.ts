/** What `batch` and `submit` hand to the pipeline. */
import { basename, resolve } from "node:path";
import { packUpload } from "../input/pack.ts";
import { readResult } from "../input/read-result.ts";
import type { InputFile } from "../input/upload.ts";
import type { Result } from "../model/result.ts";
import { loadFile, loadUpload, type UploadFlags } from "./upload.ts";

export interface SubmissionFlags extends UploadFlags {
  previous?: string;
}

export interface Submission {
  /** The files and the flags, as one object. Its name has no slash. */
  file: InputFile;
  previous?: Result;
}

export async function loadSubmission(paths: string[], flags: SubmissionFlags): Promise<Submission> {
  const previous = flags.previous === undefined ? undefined : readResult(await loadFile(flags.previous));
  const upload = await loadUpload(paths, flags);
  // A key's last segment is all of its name that ingest sees, so a lone file from a subfolder must travel packed.
  // Empty defaults see to that, and change nothing else.
  if (upload.files[0].name.includes("/")) upload.defaults = [{ name: "none.json", bytes: Buffer.from("{}") }];
  const packed = packUpload(upload);
  if (packed === upload.files[0]) return { file: packed, previous };
  // Runs and nightly exports are known by this name, so it must tell one folder from another.
  return { file: { name: `${basename(resolve(paths[0]))}.zip`, bytes: packed.bytes }, previous };
}

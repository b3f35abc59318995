/** What `batch` and `submit` hand to the pipeline. */
import { basename, resolve } from "node:path";
import type { InputFile } from "../input/upload.ts";
import { packUpload } from "../input/upload-zip.ts";
import type { Result } from "../model/result.ts";
import { loadResult } from "./load-result.ts";
import { loadUpload, type UploadFlags } from "./upload.ts";

export interface SubmissionFlags extends UploadFlags {
  previous?: string;
}

export interface Submission {
  /** The files and the flags, as one object. Its name has no slash. */
  file: InputFile;
  previous?: Result;
}

export async function loadSubmission(paths: string[], flags: SubmissionFlags): Promise<Submission> {
  const previous = flags.previous === undefined ? undefined : await loadResult(flags.previous);
  const upload = await loadUpload(paths, flags);
  // Runs and nightly exports are known by this name, so it must tell one folder from another.
  const name = basename(resolve(paths[0]));
  // A folder's only file travels packed too, to keep its own name. Empty defaults see to that, and change nothing.
  if (upload.files[0].name !== name) upload.defaults = [{ name: "none.json", bytes: Buffer.from("{}") }];
  const packed = packUpload(upload);
  return {
    file: packed === upload.files[0] ? packed : { name: `${name}.zip`, bytes: packed.bytes },
    previous,
  };
}

import { stat } from "node:fs/promises";
import { join } from "node:path";
import { readResult } from "../input/read-result.ts";
import type { Result } from "../model/result.ts";
import { loadFile } from "./disk.ts";

/** Reads a result.json, or the one in an output folder. */
export async function loadResult(path: string): Promise<Result> {
  const isFolder = (await stat(path).catch(() => undefined))?.isDirectory();
  return readResult(await loadFile(isFolder ? join(path, "result.json") : path));
}

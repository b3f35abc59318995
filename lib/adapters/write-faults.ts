/** Why a file could not be written, in a user's words. */
import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { messageOf, UsageError } from "../model/errors.ts";

const CAUSES: Record<string, [problem: string, remedy: string]> = {
  ENOSPC: ["the disk is full", "Make room"],
  EDQUOT: ["your quota on the disk is used up", "Make room"],
  EFBIG: ["a file is larger than the disk or your limits allow", "Raise the limit"],
  EROFS: ["it is on a read-only disk", "Make it writable"],
  EACCES: ["it is read-only for you", "Check its permissions"],
  EPERM: ["it is read-only, or another program has one of its files open", "Mend that"],
  EBUSY: ["another program has one of its files open", "Close that"],
};

/** An error that has crossed from a thread keeps its message, which starts with its code, but not the code itself. */
export function writeFaultOf(error: unknown): { problem: string; remedy: string } | undefined {
  const [problem, remedy] = CAUSES[/^E[A-Z]+(?=: )/.exec(messageOf(error))?.[0] ?? ""] ?? [];
  return problem && remedy ? { problem, remedy } : undefined;
}

/** With its parents. Node 20 says that there is no such folder whenever that fails, so each is then tried alone. */
export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch {
    if (dirname(path) !== path) makeFolder(dirname(path));
    mkdirSync(path);
  }
}

/** Any other error comes back as it is. */
export function explainedIn(folder: string, error: unknown): unknown {
  const fault = writeFaultOf(error);
  if (!fault) return error;
  return new UsageError(
    `${folder} cannot be written: ${fault.problem}. No report in it was changed. ${fault.remedy}, or choose another --out.`,
    { cause: error },
  );
}

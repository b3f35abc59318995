import { verifyResult } from "../check/verify.ts";
import { readUpload } from "../input/read.ts";
import { readResult } from "../input/read-result.ts";
import { counted } from "../model/wording.ts";
import { firstFew, printable } from "./terminal.ts";
import { loadFile, loadUpload, type UploadFlags } from "./upload.ts";

const MOST_FAULTS = 50;

export async function runVerify(path: string, resultPath: string, flags: UploadFlags): Promise<void> {
  const result = readResult(await loadFile(resultPath));
  const instance = await readUpload(await loadUpload([path], flags));
  const failures = result.sites.flatMap(({ id, status }) =>
    status === "failed" ? [`Site ${id}: it failed, and has no plan to check`] : [],
  );
  const faults = verifyResult(instance, result).concat(failures);
  if (faults.length === 0) {
    console.log(
      `OK: ${counted(result.sites.length, "site")} checked. Every plan is valid and leaves no client out.`,
    );
    return;
  }
  for (const line of firstFew(faults, MOST_FAULTS, (rest) => `… and ${rest} more`))
    console.log(printable(line));
  console.log(`Not valid: ${counted(faults.length, "fault")}.`);
  process.exitCode = 1;
}

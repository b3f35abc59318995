import { type Command, InvalidArgumentError } from "commander";
import { addUploadOptions } from "./upload-options.ts";

export function addBatchCommand(program: Command): void {
  const command = program
    .command("batch")
    .description("plan many masts on all cores; run again, it resumes")
    .argument("<path...>", "files, folders or a zip")
    .requiredOption("--out <dir>", "where to write the reports")
    .option(
      "--previous <result>",
      "an earlier plan's folder or result.json: keep its beams where possible, and list the changes",
    )
    .option("--workers <count>", "worker threads (default: one for each core)", parseWorkers)
    .action(async (paths, flags) => (await import("./batch-run.ts")).runBatch(paths, flags));
  addUploadOptions(command);
}

function parseWorkers(text: string): number {
  if (!/^[1-9]\d{0,2}$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1 to 999.");
  return Number(text);
}

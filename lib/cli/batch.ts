import { type Command, InvalidArgumentError } from "commander";
import { addUploadOptions } from "./upload.ts";

export function addBatchCommand(program: Command): void {
  const command = program
    .command("batch")
    .description("run the cloud's pipeline on this machine, on all cores; run again, it resumes")
    .argument("<path...>", "files, folders or a zip")
    .requiredOption("--out <dir>", "where to write the reports")
    .option("--previous <result>", "a result.json or output folder to stay close to, and to compare with")
    .option("--workers <count>", "worker threads (default: one for each core)", parseWorkers)
    .action(async (paths, flags) => (await import("./batch-run.ts")).runBatch(paths, flags));
  addUploadOptions(command);
}

function parseWorkers(text: string): number {
  if (!/^[1-9]\d{0,2}$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1 to 999.");
  return Number(text);
}

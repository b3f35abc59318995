import { Command } from "commander";
import metadata from "../../package.json" with { type: "json" };
import { addBatchCommand } from "./batch.ts";
import { addCloudCommands } from "./cloud/commands.ts";
import { reportFault } from "./faults.ts";
import { addUploadOptions } from "./upload.ts";

// Each command loads its code only when it runs, so that none pays for another's.
const program = new Command("beamplan")
  .description("Finds the fewest antenna beams that cover every client, and proves that no fewer will do.")
  .version(metadata.version)
  .exitOverride();

addUploadOptions(
  program
    .command("solve")
    .description("solve one upload here, and print a table or JSON")
    .argument("<path...>", "clients and masts, or an instance: files, folders or a zip")
    .option("--json", "print the result as JSON")
    .option("--out <dir>", "write the reports to this folder")
    .option("--previous <result>", "a result.json or output folder to stay close to, and to compare with")
    .action(async (paths, flags) => (await import("./solve.ts")).runSolve(paths, flags)),
);
addUploadOptions(
  program
    .command("inspect")
    .description("say how each file is read, and plan nothing")
    .argument("<path...>", "files, folders or a zip")
    .option("--json", "print the reading as JSON")
    .action(async (paths, flags) => (await import("./inspect.ts")).runInspect(paths, flags)),
);
addBatchCommand(program);
addUploadOptions(
  program
    .command("verify")
    .description("check a result against its input, with no solver code; give the flags it was solved with")
    .usage("[options] <path...> <result>")
    .argument("<path...>", "the input, and then its result.json or the folder that holds that")
    .action(async (paths, flags) => (await import("./verify.ts")).runVerify(paths, flags)),
);
addCloudCommands(program);

// A reader that has seen enough, such as `head`, is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

// What is thrown in a callback, or rejects with nobody waiting, comes here.
process.on("uncaughtException", (error) => process.exit(reportFault(error)));

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = reportFault(error);
}

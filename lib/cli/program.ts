import { Command } from "commander";
import metadata from "../../package.json" with { type: "json" };
import { addCloudCommands } from "./cloud/commands.ts";
import { addExamples } from "./examples.ts";
import { reportFault } from "./faults.ts";
import { addUploadOptions } from "./upload-options.ts";
import { countUpTo } from "./values.ts";

const PREVIOUS =
  "an earlier plan's folder or result.json: keep its beams where possible, and list the changes";

// Each command loads its code only when it runs, so that none pays for another's.
const program = new Command("beamplan")
  .description("Finds the fewest antenna beams that cover every client, and proves that no fewer will do.")
  .version(metadata.version)
  .exitOverride();

program
  .commandsGroup("On this machine:")
  .helpCommand("help [command]", "show a command's flags and examples");
program
  .command("init")
  .description("write a small network to start from: settings with a catalog, masts and clients")
  .argument("[dir]", "the folder to write", "my-network")
  .action(async (folder) => (await import("./init.ts")).runInit(folder));
addUploadOptions(
  program
    .command("solve")
    .description("plan the beams, and print them or write the reports")
    .argument("<path...>", "your clients and masts: spreadsheets, maps or JSON, as files, folders or a zip")
    .option("--json", "print the result as JSON")
    .option("--out <dir>", "write the reports to this folder")
    .option("--previous <result>", PREVIOUS)
    .action(async (paths, flags) => (await import("./solve.ts")).runSolve(paths, flags)),
);
addUploadOptions(
  program
    .command("inspect")
    .description("say how each file is read, and plan nothing")
    .argument("[path...]", "files, folders or a zip; none is needed with --terrain")
    .option("--json", "print the reading as JSON")
    .action(async (paths, flags, command) => {
      if (paths.length === 0 && !flags.terrain) command.error("error: missing required argument 'path'");
      await (await import("./inspect.ts")).runInspect(paths, flags);
    }),
);
addUploadOptions(
  program
    .command("batch")
    .description("plan many masts on all cores; run again, it resumes")
    .argument("<path...>", "files, folders or a zip")
    .requiredOption("--out <dir>", "where to write the reports")
    .option("--previous <result>", PREVIOUS)
    .option("--workers <count>", "worker threads (default: one for each core)", countUpTo(999))
    .action(async (paths, flags) => (await import("./batch.ts")).runBatch(paths, flags)),
);
addUploadOptions(
  program
    .command("verify")
    .description("check a plan against its input; give the flags that it was made with")
    .usage("[options] <path...> <result>")
    .argument(
      "<path...>",
      "the input, and then its result.json, or the plan's folder to check the sheets too",
    )
    .action(async (paths, flags) => (await import("./verify.ts")).runVerify(paths, flags)),
);
program.commandsGroup("In the cloud, once the service is deployed:");
addCloudCommands(program);
addExamples(program);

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

import { Command, CommanderError } from "commander";
import metadata from "../../package.json" with { type: "json" };
import { UsageError } from "../model/errors.ts";
import { addBatchCommand } from "./batch.ts";
import { addCloudCommands } from "./cloud/commands.ts";
import { printable } from "./terminal.ts";
import { addUploadOptions } from "./upload.ts";

const BAD_USAGE = 2;

// Each command loads its code only when it runs, so that none pays for another's.
const program = new Command("beamplan")
  .description("Finds the fewest antenna beams that cover every client, and proves that no fewer will do.")
  .version(metadata.version)
  .exitOverride();

addUploadOptions(
  program
    .command("solve")
    .description("solve one upload here, and print a table or JSON")
    .argument("<file>", "clients or an instance: a file, a folder or a zip")
    .option("--json", "print the result as JSON")
    .option("--out <dir>", "write the reports to this folder")
    .option("--previous <result>", "a result.json to stay close to, and to report changes against")
    .action(async (file, flags) => (await import("./solve.ts")).runSolve(file, flags)),
);
addBatchCommand(program);
addUploadOptions(
  program
    .command("verify")
    .description("check a result against its input, with no solver code; give the flags it was solved with")
    .argument("<file>", "the input")
    .argument("<result>", "its result.json")
    .action(async (file, result, flags) => (await import("./verify.ts")).runVerify(file, result, flags)),
);
addCloudCommands(program);

// A reader that has seen enough, such as `head`, is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_USAGE;
  else if (error instanceof UsageError) {
    console.error(`error: ${printable(error.message)}`);
    process.exitCode = BAD_USAGE;
  } else throw error;
}

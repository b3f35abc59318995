/** How a command ends when it is interrupted, or something is thrown. */
import { CommanderError } from "commander";
import { writeFaultOf } from "../adapters/write-faults.ts";
import { describeUnexpected, UsageError } from "../model/errors.ts";
import { printable } from "./terminal.ts";

const FAILED = 1;
const BAD_USAGE = 2;

export const INTERRUPTED =
  "The search was interrupted, so this is the best plan so far. A whole search may find a better one.";

/** Says what went wrong in a line, and gives the exit code. Node's own report would quote the minified source. */
export function reportFault(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_USAGE;
  if (error instanceof UsageError) {
    console.error(`error: ${printable(error.message)}`);
    return BAD_USAGE;
  }
  const { syscall, path = "The output" } = Object(error) as NodeJS.ErrnoException;
  const fault = (syscall === "write" || syscall === "mkdir") && writeFaultOf(error);
  if (fault) {
    console.error(
      `error: ${printable(path)} cannot be written: ${fault.problem}. ${fault.remedy}, and run this again.`,
    );
    return BAD_USAGE;
  }
  console.error(`error: ${printable(describeUnexpected("The command", error))}`);
  if (process.env.BEAMPLAN_DEBUG) console.error(error);
  return FAILED;
}

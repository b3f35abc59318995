/** How a command ends when something is thrown. */
import { CommanderError } from "commander";
import { describeUnexpected, UsageError } from "../model/errors.ts";
import { printable } from "./terminal.ts";

const FAILED = 1;
const BAD_USAGE = 2;

/** Says what went wrong in a line, and gives the exit code. Node's own report would quote the minified source. */
export function reportFault(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_USAGE;
  if (error instanceof UsageError) {
    console.error(`error: ${printable(error.message)}`);
    return BAD_USAGE;
  }
  console.error(`error: ${printable(describeUnexpected("The command", error))}`);
  if (process.env.BEAMPLAN_DEBUG) console.error(error);
  return FAILED;
}

/** A fault that the user can mend. Its message is shown as it is, with no stack, and the CLI exits with 2. */
export class UsageError extends Error {
  override name = "UsageError";
}

export interface InputFault {
  file: string;
  /** Where in the file, such as `line 7` or `sites[2].lat`. Absent when the fault is the whole file's. */
  place?: string;
  problem: string;
  remedy: string;
}

/** Input that cannot be read. Reading it again cannot help, so the pipeline never retries one. */
export class InputError extends UsageError {
  override name = "InputError";
  readonly fault: InputFault;

  constructor(fault: InputFault) {
    const where = fault.place ? `${fault.file}, ${fault.place}` : fault.file;
    super(`${where}: ${fault.problem}. ${fault.remedy}.`);
    this.fault = fault;
  }
}

/** The files are sound, but a plan needs more than they say: an antenna, or where the mast is. */
export class MissingSetting extends InputError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const MOST_MESSAGE_LENGTH = 300;

/** What to tell a user of an error that no input explains. */
export function describeUnexpected(step: string, error: unknown): string {
  const [line] = messageOf(error).split("\n");
  return `${step} stopped on an unexpected error (${line.slice(0, MOST_MESSAGE_LENGTH)}). If it happens again, please report it with the input.`;
}

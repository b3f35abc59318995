import { InputError, UsageError } from "../model/errors.ts";
import { figure } from "../model/wording.ts";

/** The most that one upload may hold. */
export const LIMITS = {
  /** Of the upload, and of any one file unpacked from it. Node holds no string much longer. */
  bytes: 500_000_000,
  unpackedBytes: 1_000_000_000,
  files: 60_000,
  /** Archives within archives. */
  archiveDepth: 4,
  /** Elements within elements, or geometries within geometries. */
  nesting: 100,
  /** Clients and points: every line of a table counts, since it is counted before it is read. */
  rows: 5_000_000,
  sites: 50_000,
  /** Rows times columns, over a workbook's sheets. */
  cells: 50_000_000,
} as const;

type Limit = keyof typeof LIMITS;

const COUNTED: Record<Limit, string> = {
  bytes: "bytes",
  unpackedBytes: "unpacked bytes",
  files: "files",
  archiveDepth: "nested archives",
  nesting: "levels of nesting",
  rows: "clients or rows",
  sites: "sites",
  cells: "spreadsheet cells",
};

/** Ends the reading of the whole upload, where other faults may fail only one file. */
export class LimitError extends InputError {
  constructor(limit: Limit, file: string) {
    const isDepth = limit === "archiveDepth" || limit === "nesting";
    super({
      file,
      problem: `over the limit of ${figure(LIMITS[limit])} ${COUNTED[limit]}`,
      remedy: isDepth ? "Flatten it" : "Leave out what is not needed, or split the upload into several runs",
    });
  }
}

export function checkLimit(limit: Limit, amount: number, file: string): void {
  if (amount > LIMITS[limit]) throw new LimitError(limit, file);
}

/** Running totals over one upload. Each amount is spent before the memory for it is. */
export class Quota {
  readonly #spent: Partial<Record<Limit, number>> = {};

  spend(limit: Limit, amount: number, file: string): void {
    const total = (this.#spent[limit] ?? 0) + amount;
    checkLimit(limit, total, file);
    this.#spent[limit] = total;
  }
}

/** Takes the bytes of ids as they are read. */
export type IdAllowance = (bytes: number, file: string) => void;

/** Its error is no `InputError`, so that it ends the reading of the whole upload. */
export function idAllowance(most: number): IdAllowance {
  let spent = 0;
  return (bytes, file) => {
    spent += bytes;
    if (spent <= most) return;
    throw new UsageError(
      `${file}: over the ${figure(most)} bytes of ids and site names that the service's memory holds. ` +
        "Shorten them, split the upload into several runs, or raise the stack's memoryMb.",
    );
  };
}

/** The error, if it is one that fails only its own site or file. Any other is thrown on. */
export function containable(error: unknown): InputError {
  if (error instanceof InputError && !(error instanceof LimitError)) return error;
  throw error;
}

/** Timing, memory and printing for every section of the benchmark. */
import { spawnSync } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { devNull } from "node:os";
import { fileURLToPath } from "node:url";
import { seeded } from "./random.ts";

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function timed<Value>(work: () => Value): { ms: number; value: Value } {
  const start = performance.now();
  const value = work();
  return { ms: performance.now() - start, value };
}

/** The median over at least five runs and half a second, after as much again to warm up. */
export function medianMs(work: () => unknown): number {
  const sample = (least: number): number[] => {
    const times: number[] = [];
    for (const start = performance.now(); times.length < least || performance.now() - start < 500; )
      times.push(timed(work).ms);
    return times;
  };
  sample(1);
  return median(sample(5));
}

/**
 * The benchmark's unit: one sort of a million random doubles in a `Float64Array`. A machine's speed drifts, so
 * it is taken again just before each case that is given in sorts.
 */
export function sortMs(): number {
  const { uniform } = seeded(1);
  const values = Float64Array.from({ length: 1_000_000 }, uniform);
  const scratch = new Float64Array(values.length);
  const once = (): number => {
    scratch.set(values);
    return timed(() => scratch.sort()).ms;
  };
  return median(Array.from({ length: 7 }, once));
}

export const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export interface ProcessRun {
  ms: number;
  /** The last line of standard error. */
  lastWords: string;
}

/** Runs a command to its end. Standard output goes to a file, or nowhere. */
export function runProcess([command, ...args]: string[], output = devNull): ProcessRun {
  const file = openSync(output, "w");
  const { ms, value } = timed(() =>
    spawnSync(command, args, { stdio: ["ignore", file, "pipe"], encoding: "utf8" }),
  );
  closeSync(file);
  if (value.status !== 0)
    throw new Error(`${[command, ...args].join(" ")} failed: ${value.error ?? value.stderr}`);
  return { ms, lastWords: value.stderr.trimEnd().split("\n").at(-1) ?? "" };
}

export function check(holds: boolean, fault: string): void {
  if (!holds) throw new Error(`The benchmark found a fault: ${fault}`);
}

export function figure(value: number): string {
  return value.toLocaleString(
    "en-US",
    value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
  );
}

export function duration(ms: number): string {
  return ms >= 1000 ? `${figure(ms / 1000)} s` : `${figure(ms)} ms`;
}

/** Prints a Markdown table's heading, and returns the printer of its rows, so that each shows when it is ready. */
export function section(title: string, headers: string[]): (...cells: (string | number)[]) => void {
  const row = (...cells: (string | number)[]): void =>
    console.log(`| ${cells.map((cell) => (typeof cell === "number" ? figure(cell) : cell)).join(" | ")} |`);
  console.log(`\n## ${title}\n`);
  row(...headers);
  console.log(`|${"---|".repeat(headers.length)}`);
  return row;
}

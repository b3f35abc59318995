/** The built CLI as a user runs it, from start to exit. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import type { Result } from "../lib/model/result.ts";
import { sampleClients, writeNetwork } from "./families.ts";
import {
  check,
  duration,
  figure,
  here,
  median,
  type ProcessRun,
  runProcess,
  section,
  sortMs,
} from "./measure.ts";

export const CLI = here("../dist/beamplan.js");
// Compiled here, so that the measured process does not pay for loading TypeScript.
const [reportPeak] = buildSync({
  entryPoints: [here("report-peak.ts")],
  bundle: true,
  platform: "node",
  format: "esm",
  write: false,
}).outputFiles;
export const MEASURED_CLI = [
  process.execPath,
  "--import",
  `data:text/javascript,${encodeURIComponent(reportPeak.text)}`,
  CLI,
];

const COLUMNS = ["Command", "Time", "Ratio", "Peak MB"];

type Row = ReturnType<typeof section>;

const medianOf = (runs: ProcessRun[]): number => median(runs.map(({ ms }) => ms));
const peakOf = (runs: ProcessRun[]): number => Math.max(...runs.map(({ lastWords }) => Number(lastWords)));

export async function benchCommands(): Promise<void> {
  const row = section("Whole commands", COLUMNS);
  await inScratch((folder) => {
    startUp(row);
    for (const size of [100_000, 1_000_000]) solveRows(row, folder, size);
  });
}

export async function inScratch(work: (folder: string) => void | Promise<void>): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "beamplan-bench-"));
  try {
    await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function startUp(row: Row): void {
  // In turns, so that both meet the same load.
  const pairs = Array.from({ length: 21 }, () => [
    runProcess([process.execPath, "-e", "0"]),
    runProcess([process.execPath, CLI, "solve", here("../examples/rectangles.json")]),
  ]);
  const [bare, solve] = [0, 1].map((side) => medianOf(pairs.map((pair) => pair[side])));
  row("`solve`, a tiny file", duration(solve), `${figure(solve / bare)}× bare node`, "");
}

function solveRows(row: Row, folder: string, size: number): void {
  const { azimuths, distances } = sampleClients("town", size);
  const rows = Array.from(
    azimuths,
    (azimuth, index) => `c${index},${azimuth.toFixed(5)},${distances[index].toFixed(1)}\n`,
  );
  const [input, output] = [join(folder, "clients.csv"), join(folder, "result.json")];
  writeFileSync(input, `id,azimuth,distance\n${rows.join("")}`);
  const flags = ["--width", "10", "--range", "10000"];
  const runs = Array.from({ length: 5 }, () => ({
    sort: sortMs(),
    ...runProcess([...MEASURED_CLI, "solve", input, ...flags, "--json"], output),
  }));
  runProcess([process.execPath, CLI, "verify", input, output, ...flags]);
  const [{ status, count }] = (JSON.parse(readFileSync(output, "utf8")) as Result).sites;
  check(status === "optimal", `${size} rows were not proven`);
  row(
    `\`solve --json\`, ${figure(size)} rows, ${count} beams`,
    duration(medianOf(runs)),
    `${figure(median(runs.map(({ ms, sort }) => ms / sort)))} sorts`,
    peakOf(runs),
  );
}

export async function benchCores(): Promise<void> {
  await inScratch((folder) => batchOnCores(section("One core and two", COLUMNS), folder));
}

function batchOnCores(row: Row, folder: string): void {
  const [input, out] = [join(folder, "network"), join(folder, "out")];
  writeNetwork(input, { sites: 5000, clientsPerSite: 200, seed: 1 });
  // Where the process cannot be pinned, its garbage collector still has every core.
  const canPin = spawnSync("taskset", ["-c", "0,1", "true"]).status === 0;
  const batch = (cores: number) => {
    rmSync(out, { recursive: true, force: true });
    const pin = canPin ? ["taskset", "-c", `0-${cores - 1}`] : [];
    const run = runProcess([
      ...pin,
      ...MEASURED_CLI,
      "batch",
      input,
      "--out",
      out,
      "--workers",
      String(cores),
    ]);
    return { ...run, result: readFileSync(join(out, "result.json")) };
  };
  const pairs = Array.from({ length: 3 }, () => [batch(1), batch(2)]);
  check(pairs[0][0].result.equals(pairs[0][1].result), "two cores gave another result than one");
  const [one, two] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
  const ratio = medianOf(one) / medianOf(two);
  row("`batch`, 5,000 masts and 1,000,000 clients, one core", duration(medianOf(one)), "", peakOf(one));
  row("the same, two cores", duration(medianOf(two)), `${figure(ratio)}× one core`, peakOf(two));
}

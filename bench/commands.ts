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
  verdict,
} from "./measure.ts";

const CLI = here("../dist/beamplan.js");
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

type Row = ReturnType<typeof section>;

const medianOf = (runs: ProcessRun[]): number => median(runs.map(({ ms }) => ms));
const peakOf = (runs: ProcessRun[]): number => Math.max(...runs.map(({ lastWords }) => Number(lastWords)));

export function benchCommands(): void {
  const row = section("Whole commands", ["Command", "Time", "Ratio", "Peak MB", "Target"]);
  const folder = mkdtempSync(join(tmpdir(), "beamplan-bench-"));
  try {
    startUp(row);
    const small = solveRows(folder, 100_000);
    row(
      small.label,
      duration(small.ms),
      `${figure(small.sorts)} sorts`,
      small.peak,
      verdict("2 s, 500 MB", small.ms <= 2000 && small.peak < 500),
    );
    const large = solveRows(folder, 1_000_000);
    row(
      large.label,
      duration(large.ms),
      `${figure(large.sorts)} sorts`,
      large.peak,
      verdict("15 sorts, 600 MB", large.sorts <= 15 && large.peak <= 600),
    );
    batchOnCores(row, folder);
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
  row(
    "`solve`, a tiny file",
    duration(solve),
    `${figure(solve / bare)}× bare node`,
    "",
    verdict("3×", solve <= 3 * bare),
  );
}

function solveRows(folder: string, size: number): { label: string; ms: number; sorts: number; peak: number } {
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
  return {
    label: `\`solve --json\`, ${figure(size)} rows, ${count} beams`,
    ms: medianOf(runs),
    sorts: median(runs.map(({ ms, sort }) => ms / sort)),
    peak: peakOf(runs),
  };
}

function batchOnCores(row: Row, folder: string): void {
  const [input, out] = [join(folder, "network"), join(folder, "out")];
  writeNetwork(input, { sites: 10_000, clientsPerSite: 200, seed: 1 });
  // Where the process cannot be pinned, its garbage collector still has every core.
  const canPin = spawnSync("taskset", ["-c", "0,1", "true"]).status === 0;
  const batch = (cores: number): ProcessRun => {
    rmSync(out, { recursive: true, force: true });
    const pin = canPin ? ["taskset", "-c", `0-${cores - 1}`] : [];
    return runProcess([...pin, ...MEASURED_CLI, "batch", input, "--out", out, "--workers", String(cores)]);
  };
  const pairs = Array.from({ length: 5 }, () => [batch(1), batch(2)]);
  const [one, two] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
  const ratio = medianOf(one) / medianOf(two);
  row("`batch`, 10,000 sites of 200, one core", duration(medianOf(one)), "", peakOf(one), "");
  row(
    "the same, two cores",
    duration(medianOf(two)),
    `${figure(ratio)}× one core`,
    peakOf(two),
    verdict("1.6×", ratio >= 1.6),
  );
}

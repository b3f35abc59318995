/** The memory that it takes to read the largest uploads. Each is read by this file, run as a process of its own. */
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { peakMegabytes } from "../infra/local/peak-memory.ts";
import { readUpload } from "../lib/input/read.ts";
import { clientCount } from "../lib/model/instance.ts";
import { LARGEST_INPUTS, SETTINGS } from "./largest-inputs.ts";
import { duration, here, runProcess, section } from "./measure.ts";

const FUNCTION_MEGABYTES = 3008;

export async function benchReading(names = Object.keys(LARGEST_INPUTS)): Promise<void> {
  const row = section("Reading the largest uploads", ["Upload", "MB", "Clients", "CPU time", "Peak MB"]);
  const folder = mkdtempSync(join(tmpdir(), "beamplan-"));
  try {
    for (const name of names) {
      const path = join(folder, name);
      writeFileSync(path, await LARGEST_INPUTS[name]());
      // Lambda lets the heap take nine tenths of a function's memory.
      const heap = `--max-old-space-size=${Math.floor(0.9 * FUNCTION_MEGABYTES)}`;
      const { clients, ms, peak } = JSON.parse(
        runProcess([process.execPath, heap, here("reading.ts"), path]).lastWords,
      );
      row(name, statSync(path).size / 1e6, clients, duration(ms), peak);
      rmSync(path);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === here("reading.ts")) {
  const path = process.argv[2];
  const { sites } = await readUpload({
    files: [{ name: basename(path), bytes: readFileSync(path) }],
    overrides: SETTINGS,
  });
  const { user, system } = process.cpuUsage();
  console.error(
    JSON.stringify({ clients: clientCount(sites[0]), ms: (user + system) / 1000, peak: peakMegabytes() }),
  );
}

/** Reading clients and giving each its nearest mast, when a slip has put them all far from the masts. */
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readUpload } from "../lib/input/read.ts";
import { writeNetwork } from "./families.ts";
import { duration, figure, median, section } from "./measure.ts";

const PLACES: Record<string, (lat: number, lon: number) => number[]> = {
  "Among the masts": (lat, lon) => [lat, lon],
  "With the longitude's sign lost": (lat, lon) => [lat, -lon],
  "With the latitude's sign changed": (lat, lon) => [-lat, lon],
  "At the antipode": (lat, lon) => [-lat, lon + 180],
};

export async function benchFar(): Promise<void> {
  const row = section("Reading 1,000,000 clients of 5,000 masts", ["Clients", "Time", "Ratio"]);
  const folder = mkdtempSync(join(tmpdir(), "beamplan-bench-"));
  writeNetwork(folder, { sites: 5000, clientsPerSite: 200, seed: 1 });
  const [clients, ...others] = ["clients.csv", "sites.csv", "beamplan.json"].map((name) => ({
    name,
    bytes: readFileSync(join(folder, name)),
  }));
  rmSync(folder, { recursive: true });
  let near: number | undefined;
  for (const [place, move] of Object.entries(PLACES)) {
    const text = String(clients.bytes).replace(/(-?\d+\.\d+),(.*)/g, (_, lat, lon) =>
      move(Number(lat), Number(lon))
        .map((degrees) => degrees.toFixed(6))
        .join(),
    );
    const files = [{ ...clients, bytes: Buffer.from(text) }, ...others];
    const times: number[] = [];
    while (times.length < 3) {
      const start = performance.now();
      await readUpload({ files });
      times.push(performance.now() - start);
    }
    near ??= median(times);
    row(place, duration(median(times)), `${figure(median(times) / near)}×`);
  }
}

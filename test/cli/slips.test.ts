/** The built program, used as a newcomer would. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, it } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "beamplan-slips-"));
afterAll(() => rmSync(folder, { recursive: true }));

const beamplan = (line) =>
  spawnSync(process.execPath, [resolve("dist/beamplan.js"), ...line.split(" ")], {
    encoding: "utf8",
    cwd: folder,
  });
const textOf = (name) => readFileSync(join(folder, name), "utf8");

// Seventy clients are 90 km out, where a beam is 0.03° wide.
const far = Array.from({ length: 70 }, (_, n) => `c${n},${n * 5},90,x`);
const FILES = {
  "clients.csv": `id,azimuth,distance (km),<b>notes\n${far.join("\n")}`,
  "more.csv": "Nom,lat,lon\nnear,45.01,9",
  "masts.csv": "id,lat,lon\nhill,45,9",
};
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
const INPUT = "clients.csv more.csv masts.csv --width 60 --range 2km";

it("solve and batch count the beams that no antenna could make above the verdict, and write one report", () => {
  const [solved, batched] = ["solve", "batch"].map(
    (command) => beamplan(`${command} ${INPUT} --out ${command}`).stdout,
  );
  expect(solved).toMatch(/\n70 beams are narrower than 1°.*--min-width 5.*\n\n70 beams cover 71 clients/);
  expect(solved).not.toContain("--out DIR");
  expect(batched).toMatch(/^70 beams are narrower than 1°.*\n70 beams serve/);
  const page = textOf("solve/report.html");
  expect(page).toMatch(/70 beams are narrower than 1°.*\n<p class="verdict">/);
  expect(page).toContain('{"header":"distance (km)","field":"distance","unit":"km"}');
  expect(page).not.toContain("<b>notes");
  expect(textOf("batch/report.html")).toBe(page);

  expect(beamplan(`verify ${INPUT} solve`).stdout).toMatch(/^OK/);
  expect(beamplan(`solve ${INPUT} --previous batch`).stdout).toMatch(/--out DIR[\s\S]*Nothing has changed/);
  expect(beamplan(`solve ${INPUT} --min-width 5`).stdout).not.toContain("no real antenna");
});

it("inspect shows a file with no flags, and plans nothing", () => {
  const { status, stdout } = beamplan("inspect more.csv");
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^more\.csv: 1 client\n[\s\S]*Nom +id\n[\s\S]*45\.0100°N, 9\.0000°E[\s\S]*2 +near +45\.01 +9\n/,
  );
  expect(JSON.parse(beamplan("inspect more.csv masts.csv --json").stdout)).toMatchObject({
    version: 1,
    readings: [{ holds: "clients" }, { holds: "sites" }],
  });
});

it.each([
  ["solve more.csv --sites 45,9", "Give --site 45,9 for"],
  ["verify more.csv", "needs the input and then its result"],
  ["inspect more.csv --column lat=", 'not among "Nom", "lat", "lon"'],
])("%s is explained", (line, message) =>
  expect(beamplan(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) }),
);

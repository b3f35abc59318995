import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { loadUpload } from "../../lib/cli/upload.ts";
import { readUpload } from "../../lib/input/read.ts";
import { packUpload } from "../../lib/input/upload-zip.ts";
import { dbf, shp } from "../input/formats/writers.ts";
import { idsBySite, LAW } from "../input/helpers.ts";

const folder = mkdtempSync(join(tmpdir(), "beamplan-"));
afterAll(() => rmSync(folder, { recursive: true }));
const FILES = {
  "homes.shp": shp([[1.01, 2]]),
  "homes.DBF": dbf([{ name: "a" }]),
  "homes.shx": "",
  "towers.shp": shp([[1, 2]]),
  "towers.dbf": dbf([{ name: "hill" }]),
  "towers.cpg": "UTF-8",
};
for (const [name, bytes] of Object.entries(FILES)) writeFileSync(join(folder, name), bytes);

it.each([
  [["homes.shp"], "towers.shp"],
  [["homes.DBF", "homes.shp", "homes.shx"], "towers.shp"],
  [["homes.shp", "towers.shp"]],
  [["."], "towers.shp"],
  [["."]],
])("shapefiles in %j, with --sites %s, bring their companions, also when submitted", async (paths, sites) => {
  const flags = { ...LAW, sites: sites && join(folder, sites) };
  const upload = await loadUpload(
    paths.map((path) => join(folder, path)),
    flags,
  );
  for (const given of [upload, { files: [packUpload(upload)] }]) {
    const instance = await readUpload(given);
    expect([idsBySite(instance), instance.warnings]).toEqual([{ hill: ["a"] }, []]);
  }
});

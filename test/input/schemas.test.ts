import { readFileSync } from "node:fs";
import Ajv from "ajv";
import { describe, expect, it } from "vitest";
import { readInstanceObject } from "../../lib/input/read.ts";
import { readResult } from "../../lib/input/read-result.ts";
import { planSite } from "../../lib/planning/plan-site.ts";
import { renderRun } from "../../lib/report/reports.ts";
import { renderSchemas, SCHEMA_FOLDER } from "../../scripts/write-schemas.ts";
import { file, LAW, read, refusal } from "./helpers.ts";

const published = (name) => readFileSync(new URL(name, SCHEMA_FOLDER), "utf8");
const fits = (name, value) =>
  new Ajv({ strictTuples: false }).validate(JSON.parse(published(`${name}.schema.json`)), value);

const NAMES = ["=1+1", "'-x", "''@y", "'plain", '\t"a", b;', "Zoë\n"];
const INSTANCE = {
  sites: NAMES.map((name, index) => ({
    id: name,
    antenna: index === 0 ? LAW : { catalog: [{ name, width: 30.125, range: 1.234, capacity: 4 }] },
    clients: [10.1, 200].map((azimuth) => ({ azimuth, distance: 1 })),
  })),
};

async function solved() {
  const instance = readInstanceObject(INSTANCE);
  const sites = await Promise.all(instance.sites.map((site) => planSite(site, {})));
  const result = { version: 1, sites, rejected: [], warnings: [] };
  const outputs = renderRun(instance, result, { title: "Test" });
  const output = (name) => file(name, Buffer.concat(outputs.find((one) => one.name === name).chunks));
  return { result, output };
}

describe("the published schemas", () => {
  it.each(renderSchemas())("are current, else run `npm run schemas`: %s", (name, text) => {
    expect(published(name)).toBe(text);
  });

  it("accept what is read and written, and refuse a misspelt name", async () => {
    expect(fits("instance", INSTANCE)).toBe(true);
    expect(fits("instance", { area: 1, points: [[0, 1]] })).toBe(true);
    expect(fits("instance", { sites: [{ capcity: 1 }] })).toBe(false);
    expect(fits("settings", { antenna: LAW, columns: { demand: "Mbps" } })).toBe(true);
    expect(fits("settings", { sites: [] })).toBe(false);
    expect(fits("result", (await solved()).result)).toBe(true);
  });
});

describe("our own output", () => {
  it("reads back as the result", async () => {
    const { result, output } = await solved();
    expect(readResult(output("result.json"))).toEqual(result);
  });

  it("is refused as a result when it is something else", async () => {
    expect(await refusal(() => readResult(file("r.json", INSTANCE)))).toContain("is not a beamplan result");
    expect(await refusal(() => readResult(file("r.json", { version: 2 })))).toContain(
      "version: 2 is not known",
    );
    expect(await refusal(() => readResult(file("r.json", { version: 1, sites: [{ id: "a" }] })))).toContain(
      "sites[0].status: is missing",
    );
  });

  it("reads back from beams.csv as installed antennas, whatever the names and the clients' decimal mark", async () => {
    const { result, output } = await solved();
    const { sites, rejected } = await read(
      { "a.json": INSTANCE },
      { decimal: "," },
      { installed: output("beams.csv") },
    );
    const written = ({ id, azimuth, width, range, model, capacity }) => ({
      id,
      azimuth,
      width,
      range,
      model,
      capacity,
    });
    expect(result.sites.map(({ count }) => count)).not.toContain(0);
    expect(sites.map(({ installed }) => installed)).toEqual(
      result.sites.map(({ beams }) => beams.map(written)),
    );
    expect(rejected).toEqual([]);
  });
});

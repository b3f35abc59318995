import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { Command } from "commander";
import { describe, expect, it, onTestFinished } from "vitest";
import { loadUpload } from "../../lib/cli/upload.ts";
import { addUploadOptions } from "../../lib/cli/upload-options.ts";
import { readUpload } from "../../lib/input/read.ts";
import { packUpload } from "../../lib/input/upload-zip.ts";
import { Ids } from "../../lib/model/ids.ts";
import { bytesOf, file, filesOf, idsBySite, LAW, read, refusal, zipOf } from "./helpers.ts";

const POLAR = "id,azimuth,distance\na,1,1\nb,x,1";
const FOLDER = {
  "README.md": "Made-up data",
  "notes.md": "Ask the landlord",
  "beamplan.json": { antenna: LAW, crs: "EPSG:32618", columns: { demand: "Mbps" } },
  "clients.csv": "id,x,y,Mbps\na,500100,1000,5\nb,,,",
  "installed.csv": "site,azimuth,width,range\nhill,0,90,1500",
  "sites.csv": "id,lat,lon\nhill,0,-75",
};

function onDisk(contents) {
  const root = mkdtempSync(join(tmpdir(), "beamplan-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [name, content] of Object.entries(contents)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), bytesOf(content));
  }
  return root;
}

function flagsOf(...args) {
  const command = new Command().exitOverride().configureOutput({ writeErr: () => {} });
  return addUploadOptions(command).parse(args, { from: "user" }).opts();
}

describe("a folder", () => {
  it("says everything with no flags, and reads as its zip does", async () => {
    const instance = await readUpload(await loadUpload([onDisk({ ...FOLDER, ".DS_Store": "" })], {}));
    expect(instance.sites).toMatchObject([
      {
        id: "hill",
        antenna: LAW,
        installed: [{ width: 90 }],
        clients: { ids: Ids.of(["a"]), demands: Float64Array.of(5) },
      },
    ]);
    expect(instance.rejected).toEqual([{ file: "clients.csv", line: 3, reason: "has no position" }]);
    expect(instance.warnings).toEqual([expect.stringMatching(/instance: notes\.md\.$/)]);

    const inside = Object.fromEntries(
      Object.entries(FOLDER).map(([name, content]) => [`plan\\${name}`, content]),
    );
    const zip = zipOf({ ...inside, "__MACOSX/plan/._clients.csv": "" });
    expect(await readUpload({ files: [file("plan.zip", zip)] })).toEqual(instance);
  });

  it("may give a single mast, and be strict", async () => {
    const settings = { site: { id: "roof", lat: 1, lon: 2 } };
    const { sites } = await read({ "a.csv": POLAR, "beamplan.json": settings });
    expect(sites).toMatchObject([{ id: "roof", position: { lat: 1, lon: 2 } }]);
    expect(await refusal(read({ "a.csv": POLAR, "beamplan.json": { strict: true } }))).toContain(
      "a.csv, line 3",
    );
  });

  it("keeps each subfolder's clients to its own sites", async () => {
    const instance = await read({
      "north/clients.csv": "id,lat,lon\na,1,1",
      "north/sites.csv": "id,lat,lon\nn,1.2,1",
      "roof/beamplan.json": { site: { lat: 1.1, lon: 1 } },
      "roof/clients.csv": "id,lat,lon\nc,1,1",
      "sites.csv": "id,lat,lon\ns,1,1",
      "south/clients.csv": "id,lat,lon\nb,1.2,1",
    });
    expect(idsBySite(instance)).toEqual({ n: ["a"], s: ["b"], roof: ["c"] });
  });

  it("makes a site of each file by azimuth, and a failed site of a file that cannot be read", async () => {
    const instance = await read({
      "a.csv": POLAR,
      "b.csv": POLAR,
      "c.json": "{",
      "law.json": { antenna: LAW },
      "notes.txt": "Hello",
    });
    expect(idsBySite(instance)).toEqual({ a: ["a"], b: ["a"], "c.json": [] });
    expect(instance.sites[2].error).toContain("c.json, line 1");
    expect(instance.warnings).toEqual([
      expect.stringContaining("law.json"),
      expect.stringContaining("notes.txt"),
    ]);
  });

  it("is refused when its only clients, its sites or its settings cannot be read", async () => {
    for (const name of ["clients.csv", "sites.csv", "installed.csv", "beamplan.json"]) {
      expect(await refusal(readUpload({ files: filesOf({ ...FOLDER, [name]: "?" }) }))).toMatch(
        new RegExp(`^${name}`),
      );
    }
  });

  it("yields to flags, and leaves out what they name and any earlier output", async () => {
    const root = onDisk({
      ...FOLDER,
      "hubs.csv": "id,lat,lon\nhill,0.1,-75",
      "old/result.json": "",
      "old/report.html": "",
      "out/part.json": "",
    });
    const instance = await readUpload(
      await loadUpload([root], { sites: join(root, "hubs.csv"), out: join(root, "out") }),
    );
    expect(instance.sites).toMatchObject([{ id: "hill", position: { lat: 0.1 } }]);
    expect(instance.warnings).toContain("sites.csv: passed over, since a flag takes its place.");
  });
});

describe("paths", () => {
  it("are named by as much as tells them apart", async () => {
    const root = onDisk({ "a/x.csv": "", "b/x.csv": "" });
    const names = async (...paths) =>
      (
        await loadUpload(
          paths.map((path) => join(root, path)),
          {},
        )
      ).files.map(({ name }) => name);
    expect(await names("a/x.csv", "a/x.csv")).toEqual(["x.csv"]);
    expect(await names("a/x.csv", "b/x.csv")).toEqual(["a/x.csv", "b/x.csv"]);
    expect(await names("a", "b")).toEqual(["a/x.csv", "b/x.csv"]);
  });

  it("that are missing or of no use are refused", async () => {
    const root = onDisk({ "photo.png": "" });
    expect(await refusal(loadUpload([join(root, "none.csv")], {}))).toContain(
      "none.csv: there is no such file",
    );
    expect(await refusal(loadUpload([root], {}))).toContain("holds nothing that can be read");
    expect(await refusal(loadUpload([], { sites: root }))).toContain("is a folder");
  });
});

describe("flags", () => {
  it("become settings", async () => {
    const flags = flagsOf(
      "--min-width",
      "5",
      "--site",
      "-37.8,144.9",
      "--column",
      "demand=a=b",
      "--column",
      "site=",
      "--strict",
    );
    expect((await loadUpload([], flags)).overrides).toEqual({
      antenna: { minWidth: 5 },
      site: { lat: -37.8, lon: 144.9 },
      columns: { demand: "a=b", site: "" },
      strict: true,
    });
  });

  it.each([
    ["--range", "2 leagues"],
    ["--width", ""],
    ["--site", "144.9,-37.8"],
    ["--column", "lat"],
  ])("refuse %s %s", (...args) => {
    expect(() => flagsOf(...args)).toThrow(/is invalid\. Give/);
  });
});

describe("archives", () => {
  it("read as what they hold, however they nest", async () => {
    const plain = await read({ "a.csv": POLAR });
    expect(await read({ "a.csv.gz": gzipSync(POLAR) })).toEqual(plain);
    expect(
      await read({ "upload.bin": gzipSync(zipOf({ "in.zip": zipOf({ "a.csv.gz": gzipSync(POLAR) }) })) }),
    ).toEqual(plain);
  });

  it("give no name that leads out of a folder", async () => {
    const instance = await read({ "a.zip": zipOf({ "../../a.csv": POLAR, "/b.csv": POLAR }) });
    expect(Object.keys(idsBySite(instance)).sort()).toEqual(["a", "b"]);
  });

  it("are refused when one digit in them has changed", async () => {
    const zip = Buffer.from(zipOf({ "a.csv": POLAR }, { level: 0 }));
    zip.write("a,7", zip.indexOf("a,1"));
    expect(await refusal(read({ "a.zip": zip }))).toContain("checksum");
  });
});

describe("a packed upload", () => {
  const upload = {
    files: [
      file("a.csv", "lat,lon\n1,1\nx,y"),
      file("a.csv", "lat,lon\n1,1.1"),
      file("z.zip", zipOf({ "b.csv": "lat,lon\n1,1\n1," })),
    ],
    overrides: { capacity: 3, antenna: { range: 10 } },
    settings: file("law.json", { antenna: LAW }),
    sites: file("hubs.csv", "id,lat,lon\nhill,1,1"),
    installed: file("old.csv", "azimuth,width,range\n1,2,3\n1,2,"),
    defaults: [file("defaults.json", { shards: 2 })],
  };

  it("reads as the upload does, and takes the bucket's defaults", async () => {
    const instance = await readUpload(upload);
    expect(instance.rejected.map((row) => row.file)).toEqual(["a.csv", "z.zip/b.csv", "old.csv"]);
    expect(await readUpload({ files: [packUpload(upload)] })).toEqual(instance);
    const { sites } = await readUpload({
      files: [packUpload(upload)],
      defaults: [file("d.json", { shards: 9, timeLimit: 5 })],
    });
    expect(sites[0].rules).toEqual({ algorithm: "exact", capacity: 3, shards: 2, timeLimit: 5 });
  });

  it("is the same bytes for the same upload, and a lone file stays itself", () => {
    expect(packUpload({ ...upload, overrides: { antenna: { range: 10 }, capacity: 3 } })).toEqual(
      packUpload(upload),
    );
    expect(packUpload({ files: [upload.sites], overrides: { strict: undefined } })).toBe(upload.sites);
  });
});

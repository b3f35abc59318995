import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { FolderStore } from "../../lib/adapters/folder-store.ts";
import { claimFolder, fillFolder } from "../../lib/adapters/output-folder.ts";
import { MemoryStore } from "../pipeline/world.ts";
import { hill, render } from "../report/fixtures.ts";
import { filesIn, scratch } from "./scratch.ts";
import { storeContract } from "./store-contract.ts";

describe("the folder store", () => storeContract(() => new FolderStore(scratch())));
describe("the simulation's store", () => storeContract(() => new MemoryStore()));

describe("an output folder", () => {
  const write = (_, path) => writeFile(path, "new");
  const manifest = { run: "r", files: ["result.json", "changes.csv"] };

  test.each([
    ["solve", { "result.json": "", "report.html": "", "changes.csv": "" }],
    ["solve, with its page", render([hill()], { previous: [] })],
    ["a run", { "manifest.json": manifest, "result.json": "", "changes.csv": "" }],
  ])("loses what %s left there, and nothing else", async (_, earlier) => {
    const folder = scratch({ ...earlier, "notes.txt": "mine" });
    await fillFolder(folder, ["result.json"], write);
    expect(filesIn(folder)).toEqual({ "result.json": "new", "notes.txt": "mine" });
  });

  test.each([
    ["clients.csv", {}],
    ["result.json", { "clients.csv": "" }],
    ["manifest.json", {}],
    ["beams.kml", { "manifest.json": manifest }],
    ["changes.csv", render([hill()])],
  ])("is refused when the user has a %s there (%#)", async (name, others) => {
    const folder = scratch({ ...others, [name]: "{}" });
    await expect(fillFolder(folder, ["result.json"], write)).rejects.toThrow(
      `${name} is not one of beamplan's`,
    );
    expect(filesIn(folder)[name]).toBe("{}");
  });

  test("can be filled again after an earlier release died halfway", async () => {
    const folder = scratch({ ".beamplan-writing": "", "clients.csv": "half" });
    await fillFolder(folder, ["result.json"], write);
    expect(filesIn(folder)).toEqual({ "result.json": "new" });
  });

  test("takes no name but a report's, and cannot be a file", async () => {
    await expect(fillFolder(scratch(), ["../result.json"], write)).rejects.toThrow("new to this beamplan");
    await expect(claimFolder(join(scratch({ file: "" }), "file"))).rejects.toThrow("cannot be made a folder");
  });
});

test("the folder store forgets what was first written provisionally, and nothing else", async () => {
  const folder = scratch({ "left.tmp": "half" });
  let isProvisional = false;
  const store = new FolderStore(folder, () => isProvisional);
  const body = { chunks: [Buffer.from("x")] };
  await store.put("a/before", body);
  isProvisional = true;
  await Promise.all([store.put("a/before", body), store.put("a/after", body), store.putIf("a/once", body)]);
  store.tidy();
  expect((await store.list("a/")).map(({ key }) => key)).toEqual(["a/before"]);
  expect(filesIn(folder)).toEqual({});
});

/** A folder of reports is replaced whole or not at all, whichever call to the disk fails or is the process's last. */
import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { claimFolder, fillFolder } from "../../lib/adapters/output-folder.ts";
import { filesIn, scratch } from "./scratch.ts";

const disk = vi.hoisted(() => ({ before: (_call) => {} }));
vi.mock("node:fs", async (original) => {
  const real = await original();
  const watched = (call) => [
    call,
    (...args) => {
      disk.before(call);
      return real[call](...args);
    },
  ];
  return {
    ...real,
    ...Object.fromEntries(["mkdirSync", "renameSync", "rmSync", "writeFileSync"].map(watched)),
  };
});
const heal = () => Object.assign(disk, { before: () => {} });
afterEach(heal);

const OLD = { "result.json": "old", "report.html": "old", "changes.csv": "old", "notes.txt": "mine" };
const NAMES = ["result.json", "beams.csv", "report.html"];
const NEW = { "result.json": "new", "beams.csv": "new", "report.html": "new", "notes.txt": "mine" };
const fill = (folder) => fillFolder(folder, NAMES, async (_, path) => writeFileSync(path, "new"));

function failing(call, code, turn) {
  let calls = 0;
  disk.before = (each) => {
    if (each === call && (turn === undefined || calls++ === turn))
      throw new Error(`${code}: as the system words it`);
  };
}

test.each([
  ["writeFileSync", 3, "ENOSPC", "the disk is full"],
  ["renameSync", 7, "EBUSY", "another program has one of its files open"],
  ["mkdirSync", 0, "EROFS", "read-only disk"],
  ["mkdirSync", 0, "EACCES", "read-only for you"],
])(
  "when %s fails (%i turns) with %s, the old reports stay and the cause is named",
  async (call, turns, code, cause) => {
    for (const turn of turns > 0 ? Array(turns).keys() : [undefined]) {
      const folder = scratch(OLD);
      failing(call, code, turn);
      await expect(fill(folder)).rejects.toMatchObject({
        name: "UsageError",
        message: expect.stringContaining(cause),
      });
      heal();
      expect([filesIn(folder), readdirSync(folder).length]).toEqual([OLD, 4]);
    }
  },
);

test("after a kill at any call, the next claim leaves all the old reports or all the new", async () => {
  const [folder, kills] = [scratch(OLD), scratch()];
  let count = 0;
  disk.before = () => cpSync(folder, join(kills, String(count++)), { recursive: true });
  await fill(folder);
  heal();
  const outcomes = [];
  for (let kill = 0; kill < count; kill++) {
    const left = join(kills, String(kill));
    await claimFolder(left);
    expect([OLD, NEW]).toContainEqual(filesIn(left));
    expect(readdirSync(left)).toHaveLength(4);
    outcomes.push(filesIn(left)["result.json"]);
  }
  expect(outcomes.join(" ")).toMatch(/^(old ){5,}(new ?){3,}$/);
});

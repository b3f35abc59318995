/** The built commands under Ctrl-C, side by side, and on a disk that takes no more. */
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { filesIn, scratch, writeFiles } from "../adapters/scratch.ts";
import { eventually, ROOT, runCli, startCli } from "../cloud/cli.ts";
import { town } from "../planning/assign/networks.ts";

/** Its search takes far longer than any test waits. */
const ENDLESS = { ...town(6, 60, 1), assign: "best", capacity: 7, effort: 1000 };
const OLD = { "out/result.json": "old", "out/report.html": "old" };

/** Loaded into each thread, it tells when the one for Ctrl-C has begun to wait. */
const TELL_TALE = `const { wait } = Atomics;
  if (require("node:worker_threads").workerData instanceof Int32Array)
    Atomics.wait = (...args) => require("node:fs").writeSync(2, "listening\\n") && wait(...args);`;

async function searching(cwd, command, preload = "") {
  writeFiles(cwd, { "preload.cjs": TELL_TALE + preload });
  const started = startCli(cwd, [command, "net.json", "--out", "out"], {
    NODE_OPTIONS: "--require ./preload.cjs",
  });
  let said = "";
  started.child.stderr.on("data", (piece) => {
    said += piece;
  });
  const until = (words) => eventually(() => said.includes(words) || started.child.exitCode !== null);
  await until("listening");
  return { ...started, until };
}

test.each(["solve", "batch"])(
  "Ctrl-C ends the search of %s, which writes a sound plan and says so",
  async (command) => {
    const cwd = scratch({ "net.json": ENDLESS, ...OLD });
    const { child, ended } = await searching(cwd, command);
    child.kill("SIGINT");
    expect(await ended).toMatchObject({
      code: 130,
      stderr: expect.stringContaining("warning: The search was interrupted"),
    });
    expect((await runCli(cwd, ["verify", "net.json", "out"])).stdout).toMatch(/^OK: 36 sites/);
    expect(JSON.parse(filesIn(cwd, "out")["result.json"]).network.status).toBe("feasible");
  },
);

test("a batch that was interrupted searches again when it is run again", async () => {
  const cwd = scratch({ "net.json": ENDLESS });
  for (let turn = 0; turn < 2; turn++) {
    const { child, ended } = await searching(cwd, "batch");
    child.kill("SIGINT");
    expect(await ended).toMatchObject({ code: 130, stderr: expect.not.stringContaining("Resuming") });
  }
});

test("a second Ctrl-C stops a command that holds its thread, and the old plan stays", async () => {
  const cwd = scratch({ "net.json": ENDLESS, ...OLD });
  const { child, ended, until } = await searching(cwd, "solve", "console.error = () => { for (;;); };");
  child.kill("SIGINT");
  await until("Press Ctrl-C again");
  child.kill("SIGINT");
  await ended;
  expect(child.signalCode).toBe("SIGINT");
  expect(filesIn(cwd, "out")).toEqual({ "result.json": "old", "report.html": "old" });
});

test("a folder that is in use turns others away, until its user is killed", async () => {
  const cwd = scratch({ "net.json": ENDLESS, "small.json": town(1, 5, 1) });
  const { child, ended } = await searching(cwd, "batch");
  const state = () => readdirSync(join(cwd, "out"), { recursive: true }).sort();
  const before = state();
  for (const command of ["batch", "solve"]) {
    expect(await runCli(cwd, [command, "small.json", "--out", "out"])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("out is in use by another beamplan"),
    });
  }
  expect(state()).toEqual(before);
  child.kill("SIGKILL");
  await ended;
  expect((await runCli(cwd, ["batch", "small.json", "--out", "out"])).code).toBe(0);
});

// A limit on the size of files stands for a full disk, which takes privileges to make.
test.skipIf(process.platform === "win32").each(["solve", "batch"])(
  "where its files do not fit, %s keeps the old plan and names the cause",
  (command) => {
    const cwd = scratch({ "net.json": town(1, 200, 1), ...OLD });
    const args = [process.execPath, `${ROOT}dist/beamplan.js`, command, "net.json", "--out", "out"];
    const { status, stderr } = spawnSync("sh", ["-c", 'ulimit -f 40; exec "$@"', "sh", ...args], {
      cwd,
      encoding: "utf8",
    });
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining("error: out cannot be written: a file is larger"),
    ]);
    expect(filesIn(cwd, "out")).toEqual({ "result.json": "old", "report.html": "old" });
  },
);

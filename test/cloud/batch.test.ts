import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeNetwork } from "../../bench/families.ts";
import { filesIn, scratch, writeFiles } from "../adapters/scratch.ts";
import { network, resultOf, site, solvedDirectly, statuses } from "../pipeline/network.ts";
import { eventually, runCli, startCli } from "./cli.ts";

const batch = (cwd, ...args) => runCli(cwd, ["batch", ...args, "--out", "out"]);

function reportsIn(cwd) {
  const { "manifest.json": _, ...reports } = filesIn(cwd, "out");
  return reports;
}

function partsIn(cwd) {
  const state = join(cwd, "out/.beamplan");
  const paths = existsSync(state) ? readdirSync(state, { recursive: true }) : [];
  return paths
    .filter((path) => path.endsWith(".part"))
    .map((path) => `${path} ${statSync(join(state, path)).mtimeMs}`);
}

test.each(["1", "3"])(
  "on %s workers, it leaves the reports that solving in one go gives",
  async (workers) => {
    const cwd = scratch({ "net.json": network() });
    const { code, stdout } = await batch(cwd, "net.json", "--workers", workers);
    expect(code).toBe(0);
    expect(stdout).toMatch(
      /^\d+ beams serve \d+ of 72 clients\.\n3 sites: all proven minimal\.\n\d+ beams have under 1° of margin.*\n.* 1 site .*ridge \(3 shards\)\.\n.*report\.html\n$/,
    );
    expect(reportsIn(cwd)).toEqual(await solvedDirectly(network()));
    expect(JSON.parse(filesIn(cwd, "out")["manifest.json"]).state).toBe("succeeded");
  },
);

test("killed midway, it resumes, and solves nothing twice", async () => {
  const cwd = scratch();
  writeNetwork(join(cwd, "in"), { sites: 400, clientsPerSite: 200, seed: 1 });
  const { child, ended } = startCli(cwd, ["batch", "in", "--out", "out", "--workers", "1"]);
  await eventually(() => partsIn(cwd).length > 0);
  child.kill("SIGKILL");
  await ended;
  const before = partsIn(cwd);
  expect(filesIn(cwd, "out")).toEqual({});

  const { code, stderr } = await batch(cwd, "in");
  expect(code).toBe(0);
  expect(stderr).toContain(`Resuming: ${before.length} of `);
  expect(partsIn(cwd)).toEqual(expect.arrayContaining(before));
  expect(filesIn(cwd, "out")["result.json"]).toBe((await runCli(cwd, ["solve", "in", "--json"])).stdout);
});

test("run again, it restores a report without solving", async () => {
  const cwd = scratch({ "net.json": network() });
  await batch(cwd, "net.json");
  const [reports, parts] = [reportsIn(cwd), partsIn(cwd)];
  rmSync(join(cwd, "out/beams.csv"));
  writeFiles(cwd, { "out/summary.csv": "edited" });
  await batch(cwd, "net.json");
  expect(reportsIn(cwd)).toEqual(reports);
  expect(partsIn(cwd)).toEqual(parts);
});

test("a changed file, flag or previous plan is never served old results, nor old files", async () => {
  const cwd = scratch({ "net.json": network(), "out/notes.txt": "mine" });
  await batch(cwd, "net.json");
  const first = resultOf(reportsIn(cwd));
  const changed = { ...network(), sites: [site("hill", 30, 5)] };
  writeFiles(cwd, { "net.json": changed });
  await batch(cwd, "net.json", "--previous", "out/result.json");
  expect(reportsIn(cwd)).toEqual({ ...(await solvedDirectly(changed, first)), "notes.txt": "mine" });

  await batch(cwd, "net.json", "--algorithm", "sweep");
  expect(resultOf(reportsIn(cwd))).toEqual(
    resultOf(await solvedDirectly({ ...changed, algorithm: "sweep" })),
  );
  expect(Object.keys(reportsIn(cwd))).not.toContain("changes.csv");
  expect(readdirSync(join(cwd, "out/.beamplan"))).toHaveLength(1);
});

test("a folder's only file keeps its path in what is reported, as in solve", async () => {
  const cwd = scratch({ "in/north/net.json": { ...network(), clients: [{ id: "lost", site: "hill" }] } });
  await batch(cwd, "in");
  await runCli(cwd, ["solve", "in", "--out", "solved"]);
  expect(reportsIn(cwd)["result.json"]).toContain("north/net.json");
  expect(reportsIn(cwd)).toEqual(filesIn(cwd, "solved"));
});

test("a failed site exits with 1, and the others are reported", async () => {
  const upload = network();
  upload.sites[0].antenna = { width: -1, range: 5 };
  const cwd = scratch({ "net.json": upload });
  expect(await batch(cwd, "net.json")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Site hill: net\.json/),
  });
  expect(statuses(reportsIn(cwd))).toEqual({ hill: "failed", ridge: "optimal", vale: "optimal" });
});

test("unreadable input exits with 2, says what solve says, and leaves nothing", async () => {
  const cwd = scratch({ "net.json": "{" });
  const { code, stdout, stderr } = await batch(cwd, "net.json");
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr).toContain((await runCli(cwd, ["solve", "net.json"])).stderr);
  expect(readdirSync(join(cwd, "out"))).toEqual([]);
});

test("it will not write clients.csv over the input", async () => {
  const files = { "clients.csv": "azimuth,distance\n1,2\n" };
  const cwd = scratch(files);
  const { code } = await runCli(cwd, ["batch", "clients.csv", "--width", "9", "--range", "9", "--out", "."]);
  expect(code).toBe(2);
  expect(filesIn(cwd)).toEqual(files);
});

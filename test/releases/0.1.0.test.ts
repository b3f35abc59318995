/** What the first release stored still opens. */
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import * as library from "../../lib/index.ts";
import { recentRuns } from "../../lib/pipeline/runs/status.ts";
import { World } from "../pipeline/world.ts";
import { beamplan, keptBy, rowsOf, worldWith } from "./kept.ts";

const scratch = mkdtempSync(join(tmpdir(), "beamplan-releases-"));
afterAll(() => rmSync(scratch, { recursive: true }));

const countsOf = ({ sites }) => sites.map(({ id, status, count }) => [id, status, count]);

describe.each(["0.1.0"])("release %s", (release) => {
  const { path, text, json, zip } = keptBy(release);
  const [upload, result] = [json("input/network.json"), json("output/result.json")];

  test("its instance gets the same counts, and its result verifies", async () => {
    expect(countsOf(await library.solve(upload))).toEqual(countsOf(result));
    expect(await library.verify(upload, result)).toEqual([]);
  });

  test("its result stays as a previous plan, and the sheets only gain columns at the right", () => {
    const out = join(scratch, release);
    const previous = ["--previous", path("output/result.json")];
    expect(beamplan("solve", path("input/network.json"), ...previous, "--out", out).status).toBe(0);
    expect(JSON.parse(readFileSync(join(out, "result.json"), "utf8")).sites).toMatchObject(result.sites);
    for (const sheet of ["summary.csv", "beams.csv", "clients.csv", "changes.csv"]) {
      const before = rowsOf(text(`output/${sheet}`));
      const now = rowsOf(readFileSync(join(out, sheet), "utf8"));
      expect(now.map((row, line) => row.slice(0, before[line]?.length))).toEqual(before);
    }
  });

  test("its beams.csv reads as installed antennas", () => {
    const installed = ["--installed", path("output/beams.csv")];
    const { stdout } = beamplan("solve", path("input/network.json"), ...installed, "--json");
    const masts = JSON.parse(stdout).sites.filter(({ rectangles }) => !rectangles);
    expect(masts.map(({ newCount }) => newCount)).toEqual([0, 0, 0, 0]);
  });

  describe("its bucket", () => {
    const { savedAt, finished, underWay, messages } = json("queue.json");
    let world = new World();

    beforeEach(async () => {
      vi.useFakeTimers({ toFake: ["Date"], now: Date.parse(savedAt) + 3_600_000 });
      world = await worldWith(zip("bucket.zip"));
    });
    afterEach(() => vi.useRealTimers());

    test("lists its runs, with their totals", async () => {
      const states = (await recentRuns(world.store, 10)).map(({ state }) => state);
      expect(states.sort()).toEqual(["running", "succeeded", "succeeded"]);
      expect((await world.status(finished)).summary).toMatchObject({ sites: 5, beams: 23, unreachable: 1 });
    });

    test("finishes the run that was under way, with whole rows in every sheet", async () => {
      for (const message of messages) world.send(message);
      await world.settle();
      expect([world.errors, (await world.status(underWay)).state]).toEqual([[], "succeeded"]);
      const reports = world.reports(underWay);
      expect(countsOf(JSON.parse(reports["result.json"]))).toEqual(countsOf(result));
      expect(await library.verify(upload, JSON.parse(reports["result.json"]))).toEqual([]);
      for (const sheet of ["summary.csv", "beams.csv", "clients.csv"]) {
        const rows = rowsOf(reports[sheet]);
        expect(rows).toHaveLength(rowsOf(text(`output/${sheet}`)).length);
        expect(new Set(rows.map((row) => row.length)).size).toBe(1);
      }
    });

    test("holds the next night to its baseline", async () => {
      world.send({ step: "nightly", time: new Date().toISOString() });
      await world.settle();
      const [night] = await recentRuns(world.store, 1);
      const reports = world.reports(night.run);
      expect(JSON.parse(reports["result.json"]).sites).toMatchObject(result.sites);
      expect(rowsOf(reports["changes.csv"])).toHaveLength(1);
    });
  });
});

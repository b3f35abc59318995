/** An error at any step of one site fails that site, and costs the others nothing. */
import { afterEach, expect, test, vi } from "vitest";
import { solve } from "../../lib/index.ts";
import { ANTENNA, resultOf, site } from "./network.ts";
import { World } from "./world.ts";

const { broken, breakable } = vi.hoisted(() => {
  const broken = { step: undefined };
  const breakable = (name, siteOf) => async (original) => {
    const real = await original();
    const guarded = (...given) => {
      const { id, kind } = siteOf(given[0]);
      if (broken.step === name && id === "bad" && kind !== "invalid")
        throw new TypeError("boom\n  at a.js:1");
      return real[name](...given);
    };
    return { ...real, [name]: guarded };
  };
  return { broken, breakable };
});
vi.mock("../../lib/planning/group/covered.ts", (real) => breakable("remainderOf", ({ site }) => site)(real));
vi.mock("../../lib/check/verify.ts", (real) => breakable("verifySite", (site) => site)(real));
vi.mock("../../lib/report/measurements.ts", (real) => breakable("measureSite", (site) => site)(real));
afterEach(() => {
  broken.step = undefined;
});

const upload = (settings) => ({
  antenna: ANTENNA,
  sites: [site("first", 5, 1), site("bad", 7, 2, settings), site("last", 5, 3)],
});

function expectOnlyBadToFail({ sites }) {
  expect(sites.map(({ status }) => status)).toEqual(["optimal", "failed", "optimal"]);
  expect(sites[1].error).toMatch(/ stopped on an unexpected error \(boom\)\. /);
  expect(sites[1].unreachable).toHaveLength(7);
}

test.each(["remainderOf", "verifySite"])("in the library, where %s throws", async (step) => {
  broken.step = step;
  expectOnlyBadToFail(await solve(upload()));
});

test.each([
  ["remainderOf", {}],
  ["remainderOf", { shards: 3 }],
  ["verifySite", {}],
  ["measureSite", {}],
])("in a run, where %s throws (%o)", async (step, settings) => {
  broken.step = step;
  const world = new World();
  const run = await world.upload("net.json", upload(settings));
  await world.settle();
  expect(world.errors).toEqual([]);
  expectOnlyBadToFail(resultOf(world.reports(run)));
});

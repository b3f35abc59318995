/** A plan that does not pass verification fails its site and no other, in the library, `solve` and a run alike. */
import { afterEach, expect, test, vi } from "vitest";
import { solve } from "../../lib/index.ts";
import { ANTENNA, network, parts, resultOf, site, solvedDirectly } from "./network.ts";
import { World } from "./world.ts";

const { spoiled, spoil } = vi.hoisted(() => {
  const spoiled = { step: undefined, site: undefined };
  const spoil = (step, result, change) =>
    spoiled.step === step && spoiled.site === result.id
      ? { ...result, beams: result.beams.map((beam) => ({ ...beam, ...change(beam) })) }
      : result;
  return { spoiled, spoil };
});
vi.mock("../../lib/planning/plan-site.ts", async (original) => {
  const real = await original();
  const turned = ({ azimuth }) => ({ azimuth: (azimuth + 180) % 360 });
  return { ...real, planSite: async (...given) => spoil("aiming", await real.planSite(...given), turned) };
});
vi.mock("../../lib/planning/channels/network.ts", async (original) => {
  const real = await original();
  async function shareChannels(...given) {
    const { results, channels } = await real.shareChannels(...given);
    return { results: results.map((result) => spoil("channels", result, () => ({ channel: 99 }))), channels };
  }
  return { ...real, shareChannels };
});
afterEach(() => {
  spoiled.step = undefined;
});

const MAST = parts().sites[0].id;
const ON_AIR = { antenna: ANTENNA, channels: 12, sites: [site("hill", 20, 1), site("vale", 12, 3)] };

test.each([
  ["a lone site", network(), "aiming", "hill", "does not cover client"],
  ["a site whose shards are spread", network(), "aiming", "ridge", "does not cover client"],
  ["a mast of a region", parts(), "aiming", MAST, "does not cover client"],
  ["a mast within a budget", { ...parts(), budget: 40 }, "aiming", MAST, "does not cover client"],
  ["a draft", ON_AIR, "aiming", "hill", "does not cover client"],
  ["a plan that was sound until it was amended", ON_AIR, "channels", "vale", "is on channel 99"],
])("%s", async (_, upload, step, id, fault) => {
  Object.assign(spoiled, { step, site: id });
  const reports = await solvedDirectly(upload);
  const failed = resultOf(reports).sites.filter(({ status }) => status === "failed");
  expect(failed).toMatchObject([{ id, beams: [] }]);
  expect(failed[0].error).toMatch(new RegExp(`^The plan did not pass verification: beam \\S+ ${fault}`));
  expect((await solve(upload)).sites).toEqual(resultOf(reports).sites);

  const world = new World();
  const run = await world.upload("net.json", upload);
  await world.settle();
  expect(world.errors).toEqual([]);
  expect(world.reports(run)).toEqual(reports);
  expect((await world.status(run)).state).toBe("partial");
});

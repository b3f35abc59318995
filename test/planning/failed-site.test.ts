/** What a network claims when channels leave one of its sites with no plan. */
import { expect, test } from "vitest";
import { solve } from "../../lib/index.ts";
import { scratch } from "../adapters/scratch.ts";
import { solvedDirectly } from "../pipeline/network.ts";
import { beamplan } from "../releases/kept.ts";
import { planFaults } from "./plan-faults.ts";

const at = (...azimuths) => azimuths.map((azimuth) => ({ azimuth, distance: 500 }));

/** The two clients of `crowded` share a direction, and no beam can carry both. */
const upload = {
  assign: "best",
  capacity: 1,
  channels: 1,
  antenna: { catalog: [{ name: "horn", width: 30, range: 3000 }] },
  sites: [
    { id: "crowded", guard: 10, clients: at(0, 0) },
    { id: "open", clients: at(0) },
  ],
};

test("its missing beams are not called a saving", async () => {
  const result = await solve(upload);
  expect(result.sites.map(({ status }) => status)).toEqual(["failed", "optimal"]);
  expect(result.network).toMatchObject({ count: 1, nearestCount: 2 });
  const { stdout } = beamplan("solve", scratch({ "network.json": JSON.stringify(upload) }));
  expect(stdout).toContain("1 beam covers 1 of 3 clients");
  expect(stdout).not.toContain("saves");
  expect((await solvedDirectly(upload))["report.html"]).not.toContain("<dt>Beams saved");
});

test("a bound that was lost with it is not given as 0", () => {
  const { stdout } = beamplan("solve", "examples/valley", "--channels", "1", "--guard", "60");
  expect(stdout).toContain("No bound is proven, so fewer may do.");
  expect(stdout).not.toContain("at least 0");
});

test("the verifier refuses to call it optimal", async () => {
  const result = await solve(upload);
  expect(await planFaults(upload, result)).toEqual([]);
  result.network.status = "optimal";
  expect(await planFaults(upload, result)).toEqual(["Network: it is called optimal, but a site failed"]);
});

test("only a failure excuses a result from counting its conflicts", async () => {
  const uncounted = async (instance) =>
    planFaults(instance, { ...(await solve(instance)), channels: undefined });
  expect(await uncounted(upload)).toEqual([]);
  expect(await uncounted({ ...upload, channels: 2 })).toEqual([
    "The result does not count the clients in conflict between masts",
  ]);
});

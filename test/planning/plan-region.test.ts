import { expect, test, vi } from "vitest";
import { solve, verify } from "../../lib/index.ts";
import { parts } from "../pipeline/network.ts";

// Of the three parts, only the site `ridge` is one mast.
vi.mock("../../lib/solver/solve.ts", async (original) => {
  const real = await original();
  const faulty =
    (search) =>
    async (network, ...rest) => {
      if (network.masts.length === 1) throw new TypeError("a bug");
      return search(network, ...rest);
    };
  return { solve: faulty(real.solve), offersOf: faulty(real.offersOf) };
});

test.each([{}, { minimize: "cost", beamCost: 5 }, { budget: 4 }])(
  "with %j, a fault in one region's search fails its sites alone, and loses no client",
  async (settings) => {
    const upload = { ...parts(), ...settings };
    upload.sites.at(-1).shards = 1;
    const result = await solve(upload);
    const failed = result.sites.filter(({ status }) => status === "failed");
    expect(failed).toMatchObject([{ id: "ridge", error: expect.stringMatching(/^Choosing masts .*a bug/) }]);
    expect(result.network.status).toBe("feasible");
    expect(result.network.count).toBeGreaterThanOrEqual(4);
    expect(await verify(upload, result)).toEqual(["Site ridge: it failed, and has no plan to check"]);
  },
);

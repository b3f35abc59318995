import { describe, expect, it } from "vitest";
import { solve, verify } from "../../lib/index.ts";
import { CATALOG, LAW, mast } from "../planning/planned.ts";

const CLIENTS = [
  [350, 1000],
  [80, 1000],
  [30, 3900],
  [200, 3900],
  [100, 9000],
];
const NORTH = { id: "up", azimuth: 280, width: 20, range: 500 };
const law = mast({ ...LAW, minWidth: 10, maxWidth: 200 }, CLIENTS, [NORTH]);
const wide = (site) => site.beams.find(({ clients }) => clients.includes("c0"));
const installed = (site) => site.beams.find(({ id }) => id === "up");

async function faultsAfter(instance, change, settings) {
  const result = await solve(instance);
  expect(await verify(instance, result)).toEqual([]);
  change(result.sites[0], result);
  return (await verify(instance, result, settings)).join("\n");
}

describe("the verifier rejects", () => {
  it.each([
    ["a lost client", (site) => wide(site).clients.shift(), "client c0 is neither served nor listed"],
    ["a client served twice", (site) => wide(site).clients.push("c0"), "client c0 is listed more than once"],
    ["an invented client", (site) => wide(site).clients.push("nobody"), "client nobody is not in the input"],
    ["a beam turned away", (site) => Object.assign(wide(site), { azimuth: 200 }), "does not cover client c0"],
    ["a beam cut short", (site) => Object.assign(wide(site), { range: 999.99 }), "does not cover client c0"],
    [
      "a beam too wide for its range",
      (site) => Object.assign(wide(site), { range: 3000 }),
      "at 3000 m may be at most",
    ],
    [
      "a beam over the widest",
      (site) => Object.assign(wide(site), { width: 210, range: 1000 }),
      "within 10° to 200°",
    ],
    ["a beam under the narrowest", (site) => Object.assign(wide(site), { width: 5 }), "within 10° to 200°"],
    [
      "an arc that misses a client",
      (site) => Object.assign(wide(site), { arc: [0, 80] }),
      "arc that leaves out client c0",
    ],
    ["a missing arc", (site) => delete wide(site).arc, "arc that leaves out client c0"],
    [
      "an arc wider than its beam",
      (site) => Object.assign(wide(site), { arc: [100, 90] }),
      "arc wider than itself",
    ],
    ["a wrong count", (site) => site.count++, "its count is 5, but it lists 4"],
    ["a wrong count of new beams", (site) => site.newCount--, "count of new beams is 2"],
    ["a bound over the count", (site) => site.lowerBound++, "is over its count"],
    ["an optimum with a gap", (site) => site.lowerBound--, "it is called optimal"],
    [
      "a failure with a plan",
      (site) => Object.assign(site, { status: "failed" }),
      "must have an error and no plan",
    ],
    ["a wrong load", (site) => Object.assign(wide(site), { load: 9 }), "carries 2, not 9"],
    ["two beams of one id", (site) => Object.assign(site.beams[0], { id: site.beams[1].id }), "same id"],
    [
      "a reachable client given up",
      (site) => site.unreachable.push({ id: wide(site).clients.shift() }),
      "but a beam can serve it",
    ],
    ["an installed beam that moved", (site) => installed(site).azimuth++, "has been changed"],
    ["an installed beam left out", (site) => site.beams.pop(), "installed beam up is missing"],
    ["an idle beam not marked", (site) => delete installed(site).idle, "must be marked idle"],
    [
      "a new beam passed off as installed",
      (site) => Object.assign(wide(site), { installed: true }),
      "no such antenna",
    ],
    ["a missing site", (_, result) => result.sites.pop(), "Site hill: it is missing"],
    ["a repeated site", (site, result) => result.sites.push(site), "is in the result twice"],
    ["an invented rejected row", (_, result) => result.rejected.push({}), "has 0 unread rows"],
  ])("%s", async (_, change, fault) => {
    expect(await faultsAfter(law, change)).toContain(fault);
  });

  it("a plan over the overlap limit or the capacity", async () => {
    const instance = mast(LAW, [
      [350, 1000],
      [80, 1000],
      [30, 9000],
    ]);
    expect(await faultsAfter(instance, () => {}, { maxOverlap: 1 })).toContain("at 30 the overlap is 2 deep");
    expect(await faultsAfter(instance, () => {}, { capacity: 1 })).toContain(
      "carries 2, over its capacity of 1",
    );
  });

  it("a beam that is not in the catalog", async () => {
    expect(await faultsAfter(mast(CATALOG, CLIENTS), (site) => site.beams[0].range++)).toContain(
      "is not a catalog model",
    );
  });

  it("a client given up that an installed beam has room for", async () => {
    const instance = mast(
      CATALOG,
      [
        [0, 8000],
        [1, 8000],
      ],
      [{ azimuth: 0, width: 10, range: 9000 }],
    );
    expect(
      await faultsAfter(instance, (site) => site.unreachable.push({ id: site.beams[0].clients.pop() })),
    ).toContain("but a beam can serve it");
  });

  const rectangles = {
    area: 8,
    period: 20,
    points: [
      [16, 1],
      [19, 4],
      [1, 4],
      [4, 1],
    ],
  };
  it.each([
    ["a rectangle too large", (site) => site.rectangles[0].height++, {}, "over the limit of 8"],
    ["a rectangle too low", (site) => site.rectangles[1].height--, {}, "rectangle 1 does not cover point 1"],
    [
      "a rectangle too narrow",
      (site) => site.rectangles[0].right--,
      {},
      "rectangle 0 does not cover point 3",
    ],
    ["a lost point", (site) => site.rectangles[0].points.pop(), {}, "client 3 is neither"],
    ["rectangles over the overlap limit", () => {}, { maxOverlap: 1 }, "overlap is 2 deep"],
  ])("%s", async (_, change, settings, fault) => {
    expect(await faultsAfter(rectangles, change, settings)).toContain(fault);
  });
});

it("a failed site is a fault, since nothing shows that it has no plan", async () => {
  const fail = (site) => {
    const unreachable = CLIENTS.map((_, client) => ({ id: `c${client}`, reason: "its site failed" }));
    Object.assign(site, {
      status: "failed",
      error: "No plan exists",
      count: 0,
      lowerBound: 0,
      beams: [],
      unreachable,
    });
  };
  expect(await faultsAfter(law, fail)).toBe("Site hill: it failed, and has no plan to check");
});

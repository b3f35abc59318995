/** What the built command says where the limits allow no plan for everyone. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { filesIn, scratch } from "../adapters/scratch.ts";
import { beamplan } from "../releases/kept.ts";

/** Synthetic. Two clients stand in line and are too heavy for one beam, and arcs may not overlap. */
function upload() {
  const clients = [
    { id: "heavy", azimuth: 10, distance: 500, demand: 4 },
    { id: "light", azimuth: 10, distance: 900, demand: 3 },
    { id: "aside", azimuth: 200, distance: 700, demand: 3 },
  ];
  const antenna = { catalog: [{ name: "horn", width: 30, range: 3000 }] };
  const network = { antenna, capacity: 5, maxOverlap: 1, sites: [{ id: "hill", lat: 46, lon: 8, clients }] };
  return join(scratch({ "network.json": JSON.stringify(network) }), "network.json");
}

function said(...args) {
  const { status, stdout, stderr } = beamplan(...args);
  return { status, words: (stdout + stderr).replace(/\s+/g, " ") };
}

test.each([[[]], [["--assign", "best"]]])(
  "with %j the mast fails, and its error names --partial",
  (flags) => {
    const { status, words } = said("solve", upload(), ...flags);
    expect(status).not.toBe(0);
    expect(words).toContain("keeps both the capacity and the overlap limit of 1");
    expect(words).toContain("Or add --partial, to serve the most that the limits allow.");
  },
);

test.each(["solve", "batch"])("%s --partial says what is served, and what leaves the rest out", (command) => {
  const out = join(scratch(), "plan");
  const { status, words } = said(command, upload(), "--partial", "--out", out);
  expect(status).toBe(0);
  expect(words).toContain("The plan serves 70% of the demand (7 of 10).");
  expect(words).toContain(
    "That is optimal: no plan within the limits serves more, or these clients with fewer beams.",
  );
  expect(words).toMatch(/limits? leaves? out 1 client that a beam could serve\./);
  expect(words).toContain("a proof that any plan for these clients needs at least 2 beams");
  const [site] = JSON.parse(filesIn(out)["result.json"]).sites;
  expect(site.beams.map(({ clients }) => clients)).toEqual([["heavy"], ["aside"]]);
  expect(site.unreachable).toMatchObject([{ id: "light", reason: expect.stringContaining("overlap") }]);
});

test("with prices it speaks of cost", () => {
  const { words } = said("solve", upload(), "--partial", "--minimize", "cost", "--beam-cost", "100");
  expect(words).toContain("The plan costs 200 and serves 70% of the demand (7 of 10).");
  expect(words).toContain("no plan within the limits serves more, or these clients for less.");
});

test("a partial plan verifies only as one", () => {
  const [input, out] = [upload(), join(scratch(), "plan")];
  beamplan("solve", input, "--partial", "--out", out);
  const verified = (...flags) => said("verify", input, join(out, "result.json"), ...flags);
  expect(verified("--partial").status).toBe(0);
  expect(verified()).toEqual({ status: 1, words: expect.stringContaining("--partial") });
});

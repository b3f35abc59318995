/** A beam with more clients than any access point carries, where no capacity was given. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { filesIn, scratch } from "../adapters/scratch.ts";
import { beamplan } from "../releases/kept.ts";

/** A mast for each count, whose synthetic clients all stand in one direction. */
function upload(...counts) {
  const sites = counts.map((length, site) => ({
    id: `mast-${site}`,
    clients: Array.from({ length }, (_, n) => ({ azimuth: n % 10, distance: 100 + n })),
  }));
  const antenna = { catalog: [{ name: "horn", width: 30, range: 3000 }] };
  return scratch({ "network.json": JSON.stringify({ antenna, sites }) });
}

const WARNING =
  /2 beams have over 200 clients each, the busiest 914, and no capacity was given\..*--capacity/g;

test.each(["solve", "batch"])(
  "%s says so once, as its page does, and the result has no word of it",
  (command) => {
    const out = join(scratch(), "plan");
    const { status, stdout, stderr } = beamplan(command, upload(914, 201, 200), "--out", out);
    const files = filesIn(out);
    expect([
      status,
      (stdout + stderr).match(WARNING)?.length,
      files["report.html"].match(WARNING)?.length,
    ]).toEqual([0, 1, 1]);
    expect(JSON.parse(files["result.json"]).warnings).toEqual([]);
    if (command === "batch")
      expect(JSON.parse(files["manifest.json"]).summary).toMatchObject({ overloaded: 2, mostClients: 914 });
  },
);

test("with --json it goes to standard error", () => {
  const { stdout, stderr } = beamplan("solve", upload(914), "--json");
  expect(stderr).toContain("warning: 1 beam has 914 clients, and no capacity was given.");
  expect(JSON.parse(stdout).warnings).toEqual([]);
});

test("a capacity is believed, however large", () => {
  const { stdout, stderr } = beamplan("solve", upload(914), "--capacity", "1000");
  expect(stdout).toContain("914 of 1,000");
  expect(stdout + stderr).not.toContain("access point");
});

import { expect, test } from "vitest";
import { Ids } from "../../lib/model/ids.ts";
import { keys, runId, submittedRun } from "../../lib/pipeline/keys.ts";
import { decodeFrame, decodeRecord, frameChunks } from "../../lib/pipeline/stored/records.ts";
import { decodeSite, encodeSite } from "../../lib/pipeline/stored/site-codec.ts";

const rules = { algorithm: "exact", maxOverlap: 2 };
const clients = {
  ids: Ids.of(["é😀", "b"]),
  frames: Uint8Array.of(0, 1),
  coordinates: Float64Array.of(0.1 + 0.2, 5e-324, -0, 1 / 3),
};
const antenna = {
  kind: "antenna",
  id: "a",
  position: { lat: 1, lon: 2 },
  antenna: { catalog: [] },
  rules,
  clients,
  installed: [],
};

test.each([
  antenna,
  { ...antenna, clients: { ...clients, demands: Float64Array.of(9, 0.5, 2).subarray(1) } },
  {
    ...antenna,
    clients: { ...clients, lines: Uint32Array.of(7, 2), files: Uint32Array.of(0, 1), fileNames: ["a", "b"] },
  },
  { kind: "rectangles", id: "r", area: 1, period: 7, rules, x: Float64Array.of(1), y: Float64Array.of(2) },
  { kind: "invalid", id: "i", error: "no", clientIds: ["x"] },
])("a $kind site comes back bit for bit, from any offset", (site) => {
  const shifted = Buffer.concat([Buffer.of(0), ...encodeSite(site)]).subarray(1);
  expect(decodeSite(shifted)).toEqual(site);
});

test("state that is cut short, foreign or of another version is refused", () => {
  const frame = Buffer.concat(frameChunks({ header: {}, blobs: [Uint8Array.of(1, 2)] }));
  expect(() => decodeFrame(frame.subarray(0, -1))).toThrow("has 23 bytes, but should have 24");
  expect(() => decodeFrame(Buffer.from("id,azimuth,distance"))).toThrow("not a beamplan frame");
  expect(() => decodeFrame(frame.with(4, 2))).toThrow("format 2");
  expect(() => decodeRecord(Buffer.from('{"version":2}'))).toThrow("format 2");
});

test.each([
  ["inbox/clients.csv", "clients"],
  ["inbox/2026/Zu\u0308rich north+1.csv.gz", "Zürich-north-1"],
  ["inbox/--out $(x);'.zip", "out-x"],
  ["inbox/東京.xlsx", "東京"],
  ["inbox/...", "upload"],
  [`inbox/${"x".repeat(1000)}.csv`, "x".repeat(48)],
])("a run's id starts with its file's name (%#)", (key, name) => {
  const run = runId(key, "2026-01-02T03:04:05.678Z", []);
  expect(run).toMatch(new RegExp(`^${name}-20260102-030405-[0-9a-f]{8}$`));
  expect(submittedRun(keys.submission(run, "a.zip"))).toBe(run);
  expect(submittedRun(key)).toBeUndefined();
});

/** Opens what a release wrote, and compares today's plans with it. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { World } from "../pipeline/world.ts";

export const beamplan = (...args) =>
  spawnSync(process.execPath, ["dist/beamplan.js", ...args], { encoding: "utf8" });

export function keptBy(release) {
  const path = (name) => join(import.meta.dirname, release, name);
  const text = (name) => readFileSync(path(name), "utf8");
  return {
    path,
    text,
    json: (name) => JSON.parse(text(name)),
    zip: (name) => unzipSync(readFileSync(path(name))),
  };
}

/** Commas and line breaks inside a quoted cell become spaces. */
export const rowsOf = (text) =>
  text
    .replace(/"[^"]*"/g, (cell) => cell.replace(/[,\r\n]/g, " "))
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));

export async function worldWith(objects) {
  const world = new World();
  for (const [key, bytes] of Object.entries(objects)) await world.store.put(key, { chunks: [bytes] });
  return world;
}

/** Negative when `result` is the better plan: it serves more, or as much for less. */
export function compare(result, other) {
  const [ours, theirs] = [result, other].map(({ network, sites }) => {
    const beams = sites.flatMap((site) => site.beams);
    const served = network?.served ?? beams.flatMap(({ clients }) => clients).length;
    return { served, spent: network?.cost ?? beams.length };
  });
  return theirs.served - ours.served || ours.spent - theirs.spent;
}

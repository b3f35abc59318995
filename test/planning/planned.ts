import { expect } from "vitest";
import { solve } from "../../lib/index.ts";
import { planFaults } from "./plan-faults.ts";

export const LAW = { width: 60, range: 2000 };
export const CATALOG = {
  catalog: [
    { name: "narrow", width: 30, range: 5000 },
    { name: "wide", width: 90, range: 2500 },
    { name: "omni", width: 360, range: 600 },
  ],
};

/** An instance of one site, from `[azimuth, distance, demand?]` for clients c0, c1, … */
export function mast(antenna, clients, installed = []) {
  const listed = clients.map(([azimuth, distance, demand], index) => ({
    id: `c${index}`,
    azimuth,
    distance,
    demand,
  }));
  return { antenna, sites: [{ id: "hill", clients: listed, installed }] };
}

/** The first site's plan, which must verify. */
export async function planned(instance, { previous, ...settings } = {}) {
  const before = previous && { version: 1, sites: [previous], rejected: [], warnings: [] };
  const result = await solve(instance, { ...settings, previous: before });
  expect(await planFaults(instance, result, settings)).toEqual([]);
  return result.sites[0];
}

/** The most beams whose full widths share a direction, looked for just inside every edge. */
export function fullWidthOverlap(beams) {
  const off = (a, b) => Math.abs(((a - b + 540) % 360) - 180);
  const probes = beams.flatMap(({ azimuth, width }) => [
    azimuth - width / 2 + 1e-6,
    azimuth + width / 2 - 1e-6,
  ]);
  return Math.max(
    0,
    ...probes.map((probe) => beams.filter(({ azimuth, width }) => off(probe, azimuth) < width / 2).length),
  );
}

import { expect } from "vitest";
import { clientsOf, read } from "../helpers.ts";

/** South and west, so that a lost hemisphere shows. The client is at 33°30'36"S 70°45'18"W. */
export const site = { lat: -33.5, lon: -70.75 };
export const A = ["a", -33.51, -70.755];
export const readCsv = (text, settings = {}) => read({ "a.csv": text }, { site, ...settings });

export async function cleanly(text, settings = {}) {
  const { sites, rejected, warnings } = await readCsv(text, settings);
  expect([...rejected, ...warnings]).toEqual([]);
  return clientsOf(sites[0], 6);
}

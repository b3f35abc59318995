/** Sites with capacities whose plans or bounds are easily loose, and large ones under a time limit. */
import type { Polar } from "../lib/model/geodesy.ts";
import type { AntennaSite } from "../lib/model/instance.ts";
import { byBeamplan, tariffs } from "./capacity.ts";
import { sampleClients } from "./families.ts";
import { duration, section } from "./measure.ts";
import { seeded } from "./random.ts";
import { LAW, siteWith } from "./site.ts";

const SIZES = [5000, 300_000];
const LARGEST_BLOCK = 60;
const LIMITED = { size: 500_000, timeLimit: 2 };

/** Half of the clients are beyond any new beam, and they alone are more than the sectors can carry. */
function fullSectors(size: number, timeLimit?: number): AntennaSite {
  const site = siteWith(sampleClients("disk", size), { capacity: 10_000, timeLimit }, tariffs(size, 1));
  const installed = [0, 60, 120, 180, 240, 300].map((azimuth) => ({
    id: `up-${azimuth}`,
    azimuth,
    width: 60,
    range: 10_000,
  }));
  return { ...site, antenna: { ...LAW, minWidth: 20 }, installed };
}

/** All the clients of a block are at one position. */
function blocksOfFlats(size: number, timeLimit?: number): AntennaSite {
  const blocks = sampleClients("disk", size);
  const { between } = seeded(-1);
  const flats: Polar = { azimuths: new Float64Array(size), distances: new Float64Array(size) };
  for (let block = 0, first = 0; first < size; block++) {
    const end = first + Math.floor(between(1, LARGEST_BLOCK + 1));
    flats.azimuths.fill(blocks.azimuths[block], first, end);
    flats.distances.fill(blocks.distances[block], first, end);
    first = end;
  }
  return siteWith(flats, { capacity: 40, maxOverlap: 2, timeLimit });
}

function town(size: number, timeLimit?: number): AntennaSite {
  return siteWith(sampleClients("town", size), { capacity: 10_000, timeLimit }, tariffs(size, 1));
}

export async function benchPackings(): Promise<void> {
  const row = section("Awkward packings", [
    "Family",
    "Clients",
    "Time limit",
    "Beams",
    "Lower bound",
    "Time",
  ]);
  const run = async (name: string, site: AntennaSite): Promise<void> => {
    const { count, bound, ms } = await byBeamplan(site);
    const { timeLimit } = site.rules;
    row(name, site.clients.ids.length, timeLimit ? `${timeLimit} s` : "none", count, bound, duration(ms));
  };
  const families = Object.entries({ "full sectors": fullSectors, "blocks of flats": blocksOfFlats });
  for (const [name, make] of families) for (const size of SIZES) await run(name, make(size));
  for (const [name, make] of [...families, ["town", town] as const])
    await run(name, make(LIMITED.size, LIMITED.timeLimit));
}

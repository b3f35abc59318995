/** The benchmark's synthetic instances. Each is a function of its size and seed alone. */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Bearing, bearingOfOffset, type Polar } from "../lib/model/geodesy.ts";
import { type Random, seeded } from "./random.ts";

const RIM = 10_000;

const samplers = {
  /** Uniform within 10 km. */
  disk: (random: Random) => (): Bearing => ({
    azimuth: random.between(0, 360),
    distance: RIM * Math.sqrt(random.uniform()),
  }),
  /** Dense near the mast, with a thin far tail. */
  town: (random: Random) => (): Bearing => ({
    azimuth: random.between(0, 360),
    distance: Math.min(RIM, 1000 * Math.exp(0.7 * random.normal())),
  }),
  /** 40 normal clusters with a spread of 50 to 350 m, centred 0.5 to 9.5 km out. */
  villages: (random: Random) => {
    const villages = Array.from({ length: 40 }, () => {
      const angle = random.between(0, 2 * Math.PI);
      const out = random.between(500, 9500);
      return { east: out * Math.sin(angle), north: out * Math.cos(angle), spread: random.between(50, 350) };
    });
    return (): Bearing => {
      const { east, north, spread } = villages[Math.floor(random.between(0, villages.length))];
      return bearingOfOffset(east + spread * random.normal(), north + spread * random.normal());
    };
  },
};

export type Family = keyof typeof samplers;
export const FAMILIES = Object.keys(samplers) as Family[];

export function sampleClients(family: Family, size: number, seed = 1): Polar {
  const sample = samplers[family](seeded(seed));
  const polar = { azimuths: new Float64Array(size), distances: new Float64Array(size) };
  for (let client = 0; client < size; client++) {
    const { azimuth, distance } = sample();
    polar.azimuths[client] = azimuth;
    polar.distances[client] = distance;
  }
  return polar;
}

/** What the solver is given: unsorted positions, their tolerances, and a period on a circle. */
export interface Problem {
  x: Float64Array;
  w: Float64Array;
  period?: number;
}

/** Clients under the square law, with a beam `width`° wide at 10 km. */
export function underLaw({ azimuths, distances }: Polar, width: number): Problem {
  const w = distances.map((distance) => Math.min(360, width * (RIM / distance) ** 2));
  return { x: azimuths, w, period: 360 };
}

/** Positions uniform in 0..n and tolerances log-uniform in 1..n, so that beams nest at every scale. */
export function logUniformLine(size: number, seed = 1): Problem {
  const random = seeded(seed);
  return {
    x: Float64Array.from({ length: size }, () => random.between(0, size)),
    w: Float64Array.from({ length: size }, () => size ** random.uniform()),
  };
}

export interface NetworkShape {
  sites: number;
  clientsPerSite: number;
  seed: number;
}

/** Writes masts on a grid about 5 km apart, loose lat/lon clients round them, and an antenna. */
export function writeNetwork(folder: string, { sites, clientsPerSite, seed }: NetworkShape): void {
  const random = seeded(seed);
  const columns = Math.ceil(Math.sqrt(sites));
  const masts = Array.from({ length: sites }, (_, site) => ({
    lat: 38 + 0.045 * (Math.floor(site / columns) + random.between(-0.2, 0.2)),
    lon: -100 + 0.06 * ((site % columns) + random.between(-0.2, 0.2)),
  }));
  const row = (id: string, lat: number, lon: number): string => `${id},${lat.toFixed(6)},${lon.toFixed(6)}\n`;
  const clients = Array.from({ length: sites * clientsPerSite }, (_, client) => {
    const { lat, lon } = masts[Math.floor(random.between(0, sites))];
    return row(`c${client}`, lat + 0.012 * random.normal(), lon + 0.016 * random.normal());
  });
  const mastRows = masts.map(({ lat, lon }, site) => row(`mast-${site}`, lat, lon));
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "sites.csv"), `id,lat,lon\n${mastRows.join("")}`);
  writeFileSync(join(folder, "clients.csv"), `id,lat,lon\n${clients.join("")}`);
  writeFileSync(
    join(folder, "beamplan.json"),
    JSON.stringify({ antenna: { width: 60, range: 2000, minWidth: 5 } }),
  );
}

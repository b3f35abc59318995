/** Beams that keep every rule that was given, and that a planner should think twice about. Each is said once for a plan. */
import { isCatalog } from "../model/antenna.ts";
import type { Site } from "../model/instance.ts";
import { marginOf, SAFE_MARGIN } from "../model/pointing.ts";
import type { Beam } from "../model/result.ts";
import { sum } from "../model/sum.ts";
import { counted, figure } from "../model/wording.ts";

/** Degrees. At 5 GHz, a dish this narrow is about four metres across. */
const NARROWEST = 1;
/** The clients that an access point carries, from the simplest to the best. */
const CARRIED = { least: 20, most: 200 };

/** Counts of beams, each present when there are some. A setting that speaks to the matter is believed. */
export interface Cautions {
  /** New ones that no real antenna could make, as a power law with no least width gives for far clients. */
  tooNarrow?: number;
  /** New ones that would lose a client if they were aimed `SAFE_MARGIN` off. */
  tight?: number;
  /** Those with no capacity and more clients than any access point carries, and the clients of the busiest. */
  overloaded?: number;
  mostClients?: number;
}

export function cautionsAt(site: Site, beams: Beam[]): Cautions {
  if (site.kind !== "antenna") return {};
  const { antenna, rules } = site;
  const least =
    isCatalog(antenna) || antenna.minWidth > 0 ? 0 : Math.min(NARROWEST, antenna.width, antenna.maxWidth);
  return totalCautions(
    beams.map((beam) => {
      const isOverloaded = beam.capacity === undefined && beam.clients.length > CARRIED.most;
      return {
        tooNarrow: Number(!beam.installed && beam.width < least),
        tight: Number(!beam.installed && rules.margin === undefined && marginOf(beam) < SAFE_MARGIN - 1e-6),
        ...(isOverloaded && { overloaded: 1, mostClients: beam.clients.length }),
      };
    }),
  );
}

export function totalCautions(parts: Cautions[]): Cautions {
  const total = (kind: keyof Cautions): number | undefined =>
    sum(parts, (part) => part[kind] ?? 0) || undefined;
  return {
    tooNarrow: total("tooNarrow"),
    tight: total("tight"),
    overloaded: total("overloaded"),
    mostClients: parts.reduce((most, { mostClients = 0 }) => Math.max(most, mostClients), 0) || undefined,
  };
}

/** `warnings` are of beams that cannot work as planned, and `notes` of those that may. `code` marks up a flag. */
export function describeCautions(
  { tooNarrow, tight, overloaded, mostClients = 0 }: Cautions,
  code = (flag: string) => flag,
): { warnings: string[]; notes: string[] } {
  const busy =
    overloaded === 1
      ? `1 beam has ${figure(mostClients)} clients`
      : `${figure(overloaded ?? 0)} beams have over ${CARRIED.most} clients each, the busiest ${figure(mostClients)}`;
  const warnings = [
    tooNarrow &&
      `${counted(tooNarrow, "beam")} ${tooNarrow === 1 ? "is" : "are"} narrower than ${NARROWEST}°, which no real antenna could make. ` +
        `Give your narrowest antenna's width, as in ${code("--min-width 5")} for 5°, to prevent that.`,
    overloaded &&
      `${busy}, and no capacity was given. ` +
        `An access point carries about ${CARRIED.least} to ${CARRIED.most}. Give what yours carries, as in ${code("--capacity 50")}, to prevent that.`,
  ].filter((warning) => typeof warning === "string");
  if (!tight) return { warnings, notes: [] };
  const note =
    `${counted(tight, "beam")} ${tight === 1 ? "has" : "have"} under ${SAFE_MARGIN}° of margin, and would lose a client ` +
    `if aimed that far off. ${code(`--margin ${SAFE_MARGIN}`)} prevents that, and may take more beams.`;
  return { warnings, notes: [note] };
}

/** A power law with no least width lets a beam narrow without end, so it reaches any client, however far. */
import { isCatalog } from "./antenna.ts";
import type { Site } from "./instance.ts";
import type { SiteResult } from "./result.ts";
import { counted } from "./wording.ts";

/** Degrees. At 5 GHz, a dish this narrow is about four metres across. */
const NARROWEST = 1;

/** How many of a site's new beams no real antenna could make. Settings that name a narrower one are believed. */
export function countTooNarrow(site: Site, { beams }: SiteResult): number {
  if (site.kind !== "antenna" || isCatalog(site.antenna) || site.antenna.minWidth > 0) return 0;
  const least = Math.min(NARROWEST, site.antenna.width, site.antenna.maxWidth);
  return beams.filter(({ width, installed }) => !installed && width < least).length;
}

/** `code` marks up the flag. */
export function describeTooNarrow(count: number, code = (flag: string) => flag): string {
  return (
    `${counted(count, "beam")} ${count === 1 ? "is" : "are"} narrower than ${NARROWEST}°, which no real antenna could make. ` +
    `Give your narrowest antenna's width, as in ${code("--min-width 5")} for 5°, to prevent that.`
  );
}

/** What the name of a map's folder says of its placemarks. */

/** `unsure` is for names that planners give to their masts, and others to any place. */
export type Filed = "sites" | "clients" | "unsure";

const NAMES: [Filed, RegExp][] = [
  [
    "clients",
    /\b((client[ei]?|customer|subscriber|cpe|abonne|abonado|assinante)s?|kunden|klanten|klienci)\b/,
  ],
  ["sites", /^(mast|tower)$|\b(masts|towers|(mast|tower|ap) (sites|locations)|access points|base stations)$/],
  ["sites", /^(aps|torres|torri|tralicci|masten|turme|pylones|maszty)$/],
  ["unsure", /^((existing|planned|proposed|candidate|new|our|my) )?(sites?|hubs|standorte|sitios)$/],
];

export function filedUnder(name: string): Filed | undefined {
  const words = name
    .slice(0, 100)
    .normalize("NFD")
    .replace(/\p{M}|\s*\(\d+\)$|\.km[lz]$/giu, "")
    .replaceAll("_", " ")
    .toLowerCase();
  return NAMES.find(([, pattern]) => pattern.test(words))?.[0];
}

import { type Beam, RESULT_VERSION, type Rejected, type Result, type SiteResult } from "../model/result.ts";

// Spreading a value over one of these fixes the order of its keys, however the value was built.
const SITE_ORDER = orderOf<SiteResult>([
  "id",
  "status",
  "error",
  "count",
  "lowerBound",
  "sweepCount",
  "newCount",
  "freshCount",
  "shards",
]);
const BEAM_ORDER = orderOf<Beam>([
  "id",
  "azimuth",
  "width",
  "range",
  "model",
  "installed",
  "idle",
  "load",
  "capacity",
  "arc",
]);

function orderOf<Value>(keys: (keyof Value)[]): object {
  return Object.fromEntries(keys.map((key) => [key, undefined]));
}

/** The bytes of result.json. A beam's settings take one line and its clients the next, so that plans diff well. */
export function formatResult({ sites, rejected, warnings }: Result): string {
  return `${RESULT_HEAD}${sites.map(formatSiteResult).join(",")}${resultTail(rejected, warnings)}`;
}

/** result.json is this head, the sites with commas between them, and the tail. */
export const RESULT_HEAD = `{\n  "version": ${RESULT_VERSION},\n  "sites": [`;

export function formatSiteResult({
  beams,
  rectangles,
  unreachable,
  warnings,
  ...scalars
}: SiteResult): string {
  const indent = "      ";
  const lines = members({ ...SITE_ORDER, ...scalars });
  lines.push(list("beams", beams, indent, formatBeam));
  if (rectangles) {
    lines.push(
      list("rectangles", rectangles, indent, ({ left, right, height, points }) =>
        inline({ left, right, height, points }),
      ),
    );
  }
  lines.push(list("unreachable", unreachable, indent, ({ id, reason }) => inline({ id, reason })));
  if (warnings) lines.push(list("warnings", warnings, indent, quote));
  return `\n    {\n${indent}${lines.join(`,\n${indent}`)}\n    }`;
}

export function resultTail(rejected: Rejected[], warnings: string[]): string {
  const rows = list("rejected", rejected, "  ", ({ file, line, reason }) => inline({ file, line, reason }));
  return `\n  ],\n  ${rows},\n  ${list("warnings", warnings, "  ", quote)}\n}\n`;
}

function formatBeam({ clients, ...scalars }: Beam): string {
  const settings = members({ ...BEAM_ORDER, ...scalars }).join(", ");
  return `{ ${settings},\n          "clients": ${JSON.stringify(clients)} }`;
}

function list<Item>(key: string, items: Item[], indent: string, format: (item: Item) => string): string {
  if (items.length === 0) return `"${key}": []`;
  return `"${key}": [\n${indent}  ${items.map(format).join(`,\n${indent}  `)}\n${indent}]`;
}

function inline(value: object): string {
  return `{ ${members(value).join(", ")} }`;
}

function members(value: object): string[] {
  const present = Object.entries(value).filter(([, member]) => member !== undefined);
  return present.map(([key, member]) => `"${key}": ${JSON.stringify(member)}`);
}

function quote(text: string): string {
  return JSON.stringify(text);
}
